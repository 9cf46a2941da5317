# SPDX-License-Identifier: MIT
"""What wlr's heads and KWin's devices have in common."""

from __future__ import annotations

from typing import Any

from .model import Mode, Monitor
from .wire import Client, ProtocolError, Resource, expect


class ModeResource(Resource):
    mode: Mode

    def withdraw(self) -> None:
        raise NotImplementedError


class OutputResource(Resource):
    mode_class: type[ModeResource]

    def __init__(self, client: Client, version: int, monitor: Monitor, id: int = 0) -> None:
        super().__init__(client, version, id)
        self.monitor = monitor
        self.modes: dict[Mode, ModeResource] = {}
        self._sent: dict[str, tuple[Any, ...]] = {}

    def send_if_changed(self, name: str, *arguments: Any) -> None:
        if self._sent.get(name) != arguments:
            self._sent[name] = arguments
            self.send(name, *arguments)

    def send_modes(self) -> None:
        for mode in self.monitor.modes:
            if mode not in self.modes:
                resource = self.modes[mode] = self.mode_class(self.client, self.version)
                resource.mode = mode
                self.send("mode", resource)
                resource.send("size", mode.width, mode.height)
                resource.send("refresh", mode.millihertz)
        if self.monitor.enabled and self.monitor.mode in self.modes:
            self.send_if_changed("current_mode", self.modes[self.monitor.mode])
        for mode in self.modes.keys() - self.monitor.modes:
            self.modes.pop(mode).withdraw()

    def own_mode(self, resource: ModeResource) -> Mode:
        expect(resource, self.mode_class)
        if resource not in self.modes.values():
            raise ProtocolError(f"the mode does not belong to {self.monitor.name}")
        return resource.mode
