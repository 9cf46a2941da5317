# SPDX-License-Identifier: MIT
"""A client of paneld's bus API, typed by the XML in dbus/."""

from __future__ import annotations

import functools
from contextlib import contextmanager
from typing import Any, Callable, Iterator
from xml.etree import ElementTree

from .bus import PROPERTIES, BusError, Connection, Reply, flush_dispatcher
from .programs import SOURCE

NAME = "org.paneld.Paneld1"
ROOT = "/org/paneld/Paneld1"
FADE_DEFAULT = 2**32 - 1


@functools.cache
def documented_interfaces() -> dict[str, ElementTree.Element]:
    return {interface.attrib["name"]: interface for path in SOURCE.glob("dbus/*.xml")
            for interface in ElementTree.parse(path).iter("interface")}


@functools.cache
def _member(name: str) -> tuple[str, ElementTree.Element]:
    for interface, members in documented_interfaces().items():
        for member in members:
            if member.get("name") == name and interface != f"{NAME}.Agent":
                return interface, member
    raise AttributeError(f"the XML in dbus/ has no {name}")


@contextmanager
def refused(error: str, *words: str) -> Iterator[None]:
    """The body must raise paneld's error of this name, with these words in its message."""
    try:
        yield
    except BusError as raised:
        assert raised.name == f"{NAME}.Error.{error}", f"expected {error}, got {raised}"
        for word in words:
            assert word.lower() in raised.message.lower(), f"{word!r} is not in: {raised}"
    else:
        raise AssertionError(f"expected {error}, but the call succeeded")


class Object:
    """object.Brightness reads a property, and object.SetBrightness(40, 0) calls a method."""

    def __init__(self, connection: Connection, path: str,
                 meanwhile: Callable[[Reply], None]) -> None:
        self.connection = connection
        self.path = path
        self._meanwhile = meanwhile

    def __getattr__(self, name: str) -> Any:
        interface, member = _member(name)
        if member.tag == "property":
            return self.connection.call((NAME, self.path, PROPERTIES), "Get", "ss", interface, name)
        return lambda *arguments: self.begin(name, *arguments).result(self._meanwhile)

    def begin(self, method: str, *arguments: object) -> Reply:
        """Calls without waiting."""
        return self.connection.begin(*self._method(method), *arguments)

    def watch(self) -> Signals:
        return Signals(self.connection, self.path)

    def _method(self, name: str) -> tuple[tuple[str, str, str], str, str]:
        interface, member = _member(name)
        return (NAME, self.path, interface), name, "".join(
            argument.attrib["type"] for argument in member.findall("arg[@direction='in']"))


class Signals:
    """The signals of one object from now on, up to the moment of asking."""

    def __init__(self, connection: Connection, path: str) -> None:
        self._connection = connection
        self._path = path
        self._received: list[tuple[str, str, tuple[Any, ...]]] = []
        ping(connection)  # A daemon that has just started still has its first signals to send.
        connection.subscribe(
            NAME, lambda path, name, body: self._received.append((path, name, body)))

    def named(self, name: str) -> list[tuple[Any, ...]]:
        ping(self._connection)
        flush_dispatcher()
        return [arguments for path, signal, arguments in self._received
                if (path, signal) == (self._path, name)]

    def values(self, property: str) -> list[Any]:
        return [changed[property] for _, changed, _ in self.named("PropertiesChanged")
                if property in changed]


class Mirror:
    """A settings panel's copy of a panel's properties: read once, then kept up by signals."""

    def __init__(self, client: Client, panel_id: str) -> None:
        self._client = client
        self._path = client.panel_of(panel_id).path
        self._copy = self._read()
        client.connection.subscribe(NAME, self._on_signal)

    def stale(self) -> dict[str, tuple[Any, Any]]:
        """The copy's value and the daemon's, wherever they differ."""
        fresh = self._read()
        ping(self._client.connection)
        flush_dispatcher()
        return {name: (self._copy.get(name), fresh.get(name)) for name in {*self._copy, *fresh}
                if self._copy.get(name) != fresh.get(name)}

    def _read(self) -> dict[str, Any]:
        return _merged(self._client.managed_objects().get(self._path, {}))

    def _on_signal(self, path: str, name: str, body: tuple[Any, ...]) -> None:
        if name == "PropertiesChanged" and path == self._path:
            self._copy.update(body[1])
        elif name.startswith("Interfaces") and body[0] == self._path:
            self._copy = _merged(body[1]) if name == "InterfacesAdded" else {}


def _merged(interfaces: dict[str, dict[str, Any]]) -> dict[str, Any]:
    return {name: value for each in interfaces.values() for name, value in each.items()}


def ping(connection: Connection) -> None:
    """Twice, so that the daemon's loop has also run what it deferred."""
    for _ in range(2):
        connection.call((NAME, ROOT, "org.freedesktop.DBus.Peer"), "Ping")


class Client:
    def __init__(self, connection: Connection,
                 meanwhile: Callable[[Reply], None] = lambda reply: None) -> None:
        """meanwhile is called again and again while a method's reply is awaited."""
        self.connection = connection
        self._meanwhile = meanwhile
        self.manager = Object(connection, ROOT, meanwhile)
        self.panel = self.panel_of("auto")

    def panel_of(self, panel_id: str) -> Object:
        return Object(self.connection, f"{ROOT}/panel/{panel_id}", self._meanwhile)

    def ping(self) -> None:
        ping(self.connection)

    def managed_objects(self) -> Any:
        return self.connection.call((NAME, ROOT, "org.freedesktop.DBus.ObjectManager"),
                                    "GetManagedObjects")

    def panel_ids(self) -> list[str]:
        return sorted(path.rpartition("/")[2] for path in self.managed_objects()
                      if path.startswith(f"{ROOT}/panel/"))
