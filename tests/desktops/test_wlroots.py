# SPDX-License-Identifier: MIT
"""The real sway, Hyprland and labwc, with a second monitor, checked at the driver."""

import pytest

from tests.desktops.desktop import under
from tests.desktops.wlroots import Hyprland, Hyprlang, Labwc, Sway
from tests.vm.keyboard import KEY_A, KEY_BRIGHTNESSDOWN, KEY_BRIGHTNESSUP, KEY_F7, KEY_LEFTMETA
from tests.vm.laptop import MONITOR, PANEL

# One step of lightness below 400 of 1000.
STEP_DOWN = 334


@pytest.fixture
def docked(bare_desktop, kind, seat, paneld, laptop):
    """The desktop with a monitor, which was there before paneld."""
    desktop = bare_desktop
    if desktop.takes_new_monitors:
        laptop.plug_monitor()
    elif not desktop.has_monitor:
        seat.vacate()
        desktop = seat.take(kind)
    laptop.wait_for_screen(MONITOR, width=1024)
    desktop.wait_until(lambda: MONITOR in desktop.settings(), "the monitor")
    paneld.start()
    desktop.start_agent()
    laptop.mark()
    return desktop


@under(Sway, Hyprland, Labwc)
def test_rate_and_sync_reach_the_driver_and_the_monitor_stays_the_users(docked, laptop):
    before = docked.settings()
    assert before[PANEL]["scale"] == 2

    for command, hz, vrr in (("refresh 60", 60, 0), ("vrr on", 60, 1), ("refresh 165", 165, 1),
                             ("vrr off", 165, 0), ("vrr on", 165, 1)):
        docked.run(f"panelctl {command}")
        laptop.wait_for_screen(PANEL, hz=hz, vrr=vrr, width=2560)
        assert docked.settings() == before, command
    assert laptop.commits(MONITOR) == []

    docked.switch_off(MONITOR)
    laptop.wait_for_screen(MONITOR, active=0)
    docked.run("panelctl refresh 60")
    laptop.wait_for_screen(PANEL, hz=60, vrr=1)
    assert laptop.screen(MONITOR)["active"] == 0


@under(Hyprland)
def test_a_panel_that_the_user_switches_off_stays_off_and_keeps_its_choices(docked, paneld, laptop):
    docked.run("panelctl refresh 60 && panelctl vrr on")

    docked.switch_off(PANEL)
    laptop.wait_for_screen(PANEL, active=0)
    docked.wait_until(lambda: paneld.get("Refresh", "Rate") == 0, "paneld to notice")
    assert docked.run("panelctl refresh 165", check=False).status != 0
    assert laptop.screen(PANEL)["active"] == 0

    docked.reload()
    laptop.wait_for_screen(PANEL, hz=60, vrr=1)


@under(Hyprlang)
def test_without_lua_the_rate_changes_and_sync_stays_the_users(docked, laptop):
    before = docked.settings()

    docked.run("panelctl refresh 60")
    result = docked.run("panelctl vrr off", check=False)

    assert result.status != 0 and "Lua" in result.stderr
    # Only now does Hyprland act on the vrr of the rule that it was given.
    docked.tell("dispatch", "workspace", "5")
    docked.wait_until(lambda: docked.settings() == before, "the user's settings")
    laptop.wait_for_screen(PANEL, hz=60, vrr=1)
    assert laptop.commits(MONITOR) == []

    docked.switch_off(MONITOR)
    laptop.wait_for_screen(MONITOR, active=0)

    laptop.mark()
    docked.reload()
    laptop.wait_for("crtc", hz=165)
    laptop.wait_for_screen(PANEL, hz=60, vrr=1)


@under(Sway, Hyprland, Labwc)
def test_the_users_own_rate_becomes_the_choice(desktop, paneld, laptop):
    desktop.run("panelctl refresh 60")

    desktop.choose_rate(165)

    laptop.wait_for_screen(PANEL, hz=165)
    paneld.wait_for("refresh", "165")
    desktop.stop_agent()
    desktop.choose_rate(60)
    laptop.wait_for_screen(PANEL, hz=60)
    desktop.start_agent()
    laptop.wait_for_screen(PANEL, hz=165)


@under(Sway, Hyprland)
def test_the_choices_return_after_a_reload_and_outlast_a_new_monitor(desktop, laptop):
    desktop.run("panelctl refresh 60 && panelctl vrr on")
    laptop.wait_for_screen(PANEL, hz=60, vrr=1)
    before = desktop.settings()
    laptop.mark()

    desktop.reload()

    laptop.wait_for("crtc", hz=165)
    laptop.wait_for_screen(PANEL, hz=60, vrr=1)
    desktop.wait_until(lambda: desktop.settings() == before, "the user's settings")

    if desktop.takes_new_monitors:
        laptop.plug_monitor()
        laptop.wait_for_screen(MONITOR, width=1024, hz=75)
        laptop.wait_for_screen(PANEL, hz=60, vrr=1)


@under(Sway, Hyprland, Hyprlang)
def test_the_manuals_keys_step_the_brightness_and_toggle_the_rate(desktop, laptop):
    desktop.run("panelctl brightness 40")
    assert laptop.level() == 400

    laptop.press(KEY_BRIGHTNESSDOWN)
    laptop.wait_for_level(STEP_DOWN)
    laptop.press(KEY_BRIGHTNESSUP)
    laptop.wait_for_level(400)

    laptop.press_with(KEY_LEFTMETA, KEY_F7)
    laptop.wait_for_screen(PANEL, hz=60)


@under(Sway, Hyprland)
def test_the_manuals_idle_recipe_dims_until_a_key_is_pressed(desktop, laptop):
    desktop.run("panelctl brightness 40")

    def is_back_after_a_key():
        laptop.press(KEY_A)
        return laptop.level() == 400

    with desktop.idle_daemon():
        laptop.wait_for_level(100)
        desktop.wait_until(is_back_after_a_key, "the level from before")


@under(Sway, Labwc)
def test_automatic_sync_is_refused_where_there_is_none(desktop, laptop):
    result = desktop.run("panelctl vrr auto", check=False)

    assert result.status != 0 and "automatic" in result.stderr
    assert laptop.commits() == []


@under(Hyprland)
def test_a_rule_that_does_not_name_the_panel_keeps_its_effect(docked, laptop):
    description = docked.ask(f"{docked.client} -j monitors")[0]["description"]

    for selector, position in (("", "auto"), (f"desc:{description}", "-1280x200")):
        docked.run("panelctl refresh 165")
        docked.configure(f"""
            hl.monitor({{ output = "{MONITOR}", position = "0x0", scale = 1 }})
            hl.monitor({{ output = "{selector}", mode = "highrr", position = "{position}",
                          scale = 1.333333, transform = 3, sdrbrightness = 1.5, vrr = 1,
                          reserved = {{ left = 7 }} }})
            """)
        laptop.wait_for_screen(PANEL, hz=165, vrr=1)
        before = docked.settings()
        assert (before[PANEL]["transform"], before[PANEL]["reserved"][0]) == (3, 7)

        docked.run("panelctl refresh 60")

        laptop.wait_for_screen(PANEL, hz=60, vrr=1)
        assert docked.settings() == before
