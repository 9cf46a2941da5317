# SPDX-License-Identifier: MIT
"""One X server for all the tests, and a new window for each."""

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
    return Window(screen)


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item):
    report = (yield).get_result()
    window = getattr(item, "funcargs", {}).get("window")
    if report.failed and report.when == "call" and window:
        report.sections.append(("What the window showed", window.outline()))
