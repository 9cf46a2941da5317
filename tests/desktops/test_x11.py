# SPDX-License-Identifier: MIT
"""The refresh rate under a real Xorg, through RandR and through Cinnamon's Muffin."""

from tests.desktops.choices import choose, saved_choices, saved_text
from tests.desktops.desktop import under
from tests.desktops.display_config import MUFFIN, DisplayConfig
from tests.desktops.xorg import Cinnamon, Xorg
from tests.vm.laptop import MONITOR, PANEL


@under(Xorg)
def test_only_the_panels_rate_changes(desktop, laptop):
    laptop.plug_monitor()
    desktop.wait_until(lambda: f"\n{MONITOR} connected" in desktop.output("xrandr"), "the monitor")
    desktop.run(f"xrandr --output {MONITOR} --mode 1024x768 --rate 75 --pos 0x100 --primary"
                f" --output {PANEL} --pos 1024x0 --rotate left --scale 0.5 --gamma 1:0.9:0.8")
    laptop.wait_for_screen(MONITOR, hz=75)
    before = desktop.layout()
    laptop.mark()

    for hz in (60, 165):
        choose(desktop, f"refresh {hz}")
        assert laptop.screen(PANEL)["hz"] == hz
        assert desktop.layout() == before

    assert laptop.commits(MONITOR) == []
    desktop.run(f"xrandr --output {MONITOR} --off")
    laptop.wait_for_screen(MONITOR, active=0)


@under(Xorg, Cinnamon)
def test_sync_is_refused_with_what_it_needs(desktop, laptop):
    refusal = desktop.run("panelctl vrr on", check=False)

    assert refusal.status == 1 and "VariableRefresh" in refusal.stderr
    assert laptop.commits(PANEL) == []


@under(Xorg, Cinnamon)
def test_a_change_with_xrandr_is_a_choice(desktop, paneld, guest):
    choose(desktop, "refresh 60")

    desktop.run(f"xrandr --output {PANEL} --mode 2560x1600 --rate 165")

    desktop.wait_until(lambda: "refresh = 165" in saved_text(guest),
                       "the new choice to be saved")
    assert paneld.value("refresh") == "165"


@under(Xorg)
def test_the_choice_returns_when_the_panel_is_switched_on_again(desktop, laptop, guest):
    choose(desktop, "refresh 60")
    desktop.run(f"xrandr --output {PANEL} --off")
    laptop.wait_for_screen(PANEL, active=0)

    desktop.run(f"xrandr --output {PANEL} --mode 2560x1600 --rate 165")

    laptop.wait_for_screen(PANEL, hz=60)
    assert saved_choices(guest)["refresh"] == "60"


@under(Xorg)
def test_a_server_that_hangs_is_an_error_and_holds_nothing_up(desktop, laptop, guest):
    server = guest.output("pidof Xorg")
    guest.run(f"kill -STOP {server}")
    try:
        refusal = desktop.run("panelctl refresh 60", check=False)
        desktop.stop_agent()
    finally:
        guest.run(f"kill -CONT {server}")

    assert refusal.status == 1 and "did not answer" in refusal.stderr
    assert desktop.output("systemctl --user show -P Result paneld-agent") == "success"


@under(Cinnamon)
def test_muffin_changes_only_the_panels_rate(desktop, laptop):
    settings = DisplayConfig(desktop, MUFFIN)
    laptop.plug_monitor()
    settings.wait_for_monitors(PANEL, MONITOR)
    settings.apply(165, monitor=True)
    before = settings.all_but_the_panels_mode()
    laptop.mark()

    for hz in (60, 165):
        choose(desktop, f"refresh {hz}")
        assert laptop.screen(PANEL)["hz"] == hz
        assert settings.all_but_the_panels_mode() == before

    assert laptop.commits(MONITOR) == []


@under(Cinnamon)
def test_the_choice_outlasts_muffins_fallback_for_the_lid(desktop, laptop, guest):
    choose(desktop, "refresh 60")

    laptop.close_lid()
    laptop.wait_for_screen(PANEL, hz=165)
    laptop.open_lid()

    laptop.wait_for_screen(PANEL, hz=60)
    assert saved_choices(guest)["refresh"] == "60"
