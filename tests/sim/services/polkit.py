# SPDX-License-Identifier: MIT
"""polkit, deciding by the shipped actions unless a test says otherwise."""

import os
from typing import Any, NamedTuple, Optional
from xml.etree import ElementTree

from gi.repository import Gio, GLib

from ..bus import BUS_DRIVER, Bus, BusError
from ..programs import SOURCE
from .logind import Logind
from .service import Service

_ERROR = "org.freedesktop.PolicyKit1.Error.Failed"


class Check(NamedTuple):
    action: str
    uid: int
    interactive: bool


class Polkit(Service):
    """
    Set answer to "allow", "deny", "challenge", or "pending" (until resolve()). By default the
    user who runs the tests is an administrator who has given the password, and nobody else is.
    """

    name = "org.freedesktop.PolicyKit1"
    path = "/org/freedesktop/PolicyKit1/Authority"
    interface = "org.freedesktop.PolicyKit1.Authority"
    methods = {"CheckAuthorization": ("(sa{sv}) s a{ss} u s", "(bba{ss})"),
               "CancelCheckAuthorization": ("s", "")}

    def __init__(self, bus: Bus, logind: Logind) -> None:
        super().__init__(bus)
        self.answer: Optional[str] = None
        self.checks: list[Check] = []
        self.pending: list[Gio.DBusMethodInvocation] = []
        self._logind = logind
        self._actions = {action.get("id"): action for action in
                         ElementTree.parse(SOURCE / "dbus/org.paneld.policy").iter("action")}

    def resolve(self, answer: str) -> None:
        while self.pending:
            self._reply(self.pending.pop(0), answer)
        assert self.connection
        self.connection.round_trip()

    def stop(self) -> None:
        super().stop()
        self.pending.clear()

    def on_CheckAuthorization(self, call: Gio.DBusMethodInvocation,
                              subject: tuple[str, dict[str, Any]], action: str,
                              details: dict[str, str], flags: int, cancellation: str) -> None:
        if subject[0] != "system-bus-name" or action not in self._actions:
            call.return_dbus_error(_ERROR, f"Action {action} is not registered for {subject[0]}")
            return
        assert self.connection
        try:
            uid = self.connection.call(BUS_DRIVER, "GetConnectionUnixUser", "s", subject[1]["name"])
        except BusError as error:
            call.return_dbus_error(_ERROR, error.message)
            return
        self.checks.append(Check(action, uid, bool(flags & 1)))
        if self.answer == "pending":
            self.pending.append(call)
        else:
            self._reply(call, self.answer or self._decide(action, uid))

    def on_CancelCheckAuthorization(self, call: Gio.DBusMethodInvocation, wanted: str) -> None:
        for check in list(self.pending):
            if check.get_parameters()[4] == wanted:
                self.pending.remove(check)
                check.return_dbus_error("org.freedesktop.PolicyKit1.Error.Cancelled", "Cancelled")
        call.return_value(None)

    def _decide(self, action: str, uid: int) -> str:
        if uid == os.getuid():
            return "allow"
        seated = any(each.uid == uid and each.seat for each in self._logind.sessions.values())
        state = "active" if uid == self._logind.active_uid else "inactive" if seated else "any"
        default = self._actions[action].findtext(f"defaults/allow_{state}", "no")
        return {"yes": "allow", "no": "deny"}.get(default, "challenge")

    @staticmethod
    def _reply(call: Gio.DBusMethodInvocation, answer: str) -> None:
        call.return_value(
            GLib.Variant("((bba{ss}))", ((answer == "allow", answer == "challenge", {}),)))
