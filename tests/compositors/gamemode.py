# SPDX-License-Identifier: MIT
"""Feral's gamemoded on a desktop's session bus. tests/vm has the real one."""

from gi.repository import GLib

from tests.compositors.desktop import Desktop
from tests.sim.bus import Connection
from tests.sim.services.service import Service


class GameMode(Service):
    name = interface = "com.feralinteractive.GameMode"
    path = "/com/feralinteractive/GameMode"
    methods: dict[str, tuple[str, str]] = {}

    def __init__(self, desktop: Desktop, clients: int = 0) -> None:
        super().__init__(desktop.laptop.bus)
        self.properties = {"ClientCount": GLib.Variant("i", clients)}
        self._address = desktop.environment["DBUS_SESSION_BUS_ADDRESS"]

    def __enter__(self) -> "GameMode":
        self.start(Connection(self._address))
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def set_clients(self, count: int) -> None:
        self.change("ClientCount", count)
