# SPDX-License-Identifier: MIT
"""One system call of a simulated process; ../shim/calls.c is the other end."""

import errno
import os
import socket
import struct
from typing import Any

OPEN, WRITE, IOCTL, DISK = range(4)
PASS = 2**31 - 1

_RETURN, _RETURN_FD, _COPY_IN, _COPY_OUT, _STORE_FD = range(5)
_CALL = struct.Struct("=4Q32s")
_STEP = struct.Struct("=2Qq")


def refusal(code: int) -> OSError:
    return OSError(code, os.strerror(code))


def c_string(data: bytes) -> str:
    return data.partition(b"\0")[0].decode(errors="replace")


class CallerGone(Exception):
    """The process died in the middle of its call."""


class Call:
    def __init__(self, connection: socket.socket) -> None:
        self._connection = connection
        message = self._receive(8192)
        self.kind, self.inode, self.number, self.address, program = _CALL.unpack_from(message)
        self.program = c_string(program)
        self.data = message[_CALL.size:]

    @property
    def command(self) -> tuple[int, int]:
        """An ioctl's type and number."""
        return self.number >> 8 & 0xFF, self.number & 0xFF

    @property
    def size(self) -> int:
        """The size of an ioctl's argument."""
        return int(self.number >> 16 & 0x3FFF)

    def copy_in(self, address: int, size: int) -> bytes:
        if size == 0:
            return b""
        self._step(_COPY_IN, address, size)
        return self._receive(size)

    def copy_out(self, address: int, data: bytes) -> None:
        if data:
            self._step(_COPY_OUT, address, len(data))
            self._send(data, [])

    def unpack(self, layout: str) -> tuple[Any, ...]:
        """The ioctl's argument."""
        if struct.calcsize(layout) > self.size:
            raise refusal(errno.EINVAL)
        return struct.unpack(layout, self.copy_in(self.address, struct.calcsize(layout)))

    def pack(self, layout: str, *values: object) -> None:
        self.copy_out(self.address, struct.pack(layout, *values))

    def store_fd(self, address: int, file: socket.socket) -> None:
        with file:
            self._send(_STEP.pack(_STORE_FD, address, 0), [file.fileno()])

    def finish(self, result: int | socket.socket) -> None:
        if isinstance(result, int):
            self._step(_RETURN, 0, result)
            return
        with result:
            self._send(_STEP.pack(_RETURN_FD, 0, 0), [result.fileno()])

    def _step(self, kind: int, address: int, value: int) -> None:
        self._send(_STEP.pack(kind, address, value), [])

    def _send(self, data: bytes, fds: list[int]) -> None:
        try:
            if fds:
                socket.send_fds(self._connection, [data], fds)
            else:
                self._connection.send(data)
        except ConnectionError:
            raise CallerGone from None

    def _receive(self, size: int) -> bytes:
        try:
            if data := self._connection.recv(size):
                return data
        except ConnectionError:
            pass
        raise CallerGone
