# SPDX-License-Identifier: MIT
"""State files from a later release or with damage, and what a rule may leave in them."""

import json

import pytest

from tests.sim.programs import PANELCTL

pytestmark = pytest.mark.usefixtures("stopped_clock")

SAVED = "[state]\nversion = 1\n[panel CSO1632]\nbrightness = 30\nfeature.overdrive = on\n"
BATTERY = "[on-battery]\nbrightness = 20\nrefresh = 60\noverdrive = off\n"
MAINS = "[on-ac]\nbrightness = 90\nrefresh = 165\noverdrive = on\n"


def faults(laptop):
    checks = json.loads(laptop.run(PANELCTL, "doctor", "--json").stdout)["checks"]
    return [check["message"] for check in checks if check["result"] == "fault"]


def saved_after_plugging(laptop, charger, *sources):
    for online in sources:
        charger.set(online=online)
        laptop.advance(3)
    return laptop.saved()


def test_unknown_keys_and_sections_lose_nothing(laptop):
    laptop.state_file.write_text(SAVED + "tint = warm\n[rule game]\nrefresh = max\n")
    panel = laptop.start()
    assert (laptop.light, laptop.overdrive, faults(laptop)) == (30, True, [])
    for percent in (60, 70):
        panel.SetBrightness(percent, 0)
        laptop.reboot()
    assert laptop.saved() == {"brightness": "70", "feature.overdrive": "on", "tint": "warm"}
    assert laptop.state_file.read_text().count("[rule game]\nrefresh = max\n") == 1
    assert [path.name for path in laptop.state_dir.iterdir()] == ["state.ini"]


@pytest.mark.parametrize("damage", ["vrr = maybe\n", "refre", "[panel\n"])
def test_the_readable_lines_of_a_damaged_file_are_restored_at_every_boot(laptop, damage):
    laptop.state_file.write_text(SAVED + damage)
    laptop.start()
    assert (laptop.light, laptop.overdrive) == (30, True)
    assert (laptop.state_dir / "state.ini.bad").read_text() == SAVED + damage
    laptop.daemon.kill()
    laptop.reboot()
    assert (laptop.light, laptop.overdrive, faults(laptop)) == (30, True, [])


@pytest.mark.parametrize("content", ["garbage", SAVED + "vrr = maybe\n"], ids=["all", "one line"])
@pytest.mark.parametrize("remedy", ["a change", "a reload"])
def test_doctors_fault_about_a_damaged_file_clears(laptop, content, remedy):
    laptop.state_file.write_text(content)
    panel = laptop.start()
    laptop.advance(3)
    assert "state.ini.bad" in " ".join(faults(laptop))
    if remedy == "a change":
        panel.SetBrightness(60, 0)
        laptop.advance(3)
    else:
        laptop.manager.Reload()
    assert faults(laptop) == []


@pytest.mark.parametrize("restore", ["on", "off"])
def test_a_restart_on_battery_does_not_save_the_rule(laptop, restore):
    charger = laptop.add_supply(online=1)
    panel = laptop.start(BATTERY + f"[state]\nrestore = {restore}\n[refresh]\nconsole = on\n")
    panel.SetBrightness(80, 0)
    panel.SetRate(165)
    panel.SetFeature("overdrive", True)
    chosen = saved_after_plugging(laptop, charger, 1)
    assert saved_after_plugging(laptop, charger, 0) == chosen
    assert (laptop.light, laptop.connector.hz, laptop.overdrive) == (20, 60, False)
    laptop.daemon.restart()
    assert saved_after_plugging(laptop, charger, 0, 1, 0) == chosen


@pytest.mark.parametrize("before", [0, 1], ids=["battery's values", "mains' values"])
def test_neither_of_two_rules_is_saved_when_nothing_was_chosen(laptop, before):
    charger = laptop.add_supply(online=1)
    laptop.start(BATTERY + MAINS + "[refresh]\nconsole = on\n")
    saved_after_plugging(laptop, charger, 1, before)
    laptop.daemon.stop(keep_store=True)
    charger.set(online=0)
    laptop.start()
    before_any_rule = {"brightness": "50", "refresh": "60", "feature.overdrive": "off"}
    assert saved_after_plugging(laptop, charger, 0, 1) == before_any_rule
    assert (laptop.light, laptop.connector.hz, laptop.overdrive) == (90, 165, True)


@pytest.mark.parametrize("online", [0, 1], ids=["battery", "mains"])
@pytest.mark.parametrize("rules", [BATTERY, MAINS, BATTERY + MAINS], ids=["battery", "ac", "both"])
def test_a_crash_in_the_dark_under_a_rule_leaves_no_dark_screen(laptop, rules, online):
    charger = laptop.add_supply(online=online)
    panel = laptop.start(rules)
    laptop.advance(3)
    panel.SetEnabled(False)
    assert laptop.saved().get("brightness") not in ("20", "90")
    laptop.daemon.kill()
    charger.set(online=1 - online)
    laptop.start()
    laptop.advance(3)
    assert laptop.light >= 20


def test_a_rules_level_does_not_stick_while_the_backlight_is_away(laptop):
    charger = laptop.add_supply(online=1)
    laptop.start(BATTERY).SetBrightness(80, 0)
    saved_after_plugging(laptop, charger, 0)
    laptop.backlight.unplug()
    saved_after_plugging(laptop, charger, 0, 1, 0, 1)
    laptop.backlight.plug()
    laptop.advance(3)
    assert (laptop.light, laptop.saved()["brightness"]) == (80, "80")
