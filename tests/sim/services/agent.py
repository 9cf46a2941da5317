# SPDX-License-Identifier: MIT
"""paneld-agent and its compositor in one, for tests of the daemon's side."""

import threading
from dataclasses import dataclass
from typing import Optional

from gi.repository import Gio, GLib

from ..bus import Bus, flush_dispatcher
from ..client import NAME, ROOT
from ..kernel.connector import Connector
from .service import Service

_OUTPUTS = "a(suaubs)"
_REGISTRY = (NAME, ROOT, f"{NAME}.AgentRegistry")


@dataclass
class _Change:
    connector: Connector
    hz: Optional[int] = None
    sync: Optional[str] = None


class Agent(Service):
    """
    Carries requests out on the connector, unless behaviour is one of these:

    "ignore"     answers, and changes nothing
    "lie"        reports the change, which never reaches the kernel
    "hang"       does not answer until catch_up()
    "late"       answers DeviceFailed, and makes the change in catch_up()
    other words  answers with the error of that name, such as "NotSupported"
    """

    path = f"{ROOT}/agent"
    interface = f"{NAME}.Agent"
    methods = {"SetRate": ("s u", _OUTPUTS), "SetAdaptiveSync": ("s b", _OUTPUTS),
               "SetAutomaticSync": ("s", _OUTPUTS), "WatchGames": ("b", ""),
               "SetConnector": ("s", "")}

    def __init__(self, bus: Bus, connector: Connector) -> None:
        super().__init__(bus)
        self.connector = connector
        self.outputs = {connector.output: connector}  # by the compositor's names
        self.behaviour: Optional[str] = None
        self.sync_obstacle = ""
        self.sync_kinds = {"on"}  # GNOME has only "auto", and Plasma both
        # ("rate", Hz), ("vrr", on) or ("vrr", "auto")
        self.requests: list[tuple[str, int | bool | str]] = []
        self.watches_games = False
        self._playing = False
        self._automatic: set[Connector] = set()
        self._reported_automatic: list[str] = []
        self._busy = threading.Lock()  # A new request must not overtake the delayed ones.
        self._lies: list[_Change] = []
        self._delayed: list[tuple[_Change, Optional[Gio.DBusMethodInvocation]]] = []

    @property
    def sync(self) -> str:
        """The compositor's setting: off, on or auto. Under auto no game runs, so VRR is off."""
        return self._believed(self.connector)[1]

    def register(self, session: str = "", backend: str = "wlr") -> None:
        """Calling it again says that the desktop has fallen back to its stored set-up."""
        assert self.connection
        self.connection.call(_REGISTRY, "Register", f"ss{_OUTPUTS}", session, backend,
                             self._report())

    def update(self) -> None:
        """Reports the connector's state, as after a change in the desktop's own settings."""
        assert self.connection
        self.connection.call(_REGISTRY, "Update", _OUTPUTS, self._report())

    def configure(self, hz: Optional[int] = None, sync: Optional[str] = None) -> None:
        """The compositor makes a change of its own. update() or register() tells the daemon."""
        self._commit(_Change(self.connector, hz, sync))

    def play(self, playing: bool) -> None:
        """GameMode gets its first client or loses its last. The daemon hears if it has asked."""
        assert self.connection
        self._playing = playing
        if self.watches_games:
            self.connection.call(_REGISTRY, "ReportGame", "b", playing)

    def catch_up(self) -> None:
        """Works again, and first carries out and reports each request that hung or was late."""
        flush_dispatcher()
        with self._busy:
            self.behaviour = None
            while self._delayed:
                change, call = self._delayed.pop(0)
                self._commit(change)
                if call:
                    self._answer(call)
                else:
                    self.update()
        assert self.connection
        self.connection.round_trip()

    def on_SetRate(self, call: Gio.DBusMethodInvocation, output: str, millihertz: int) -> None:
        hz = round(millihertz / 1000)
        self.requests.append(("rate", hz))
        self._serve(call, output, hz=hz)

    def on_SetAdaptiveSync(self, call: Gio.DBusMethodInvocation, output: str, on: bool) -> None:
        kind = "on" if "on" in self.sync_kinds else "auto"
        self.requests.append(("vrr", on))
        self._serve(call, output, sync=kind if on else "off")

    def on_SetAutomaticSync(self, call: Gio.DBusMethodInvocation, output: str) -> None:
        self.requests.append(("vrr", "auto"))
        self._serve(call, output, sync="auto")

    def on_SetConnector(self, call: Gio.DBusMethodInvocation, connector: str) -> None:
        call.return_value(None)

    def on_WatchGames(self, call: Gio.DBusMethodInvocation, watch: bool) -> None:
        assert self.connection
        self.watches_games = watch
        call.return_value(None)
        if watch:
            self.connection.begin(_REGISTRY, "ReportGame", "b", self._playing)

    def _serve(self, call: Gio.DBusMethodInvocation, output: str, hz: Optional[int] = None,
               sync: Optional[str] = None) -> None:
        with self._busy:
            connector, behaviour = self.outputs.get(output), self.behaviour
        if (not connector or (hz or connector.hz) not in connector.rates
                or sync not in (None, "off", *self.sync_kinds)):
            call.return_dbus_error(f"{NAME}.Error.NotSupported", "the compositor refused")
            return
        change = _Change(connector, hz, sync)
        if behaviour == "hang":
            self._delayed.append((change, call))
        elif behaviour == "late":
            self._delayed.append((change, None))
            call.return_dbus_error(f"{NAME}.Error.DeviceFailed",
                                   "the compositor did not answer in time")
        elif behaviour not in (None, "ignore", "lie"):
            call.return_dbus_error(f"{NAME}.Error.{behaviour}", "the compositor refused")
        else:
            if behaviour == "lie":
                self._lies.append(change)
            elif not behaviour:
                self._commit(change)
            self._answer(call)

    def _commit(self, change: _Change) -> None:
        each = change.connector
        self._lies.clear()
        if change.sync:
            (self._automatic.add if change.sync == "auto" else self._automatic.discard)(each)
        each.modeset(change.hz or each.hz, change.sync == "on" if change.sync else each.vrr_enabled)

    def _answer(self, call: Gio.DBusMethodInvocation) -> None:
        call.return_value(GLib.Variant(f"({_OUTPUTS})", (self._report(),)))

    def _believed(self, each: Connector) -> tuple[Optional[int], str]:
        hz = each.hz
        sync = "auto" if each in self._automatic else "on" if each.vrr_enabled else "off"
        for lie in self._lies:
            if lie.connector is each:
                hz, sync = lie.hz or hz, lie.sync or sync
        return hz, sync

    def _report(self) -> list[tuple[str, int, list[int], bool, str]]:
        """Like paneld-agent, first names the outputs with automatic sync if those have changed."""
        assert self.connection
        outputs, automatic = [], []
        for name, each in self.outputs.items():
            hz, sync = self._believed(each)
            rates = sorted(round(1000 * mode.hz) for mode in each.modes)
            rate = next((rate for rate in rates if round(rate / 1000) == hz), 0)
            outputs.append((name, rate, rates, sync != "off", self.sync_obstacle))
            automatic += [name] if sync == "auto" else []
        if automatic != self._reported_automatic:
            self._reported_automatic = automatic
            self.connection.begin(_REGISTRY, "SetAutomatic", "as", automatic)
        return outputs
