# SPDX-License-Identifier: MIT
"""A stand-in compositor on the simulated laptop, with the real paneld-agent."""

import itertools
import json
import os
import queue
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any, Optional

from tests.sim.laptop import Laptop
from tests.sim.programs import AGENT, SOURCE
from tests.sim.wait import TIMEOUT, wait_for

Monitors = dict[str, Optional[dict[str, Any]]]

# The kinds of compositor, and the agent's backend for each.
BACKENDS = {
    "wlr2": "wlr", "wlr4": "wlr", "wlr5": "wlr", "sway1.7": "sway", "sway1.12": "sway",
    "hyprland0.50": "hyprland", "hyprland0.56": "hyprland", "niri": "niri",
    "cosmic1": "cosmic", "cosmic3": "cosmic",
    "kwin5": "kwin", "kwin6.3": "kwin", "kwin6.7": "kwin",
    "mutter43": "mutter", "mutter48": "mutter", "mutter43-x11": "mutter",
    "muffin": "muffin", "muffin-x11": "muffin", "x11": "x11",
}

_SESSION_BUS = """<busconfig>
  <listen>{address}</listen>
  <policy context="default">
    <allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
  </policy>
</busconfig>"""


_displays = itertools.count()


def unused_display() -> str:
    """Far above the number of any real X server, and different in each process."""
    return f":{os.getpid() * 256 + next(_displays) % 256}"


def monitor(width: int, height: int, *millihertz: int, **fields: Any) -> dict[str, Any]:
    """Runs at the first rate. The fields are those of Monitor in servers/model.py."""
    modes = [[width, height, rate] for rate in millihertz]
    return {"modes": modes, "mode": modes[0], **fields}


def other_monitors() -> Monitors:
    """Nothing about them is a default, so that anything that is lost shows."""
    return {
        "DP-1": monitor(3840, 2160, 59997, 143999, 165000, x=1600, y=120, scale=1.5, transform=1,
                        primary=True, underscan=True, color_mode=1, rgb_range=3),
        "HDMI-A-1": monitor(1920, 1080, 60000, enabled=False, for_lease=True),
    }


class Desktop:
    """
    Shows the laptop's panel at its highest rate beside other_monitors(), and commits each change
    to the laptop's connector while its session is active. A kind that BACKENDS lacks is a Wayland
    compositor without output management. output is its name for the panel, if not the kernel's.
    """

    def __init__(self, laptop: Laptop, kind: str = "wlr4", session: str = "1",
                 runtime_dir: Optional[Path] = None, output: str = "",
                 **panel_fields: Any) -> None:
        self.laptop = laptop
        self.kind = kind
        self.session = session
        self.output = output or laptop.connector.output
        self.runtime_dir = runtime_dir or Path(tempfile.mkdtemp(dir=laptop.root))
        self.environment = {
            "XDG_RUNTIME_DIR": str(self.runtime_dir),
            "XDG_SESSION_ID": session,
            "WAYLAND_DISPLAY": f"wayland-{session}",
            "DBUS_SESSION_BUS_ADDRESS": f"unix:path={self.runtime_dir}/bus",
        }
        if kind.endswith(("x11", "xwayland")):
            self.environment["DISPLAY"] = unused_display()
        if kind.endswith("x11"):
            del self.environment["WAYLAND_DISPLAY"]
        modes = [[2560, 1600, round(1000 * mode.hz)] for mode in laptop.connector.modes]
        panel = {"modes": [[1920, 1200, 120000], [1920, 1200, 60000], *modes],
                 "mode": max(modes), "y": 40, "scale": 1.6, "rgb_range": 2, "built_in": True,
                 "edid": laptop.connector.edid.hex(), **panel_fields}
        self._first_monitors = other_monitors() | {self.output: panel}
        self._replies: queue.Queue[dict[str, Any]] = queue.Queue()
        needs_bus = kind.startswith(("kwin", "mutter", "muffin"))
        self._bus = self._start_session_bus() if needs_bus else None
        self.start_compositor()

    def start_compositor(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-m", "tests.compositors.servers", self.kind,
             json.dumps(self._first_monitors)],
            cwd=SOURCE, env=self.environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            text=True, start_new_session=True)
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()
        self._ask()

    def start_agent(self, **environment: str) -> "subprocess.Popen[str]":
        """Does not wait for it to register. An empty value removes a variable."""
        merged = {name: value for name, value in (self.environment | environment).items() if value}
        self.agent = self.laptop.spawn(AGENT, "--verbose", env=merged, start_new_session=True)
        return self.agent

    @property
    def monitors(self) -> dict[str, dict[str, Any]]:
        return dict(self._ask()["monitors"])

    @property
    def layout_mode(self) -> int:
        return int(self._ask()["layout_mode"])

    @property
    def requests(self) -> list[dict[str, dict[str, Any]]]:
        """What the agent has asked for: by monitor, the fields that each request names."""
        return list(self._ask()["requests"])

    @property
    def hz(self) -> int:
        return int(round(self.monitors[self.output]["mode"][2] / 1000))

    @property
    def sync(self) -> int:
        return int(self.monitors[self.output]["sync"])

    def behave(self, behaviour: str) -> None:
        """See Model in servers/model.py."""
        self._ask(behaviour=behaviour)

    def change(self, monitors: Monitors) -> None:
        """As the desktop's own settings do. A new name plugs a monitor in, and None unplugs it."""
        self._ask(changes=monitors)

    def change_panel(self, **fields: Any) -> None:
        self.change({self.output: fields})

    def probe(self, **panel_fields: Any) -> None:
        """Reads the hardware anew, as after a console switch, and sets the panel up like this."""
        self._ask(changes={self.output: panel_fields}, probes=1)

    def reload(self, global_sync: int = 0, **panel_fields: Any) -> None:
        """The compositor reads its configuration again, which says this of the panel."""
        self._ask(stored={self.output: panel_fields}, global_sync=global_sync)

    def freeze(self) -> None:
        self.process.send_signal(signal.SIGSTOP)

    def thaw(self) -> None:
        self.process.send_signal(signal.SIGCONT)

    def stop_compositor(self) -> None:
        """Fails if the agent broke a protocol."""
        self.thaw()
        faults = self._ask()["faults"] if self.process.poll() is None else []
        self.process.kill()
        self._reader.join()
        with self.process:
            assert self.process.wait() != 1, "the compositor raised an exception"
        assert faults == []

    def close(self) -> None:
        try:
            self.stop_compositor()
        finally:
            if self._bus:
                self._bus.terminate()
                self._bus.wait()

    def _start_session_bus(self) -> "subprocess.Popen[bytes]":
        configuration = self.runtime_dir / "bus.conf"
        configuration.write_text(
            _SESSION_BUS.format(address=self.environment["DBUS_SESSION_BUS_ADDRESS"]))
        printed = self.runtime_dir / "bus.log"
        with printed.open("w") as log:
            bus = subprocess.Popen(["dbus-daemon", "--nofork", "--nosyslog", "--print-address",
                                    f"--config-file={configuration}"], stdout=log, stderr=log,
                                   start_new_session=True)
        wait_for(lambda: "guid=" in printed.read_text(), "the session bus")
        return bus

    def _ask(self, **command: Any) -> dict[str, Any]:
        print(json.dumps(command), file=self.process.stdin, flush=True)
        return self._replies.get(timeout=TIMEOUT)

    def _read(self) -> None:
        for message in map(json.loads, self.process.stdout or ()):
            if message["kind"] == "reply":
                self._replies.put(message)
            elif self.laptop.logind.active == self.session:
                self._commit(message["monitors"].get(self.output))

    def _commit(self, panel: Optional[dict[str, Any]]) -> None:
        connector = self.laptop.connector
        hz = round(panel["mode"][2] / 1000) if panel and panel["enabled"] else None
        if hz is None or hz in connector.rates:
            connector.modeset(hz, panel is not None and panel["sync"] == 1)
