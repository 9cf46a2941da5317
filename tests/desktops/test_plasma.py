# SPDX-License-Identifier: MIT
"""The real KWin and PowerDevil. Each test begins at 80 %, 165 Hz and automatic sync.

On a busy host PowerDevil writes so late that paneld goes first. So the order of the driver's values
is left to tests/daily/test_desktop_slider.py, and these tests look at the slider's.
"""

import pytest

from tests.desktops.desktop import under
from tests.desktops.plasma import Plasma
from tests.vm.keyboard import KEY_A, KEY_BRIGHTNESSDOWN
from tests.vm.laptop import MONITOR, PANEL

pytestmark = under(Plasma)


def about(percent):
    """KWin's scale starts at raw 1, and ours at 0."""
    return pytest.approx(percent, abs=0.11)


def wait_for_all(desktop, paneld, percent):
    desktop.wait_for_backlight(percent)
    desktop.wait_for_slider(percent)
    desktop.wait_until(lambda: paneld.get("Backlight", "Brightness") == about(percent),
                       f"paneld to be at {percent} %")


def saved_level(paneld):
    """Stopping the daemon makes it write what it would have saved later."""
    paneld.guest.run("systemctl stop paneld")
    return float(paneld.guest.output("sed -n 's/^brightness = //p' /var/lib/paneld/state.ini"))


def test_the_key_steps_from_our_level_and_only_the_key_shows_a_display(desktop, laptop, paneld):
    with desktop.recording() as shown:
        desktop.run("panelctl brightness 20")
        assert 200 in laptop.levels()
        wait_for_all(desktop, paneld, 20)

        laptop.press(KEY_BRIGHTNESSDOWN)

        wait_for_all(desktop, paneld, 15)
        assert desktop.wait_until(shown.displays, "the key's display") == [15]
        desktop.wait_until(lambda: 15 in shown.positions(), "the slider's signal")
        assert shown.positions() == [20, 15]
    assert saved_level(paneld) == about(15)


def test_a_fade_runs_to_its_end(desktop, paneld):
    with desktop.recording() as shown:
        desktop.run("panelctl brightness 10 --fade 3000")

        wait_for_all(desktop, paneld, 10)
        positions = shown.positions()
        assert (positions, shown.displays()) == (sorted(positions, reverse=True), [])
    assert saved_level(paneld) == 10


def test_rules_holds_and_dim_move_the_slider_and_are_not_saved(desktop, paneld):
    desktop.run("panelctl brightness 60")

    with desktop.recording() as shown:
        desktop.run("panelctl rule ac brightness=50")
        wait_for_all(desktop, paneld, 50)
        desktop.run("panelctl rule ac clear")
        wait_for_all(desktop, paneld, 60)
        holder = desktop.spawn("exec panelctl hold brightness=70 -- sleep infinity")
        wait_for_all(desktop, paneld, 70)
        desktop.run(f"kill {holder}")
        wait_for_all(desktop, paneld, 60)
        desktop.run("panelctl dim 40")
        wait_for_all(desktop, paneld, 40)
        assert shown.displays() == []
    assert saved_level(paneld) == 60


def test_a_restore_a_correction_and_another_program_move_the_slider(desktop, paneld):
    desktop.run("panelctl brightness 20")
    paneld.guest.run("systemctl stop paneld")
    desktop.slide(70)
    desktop.wait_for_backlight(70)

    paneld.start("[backlight]\nmin = 10\n")
    wait_for_all(desktop, paneld, 20)
    desktop.slide(0)
    wait_for_all(desktop, paneld, 10)
    paneld.guest.run("brightnessctl --class=backlight set 90%")
    wait_for_all(desktop, paneld, 90)


def test_a_monitor_brings_no_old_level_back(desktop, laptop, paneld):
    desktop.run("panelctl brightness 20")
    wait_for_all(desktop, paneld, 20)

    with desktop.recording() as shown:
        for change, sliders in ((laptop.plug_monitor, 2), (laptop.unplug_monitor, 1),
                                (laptop.plug_monitor, 2)):
            change()
            desktop.wait_for_sliders(sliders)
            desktop.run("panelctl brightness -5")

        wait_for_all(desktop, paneld, 5)
        assert (max(shown.positions()), shown.displays()) == (15, [])
    assert desktop.outputs()[MONITOR]["brightness"] == 1


def test_idle_dimming_is_never_the_level(desktop, laptop, paneld):
    desktop.run("panelctl brightness 60")

    with desktop.dimming_when_idle():
        desktop.wait_for_backlight(18)
        assert paneld.value("brightness") == "60"
    laptop.press(KEY_A)

    wait_for_all(desktop, paneld, 60)
    assert saved_level(paneld) == 60


def test_rate_and_sync_leave_the_monitor_and_the_users_settings_alone(desktop, laptop, paneld):
    laptop.plug_monitor()
    desktop.wait_for_sliders(2)
    desktop.configure(MONITOR, "mode.1024x768@75", "rotation.inverted", "vrrpolicy.never")
    laptop.wait_for_screen(MONITOR, hz=75)
    before = desktop.outputs()
    laptop.mark()

    desktop.run("panelctl refresh 60")
    assert laptop.screen()["hz"] == 60
    desktop.run("panelctl vrr on")
    laptop.wait_for_screen(PANEL, hz=60, vrr=1)
    desktop.run("panelctl vrr off")
    laptop.wait_for_screen(PANEL, hz=60, vrr=0)
    desktop.run("panelctl vrr auto && panelctl refresh 165")
    assert desktop.ask("panelctl --json vrr")["vrr_mode"] == "auto"

    assert (laptop.screen()["hz"], laptop.screen()["vrr"]) == (165, 0)
    assert laptop.commits(MONITOR) == []
    assert desktop.outputs() == before
