# SPDX-License-Identifier: MIT
"""logind: inhibitor locks on the bus, and the files that sd-login reads."""

import os
import select
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from gi.repository import Gio, GLib

from ..bus import Bus
from .service import Service


@dataclass
class Session:
    uid: int
    type: str
    seat: Optional[str]
    desktop: str = ""


class Logind(Service):
    """Begins with the session "1": the user who runs the tests, active on a console."""

    name = "org.freedesktop.login1"
    path = "/org/freedesktop/login1"
    interface = "org.freedesktop.login1.Manager"
    methods = {"Inhibit": ("s s s s", "h")}

    def __init__(self, bus: Bus, root: Path) -> None:
        super().__init__(bus)
        self.properties = {"PreparingForSleep": GLib.Variant("b", False),
                           "PreparingForShutdown": GLib.Variant("b", False)}
        self.sessions: dict[str, Session] = {}
        self.active: Optional[str] = None
        self._locks: list[tuple[str, str, int]] = []
        self._directory = root / "run/systemd"
        for name in ("seats", "sessions", "users", "machines"):
            (self._directory / name).mkdir(parents=True)
        self.add_session("1")

    @property
    def locks(self) -> list[tuple[str, str]]:
        """What is inhibited now, and in which mode."""
        def held(fd: int) -> bool:
            poll = select.poll()
            poll.register(fd, 0)
            return not poll.poll(0)

        return [(what, mode) for what, mode, fd in self._locks if held(fd)]

    def add_session(self, session: str, uid: Optional[int] = None, type: str = "tty",
                    seat: Optional[str] = "seat0", active: bool = True, desktop: str = "") -> None:
        """Adds or replaces a session."""
        self.sessions[session] = Session(os.getuid() if uid is None else uid, type, seat, desktop)
        self.activate(session if active and seat else self.active)

    def remove_session(self, session: str) -> None:
        uid = self.sessions.pop(session).uid
        (self._directory / "sessions" / session).unlink()
        (self._directory / "users" / str(uid)).unlink()
        self.activate(None if self.active == session else self.active)

    def activate(self, session: Optional[str]) -> None:
        self.active = session
        for key, each in self.sessions.items():
            self._save_session(key, each)
            self._save_user(each.uid)
        seated = {key: each for key, each in self.sessions.items() if each.seat}
        self._save("seats/seat0", IS_SEAT0=1, CAN_TTY=1, CAN_GRAPHICAL=1, ACTIVE=session,
                   ACTIVE_UID=self.active_uid, SESSIONS=" ".join(seated),
                   UIDS=" ".join(str(each.uid) for each in seated.values()))

    @property
    def active_uid(self) -> Optional[int]:
        return self.sessions[self.active].uid if self.active else None

    def prepare_for(self, what: str, starting: bool) -> None:
        """what is "Sleep" or "Shutdown"."""
        self.change(f"PreparingFor{what}", starting, signal=False)
        self.emit(f"PrepareFor{what}", "b", starting)

    def forget_locks(self) -> None:
        while self._locks:
            os.close(self._locks.pop()[2])

    def on_Inhibit(self, call: Gio.DBusMethodInvocation, what: str, who: str, why: str,
                   mode: str) -> None:
        # As logind 252 answers a user who has no session.
        if ":" in what:
            call.return_dbus_error("org.freedesktop.DBus.Error.AccessDenied", "Permission denied")
            return
        ours, theirs = os.pipe()
        self._locks.append((what, mode, ours))
        fds = Gio.UnixFDList.new_from_array([theirs])
        call.return_value_with_unix_fd_list(GLib.Variant("(h)", (0,)), fds)
        # The bindings keep the reply alive, and with it our copy of the caller's end.
        assert self.connection
        self.connection.gio.flush_sync(None)
        for fd in fds.steal_fds():
            os.close(fd)

    def _save_session(self, key: str, session: Session) -> None:
        active = key == self.active or not session.seat
        self._save(f"sessions/{key}", UID=session.uid, ACTIVE=int(active), TYPE=session.type,
                   STATE="active" if active else "online", REMOTE=int(not session.seat),
                   CLASS="user", SEAT=session.seat, DESKTOP=session.desktop)

    def _save_user(self, uid: int) -> None:
        own = {key: each for key, each in self.sessions.items() if each.uid == uid}
        active = [key for key, each in own.items() if key == self.active or not each.seat]
        seats = " ".join(each.seat for each in own.values() if each.seat)
        self._save(f"users/{uid}", STATE="active" if active else "online", SESSIONS=" ".join(own),
                   ONLINE_SESSIONS=" ".join(own), ACTIVE_SESSIONS=" ".join(active), SEATS=seats,
                   ONLINE_SEATS=seats, ACTIVE_SEATS="seat0" if self.active in own else "")

    def _save(self, name: str, **fields: object) -> None:
        """sd-login watches for the rename."""
        temporary = self._directory / "new"
        temporary.write_text("".join(f"{key}={value}\n" for key, value in fields.items()
                                     if value is not None))
        temporary.replace(self._directory / name)
