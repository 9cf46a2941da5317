# SPDX-License-Identifier: MIT
"""Refresh rate and adaptive sync under GNOME Shell, which has a stored set-up of its own."""

import json

import pytest

from tests.desktops.choices import choose, panelctl, saved_choices, saved_text
from tests.desktops.desktop import HOME, under
from tests.desktops.display_config import MUTTER, PERSISTENT, DisplayConfig
from tests.desktops.gnome import Gnome
from tests.vm.laptop import MONITOR, PANEL

pytestmark = under(Gnome)

MONITORS_XML = f"{HOME}/.config/monitors.xml"
KEEP_CHANGES = """(() => {
    const dialog = Main.layoutManager.modalDialogGroup.get_children().find(
        each => each._countDown && each._timeoutId);
    dialog?._onSuccess();
    return !!dialog;
})()"""
BUILT_IN_ONLY = ("global.backend.get_monitor_manager()"
                 ".switch_config(imports.gi.Meta.MonitorSwitchConfigType.BUILTIN)")


class Settings(DisplayConfig):
    def stored(self):
        return self.desktop.guest.run(f"cat {MONITORS_XML}", check=False).stdout

    def keep(self, hz, monitor=False):
        """Presses Apply and then Keep Changes."""
        self.desktop.guest.run(f"rm -f {MONITORS_XML}")
        self.apply(hz, monitor, PERSISTENT)
        self.desktop.wait_until(lambda: self.desktop.evaluate(KEEP_CHANGES), "the question")
        self.desktop.wait_until(self.stored, "monitors.xml")

    def plug_monitor(self):
        self.desktop.laptop.plug_monitor()
        self.wait_for_monitors(PANEL, MONITOR)
        self.keep(165, monitor=True)


@pytest.fixture
def settings(bare_desktop, paneld, guest):
    """GNOME has stored 165 Hz, and paneld has no choices."""
    guest.run("systemctl start upower")
    settings = Settings(bare_desktop, MUTTER)
    settings.wait_for_monitors(PANEL)
    if settings.stored():
        settings.apply(165)
    else:
        settings.keep(165)
    paneld.start()
    bare_desktop.start_agent()
    return settings


def falls_back_and_returns(settings, event):
    """From 60 Hz to GNOME's 165 and back. GNOME may be told again before it draws a frame."""
    desktop = settings.desktop

    def registrations():
        return desktop.guest.output("journalctl -b -u paneld -o cat").count("has registered")

    before = registrations()
    event()
    desktop.wait_until(lambda: registrations() > before, "the agent to report a fallback")
    desktop.wait_until(
        lambda: any(round(mode[3]) == 60 and "is-current" in mode[-1]
                    for mode in settings.modes()[PANEL]), "GNOME to have 60 Hz again")
    desktop.laptop.wait_for_screen(PANEL, hz=60)


def test_the_monitor_and_the_stored_set_up_are_left_alone(settings, laptop):
    settings.plug_monitor()
    before, stored = settings.all_but_the_panels_mode(), settings.stored()
    laptop.mark()

    for command, hz in ("refresh 60", 60), ("refresh 165", 165), ("vrr on", 165), ("vrr off", 165):
        choose(settings.desktop, command)
        assert laptop.screen(PANEL)["hz"] == hz
        assert settings.all_but_the_panels_mode() == before

    assert laptop.commits(MONITOR) == []
    assert settings.stored() == stored
    settings.keep(165, monitor=False)
    laptop.wait_for_screen(MONITOR, active=0)


def test_sync_on_gives_the_automatic_kind_and_says_so(settings, paneld, laptop):
    def is_variable():
        return any("is-current" in mode[-1] and "refresh-rate-mode" in mode[-1]
                   for mode in settings.modes()[PANEL])

    printed = choose(settings.desktop, "vrr on")

    assert "auto" in printed
    assert is_variable() and not laptop.screen(PANEL)["vrr"]
    assert json.loads(paneld.value("--json vrr"))["vrr_mode"] == "auto"
    choose(settings.desktop, "vrr off")
    assert not is_variable()
    choose(settings.desktop, "vrr auto")
    assert is_variable()


def test_only_a_change_in_settings_is_a_choice(settings, laptop, guest):
    desktop = settings.desktop
    choose(desktop, "refresh 60")

    laptop.close_lid()
    laptop.wait_for_screen(PANEL, hz=165)
    # GNOME takes no request while the lid is closed.
    assert "closed laptop panel" in panelctl(desktop, "refresh 60").stderr
    falls_back_and_returns(settings, laptop.open_lid)
    desktop.switch_away()
    falls_back_and_returns(settings, desktop.switch_back)
    falls_back_and_returns(settings, laptop.plug_monitor)
    falls_back_and_returns(settings, laptop.unplug_monitor)
    settings.keep(165)

    desktop.wait_until(lambda: "refresh = 165" in saved_text(guest),
                       "the new choice to be saved")
    assert laptop.screen(PANEL)["hz"] == 165


def test_the_choice_outlasts_super_p_and_the_lid_beside_a_monitor(settings, laptop, guest):
    settings.plug_monitor()
    choose(settings.desktop, "refresh 60")

    laptop.close_lid()
    laptop.wait_for_screen(PANEL, active=0)
    falls_back_and_returns(settings, laptop.open_lid)
    laptop.wait_for_screen(MONITOR, hz=75)
    falls_back_and_returns(settings, lambda: settings.desktop.evaluate(BUILT_IN_ONLY))

    assert not laptop.screen(MONITOR)["active"]
    assert saved_choices(guest)["refresh"] == "60"


def test_switching_the_panel_on_in_settings_can_still_be_kept(settings, laptop):
    settings.plug_monitor()
    choose(settings.desktop, "refresh 60")
    settings.apply(165, monitor=True, panel=False)

    settings.keep(165, monitor=True)

    assert "<disabled>" not in settings.stored()
    laptop.wait_for_screen(PANEL, hz=60)
