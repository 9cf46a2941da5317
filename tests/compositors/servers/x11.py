# SPDX-License-Identifier: MIT
"""The few requests of X11 and RandR 1.3 that it takes to read and set a mode."""

import socket
import struct
from typing import Any

from .model import Mode, Model, Monitor
from .wire import serve, transmit

INTERN_ATOM, QUERY_EXTENSION, RANDR = 16, 98, 140
RANDR_REQUESTS = {0: "query_version", 4: "select_input", 9: "get_output_info",
                  15: "get_output_property", 20: "get_crtc_info", 21: "set_crtc_config",
                  25: "get_screen_resources_current"}
RANDR_EVENT, ROOT, EDID_ATOM, INTEGER_ATOM = 89, 0x100, 300, 19
FIRST_OUTPUT, FIRST_CRTC, FIRST_MODE = 0x200, 0x300, 0x400
STATUS = {"accepted": 0, "outdated": 1, "refused": 3}
# With these totals the dot clock is the rate in millihertz times 5000.
HTOTAL, VTOTAL = 2500, 2000


def padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def words(numbers: list[int]) -> bytes:
    return struct.pack(f"{len(numbers)}I", *numbers)


class Server:
    """
    An output and a mode keep their IDs once they have one, and an unplugged output is still
    listed. Monitors in the same place share a CRTC.
    """

    def __init__(self, model: Model, extensions: list[str]) -> None:
        self.model = model
        self.extensions = extensions
        self.names: list[str] = []
        self.modes: list[Mode] = []
        model.observers.append(self._number)
        self._number()

    def _number(self) -> None:
        for name, monitor in self.model.monitors.items():
            self.names += [name] * (name not in self.names)
            self.modes += sorted({monitor.mode, *monitor.modes} - set(self.modes))

    def output_id(self, monitor: Monitor) -> int:
        return FIRST_OUTPUT + self.names.index(monitor.name)

    def mode_id(self, mode: Mode) -> int:
        return FIRST_MODE + self.modes.index(mode)

    def clones(self, monitor: Monitor) -> list[Monitor]:
        return [each for each in self.model.monitors.values()
                if each.enabled and (each.x, each.y) == (monitor.x, monitor.y)]


class Client:
    def __init__(self, peer: socket.socket, server: Server) -> None:
        self.peer = peer
        self.server = server
        self.model = server.model
        self._buffer = b""
        self._sequence = -1  # until the connection has been set up

    def take(self, data: bytes) -> None:
        self._buffer += data
        if self._sequence < 0 and len(self._buffer) >= 12:
            self._buffer = self._buffer[12:]
            self._set_up()
        while self._sequence >= 0 and len(self._buffer) >= 4:
            major, minor, length = struct.unpack_from("BBH", self._buffer)
            if len(self._buffer) < 4 * length:
                return
            body, self._buffer = self._buffer[4:4 * length], self._buffer[4 * length:]
            self._sequence += 1
            self._dispatch(major, minor, body)

    def _set_up(self) -> None:
        body = struct.pack("4I2HB11x", 1, 0x200000, 0x1fffff, 0, 0, 0xffff, 1)
        body += struct.pack("I36x", ROOT)
        transmit(self.peer, struct.pack("Bx3H", 1, 11, 0, len(body) // 4) + body)
        self._sequence = 0

    def _dispatch(self, major: int, minor: int, body: bytes) -> None:
        if major == QUERY_EXTENSION:
            name = body[4:4 + struct.unpack_from("H", body)[0]].decode()
            self._reply("3B", name in self.server.extensions, RANDR, RANDR_EVENT)
        elif major == INTERN_ATOM:
            self._reply("I", EDID_ATOM)
        elif major == RANDR and minor in RANDR_REQUESTS:
            getattr(self, f"on_{RANDR_REQUESTS[minor]}")(body)
        else:
            self.model.faults.append(f"the X request {major}.{minor}")

    def _reply(self, layout: str, *fields: Any, tail: bytes = b"", detail: int = 0) -> None:
        body = padded(struct.pack(f"={layout}", *fields) + tail).ljust(24, b"\0")
        header = struct.pack("BBHI", 1, detail, self._sequence & 0xffff, len(body) // 4 - 6)
        transmit(self.peer, header + body)

    def _notify(self) -> None:
        transmit(self.peer, struct.pack("BxH28x", RANDR_EVENT + 1, self._sequence & 0xffff))

    def _name(self, body: bytes, first_id: int) -> str:
        return self.server.names[int(struct.unpack_from("I", body)[0]) - first_id]

    def on_query_version(self, body: bytes) -> None:
        self._reply("II", 1, 3)

    def on_select_input(self, body: bytes) -> None:
        self.model.observers.append(self._notify)

    def on_get_screen_resources_current(self, body: bytes) -> None:
        count, modes = len(self.server.names), self.server.modes
        ids = [first + index for first in (FIRST_CRTC, FIRST_OUTPUT) for index in range(count)]
        timings = b"".join(
            struct.pack("=IHHI4xH6xH6x", self.server.mode_id(mode), mode.width, mode.height,
                        mode.millihertz * HTOTAL * VTOTAL // 1000, HTOTAL, VTOTAL)
            for mode in modes)
        self._reply("II4H8x", 1, 1, count, count, len(modes), 0, tail=words(ids) + timings)

    def on_get_output_info(self, body: bytes) -> None:
        name = self._name(body, FIRST_OUTPUT)
        monitor = self.model.monitors.get(name)
        modes = [self.server.mode_id(mode) for mode in monitor.modes] if monitor else []
        crtc = 0
        if monitor and monitor.enabled:
            crtc = FIRST_CRTC + self.server.names.index(self.server.clones(monitor)[0].name)
        self._reply("II8xBx5H", 1, crtc, monitor is None, 0, len(modes), 0, 0, len(name),
                    tail=words(modes) + name.encode())

    def on_get_output_property(self, body: bytes) -> None:
        monitor = self.model.monitors.get(self._name(body, FIRST_OUTPUT))
        edid = bytes.fromhex(monitor.edid if monitor else "")
        part = edid[:4 * struct.unpack_from("I", body, 16)[0]]
        self._reply("3I12x", INTEGER_ATOM if edid else 0, len(edid) - len(part), len(part),
                    tail=part, detail=8 if edid else 0)

    def on_get_crtc_info(self, body: bytes) -> None:
        monitor = self.model.monitors.get(self._name(body, FIRST_CRTC))
        if not monitor or not monitor.enabled:
            self._reply("24x")
            return
        outputs = [self.server.output_id(each) for each in self.server.clones(monitor)]
        self._reply("IhhHHI4H", 1, monitor.x, monitor.y, *monitor.mode[:2],
                    self.server.mode_id(monitor.mode), 1 << monitor.transform, 0xf, len(outputs),
                    0, tail=words(outputs))

    def on_set_crtc_config(self, body: bytes) -> None:
        """As in Xorg, a monitor on the CRTC that the request leaves out goes off."""
        x, y, mode, rotation = struct.unpack_from("hhIH", body, 12)
        present = self.server.clones(self.model.monitors[self._name(body, FIRST_CRTC)])
        changes: dict[str, dict[str, Any]] = {each.name: {"enabled": False} for each in present}
        for offset in range(24, len(body), 4):
            changes[self._name(body[offset:], FIRST_OUTPUT)] = dict(
                x=x, y=y, mode=self.server.modes[mode - FIRST_MODE],
                transform=rotation.bit_length() - 1)
        self.model.request(changes, lambda verdict: self._reply("I", 1, detail=STATUS[verdict]))


def serve_x11(display: str, model: Model, extensions: list[str]) -> None:
    """The socket is abstract, so it leaves no file behind."""
    server = Server(model, extensions)
    serve(f"\0/tmp/.X11-unix/X{display[1:]}", lambda peer: Client(peer, server).take)
