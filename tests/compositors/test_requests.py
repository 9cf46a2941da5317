# SPDX-License-Identifier: MIT
"""The real agent between a stand-in daemon and each compositor: what the compositor receives."""

import pytest

from tests.compositors.desktop import BACKENDS, monitor
from tests.sim.client import refused
from tests.sim.wait import wait_for

SLOW, FAST = [2560, 1600, 60000], [2560, 1600, 165000]
RATES = [60000, 165000]
WITHOUT_SYNC = {"wlr2": "older than version 4", "mutter43": "GNOME 46",
                "mutter43-x11": "VariableRefresh", "muffin": "Cinnamon",
                "muffin-x11": "VariableRefresh", "x11": "VariableRefresh"}
WITH_SYNC = [kind for kind in BACKENDS if kind not in (*WITHOUT_SYNC, "hyprland0.50")]
ONE_OF_EACH = ["wlr4", "sway1.7", "kwin6.7", "mutter48"]


def with_panel(monitors, **fields):
    return monitors | {"eDP-1": monitors["eDP-1"] | fields}


@pytest.mark.parametrize("kind", BACKENDS)
def test_only_the_panels_rate_changes(serve, registry, kind):
    desktop = serve(kind)
    (registration,) = registry.registrations
    assert (registration.session, registration.backend) == ("1", BACKENDS[kind])
    assert [output[:4] for output in registration.outputs] == [("eDP-1", 165000, RATES, False)]
    assert desktop.requests == []
    before = desktop.monitors

    assert [output.rate for output in registry.set_rate(60000)] == [60000]
    assert desktop.monitors == with_panel(before, mode=SLOW)
    assert [output.rate for output in registry.set_rate(165000)] == [165000]
    assert desktop.monitors == before
    assert desktop.layout_mode == 1
    assert len(desktop.requests) == 2
    assert registry.updates == []


@pytest.mark.parametrize("kind", WITH_SYNC)
def test_only_the_panels_sync_changes(serve, registry, kind):
    desktop = serve(kind)
    desktop.change({"DP-1": {"sync": 1}})
    before = desktop.monitors

    assert registry.set_sync(True) == [("eDP-1", 165000, RATES, True, "")]
    assert desktop.monitors == with_panel(before, sync=1)
    assert registry.set_rate(60000) == [("eDP-1", 60000, RATES, True, "")]
    assert desktop.monitors == with_panel(before, sync=1, mode=SLOW)
    assert registry.set_sync(False) == [("eDP-1", 60000, RATES, False, "")]
    assert desktop.monitors == with_panel(before, mode=SLOW)


@pytest.mark.parametrize("kind, words", [
    *WITHOUT_SYNC.items(), ("kwin5", "driver"), ("mutter48", "variable-refresh-rate")])
def test_sync_that_is_not_offered_is_refused_with_the_reason(serve, registry, kind, words):
    desktop = serve(kind, can_sync=False)
    assert words in registry.registrations[0].outputs[0].obstacle
    with refused("NotSupported", words):
        registry.set_sync(True)
    assert desktop.requests == []


def test_sync_is_already_off_under_a_mutter_without_it(serve, registry):
    desktop = serve("mutter43")
    assert not registry.set_sync(False)[0].sync
    assert desktop.requests == []


def test_sync_that_cannot_be_seen_is_not_reported_as_switched_off(serve, registry):
    desktop = serve("wlr2", sync=1)
    with refused("NotSupported", "older than version 4"):
        registry.set_sync(False)
    assert desktop.sync == 1


def test_kwins_automatic_policy_counts_as_on_until_asked_for_always(serve, registry):
    desktop = serve("kwin5", sync=2)
    assert registry.registrations[0].outputs[0].sync
    registry.set_rate(60000)
    assert desktop.sync == 2
    registry.set_sync(True)
    assert desktop.sync == 1


def test_automatic_sync_can_be_had_back(serve, registry):
    desktop = serve("kwin6.7", sync=2)
    registry.wait_for_automatic(["eDP-1"])
    registry.set_sync(True)
    assert desktop.sync == 1
    assert registry.set_automatic_sync()[0].sync
    assert desktop.sync == 2
    desktop.change_panel(sync=1)
    assert registry.wait_for_updates(1)[0].sync
    assert registry.automatic == [["eDP-1"], [], ["eDP-1"], []]


def test_a_desktop_with_only_automatic_sync_gives_that_and_says_so(serve, registry):
    desktop = serve("mutter48")
    assert registry.set_sync(True)[0].sync
    assert registry.set_automatic_sync()[0].sync
    assert (desktop.sync, len(desktop.requests)) == (1, 1)
    registry.wait_for_automatic(["eDP-1"])
    registry.restart()
    registry.wait_for_registrations(2)
    assert registry.automatic == [["eDP-1"], ["eDP-1"]]


def test_a_desktop_without_automatic_sync_refuses_it(serve, registry):
    desktop = serve("wlr4")
    with refused("NotSupported", "automatic", "'on'"):
        registry.set_automatic_sync()
    assert (desktop.requests, registry.automatic) == ([], [])


def test_kwins_policy_does_not_count_where_the_driver_cannot_follow_it(serve, registry):
    serve("kwin5", sync=2, can_sync=False)
    assert not registry.registrations[0].outputs[0].sync


def test_a_rate_without_a_variable_mode_reports_that_sync_went_off(serve, registry):
    desktop = serve("mutter48", **monitor(2560, 1600, 165000, 48000, sync=1))
    (output,) = registry.set_rate(48000)
    assert (desktop.hz, desktop.sync, output.sync) == (48, 0, False)
    with refused("NotSupported", "another rate"):
        registry.set_sync(True)


def test_mutter_keeps_a_mirror(serve, registry):
    desktop = serve("mutter48", primary=True)
    desktop.change({"DP-1": monitor(2560, 1600, 75000, x=0, y=40, scale=1.6, transform=0)})
    before = desktop.monitors
    registry.set_rate(60000)
    assert desktop.monitors == with_panel(before, mode=SLOW)


@pytest.mark.parametrize("kind", [*ONE_OF_EACH, "x11"])
def test_the_resolution_stays_and_limits_the_rates(serve, registry, kind):
    desktop = serve(kind, mode=[1920, 1200, 120000])
    assert registry.registrations[0].outputs[0].rates == [60000, 120000]
    with refused("NotSupported", "165 Hz", "1920x1200"):
        registry.set_rate(165000)
    registry.set_rate(60000)
    assert desktop.monitors["eDP-1"]["mode"] == [1920, 1200, 60000]


def test_the_nearest_rate_within_one_hertz_is_chosen(serve, registry):
    desktop = serve(**monitor(2560, 1600, 165000, 59940, 60008))
    for millihertz in (0, 61009, 2**32 - 1):
        with refused("NotSupported", "no"):
            registry.set_rate(millihertz)
    assert registry.set_rate(60000)[0].rate == 60008
    assert registry.set_rate(59950)[0].rate == 59940
    assert registry.set_rate(59940)[0].rate == 59940
    assert [request["eDP-1"]["mode"][2] for request in desktop.requests] == [60008, 59940]


@pytest.mark.parametrize("connector", ["DP-1", "eDP-2", "", "eDP-1; exec true", "e" * 1000])
def test_only_a_built_in_output_can_be_named(serve, registry, connector):
    desktop = serve("sway1.7")
    desktop.change({"eDP-1; exec true": monitor(800, 600, 60000)})
    registry.wait_for_registrations(2)
    with refused("NotSupported", "no built-in output"):
        registry.set_sync(True, connector)
    assert desktop.requests == []


@pytest.mark.parametrize("kind", [*ONE_OF_EACH, "x11"])
def test_a_panel_that_is_off_stays_off(serve, registry, kind):
    desktop = serve(kind, enabled=False)
    assert registry.registrations[0].outputs[0][:3] == ("eDP-1", 0, [])
    with refused("NotSupported", "switched off"):
        registry.set_rate(60000)
    assert desktop.requests == []


def test_a_mode_that_the_compositor_does_not_list(serve, registry):
    desktop = serve(mode=[2560, 1600, 90000])
    with refused("NotSupported", "does not name the mode"):
        registry.set_rate(60000)
    assert desktop.requests == []


@pytest.mark.parametrize("kind", ONE_OF_EACH)
def test_a_refusal_is_passed_on(serve, registry, kind):
    desktop = serve(kind)
    desktop.behave("refuse")
    reason = "" if kind == "wlr4" else "the driver rejected it"
    with refused("Failed", "refused", "adaptive sync", reason):
        registry.set_sync(True)
    with refused("Failed", "refused 60 Hz"):
        registry.set_rate(60000)
    desktop.behave("obey")
    assert registry.set_rate(60000)[0][1:4] == (60000, RATES, False)


@pytest.mark.parametrize("kind", ["wlr4", "mutter43", "x11"])
def test_an_outdated_request_is_made_again_but_not_for_ever(serve, registry, kind):
    desktop = serve(kind)
    desktop.behave("cancel-once")
    registry.set_rate(60000)
    assert (desktop.hz, len(desktop.requests)) == (60, 2)

    desktop.behave("cancel")
    with refused("Busy", "keeps changing"):
        registry.set_rate(165000)
    # Under Mutter the first attempt only reads the layout again.
    assert (desktop.hz, len(desktop.requests)) == (60, 5 if kind == "mutter43" else 6)


@pytest.mark.parametrize("kind", ["wlr4", "kwin6.7", "mutter48"])
def test_the_answer_waits_for_a_change_that_comes_late(serve, registry, kind):
    desktop = serve(kind)
    desktop.behave("late")
    assert registry.set_rate(60000)[0].rate == 60000
    assert desktop.hz == 60


@pytest.mark.parametrize("kind", ["wlr4", "mutter48", "x11"])
def test_a_rate_that_was_accepted_but_not_applied_is_an_error(serve, registry, kind):
    desktop = serve(kind)
    desktop.behave("lie")
    with refused("DeviceFailed", "60 Hz", "did not apply"):
        registry.set_rate(60000)
    assert len(desktop.requests) == 1


@pytest.mark.parametrize("kind, policy", [("sway1.7", 0), ("kwin5", 2)])
def test_sync_that_silently_stays_off_is_an_error(serve, registry, kind, policy):
    serve(kind, sync=policy).behave("lie")
    with refused("DeviceFailed", "adaptive sync on", "did not apply", "driver"):
        registry.set_sync(True)


def test_a_hung_mutter_is_an_error_and_the_daemon_starts_afresh_afterwards(serve, registry):
    desktop = serve("mutter48")
    desktop.freeze()
    with refused("DeviceFailed", "did not answer"):
        registry.set_sync(True)
    desktop.thaw()
    registry.wait_for_registrations(2)
    assert not registry.set_rate(60000)[0].sync
    assert len(desktop.requests) == 1


@pytest.mark.parametrize("kind", ["wlr4", "sway1.7", "kwin6.7"])
def test_a_hung_compositor_is_an_error_and_what_it_does_later_is_reported(serve, registry, kind):
    desktop = serve(kind)
    desktop.freeze()
    with refused("DeviceFailed", "did not answer"):
        registry.set_sync(True)
    desktop.thaw()
    assert registry.wait_for_updates(1)[0].sync
    assert not registry.set_sync(False)[0].sync
    assert desktop.sync == 0


def test_one_request_at_a_time_and_a_lost_one_is_forgotten(serve, registry):
    desktop = serve()
    desktop.behave("ignore")
    first = registry.begin_rate(60000)
    with refused("Busy", "earlier request"):
        registry.set_sync(True)
    with refused("DeviceFailed", "did not answer"):
        first.result()
    desktop.behave("obey")
    registry.set_rate(60000)
    assert (desktop.hz, desktop.sync) == (60, 0)


@pytest.mark.parametrize("kind", ["wlr2", "kwin5"])
def test_a_panel_that_vanishes_during_a_request(serve, registry, kind):
    desktop = serve(kind)
    desktop.behave("lie")
    reply = registry.begin_rate(60000)
    wait_for(lambda: desktop.requests)
    desktop.change({"eDP-1": None})
    with refused("DeviceFailed"):
        reply.result()
    assert registry.wait_for_registrations(2).outputs == []


@pytest.mark.parametrize("kind", WITH_SYNC)
def test_changes_in_the_desktops_settings_are_reported(serve, registry, kind):
    desktop = serve(kind)
    # Until then, Hyprland's and niri's sync may be automatic without saying so.
    registry.set_sync(False)
    requests = desktop.requests
    desktop.change({"DP-1": {"mode": [3840, 2160, 143999]}, "eDP-1": {"scale": 2.0}})
    desktop.change_panel(mode=SLOW)
    assert registry.wait_for_updates(1) == [("eDP-1", 60000, RATES, False, "")]
    desktop.change_panel(sync=1)
    assert registry.wait_for_updates(2) == [("eDP-1", 60000, RATES, True, "")]
    desktop.change_panel(modes=[SLOW, [2560, 1600, 120000]])
    assert registry.wait_for_updates(3) == [("eDP-1", 60000, [60000, 120000], True, "")]
    desktop.change_panel(enabled=False)
    assert registry.wait_for_updates(4)[0].rate == 0
    assert desktop.requests == requests


@pytest.mark.parametrize("kind", ["wlr2", "kwin5", "x11", *ONE_OF_EACH])
def test_a_monitor_that_comes_or_goes_is_a_fresh_start(serve, registry, kind):
    desktop = serve(kind)
    desktop.change({"DP-2": monitor(1280, 1024, 75025, x=4000), "eDP-1": {"mode": SLOW}})
    assert registry.wait_for_registrations(2).outputs[0].rate == 60000
    desktop.change({"DP-1": None})
    registry.wait_for_registrations(3)

    before = desktop.monitors
    registry.set_rate(165000)
    assert desktop.monitors == with_panel(before, mode=FAST)
    assert registry.updates == []
