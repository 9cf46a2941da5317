# SPDX-License-Identifier: MIT
"""Our reader through panelctl, and edid-decode as an independent one."""

import json
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any, NamedTuple

import pytest

from tests.sim.programs import PANELCTL, SOURCE


def tool_output(command: list[str], data: bytes) -> bytes:
    """edid-decode's status tells whether the EDID conforms, so the output has to vouch."""
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    output = subprocess.run(command, input=data, stdout=subprocess.PIPE).stdout
    assert output, f"{command[0]} printed nothing"
    return output


def panelctl_edid(data: bytes, *options: str,
                  profiles: Path = SOURCE / "profiles") -> subprocess.CompletedProcess[bytes]:
    return subprocess.run([PANELCTL, "edid", "-", *options], input=data, capture_output=True,
                          env={"PANELD_PROFILE_PATH": str(profiles)})


def ours(data: bytes, profiles: Path = SOURCE / "profiles") -> dict[str, Any]:
    result = panelctl_edid(data, "--json", profiles=profiles)
    assert (result.returncode, result.stderr) == (0, b"")
    return dict(json.loads(result.stdout))


class Mode(NamedTuple):
    size: str
    hz: float
    mhz: float
    h: tuple[int, ...]  # front porch, sync, back porch
    v: tuple[int, ...]


class Oracle:
    """What edid-decode makes of an EDID."""

    def __init__(self, edid: bytes) -> None:
        text = tool_output(["edid-decode", "--check", "--skip-hex-dump", "--skip-sha"], edid)
        self.text, _, verdict = text.decode("latin-1").rpartition("\n----------------\n")
        assert "EDID conformity" in verdict
        self.failures = set(re.findall(r"^ +(.+)", verdict.partition("Failures:")[2], re.M))
        self.complaints = set(re.findall(r"^ +(.+)", verdict, re.M))

    def floors(self) -> list[int]:
        """The lowest rate of every range, in the order of their bytes."""
        pattern = r"(?:Monitor ranges \(.*\)|Min(?:imum)?(?: Vertical)? Refresh(?: Rate)?): (\d+)"
        return [int(rate) for rate in re.findall(pattern, self.text)]

    def timings(self) -> list[tuple[str, float, float]]:
        """The resolution, Hz and MHz of every detailed timing."""
        found = re.findall(r"DTD *\d*: +(\w+) +([\d.]+) Hz .* ([\d.]+) MHz", self.text)
        return [(size, float(hz), float(mhz)) for size, hz, mhz in found]

    def timings_once(self) -> list[tuple[str, float, float]]:
        """The same without repeats, which Linux merges."""
        return list(dict.fromkeys(self.timings()))

    def preferred(self) -> set[int]:
        """The whole rates of the first timing, and of those that DisplayID marks as preferred."""
        marked = re.findall(r"DTD: +\w+ +([\d.]+) Hz .*preferred", self.text)
        return {round(float(hz)) for hz in marked} | {round(self.timings()[0][1])}

    def modes(self) -> list[Mode]:
        """Every detailed timing with its porches, without repeats."""
        axis = r".*\n +{0}front +(-?\d+) {0}sync +(\d+) {0}back +(-?\d+)"
        pattern = (r"DTD *\d*: +(\w+) +([\d.]+) Hz .* ([\d.]+) MHz"
                   + axis.format("H") + axis.format("V"))
        return list(dict.fromkeys(
            Mode(size, float(hz), float(mhz), tuple(map(int, rest[:3])), tuple(map(int, rest[3:])))
            for size, hz, mhz, *rest in re.findall(pattern, self.text)))
