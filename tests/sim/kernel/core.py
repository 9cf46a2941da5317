# SPDX-License-Identifier: MIT
"""Serves the simulated processes' system calls, and keeps the open files and the record."""

from __future__ import annotations

import errno
import os
import select
import socket
import threading
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING, Callable

from . import calls
from .calls import Call, CallerGone, refusal
from .disk import Disk
from .record import Event
from .uevents import Uevents, has_unread_data

if TYPE_CHECKING:
    from .device import Device


def _resolve(path: str) -> str:
    """Far quicker than os.path.realpath(), and every open of every test comes through here."""
    try:
        fd = os.open(path, os.O_PATH)
    except OSError:
        return os.path.realpath(path)
    try:
        return os.readlink(f"/proc/self/fd/{fd}").removesuffix(" (deleted)")
    finally:
        os.close(fd)


class File:
    """An open file description, which lasts until its last descriptor is closed."""

    socket: socket.socket

    def __init__(self, device: Device, program: str) -> None:
        self.device = device
        self.program = program
        self.stale = False  # the device has been unplugged since

    def write(self, data: bytes) -> None:
        raise refusal(errno.EINVAL)

    def ioctl(self, call: Call) -> int:
        raise refusal(errno.ENOTTY)

    def release(self) -> None:
        pass


class Kernel:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.lock = threading.Condition()
        self.devices: list[Device] = []
        self.files: dict[int, File] = {}  # by the inode of the process's end
        self.events: list[Event] = []
        self.reads: set[str] = set()  # "device/attribute"
        self.observers: list[Callable[[], None]] = []  # called after each event
        self.crashes: list[str] = []
        self.now: Callable[[], float] = time.monotonic
        self.disk = Disk()
        self.uevents = Uevents(root, self.lock)
        for directory in ("sys/bus", "sys/class", "sys/devices", "dev"):
            (root / directory).mkdir(parents=True)

        self._running = True
        self._servers = ThreadPoolExecutor(max_workers=32)
        self._hangups = select.epoll()
        self._wakeup, self._waker = os.pipe()
        self._listener = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        self._listener.bind(str(root / "kernel"))
        (root / "kernel").chmod(0o666)
        self._listener.listen()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._running = False
        os.write(self._waker, b".")
        self._thread.join()
        self._servers.shutdown(wait=False)
        with self.lock:
            for file in self.files.values():
                file.socket.close()
            self.files.clear()
            self.uevents.close()
            self._listener.close()
            self._hangups.close()
            os.close(self._wakeup)
            os.close(self._waker)

    def log(self, event: Event) -> None:
        event.time = self.now()
        self.events.append(event)
        for observer in self.observers:
            observer()

    def send_uevent(self, properties: dict[str, str]) -> None:
        had_backlog = self.uevents.flush()
        self.uevents.send(properties)
        if self.uevents.flush() and not had_backlog:
            os.write(self._waker, b".")

    def install(self, file: File, kind: int = socket.SOCK_SEQPACKET) -> socket.socket:
        """Returns the process's end of a new open file."""
        file.socket, theirs = socket.socketpair(socket.AF_UNIX, kind)
        inode = os.fstat(theirs.fileno()).st_ino
        theirs.bind(f"\0paneld-sim-{inode}")
        self.files[inode] = file
        self._hangups.register(file.socket, select.EPOLLIN)
        return theirs

    def catch_up(self) -> None:
        """Handles the closes, and the writes from inside libc, that have already happened."""
        with self.lock:
            while self._running and (ready := dict(self._hangups.poll(0))):
                for inode, file in list(self.files.items()):
                    if file.socket.fileno() in ready:
                        self._drain(inode, file)

    def all_delivered(self) -> bool:
        """Whether every uevent and input event has been read."""
        with self.lock:
            self.catch_up()
            return self.uevents.all_read() and not any(
                has_unread_data(file.socket) for file in self.files.values())

    def _drain(self, inode: int, file: File) -> None:
        try:
            if data := file.socket.recv(4096):
                file.write(data)
                return
        except ConnectionResetError:
            pass
        except OSError:
            return  # a refused write, which is in the record
        del self.files[inode]
        self._hangups.unregister(file.socket)
        file.socket.close()
        if not file.stale:
            file.release()

    def _run(self) -> None:
        poll = select.poll()
        for fd in (self._listener.fileno(), self._hangups.fileno(), self._wakeup):
            poll.register(fd, select.POLLIN)
        backlog = False
        while self._running:
            ready = dict(poll.poll(5 if backlog else None))
            if self._wakeup in ready:
                os.read(self._wakeup, 4096)
            if self._listener.fileno() in ready:
                connection = self._listener.accept()[0]
                # In another thread, because a slow device holds up only its caller.
                self._servers.submit(self._serve, connection)
            with self.lock:
                self.catch_up()
                backlog = self.uevents.flush()

    def _serve(self, connection: socket.socket) -> None:
        with connection:
            try:
                call = Call(connection)
                with self.lock:
                    self.catch_up()
                    try:
                        result = self._dispatch(call)
                    except OSError as error:
                        result = -error.errno
                    call.finish(result)
            except CallerGone:
                pass
            except Exception:
                self.crashes.append(traceback.format_exc())

    def _dispatch(self, call: Call) -> int | socket.socket:
        if call.kind == calls.OPEN:
            return self._open(os.fsdecode(call.data), call.number, call.program)
        if call.kind == calls.DISK:
            return self.disk.attempt(call.data.decode(), call.number)
        file = self.files.get(call.inode)
        if not file or file.stale:
            raise refusal(errno.ENODEV)
        file.program = call.program
        if call.kind == calls.IOCTL:
            return file.ioctl(call)
        file.write(call.data)
        return len(call.data)

    def _open(self, name: str, flags: int, program: str) -> int | socket.socket:
        path = _resolve(f"{self.root}{name}")
        writing = flags & os.O_ACCMODE != os.O_RDONLY
        for device in self.devices:
            if device.node and path == str(device.node):
                return device.open_node(program)
            if attribute := device.attribute_at(path):
                return device.open_attribute(attribute, writing, program)
        if writing:
            raise refusal(errno.EACCES if os.path.exists(path) else errno.ENOENT)
        return calls.PASS
