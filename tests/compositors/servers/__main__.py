# SPDX-License-Identifier: MIT
"""Runs one compositor: KIND MONITORS. ../desktop.py is the other end of its standard streams."""

import dataclasses
import json
import os
import sys
import traceback
from pathlib import Path
from typing import Any

from gi.repository import GLib

from .cosmic import cosmic_globals
from .hyprland import Hyprland, LaggingManager
from .kwin import kwin_globals
from .model import Model
from .niri import Niri
from .sway import Sway
from .wire import serve_wayland
from .wlr import WatchedManager, wlr_globals
from .x11 import serve_x11


def start(kind: str, model: Model) -> None:
    directory = Path(os.environ["XDG_RUNTIME_DIR"])
    globals = {
        "wlr2": wlr_globals(2),
        "wlr4": wlr_globals(4),
        "wlr5": wlr_globals(5),
        "sway1.7": wlr_globals(2, WatchedManager),
        **dict.fromkeys(("sway1.12", "niri"), wlr_globals(4, WatchedManager)),
        **dict.fromkeys(("hyprland0.50", "hyprland0.56"), wlr_globals(4, LaggingManager)),
        "cosmic1": cosmic_globals(1),
        "cosmic3": cosmic_globals(3),
        "kwin5": kwin_globals(model, 3, 2),
        "kwin6.3": kwin_globals(model, 12, 11),
        "kwin6.7": kwin_globals(model, 21, 23),
    }
    if "DISPLAY" in os.environ:
        serve_x11(os.environ["DISPLAY"], model, ["RANDR"] + ["XWAYLAND"] * (kind == "xwayland"))
    if "WAYLAND_DISPLAY" in os.environ:
        serve_wayland(directory / os.environ["WAYLAND_DISPLAY"], model, globals.get(kind, dict))
    if kind.startswith("sway"):
        Sway(directory / f"sway-ipc.{os.getuid()}.{os.getpid()}.sock", model, kind == "sway1.7")
    if kind.startswith("hyprland"):
        Hyprland(directory / "hypr" / f"0_0_{os.getpid()}", model, kind == "hyprland0.56")
    if kind == "niri":
        Niri(directory / f"niri.{os.environ['WAYLAND_DISPLAY']}.{os.getpid()}.sock", model)
    if kind.startswith(("mutter", "muffin")):
        from .mutter import DisplayConfig  # Gio is slow to load.

        DisplayConfig(model, kind)


def main() -> None:
    def say(kind: str) -> None:
        monitors = {name: dataclasses.asdict(each) for name, each in model.monitors.items()}
        print(json.dumps({"kind": kind, "monitors": monitors, "layout_mode": model.layout_mode,
                          "requests": model.requests, "faults": model.faults}), flush=True)

    def obey(_fd: int, _condition: int) -> bool:
        command = json.loads(sys.stdin.readline() or "null")
        if command is None:
            os._exit(0)
        model.behaviour = command.get("behaviour", model.behaviour)
        model.probes += command.get("probes", 0)
        if "changes" in command:
            model.commit(command["changes"])
        if "stored" in command:
            model.stored, model.global_sync = command["stored"], command["global_sync"]
            model.on_reload()
        say("reply")
        return True

    def crash(*exception: Any) -> None:
        """GLib would print an exception of a callback, and carry on."""
        traceback.print_exception(*exception)
        os._exit(1)

    sys.excepthook = crash
    model = Model(on_commit=lambda: say("commit"))
    model.commit(json.loads(sys.argv[2]))
    start(sys.argv[1], model)
    GLib.io_add_watch(sys.stdin.fileno(), 0, GLib.IO_IN | GLib.IO_HUP, obey)
    GLib.MainLoop().run()


main()
