# SPDX-License-Identifier: MIT
"""What is remembered over a real reboot, beside systemd-backlight."""

from tests.vm.guest import wait_until
from tests.vm.wiring import (
    SWITCH_ON, assert_pwm_within_limits, backlight_sequence, duty_percent, frequency,
)

SYSTEMD_BACKLIGHT = "systemd-backlight@backlight:panel_backlight.service"


def wait_for_systemd_backlight(guest):
    state = f"systemctl is-active {SYSTEMD_BACKLIGHT}"
    wait_until(lambda: guest.run(state, check=False).status == 0, "systemd-backlight")


def load_with_systemd_backlight(guest, raw):
    guest.run(f"systemctl stop {SYSTEMD_BACKLIGHT}")
    (saved,) = guest.glob("/var/lib/systemd/backlight/*:panel_backlight")
    guest.write(saved, str(raw))
    guest.run(f"systemctl start {SYSTEMD_BACKLIGHT}")


def test_laptop_comes_back_as_it_was_without_a_flash(paneld, lit_laptop, guest):
    # Below the 5 % that systemd-backlight raises a level to.
    paneld.ctl("brightness 2")
    paneld.ctl("overdrive on")

    lit_laptop.reboot()

    assert paneld.unit_property("ActiveState") == "active"
    wait_for_systemd_backlight(guest)
    lit_laptop.wait_for("backlight", level=20)
    lit_laptop.wait_for("panel_od", on=1)
    assert paneld.value("brightness") == "2"
    levels = lit_laptop.levels()
    assert levels == sorted(levels, reverse=True)
    assert lit_laptop.events("card", by="paneld") == []


def test_board_comes_back_lit_and_without_the_self_test(paneld, lit_board):
    for request in ("pwm 500", "overdrive on", "feature self-test on", "backlight off"):
        paneld.ctl(request)

    lit_board.reboot()

    lit_board.wait_for("gpio", line="BL_EN", level="high")
    lit_board.wait_for("gpio", line="OD_EN", level="low")
    assert paneld.value("feature self-test") == "off"
    assert lit_board.events("gpio", line="BIST", level="high") == []
    assert backlight_sequence(lit_board.events()) == SWITCH_ON
    running = {(frequency(pwm), duty_percent(pwm)) for pwm in lit_board.events("pwm", enabled=1)}
    assert running == {(500, 40)}
    assert_pwm_within_limits(lit_board.events())


def test_late_systemd_backlight_leaves_a_restored_level(paneld, lit_laptop, guest):
    wait_for_systemd_backlight(guest)
    guest.run("systemctl restart paneld")

    load_with_systemd_backlight(guest, 900)

    assert set(lit_laptop.levels()) <= {400}
    assert paneld.value("brightness") == "40"


def test_systemd_backlight_restores_where_paneld_does_not(paneld, lit_laptop, guest):
    wait_for_systemd_backlight(guest)
    paneld.configure("[state]\nrestore = no\n")
    guest.run("systemctl restart paneld")

    load_with_systemd_backlight(guest, 900)

    paneld.wait_for("brightness", "90")
    assert lit_laptop.levels() == [900]
