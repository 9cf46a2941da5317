# SPDX-License-Identifier: MIT
"""What all devices share: a sysfs directory, uevents, the record and injected faults."""

from __future__ import annotations

import errno
import os
import re
import shutil
import socket
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Iterator, Optional

from ..wait import wait_for
from . import calls
from .calls import refusal
from .core import File, Kernel
from .record import OUTSIDE, Event

_BUSES = ("pci", "platform", "gpio", "wmi")


def number(value: int | str) -> int:
    if not isinstance(value, int):
        raise refusal(errno.EINVAL)
    return value


class _AttributeFile(File):
    def __init__(self, device: Device, attribute: str, program: str) -> None:
        super().__init__(device, program)
        self.attribute = attribute

    def write(self, data: bytes) -> None:
        self.device.write(self.attribute, data.decode(errors="replace"), self.program)


class Device:
    """Starts unplugged. A subclass names its writable attributes and judges them in store()."""

    writable: tuple[str, ...] = ()

    def __init__(self, kernel: Kernel, parent: Device | str, name: str, subsystem: str,
                 attributes: Optional[dict[str, Any]] = None, driver: str = "") -> None:
        """parent is a device, or a directory under /sys/devices."""
        self.kernel = kernel
        self.parent = parent if isinstance(parent, Device) else None
        directory = self.parent.devpath if self.parent else f"/devices/{parent}"
        self.devpath: str = f"{directory}/{name}"
        self.path = kernel.root / f"sys{self.devpath}"
        self.name = self.path.name
        self.subsystem = subsystem
        self.driver = driver
        self.attributes = attributes or {}
        self.properties = {"DRIVER": driver} if driver else {}
        self.node: Optional[Path] = None
        self._unplugged_children: list[Device] = []
        self._failures: dict[str, tuple[int, Optional[int]]] = {}
        self._delays: dict[str, float] = {}
        self._held: set[str] = set()
        self._waiting = 0

    # For tests

    @property
    def plugged(self) -> bool:
        return self in self.kernel.devices

    def plug(self) -> None:
        """Adds the device, and those below it that were unplugged with it."""
        with self.kernel.lock:
            self.path.mkdir(parents=True, exist_ok=True)
            for attribute, value in self.attributes.items():
                self.show(attribute, value, force=True)
            for link, target in self.links().items():
                link.parent.mkdir(parents=True, exist_ok=True)
                target.mkdir(parents=True, exist_ok=True)
                link.unlink(missing_ok=True)
                link.symlink_to(os.path.relpath(target, link.parent))
            if self.node:
                self.node.parent.mkdir(exist_ok=True)
                self.node.touch()
            if self.subsystem:
                self._publish("uevent", "".join(
                    f"{key}={value}\n" for key, value in self.properties.items()).encode())
            self.kernel.devices.append(self)
            self.uevent("add")
            while self._unplugged_children:
                self._unplugged_children.pop().plug()

    def unplug(self) -> None:
        with self.kernel.lock:
            self._unplugged_children = [
                device for device in reversed(self.kernel.devices) if device.parent is self]
            for child in self._unplugged_children:
                child.unplug()
            self.kernel.devices.remove(self)
            for file in self.open_files():
                file.release()
                file.stale = True
                file.socket.shutdown(socket.SHUT_WR)
            for link in (*self.links(), self.node):
                if link:
                    link.unlink(missing_ok=True)
            shutil.rmtree(self.path)
            self.uevent("remove")

    def writes(self, what: str) -> list[Any]:
        """The values of `what` that the device took from simulated processes, in order."""
        return [event.value for event in self.events
                if event.what == what and not event.error and event.by != OUTSIDE]

    @property
    def events(self) -> list[Event]:
        self.kernel.catch_up()
        return [event for event in self.kernel.events if event.device == self.name]

    def open_files(self) -> list[File]:
        with self.kernel.lock:
            self.kernel.catch_up()
            return [file for file in self.kernel.files.values()
                    if file.device is self and not file.stale]

    def fail(self, what: str, code: int, times: Optional[int] = None) -> None:
        """Refuses `what`, as the record names it, or "read ATTRIBUTE", until mend()."""
        self._failures[what] = code, times

    def mend(self) -> None:
        self._failures.clear()
        self._delays.clear()

    def slow(self, what: str, seconds: float) -> None:
        self._delays[what] = seconds

    @contextmanager
    def hold(self, what: str) -> Iterator[None]:
        """Blocks whoever attempts `what` until the end of the with statement."""
        self._held.add(what)
        try:
            yield
        finally:
            with self.kernel.lock:
                self._held.remove(what)
                self.kernel.lock.notify_all()

    @property
    def holding(self) -> int:
        """The number of callers that hold() is blocking."""
        return self._waiting if self._held else 0

    def wait_until_blocked(self) -> None:
        wait_for(lambda: self._waiting, f"a process to block in {self.name}")

    def write(self, attribute: str, value: int | str, by: str = OUTSIDE) -> None:
        """A write to sysfs; by default, another program's."""
        text = str(value).removesuffix("\n")
        parsed: int | str = int(text) if re.fullmatch(r"0|[1-9][0-9]*", text) else text
        with self.operation(attribute, parsed, by):
            self.store(attribute, parsed)

    def show(self, attribute: str, value: Any, force: bool = False) -> None:
        """Changes what an attribute reads as, with no event."""
        with self.kernel.lock:
            self.attributes[attribute] = value
            if force or self.plugged:
                self._publish(attribute,
                              value if isinstance(value, bytes) else f"{value}\n".encode())

    def uevent(self, action: str = "change", **extra: str) -> None:
        if self.subsystem:
            with self.kernel.lock:
                self.kernel.send_uevent({
                    "ACTION": action, "DEVPATH": self.devpath, "SUBSYSTEM": self.subsystem,
                    **self.properties, **extra,
                    **({"DEVNAME": f"/dev/{self.properties['DEVNAME']}"} if self.node else {})})

    # For subclasses

    def store(self, attribute: str, value: int | str) -> None:
        raise NotImplementedError

    def open_node(self, program: str) -> socket.socket:
        raise NotImplementedError

    def resume(self) -> None:
        """What sleep does to the hardware."""

    def power_cycle(self) -> None:
        """What a reboot does to it."""

    def add_node(self, name: str, major: int, minor: int) -> None:
        self.node = self.kernel.root / "dev" / name
        self.attributes["dev"] = f"{major}:{minor}"
        self.properties.update(MAJOR=str(major), MINOR=str(minor), DEVNAME=name)

    def links(self) -> dict[Path, Path]:
        if not self.subsystem:
            return {}
        sys = self.kernel.root / "sys"
        if self.subsystem in _BUSES:
            home = sys / "bus" / self.subsystem
            links = {home / "devices" / self.name: self.path}
        else:
            home = sys / "class" / self.subsystem
            links = {home / self.name: self.path}
            if self.parent:
                links[self.path / "device"] = self.parent.path
        links[self.path / "subsystem"] = home
        if self.driver:
            links[self.path / "driver"] = home / "drivers" / self.driver
            links[home / "drivers" / self.driver / self.name] = self.path
        if self.node:
            links[sys / "dev/char" / self.attributes["dev"]] = self.path
        return links

    @contextmanager
    def operation(self, what: str, value: Any, by: str) -> Iterator[None]:
        """Applies the injected faults to the body, and records how it ended."""
        with self.kernel.lock:
            event = Event(self.name, what, value, by)
            try:
                if by != OUTSIDE:
                    self.apply_faults(what)
                yield
            except OSError as error:
                event.error = error.errno
                raise
            finally:
                self.kernel.log(event)

    def note(self, what: str, value: Any, by: str) -> None:
        """Records what cannot fail."""
        self.kernel.log(Event(self.name, what, value, by))

    def apply_faults(self, what: str) -> None:
        done = time.monotonic() + self._delays.get(what, 0)
        self._waiting += 1
        while what in self._held or time.monotonic() < done:
            self.kernel.lock.wait(None if what in self._held else done - time.monotonic())
        self._waiting -= 1
        if not self.plugged:
            raise refusal(errno.ENODEV)
        if what in self._failures:
            code, times = self._failures.pop(what)
            if times != 1:
                self._failures[what] = code, times and times - 1
            raise refusal(code)

    # For the kernel

    def attribute_at(self, path: str) -> Optional[str]:
        attribute = path.removeprefix(f"{self.path}/")
        return attribute if attribute in self.attributes or attribute in self.writable else None

    def open_attribute(self, attribute: str, writing: bool, program: str) -> int | socket.socket:
        if not writing:
            self.kernel.reads.add(f"{self.name}/{attribute}")
            self.apply_faults(f"read {attribute}")
            return calls.PASS
        if attribute not in self.writable:
            with self.operation(attribute, None, program):
                raise refusal(errno.EACCES)
        return self.kernel.install(_AttributeFile(self, attribute, program))

    def _publish(self, attribute: str, content: bytes) -> None:
        """A reader sees the old content or the new, as in sysfs."""
        path = self.path / attribute
        with suppress(FileExistsError):
            path.parent.mkdir(parents=True)
        temporary = self.kernel.root / "attribute.new"
        temporary.write_bytes(content)
        temporary.replace(path)
