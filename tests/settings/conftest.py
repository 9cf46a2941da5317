# SPDX-License-Identifier: MIT
"""One X server for all the tests, and a new window for each."""

import signal

import pytest

from tests.settings.screen import Screen
from tests.settings.window import Window


@pytest.fixture(scope="session")
def screen():
    started = Screen()
    yield started
    started.close()


@pytest.fixture
def window(screen, bare):
    """Call open() once the machine is ready. The program ends with the machine."""
    made = Window(screen)
    yield made
    # GLib aborts it at the first critical warning, which may come after a test's last look.
    assert not made.process or made.process.poll() in (None, 0, -signal.SIGKILL)


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item):
    report = (yield).get_result()
    window = getattr(item, "funcargs", {}).get("window")
    if report.failed and report.when == "call" and window:
        report.sections.append(("What the window showed", window.outline()))
