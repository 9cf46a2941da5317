# SPDX-License-Identifier: MIT
"""A Wayland server's wire format. It shares no protocol description with the agent."""

from __future__ import annotations

import itertools
import socket
import struct
from pathlib import Path
from typing import Any, Callable, NamedTuple

from gi.repository import GLib

from .model import Model

FIRST_SERVER_ID = 0xFF000000


class ProtocolError(Exception):
    pass


class Message(NamedTuple):
    name: str
    since: int
    types: str


def messages(text: str) -> list[Message]:
    """From "name name:types name:SINCEtypes ...", in the order of their opcodes."""
    result = []
    for word in text.split():
        name, _, signature = word.partition(":")
        types = signature.lstrip("0123456789")
        result.append(Message(name, int(signature.removesuffix(types) or 1), types))
    return result


def serve(path: Path | str,
          connected: Callable[[socket.socket], Callable[[bytes], None]]) -> None:
    """
    A path that is a str is an abstract address. connected() returns what takes the client's bytes,
    and b"" at their end.
    """
    def receive(_fd: int, _condition: int, peer: socket.socket,
                take: Callable[[bytes], None]) -> bool:
        try:
            data = peer.recv(4096)
        except ConnectionError:
            data = b""
        take(data)
        return bool(data)

    def accept(_fd: int, _condition: int) -> bool:
        peer, _ = listener.accept()
        GLib.io_add_watch(peer.fileno(), 0, GLib.IO_IN | GLib.IO_HUP, receive, peer,
                          connected(peer))
        return True

    if isinstance(path, Path):
        path.unlink(missing_ok=True)
    listener = socket.create_server(str(path), family=socket.AF_UNIX)
    GLib.io_add_watch(listener.fileno(), 0, GLib.IO_IN, accept)


def transmit(peer: socket.socket, data: bytes) -> None:
    try:
        peer.sendall(data)
    except ConnectionError:
        pass  # The client has left, which reading will show.


class Resource:
    """A request NAME goes to on_NAME(); one without a method is not the agent's business."""

    interface: str
    requests: list[Message] = []
    events: list[Message] = []

    def __init__(self, client: Client, version: int, id: int = 0) -> None:
        self.client = client
        self.model = client.model
        self.version = version
        self.id = id or next(client.server_ids)
        client.objects[self.id] = self

    def send(self, name: str, *arguments: Any) -> None:
        """Does nothing if the client's version lacks the event, or the object has gone."""
        opcode = [event.name for event in self.events].index(name)
        _, since, types = self.events[opcode]
        if since <= self.version and self.id in self.client.objects:
            body = b"".join(_encode(*pair) for pair in zip(types, arguments, strict=True))
            header = struct.pack("II", self.id, (8 + len(body)) << 16 | opcode)
            transmit(self.client.peer, header + body)

    def destroy(self) -> None:
        del self.client.objects[self.id]
        if self.id < FIRST_SERVER_ID:
            self.client.display.send("delete_id", self.id)

    def model_changed(self) -> None:
        pass


def _encode(kind: str, value: Any) -> bytes:
    if kind == "s":
        text = b"" if value is None else value.encode() + b"\0"
        return struct.pack("I", len(text)) + text + bytes(-len(text) % 4)
    if kind in "on":
        return struct.pack("I", value.id)
    return struct.pack("I" if kind == "u" else "i", round(value * 256) if kind == "f" else value)


def expect(resource: Resource, kind: type) -> None:
    if not isinstance(resource, kind):
        raise ProtocolError(f"a {resource.interface} where a {kind.__name__} belongs")


class Global(NamedTuple):
    interface: str
    version: int
    bind: Callable[[Client, int, int], object]


Globals = Callable[[], dict[int, Global]]


class Callback(Resource):
    interface = "wl_callback"
    events = messages("done:u")


class Registry(Resource):
    interface = "wl_registry"
    requests = messages("bind:usun")
    events = messages("global:usu global_remove:u")

    def __init__(self, client: Client, id: int) -> None:
        super().__init__(client, 1, id)
        self.announced: dict[int, Global] = {}
        self.model_changed()

    def model_changed(self) -> None:
        before, self.announced = self.announced, self.client.globals()
        for name in before.keys() - self.announced.keys():
            self.send("global_remove", name)
        for name, each in self.announced.items():
            if name not in before:
                self.send("global", name, each.interface, each.version)

    def on_bind(self, name: int, interface: str, version: int, id: int) -> None:
        each = self.announced.get(name)
        if not each or each.interface != interface or not 0 < version <= each.version:
            raise ProtocolError(f"no global {name} is {interface} version {version}")
        each.bind(self.client, version, id)


class Display(Resource):
    interface = "wl_display"
    requests = messages("sync:n get_registry:n")
    events = messages("error:ous delete_id:u")

    def on_sync(self, id: int) -> None:
        callback = Callback(self.client, 1, id)
        callback.send("done", 0)
        callback.destroy()

    def on_get_registry(self, id: int) -> None:
        Registry(self.client, id)


class Client:
    def __init__(self, peer: socket.socket, model: Model, globals: Globals) -> None:
        self.peer = peer
        self.model = model
        self.globals = globals
        self.objects: dict[int, Resource] = {}
        self.server_ids = itertools.count(FIRST_SERVER_ID)
        self.display = Display(self, 1, 1)
        self._buffer = b""
        model.observers.append(self._model_changed)

    def take(self, data: bytes) -> None:
        if not data:
            self.model.observers.remove(self._model_changed)
        self._buffer += data
        while len(self._buffer) >= 8:
            id, opcode, size = struct.unpack_from("IHH", self._buffer)
            if len(self._buffer) < size:
                return
            body, self._buffer = self._buffer[8:size], self._buffer[max(size, 8):]
            try:
                self._dispatch(id, opcode, body)
            except (ProtocolError, struct.error) as error:
                self.model.faults.append(str(error))
                self.display.send("error", self.display, 0, str(error))
                self.peer.shutdown(socket.SHUT_RDWR)
                self._buffer = b""

    def _model_changed(self) -> None:
        for resource in list(self.objects.values()):
            resource.model_changed()

    def _find(self, id: int) -> Resource:
        if id not in self.objects:
            raise ProtocolError(f"no object {id:#x}")
        return self.objects[id]

    def _dispatch(self, id: int, opcode: int, body: bytes) -> None:
        resource = self._find(id)
        if opcode >= len(resource.requests) or resource.requests[opcode].since > resource.version:
            raise ProtocolError(f"{resource.interface} {resource.version} has no request {opcode}")
        name, _, types = resource.requests[opcode]
        if not hasattr(resource, f"on_{name}"):
            raise ProtocolError(f"{resource.interface}.{name} changes what must stay")
        getattr(resource, f"on_{name}")(*self._decode(types, body))

    def _decode(self, types: str, body: bytes) -> list[Any]:
        arguments = []
        for kind in types:
            (value,), body = struct.unpack_from("i" if kind in "if" else "I", body), body[4:]
            if kind == "s":
                value, body = body[:value - 1].decode(), body[value + -value % 4:]
            elif kind == "o":
                value = self._find(value)
            elif kind == "n" and (value in self.objects or not 0 < value < FIRST_SERVER_ID):
                raise ProtocolError(f"{value:#x} cannot be a new object")
            arguments.append(value)
        if body:
            raise ProtocolError("a request is longer than its signature")
        return arguments


def serve_wayland(path: Path, model: Model, globals: Globals) -> None:
    serve(path, lambda peer: Client(peer, model, globals).take)
