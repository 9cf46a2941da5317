# SPDX-License-Identifier: MIT
"""A test names its desktops with @under(Kind, ...), and runs once under each."""

import os
from pathlib import Path

import pytest

from tests.desktops.kept import kept_guest
from tests.desktops.seat import Seat, testing_guest
from tests.vm.evidence import LINES, evidence
from tests.vm.laptop import Laptop
from tests.vm.service import Service


def pytest_configure(config):
    config.addinivalue_line("markers", "desktop: set by under()")


def pytest_generate_tests(metafunc):
    if mark := metafunc.definition.get_closest_marker("desktop"):
        metafunc.parametrize("kind", [
            pytest.param(kind, id=kind.__name__, marks=pytest.mark.xdist_group(kind.__name__))
            for kind in mark.args
        ])


def ends_its_desktop(item):
    mark = item.get_closest_marker("desktop")
    return bool(mark and mark.kwargs.get("fresh"))


def pytest_collection_modifyitems(items):
    """Keeps the tests of a desktop together, so that it starts once."""
    def place(item):
        if not item.get_closest_marker("desktop"):
            return "", False
        return item.get_closest_marker("xdist_group").args[0], ends_its_desktop(item)

    items.sort(key=place)


@pytest.fixture(scope="session")
def guest():
    if "PANELD_KEPT_GUEST" in os.environ:
        yield kept_guest()
    elif "PANELD_PACKAGE" in os.environ:
        with testing_guest(Path(os.environ["PANELD_PACKAGE"])) as booted:
            yield booted
    else:
        pytest.skip("needs the Debian package: run ./dev test-desktops")


@pytest.fixture(scope="session")
def laptop(guest):
    return Laptop(guest)


@pytest.fixture(scope="session")
def seat(laptop):
    return Seat(laptop)


@pytest.fixture(scope="session")
def paneld(guest):
    return Service(guest)


@pytest.fixture
def bare_desktop(request, kind, seat, laptop):
    """The desktop without the daemon, which has no configuration or state, or the agent."""
    desktop = seat.take(kind)
    laptop.mark()
    yield desktop
    if ends_its_desktop(request.node):
        seat.vacate()


@pytest.fixture
def desktop(bare_desktop, paneld, laptop):
    paneld.start()
    bare_desktop.start_agent()
    laptop.mark()
    return bare_desktop


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item):
    report = (yield).get_result()
    guest = getattr(item, "funcargs", {}).get("guest")
    if not report.failed or not guest or not guest.machine.running:
        return

    laptop = Laptop(guest)
    report.sections += evidence(guest, laptop)
    if desktop := Seat(laptop).occupant():
        lines = desktop.log().splitlines()[-LINES:]
        report.sections.append(("The desktop's log", "\n".join(lines)))
