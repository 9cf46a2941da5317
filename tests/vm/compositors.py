# SPDX-License-Identifier: MIT
"""Debian's sway, Mutter and KWin in a session of alice's, and the installed paneld-agent."""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from tests.vm.guest import wait_until
from tests.vm.laptop import Laptop
from tests.vm.service import Service
from tests.vm.session import Session


class Layout(NamedTuple):
    width: int
    height: int
    scale: float
    upside_down: bool


class Compositor(ABC):
    """Its own client stands for the desktop's settings, and is a witness beside the agent."""

    backend: str
    process: str
    arguments: str
    environment: dict[str, str] = {}

    def __init__(self, laptop: Laptop) -> None:
        self.guest = laptop.guest
        self.output = laptop.connector.partition("-")[2]
        self.session = Session(
            self.guest, "alice", command=f"exec {self.process} {self.arguments}",
            env={"XDG_SESSION_TYPE": "wayland", **self.environment},
        )
        self.sockets = f"{self.session.env['XDG_RUNTIME_DIR']}/wayland-?"

    @classmethod
    @contextmanager
    def running(cls, laptop: Laptop) -> Iterator["Compositor"]:
        """Yields it once it drives the panel, and leaves none of its settings behind."""
        compositor = cls(laptop)
        try:
            compositor._wait_until(lambda: compositor.guest.glob(compositor.sockets), "a socket")
            (socket,) = compositor.guest.glob(compositor.sockets)
            compositor.session.env["WAYLAND_DISPLAY"] = socket
            compositor._wait_until(compositor._state, "an output")
            yield compositor
        finally:
            compositor.session.close()
            compositor.guest.run(f"systemctl stop user@{compositor.session.uid};"
                                 f" rm -rf {compositor.sockets} ~alice/.config ~alice/.local")

    def _wait_until(self, condition: Callable[[], object], what: str) -> None:
        def holds() -> object:
            assert self.session.is_active(), f"{self.process} ended:\n{self.session.log()}"
            return condition()

        wait_until(holds, f"{self.process} to have {what}")

    def _ask(self, command: str) -> Any:
        result = self.session.run(command, check=False)
        return json.loads(result.stdout) if result.status == 0 else None

    def start_agent(self, paneld: Service) -> None:
        """As a desktop does: by a unit that pulls in the target, which starts the agent's."""
        self.session.run(
            "systemctl --user import-environment WAYLAND_DISPLAY && systemd-run --user"
            " --remain-after-exit --property=BindsTo=graphical-session.target true")
        self.wait_for_agent(paneld)

    def wait_for_agent(self, paneld: Service) -> None:
        wait_until(lambda: paneld.get("Refresh", "Controller") == self.backend, "the agent")

    @abstractmethod
    def _state(self) -> Any:
        """What its own client says of the panel; nothing while it is starting."""

    @abstractmethod
    def layout(self) -> Layout:
        ...

    @abstractmethod
    def configure(self, hz: int) -> None:
        """Chooses a rate in its own settings, with a layout that is nobody's default: CUSTOM."""


CUSTOM = Layout(2560, 1600, scale=2, upside_down=True)


class Sway(Compositor):
    backend = process = "sway"
    arguments = "--config /dev/null"
    # No cursor theme: on an emulated CPU, loading one can outlast swaymsg's three seconds.
    environment = {"WLR_RENDERER": "pixman", "WLR_LIBINPUT_NO_DEVICES": "1",
                   "XCURSOR_PATH": "/nonexistent"}
    client = "swaymsg --socket $XDG_RUNTIME_DIR/sway-ipc.$(id -u).$(pgrep -x sway).sock"

    def _state(self) -> Any:
        outputs = self._ask(f"{self.client} --type get_outputs") or []
        return next((output for output in outputs if output["active"]), None)

    def layout(self) -> Layout:
        output = self._state()
        mode = output["current_mode"]
        return Layout(mode["width"], mode["height"], output["scale"], output["transform"] == "180")

    def configure(self, hz: int) -> None:
        self.session.run(
            f"{self.client} output {self.output} mode 2560x1600@{hz}Hz scale 2 transform 180")


class Mutter(Compositor):
    backend = process = "mutter"
    arguments = "--wayland --no-x11"
    # It draws nothing: on an emulated CPU, one frame would outlast a request's deadline.
    environment = {"GALLIUM_DRIVER": "softpipe", "SOFTPIPE_DEBUG": "no_rast"}
    client = ("busctl --user --json=short call org.gnome.Mutter.DisplayConfig"
              " /org/gnome/Mutter/DisplayConfig org.gnome.Mutter.DisplayConfig")
    TEMPORARY, UPSIDE_DOWN = 1, 2

    def _state(self) -> Any:
        reply = self._ask(f"{self.client} GetCurrentState")
        return reply and reply["data"]

    def layout(self) -> Layout:
        _, [[_, modes, _]], [[_, _, scale, transform, *_]], _ = self._state()
        (size,) = [mode[1:3] for mode in modes if "is-current" in mode[-1]]
        return Layout(size[0], size[1], scale, transform == self.UPSIDE_DOWN)

    def configure(self, hz: int) -> None:
        serial = self._state()[0]
        monitor = f"{self.output} 2560x1600@{hz}.000 0"
        self.session.run(
            f"{self.client} ApplyMonitorsConfig 'uua(iiduba(ssa{{sv}}))a{{sv}}'"
            f" {serial} {self.TEMPORARY} 1 0 0 2 {self.UPSIDE_DOWN} true 1 {monitor} 0")


class KWin(Compositor):
    backend, process = "kwin", "kwin_wayland"
    arguments = "--drm --no-lockscreen --no-global-shortcuts --no-kactivities"
    environment = {"KWIN_COMPOSE": "Q"}
    client = "QT_QPA_PLATFORM=wayland kscreen-doctor"
    UPSIDE_DOWN = 4

    def _state(self) -> Any:
        reply = self._ask(f"{self.client} --json")
        return reply and next(iter(reply["outputs"]), None)

    def layout(self) -> Layout:
        output = self._state()
        (size,) = [m["size"] for m in output["modes"] if m["id"] == output["currentModeId"]]
        return Layout(size["width"], size["height"], output["scale"],
                      output["rotation"] == self.UPSIDE_DOWN)

    def configure(self, hz: int) -> None:
        settings = (f"mode.2560x1600@{hz}", "scale.2", "rotation.inverted")
        self.session.run(" ".join([self.client, *(f"output.{self.output}.{s}" for s in settings)]))


COMPOSITORS = Sway, Mutter, KWin
