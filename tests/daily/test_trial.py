# SPDX-License-Identifier: MIT
"""The trial of an added rate that no datasheet vouches for."""

import errno

import pytest

from tests.sim import fast_edids
from tests.sim.client import Mirror, refused
from tests.sim.edids import DA5_2
from tests.sim.wait import wait_equal

WAY_BACK = "refresh-before-trial"


class Bench:
    """A panel with one added rate, on mains."""

    def __init__(self, machine, edid=fast_edids.BY_BLANKING, added=120, desktop=True):
        self.machine, self.agent = machine, None
        machine.stop_clock()
        machine.add_laptop_parts(edid)
        self.charger = machine.add_supply(online=1)
        machine.add_supply("BAT0", "Battery", status="Unknown", capacity=80)
        self.panel = machine.start()
        self.id = self.panel.Id
        self.panel.AddRate(added)
        if desktop:
            machine.start_desktop()
            self.agent = machine.add_agent("1")
        self.start = self.hz

    @property
    def hz(self):
        self.machine.settle()
        return self.machine.connector.hz

    def after(self, seconds):
        self.machine.advance(seconds)
        return self.hz

    @property
    def saved(self):
        """Lets the delay of a save pass."""
        self.machine.advance(2.5)
        rate = self.machine.saved(self.id).get("refresh")
        return rate and round(float(rate))

    @property
    def unconfirmed(self):
        return [round(rate) for rate in self.panel.UnconfirmedRates]

    def start_again(self):
        self.machine.start()
        if self.agent:
            self.agent.register("1")

    def choose_in_desktop(self, hz):
        self.agent.configure(hz)
        self.agent.update()

    def hold(self, **settings):
        return self.machine.manager.Hold("1", "game", settings)


@pytest.fixture
def desktop(bare):
    return Bench(bare)


@pytest.fixture
def console(bare):
    return Bench(bare, desktop=False)


@pytest.fixture(params=["desktop", "console"])
def bench(request):
    return request.getfixturevalue(request.param)


@pytest.mark.parametrize("before", [60, 165])
def test_an_unconfirmed_rate_lasts_15_seconds_and_is_not_saved(bench, before):
    bench.panel.SetRate(before)
    for _ in range(2):
        bench.panel.SetRate(120)
        assert (bench.hz, bench.after(14.9), bench.after(0.2)) == (120, 120, before)
        assert (bench.saved, bench.unconfirmed) == (before, [120])
    assert WAY_BACK not in bench.machine.saved(bench.id)


def test_it_goes_back_although_nothing_was_ever_chosen_and_the_client_has_gone(bench):
    client = bench.machine.connect()
    client.panel.SetRate(120)
    client.connection.close()
    assert (bench.saved, bench.hz) == (None, 120)
    assert (bench.after(15), bench.saved) == (bench.start, None)
    assert bench.machine.clock.next_deadline_ns is None


def test_the_bus_shows_the_trial(bench):
    panel, mirror = bench.panel, Mirror(bench.machine.client, bench.id)
    panel.SetRate(120)
    assert (round(panel.TrialRate), round(panel.TrialReturnRate)) == (120, bench.start)
    assert panel.TrialDeadline == bench.machine.clock.now_ns // 1000 + 15_000_000
    assert mirror.stale() == {}
    bench.after(15)
    assert (panel.TrialRate, panel.TrialReturnRate, panel.TrialDeadline) == (0, 0, 0)
    assert mirror.stale() == {}


def test_a_kept_rate_stays_and_needs_no_trial_again_even_after_a_crash(bench):
    bench.panel.SetRate(120)
    bench.after(14)
    bench.panel.KeepRate()
    assert (bench.unconfirmed, bench.panel.TrialRate) == ([], 0)
    bench.machine.daemon.kill()
    bench.start_again()
    assert (bench.after(60), bench.saved) == (120, 120)

    bench.panel.SetRate(60)
    bench.panel.SetRate(120)
    assert (bench.panel.TrialRate, bench.after(60)) == (0, 120)


def test_a_confirmation_outlasts_a_reboot_without_restoring(console):
    console.panel.SetRate(120)
    console.panel.KeepRate()
    console.machine.configure("[state]\nrestore = off\n")
    console.machine.reboot()
    assert console.machine.manager.Problems == []
    console.panel.SetRate(120)
    assert console.after(60) == 120


def test_a_confirmation_is_for_one_rate_and_ends_with_a_reset(console):
    panel = console.panel
    panel.SetRate(120)
    panel.KeepRate()
    panel.AddRate(90)
    assert console.unconfirmed == [90]
    panel.ResetOverride()
    panel.AddRate(120)
    assert console.unconfirmed == [120]


def test_reverting_does_not_wait(bench):
    bench.panel.SetRate(120)
    bench.panel.RevertRate()
    assert (bench.machine.connector.hz, bench.panel.TrialRate) == (bench.start, 0)
    assert bench.unconfirmed == [120]


@pytest.mark.parametrize("method", ["KeepRate", "RevertRate"])
def test_an_answer_needs_a_running_trial(desktop, method):
    for _ in ("before", "after"):
        with refused("Failed", "no rate is on trial", "refresh 120"):
            getattr(desktop.panel, method)()
        desktop.panel.SetRate(120)
        desktop.after(15)
    assert desktop.unconfirmed == [120]


def test_a_rate_that_a_profile_vouches_for_has_no_trial(bare):
    bench = Bench(bare, DA5_2)
    bench.panel.SetRate(120)
    assert (bench.unconfirmed, bench.after(60), bench.saved) == ([], 120, 120)


def test_a_neighbour_of_an_unconfirmed_rate_has_no_trial(bare):
    bench = Bench(bare, added=61)
    bench.panel.SetRate(165)
    bench.hold(refresh="60")
    assert (bench.unconfirmed, bench.after(60)) == ([61], 60)


# What may not pick it

@pytest.mark.parametrize("edid, added, own, word", [
    (fast_edids.RANGE_ONLY, 60, 165, "min"), (fast_edids.BAD_CHECKSUM, 120, 60, "max"),
], ids=["slowest", "fastest"])
def test_nothing_picks_it_until_it_is_kept(bare, edid, added, own, word):
    bench = Bench(bare, edid, added)
    panel = bench.panel
    panel.ChooseRate(word)
    with refused("NotSupported", "only one confirmed rate"):
        panel.ChooseRate("toggle")
    for value in (word, str(added)):
        hold, hold_notes = bench.hold(refresh=value)
        rule_notes = bare.manager.SetRule("ac", {"refresh": value})
        bare.manager.ReleaseHold(hold)
    assert "not confirmed" in hold_notes[0] and "not confirmed" in rule_notes[0]
    assert ("rate", added) not in bench.agent.requests and bench.hz == own

    panel.SetRate(added)
    panel.KeepRate()
    panel.ChooseRate("toggle")
    assert bench.hz == own
    bench.hold(refresh=word)
    assert bench.hz == added


def test_nothing_picks_it_after_a_reset_while_the_desktop_still_lists_it(bare):
    bench = Bench(bare, fast_edids.RANGE_ONLY, 60)
    bench.panel.ResetOverride()
    assert [round(rate) for rate in bench.panel.Rates] == [60, 165]
    bench.hold(refresh="min")
    assert (bench.hz, bench.agent.requests) == (165, [])


def test_a_saved_rate_that_is_not_confirmed_is_not_restored(desktop):
    desktop.machine.daemon.stop()
    desktop.machine.state_file.write_text(
        f"[state]\nversion = 1\n[panel {desktop.id}]\nrefresh = 120\n")
    desktop.start_again()
    assert (desktop.hz, desktop.agent.requests) == (desktop.start, [])


def test_a_ceiling_is_tried_too(console):
    console.panel.SetSyncRange(60, 100)
    assert (console.hz, console.after(15), console.saved) == (100, console.start, None)


def test_a_ceiling_that_waits_for_a_reboot_is_not_saved(desktop):
    desktop.machine.connector.caches_edid = True
    assert "begins a trial" in desktop.panel.SetSyncRange(60, 100)[-1]
    assert desktop.saved is None


def test_a_neighbour_of_a_native_rate_is_shown_as_waiting_for_a_reboot(bare):
    bare.add_laptop_parts(fast_edids.panel(0x0F07, fast_edids.Timing(143550), fast_edids.AT_165))
    bare.connector.caches_edid = True
    panel = bare.start()
    panel.AddRate(61)
    assert [round(rate, 2) for rate in [*panel.Rates, *panel.PendingRates]] == [60.01, 165, 61]


# Other requests meanwhile

@pytest.mark.parametrize("how", ["rate", "max", "desktop"])
def test_another_choice_ends_it_unconfirmed(desktop, how):
    desktop.panel.SetRate(60)
    desktop.panel.SetRate(120)
    {"rate": lambda: desktop.panel.SetRate(165), "max": lambda: desktop.panel.ChooseRate("max"),
     "desktop": lambda: desktop.choose_in_desktop(165)}[how]()
    assert desktop.panel.TrialRate == 0
    assert (desktop.after(60), desktop.saved, desktop.unconfirmed) == (165, 165, [120])


def test_a_refused_choice_and_other_settings_leave_it_running(desktop):
    desktop.panel.SetRate(120)
    with refused("InvalidValue"):
        desktop.panel.SetRate(75)
    desktop.panel.SetAdaptiveSync(True)
    desktop.agent.update()
    desktop.agent.register("1")
    assert (desktop.saved, desktop.after(12), desktop.after(1)) == (None, 120, desktop.start)


def test_a_second_trial_has_its_own_time_and_the_first_ones_way_back(console):
    console.panel.AddRate(90)
    console.panel.SetRate(165)
    console.panel.SetRate(120)
    console.after(10)
    console.panel.SetRate(90)
    assert (console.after(14), console.after(1), console.unconfirmed) == (90, 165, [90, 120])


def test_a_hold_ends_it_and_does_not_return_to_it(bench):
    other = 60 + 165 - bench.start
    bench.panel.SetRate(120)
    hold, _ = bench.hold(refresh=str(other))
    assert (bench.panel.TrialRate, bench.after(60)) == (0, other)
    bench.machine.manager.ReleaseHold(hold)
    assert (bench.hz, bench.saved) == (bench.start, bench.start)


def test_a_rule_waits_for_its_end(desktop):
    desktop.panel.SetRate(165)
    desktop.machine.manager.SetRule("battery", {"refresh": "60"})
    desktop.panel.SetRate(120)
    desktop.charger.set(online=0)
    assert (desktop.after(14), desktop.after(1)) == (120, 60)
    desktop.charger.set(online=1)
    assert desktop.after(4) == 165


def test_a_reset_ends_it(console):
    console.panel.SetRate(120)
    console.panel.ResetOverride()
    assert (console.panel.TrialRate, console.hz, console.after(60)) == (0, 165, 165)


# The desktop's own settings

def test_the_desktops_choice_is_left_alone_but_neither_saved_nor_confirmed(desktop):
    desktop.panel.SetRate(60)
    desktop.choose_in_desktop(120)
    assert (desktop.after(60), desktop.saved, desktop.unconfirmed) == (120, None, [120])
    hold, _ = desktop.hold(refresh="max")
    assert (desktop.hz, desktop.saved) == (165, None)
    desktop.machine.manager.ReleaseHold(hold)
    assert desktop.hz == 120


@pytest.mark.parametrize("held", [False, True], ids=["at once", "after a hold"])
@pytest.mark.parametrize("how", ["login", "blanking"])
def test_the_desktops_choice_is_not_repeated_once_the_desktop_has_left_it(desktop, how, held):
    """Someone who saw nothing, and so never told the desktop to keep it, is not put back there."""
    desktop.choose_in_desktop(120)
    hold = held and desktop.hold(refresh="max")[0]
    if how == "login":
        desktop.agent.stop()
        desktop.agent.configure(60)
        desktop.agent = desktop.machine.add_agent("1")
    else:
        desktop.machine.connector.modeset(None)
        desktop.agent.update()
        desktop.choose_in_desktop(60)
    if held:
        desktop.machine.manager.ReleaseHold(hold)
    assert desktop.after(60) != 120 and ("rate", 120) not in desktop.agent.requests


def test_the_desktops_choice_does_not_reach_the_console(desktop):
    machine = desktop.machine
    machine.reload("[refresh]\nconsole = on\n")
    desktop.choose_in_desktop(120)
    desktop.agent.stop()
    machine.card.stop_compositor()
    machine.logind.add_session("2", type="tty")
    machine.logind.activate("2")
    assert desktop.after(60) == desktop.start


def test_a_trial_of_the_desktops_choice_ends_at_the_nearest_other_rate(desktop):
    desktop.choose_in_desktop(120)
    desktop.panel.SetRate(120)
    assert (desktop.after(15), desktop.after(60)) == (165, 165)


# Interruptions

def test_a_crash_ends_it_at_the_next_start(bench):
    bench.panel.SetRate(120)
    bench.machine.daemon.kill()
    assert bench.machine.connector.hz == 120
    bench.start_again()
    assert (bench.hz, bench.saved, bench.unconfirmed) == (bench.start, None, [120])


def test_a_daemon_that_is_stopped_goes_back_first(bench):
    bench.panel.SetRate(120)
    bench.machine.daemon.stop(keep_store=True)
    assert bench.machine.connector.hz == bench.start
    assert WAY_BACK not in bench.machine.saved(bench.id)


def test_a_desktop_that_stored_the_rate_before_a_power_cut_is_put_right(desktop):
    machine = desktop.machine
    desktop.panel.SetRate(120)
    machine.daemon.kill()
    machine.power_cycle()
    machine.logind.add_session("1", type="tty")
    machine.clear_record()
    machine.start()
    machine.advance(60)
    assert machine.card.events == []

    machine.start_desktop()
    desktop.agent.configure(120)
    desktop.agent.register("1")
    assert desktop.hz == desktop.start


def test_sleep_ends_it(bench):
    bench.panel.SetRate(120)
    bench.machine.logind.prepare_for("Sleep", True)
    assert bench.after(1) == bench.start
    bench.machine.resume()
    assert (bench.hz, bench.panel.TrialRate) == (bench.start, 0)


@pytest.mark.parametrize("rule", [{}, {"refresh": "max"}], ids=["no rule", "rule"])
def test_a_panel_that_was_unplugged_goes_back_when_it_returns(desktop, rule):
    machine = desktop.machine
    if rule:
        machine.manager.SetRule("battery", rule)
    desktop.panel.SetRate(120)
    machine.card.unplug()
    machine.settle()
    desktop.charger.set(online=0)
    machine.advance(60)
    desktop.agent.configure(120)
    machine.card.plug()
    assert desktop.after(4) == (165 if rule else desktop.start)
    desktop.charger.set(online=1)
    assert (desktop.after(4), desktop.unconfirmed) == (desktop.start, [120])


def test_a_panel_that_was_off_at_the_end_goes_back_when_it_comes_on(desktop):
    desktop.panel.SetRate(120)
    desktop.machine.connector.modeset(None)
    desktop.agent.update()
    with refused("Failed", "no longer runs"):
        desktop.panel.KeepRate()
    assert desktop.after(600) is None
    desktop.choose_in_desktop(120)
    assert desktop.hz == desktop.start


def test_a_session_that_was_in_the_background_goes_back_when_it_returns(desktop):
    machine = desktop.machine
    desktop.panel.SetRate(120)
    machine.logind.add_session("2", type="wayland")
    desktop.agent.configure(165)
    machine.add_agent("2")
    assert desktop.after(600) == 165
    desktop.agent.configure(120)
    machine.logind.activate("1")
    wait_equal(lambda: desktop.hz, desktop.start)


# A way back that fails

@pytest.mark.parametrize("behaviour", ["Busy", "ignore", "hang"])
def test_a_compositor_that_fails_is_asked_again(desktop, behaviour):
    desktop.panel.SetRate(120)
    desktop.agent.behaviour = behaviour
    assert desktop.after(25) == 120
    assert f"cannot go back to {desktop.start} Hz" in desktop.panel.Warnings[-1]
    with refused("Failed", "no rate is on trial"):
        desktop.panel.KeepRate()
    desktop.agent.behaviour = None
    assert (desktop.after(15), desktop.panel.Warnings) == (desktop.start, [])


def test_a_driver_that_fails_is_asked_again(console):
    console.panel.SetRate(120)
    console.machine.card.fail("commit", errno.EINVAL)
    with refused("DeviceFailed"):
        console.panel.RevertRate()
    console.machine.card.mend()
    assert (console.hz, console.after(1)) == (120, console.start)


def test_the_asking_ends_and_a_new_agent_takes_it_up(desktop):
    desktop.panel.SetRate(120)
    desktop.agent.stop()
    assert desktop.after(600) == 120
    assert "paneld-agent" in desktop.panel.Warnings[-1]
    assert desktop.machine.clock.next_deadline_ns is None
    desktop.machine.add_agent("1")
    assert (desktop.hz, desktop.panel.Warnings) == (desktop.start, [])


def test_a_switch_that_failed_and_happens_late_is_undone(desktop):
    desktop.agent.behaviour = "late"
    with refused("DeviceFailed"):
        desktop.panel.SetRate(120)
    assert desktop.panel.TrialRate == 0
    desktop.machine.settle()
    desktop.agent.catch_up()
    assert (desktop.hz, desktop.saved) == (desktop.start, None)
    assert desktop.agent.requests == [("rate", 120), ("rate", desktop.start)]
