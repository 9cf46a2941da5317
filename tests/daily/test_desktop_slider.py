# SPDX-License-Identifier: MIT
"""A desktop that keeps a level of its own and writes the backlight itself, as Plasma does."""

import random

import pytest

from tests.sim.client import refused
from tests.sim.services.plasma import Plasma

pytestmark = pytest.mark.usefixtures("stopped_clock")


def log_in(laptop, position=5000):
    plasma = Plasma(laptop, position)
    plasma.register(backend="kwin")
    plasma.report()
    return plasma


@pytest.fixture
def plasma(laptop):
    """The slider and the saved level are at 80 %."""
    laptop.start_desktop()
    laptop.start()
    plasma = log_in(laptop)
    plasma.slide(8000)
    laptop.advance(60)
    laptop.clear_record()
    return plasma


def command(laptop, plasma, method, *arguments):
    reply = laptop.panel.begin(method, *arguments)
    laptop.advance(0.02)
    plasma.draw()
    reply.result()


def outcome(laptop, plasma):
    """The slider, the device, our level and the saved one, when all has come to rest."""
    for _ in range(3):
        plasma.draw()
        laptop.advance(20)
    return (plasma.position / 100, laptop.light, laptop.panel.Brightness,
            float(laptop.saved().get("brightness", "nan")))


def at(level, saved=None):
    """The slider starts at raw 1, so it can be up to one raw value away from a level."""
    return pytest.approx((level, level, level, level if saved is None else saved), abs=0.101)


def written(laptop):
    return [event.value for event in laptop.backlight.events if event.what == "brightness"]


def ours(laptop):
    return laptop.backlight.writes("brightness")


def test_a_command_goes_through_the_desktop_and_waits_for_the_device(laptop, plasma):
    signals = laptop.panel.watch()
    reply = laptop.panel.begin("SetBrightness", 20, 0)
    laptop.advance(0.5)
    assert (len(plasma.moves), written(laptop), reply.done) == (1, [], False)
    plasma.draw()
    reply.result()
    assert laptop.light == 20
    assert outcome(laptop, plasma) == at(20)
    assert written(laptop) == sorted(written(laptop), reverse=True)
    assert (len(plasma.moves), signals.values("Brightness")) == (1, [20])


@pytest.mark.parametrize("maximum", [7, 100, 255, 937, 19393, 96000])
def test_no_level_drifts_whatever_the_devices_range(laptop, maximum):
    laptop.backlight.maximum = maximum
    laptop.backlight.show("max_brightness", maximum)
    laptop.backlight.write("brightness", maximum)
    laptop.start_desktop()
    laptop.start()
    plasma = log_in(laptop, 10000)
    laptop.advance(10)
    for level in (40, 75, 33.3, 100):
        command(laptop, plasma, "SetBrightness", level, 0)
        position, _, ours_now, saved = outcome(laptop, plasma)
        assert (laptop.backlight.level, ours_now, saved) == (
            round(level * maximum / 100), level, level)
        assert abs(position - level) < 100 / maximum + 0.01
    assert len(plasma.moves) == 4


def test_the_users_move_is_saved_and_not_echoed(laptop, plasma):
    signals = laptop.panel.watch()
    plasma.slide(3500)
    assert outcome(laptop, plasma) == at(35)
    assert (plasma.moves, ours(laptop), len(signals.values("Brightness"))) == ([], [], 1)


def test_a_fade_is_not_cut_short_by_the_desktops_writes(laptop, plasma):
    command(laptop, plasma, "SetBrightness", 10, 1000)
    for _ in range(12):
        laptop.advance(0.1)
        plasma.draw()
    assert len(plasma.moves) >= 10
    assert outcome(laptop, plasma) == at(10)
    assert written(laptop) == sorted(written(laptop), reverse=True)


def test_the_users_move_ends_a_fade(laptop, plasma):
    command(laptop, plasma, "SetBrightness", 10, 5000)
    laptop.advance(0.5)
    plasma.slide(9000)
    assert outcome(laptop, plasma) == at(90)


def test_a_rule_moves_the_slider_and_is_not_saved(laptop, plasma):
    charger = laptop.add_supply(online=1)
    battery = laptop.add_supply("BAT0", "Battery", status="Charging")
    laptop.reload("[on-battery]\nbrightness = 30\n")
    for online, level in ((0, 30), (1, 80)):
        charger.set(online=online)
        battery.set(status="Charging" if online else "Discharging")
        for _ in range(10):
            laptop.advance(0.1)
            plasma.draw()
        assert outcome(laptop, plasma) == at(level, saved=80)


@pytest.mark.parametrize("cause", ["rule", "hold", "dim"])
@pytest.mark.parametrize("desktop_dims", [False, True])
def test_a_passing_level_moves_the_slider_and_is_never_saved(laptop, plasma, cause, desktop_dims):
    def finish(reply=None):
        for _ in range(30):
            laptop.advance(0.1)
            plasma.draw()
        return reply and reply.result()

    begin = laptop.manager.begin
    if cause == "rule":
        laptop.reload("[on-ac]\nbrightness = 30\n")
        finish()
    elif cause == "hold":
        holder, _ = finish(begin("Hold", "", "game", {"brightness": "30"}))
    else:
        finish(begin("Dim", "", 30))
    assert outcome(laptop, plasma) == at(30, saved=80)

    if desktop_dims:
        plasma.dimming = 0.3
        plasma.report()
    if cause == "rule":
        laptop.reload("")
        finish()
    else:
        finish(begin("ReleaseHold", holder) if cause == "hold" else begin("Undim"))
    plasma.dimming = 1
    plasma.report()
    assert outcome(laptop, plasma) == at(80)


def test_the_users_move_ends_dim(laptop, plasma):
    reply = laptop.manager.begin("Dim", "", 30)
    assert outcome(laptop, plasma) == at(30, saved=80)
    reply.result()
    plasma.slide(3500)
    laptop.manager.Undim()
    assert outcome(laptop, plasma) == at(35)


def test_a_move_below_the_limit_is_corrected_on_the_slider_too(laptop, plasma):
    laptop.reload("[backlight]\nmin = 10\n")
    for _ in range(2):
        plasma.slide(0)
        assert outcome(laptop, plasma) == at(10)


@pytest.mark.parametrize("report_is_late", [False, True])
@pytest.mark.parametrize("effect, light", [({"dimming": 0.3}, 24.1), ({"hdr": True}, 100)])
def test_dimming_and_hdr_are_never_the_level(laptop, plasma, effect, light, report_is_late):
    signals = laptop.panel.watch()
    for fields, expected in ((effect, light), ({"dimming": 1, "hdr": False}, 80.1)):
        vars(plasma).update(fields)
        if report_is_late:
            plasma.draw()
        plasma.report()
        assert outcome(laptop, plasma) == pytest.approx((80, expected, 80, 80), abs=0.101)
    assert (signals.values("Brightness"), plasma.moves, ours(laptop)) == ([], [], [])


def test_a_command_under_hdr_moves_the_slider_and_leaves_the_backlight(laptop, plasma):
    plasma.hdr = True
    plasma.report()
    plasma.draw()
    command(laptop, plasma, "SetBrightness", 20, 500)
    assert outcome(laptop, plasma) == pytest.approx((20, 100, 20, 20), abs=0.1)


def test_an_undimming_that_stops_halfway_is_finished_and_not_saved(laptop, plasma):
    plasma.dimming = 0.3
    plasma.report()
    plasma.draw()
    plasma.dimming = 1
    plasma.report()
    plasma.draw(frames=2)
    laptop.advance(60)
    assert (laptop.light, laptop.panel.Brightness) == pytest.approx((80, 80), abs=0.101)


def test_a_desktop_that_ends_while_it_dims_leaves_the_level(laptop, plasma):
    plasma.dimming = 0.3
    plasma.report()
    plasma.draw()
    plasma.stop()
    laptop.advance(60)
    assert (laptop.light, laptop.panel.Brightness) == pytest.approx((80, 80), abs=0.101)


def test_a_ramp_for_hdr_content_does_not_move_the_slider(laptop, plasma):
    for ramp in (range(810, 900, 10), [905], range(891, 800, -10)):
        for raw in ramp:
            laptop.backlight.write("brightness", raw)
            laptop.advance(0.02)
        laptop.advance(60)
        assert (plasma.moves, ours(laptop)) == ([], [])
    assert outcome(laptop, plasma) == at(80)


@pytest.mark.parametrize("raw", [300, 950])
def test_another_programs_write_is_saved_and_moves_the_slider(laptop, plasma, raw):
    laptop.backlight.write("brightness", raw)
    assert outcome(laptop, plasma) == at(raw / 10)


def test_a_step_starts_from_another_programs_write_at_once(laptop, plasma):
    laptop.backlight.write("brightness", 300)
    command(laptop, plasma, "AdjustBrightness", 5, 0)
    assert outcome(laptop, plasma) == at(35)


@pytest.mark.parametrize("fault", ["draws nothing", "ignores us"])
def test_we_write_what_the_desktop_does_not_and_wait_only_once(laptop, plasma, fault):
    plasma.obeys = fault != "ignores us"
    reply = laptop.panel.begin("SetBrightness", 20, 0)
    laptop.advance(3)
    reply.result()
    assert laptop.light == 20
    laptop.panel.SetBrightness(30, 0)
    assert laptop.light == 30

    plasma.obeys = True
    command(laptop, plasma, "SetBrightness", 40, 0)
    assert outcome(laptop, plasma) == at(40)


def test_a_glide_that_comes_late_and_slowly_is_no_choice(laptop, plasma):
    reply = laptop.panel.begin("SetBrightness", 20, 0)
    for _ in range(3):
        for _ in range(10):
            laptop.advance(1)
        plasma.draw(frames=1)
    reply.result()
    assert outcome(laptop, plasma) == at(20)
    assert len(plasma.moves) == 1


def test_a_glide_that_never_comes_does_not_hide_other_programs_for_good(laptop, plasma):
    reply = laptop.panel.begin("SetBrightness", 20, 0)
    laptop.advance(60)
    reply.result()
    laptop.backlight.write("brightness", 500)
    laptop.advance(2)
    assert outcome(laptop, plasma) == at(50)


def test_a_level_set_while_the_panel_is_off_survives_the_glide_at_waking(laptop, plasma):
    laptop.connector.set_dpms(False)
    laptop.panel.SetBrightness(20, 0)
    laptop.advance(600)
    laptop.connector.set_dpms(True)
    laptop.advance(3)
    plasma.draw(frames=1)
    laptop.advance(2)
    assert outcome(laptop, plasma) == at(20)


def test_a_level_that_the_desktop_brings_back_by_itself_is_undone(laptop, plasma):
    plasma.position = 3000
    plasma.register(backend="kwin")
    plasma.report()
    assert outcome(laptop, plasma) == at(80)


@pytest.mark.parametrize("desktop_writes_first", [False, True])
def test_the_saved_level_wins_over_the_one_of_the_last_login(laptop, desktop_writes_first):
    laptop.start().SetBrightness(20, 0)
    laptop.reboot()
    laptop.logind.add_session("2", type="wayland", desktop="KDE")
    laptop.settle()
    if desktop_writes_first:
        laptop.backlight.write("brightness", 800)
        laptop.advance(10)
    plasma = log_in(laptop, 8000)
    assert outcome(laptop, plasma) == at(20)


def test_without_an_agent_plasmas_writes_are_adopted_after_all(laptop):
    laptop.start()
    laptop.logind.add_session("2", type="wayland", desktop="KDE")
    laptop.settle()
    laptop.backlight.write("brightness", 800)
    laptop.advance(60)
    assert laptop.panel.Brightness == 80
    laptop.backlight.write("brightness", 700)
    laptop.settle()
    assert (laptop.panel.Brightness, ours(laptop)) == (70, [])


def test_with_nothing_chosen_the_desktop_keeps_its_level(laptop):
    laptop.start_desktop()
    laptop.start()
    plasma = log_in(laptop, 7000)
    assert outcome(laptop, plasma)[:3] == pytest.approx((70, 70, 70), abs=0.101)
    assert (plasma.moves, ours(laptop), laptop.saved().get("brightness")) == ([], [], None)


def test_an_inactive_desktop_is_neither_heard_nor_asked_until_it_returns(laptop, plasma):
    plasma.register("1", "kwin")
    laptop.logind.add_session("2")
    laptop.settle()
    plasma.position = 6000
    plasma.report(by_user=True)
    assert laptop.panel.Brightness == pytest.approx(80, abs=0.101)
    laptop.panel.SetBrightness(20, 0)
    assert (laptop.light, plasma.moves) == (20, [])
    laptop.logind.activate("1")
    assert outcome(laptop, plasma) == at(20)


def test_the_level_is_restored_after_sleep_and_the_slider_stays(laptop, plasma):
    command(laptop, plasma, "SetBrightness", 20, 0)
    laptop.suspend()
    laptop.resume()
    assert outcome(laptop, plasma) == at(20)
    assert len(plasma.moves) == 1


def test_the_slider_follows_the_light_sensor(laptop, plasma):
    laptop.sensor.set_light(9)
    laptop.panel.SetAmbient(True)
    for _ in range(30):
        laptop.advance(0.2)
        plasma.draw()
    assert outcome(laptop, plasma)[:3] == pytest.approx((14.5, 14.5, 14.5), abs=0.101)


def test_a_panel_that_was_off_beside_a_monitor_gets_no_old_level_back(laptop, plasma):
    laptop.connector.set_dpms(False)
    plasma.withdraw()
    laptop.panel.SetBrightness(20, 0)
    laptop.advance(60)
    laptop.connector.set_dpms(True)
    plasma.report()
    assert outcome(laptop, plasma) == at(20)


def test_a_daemon_that_starts_while_the_desktop_dims_keeps_the_level(laptop, plasma):
    plasma.dimming = 0.3
    plasma.report()
    plasma.draw()
    laptop.daemon.stop()
    laptop.start()
    plasma.register(backend="kwin")
    plasma.report()
    laptop.advance(60)
    plasma.dimming = 1
    plasma.report()
    assert outcome(laptop, plasma) == at(80)


@pytest.mark.parametrize("seed", range(4))
def test_the_last_choice_stands_however_it_falls_between_the_desktops_frames(laptop, plasma, seed):
    chance = random.Random(seed)
    level, replies = 80, []
    for _ in range(25):
        action = chance.choice(["command", "fade", "slide", "dim", "undim"])
        if action in ("dim", "undim"):
            plasma.dimming = 0.3 if action == "dim" else 1
            plasma.report()
        elif action == "slide":
            level = chance.choice([each for each in range(5, 100) if each * 100 != plasma.position])
            plasma.position = level * 100
            plasma.report(by_user=True)
        else:
            level = chance.randrange(5, 100)
            replies.append(laptop.panel.begin("SetBrightness", level, 500 * (action == "fade")))
        laptop.advance(chance.choice([0.02, 0.1, 0.5]))
        plasma.draw(frames=chance.randrange(5))
    plasma.dimming = 1
    plasma.report()
    assert outcome(laptop, plasma) == at(level)
    for reply in replies:
        reply.result()


def test_stopping_does_not_wait_for_the_desktop(laptop, plasma):
    command(laptop, plasma, "SetBrightness", 20, 5000)
    laptop.advance(0.1)
    laptop.daemon.stop()
    assert laptop.light == 20


def test_bad_reports_are_refused(laptop, plasma):
    with refused("NotAuthorized", "registered"):
        laptop.manager.ReportSlider("eDP-1", 100, 100, True)
    plasma.position = 10001
    with refused("InvalidValue", "10000"):
        plasma.report(by_user=True)
    assert laptop.panel.Brightness == pytest.approx(80, abs=0.101)
