# SPDX-License-Identifier: MIT
"""
The accessibility tree, as a screen reader gets it over AT-SPI.

This calls the bus itself. libatspi keeps a cache that only its own main loop brings up to date,
and the simulated laptop runs that loop in another thread.
"""

from __future__ import annotations

import functools
import re
from enum import IntEnum
from typing import Any, Iterator, Optional

from gi.repository import GLib

from tests.settings.screen import Box
from tests.sim.bus import PROPERTIES, BusError, Connection

_PREFIX = "org.a11y.atspi."
_IN_WINDOW = 1
_SAID_TWICE = re.compile(r"^([^_]*)_?([^_]*) (?=\1\2$)")
_GONE = ("UnknownMethod", "UnknownObject", "UnknownInterface")

# By AT-SPI's numbers, because GTK's names for them change between releases.
_ROLES = {2: "alert", 7: "switch", 11: "combo box", 16: "dialog", 23: "window", 27: "image",
          29: "label", 31: "list", 32: "row", 37: "tab", 43: "button", 48: "scroll bar",
          51: "slider", 52: "spin button", 61: "entry", 62: "button", 69: "window", 79: "entry",
          98: "list", 101: "alert", 130: "switch"}
_LEAVES = ("image", "label", "scroll bar", "slider", "switch", "tab")


class State(IntEnum):
    ACTIVE = 1
    CHECKED = 4
    FOCUSABLE = 11
    FOCUSED = 12
    SELECTED = 23
    SENSITIVE = 24
    VISIBLE = 30


class Gone(Exception):
    """The widget was destroyed after it was found."""


class Node:
    """One widget. Its name, text and states are read from the program each time."""

    def __init__(self, bus: Connection, owner: str, path: str, lists_hidden: bool = False) -> None:
        self._bus = bus
        self._address = owner, path
        self._lists_hidden = lists_hidden
        self._known: dict[str, Node] = {}
        self._middle: Optional[tuple[int, int]] = None

    @classmethod
    def desktop(cls, bus: Connection) -> Node:
        return cls(bus, f"{_PREFIX}Registry", "/org/a11y/atspi/accessible/root")

    @property
    def owner(self) -> str:
        return self._address[0]

    def as_application(self) -> Node:
        return Node(self._bus, *self._address,
                    lists_hidden=self._get("Application", "Version").startswith("4.8."))

    @functools.cached_property
    def role(self) -> str:
        return _ROLES.get(self._call("Accessible", "GetRole"), "other")

    @property
    def name(self) -> str:
        """GTK 4.8 says the label of a dialog's button twice, as in "_Save Save"."""
        return _SAID_TWICE.sub("", self._get("Accessible", "Name"))

    @property
    def description(self) -> str:
        return str(self._get("Accessible", "Description"))

    @property
    def value(self) -> float:
        return float(self._get("Value", "CurrentValue"))

    @property
    def text(self) -> str:
        """Of a label, this is what is drawn: its markup has been taken out."""
        return str(self._call("Text", "GetText", "ii", 0, self._get("Text", "CharacterCount")))

    @property
    def box(self) -> Box:
        return Box(*self._call("Component", "GetExtents", "u", _IN_WINDOW))

    @property
    def children(self) -> list[Node]:
        self._known = {path: self._known.get(path) or Node(self._bus, owner, path,
                                                           self._lists_hidden)
                       for owner, path in self._call("Accessible", "GetChildren")}
        return list(self._known.values())

    @property
    def shown(self) -> bool:
        """GTK 4.8 lists hidden pages too, but a hidden widget does not contain its own middle."""
        if not self._lists_hidden:
            return self.has(State.VISIBLE) and self.box.width > 0
        if self._middle and self._contains(self._middle):
            return True
        self._middle = self.box.point()
        return self._contains(self._middle)

    def has(self, state: State) -> bool:
        return bool(self._call("Accessible", "GetState")[0] >> state & 1)

    def walk(self) -> Iterator[Node]:
        """This widget and all that is shown inside it, in reading order, each once."""
        waiting, seen = [self], set()
        while waiting:
            node = waiting.pop()
            if node._address not in seen:
                seen.add(node._address)
                yield node
                waiting += reversed(node._shown_children())

    def texts(self) -> list[str]:
        return [node.text for node in self.walk() if node.role == "label"]

    def all_texts(self) -> list[str]:
        """Those that are scrolled out of a list too."""
        if self.role == "label":
            return [self.text]
        return [text for child in self.children for text in child.all_texts()]

    def activate(self) -> None:
        assert self._call("Action", "DoAction", "i", 0), f"{self.name} cannot be activated"

    def set_value(self, value: float) -> None:
        self._bus.call((*self._address, PROPERTIES), "Set", "ssv", f"{_PREFIX}Value",
                       "CurrentValue", GLib.Variant("d", value))

    def set_text(self, text: str) -> None:
        assert self._call("EditableText", "SetTextContents", "s", text)

    def outline(self, depth: int = 0) -> str:
        """For the report of a failed test."""
        named = self.role != "other"
        line = f"{'  ' * depth}{self.role} {self.name!r}\n" if named else ""
        return line + "".join(child.outline(depth + named) for child in self._shown_children())

    def _shown_children(self) -> list[Node]:
        """Each question costs time, so only those are asked that could be one of several pages."""
        children = [] if self.role in _LEAVES else self.children
        if len(children) == 1 or self.role == "list":
            return children
        return [child for child in children if child.shown]

    def _contains(self, point: tuple[int, int]) -> bool:
        return bool(self._call("Component", "Contains", "iiu", *point, _IN_WINDOW))

    def _get(self, interface: str, name: str) -> Any:
        return self._send(PROPERTIES, "Get", "ss", _PREFIX + interface, name)

    def _call(self, interface: str, method: str, signature: str = "", *arguments: object) -> Any:
        return self._send(_PREFIX + interface, method, signature, *arguments)

    def _send(self, interface: str, method: str, signature: str, *arguments: object) -> Any:
        try:
            return self._bus.call((*self._address, interface), method, signature, *arguments)
        except BusError as error:
            if error.name.endswith(_GONE) or "No such interface" in error.message:
                raise Gone(error.message) from None
            raise
