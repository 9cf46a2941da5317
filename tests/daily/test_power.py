# SPDX-License-Identifier: MIT
"""The [on-battery] and [on-ac] rules."""

import errno

import pytest

pytestmark = pytest.mark.usefixtures("stopped_clock")

DIM = "[on-battery]\nbrightness = 30\n"
THRIFTY = DIM + "overdrive = off\nrefresh = 60\nvrr = on\n"


@pytest.fixture
def plug(laptop):
    """Begins on mains; plug(False) pulls the charger, and lets any fade end."""
    charger = laptop.add_supply(online=1)
    battery = laptop.add_supply("BAT0", "Battery", status="Charging")

    def switch(online, seconds=1):
        charger.set(online=int(online))
        battery.set(status="Charging" if online else "Discharging")
        if laptop.daemon.running:
            laptop.advance(seconds)

    switch.battery = battery
    return switch


def settings(laptop):
    return laptop.light, laptop.overdrive, laptop.connector.hz, laptop.connector.vrr_enabled


def start_desktop(laptop, config):
    """At 80 %, with overdrive, at 165 Hz, without adaptive sync."""
    laptop.backlight.write("brightness", 800)
    laptop.switch.write("panel_od", 1)
    laptop.connector.modeset(165)
    laptop.start_desktop()
    laptop.start(config)
    agent = laptop.add_agent()
    laptop.advance(1)
    return agent


def test_without_rules_the_source_changes_nothing(laptop, plug):
    laptop.start()
    plug(False)
    plug(True)
    assert laptop.record == []


@pytest.mark.parametrize("online, expected", [(False, (30, False, 60, True)),
                                              (True, (90, True, 165, False))])
def test_the_rule_of_the_source_applies_at_start(laptop, plug, online, expected):
    plug(online)
    start_desktop(laptop, THRIFTY + "[on-ac]\nbrightness = 90\n")
    assert settings(laptop) == expected


def test_plugging_in_restores_what_the_battery_rule_changed(laptop, plug):
    start_desktop(laptop, THRIFTY)
    for _ in range(2):
        plug(False)
        assert settings(laptop) == (30, False, 60, True)
        plug(True)
        assert settings(laptop) == (80, True, 165, False)


def test_plugging_in_restores_what_the_rule_changed_at_start(laptop, plug):
    plug(False)
    start_desktop(laptop, THRIFTY)
    plug(True)
    assert settings(laptop) == (80, True, 165, False)


def test_on_ac_has_the_last_word_for_the_keys_that_it_names(laptop, plug):
    start_desktop(laptop, THRIFTY + "[on-ac]\nbrightness = 60\nvrr = on\n")
    plug(False)
    laptop.panel.SetAdaptiveSync(False)
    plug(True)
    assert settings(laptop) == (60, True, 165, True)


def test_plugging_in_leaves_what_the_battery_rule_does_not_name(laptop, plug):
    panel = laptop.start("[on-battery]\noverdrive = off\n")
    plug(False)
    panel.SetBrightness(20, 0)
    plug(True)
    assert laptop.light == 20


def test_a_rule_fades(laptop, plug):
    laptop.start(DIM)
    plug(False, seconds=0.1)
    assert 30 < laptop.light < 50


def test_unplugging_never_raises_the_brightness(laptop, plug):
    laptop.start(DIM).SetBrightness(10, 0)
    plug(False)
    plug(True)
    assert set(laptop.backlight.writes("brightness")) == {100}


def test_unplugging_in_mid_fade_does_not_raise_it_either(laptop, plug):
    panel = laptop.start(DIM)
    panel.SetBrightness(10, 1000)
    plug(False, seconds=2)
    assert laptop.light == 10


@pytest.mark.parametrize("held_down_by", ["an earlier limit", "another program", "a failed fade"])
def test_unplugging_does_not_raise_a_level_that_is_below_the_chosen_one(laptop, plug, held_down_by):
    config = "[on-battery]\nbrightness = 70\n[backlight]\nmin = 10\n"
    panel = laptop.start(config)
    if held_down_by == "an earlier limit":
        panel.SetBrightness(80, 0)
        laptop.reload(config + "max = 40\n")
        laptop.reload(config)
    elif held_down_by == "another program":
        for _ in range(2):
            laptop.backlight.write("brightness", 30)
            laptop.advance(1)
    else:
        panel.SetBrightness(80, 1000)
        laptop.backlight.fail("brightness", errno.EIO)
        laptop.advance(5)
        laptop.backlight.mend()
    before = laptop.light
    plug(False)
    assert laptop.light == before < 70


def test_a_rule_is_held_to_the_limits(laptop, plug):
    laptop.start(DIM + "[on-ac]\nbrightness = 100\n[backlight]\nmin = 40\nmax = 90\n")
    for online, percent in ((False, 40), (True, 90)):
        plug(online)
        assert laptop.light == percent


def test_a_choice_by_hand_stands_until_the_source_changes(laptop, plug):
    agent = start_desktop(laptop, THRIFTY)
    plug(False)
    laptop.panel.SetBrightness(70, 0)
    laptop.panel.SetFeature("overdrive", True)
    laptop.panel.SetRate(165)

    plug.battery.set(capacity=41)
    plug(False)
    laptop.suspend()
    laptop.resume()
    laptop.manager.Reload()
    laptop.backlight.unplug()
    laptop.settle()
    laptop.backlight.plug()
    agent.stop()
    laptop.add_agent()
    laptop.advance(1)
    assert settings(laptop) == (70, True, 165, True)

    plug(True)
    plug(False)
    assert settings(laptop) == (30, False, 60, True)


def test_an_agent_that_arrives_later_gets_the_rule_and_the_way_back(laptop, plug):
    laptop.connector.modeset(165)
    laptop.start(THRIFTY)
    plug(False)
    assert laptop.card.writes("open") == []
    laptop.start_desktop()
    agent = laptop.add_agent()
    laptop.settle()
    assert sorted(agent.requests) == [("rate", 60), ("vrr", True)]
    plug(True)
    assert settings(laptop)[2:] == (165, False)


def test_a_late_agent_gets_nothing_of_a_rule_that_has_ended(laptop, plug):
    laptop.connector.modeset(165)
    laptop.start_desktop()
    laptop.start(THRIFTY)
    plug(False)
    plug(True)
    agent = laptop.add_agent()
    laptop.settle()
    assert agent.requests == []


def test_a_console_that_is_configured_so_follows_the_rule(laptop, plug):
    laptop.start(THRIFTY + "[refresh]\nconsole = on\n").SetRate(165)
    for online, expected in ((False, (60, True)), (True, (165, False))):
        plug(online)
        assert (settings(laptop)[2:], laptop.card.master) == (expected, None)


def test_devices_that_appear_later_get_the_rule(laptop, plug):
    laptop.switch.write("panel_od", 1)
    for device in (laptop.backlight, laptop.switch):
        device.unplug()
    plug(False)
    laptop.start(THRIFTY)
    for device in (laptop.backlight, laptop.switch):
        device.plug()
    laptop.advance(1)
    assert settings(laptop)[:2] == (30, False)
    plug(True)
    assert settings(laptop)[:2] == (50, True)


def test_a_change_of_source_during_sleep_is_noticed_without_an_event(laptop):
    charger = laptop.add_supply(online=1)
    laptop.start(DIM)
    laptop.suspend()
    charger.show("online", 0)
    laptop.resume()
    laptop.advance(1)
    assert laptop.light == 30


@pytest.mark.parametrize("plugged", ["while off", "after the boot"])
def test_the_battery_rule_does_not_become_the_saved_choice(laptop, plug, plugged):
    panel = laptop.start(THRIFTY)
    panel.SetBrightness(80, 0)
    panel.SetFeature("overdrive", True)
    plug(False, seconds=5)
    laptop.power_cycle()
    plug(plugged == "while off")
    laptop.start()
    plug(True)
    assert settings(laptop)[:2] == (80, True)


def test_booting_on_battery_does_not_flash_the_saved_level(laptop, plug):
    laptop.start(DIM).SetBrightness(100, 0)
    laptop.power_cycle()
    plug(False)
    laptop.clear_record()
    laptop.start()
    laptop.advance(1)
    assert max(laptop.backlight.writes("brightness")) <= 500 and laptop.light == 30


@pytest.mark.parametrize("how", ["request", "raw zero"])
def test_a_rule_does_not_light_a_dark_screen(laptop, plug, how):
    panel = laptop.start(DIM + "[on-ac]\nbrightness = 90\n")
    laptop.advance(1)
    if how == "request":
        panel.SetEnabled(False)
    else:
        laptop.backlight.write("brightness", 0)
    for online in (False, True):
        plug(online)
        assert laptop.light == 0


@pytest.mark.parametrize("barrel", [True, False], ids=["beside a barrel jack", "alone"])
def test_a_usb_c_supply_counts(laptop, barrel):
    if barrel:
        laptop.add_supply(online=0)
    laptop.add_supply("BAT0", "Battery", status="Discharging")
    ports = [laptop.add_supply(f"ucsi-source-psy-{port}", "USB", online=0) for port in (1, 2)]
    laptop.start(DIM)
    for port, online, percent in [(0, 0, 30), (0, 1, 50), (1, 2, 50), (0, 0, 50), (1, 0, 30)]:
        ports[port].set(online=online)
        laptop.advance(1)
        assert laptop.light == percent


def test_a_mouses_battery_does_not_make_a_desktop_run_on_battery(laptop):
    laptop.start(DIM)
    laptop.add_supply("hidpp_battery_0", "Battery", scope="Device", status="Discharging", online=0)
    laptop.advance(1)
    assert laptop.record == []


def test_a_peripheral_that_is_online_is_no_charger(laptop, plug):
    laptop.start(DIM)
    plug(False)
    laptop.add_supply("hidpp_battery_0", "Battery", scope="Device", status="Charging", online=1)
    laptop.add_supply("wacom_ac", "Mains", scope="Device", online=1)
    laptop.advance(1)
    assert laptop.light == 30


def test_a_battery_alone_tells_the_source(laptop):
    battery = laptop.add_supply("BAT0", "Battery", status="Full")
    laptop.start(DIM)
    for status, percent in (("Discharging", 30), ("Charging", 50), ("Not charging", 50)):
        battery.set(status=status)
        laptop.advance(1)
        assert laptop.light == percent


def test_a_level_chosen_on_battery_and_the_one_before_both_survive_a_reboot(laptop, plug):
    laptop.start(DIM).SetBrightness(80, 0)
    plug(False)
    laptop.panel.SetBrightness(10, 0)
    laptop.reboot()
    assert laptop.light == 10
    plug(True)
    assert laptop.light == 80
    plug(False)
    laptop.reboot()
    assert laptop.light == 30


def test_no_rule_becomes_the_saved_choice(laptop, plug):
    laptop.start(DIM + "[on-ac]\nbrightness = 90\n").SetBrightness(55, 0)
    for online in (False, True, False, True):
        plug(online, seconds=3)
    assert (laptop.light, laptop.saved()) == (90, {"brightness": "55"})


def test_a_returning_panel_gets_a_rule_only_if_the_source_changed(laptop, plug):
    laptop.start("[on-battery]\nbrightness = 10\n[on-ac]\nbrightness = 90\n").SetBrightness(20, 0)
    laptop.rebind(laptop.card.gpu)
    laptop.advance(1)
    assert laptop.light == 20

    laptop.card.unplug()
    plug(False)
    laptop.card.plug()
    laptop.advance(1)
    assert laptop.light == 10
