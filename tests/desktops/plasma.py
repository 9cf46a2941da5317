# SPDX-License-Identifier: MIT
"""Plasma's compositor KWin, and PowerDevil, which has the slider and writes the backlight."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from tests.desktops.desktop import HOME, Desktop
from tests.vm.guest import Guest
from tests.vm.laptop import PANEL

SERVICE, PATH = "org.kde.ScreenBrightness", "/org/kde/ScreenBrightness"
DISPLAY_PATH = "/org/kde/osdService"
FULL = 10000
NO_INDICATOR = 1

POWER = "org.kde.Solid.PowerManagement"
POWER_SETTINGS_PATH = ".config/powerdevilrc"
POWER_SETTINGS = """
[AC][Display]
DimDisplayWhenIdle=false
TurnOffDisplayWhenIdle=false
[AC][SuspendAndShutdown]
AutoSuspendAction=0
LidAction=0
"""
DIM_SOON = "DimDisplayWhenIdle=true\nDimDisplayIdleTimeoutSec=10"


class Recording:
    """What PowerDevil has told the shell to show, in percent."""

    def __init__(self, guest: Guest, path: str) -> None:
        self.guest = guest
        self.path = path

    def _arguments(self, member: str) -> list[Any]:
        messages = map(json.loads, self.guest.read_bytes(self.path).split(b"\n")[:-1])
        return [each["payload"]["data"] for each in messages if each["member"] == member]

    def displays(self) -> list[int]:
        return [each[0] for each in self._arguments("screenBrightnessChanged")]

    def positions(self) -> list[int]:
        return [round(100 * each[1] / FULL) for each in self._arguments("BrightnessChanged")]


class Plasma(Desktop):
    backend = "kwin"
    command = "exec kwin_wayland --drm --no-lockscreen"
    environment = {"XDG_CURRENT_DESKTOP": "KDE", "XDG_SESSION_DESKTOP": "KDE",
                   "KWIN_COMPOSE": "Q", "KWIN_FORCE_SW_CURSOR": "1", "QT_QPA_PLATFORM": "wayland"}
    files = {POWER_SETTINGS_PATH: POWER_SETTINGS}

    def is_ready(self) -> bool:
        return bool(self.laptop.screen()["active"]) and bool(self.ask("kscreen-doctor --json"))

    def started(self) -> None:
        self.spawn("exec /usr/lib/*/libexec/org_kde_powerdevil")
        self.wait_until(self._panel_path, "PowerDevil's slider", 600)

    def reset(self) -> None:
        self.configure(PANEL, "mode.2560x1600@165", "vrrpolicy.automatic", "dimming.100")
        self.slide(80)
        self.wait_for_backlight(80)

    def configure(self, output: str, *settings: str) -> None:
        """As the user does in the display settings."""
        self.run(" ".join(["kscreen-doctor", *(f"output.{output}.{each}" for each in settings)]))

    def outputs(self) -> dict[str, Any]:
        return {each["name"]: each for each in self.ask("kscreen-doctor --json")["outputs"]}

    def _property(self, path: str, interface: str, name: str) -> Any:
        reply = self.ask(f"busctl --user --json=short --auto-start=no get-property {SERVICE} {path}"
                         f" {interface} {name}")
        return reply and reply["data"]

    def _panel_path(self) -> str:
        for name in self._property(PATH, SERVICE, "DisplaysDBusNames") or ():
            if self._property(f"{PATH}/{name}", f"{SERVICE}.Display", "IsInternal"):
                return f"{PATH}/{name}"
        return ""

    def slider(self) -> int:
        """The percentage that Plasma shows, or -1 while it has no slider."""
        path = self._panel_path()
        position = self._property(path, f"{SERVICE}.Display", "Brightness") if path else None
        return -1 if position is None else int(round(100 * position / FULL))

    def wait_for_slider(self, percent: int) -> None:
        self.wait_until(lambda: self.slider() == percent, f"the slider to show {percent} %")

    def slide(self, percent: int) -> None:
        path = self.wait_until(self._panel_path, "PowerDevil's slider")
        self.run(f"busctl --user call {SERVICE} {path} {SERVICE}.Display SetBrightness iu"
                 f" {FULL * percent // 100} {NO_INDICATOR}")

    def wait_for_backlight(self, percent: float) -> None:
        """KWin's scale starts at raw 1, so it can be one raw value from ours."""
        self.wait_until(lambda: abs(self.laptop.level() - 10 * percent) <= 1,
                        f"the backlight to be at {percent} %")

    @contextmanager
    def recording(self) -> Iterator[Recording]:
        path = f"{self.session.env['XDG_RUNTIME_DIR']}/recording"
        self.run(f"rm -f {path}; touch {path}")
        process = self.spawn(f"exec busctl --user --json=short --match=path={DISPLAY_PATH}"
                             f" --match=path={PATH},member=BrightnessChanged monitor >{path}")
        try:
            probe = f"busctl --user emit {DISPLAY_PATH} org.paneld.Test Probe; cat {path}"
            self.wait_until(lambda: self.output(probe), "the bus monitor")
            yield Recording(self.guest, path)
        finally:
            self.guest.run(f"kill {process}")

    def wait_for_sliders(self, count: int) -> None:
        """There is one for each output."""
        self.wait_until(
            lambda: len(self._property(PATH, SERVICE, "DisplaysDBusNames") or ()) == count,
            f"{count} sliders")

    @contextmanager
    def dimming_when_idle(self) -> Iterator[None]:
        self._set_power_settings(POWER_SETTINGS.replace("DimDisplayWhenIdle=false", DIM_SOON))
        try:
            yield
        finally:
            self._set_power_settings(POWER_SETTINGS)

    def _set_power_settings(self, text: str) -> None:
        self.guest.write(f"{HOME}/{POWER_SETTINGS_PATH}", text)
        self.run(f"busctl --user call {POWER} /{POWER.replace('.', '/')} {POWER} refreshStatus")
