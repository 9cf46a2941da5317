# SPDX-License-Identifier: MIT
"""`panelctl rule`, and what status and doctor say of rules."""

from tests.cli.tools import undocumented_keys
from tests.sim.programs import PANELCTL
from tests.sim.wait import wait_equal

ON_THE_CONSOLE = "[refresh]\nconsole = on\n"


def test_setting_listing_and_taking_out(laptop):
    charger = laptop.add_supply(online=1)
    laptop.add_supply("BAT0", "Battery", status="Unknown")
    laptop.connector.modeset(165)
    laptop.start(ON_THE_CONSOLE)
    assert laptop.panelctl("rule") == ""
    assert laptop.panelctl("rule", "battery", "refresh=min", "od=on") == ""
    laptop.panelctl("rule", "Game", "vrr=on")
    assert set(laptop.panelctl("rule").splitlines()) == {
        "battery refresh=min (user)", "battery overdrive=on (user)", "game vrr=on (user)"}
    assert (laptop.connector.hz, laptop.switch.value) == (165, 0)

    charger.set(online=0)
    wait_equal(lambda: (laptop.connector.hz, laptop.switch.value), (60, 1))
    assert laptop.panelctl().count("set by the rule for battery") == 2
    laptop.panelctl("rule", "battery", "od=")
    assert (laptop.connector.hz, laptop.switch.value) == (60, 0)
    assert laptop.panelctl("rule", "battery") == "battery refresh=min (user, in force)"
    laptop.panelctl("rule", "battery", "clear")
    assert laptop.connector.hz == 165
    assert laptop.panelctl("rule") == "game vrr=on (user)"


def test_json_and_the_configuration(laptop):
    laptop.start(f"{ON_THE_CONSOLE}[on-ac]\nrefresh = 60\n")
    changed = laptop.panelctl_json("rule", "ac", "overdrive=on")
    assert laptop.switch.value == 1
    assert changed == laptop.panelctl_json("rule") and not undocumented_keys(changed)
    assert sorted(changed["rules"], key=lambda rule: rule["setting"]) == [
        {"situation": "ac", "setting": setting, "value": value, "source": source, "in_force": True}
        for setting, value, source in [("overdrive", "on", "user"),
                                       ("refresh", "60", "configuration")]]
    assert laptop.panelctl_json()["reasons"]["overdrive"] == {
        "kind": "rule", "name": "ac", "overridden": False}


def test_a_rule_that_cannot_work_is_told_of_everywhere(laptop):
    laptop.start()
    result = laptop.run(PANELCTL, "rule", "battery", "refresh=75")
    assert (result.returncode, result.stdout) == (0, "")
    for text in (result.stderr, laptop.panelctl(), laptop.run(PANELCTL, "doctor").stdout,
                 str(laptop.panelctl_json("rule", "battery", "refresh=75")["notes"])):
        assert "refresh = 75 cannot work" in text


def test_a_bad_setting_changes_no_rule(laptop):
    laptop.start()
    assert "overdirve" in laptop.panelctl("rule", "ac", "od=on", "overdirve=on", status=2)
    assert (laptop.panelctl("rule"), laptop.switch.value) == ("", 0)


def test_only_the_active_user_sets_rules(laptop, other_uid):
    laptop.start()
    assert "session" in laptop.panelctl("rule", "ac", "od=on", uid=other_uid, status=1)
    assert (laptop.panelctl("rule", uid=other_uid), laptop.switch.value) == ("", 0)
