# SPDX-License-Identifier: MIT
"""Real logind sessions of the guest's users: alice, bob, and admin (password "admin")."""

import shlex
import uuid
from typing import Any

from tests.vm.guest import Guest, Result, wait_until


class Session:
    """A PAM login that runs one command: on a console of seat0, or seatless if vt is None."""

    def __init__(
        self, guest: Guest, user: str, vt: int | None = 1, command: str = "sleep infinity",
        env: dict[str, str] | None = None,
    ) -> None:
        self.guest = guest
        self.user = user
        self.vt = vt
        self.unit = f"login-{user}-{uuid.uuid4().hex[:8]}.service"
        self.log_path = f"/tmp/{self.unit}.log"

        environment = dict(env or {})
        properties = [f"User={user}", "PAMName=login", "WorkingDirectory=~"]
        if vt:
            environment |= {"XDG_SEAT": "seat0", "XDG_VTNR": str(vt)}
            properties += [f"TTYPath=/dev/tty{vt}", "StandardInput=tty-force"]
        self._log_in(command, properties, environment)

        self.uid = int(guest.output(f"id -u {user}"))
        self.cgroup = f"user.slice/user-{self.uid}.slice/session-{self.id}.scope"
        self.env = environment | {
            "XDG_SESSION_ID": self.id,
            "XDG_RUNTIME_DIR": f"/run/user/{self.uid}",
            "DBUS_SESSION_BUS_ADDRESS": f"unix:path=/run/user/{self.uid}/bus",
        }

    def save(self) -> dict[str, Any]:
        """What resume() needs to take up this session in another process."""
        return {name: value for name, value in vars(self).items() if name != "guest"}

    @classmethod
    def resume(cls, guest: Guest, saved: dict[str, Any]) -> "Session":
        session = cls.__new__(cls)
        vars(session).update(saved, guest=guest)
        return session

    def _log_in(self, command: str, properties: list[str], environment: dict[str, str]) -> None:
        id_path = f"/tmp/{self.unit}.id"
        script = f"echo $XDG_SESSION_ID >{id_path}; exec >>{self.log_path} 2>&1\n{command}\n"
        self.guest.write(f"/tmp/{self.unit}.sh", script, 0o644)

        arguments = ["systemd-run", "--collect", f"--unit={self.unit}"]
        arguments += [f"--property={item}" for item in properties]
        arguments += [f"--setenv={name}={value}" for name, value in environment.items()]
        if self.vt:
            self.guest.run(f"chvt {self.vt}")
        self.guest.run(shlex.join([*arguments, "/bin/sh", f"/tmp/{self.unit}.sh"]))
        self.id = wait_until(
            lambda: self.guest.read(id_path) if self.guest.glob(id_path) else "",
            f"{self.user}'s session",
        )
        if self.vt:
            wait_until(self.is_active, f"{self.user}'s session to be active")

    def run(self, command: str, env: dict[str, str] | None = None, **options: Any) -> Result:
        """As Guest.run, but as the user and inside the session."""
        environment = self.env | (env or {})
        return self.guest.run(
            command, user=self.user, cgroup=self.cgroup, env=environment, **options
        )

    def log(self) -> str:
        """What the session's command has printed."""
        return self.guest.read(self.log_path)

    def is_active(self) -> bool:
        return f"ACTIVE={self.id}" in self.guest.read("/run/systemd/seats/seat0").splitlines()

    def activate(self) -> None:
        self.guest.run(f"chvt {self.vt}")
        wait_until(self.is_active, f"{self.user}'s session to be active")

    def close(self) -> None:
        """Ends the session and every process in it, unless it has ended already."""
        self.guest.run(f"systemctl stop session-{self.id}.scope {self.unit}", check=False)
        state = f"/run/systemd/sessions/{self.id}"
        wait_until(lambda: not self.guest.glob(state), f"{self.user}'s session to end")
