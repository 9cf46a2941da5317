# SPDX-License-Identifier: MIT
"""The backlight class."""

import errno
from typing import Callable, Optional

from .calls import refusal
from .connector import Connector
from .core import Kernel
from .device import Device, number
from .record import OUTSIDE


class Backlight(Device):
    writable = ("brightness", "bl_power")

    def __init__(self, kernel: Kernel, parent: Device | str, name: str, maximum: int,
                 brightness: int, type: str, scale: str, panel: Optional[Connector]) -> None:
        # sysfs puts a class directory between a bus device and its class devices.
        directory = name if isinstance(parent, Connector) else f"backlight/{name}"
        super().__init__(kernel, parent, directory, "backlight", {
            "type": type, "scale": scale, "max_brightness": maximum, "bl_power": 0,
            "brightness": brightness, "actual_brightness": brightness})
        self.maximum = maximum
        self.panel = panel
        self.level = brightness  # what the LEDs get, which sysfs does not always show
        self.curve: Callable[[int], int] = lambda raw: raw  # gives actual_brightness
        self.honours_bl_power = not name.startswith(("amdgpu", "acpi_video", "nvidia"))
        # Intel switches only an eDP panel's PWM. Over the AUX channel, a test clears this.
        if name == "intel_backlight" and panel and not panel.output.startswith("eDP"):
            self.honours_bl_power = False
        self._boot_level = brightness

    @property
    def brightness(self) -> int:
        return int(self.attributes["brightness"])

    @property
    def percent(self) -> float:
        return 100 * self.level / self.maximum

    @property
    def lit(self) -> bool:
        return self.level > 0 and not (self.honours_bl_power and self.attributes["bl_power"])

    def plug(self) -> None:
        """A driver starts from what the hardware has."""
        self.show("brightness", self.level)
        super().plug()

    def hotkey(self, raw: int) -> None:
        """The firmware changes the level."""
        with self.operation("brightness", raw, OUTSIDE):
            self._set(raw)
            self.uevent(SOURCE="hotkey")

    def store(self, attribute: str, value: int | str) -> None:
        raw = number(value)
        if attribute == "bl_power":
            self.show(attribute, raw)
            return
        if raw <= self.maximum:
            self._set(raw)
        self.uevent(SOURCE="sysfs")
        if raw > self.maximum:
            raise refusal(errno.EINVAL)

    def resume(self) -> None:
        """Some machines wake at full brightness while sysfs shows the old level."""
        self.level = self.maximum

    def power_cycle(self) -> None:
        self.show("bl_power", 0)
        self._set(self._boot_level)

    def _set(self, raw: int) -> None:
        self.show("brightness", raw)
        self.show("actual_brightness", self.curve(raw))
        # Some drivers lose a level that is written while the panel is off.
        if not self.panel or self.panel.powered:
            self.level = raw
