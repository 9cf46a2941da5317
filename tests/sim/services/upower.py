# SPDX-License-Identifier: MIT
"""UPower's display device, which stands for all batteries together."""

from gi.repository import GLib

from ..bus import Bus
from .service import Service


class UPower(Service):
    name = "org.freedesktop.UPower"
    path = "/org/freedesktop/UPower/devices/DisplayDevice"
    interface = "org.freedesktop.UPower.Device"
    methods = {}

    def __init__(self, bus: Bus) -> None:
        super().__init__(bus)
        self.properties = {"Percentage": GLib.Variant("d", 100)}

    def announce(self, percent: float) -> None:
        """As after a poll that found a new charge. The battery itself is not changed."""
        self.change("Percentage", percent)
