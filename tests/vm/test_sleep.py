# SPDX-License-Identifier: MIT
"""Suspend through the real logind. The module's firmware forgets the level and overdrive."""

from tests.vm.guest import wait_until
from tests.vm.wiring import (
    SWITCH_OFF, SWITCH_ON, assert_pwm_within_limits, backlight_sequence, duty_percent,
)


def wait_for_delay_lock(guest):
    def held():
        locks = guest.output("systemd-inhibit --list --no-legend").splitlines()
        ours = [lock.split() for lock in locks if lock.startswith("paneld")]
        return all(any(what in lock and "delay" in lock for lock in ours)
                   for what in ("sleep", "shutdown"))

    wait_until(held, "paneld's delay lock")


def test_resume_writes_everything_again(paneld, lit_laptop, guest):
    paneld.ctl("overdrive on")
    wait_for_delay_lock(guest)
    lit_laptop.mark()

    guest.suspend()

    wait_until(lambda: lit_laptop.levels()[-2:] == [1000, 400], "the level after resume")
    wait_until(lambda: lit_laptop.last("panel_od")["on"], "overdrive after resume")
    assert lit_laptop.events("panel_od", on=0)
    assert paneld.value("brightness") == "40"


def test_wired_backlight_is_off_before_the_video_and_on_after_it(lit_board, guest):
    # The second time needs the lock to be taken again.
    for _ in range(2):
        wait_for_delay_lock(guest)
        lit_board.mark()

        guest.suspend()

        lit_board.wait_for("gpio", line="BL_EN", level="high")
        events = lit_board.events()
        asleep, awake = (events.index(event) for event in lit_board.events("sleep"))
        assert backlight_sequence(events[:asleep], on=True) == SWITCH_OFF
        assert backlight_sequence(events[asleep:awake]) == []
        assert backlight_sequence(events[awake:]) == SWITCH_ON
        assert duty_percent(lit_board.last("pwm")) == 40
        assert_pwm_within_limits(events)


def test_level_set_while_the_panel_is_off_is_written_when_it_is_on(paneld, lit_laptop, guest):
    (blank,) = guest.glob("/sys/class/graphics/fb*/blank")
    guest.write(blank, "4")
    assert guest.read(f"{lit_laptop.connector}/dpms") == "Off"
    paneld.ctl("brightness 70")
    assert paneld.get("Backlight", "Waiting")
    lit_laptop.mark()

    guest.write(blank, "0")

    lit_laptop.wait_for("backlight", level=700, lit=1, by="paneld")
    assert not paneld.get("Backlight", "Waiting")
