# SPDX-License-Identifier: MIT
"""What is particular to sway, Hyprland, niri and COSMIC, against their stand-ins."""

import pytest

from tests.compositors.desktop import monitor
from tests.sim.client import refused
from tests.sim.wait import wait_for

SLOW, FAST = [2560, 1600, 60000], [2560, 1600, 165000]
HYPRLAND = ["hyprland0.50", "hyprland0.56"]
WITH_SOCKET = ["sway1.7", "sway1.12", "hyprland0.56", "niri"]
MOMENTARY = ["hyprland0.56", "niri"]  # they tell only whether sync is on at the moment
CUSTOM = {"x": -1600, "y": 40, "scale": 1.6, "transform": 3, "bit_depth": 10, "color_mode": 1,
          "mirror": "DP-1"}


def with_panel(monitors, **fields):
    return monitors | {"eDP-1": monitors["eDP-1"] | fields}


@pytest.mark.parametrize("kind", WITH_SOCKET)
def test_a_request_names_the_panel_alone(serve, registry, kind):
    desktop = serve(kind)
    registry.set_rate(60000)
    registry.set_sync(True)
    assert [list(request) for request in desktop.requests] == [["eDP-1"], ["eDP-1"]]


@pytest.mark.parametrize("kind", WITH_SOCKET)
def test_a_fractional_rate_is_asked_for_exactly(serve, registry, kind):
    desktop = serve(kind, **monitor(2560, 1600, 165000, 60008, 60009, 59940))
    for millihertz in (60008, 59940, 60009):
        registry.set_rate(millihertz)
        registry.set_sync(millihertz != 59940)
        assert desktop.monitors["eDP-1"]["mode"][2] == millihertz


@pytest.mark.parametrize("kind", WITH_SOCKET)
def test_a_reload_is_a_fallback_and_a_later_change_is_a_choice(serve, registry, kind):
    desktop = serve(kind)
    registry.set_rate(60000)
    registry.set_sync(True)
    desktop.reload(mode=FAST, sync=0)
    assert registry.wait_for_registrations(2).outputs[0][1::2] == (165000, False)
    assert registry.updates == []

    desktop.change_panel(mode=SLOW)
    assert registry.wait_for_updates(1)[0].rate == 60000
    assert len(registry.registrations) == 2


@pytest.mark.parametrize("kind", WITH_SOCKET)
def test_a_reload_that_changes_nothing_is_forgotten(serve, registry, kind):
    desktop = serve(kind)
    desktop.reload(mode=FAST)
    registry.set_rate(60000)
    desktop.change_panel(mode=FAST)
    assert registry.wait_for_updates(1)[0].rate == 165000
    assert len(registry.registrations) == 1


@pytest.mark.parametrize("kind", WITH_SOCKET)
def test_a_panel_that_the_user_switches_off_is_left_alone_until_it_is_on(serve, registry, kind):
    desktop = serve(kind)
    desktop.change_panel(enabled=False)
    assert registry.wait_for_updates(1)[0].rate == 0
    with refused("NotSupported", "switched off"):
        registry.set_rate(60000)
    assert desktop.requests == []

    desktop.change_panel(enabled=True, mode=SLOW)
    assert registry.wait_for_updates(2)[0].rate == 60000


@pytest.mark.parametrize("kind", [*MOMENTARY, "cosmic3"])
def test_each_mode_of_sync_follows_each_other(serve, registry, kind):
    desktop = serve(kind)
    before = desktop.monitors
    for sync in (2, 1, 2, 0, 1, 0):
        (output,) = registry.set_automatic_sync() if sync == 2 else registry.set_sync(bool(sync))
        assert output.sync == bool(sync)
        wait_for(lambda: desktop.monitors == with_panel(before, sync=sync), f"sync {sync}")
    registry.wait_for_automatic(["eDP-1"], [], ["eDP-1"], [])


@pytest.mark.parametrize("kind", MOMENTARY)
def test_automatic_sync_at_work_is_no_change(serve, registry, kind):
    desktop = serve(kind)
    registry.set_automatic_sync()
    wait_for(lambda: desktop.sync == 2)
    for full_screen, millihertz in ((True, 60000), (False, 165000)):
        desktop.change_panel(full_screen=full_screen)
        assert registry.set_rate(millihertz)[0].sync
        assert desktop.sync == 2
    assert (registry.updates, registry.automatic) == ([], [["eDP-1"]])


@pytest.mark.parametrize("kind", MOMENTARY)
def test_a_game_under_the_users_own_automatic_sync_is_no_choice(serve, registry, kind):
    desktop = serve(kind, sync=2)
    desktop.change_panel(full_screen=True)
    assert registry.wait_for_registrations(2).outputs[0].sync
    assert registry.updates == []


@pytest.mark.parametrize("kind", MOMENTARY)
def test_the_user_can_overrule_sync_that_was_asked_for(serve, registry, kind):
    desktop = serve(kind)
    registry.set_sync(True)
    desktop.change_panel(sync=0)
    assert not registry.wait_for_updates(1)[0].sync


@pytest.mark.parametrize("kind", MOMENTARY)
def test_a_reload_ends_automatic_sync(serve, registry, kind):
    desktop = serve(kind)
    registry.set_automatic_sync()
    wait_for(lambda: desktop.sync == 2)
    desktop.reload(sync=0)
    assert not registry.wait_for_registrations(2).outputs[0].sync
    assert registry.automatic == [["eDP-1"], []]


@pytest.mark.parametrize("kind, fields", [
    ("sway1.7", {}), ("sway1.12", {}), ("cosmic1", {}), ("cosmic3", {"sync_needs_modeset": True})])
def test_automatic_sync_is_refused_where_there_is_none(serve, registry, kind, fields):
    desktop = serve(kind, **fields)
    with refused("NotSupported", "automatic", "'on'"):
        registry.set_automatic_sync()
    assert desktop.requests == []


@pytest.mark.parametrize("kind", ["sway1.12", "niri", "cosmic3"])
def test_a_driver_without_sync_is_named(serve, registry, kind):
    desktop = serve(kind, can_sync=False)
    with refused("NotSupported", "driver"):
        registry.set_sync(True)
    assert desktop.requests == []


@pytest.mark.parametrize("kind", MOMENTARY)
def test_a_refusal_is_passed_on_and_sets_no_policy(serve, registry, kind):
    desktop = serve(kind)
    desktop.behave("refuse")
    with refused("Failed", "refused automatic", "the driver rejected it"):
        registry.set_automatic_sync()
    desktop.behave("obey")
    assert not registry.set_rate(60000)[0].sync
    assert (desktop.sync, registry.automatic) == (0, [])


@pytest.mark.parametrize("kind", ["sway1.12", "hyprland0.56", "niri"])
def test_the_answer_waits_for_a_change_that_comes_late(serve, registry, kind):
    desktop = serve(kind, named_rule=False)
    before = desktop.monitors
    desktop.behave("late")
    registry.set_rate(60000)
    assert desktop.monitors == with_panel(before, mode=SLOW)


def test_a_hung_hyprland_is_an_error_and_gets_no_rule_afterwards(serve, registry):
    desktop = serve("hyprland0.56")
    desktop.freeze()
    with refused("DeviceFailed", "did not answer"):
        registry.set_sync(True)
    desktop.thaw()
    registry.set_rate(60000)
    assert (desktop.sync, len(desktop.requests)) == (0, 1)


@pytest.mark.parametrize("kind", ["hyprland0.56", "niri"])
def test_another_sessions_socket_is_not_used(start_desktop, registry, kind):
    other = start_desktop(kind, "2")
    desktop = start_desktop(kind, runtime_dir=other.runtime_dir)
    desktop.start_agent()
    registry.wait_for_registrations(1)
    registry.set_rate(60000)
    assert (desktop.hz, other.requests) == (60, [])


@pytest.mark.parametrize("kind, fields", [
    ("hyprland0.50", {}), ("hyprland0.56", {"named_rule": False, "reserved": 25})])
def test_hyprlands_rule_repeats_the_one_that_it_displaces(serve, registry, kind, fields):
    desktop = serve(kind, sync=1, **CUSTOM, **fields)
    before = desktop.monitors
    registry.set_rate(60000)
    wait_for(lambda: desktop.monitors == with_panel(before, mode=SLOW), "the panel's settings")
    registry.set_rate(165000)
    assert desktop.monitors == before
    assert desktop.requests[1]["eDP-1"]["x"] == CUSTOM["x"]


def test_hyprlands_automatic_position_stays_automatic(serve, registry):
    desktop = serve("hyprland0.56")
    registry.set_rate(60000)
    registry.set_sync(True)
    assert not any("x" in request["eDP-1"] for request in desktop.requests)


@pytest.mark.parametrize("kind", HYPRLAND)
def test_a_monitors_name_stays_text_in_hyprlands_rule(serve, registry, kind):
    name = 'A"}) os.exit() --,#$HOME;'
    desktop = serve(kind, named_rule=False)
    desktop.change({name: monitor(800, 600, 60000), "eDP-1": {"mirror": name}})
    registry.wait_for_registrations(2)
    registry.set_rate(60000)
    assert (desktop.hz, desktop.monitors["eDP-1"]["mirror"]) == (60, name)


@pytest.mark.parametrize("kind", HYPRLAND)
def test_hyprlands_option_for_all_monitors_counts_and_stays_in_charge(serve, registry, kind):
    desktop = serve(kind, named_rule=False)
    desktop.reload(global_sync=2, sync=2)
    registry.wait_for_automatic(["eDP-1"])
    assert registry.set_rate(60000)[0].sync
    assert desktop.sync == 2
    if kind == "hyprland0.56":
        assert not registry.set_sync(False)[0].sync
        wait_for(lambda: desktop.sync == 0)


def test_hyprland_without_lua_is_not_asked_for_sync(serve, registry):
    desktop = serve("hyprland0.50", sync=1)
    assert registry.set_sync(True)[0].sync
    with refused("NotSupported", "Lua", "hyprland.conf"):
        registry.set_sync(False)
    assert desktop.requests == []


@pytest.mark.parametrize("kind", ["cosmic1", "cosmic3"])
def test_cosmic_keeps_its_mirrors(serve, registry, kind):
    desktop = serve(kind)
    desktop.change({"DP-1": {"mirror": "eDP-1"}, "DP-2": monitor(800, 600, 60000, mirror="eDP-1")})
    registry.wait_for_registrations(2)
    before = desktop.monitors
    desktop.behave("cancel-once")
    registry.set_rate(60000)
    registry.set_sync(True)
    assert desktop.monitors == with_panel(before, mode=SLOW, sync=1)

    desktop.change({"DP-1": {"mirror": ""}, "DP-2": None})
    registry.wait_for_registrations(3)
    registry.set_rate(165000)
    assert desktop.monitors["DP-1"]["mirror"] == ""


def test_a_panel_that_is_cosmics_mirror_has_no_known_rate(serve, registry):
    desktop = serve("cosmic3")
    desktop.change_panel(mirror="DP-1", mode=SLOW)
    assert registry.wait_for_updates(1)[0].rate == 0
    with refused("NotSupported", "does not name the mode"):
        registry.set_rate(165000)
    assert desktop.requests == []

    desktop.change_panel(mirror="")
    assert registry.wait_for_updates(2)[0].rate == 60000


def test_cosmics_automatic_sync_survives_a_change_of_rate(serve, registry):
    desktop = serve("cosmic3", sync=2)
    registry.wait_for_automatic(["eDP-1"])
    registry.set_rate(60000)
    assert desktop.sync == 2
