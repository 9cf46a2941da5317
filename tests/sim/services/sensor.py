# SPDX-License-Identifier: MIT
"""iio-sensor-proxy's light sensor."""

from typing import Any, Optional

from gi.repository import Gio, GLib

from ..bus import BUS_DRIVER, Bus, Connection
from .service import Service


class LightSensor(Service):
    name = "net.hadess.SensorProxy"
    path = "/net/hadess/SensorProxy"
    interface = "net.hadess.SensorProxy"
    methods = {"ClaimLight": ("", ""), "ReleaseLight": ("", "")}

    def __init__(self, bus: Bus) -> None:
        super().__init__(bus)
        self.properties = {"HasAmbientLight": GLib.Variant("b", True),
                           "LightLevelUnit": GLib.Variant("s", "lux"),
                           "LightLevel": GLib.Variant("d", 200)}
        self.claims: set[str] = set()
        self.refuses_claims = False
        self.hangs = False  # leaves each claim unanswered
        self.unanswered: list[Gio.DBusMethodInvocation] = []

    def set_light(self, level: float) -> None:
        self.change("LightLevel", level, signal=bool(self.claims))

    def start(self, connection: Optional[Connection] = None) -> None:
        connection = connection or self.bus.connect()
        self.claims.clear()
        connection.subscribe(BUS_DRIVER[0], self._on_bus_signal)
        super().start(connection)

    def on_ClaimLight(self, call: Gio.DBusMethodInvocation) -> None:
        if self.hangs:
            self.unanswered.append(call)
            return
        if self.refuses_claims:
            call.return_dbus_error("org.freedesktop.DBus.Error.AccessDenied", "Not Authorized")
            return
        self.claims.add(call.get_sender())
        call.return_value(None)

    def on_ReleaseLight(self, call: Gio.DBusMethodInvocation) -> None:
        self.claims.discard(call.get_sender())
        call.return_value(None)

    def _on_bus_signal(self, path: str, name: str, arguments: tuple[Any, ...]) -> None:
        if name == "NameOwnerChanged" and not arguments[2]:
            self.claims.discard(arguments[0])
