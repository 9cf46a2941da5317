# SPDX-License-Identifier: MIT
"""The monitors, and what a compositor does with a request, whichever protocol brought it."""

import os
from dataclasses import dataclass
from typing import Any, Callable, NamedTuple

from gi.repository import GLib

Changes = dict[str, dict[str, Any]]  # by monitor, then by field of Monitor

LATE_MS = 300


class Mode(NamedTuple):
    width: int
    height: int
    millihertz: int


@dataclass
class Monitor:
    name: str
    modes: list[Mode]
    mode: Mode
    enabled: bool = True
    sync: int = 0  # 2 is KWin's "automatic"
    can_sync: bool = True
    x: int = 0
    y: int = 0
    scale: float = 1.0
    transform: int = 0
    primary: bool = False
    underscan: bool = False
    color_mode: int = 0
    rgb_range: int = 0
    for_lease: bool = False
    bit_depth: int = 8
    mirror: str = ""  # the monitor that it mirrors
    reserved: int = 0  # at the top
    full_screen: bool = False  # it shows a window for which automatic sync is on
    sync_needs_modeset: bool = False
    named_rule: bool = True  # Hyprland's configuration selects it by its name

    @property
    def is_syncing(self) -> bool:
        return self.sync == 1 or self.sync == 2 and self.full_screen
    built_in: bool = False
    edid: str = ""  # in hex
    adjustable: bool = False  # these four are the compositor's brightness control
    brightness: int = 10000
    dimming: int = 10000
    hdr: bool = False

    def update(self, fields: dict[str, Any]) -> None:
        vars(self).update(fields)
        self.modes = [Mode(*mode) for mode in self.modes]
        self.mode = Mode(*self.mode)


class Model:
    """
    behaviour is one of:

        obey         apply, then confirm
        late         confirm, and apply a moment afterwards
        lie          confirm, and apply nothing
        refuse       say no
        cancel       say that the request is out of date; cancel-once then obeys
        ignore       never answer
        crash        exit
    """

    def __init__(self, on_commit: Callable[[], None]) -> None:
        self.monitors: dict[str, Monitor] = {}
        self.behaviour = "obey"
        self.layout_mode = 1
        self.serial = 1
        self.probes = 1  # how often the hardware has been read
        self.requests: list[Changes] = []
        self.faults: list[str] = []  # the client's violations of a protocol
        self.observers: list[Callable[[], None]] = [on_commit]
        self.global_sync = 0  # for a monitor that has no setting of its own
        self.stored: Changes = {}  # what the user's configuration says
        self.on_reload: Callable[[], None] = self.restore

    def restore(self) -> None:
        self.commit(self.stored)

    def request(self, changes: Changes, answer: Callable[[str], None], serial: int = 0) -> None:
        """answer gets "accepted", "refused" or "outdated"."""
        self.requests.append(changes)
        if self.behaviour == "cancel-once":
            self.behaviour = "obey"
            self.commit({})
            answer("outdated")
        elif self.behaviour == "cancel" or serial not in (0, self.serial):
            answer("outdated")
        elif self.behaviour == "refuse":
            answer("refused")
        elif self.behaviour == "crash":
            os._exit(0)
        elif self.behaviour != "ignore":
            if self.behaviour == "obey":
                self.commit(changes)
            elif self.behaviour == "late":
                GLib.timeout_add(LATE_MS, self.commit, changes)
            answer("accepted")

    def commit(self, changes: dict[str, Any]) -> None:
        """A new name plugs a monitor in, and None for a name unplugs it."""
        for name, fields in changes.items():
            if fields is None or name not in self.monitors:
                self.probes += 1
            if fields is None:
                del self.monitors[name]
            else:
                self.monitors.setdefault(name, Monitor(name, [], Mode(0, 0, 0))).update(fields)
        self.serial += 1
        for observer in list(self.observers):
            observer()
