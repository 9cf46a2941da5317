# SPDX-License-Identifier: MIT
"""paneld-agent and its compositor in one, for tests of the daemon's side."""

from typing import Optional

from gi.repository import Gio, GLib

from ..bus import Bus
from ..client import NAME, ROOT
from ..kernel.connector import Connector
from .service import Service

_OUTPUTS = "a(suaubs)"
_REGISTRY = (NAME, ROOT, f"{NAME}.AgentRegistry")


class Agent(Service):
    """
    Carries requests out on the connector. Set behaviour to "ignore" (answers, changes nothing),
    "hang", or the name of an error such as "NotSupported".
    """

    path = f"{ROOT}/agent"
    interface = f"{NAME}.Agent"
    methods = {"SetRate": ("s u", _OUTPUTS), "SetAdaptiveSync": ("s b", _OUTPUTS)}

    def __init__(self, bus: Bus, connector: Connector) -> None:
        super().__init__(bus)
        self.connector = connector
        self.behaviour: Optional[str] = None
        self.sync_obstacle = ""
        self.requests: list[tuple[str, int | bool]] = []  # ("rate", Hz) or ("vrr", on)

    def register(self, session: str = "", backend: str = "wlr") -> None:
        assert self.connection
        self.connection.call(_REGISTRY, "Register", f"ss{_OUTPUTS}", session, backend,
                             self._outputs())

    def update(self) -> None:
        """Reports the connector's state, as after a change in the desktop's own settings."""
        assert self.connection
        self.connection.call(_REGISTRY, "Update", _OUTPUTS, self._outputs())

    def on_SetRate(self, call: Gio.DBusMethodInvocation, connector: str, millihertz: int) -> None:
        hz = round(millihertz / 1000)
        self.requests.append(("rate", hz))
        self._apply(call, connector, hz, self.connector.vrr_enabled)

    def on_SetAdaptiveSync(self, call: Gio.DBusMethodInvocation, connector: str, on: bool) -> None:
        self.requests.append(("vrr", on))
        self._apply(call, connector, self.connector.hz, on)

    def _apply(self, call: Gio.DBusMethodInvocation, connector: str, hz: Optional[int],
               vrr: bool) -> None:
        behaviour = self.behaviour
        if connector != self.connector.output or hz not in self.connector.rates:
            behaviour = "NotSupported"
        if not behaviour:
            self.connector.modeset(hz, vrr)
        if behaviour in (None, "ignore"):
            call.return_value(GLib.Variant(f"({_OUTPUTS})", (self._outputs(),)))
        elif behaviour != "hang":
            call.return_dbus_error(f"{NAME}.Error.{behaviour}", "the compositor refused")

    def _outputs(self) -> list[tuple[str, int, list[int], bool, str]]:
        each = self.connector
        return [(each.output, round(1000 * each.mode.hz) if each.mode else 0,
                 sorted(round(1000 * mode.hz) for mode in each.modes), each.vrr_enabled,
                 self.sync_obstacle)]
