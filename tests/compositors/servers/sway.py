# SPDX-License-Identifier: MIT
"""sway-ipc(7), as sway 1.7 and 1.12 speak it."""

import json
import re
import socket
import struct
from pathlib import Path
from typing import Any

from gi.repository import GLib

from .model import Model, Monitor
from .wire import serve, transmit

HEADER = struct.Struct("=6sII")
MAGIC = b"i3-ipc"
RUN_COMMAND, SUBSCRIBE, GET_OUTPUTS = 0, 2, 3
WORKSPACE_EVENT, BINDING_EVENT = 0x80000000, 0x80000005
EVENTS = {"workspace", "mode", "window", "barconfig_update", "binding", "shutdown", "tick",
          "bar_state_update", "input"}
MODESET_DELAY_MS = 10


def describe(monitor: Monitor) -> dict[str, Any]:
    """Text from the EDID, and nested keys, come before the keys that they resemble."""
    return {
        "make": 'A "name": "DP-1" } ] \\',
        "rect": {"name": "DP-1", "adaptive_sync_status": "enabled", "x": monitor.x},
        "modes": [{"width": width, "height": height, "refresh": millihertz}
                  for width, height, millihertz in monitor.modes],
        "names": [],
        "name": monitor.name,
        "active": monitor.enabled,
        "scale": monitor.scale,
        "adaptive_sync_status": "enabled" if monitor.sync else "disabled",
    }


class Sway:
    def __init__(self, path: Path, model: Model, is_old: bool) -> None:
        self.model = model
        self.is_old = is_old
        self.subscribers: list[tuple[IpcClient, set[str]]] = []
        model.on_reload = self._reload
        if is_old:
            # Only a key binding tells of a change of sync there.
            model.observers.append(lambda: self._announce("binding", BINDING_EVENT, "run"))
        serve(path, lambda peer: IpcClient(peer, self).take)

    def outputs(self) -> list[dict[str, Any]]:
        return [describe(each) | ({} if self.is_old else
                                  {"features": {"adaptive_sync": each.can_sync}})
                for each in self.model.monitors.values()]

    def _reload(self) -> None:
        """Newer versions announce a reload before they apply it."""
        if self.is_old:
            self.model.restore()
        else:
            GLib.timeout_add(MODESET_DELAY_MS, self.model.restore)
        self._announce("workspace", WORKSPACE_EVENT, "reload")

    def _announce(self, event: str, kind: int, change: str) -> None:
        for client, events in self.subscribers:
            if event in events:
                client.send(kind, {"change": change})


class IpcClient:
    def __init__(self, peer: socket.socket, sway: Sway) -> None:
        self.peer = peer
        self.sway = sway
        self.model = sway.model
        self._buffer = b""

    def take(self, data: bytes) -> None:
        self._buffer += data
        while len(self._buffer) >= HEADER.size:
            magic, length, kind = HEADER.unpack_from(self._buffer)
            end = HEADER.size + length
            if len(self._buffer) < end:
                return
            payload, self._buffer = self._buffer[HEADER.size:end].decode(), self._buffer[end:]
            if magic == MAGIC and kind == RUN_COMMAND:
                self._run(payload)
            elif magic == MAGIC and kind == SUBSCRIBE:
                self._subscribe(set(json.loads(payload)))
            elif magic == MAGIC and kind == GET_OUTPUTS:
                self.send(kind, self.sway.outputs())
            else:
                self.model.faults.append(f"an IPC message {magic!r} of type {kind}")

    def send(self, kind: int, value: Any) -> None:
        """In pieces, as a stream may deliver it."""
        payload = json.dumps(value, indent=2).encode()
        data = HEADER.pack(MAGIC, len(payload), kind) + payload
        for piece in (data[:5], data[5:20], data[20:]):
            transmit(self.peer, piece)

    def _subscribe(self, events: set[str]) -> None:
        if not events <= EVENTS:
            self.model.faults.append(f"no such events: {events - EVENTS}")
        self.sway.subscribers.append((self, events))
        self.send(SUBSCRIBE, {"success": events <= EVENTS})

    def _run(self, command: str) -> None:
        if match := re.fullmatch(r"output (\S+) adaptive_sync (on|off)", command):
            self.model.request({match[1]: {"sync": int(match[2] == "on")}}, self._answer)
        elif match := re.fullmatch(r"output (\S+) mode (\d+)x(\d+)@([\d.]+)Hz", command):
            mode = int(match[2]), int(match[3]), round(float(match[4]) * 1000)
            self.model.request({match[1]: {"mode": mode}}, self._answer)
        else:
            self.model.faults.append(f"the command {command!r}")

    def _answer(self, answer: str) -> None:
        failure = {"success": False, "parse_error": False, "error": "the driver rejected it"}
        self.send(RUN_COMMAND, [{"success": True} if answer == "accepted" else failure])
