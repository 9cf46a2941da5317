# SPDX-License-Identifier: MIT
"""Takes examples and tables out of the manual, and runs them on the simulated laptop."""

import re
import shlex
from pathlib import Path

from tests.sim.laptop import Laptop
from tests.sim.programs import SOURCE

SHELL = Path("/bin/sh")
_FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def read(page: str) -> str:
    return (SOURCE / page).read_text()


def blocks(page: str, language: str = "") -> list[str]:
    """The code blocks that are marked with this language. In scdoc none is marked."""
    found = [text for mark, text in _FENCE.findall(read(page)) if mark == language]
    assert found, f"{page} has no {language} example"
    return found


def prose(page: str) -> str:
    return _FENCE.sub("", read(page))


def table_rows(page: str) -> list[list[str]]:
    return [[cell.strip() for cell in line.strip("|").split("|")]
            for line in prose(page).splitlines() if line.startswith("| ")]


def shell(laptop: Laptop, script: str) -> str:
    """Every command has to succeed. Returns their output."""
    result = laptop.run(SHELL, "-ec", script)
    assert (result.returncode, result.stderr) == (0, ""), script
    return str(result.stdout)


def replay(laptop: Laptop, transcript: str) -> None:
    """Runs the lines that begin with "$ " in one shell, and expects the others as output."""
    script = "".join(f"printf '%s\\n' {shlex.quote(line)}\n{line[2:]}\n"
                     for line in transcript.splitlines() if line.startswith("$ "))
    assert script
    printed = shell(laptop, script)
    assert printed == transcript, f"the page says:\n{transcript}\nbut it printed:\n{printed}"
