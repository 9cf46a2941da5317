# SPDX-License-Identifier: MIT
"""power-profiles-daemon or tuned-ppd: the active profile, under either bus name or both."""

from gi.repository import GLib

from ..bus import Bus
from .service import Service

CURRENT_NAME = "org.freedesktop.UPower.PowerProfiles"
OLD_NAME = "net.hadess.PowerProfiles"


class _UnderOneName(Service):
    methods = {}

    def __init__(self, bus: Bus, name: str) -> None:
        super().__init__(bus)
        self.name = self.interface = name
        self.path = "/" + name.replace(".", "/")
        self.properties = {"ActiveProfile": GLib.Variant("s", "balanced")}


class PowerProfiles:
    def __init__(self, bus: Bus) -> None:
        self.services = [_UnderOneName(bus, name) for name in (CURRENT_NAME, OLD_NAME)]

    def start(self, names: tuple[str, ...] = (CURRENT_NAME, OLD_NAME)) -> None:
        for service in self.services:
            if service.name in names:
                service.start()

    def stop(self) -> None:
        for service in self.services:
            service.stop()

    def set_profile(self, profile: str) -> None:
        for service in self.services:
            service.change("ActiveProfile", profile)
