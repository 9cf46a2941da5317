# SPDX-License-Identifier: MIT
"""Our reader through panelctl, and edid-decode as an independent one."""

import json
import re
import shutil
import subprocess
from typing import Any

import pytest

from tests.sim.programs import PANELCTL, SOURCE


def tool_output(command: list[str], data: bytes) -> bytes:
    """edid-decode's status tells whether the EDID conforms, so the output has to vouch."""
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    output = subprocess.run(command, input=data, stdout=subprocess.PIPE).stdout
    assert output, f"{command[0]} printed nothing"
    return output


def ours(data: bytes) -> dict[str, Any]:
    result = subprocess.run([PANELCTL, "--json", "edid", "-"], input=data, capture_output=True,
                            env={"PANELD_PROFILE_PATH": str(SOURCE / "profiles")})
    assert (result.returncode, result.stderr) == (0, b"")
    return dict(json.loads(result.stdout))


class Oracle:
    """What edid-decode makes of an EDID."""

    def __init__(self, edid: bytes) -> None:
        text = tool_output(["edid-decode", "--check", "--skip-hex-dump", "--skip-sha"], edid)
        self.text, _, verdict = text.decode("latin-1").rpartition("\n----------------\n")
        assert "EDID conformity" in verdict
        self.failures = set(re.findall(r"^ +(.+)", verdict.partition("Failures:")[2], re.M))

    def floors(self) -> list[int]:
        """The lowest rate of every range, in the order of their bytes."""
        pattern = r"(?:Monitor ranges \(.*\)|Min(?:imum)?(?: Vertical)? Refresh(?: Rate)?): (\d+)"
        return [int(rate) for rate in re.findall(pattern, self.text)]

    def timings(self) -> list[tuple[str, float, float]]:
        """The resolution, Hz and MHz of every detailed timing."""
        found = re.findall(r"DTD *\d*: +(\w+) +([\d.]+) Hz .* ([\d.]+) MHz", self.text)
        return [(size, float(hz), float(mhz)) for size, hz, mhz in found]
