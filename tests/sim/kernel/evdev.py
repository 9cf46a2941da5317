# SPDX-License-Identifier: MIT
"""Input devices with keys (linux/input.h)."""

import errno
import socket
import struct
from contextlib import suppress
from typing import Iterable

from .calls import Call, refusal
from .core import File, Kernel
from .device import Device

KEY_A, KEY_BRIGHTNESSDOWN, KEY_BRIGHTNESSUP = 30, 224, 225
RELEASE, PRESS, REPEAT = range(3)

_EV_SYN, _EV_KEY = 0, 1
_SYN_REPORT, _SYN_DROPPED = 0, 3
_VERSION, _ID, _NAME, _PHYS, _UNIQ, _PROPERTIES = 0x01, 0x02, 0x06, 0x07, 0x08, 0x09
_KEYS, _LEDS, _SWITCHES, _BITS = 0x18, 0x19, 0x1B, 0x20
_GRAB, _SET_MASK, _SET_CLOCK = 0x90, 0x93, 0xA0


def _bitmap(bits: Iterable[int]) -> int:
    return sum(1 << bit for bit in set(bits))


def _sysfs_bitmap(bits: Iterable[int]) -> str:
    bitmap, width = _bitmap(bits), 8 * struct.calcsize("l")
    shifts = reversed(range(0, max(bitmap.bit_length(), 1), width))
    return " ".join(f"{bitmap >> shift & (1 << width) - 1:x}" for shift in shifts)


class Keyboard(Device):
    """/dev/input/eventN. Records "open", "close", "grab" and "mask" (a type and its codes)."""

    def __init__(self, kernel: Kernel, index: int, title: str, keys: Iterable[int]) -> None:
        self.title = title
        self.keys = set(keys)
        self.down: set[int] = set()
        parent = Device(kernel, "virtual/input", f"input{index}", "input", {
            "name": title, "capabilities/ev": _sysfs_bitmap((_EV_SYN, _EV_KEY)),
            "capabilities/key": _sysfs_bitmap(self.keys)})
        parent.properties.update(NAME=f'"{title}"', KEY=_sysfs_bitmap(self.keys))
        parent.plug()
        super().__init__(kernel, parent, f"event{index}", "input")
        self.add_node(f"input/{self.name}", 13, 64 + index)

    def send(self, key: int, value: int) -> None:
        with self.kernel.lock:
            (self.down.add if value else self.down.discard)(key)
            for file in self._clients():
                if file.wants(key):
                    file.queue((_EV_KEY, key, value), (_EV_SYN, _SYN_REPORT, 0))

    def tap(self, key: int, repeats: int = 0) -> None:
        for value in (PRESS, *[REPEAT] * repeats, RELEASE):
            self.send(key, value)

    def overflow(self, down: Iterable[int] = ()) -> None:
        """Events were lost, after which these keys are down."""
        with self.kernel.lock:
            self.down = set(down)
            for file in self._clients():
                file.queue((_EV_SYN, _SYN_DROPPED, 0), (_EV_SYN, _SYN_REPORT, 0))

    def open_node(self, program: str) -> socket.socket:
        with self.operation("open", None, program):
            return self.kernel.install(_EventFile(self, program), socket.SOCK_STREAM)

    def _clients(self) -> list["_EventFile"]:
        return [file for file in self.open_files() if isinstance(file, _EventFile)]


class _EventFile(File):
    device: Keyboard

    def __init__(self, keyboard: Keyboard, program: str) -> None:
        super().__init__(keyboard, program)
        self.masks: dict[int, int] = {}

    def wants(self, key: int) -> bool:
        # The mask of type 0 is that of the types.
        return bool(self.masks.get(0, -1) >> _EV_KEY & self.masks.get(_EV_KEY, -1) >> key & 1)

    def queue(self, *events: tuple[int, int, int]) -> None:
        stamp = divmod(round(self.device.kernel.now() * 1e6), 1000000)
        with suppress(ConnectionError):
            self.socket.send(b"".join(struct.pack("llHHi", *stamp, *event) for event in events),
                             socket.MSG_DONTWAIT)

    def ioctl(self, call: Call) -> int:
        kind, command = call.command
        if kind != ord("E"):
            raise refusal(errno.EINVAL)
        if command == _GRAB:
            self.device.note("grab", bool(call.address), self.program)
        elif command == _SET_MASK:
            self._set_mask(call)
        elif command != _SET_CLOCK:
            answer = self._query(command, call.size)[:call.size]
            call.copy_out(call.address, answer)
            return 0 if command in (_VERSION, _ID) else len(answer)
        return 0

    def release(self) -> None:
        self.device.note("close", None, self.program)

    def _set_mask(self, call: Call) -> None:
        kind, size, address = call.unpack("=IIQ")
        mask = int.from_bytes(call.copy_in(address, size), "little")
        codes = [code for code in range(mask.bit_length()) if mask >> code & 1]
        with self.device.operation("mask", (kind, codes), self.program):
            self.masks[kind] = mask

    def _query(self, command: int, size: int) -> bytes:
        if command == _VERSION:
            return struct.pack("i", 0x010001)
        if command == _NAME:
            return self.device.title.encode() + b"\0"
        if command in (_PHYS, _UNIQ):
            raise refusal(errno.ENOENT)
        bits = {_BITS: {_EV_SYN, _EV_KEY}, _BITS + _EV_KEY: self.device.keys,
                _KEYS: self.device.down}
        if command in (_ID, _PROPERTIES, _KEYS, _LEDS, _SWITCHES) or command & ~0x1F == _BITS:
            return _bitmap(bits.get(command, ())).to_bytes(max(size, 96), "little")
        raise refusal(errno.EINVAL)
