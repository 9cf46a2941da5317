# SPDX-License-Identifier: MIT
"""The GPIO character device, version 2 (linux/gpio.h)."""

import errno
import socket
import struct
from dataclasses import dataclass
from typing import Optional

from .calls import Call, c_string, refusal
from .core import File, Kernel
from .device import Device

_CHIP_INFO, _LINE_INFO, _GET_LINE, _SET_CONFIG, _GET_VALUES, _SET_VALUES = (
    (0xB4, command) for command in (0x01, 0x05, 0x07, 0x0D, 0x0E, 0x0F))
_USED, _ACTIVE_LOW, _INPUT, _OUTPUT = 1, 2, 4, 8
_ATTRIBUTE_FLAGS, _ATTRIBUTE_VALUES = 1, 2
_REQUEST_FD_OFFSET = 588


@dataclass
class Line:
    name: str
    level: Optional[int] = None  # None while it floats
    consumer: Optional[str] = None
    active_low: bool = False


def _line_settings(config: bytes, index: int) -> tuple[int, int]:
    """The flags and the logical value that a gpio_v2_line_config gives one of its lines."""
    flags, count = struct.unpack_from("=QI", config)
    found: dict[int, int] = {}
    for kind, value, mask in struct.iter_unpack("=I4xQQ", config[32:32 + 24 * count]):
        if mask >> index & 1:
            found.setdefault(kind, value)
    flags = found.get(_ATTRIBUTE_FLAGS, flags)
    if flags & _INPUT and flags & _OUTPUT:
        raise refusal(errno.EINVAL)
    return flags, found.get(_ATTRIBUTE_VALUES, 0) >> index & 1


class GpioChip(Device):
    """Records "request" and "release" with a line's name, and each level under that name."""

    def __init__(self, kernel: Kernel, parent: Device, index: int, names: list[str]) -> None:
        super().__init__(kernel, parent, f"gpiochip{index}", "gpio")
        self.add_node(self.name, 254, index)
        self.label = parent.name
        self.lines = [Line(name) for name in names]
        self.keeps_released_levels = False  # the driver's choice

    def line(self, name: str) -> Line:
        self.kernel.catch_up()
        return next(line for line in self.lines if line.name == name)

    def level(self, name: str) -> Optional[int]:
        return self.line(name).level

    def open_node(self, program: str) -> socket.socket:
        self.apply_faults("open")
        return self.kernel.install(_ChipFile(self, program))

    def resume(self) -> None:
        for line in self.lines:
            line.level = line.level and 0

    def power_cycle(self) -> None:
        for line in self.lines:
            line.level = None


class _LinesFile(File):
    device: GpioChip

    def __init__(self, chip: GpioChip, program: str, lines: list[Line]) -> None:
        super().__init__(chip, program)
        self.lines = lines

    def configure(self, config: bytes) -> None:
        for index, line in enumerate(self.lines):
            flags, value = _line_settings(config, index)
            line.active_low = bool(flags & _ACTIVE_LOW)
            if flags & _OUTPUT:
                self._drive(line, value ^ line.active_low)
            elif flags & _INPUT:
                self._drive(line, None)

    def ioctl(self, call: Call) -> int:
        if call.command == _SET_CONFIG:
            self.configure(*call.unpack("272s"))
            return 0
        if call.command not in (_GET_VALUES, _SET_VALUES):
            raise refusal(errno.EINVAL)
        bits, mask = call.unpack("=QQ")
        chosen = [(index, line) for index, line in enumerate(self.lines) if mask >> index & 1]
        if not chosen:
            raise refusal(errno.EINVAL)
        if call.command == _GET_VALUES:
            for _, line in chosen:
                self.device.apply_faults(f"read {line.name}")
            call.pack("=Q", sum(((line.level or 0) ^ line.active_low) << index
                                for index, line in chosen))
            return 0
        for index, line in chosen:
            if line.level is None:
                raise refusal(errno.EPERM)
            self._drive(line, bits >> index & 1 ^ line.active_low)
        return 0

    def release(self) -> None:
        for line in self.lines:
            line.consumer = None
            if not self.device.keeps_released_levels:
                line.level = None
            self.device.note("release", line.name, self.program)

    def _drive(self, line: Line, level: Optional[int]) -> None:
        with self.device.operation(line.name, level, self.program):
            line.level = level


class _ChipFile(File):
    device: GpioChip

    def ioctl(self, call: Call) -> int:
        chip = self.device
        if call.command == _CHIP_INFO:
            call.pack("=32s32sI", chip.name.encode(), chip.label.encode(), len(chip.lines))
        elif call.command == _LINE_INFO:
            self._describe(call)
        elif call.command == _GET_LINE:
            self._request(call)
        else:
            raise refusal(errno.EINVAL)
        return 0

    def _line(self, offset: int) -> Line:
        if offset >= len(self.device.lines):
            raise refusal(errno.EINVAL)
        return self.device.lines[offset]

    def _describe(self, call: Call) -> None:
        offset, padding = call.unpack("=64xI172x16s")
        if any(padding):
            raise refusal(errno.EINVAL)
        line = self._line(offset)
        flags = _INPUT if line.level is None else _OUTPUT
        if line.consumer is not None:
            flags |= _USED
        call.pack("=32s32sIIQ", line.name.encode(), (line.consumer or "").encode(), offset, 0,
                  flags)

    def _request(self, call: Call) -> None:
        *offsets, consumer, config, count, padding = call.unpack("=64I32s272sI4x20s")
        if not 0 < count <= len(offsets) or any(padding):
            raise refusal(errno.EINVAL)
        lines = [self._line(offset) for offset in offsets[:count]]
        for line in lines:
            with self.device.operation("request", line.name, self.program):
                if line.consumer is not None or lines.count(line) > 1:
                    raise refusal(errno.EBUSY)
        file = _LinesFile(self.device, self.program, lines)
        file.configure(config)
        for line in lines:
            line.consumer = c_string(consumer)
        call.store_fd(call.address + _REQUEST_FD_OFFSET, self.device.kernel.install(file))
