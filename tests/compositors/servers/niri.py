# SPDX-License-Identifier: MIT
"""
niri's socket. Debian has no niri, so this follows its source and has never been held against the
running program: niri-ipc/src/lib.rs, src/ipc/server.rs and src/niri.rs.
"""

import json
import socket
from pathlib import Path
from typing import Any

from .model import Model, Monitor
from .wire import serve, transmit


def describe(monitor: Monitor) -> dict[str, Any]:
    """Nothing in it tells on-demand sync from the other two kinds."""
    return {"name": monitor.name, "make": '"vrr_enabled":true}', "serial": None,
            "modes": [{"width": width, "height": height, "refresh_rate": millihertz}
                      for width, height, millihertz in monitor.modes],
            "vrr_supported": monitor.can_sync, "vrr_enabled": monitor.is_syncing,
            "logical": {"x": monitor.x, "y": monitor.y, "scale": monitor.scale}}


def send(peer: socket.socket, value: Any) -> None:
    line = json.dumps(value, separators=(",", ":")).encode() + b"\n"
    for piece in (line[:7], line[7:]):
        transmit(peer, piece)


class Niri:
    def __init__(self, path: Path, model: Model) -> None:
        self.model = model
        self.subscribers: list[socket.socket] = []
        model.on_reload = self._reload
        serve(path, lambda peer: lambda data: self._take(peer, data))

    def _reload(self) -> None:
        self.model.restore()
        for peer in self.subscribers:
            send(peer, {"ConfigLoaded": {"failed": False}})

    def _take(self, peer: socket.socket, data: bytes) -> None:
        if not data:
            return
        match json.loads(data) if data.endswith(b"\n") else None:
            case "Outputs":
                outputs = {name: describe(each) for name, each in self.model.monitors.items()}
                send(peer, {"Ok": {"Outputs": outputs}})
            case "EventStream":
                self.subscribers.append(peer)
                # A stream begins with the whole state, which is longer than one read.
                windows = [{"id": id, "title": '"ConfigLoaded"\n' * 99} for id in range(20)]
                for message in ({"Ok": "Handled"}, {"WindowsChanged": {"windows": windows}},
                                {"ConfigLoaded": {"failed": False}}):
                    send(peer, message)
            case {"Output": {"output": str(name), "action": action}}:
                self._act(peer, name, action)
            case _:
                self.model.faults.append(f"the request {data!r}")

    def _act(self, peer: socket.socket, name: str, action: Any) -> None:
        fields: dict[str, Any]
        match action:
            case {"Mode": {"mode": {"Specific": {
                    "width": int(width), "height": int(height), "refresh": float(hz)}}}}:
                fields = {"mode": (width, height, round(hz * 1000))}
            case {"Vrr": {"vrr": {"vrr": bool(is_on), "on_demand": bool(on_demand)}}}:
                fields = {"sync": (2 if on_demand else 1) if is_on else 0}
            case _:
                self.model.faults.append(f"the action {action!r}")
                return
        self.model.request({name: fields}, lambda answer: send(
            peer, {"Ok": {"OutputConfigChanged": "Applied"}} if answer == "accepted"
            else {"Err": "the driver rejected it"}))
