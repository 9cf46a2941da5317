# SPDX-License-Identifier: MIT

import re

import pytest

from tests.gnome.stand_in import Shell


@pytest.fixture
def shell(laptop):
    """A Shell that has no monitors yet, with the extension off."""
    shell = Shell(laptop)
    with shell.process:
        yield shell
        shell.process.kill()
    assert not re.search("JS ERROR|Unhandled promise|CRITICAL", shell.log.read_text())


@pytest.fixture
def gnome(laptop, shell):
    """A Shell with the extension on, and a level of 80 %."""
    laptop.start("[backlight]\nfade = 0\nmin = 10\nmax = 90\n").SetBrightness(80, 0)
    shell.log_in()
    laptop.clear_record()
    return shell
