# SPDX-License-Identifier: MIT
"""Tests share their worker's guest. A test gets a stopped daemon with no configuration or state."""

import os
from pathlib import Path

import pytest

from tests.vm.computer import INITRAMFS_TOOLS, OTHER_KERNEL, Computer
from tests.vm.evidence import evidence
from tests.vm.extras import install_extras
from tests.vm.guest import booted_guest, new_guest
from tests.vm.laptop import Laptop
from tests.vm.released import COMMIT, RELEASE_NEEDS, history_has_release, released_package
from tests.vm.service import BOARD_CONFIGURATION, Service
from tests.vm.session import Session


@pytest.fixture(scope="session")
def package():
    if "PANELD_PACKAGE" not in os.environ:
        pytest.skip("needs the Debian package: run ./dev test-vm")
    return Path(os.environ["PANELD_PACKAGE"])


@pytest.fixture(scope="session")
def guest(package):
    with booted_guest() as booted:
        booted.install(package)
        yield booted


@pytest.fixture(scope="session")
def laptop(guest):
    return Laptop(guest)


@pytest.fixture
def paneld(guest):
    service = Service(guest)
    service.reset()
    return service


@pytest.fixture
def lit_laptop(paneld, laptop):
    """A running daemon on a laptop at 40 %, which is raw 400."""
    laptop.plug()
    paneld.start()
    paneld.ctl("brightness 40")
    laptop.mark()
    return laptop


@pytest.fixture
def lit_board(paneld, laptop):
    """A running daemon on a wired MNG007DA5-1 at 40 % and 1000 Hz."""
    laptop.plug(board=True)
    paneld.start(BOARD_CONFIGURATION)
    paneld.ctl("brightness 40")
    assert laptop.pin("BL_EN") == "high"
    laptop.mark()
    return laptop


@pytest.fixture
def login(guest):
    """Opens sessions, with the arguments of Session, that end with the test."""
    sessions = []

    def open_session(*arguments, **options):
        sessions.append(Session(guest, *arguments, **options))
        return sessions[-1]

    yield open_session
    for session in reversed(sessions):
        session.close()


@pytest.fixture
def new_computer(package):
    """Boots a guest for this test alone, and installs the package unless told not to."""
    with new_guest() as fresh:
        def set_up(generator=INITRAMFS_TOOLS, driver_inside=True, boot="ext4", install=True):
            computer = Computer(fresh, generator)
            computer.set_up(driver_inside, boot)
            if install:
                computer.install(package)
            return computer

        set_up.guest = fresh
        yield set_up


@pytest.fixture
def released():
    if not history_has_release():
        pytest.skip(f"needs the released commit {COMMIT}: run git fetch --unshallow")
    return released_package()


@pytest.fixture
def upgraded(released, package, new_computer):
    """The release has set the range 48-165, and is upgraded before the reboot that this needs."""
    computer = new_computer(install=False)
    install_extras(computer.guest, *RELEASE_NEEDS)
    # The release rebuilds nothing beside a second generator, and otherwise every kernel's image.
    computer.guest.run(f"rm /usr/bin/dracut /boot/*-{OTHER_KERNEL}")
    computer.install(released)
    computer.ctl("vrr range 48-165")
    computer.install(package)
    return computer


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item):
    report = (yield).get_result()
    fixtures = getattr(item, "funcargs", {})
    if report.failed and "guest" in fixtures:
        report.sections += evidence(fixtures["guest"], fixtures.get("laptop"))
    if report.failed and "new_computer" in fixtures:
        report.sections += evidence(fixtures["new_computer"].guest, None)
