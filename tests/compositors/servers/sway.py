# SPDX-License-Identifier: MIT
"""sway-ipc(7) as sway 1.7 speaks it."""

import json
import re
import socket
import struct
from pathlib import Path
from typing import Any

from .model import Model, Monitor
from .wire import serve, transmit

HEADER = struct.Struct("=6sII")
MAGIC = b"i3-ipc"
RUN_COMMAND, SUBSCRIBE, GET_OUTPUTS, BINDING_EVENT = 0, 2, 3, 0x80000005
EVENTS = {"workspace", "mode", "window", "barconfig_update", "binding", "shutdown", "tick",
          "bar_state_update", "input"}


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


class IpcClient:
    def __init__(self, peer: socket.socket, model: Model) -> None:
        self.peer = peer
        self.model = model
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
                self._send(kind, [describe(each) for each in self.model.monitors.values()])
            else:
                self.model.faults.append(f"an IPC message {magic!r} of type {kind}")

    def _send(self, kind: int, value: Any) -> None:
        """In pieces, as a stream may deliver it."""
        payload = json.dumps(value, indent=2).encode()
        data = HEADER.pack(MAGIC, len(payload), kind) + payload
        for piece in (data[:5], data[5:20], data[20:]):
            transmit(self.peer, piece)

    def _subscribe(self, events: set[str]) -> None:
        if not events <= EVENTS:
            self.model.faults.append(f"no such events: {events - EVENTS}")
        elif "binding" in events:
            self.model.observers.append(lambda: self._send(BINDING_EVENT, {"change": "run"}))
        self._send(SUBSCRIBE, {"success": events <= EVENTS})

    def _run(self, command: str) -> None:
        match = re.fullmatch(r"output (\S+) adaptive_sync (on|off)", command)
        if not match:
            self.model.faults.append(f"the command {command!r}")
            return
        self.model.request({match[1]: {"sync": int(match[2] == "on")}}, self._answer)

    def _answer(self, answer: str) -> None:
        failure = {"success": False, "parse_error": False, "error": "the driver rejected it"}
        self._send(RUN_COMMAND, [{"success": True} if answer == "accepted" else failure])


def serve_sway_ipc(path: Path, model: Model) -> None:
    serve(path, lambda peer: IpcClient(peer, model).take)
