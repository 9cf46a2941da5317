# SPDX-License-Identifier: MIT
"""With no daemon, no bus or no panel, and with a daemon that does not answer."""

import signal
from contextlib import contextmanager
from pathlib import Path

from tests.sim.wait import wait_equal, wait_for


@contextmanager
def hung(daemon):
    daemon.send_signal(signal.SIGSTOP)
    wait_for(lambda: "(stopped)" in Path(f"/proc/{daemon.process.pid}/status").read_text())
    try:
        yield
    finally:
        if daemon.running:
            daemon.send_signal(signal.SIGCONT)


def check_that_it_works(laptop, window, level):
    window.expect(lambda: window.level() == laptop.light, True)
    window.find("slider", "Brightness").set_value(level)
    wait_equal(lambda: laptop.light, level)


def test_it_waits_for_the_daemon_and_outlives_it_and_the_bus(laptop, window):
    window.open(laptop)
    window.expect_text("paneld Is Not Running")
    laptop.start()
    check_that_it_works(laptop, window, 30)

    laptop.daemon.kill()
    window.expect_text("paneld Is Not Running")
    window.expect_no("slider", "Brightness")
    laptop.start()
    check_that_it_works(laptop, window, 60)

    laptop.daemon.stop()
    laptop.restart_bus()
    window.expect_no("slider", "Brightness")
    laptop.start()
    check_that_it_works(laptop, window, 90)


def test_it_waits_for_a_panel(bare, window):
    bare.start()
    window.open(bare)
    window.expect_text("No Built-in Panel")
    bare.add_laptop_parts()
    check_that_it_works(bare, window, 30)
    bare.connector.set_connected(False)
    window.expect_text("No Built-in Panel")
    bare.connector.set_connected(True)
    check_that_it_works(bare, window, 60)


def test_a_hung_daemon_does_not_hang_the_window(laptop, window):
    laptop.start()
    with hung(laptop.daemon):
        window.open(laptop)
        window.expect_text("Waiting for paneld")
        window.turn_to("Rules")
        window.turn_to("Display")
    window.expect(window.level, 50)

    with hung(laptop.daemon):
        window.flip("Overdrive")
        for level in (20, 30, 40):
            window.find("slider", "Brightness").set_value(level)
        window.expect_row("Overdrive", "Waiting for paneld")
        window.turn_to("Rules")
        window.expect_text("On battery")
    wait_for(lambda: laptop.overdrive and laptop.light == 40)
    assert laptop.backlight.writes("brightness") == [200, 400]

    with hung(laptop.daemon):
        window.close()


def test_the_doctors_old_verdict_does_not_pass_for_a_new_one(laptop, window):
    laptop.start()
    window.open(laptop, "Doctor")
    window.expect_text("No faults found")
    with hung(laptop.daemon):
        window.press("Check Again")
        window.expect_text("Checking")
    window.expect_text("No faults found")


def test_a_change_that_a_dying_daemon_took_along_is_not_shown_as_made(laptop, window):
    laptop.start()
    window.open(laptop)
    window.expect(window.level, 50)
    with hung(laptop.daemon):
        window.flip("Overdrive")
        window.expect_row("Overdrive", "Waiting for paneld")
        laptop.daemon.kill()
    window.expect_message("did not answer")
    laptop.start()
    check_that_it_works(laptop, window, 30)
    assert (window.is_on("Overdrive"), laptop.switch.writes("panel_od")) == (False, [])
