# SPDX-License-Identifier: MIT
"""The Display page: the panel, its brightness and its switches."""

import errno

from tests.sim import edids
from tests.sim.board import board_config
from tests.sim.machines import MACHINES
from tests.sim.wait import wait_equal, wait_for


def test_it_shows_the_panel_and_changes_nothing_by_itself(laptop, window):
    laptop.start()
    laptop.clear_record()
    window.open(laptop)
    window.expect_row("Model", "CSO1632", "MNG007DA5-1", "2560 × 1600", "eDP-1")
    window.expect_row("Profile", "MNG007DA5-1")
    window.expect_row("Brightness", "50 %, about 150 nits and 1.", " W")
    for page, text in (("Refresh", "60 Hz"), ("Rules", "On battery"), ("Doctor", "found")):
        window.turn_to(page)
        window.expect_text(text)
    window.close()
    assert [event for event in laptop.record if event.what not in ("open", "close", "master")] == []
    assert [check for check in laptop.polkit.checks if check.interactive] == []


def test_each_control_reaches_its_device(laptop, window):
    laptop.start()
    window.open(laptop)
    window.expect(window.level, 50)
    window.find("slider", "Brightness").set_value(40)
    wait_equal(lambda: laptop.backlight.writes("brightness"), [400])
    window.expect_row("Brightness", "40 %, about 120 nits and 1.4 W")

    for writes in ([1], [1, 0]):
        window.flip("Overdrive")
        wait_equal(lambda: laptop.switch.writes("panel_od"), writes)

    laptop.sensor.set_light(20000)
    window.flip("Follow ambient light")
    wait_for(lambda: laptop.light > 60)
    window.expect(lambda: window.level() == laptop.light, True)


def test_it_follows_other_programs_and_sends_nothing_back(laptop, window):
    panel = laptop.start()
    window.open(laptop)
    window.expect(window.level, 50)
    panel.SetBrightness(72.5, 0)
    window.expect(window.level, 72.5)
    window.expect_row("Brightness", "72.5 %")
    laptop.backlight.write("brightness", 200)
    window.expect_row("Brightness", "20 %, about 60 nits")
    laptop.panelctl("overdrive", "on")
    window.expect(lambda: window.is_on("Overdrive"), True)
    laptop.panelctl("dim", "10")
    window.expect_row("Brightness", "Dimmed")
    laptop.panelctl("undim")
    window.expect(window.level, 20)
    window.close()
    assert laptop.switch.writes("panel_od") == [1]
    assert laptop.backlight.writes("brightness")[0] == 725
    wait_equal(lambda: laptop.light, 20)


def test_a_dragged_slider_neither_lags_nor_jumps_back(laptop, stopped_clock, window):
    panel = laptop.start()
    window.open(laptop)
    window.expect(window.level, 50)
    slider = window.find("slider", "Brightness")

    def drag_to(across):
        before = window.level()
        window.point_at(slider, across)
        window.wait(lambda: window.level() != before, "the slider to follow the pointer")
        return window.level()

    window.point_at(slider)
    with window.button_down():
        level = drag_to(0.3)
        wait_equal(lambda: laptop.light, level)

        # While the device is busy, the slider goes on, and only its last value is kept.
        laptop.clear_record()
        with laptop.backlight.hold("brightness"):
            first = drag_to(0.4)
            laptop.backlight.wait_until_blocked()
            levels = [drag_to(across) for across in (0.6, 0.7, 0.8, 0.9)]
        wait_equal(lambda: laptop.light, levels[-1])
        assert sorted(levels) == levels and levels[-1] > 85
        assert laptop.backlight.writes("brightness") == [10 * first, 10 * levels[-1]]

        # The switch shows that the window has heard of both changes.
        panel.SetBrightness(15, 0)
        panel.SetFeature("overdrive", True)
        window.expect(lambda: window.is_on("Overdrive"), True)
        assert window.level() == levels[-1]
    window.expect(window.level, 15)
    assert laptop.light == 15


def test_a_refused_change_returns_the_control_and_says_why(laptop, window):
    laptop.start()
    window.open(laptop)
    window.expect(window.level, 50)
    laptop.backlight.fail("brightness", errno.EIO)
    window.find("slider", "Brightness").set_value(90)
    window.expect_message("Brightness was not changed", "Input/output error")
    window.expect(window.level, 50)

    laptop.switch.ignores_writes = True
    window.flip("Overdrive")
    window.expect_message("Overdrive was not changed", "asus-nb-wmi")
    window.expect(lambda: window.is_on("Overdrive"), False)
    assert (laptop.light, laptop.overdrive) == (50, False)

    laptop.switch.ignores_writes = False
    window.flip("Overdrive")
    wait_for(lambda: laptop.overdrive)
    window.expect_no("alert", "Message")


def test_a_refusal_outlasts_the_success_of_an_earlier_change(laptop, window):
    laptop.start()
    window.open(laptop)
    window.expect(window.level, 50)
    laptop.polkit.answer = "pending"
    window.flip("Overdrive")
    wait_for(lambda: laptop.polkit.pending)
    waiting = window.expect_row("Overdrive", "password")

    laptop.polkit.answer = "deny"
    window.flip("Follow ambient light")
    window.expect_message("Follow ambient light was not changed")
    laptop.polkit.resolve("allow")
    window.wait(lambda: waiting not in window.find("row", "Overdrive").texts())
    assert laptop.overdrive
    window.expect_message("Follow ambient light was not changed")


def test_what_is_unavailable_says_why_until_its_device_arrives(bare, window):
    connector = bare.add_connector(bare.add_card())
    bare.sensor.stop()
    panel = bare.start()
    window.open(bare)
    for role, name, reason in (("slider", "Brightness", panel.DeviceReason),
                               ("switch", "Overdrive", panel.Obstacles["overdrive"])):
        shown = window.expect_row(name, "Unavailable", reason[1:])
        assert not window.is_enabled(role, name)
        assert window.find(role, name).description == shown

    bare.add_backlight(connector)
    bare.add_switch()
    window.expect(window.level, 50)
    window.flip("Overdrive")
    wait_for(lambda: bare.overdrive)
    window.expect_row("Follow ambient light", "Unavailable", "iio-sensor-proxy")


def test_a_board_has_its_pwm_and_its_pins(board, window):
    panel = board.start(board_config(self_test="BIST", abot="ABOT"))
    window.open(board)
    window.expect_row("APOLC", "Unavailable")
    window.find("spin button", "PWM frequency").set_value(2000)
    wait_equal(lambda: board.pwm.frequency, 2000)
    before = board.gpio.level("ABOT")
    window.flip("ABOT")
    wait_for(lambda: panel.States["abot"])
    assert board.gpio.level("ABOT") not in (None, before)

    # The patterns hide the window, so the key that needs no aim has to end them.
    window.focus_top()
    window.flip("Self-test")
    wait_for(lambda: panel.States["self-test"])
    testing = board.gpio.level("BIST")
    window.keys("space")
    wait_equal(lambda: board.gpio.level("BIST"), 1 - testing)

    panel.SetEnabled(False)
    window.press("Switch On")
    wait_for(lambda: board.light)


def test_with_two_panels_a_change_reaches_only_the_chosen_one(bare, window):
    MACHINES["two-screens"].add_parts(bare, edids.DA5_1)
    lower_connector, lower = bare.kernel.devices[-2:]
    bare.start()
    bare.client.panel_of("BOE0A1B").SetBrightness(25, 0)
    window.open(bare)
    window.expect(lambda: window.choice("Panel"), "CSO1632 on eDP-1")
    window.choose("Panel", "BOE0A1B on eDP-2")
    window.expect_row("Profile", "generic")
    window.expect(window.level, 25)
    assert "nits" not in window.expect_row("Brightness", "25 %")
    window.find("slider", "Brightness").set_value(75)
    wait_equal(lambda: lower.writes("brightness"), [100, 300])
    assert bare.backlight.writes("brightness") == []

    lower_connector.set_connected(False)
    window.expect_row("Model", "CSO1632")
    window.expect_no("combo box", "Panel")


def test_text_from_an_edid_or_a_program_is_never_markup(bare, window):
    name, who = "<b>A&amp;</b>", "<i>R&D</i> _x"
    bare.add_laptop_parts(edids.with_descriptor(edids.generic(), 0xFC, 0xFC, name.encode()))
    bare.start()
    bare.manager.Hold("", who, {"brightness": "70"})
    window.open(bare)
    window.expect_row("Model", name)
    window.expect_row("Brightness", f"Held by {who}")
    window.turn_to("Rules")
    window.expect_text(who)

    bare.config.write_text("[backlight]\nmax = <u>&</u>\n")
    bare.daemon.restart()
    window.turn_to("Doctor")
    window.expect_text("<u>&</u>")
