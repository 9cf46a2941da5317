# SPDX-License-Identifier: MIT
"""The quick-settings menu in the real GNOME Shell, checked at the driver, and its window."""

import os
import re
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from tests.desktops.choices import choose, saved_text
from tests.desktops.desktop import under
from tests.desktops.display_config import MUTTER, DisplayConfig
from tests.desktops.gnome import EXTENSION, Gnome
from tests.desktops.quick_settings import QuickSettings
from tests.vm.laptop import PANEL

pytestmark = under(Gnome)

SYNC, OVERDRIVE, WINDOW = "Adaptive Sync", "Overdrive", "Panel Settings"
ENTRIES = ["165 Hz", "60 Hz", SYNC, OVERDRIVE]
WINDOWS = """global.display.list_all_windows().map(window =>
    [window.title, imports.gi.Shell.WindowTracker.get_default().get_window_app(window).id])"""


@pytest.fixture
def menu(desktop, laptop):
    """At 165 Hz, with both switches off."""
    menu = QuickSettings(desktop)
    for command in "refresh 165", "vrr off", "overdrive off":
        choose(desktop, command)
    menu.expect(checked=["165 Hz"], greyed=[])
    laptop.mark()
    earlier = len(desktop.log())
    yield menu
    menu.close()
    assert not re.search(f"{EXTENSION}|already disposed", desktop.log()[earlier:])


def test_each_entry_reaches_the_kernel_and_is_saved(menu, laptop, guest):
    def saved(line):
        return lambda: line in saved_text(guest).splitlines()

    menu.expect(entries=ENTRIES, subtitle="165 Hz", lit=True, notes=[])
    menu.choose(OVERDRIVE)
    laptop.wait_for("panel_od", on=1, by="paneld")

    menu.insist(lambda: menu.choose("60 Hz"), saved("refresh = 60"), undo="refresh 165")
    assert laptop.screen()["hz"] == 60
    menu.expect(subtitle="60 Hz", lit=False, checked=["60 Hz", OVERDRIVE])
    menu.insist(menu.click, saved("refresh = 165"), undo="refresh 60")
    assert laptop.screen()["hz"] == 165

    menu.insist(lambda: menu.choose(SYNC), saved("vrr = on"), undo="vrr off")
    # GNOME's sync engages only in full screen, so the kernel has nothing to show for it.
    assert any("is-current" in mode[-1] and "refresh-rate-mode" in mode[-1]
               for mode in DisplayConfig(menu.desktop, MUTTER).modes()[PANEL])
    menu.expect(subtitle="165 Hz", lit=True, checked=["165 Hz", SYNC, OVERDRIVE])


def test_outside_changes_are_shown(menu, guest):
    DisplayConfig(menu.desktop, MUTTER).apply(60)
    menu.expect(subtitle="60 Hz", checked=["60 Hz"])
    menu.open()
    guest.write("/sys/devices/platform/asus-nb-wmi/panel_od", "1")
    menu.expect(checked=["60 Hz", OVERDRIVE])
    menu.desktop.stop_agent()
    menu.expect(greyed=["165 Hz", "60 Hz", SYNC])
    assert "paneld-agent is not running" in menu.menus()[0]["notes"][0]


def test_a_refused_switch_goes_back_and_says_why(menu, laptop):
    laptop.set_parameters(firmware_refuses=1)
    try:
        menu.choose(OVERDRIVE)
        (told,) = menu.desktop.wait_until(menu.notifications, "a notification")
    finally:
        laptop.set_parameters(firmware_refuses=0)
    assert re.fullmatch("Overdrive was not changed: .*Input/output error.*", told)
    menu.expect(checked=["165 Hz"])
    assert laptop.events("panel_od") == []


def test_the_open_menu_goes_and_returns(menu, laptop, guest, paneld):
    desktop = menu.desktop
    for go, come_back in [
        (lambda: guest.run("systemctl stop paneld"), paneld.start),
        (lambda: menu.switch_extension(False), lambda: menu.switch_extension(True)),
        (lambda: desktop.evaluate("Main.sessionMode.pushMode('unlock-dialog')"),
         lambda: desktop.evaluate("Main.sessionMode.popMode('unlock-dialog')")),
    ]:
        menu.open()
        go()
        menu.expect_none()
        menu.close()
        assert desktop.evaluate("Main.modalCount") == 0
        come_back()
        menu.expect(entries=ENTRIES)
    menu.choose(OVERDRIVE)
    laptop.wait_for("panel_od", on=1)


@contextmanager
def window_installed(guest):
    # A kept guest does not say which package it has.
    own_package = Path(os.environ.get("PANELD_PACKAGE", "build-package/paneld.deb"))
    packages = sorted(own_package.parent.glob("paneld-settings_*.deb"))
    if not packages:
        pytest.skip(f"needs the package paneld-settings in {own_package.parent}")
    try:
        guest.install(packages[-1])
        yield
    finally:
        guest.run("pkill -x paneld-settings; dpkg --purge paneld-settings", timeout=600)


def test_once_installed_the_window_is_offered_and_opens(menu, guest):
    menu.expect(entries=ENTRIES)
    with window_installed(guest):
        menu.expect(entries=[*ENTRIES, WINDOW])
        menu.choose(WINDOW)
        menu.desktop.wait_until(
            lambda: menu.desktop.evaluate(WINDOWS) == [[WINDOW, "org.paneld.Settings.desktop"]],
            "the window", timeout=600)
    menu.expect(entries=ENTRIES)


def test_the_window_follows_the_dark_style_through_the_portal(desktop, guest):
    def styles():
        """The Shell draws nothing here, so this reads the buffers that the window gives it."""
        buffers = guest.output(f"awk '/gdk-wayland/ {{ print $1 }}' /proc/{pid}/maps").split()
        found = set()
        for addresses in buffers:
            with suppress(OSError):
                greens = sorted(guest.read_bytes(f"/proc/{pid}/map_files/{addresses}")[1::400])
                # The shadow around it is 0, and so is a buffer that is not drawn yet.
                if median := greens[len(greens) // 2]:
                    found.add("dark" if median < 128 else "light")
        return found

    scheme = "org.gnome.desktop.interface color-scheme"
    with window_installed(guest):
        desktop.run(f"gsettings set {scheme} prefer-dark")
        # Without the memory backend, libadwaita could read GNOME's setting itself.
        pid = desktop.spawn("GSETTINGS_BACKEND=memory GSK_RENDERER=cairo exec paneld-settings")
        desktop.wait_until(lambda: styles() == {"dark"}, "a dark window", timeout=600)
        desktop.run(f"gsettings reset {scheme}")
        desktop.wait_until(lambda: "light" in styles(), "a light window", timeout=600)
