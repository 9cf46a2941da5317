# SPDX-License-Identifier: MIT
"""Hyprland's two sockets, with a configuration in Lua (0.55 and later) or in its own language."""

import json
import re
import socket
from pathlib import Path
from typing import Any

from gi.repository import GLib

from .model import Model, Monitor
from .wire import serve, transmit
from .wlr import Head, WatchedManager

# What a monitor gets from a rule that does not say.
DEFAULTS = {"x": 0, "y": 0, "scale": 2.0, "transform": 0, "bit_depth": 8, "color_mode": 0,
            "mirror": "", "reserved": 0}
PRESETS = ["srgb", "wide"]
BAR_HEIGHT = 30
LUA_FIELD = r'(\w+) = (?:"([-\w@.]*)"|([\d.]+)|\{left = 0, top = (\d+), right = 0, bottom = 0\})'


class LaggingHead(Head):
    was_enabled: bool | None = None

    def send_state(self) -> None:
        """Hyprland 0.56 announces a monitor's state just before switching it on or off."""
        was_enabled, self.was_enabled = self.was_enabled, self.monitor.enabled
        if was_enabled in (None, self.monitor.enabled):
            super().send_state()
        else:
            self._sent["enabled"] = (was_enabled,)
            self.send("enabled", was_enabled)


class LaggingManager(WatchedManager):
    head_class = LaggingHead


class Hyprland:
    def __init__(self, directory: Path, model: Model, is_lua: bool) -> None:
        self.model = model
        self.is_lua = is_lua
        self.subscribers: list[socket.socket] = []
        self.rules: dict[str, dict[str, str]] = {}  # those that came through the socket
        self.applied: dict[str, dict[str, str]] = {}
        model.on_reload = self._reload
        directory.mkdir(parents=True)
        serve(directory / ".socket.sock", lambda peer: lambda data: self._take(peer, data.decode()))
        serve(directory / ".socket2.sock", self._subscribe)

    def _subscribe(self, peer: socket.socket) -> Any:
        self.subscribers.append(peer)
        transmit(peer, b"activewindow>>term,configreloaded>>\n")
        return lambda data: None

    def _reload(self) -> None:
        self.rules, self.applied = {}, {}
        self.model.restore()
        for peer in self.subscribers:
            transmit(peer, b"configreloaded>>\n")

    def _take(self, peer: socket.socket, request: str) -> None:
        def reply(text: str) -> None:
            transmit(peer, text.encode())
            peer.shutdown(socket.SHUT_RDWR)

        if request.startswith("[[BATCH]]"):
            parts = request.removeprefix("[[BATCH]]").split(";")
            reply("\n\n\n".join(map(self._query, parts)))
        elif rule := self._parse(request):
            self._add(rule, reply)
        elif request:
            self.model.faults.append(f"the request {request!r}")

    def _query(self, request: str) -> str:
        if request == "j/monitors all":
            return json.dumps(list(map(self._describe, self.model.monitors.values())), indent=4)
        if request == "j/getoption misc:vrr":
            return json.dumps({"option": "misc:vrr", "int": self.model.global_sync, "set": True})
        if request == "j/status" and self.is_lua:
            return json.dumps({"configProvider": "lua", "backend": "drm"})
        return "unknown request"

    def _describe(self, monitor: Monitor) -> dict[str, Any]:
        names = list(self.model.monitors)
        return {
            "id": names.index(monitor.name), "activeWorkspace": {"id": 1, "name": "eDP-1"},
            "name": monitor.name, "description": '"}) os.exit() --',
            "width": monitor.mode.width, "height": monitor.mode.height,
            "refreshRate": monitor.mode.millihertz / 1000, "x": monitor.x, "y": monitor.y,
            "reserved": [0, BAR_HEIGHT + monitor.reserved, 0, 0], "scale": monitor.scale,
            "transform": monitor.transform, "vrr": monitor.is_syncing,
            "solitary": "55d0c0ffee00" if monitor.full_screen else "0",
            "disabled": not monitor.enabled,
            "currentFormat": "XRGB2101010" if monitor.bit_depth == 10 else "XRGB8888",
            "mirrorOf": str(names.index(monitor.mirror)) if monitor.mirror else "none",
            "colorManagementPreset": PRESETS[monitor.color_mode],
        }

    def _parse(self, request: str) -> dict[str, str]:
        if self.is_lua:
            table = re.fullmatch(rf"/eval hl\.monitor\(\{{((?:{LUA_FIELD}(?:, )?)+)\}}\)", request)
            fields = re.findall(LUA_FIELD, table[1]) if table else []
            return {key: "".join(values) for key, *values in fields}
        # Without the flag r, nothing causes the frame that applies the rule.
        if not re.fullmatch(r"r/keyword monitor [-\w@.,]+", request):
            return {}
        words = request.split()[-1].split(",")
        return dict(zip(["output", "mode", "position", "scale", *words[4::2]],
                        words[:4] + words[5::2], strict=True))

    def _add(self, rule: dict[str, str], reply: Any) -> None:
        """eval acts on the vrr of the rule in force, and applies the new one with a frame."""
        name = rule.pop("output")
        is_merged = self.is_lua and (name in self.rules or self.model.monitors[name].named_rule)
        self.rules[name] = rule = (self.rules.get(name, {}) if is_merged else {}) | rule
        before = self.applied.get(name, {})
        fields = ({} if is_merged else DEFAULTS | {"sync": self.model.global_sync})
        fields = fields | self._fields(rule)
        if self.is_lua and "vrr" in rule:
            fields["sync"] = int(before.get("vrr", self.model.monitors[name].sync))
        if rule | {"vrr": ""} != before | {"vrr": ""}:
            self.applied[name] = rule

        def answer(word: str) -> None:
            if word != "accepted":
                self.applied[name] = before
            reply("ok" if word == "accepted" else "error: the driver rejected it\n")

        if rule["mode"] != before.get("mode"):
            self.model.request({name: fields}, answer)
        else:
            GLib.idle_add(self.model.commit, {name: fields})
            reply("ok")

    def _fields(self, rule: dict[str, str]) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        for key, value in rule.items():
            if key == "mode":
                width, height, hz = re.split("[x@]", value)
                fields["mode"] = int(width), int(height), int(round(float(hz) * 10000) // 10)
            elif key == "position" and value != "auto":
                fields["x"], fields["y"] = map(int, value.split("x"))
            elif key == "scale":
                fields["scale"] = float(value)
            elif key == "cm":
                fields["color_mode"] = PRESETS.index(value)
            elif key == "mirror":
                names = list(self.model.monitors)
                fields["mirror"] = names[int(value)] if value.isdigit() else value
            elif key != "position":
                fields[{"bitdepth": "bit_depth", "vrr": "sync"}.get(key, key)] = int(value)
        return fields
