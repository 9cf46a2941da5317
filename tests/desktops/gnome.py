# SPDX-License-Identifier: MIT
"""GNOME Shell, with paneld's extension on."""

import json
import shlex
from typing import Any

from tests.desktops.desktop import Desktop

EXTENSION = "paneld@paneld.org"


class Gnome(Desktop):
    backend = "mutter"
    # Unsafe mode opens the Eval method.
    command = (f"gsettings set org.gnome.shell enabled-extensions \"['{EXTENSION}']\";"
               " gsettings set org.gnome.shell welcome-dialog-last-shown-version \"'1000'\";"
               " gsettings set org.gnome.desktop.interface enable-animations false;"
               " exec gnome-shell --wayland --no-x11 --unsafe-mode")
    # It draws nothing: on an emulated CPU, one frame would outlast a request's deadline.
    environment = {"XDG_CURRENT_DESKTOP": "GNOME", "GALLIUM_DRIVER": "softpipe",
                   "SOFTPIPE_DEBUG": "no_rast"}

    def _eval(self, script: str) -> Any:
        return self.ask("busctl --user --json=short --timeout=120 call org.gnome.Shell"
                        f" /org/gnome/Shell org.gnome.Shell Eval s {shlex.quote(script)}")

    def is_ready(self) -> bool:
        reply = self._eval("Main.layoutManager._startingUp")
        return bool(reply) and reply["data"] == [True, "false"]

    def evaluate(self, script: str) -> Any:
        """Runs JavaScript in the Shell, and returns its value."""
        reply = self._eval(script)
        assert reply and reply["data"][0], f"{script}: {reply}\n{self.log()}"
        return json.loads(reply["data"][1] or "null")
