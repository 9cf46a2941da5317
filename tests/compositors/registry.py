# SPDX-License-Identifier: MIT
"""The daemon's side of the agent's interface, to test the agent alone."""

from typing import Any, NamedTuple

from gi.repository import Gio

from tests.sim.bus import Bus, Reply
from tests.sim.client import NAME, ROOT
from tests.sim.services.service import Service
from tests.sim.wait import wait_for

OUTPUTS = "a(suaubs)"


class Output(NamedTuple):
    connector: str
    rate: int
    rates: list[int]
    sync: bool
    obstacle: str


class Registration(NamedTuple):
    sender: str
    session: str
    backend: str
    outputs: list[Output]


def _outputs(structures: list[Any]) -> list[Output]:
    return [Output(*each) for each in structures]


class Registry(Service):
    name = NAME
    path = ROOT
    interface = f"{NAME}.AgentRegistry"
    methods = {"Register": (f"s s {OUTPUTS}", ""), "Update": (OUTPUTS, ""),
               "SetAutomatic": ("as", ""), "ReportSlider": ("s u u b", ""),
               "ReportGame": ("b", "")}

    def __init__(self, bus: Bus) -> None:
        super().__init__(bus)
        self.registrations: list[Registration] = []
        self.updates: list[list[Output]] = []
        self.automatic: list[list[str]] = []  # the argument of each SetAutomatic
        self.sliders: list[tuple[Any, ...]] = []  # the arguments of each ReportSlider
        self.games: list[bool] = []  # the argument of each ReportGame
        self.unknown_sessions: set[str] = set()

    def on_Register(self, call: Gio.DBusMethodInvocation, session: str, backend: str,
                    outputs: list[Any]) -> None:
        if session in self.unknown_sessions:
            call.return_dbus_error(f"{NAME}.Error.NotAuthorized", "no such session")
            return
        self.registrations.append(
            Registration(call.get_sender(), session, backend, _outputs(outputs)))
        call.return_value(None)

    def on_Update(self, call: Gio.DBusMethodInvocation, outputs: list[Any]) -> None:
        self.updates.append(_outputs(outputs))
        call.return_value(None)

    def on_SetAutomatic(self, call: Gio.DBusMethodInvocation, connectors: list[str]) -> None:
        self.automatic.append(connectors)
        call.return_value(None)

    def on_ReportSlider(self, call: Gio.DBusMethodInvocation, *arguments: Any) -> None:
        self.sliders.append(arguments)
        call.return_value(None)

    def on_ReportGame(self, call: Gio.DBusMethodInvocation, running: bool) -> None:
        self.games.append(running)
        call.return_value(None)

    def watch_games(self, wanted: bool = True) -> None:
        assert self.connection
        self.connection.call(self.agent, "WatchGames", "b", wanted)

    def wait_for_games(self, *calls: bool) -> None:
        wait_for(lambda: self.games == list(calls), f"ReportGame with {calls}")

    def wait_for_automatic(self, *calls: list[str]) -> None:
        wait_for(lambda: self.automatic == list(calls), f"SetAutomatic with {calls}")

    def wait_for_registrations(self, count: int) -> Registration:
        wait_for(lambda: len(self.registrations) >= count, f"registration {count}")
        return self.registrations[count - 1]

    def wait_for_updates(self, count: int) -> list[Output]:
        wait_for(lambda: len(self.updates) >= count, f"update {count}")
        return self.updates[count - 1]

    @property
    def agent(self) -> tuple[str, str, str]:
        """The one that registered last."""
        return self.registrations[-1].sender, f"{ROOT}/agent", f"{NAME}.Agent"

    def begin_rate(self, millihertz: int, connector: str = "eDP-1") -> Reply:
        assert self.connection
        return self.connection.begin(self.agent, "SetRate", "su", connector, millihertz)

    def set_rate(self, millihertz: int, connector: str = "eDP-1") -> list[Output]:
        return _outputs(self.begin_rate(millihertz, connector).result())

    def set_automatic_sync(self, connector: str = "eDP-1") -> list[Output]:
        assert self.connection
        return _outputs(self.connection.call(self.agent, "SetAutomaticSync", "s", connector))

    def set_sync(self, enabled: bool, connector: str = "eDP-1") -> list[Output]:
        assert self.connection
        return _outputs(
            self.connection.call(self.agent, "SetAdaptiveSync", "sb", connector, enabled))
