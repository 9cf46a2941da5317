# SPDX-License-Identifier: MIT
"""Who may change what, under the shipped bus policy and polkit actions."""

import pytest

from tests.sim.board import board_config
from tests.sim.client import refused
from tests.sim.wait import wait_equal, wait_for

REQUESTS = {
    "set-brightness": [("SetBrightness", 40, 0), ("AdjustBrightness", 5, 0),
                       ("StepBrightness", 1, 0), ("SetLuminance", 100, 0), ("SetEnabled", False)],
    "change-settings": [("SetPwmFrequency", 500), ("SetAmbient", True),
                        ("SetFeature", "overdrive", True), ("ToggleFeature", "overdrive"),
                        ("SetRate", 165), ("SetAdaptiveSync", True)],
    "self-test": [("SetFeature", "self-test", True), ("ToggleFeature", "self-test")],
    "change-edid": [("SetSyncRange", 60, 165), ("AddRate", 120), ("ResetOverride",)],
}


@pytest.fixture
def user(laptop, other_uid):
    """The main panel, as the user of the active session sees it."""
    laptop.logind.add_session("2", other_uid)
    laptop.start()
    return laptop.connect(other_uid).panel


def test_anyone_reads(laptop, other_uid):
    laptop.start()
    laptop.polkit.answer = "deny"
    assert laptop.panelctl("brightness", uid=other_uid) == "50"
    assert laptop.panelctl("refresh", uid=other_uid) == "60"
    assert laptop.polkit.checks == []


@pytest.mark.parametrize("action", REQUESTS)
def test_each_request_asks_for_its_action_and_a_refusal_changes_nothing(board, other_uid, action):
    board.start(board_config(self_test="BIST"))
    board.clear_record()
    board.polkit.answer = "deny"
    panel = board.connect(other_uid).panel
    for method, *arguments in REQUESTS[action]:
        board.polkit.checks.clear()
        with refused("NotAuthorized"):
            getattr(panel, method)(*arguments)
        assert [check[:2] for check in board.polkit.checks] == [(f"org.paneld.{action}", other_uid)]
    assert (board.record, board.override.runs) == ([], [])


def test_reloading_needs_an_administrator(laptop, user, other_uid):
    laptop.config.write_text("[backlight]\nmax = 40\n")
    with refused("NotAuthorized"):
        laptop.connect(other_uid).manager.Reload()
    assert laptop.polkit.checks[0].action == "org.paneld.reload"
    assert user.MaxBrightness == 100


def test_the_active_user_changes_brightness_without_polkit(laptop, user):
    user.SetBrightness(40, 0)
    assert (laptop.backlight.level, laptop.polkit.checks) == (400, [])


def test_root_needs_no_polkit(laptop, user):
    laptop.polkit.stop()
    laptop.panel.SetBrightness(40, 0)
    laptop.panel.SetFeature("overdrive", True)
    assert (laptop.backlight.level, laptop.switch.value) == (400, 1)


def test_the_active_user_changes_everyday_settings_but_not_the_edid(laptop, user):
    user.SetFeature("overdrive", True)
    user.SetRate(165)
    assert (laptop.switch.value, laptop.connector.hz) == (1, 165)
    with refused("NotAuthorized", "administrator"):
        user.SetSyncRange(60, 165)
    laptop.polkit.answer = "allow"
    user.SetSyncRange(60, 165)
    assert laptop.connector.vrr_range == (60, 165)


def test_the_active_user_ends_a_self_test_without_a_password(board, other_uid):
    board.logind.add_session("2", other_uid)
    board.start(board_config(self_test="BIST")).SetFeature("self-test", True)
    board.connect(other_uid).panel.SetFeature("self-test", False)
    assert board.gpio.level("BIST") == 0


@pytest.mark.parametrize("session", [{"active": False}, {"seat": None}, None],
                         ids=["background", "no seat", "no session"])
def test_other_users_are_refused_and_told_why(laptop, other_uid, session):
    if session:
        laptop.logind.add_session("2", other_uid, **session)
    laptop.start()
    assert "active" in laptop.panelctl("brightness", 40, uid=other_uid, status=1)
    assert "active" in laptop.panelctl("overdrive", "on", uid=other_uid, status=1)
    assert laptop.record == []


def test_the_right_goes_with_the_active_session(laptop, user):
    user.SetBrightness(40, 0)
    laptop.logind.activate("1")
    laptop.settle()
    with refused("NotAuthorized"):
        user.SetBrightness(30, 0)
    laptop.logind.activate("2")
    laptop.settle()
    user.SetBrightness(20, 0)
    assert laptop.backlight.writes("brightness") == [400, 200]


def test_a_polkit_rule_can_admit_anyone(laptop, other_uid):
    laptop.start()
    laptop.polkit.answer = "allow"
    laptop.panelctl("brightness", 40, uid=other_uid)
    assert laptop.backlight.level == 400


@pytest.mark.parametrize("answer", ["allow", "deny"])
def test_a_pending_authentication_holds_up_nobody(laptop, user, answer):
    laptop.polkit.answer = "pending"
    reply = user.begin("SetFeature", "overdrive", True)
    wait_for(lambda: laptop.polkit.pending)
    user.SetBrightness(40, 0)
    assert (laptop.backlight.level, laptop.switch.value, reply.done) == (400, 0, False)

    laptop.polkit.resolve(answer)
    if answer == "allow":
        reply.result()
    else:
        with refused("NotAuthorized"):
            reply.result()
    assert laptop.switch.value == (answer == "allow")


def test_a_panel_that_vanishes_during_authentication(laptop, user):
    laptop.polkit.answer = "pending"
    reply = user.begin("SetFeature", "overdrive", True)
    wait_for(lambda: laptop.polkit.pending)
    laptop.card.unplug()
    wait_equal(laptop.client.panel_ids, [])
    laptop.polkit.resolve("allow")
    with refused("NoPanel"):
        reply.result()
    assert laptop.switch.value == 0


def test_stopping_during_authentication_is_clean(laptop, user):
    laptop.polkit.answer = "pending"
    user.begin("SetFeature", "overdrive", True)
    wait_for(lambda: laptop.polkit.pending)
    laptop.daemon.stop()
    assert laptop.switch.value == 0


def test_without_polkit_only_brightness_works_until_it_is_back(laptop, user):
    laptop.polkit.stop()
    user.SetBrightness(40, 0)
    with refused("NotAuthorized", "polkit"):
        user.SetFeature("overdrive", True)
    assert (laptop.backlight.level, laptop.switch.value) == (400, 0)
    laptop.polkit.start()
    user.SetFeature("overdrive", True)
    assert laptop.switch.value == 1
