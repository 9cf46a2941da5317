# SPDX-License-Identifier: MIT
"""Xorg with its modesetting driver: alone, and with Cinnamon's compositor."""

import re

from tests.desktops.desktop import Desktop
from tests.desktops.display_config import MUFFIN, DisplayConfig
from tests.vm.laptop import PANEL

# Without a client, the server would start afresh and forget its modes.
SERVER = "Xorg :0 vt1 -keeptty -noreset -nolisten tcp -s 0 -dpms"

# Muffin does not start without this one setting of Cinnamon's settings daemon.
SCHEMAS = ".local/share/glib-2.0/schemas"
TOUCHSCREEN_SCHEMA = """<schemalist>
  <schema id="org.cinnamon.settings-daemon.peripherals.touchscreen" path="/touchscreen/">
    <key name="orientation-lock" type="b"><default>true</default></key>
  </schema>
</schemalist>"""


class Xorg(Desktop):
    backend = "x11"
    command = f"exec {SERVER}"
    environment = {"XDG_SESSION_TYPE": "x11", "DISPLAY": ":0"}

    def is_ready(self) -> bool:
        return self.run("xrandr --current", check=False).status == 0

    def reset(self) -> None:
        self.run(f"xrandr --output {PANEL} --mode 2560x1600 --rate 165 --pos 0x0 --scale 1"
                 " --rotate normal --output DP-1 --off")
        self.laptop.wait_for_screen(PANEL, hz=165)

    def layout(self) -> list[str]:
        """The screen's size, and each output's place, rotation, scaling and gamma."""
        wanted = re.compile(r"Screen |\S+ (dis)?connected|\s+(Transform|Gamma|Brightness|CRTC):")
        lines = self.output("xrandr --current --verbose").splitlines()
        return [re.sub(r" \(0x\w+\)", "", line) for line in lines if wanted.match(line)]


class Cinnamon(Desktop):
    """Muffin on X11, without Cinnamon's shell."""

    backend = "muffin"
    command = (f"glib-compile-schemas {SCHEMAS}; {SERVER} &"
               " until xrandr --current; do sleep 0.2; done; exec muffin --replace")
    files = {f"{SCHEMAS}/touchscreen.gschema.xml": TOUCHSCREEN_SCHEMA}
    # It draws nothing: on an emulated CPU, one frame would outlast a request's deadline.
    environment = Xorg.environment | {
        "XDG_CURRENT_DESKTOP": "X-Cinnamon", "GALLIUM_DRIVER": "softpipe",
        "SOFTPIPE_DEBUG": "no_rast"}

    def is_ready(self) -> bool:
        return bool(DisplayConfig(self, MUFFIN).state())

    def started(self) -> None:
        """Muffin hears of the lid from UPower, which the rest of Cinnamon would start."""
        self.guest.run("systemctl start upower")

    def reset(self) -> None:
        settings = DisplayConfig(self, MUFFIN)
        settings.wait_for_monitors(PANEL)
        settings.apply(165)
