# SPDX-License-Identifier: MIT
"""Fixtures for the simulated laptop. None of them starts the daemon: call start()."""

import os

import pytest

pytest.register_assert_rewrite("tests.sim")

RECORD_LINES_SHOWN = 100
LAPTOP = pytest.StashKey()


@pytest.fixture
def bare(request):
    """A machine with no devices."""
    # Imported here, because the tests that need no simulation need none of its packages.
    from tests.sim.laptop import Laptop

    machine = request.node.stash[LAPTOP] = Laptop()
    try:
        yield machine
        machine.shut_down()
    finally:
        request.node.stash[LAPTOP] = describe(machine)
        machine.close()


@pytest.fixture
def laptop(bare):
    """An MNG007DA5-1 on eDP-1, intel_backlight at 500 of 1000, and ASUS's overdrive switch."""
    bare.add_laptop_parts()
    return bare


@pytest.fixture
def board(bare):
    """An MNG007DA5-1 wired to a PWM and GPIO lines, and configured so. Checks the sequence."""
    from tests.sim.board import Oscilloscope, board_config

    bare.add_board_parts()
    bare.config.write_text(board_config())
    bare.scope = Oscilloscope(bare)
    yield bare
    assert bare.scope.violations() == []


@pytest.fixture(params=["laptop", "board"])
def either(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def stopped_clock(bare):
    """The daemon's time passes only in advance()."""
    bare.stop_clock()


@pytest.fixture
def desk(laptop, stopped_clock):
    """The laptop with a charger, a battery, power profiles and a desktop."""
    from tests.sim.desk import Desk

    return Desk(laptop)


@pytest.fixture
def other_uid():
    """A user who is not root and has no session."""
    if os.getuid() != 0:
        pytest.skip("only root can call as another user")
    return 65534


def describe(machine):
    record = "\n".join(map(str, machine.record[-RECORD_LINES_SHOWN:]))
    return [(f"Log of {name}", log) for name, log in machine.logs().items()] + [
        ("What reached the devices", record)]


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item):
    report = (yield).get_result()
    machine = item.stash.get(LAPTOP, None)
    if report.failed and machine:
        report.sections += machine if isinstance(machine, list) else describe(machine)
    if report.when == "teardown" and machine:
        del item.stash[LAPTOP]
