# SPDX-License-Identifier: MIT
"""The extension, between the real daemon and a stand-in for the Shell."""

import errno
import json

from tests.gnome.stand_in import DOWN, HDR_BACKLIGHT, UP
from tests.sim import edids
from tests.sim.programs import SOURCE
from tests.sim.wait import wait_equal, wait_for


def test_without_the_extension_the_stand_in_has_the_shells_fault(laptop, shell):
    laptop.start().SetBrightness(80, 0)
    shell.change_monitors()
    laptop.panelctl("brightness", 20, "--fade", 0)
    assert round(shell.state()["slider"]) == 80
    assert shell.call("press", DOWN)["writes"][-1] == ["eDP-1", 750]


def test_the_next_key_steps_from_our_level_and_is_saved(laptop, gnome):
    laptop.panelctl("brightness", 20)
    gnome.expect(20, 200)
    gnome.call("press", DOWN)
    gnome.expect(15, 150)
    assert laptop.backlight.writes("brightness") == [200, 150]
    assert (gnome.state()["displays"], gnome.saved_level()) == ([15], 15)


def test_no_press_of_a_held_key_is_lost(gnome):
    for _ in range(12):
        gnome.call("press", DOWN)
    gnome.expect(20, 200)
    assert gnome.state()["displays"] == list(range(75, 15, -5))


def test_a_fade_runs_to_its_end(laptop, gnome):
    laptop.panelctl("brightness", 20, "--fade", 500)
    gnome.expect(20, 200)
    writes = laptop.backlight.writes("brightness")
    assert writes == sorted(set(writes), reverse=True)
    assert gnome.state()["displays"] == []


def test_a_rule_moves_the_slider_and_is_no_choice(laptop, shell):
    mains = laptop.add_supply(online=1)
    laptop.start("[on-battery]\nbrightness = 30\n").SetBrightness(80, 0)
    shell.log_in()
    mains.set(online=0)
    shell.expect(30, 300)
    mains.set(online=1)
    shell.expect(80, 800)


def test_the_slider_stops_at_a_limit(laptop, gnome):
    gnome.call("press", UP, UP, UP, UP)
    gnome.expect(90, 900)
    gnome.call("press", DOWN)
    gnome.expect(85, 850)
    assert gnome.state()["displays"] == [85, 90, 90, 90, 85]


def test_a_key_at_a_limit_leaves_the_slider_there(gnome):
    gnome.call("press", UP, UP)
    for _ in range(2):
        gnome.expect(90, 900)
        gnome.call("press", UP)
    gnome.expect(90, 900)


def test_a_correction_moves_the_slider(laptop, gnome):
    laptop.backlight.hotkey(980)
    gnome.expect(90, 900)
    assert gnome.state()["displays"] == []


def test_no_level_is_echoed(laptop, gnome):
    levels = range(120, 900, 13)
    for raw in levels:
        laptop.panel.SetBrightness(raw / 10, 0)
        gnome.expect(raw / 10, raw)
    assert laptop.backlight.writes("brightness") == list(levels)


def test_a_refused_key_brings_the_slider_back(laptop, gnome):
    laptop.backlight.fail("brightness", errno.EIO)
    assert gnome.call("press", DOWN)["slider"] == 75
    gnome.expect(80, 800)


def test_a_key_lights_a_dark_screen(laptop, gnome):
    laptop.panelctl("backlight", "off")
    laptop.panelctl("brightness", 40)
    wait_equal(lambda: gnome.state()["slider"], 40)
    gnome.call("press", UP)
    gnome.expect(45, 450)
    wait_for(lambda: laptop.backlight.lit)


def test_new_monitors_bring_no_saved_level_back(laptop, gnome):
    gnome.change_monitors(saved=0.35)
    gnome.call("press", DOWN)
    gnome.expect(75, 750)
    assert laptop.backlight.writes("brightness") == [750]


def test_the_shell_is_on_its_own_while_the_daemon_is_away(laptop, gnome):
    laptop.daemon.stop()
    wait_for(lambda: gnome.state()["untouched"])
    assert gnome.call("press", DOWN)["writes"] == [["eDP-1", 752]]
    laptop.start().SetBrightness(40, 0)
    wait_equal(lambda: gnome.state()["slider"], 40)
    gnome.call("press", DOWN)
    wait_equal(lambda: laptop.backlight.brightness, 350)


def test_a_lid_that_is_closed_at_login(laptop, shell):
    laptop.start()
    shell.call("enable")
    shell.state()
    shell.change_monitors()
    wait_for(lambda: not shell.state()["untouched"])
    shell.call("press", UP)
    shell.expect(55, 550)


def test_each_of_two_panels_keeps_its_level(laptop, shell):
    second = shell.backlights["eDP-2"] = laptop.add_backlight(
        laptop.add_connector(laptop.card, "eDP-2", edids.generic()), "card0-eDP-2-backlight")
    laptop.start()
    shell.log_in()
    laptop.panelctl("brightness", 25)
    laptop.panelctl("brightness", 100, "--panel", "eDP-2")
    shell.expect(100, 250)
    shell.call("press", DOWN, DOWN, DOWN, DOWN)
    shell.expect(80, 200)
    wait_equal(lambda: second.brightness, 800)
    shell.call("moveMonitorSlider", 0, 0.6)
    shell.expect(80, 600)
    assert second.brightness == 800


def test_in_hdr_the_slider_is_left_to_the_shell(laptop, shell):
    laptop.start()
    shell.log_in(HDR_BACKLIGHT)
    assert shell.call("press", UP)["writes"] == [["eDP-1", 549]]
    assert laptop.backlight.writes("brightness") == []


def test_gnome_48_gets_the_menu_and_keeps_its_slider(laptop, shell):
    metadata = json.loads((SOURCE / "client/gnome-shell/metadata.json").read_text())
    assert min(map(int, metadata["shell-version"])) == 48
    laptop.start()
    shell.call("setVersion", "48.7")
    shell.call("removeManager")
    assert shell.call("enable")["error"] is None
    wait_for(lambda: shell.state()["menus"], "the menu")


def test_a_later_shell_without_the_brightness_manager_is_left_alone(shell):
    shell.call("removeManager")
    assert "brightness control has no" in shell.call("enable")["error"]
    assert shell.call("disable")["error"] is None


def test_an_unknown_shell_is_left_alone(laptop, shell):
    laptop.start()
    shell.change_monitors()
    shell.call("removeMethod", "syncWithScale")
    assert "has no syncWithScale" in shell.call("enable")["error"]
    assert (shell.state()["untouched"], shell.state()["listeners"]) == (True, 0)
