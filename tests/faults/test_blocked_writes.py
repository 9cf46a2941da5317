# SPDX-License-Identifier: MIT
"""A driver that blocks in a write, as ACPI and embedded controllers can."""

import errno
from contextlib import contextmanager, suppress

import pytest

from tests.sim.bus import BusError
from tests.sim.client import refused
from tests.sim.wait import wait_for

pytestmark = pytest.mark.usefixtures("stopped_clock")


@contextmanager
def blocked_at(machine, percent):
    """Gives the reply to the request whose write is blocked."""
    device, attribute = ((machine.pwm, "duty_cycle") if machine.wired
                         else (machine.backlight, "brightness"))
    with device.hold(attribute):
        reply = machine.panel.begin("SetBrightness", percent, 0)
        device.wait_until_blocked()
        yield reply


def level_and_saved(machine):
    machine.advance(3)
    return machine.light, machine.saved().get("brightness")


def test_reads_a_reload_and_other_settings_are_answered(either):
    panel = either.start()
    with blocked_at(either, 20) as reply:
        assert (panel.Connector, either.panelctl("brightness")) == ("eDP-1", "20")
        either.manager.Reload()
        panel.SetFeature("overdrive", True)
        panel.SetRate(165)
        assert (either.overdrive, either.connector.hz, reply.done) == (True, 165, False)
    reply.result()
    assert level_and_saved(either) == (20, "20")


def test_the_sleep_lock_is_released_and_earlier_choices_are_saved(laptop):
    laptop.start().SetBrightness(70, 0)
    with blocked_at(laptop, 20) as reply:
        laptop.suspend()
        assert laptop.saved() == {"brightness": "70"}
    reply.result()
    laptop.resume()
    assert level_and_saved(laptop) == (20, "20")


def test_a_write_that_blocks_on_the_way_to_sleep_only_delays_it(laptop):
    laptop.start().SetBrightness(20, 1000)
    laptop.advance(0.1)
    with laptop.backlight.hold("brightness"):
        laptop.logind.prepare_for("Sleep", True)
        laptop.backlight.wait_until_blocked()
        laptop.advance(4)  # logind waits for five seconds.
        assert laptop.logind.locks == []
    laptop.settle()
    laptop.resume()
    assert level_and_saved(laptop) == (20, "20")


def test_only_the_newest_of_the_waiting_levels_is_written(laptop):
    panel = laptop.start()
    with blocked_at(laptop, 20) as first:
        replies = [first, *(panel.begin("SetBrightness", percent, 0) for percent in (30, 40, 90))]
        laptop.settle()
        assert not any(reply.done for reply in replies)
    for reply in replies:
        reply.result()
    assert level_and_saved(laptop) == (90, "90")
    assert laptop.backlight.writes("brightness") == [200, 900]


def test_a_new_limit_holds_once_the_write_ends(laptop):
    laptop.start()
    with blocked_at(laptop, 90):
        laptop.reload("[backlight]\nmax = 60\n")
    laptop.advance(3)
    assert laptop.light == laptop.panel.Brightness == 60


def test_the_battery_rule_holds_once_its_own_write_ends(laptop):
    charger = laptop.add_supply(online=0)
    laptop.start("[on-battery]\nbrightness = 30\n")
    laptop.advance(1)
    with laptop.backlight.hold("brightness"):
        for online in (1, 0):
            charger.set(online=online)
            laptop.advance(1)
    assert level_and_saved(laptop) == (30, "50")


@pytest.mark.parametrize("sources, percent", [((0,), 30), ((0, 1), 80)], ids=["stays", "ends"])
def test_a_rule_whose_write_hangs_is_followed_when_it_ends(laptop, sources, percent):
    charger = laptop.add_supply(online=1)
    laptop.start("[on-battery]\nbrightness = 30\n").SetBrightness(80, 0)
    with laptop.backlight.hold("brightness"):
        for online in sources:
            charger.set(online=online)
            laptop.advance(30)
    assert level_and_saved(laptop) == (percent, "80")


def test_a_restore_whose_write_hangs_stops_nothing_and_is_not_lost(laptop):
    laptop.start().SetBrightness(80, 0)
    laptop.power_cycle()
    with laptop.backlight.hold("brightness"):
        laptop.start()
        laptop.advance(30)
        laptop.manager.Reload()
    assert level_and_saved(laptop) == (80, "80")


def test_switching_off_that_hangs_is_an_error_and_leaves_no_dark_screen(laptop):
    laptop.start()
    with laptop.backlight.hold("bl_power"):
        reply = laptop.panel.begin("SetEnabled", False)
        laptop.advance(20)
        with refused("DeviceFailed", "does not answer"):
            reply.result()
    laptop.advance(3)
    assert laptop.light == 50


def test_a_write_that_fails_at_last_is_an_error_and_is_not_saved(laptop):
    laptop.start()
    with blocked_at(laptop, 20) as reply:
        laptop.backlight.fail("brightness", errno.EIO)
    with refused("DeviceFailed"):
        reply.result()
    assert level_and_saved(laptop) == (50, None)


def test_a_write_that_hangs_is_an_error_and_is_undone_if_it_ends(either):
    either.start().SetBrightness(70, 0)
    with blocked_at(either, 20) as reply:
        either.advance(20)  # A bus client waits for 25 seconds.
        with refused("DeviceFailed", "does not answer"):
            reply.result()
        with refused("DeviceFailed"):
            either.panel.SetBrightness(30, 0)
    assert level_and_saved(either) == (70, "70")
    either.panel.SetBrightness(40, 0)
    assert either.light == 40


def test_a_backlight_that_goes_in_mid_write_works_when_it_returns(laptop):
    panel = laptop.start()
    with blocked_at(laptop, 20) as reply:
        laptop.backlight.unplug()
        with refused("NoDevice"):
            reply.result()
    laptop.backlight.plug()
    laptop.advance(1)
    panel.SetBrightness(40, 0)
    assert level_and_saved(laptop) == (40, "40")


def test_the_daemon_stops_and_saves_all_the_same(laptop):
    laptop.start().SetBrightness(70, 0)
    with blocked_at(laptop, 20):
        laptop.daemon.stop()
    assert laptop.saved() == {"brightness": "70"}


def test_a_firmware_switch_that_hangs_is_an_error_stops_nothing_and_is_undone(laptop):
    def switches_again():
        with suppress(BusError):
            return panel.ToggleFeature("overdrive") or True

    panel = laptop.start()
    with laptop.switch.hold("panel_od"):
        for _ in range(2):
            with refused("DeviceFailed", "does not answer"):
                panel.SetFeature("overdrive", True)
        laptop.manager.Reload()
        panel.SetBrightness(70, 0)
        laptop.suspend()
        assert laptop.saved() == {"brightness": "70"}
    laptop.resume()
    wait_for(switches_again)
    assert (laptop.switch.writes("panel_od"), laptop.overdrive) == ([1, 0, 1], True)
