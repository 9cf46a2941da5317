# SPDX-License-Identifier: MIT
"""Sends device events as udevd does, to the sockets that umockdev puts in netlink's place."""

import fcntl
import itertools
import socket
import struct
import termios
from collections import deque
from contextlib import contextmanager
from pathlib import Path
from threading import Condition
from typing import Iterator, Optional

_HEADER_SIZE = 40


def _filter_hash(text: str) -> int:
    """MurmurHash2 with seed 0, which libudev's socket filter compares."""
    def multiply(value: int) -> int:
        return value * 0x5BD1E995 & 0xFFFFFFFF

    data = text.encode()
    whole = len(data) & ~3
    state = len(data)
    for (word,) in struct.iter_unpack("=I", data[:whole]):
        word = multiply(word)
        state = multiply(state) ^ multiply(word ^ word >> 24)
    if data[whole:]:
        state = multiply(state ^ int.from_bytes(data[whole:], "little"))
    state = multiply(state ^ state >> 13)
    return state ^ state >> 15


def _encode(properties: dict[str, str]) -> bytes:
    body = "".join(f"{key}={value}\0" for key, value in properties.items()).encode()
    hashes = _filter_hash(properties["SUBSYSTEM"]), _filter_hash(properties.get("DEVTYPE", ""))
    return (b"libudev\0" + struct.pack("!I", 0xFEEDCAFE)
            + struct.pack("=3I", _HEADER_SIZE, _HEADER_SIZE, len(body))
            + struct.pack("!4I", *hashes, 0, 0) + body)


def has_unread_data(sender: socket.socket) -> bool:
    return fcntl.ioctl(sender, termios.TIOCOUTQ, bytes(4)) != bytes(4)


class _Monitor:
    """A Unix socket queues far fewer messages than netlink, so the rest wait here."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.backlog: deque[bytes] = deque()
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK)

    def flush(self) -> None:
        try:
            while self.backlog:
                self.socket.sendto(self.backlog[0], str(self.path))
                self.backlog.popleft()
        except BlockingIOError:
            pass
        except (ConnectionError, FileNotFoundError):
            self.backlog.clear()


class Uevents:
    def __init__(self, root: Path, lock: Condition) -> None:
        self._root = root
        self._lock = lock
        self._delayed: Optional[list[dict[str, str]]] = None
        self._monitors: dict[Path, _Monitor] = {}
        self._sequence = itertools.count(1)

    @contextmanager
    def delayed(self) -> Iterator[None]:
        """Keeps events back until the end of the with statement, as a busy udevd does."""
        delayed: list[dict[str, str]] = []
        self._delayed = delayed
        try:
            yield
        finally:
            with self._lock:
                self._delayed = None
                for properties in delayed:
                    self.send(properties)

    def send(self, properties: dict[str, str]) -> None:
        if self._delayed is not None:
            self._delayed.append(properties)
            return
        message = _encode({**properties, "SEQNUM": str(next(self._sequence))})
        for path in self._root.glob("event[0-9]*"):
            if path not in self._monitors:
                self._monitors[path] = _Monitor(path)
            self._monitors[path].backlog.append(message)
        self.flush()

    def flush(self) -> bool:
        """Returns whether anything is left to send."""
        for monitor in self._monitors.values():
            monitor.flush()
        return any(monitor.backlog for monitor in self._monitors.values())

    def all_read(self) -> bool:
        return not self.flush() and not any(
            has_unread_data(monitor.socket) for monitor in self._monitors.values())

    def close(self) -> None:
        for monitor in self._monitors.values():
            monitor.socket.close()
        self._monitors.clear()
