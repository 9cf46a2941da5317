# SPDX-License-Identifier: MIT
"""Runs driver.js under gjs, on the simulated laptop's bus."""

import json
import os
import select
import subprocess
from pathlib import Path
from typing import Any, Optional

from tests.sim.laptop import Laptop
from tests.sim.wait import TIMEOUT, wait_equal, wait_for

UP, DOWN = 1, -1
KERNEL_BACKLIGHT, HDR_BACKLIGHT = "MetaBacklightSysfs", "MetaBacklightRefWhite"
HERE = Path(__file__).parent
OVERLAYS = f"/org/gnome/shell={HERE}/shell:/org/gnome/gjs/modules/esm/gi.js={HERE}/libraries.js"


class Shell:
    def __init__(self, laptop: Laptop) -> None:
        self.laptop = laptop
        self.backlights = {"eDP-1": laptop.backlight}
        self.log = laptop.root / "gjs.log"
        environment = {"PATH": os.defpath, "HOME": str(laptop.root), "GIO_USE_VFS": "local",
                       "LANG": "C.UTF-8", "DBUS_SYSTEM_BUS_ADDRESS": laptop.bus.address,
                       "G_RESOURCE_OVERLAYS": OVERLAYS}
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                ["gjs", "-m", HERE / "driver.js"], env=environment, stdin=subprocess.PIPE,
                stdout=subprocess.PIPE, stderr=log, text=True)

    def call(self, *command: object) -> Any:
        """Runs one of the driver's commands, and returns the Shell's state just after it."""
        assert self.process.stdout
        print(json.dumps(command), file=self.process.stdin, flush=True)
        assert select.select([self.process.stdout], [], [], TIMEOUT)[0], "gjs does not answer"
        return json.loads(self.process.stdout.readline())

    def levels(self) -> dict[str, int]:
        return {connector: device.brightness for connector, device in self.backlights.items()}

    def state(self) -> Any:
        return self.call("readBacklights", self.levels())

    def change_monitors(self, kind: str = KERNEL_BACKLIGHT, saved: Optional[float] = None) -> None:
        self.call("changeMonitors", self.levels(), kind, saved)

    def log_in(self, kind: str = KERNEL_BACKLIGHT) -> None:
        self.change_monitors(kind)
        self.call("enable")
        wait_for(lambda: not self.state()["untouched"], "the extension to find the daemon")

    def expect(self, slider: float, raw: int) -> None:
        """Also checks that the Shell has never written a backlight itself."""
        wait_equal(lambda: (self.state()["slider"], self.laptop.backlight.brightness),
                   (slider, raw))
        writes = self.state()["writes"]
        assert not writes, f"the Shell wrote {writes}"

    def saved_level(self) -> float:
        """Stops the daemon, which saves what it has."""
        self.laptop.daemon.stop()
        return float(self.laptop.saved()["brightness"])

    def expect_menu(self, index: int = 0, **wanted: object) -> None:
        """Waits until a panel's menu looks so. The names are those of describe() in shell/ui."""
        def seen() -> list[dict[str, object]]:
            menus = self.state()["menus"][index:index + 1]
            return [{name: menu[name] for name in wanted} for menu in menus]

        wait_equal(seen, [wanted])

    def choose(self, *labels: str, index: int = 0) -> Any:
        """Activates entries of a panel's menu, and returns that menu just afterwards."""
        state = self.call("choose", index, *labels)
        assert not state["error"], state
        return state["menus"][index]

    def notification(self) -> str:
        """Waits for the first notification."""
        wait_for(lambda: self.state()["notifications"], "a notification")
        ((title, details),) = self.state()["notifications"]
        return f"{title}: {details}"
