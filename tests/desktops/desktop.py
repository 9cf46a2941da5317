# SPDX-License-Identifier: MIT
"""A real desktop in a session of alice's, and the installed paneld-agent under it."""

import json
import shlex
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, TypeVar

import pytest

from tests.vm.guest import Result, wait_until
from tests.vm.laptop import Laptop
from tests.vm.service import Service
from tests.vm.session import Session

T = TypeVar("T")

USER, HOME = "alice", "/home/alice"
START_TIMEOUT = 600
SPARE_CONSOLE = 2
# Desktops keep these from the user's service manager, which outlasts a session.
SESSION_VARIABLES = {"XDG_SEAT", "XDG_SESSION_ID", "XDG_VTNR"}


class Desktop(ABC):
    """A subclass keeps its state in session.env, since a kept guest resumes it from there."""

    # What the daemon calls the agent's backend.
    backend: str
    # A shell script that lasts as long as the desktop does.
    command: str
    environment: dict[str, str] = {}
    # By their paths in the user's home, which is otherwise empty.
    files: dict[str, str] = {}

    def __init__(self, laptop: Laptop, session: Session) -> None:
        self.laptop = laptop
        self.guest = laptop.guest
        self.session = session

    @classmethod
    def log_in(cls, laptop: Laptop) -> "Desktop":
        guest = laptop.guest
        guest.run(f"find {HOME} -mindepth 1 -delete")
        for path, text in cls.files.items():
            guest.write(f"{HOME}/{path}", text)
        guest.run(f"chown -R {USER}: {HOME}")
        environment = {"XDG_SESSION_TYPE": "wayland", "LANG": "C.UTF-8"} | cls.environment
        return cls(laptop, Session(guest, USER, command=cls.command, env=environment))

    def wait_for_start(self) -> None:
        if self.session.env["XDG_SESSION_TYPE"] == "wayland":
            pattern = f"{self.session.env['XDG_RUNTIME_DIR']}/wayland-?"
            sockets = self.wait_until(lambda: self.guest.glob(pattern), "a socket", START_TIMEOUT)
            self.session.env["WAYLAND_DISPLAY"] = sockets[0].rpartition("/")[2]
        self.wait_until(self.is_ready, "the desktop to be ready", START_TIMEOUT)
        self.started()

    def log_out(self) -> None:
        """Kills it, since a desktop may take minutes to end of its own accord."""
        uid = self.session.uid
        self.guest.run(f"systemctl kill --signal=KILL user-{uid}.slice", check=False)
        self.session.close()
        self.guest.run(f"systemctl stop user@{uid} user-runtime-dir@{uid};"
                       f" systemctl reset-failed; rm -rf /tmp/.X*-lock /tmp/.X11-unix/X*")

    @abstractmethod
    def is_ready(self) -> bool:
        """Whether it drives the panel and answers its own clients."""

    def started(self) -> None:
        """Called once, when it is ready."""

    def reset(self) -> None:
        """Called before each test, with paneld stopped, the lid open and no monitor."""

    def is_running(self) -> bool:
        return bool(self.guest.glob(f"/run/systemd/units/invocation:{self.session.unit}"))

    def wait_until(self, condition: Callable[[], T], what: str, timeout: float = 120) -> T:
        """Gives up at once if the desktop has ended."""
        def holds() -> T:
            assert self.is_running(), f"{type(self).__name__} ended:\n{self.log()}"
            return condition()

        return wait_until(holds, what, timeout)

    def run(self, command: str, **options: Any) -> Result:
        """As the user and inside the session's scope, which is what polkit goes by."""
        return self.session.run(command, **options)

    def output(self, command: str) -> str:
        return self.run(command).stdout.strip()

    def ask(self, command: str) -> Any:
        """The JSON that a command prints, or None if it fails."""
        result = self.run(command, check=False)
        return json.loads(result.stdout) if result.status == 0 else None

    def spawn(self, command: str) -> int:
        """Starts a program that lasts until the session ends at most. Returns its process."""
        script = shlex.quote(command)
        return int(self.output(f"sh -c {script} >>{self.session.log_path} 2>&1 & echo $!"))

    def log(self) -> str:
        return self.session.log()

    def start_agent(self) -> None:
        """As a desktop does: by a unit that pulls in the target, which wants the agent's."""
        names = " ".join(sorted(self.session.env.keys() - SESSION_VARIABLES))
        self.run(
            f"""systemctl --user import-environment {names} || exit
            if systemctl --user --quiet is-active graphical-session.target; then
                systemctl --user reset-failed && systemctl --user start paneld-agent
            else
                systemd-run --user --remain-after-exit -p BindsTo=graphical-session.target true
            fi"""
        )
        self.wait_for_agent()

    def stop_agent(self) -> None:
        self.run("systemctl --user stop paneld-agent")

    def wait_for_agent(self) -> None:
        paneld = Service(self.guest)
        self.wait_until(lambda: paneld.get("Refresh", "Controller") == self.backend, "the agent")

    def switch_away(self) -> None:
        """To a text console on which nobody is logged in."""
        self.guest.run(f"chvt {SPARE_CONSOLE}")
        self.wait_until(lambda: not self.session.is_active(), "the session to be inactive")

    def switch_back(self) -> None:
        self.session.activate()


def under(*kinds: type[Desktop], fresh: bool = False) -> pytest.MarkDecorator:
    """Marks a test to run once under each. With fresh, the test is the last of its session."""
    return pytest.mark.desktop.with_args(*kinds, fresh=fresh)
