# SPDX-License-Identifier: MIT
"""sway, Hyprland and labwc, each with settings of the user's that are nobody's default."""

import json
import shlex
from abc import abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tests.desktops.desktop import HOME, Desktop
from tests.vm.extras import installed
from tests.vm.laptop import MONITOR, PANEL, Laptop
from tests.vm.service import Service

Settings = dict[str, dict[str, Any]]

# No cursor theme: on an emulated CPU, loading one can outlast a client's patience.
PIXMAN = {"WLR_RENDERER": "pixman", "XCURSOR_PATH": "/nonexistent"}
MANUAL = Path(__file__).parents[2] / "docs/desktops.md"


def recipe(heading: str, language: str) -> str:
    """A block of the manual, so that what it recommends is what runs here."""
    section = MANUAL.read_text().split(f"\n## {heading}")[1].split("\n## ")[0]
    return section.split(f"```{language}\n")[1].split("```")[0]


def hasty_idle_recipe(language: str) -> str:
    return recipe("Dimming when idle", language).replace("120", "3")


class Compositor(Desktop):
    """Its own client stands for the user, and is a witness beside the driver."""

    takes_new_monitors = True
    has_monitor = False
    configured_vrr = 0

    @abstractmethod
    def ask_settings(self) -> Settings:
        """Empty while it starts, or if it is so busy that its client gives up."""

    @abstractmethod
    def choose_rate(self, hz: int) -> None:
        ...

    @abstractmethod
    def switch_off(self, output: str) -> None:
        ...

    @abstractmethod
    def reload(self) -> None:
        """Returns to the user's configuration: 165 Hz, and configured_vrr."""

    def settings(self) -> Settings:
        """By monitor, what must outlast a change of rate or sync."""
        return self.wait_until(self.ask_settings, "the monitors' settings")

    def is_ready(self) -> bool:
        return PANEL in self.ask_settings()

    def started(self) -> None:
        """The agent that the manual's recipe starts must work. Then it makes way for the unit."""
        paneld = Service(self.guest)
        paneld.start()
        self.wait_for_agent()
        self.run("kill $(pidof paneld-agent)")
        self.wait_until(lambda: self.run("pidof paneld-agent", check=False).status, "its end")
        paneld.reset()

    def reset(self) -> None:
        self.wait_until(lambda: (MONITOR in self.settings()) == self.has_monitor, "the monitors")
        self.reload()
        self.laptop.wait_for_screen(PANEL, hz=165, vrr=self.configured_vrr)


def pick(outputs: Any, *keys: str) -> Settings:
    return {output["name"]: {key: output.get(key) for key in keys} for output in outputs or []}


class Sway(Compositor):
    backend = "sway"
    command = "exec sway"
    environment = PIXMAN
    files = {".config/sway/config": f"""
xwayland disable
swaybg_command -
output {PANEL} mode 2560x1600@165Hz position 0 40 scale 2 transform 180
output {MONITOR} mode 1024x768@75Hz transform 90
{recipe("sway", "sway")}"""}
    client = "swaymsg --socket $XDG_RUNTIME_DIR/sway-ipc.*.sock"

    def ask_settings(self) -> Settings:
        return pick(self.ask(f"{self.client} --type get_outputs"), "active", "rect", "scale",
                    "transform")

    def choose_rate(self, hz: int) -> None:
        self.run(f"{self.client} output {PANEL} mode 2560x1600@{hz}Hz")

    def switch_off(self, output: str) -> None:
        self.run(f"{self.client} output {output} disable")

    def reload(self) -> None:
        """It can outlast swaymsg's three seconds. sway answers a query only after it."""
        self.run(f"{self.client} reload", check=False)
        self.settings()

    @contextmanager
    def idle_daemon(self) -> Iterator[None]:
        with installed(self.guest, "swayidle"):
            self.run(f"{self.client} {shlex.quote(hasty_idle_recipe('sway').strip())}")
            try:
                yield
            finally:
                self.run("kill $(pidof swayidle)")


class Labwc(Compositor):
    """It has no settings for monitors, so its users run a client of wlr-output-management."""

    backend = "wlr"
    command = "exec labwc"
    environment = PIXMAN
    files = {".config/labwc/autostart": recipe("labwc", "sh")}

    def ask_settings(self) -> Settings:
        return pick(self.ask("wlr-randr --json"), "enabled", "position", "scale", "transform")

    def choose_rate(self, hz: int) -> None:
        self.run(f"wlr-randr --output {PANEL} --mode 2560x1600@{hz}Hz")

    def switch_off(self, output: str) -> None:
        self.run(f"wlr-randr --output {output} --off")

    def reload(self) -> None:
        self.run(f"wlr-randr --output {PANEL} --mode 2560x1600@165Hz --adaptive-sync disabled"
                 " --pos 0,40 --scale 2 --transform 180")


class Hyprland(Compositor):
    """Configured in Lua. A test may replace the file monitors.lua."""

    backend = "hyprland"
    command = "exec Hyprland"
    # It draws nothing: on an emulated CPU, one frame would outlast a request's deadline.
    environment = {"GALLIUM_DRIVER": "softpipe", "SOFTPIPE_DEBUG": "no_rast",
                   "LIBGL_ALWAYS_SOFTWARE": "1", "XCURSOR_PATH": "/nonexistent"}
    files = {
        ".config/hypr/hyprland.lua": f"""
hl.config({{
    animations = {{ enabled = false }}, xwayland = {{ enabled = false }},
    ecosystem = {{ no_update_news = true, no_donation_nag = true }},
    misc = {{ disable_hyprland_logo = true, disable_splash_rendering = true,
              disable_autoreload = true, disable_watchdog_warning = true,
              disable_hyprland_guiutils_check = true }},
}})
require("monitors")
{recipe("Hyprland", "lua")}""",
        ".config/hypr/monitors.lua": f"""
hl.monitor({{ output = "{PANEL}", mode = "2560x1600@165", position = "0x40", scale = 2,
              transform = 2, sdrbrightness = 1.2, reserved = {{ top = 25 }} }})
hl.monitor({{ output = "{MONITOR}", mode = "1024x768@75", scale = 1, transform = 1 }})
""",
    }
    client = "hyprctl --instance 0"
    # On a card without an EGL device, it finds only the monitors that are there at its start.
    takes_new_monitors = False

    @classmethod
    def log_in(cls, laptop: Laptop) -> Desktop:
        """With the monitor, which stays for the first test."""
        laptop.plug_monitor()
        desktop = super().log_in(laptop)
        assert isinstance(desktop, Hyprland)
        desktop.has_monitor = True
        return desktop

    def ask_settings(self) -> Settings:
        result = self.run(f"{self.client} -j monitors all", check=False)
        return pick(result.stdout.startswith("[") and json.loads(result.stdout), "disabled", "x",
                    "y", "scale", "transform", "reserved", "currentFormat", "mirrorOf",
                    "colorManagementPreset", "sdrBrightness")

    def tell(self, *words: str) -> None:
        assert self.output(f"{self.client} {shlex.join(words)}") == "ok"

    def choose_rate(self, hz: int) -> None:
        self.tell("eval", f'hl.monitor({{ output = "{PANEL}", mode = "2560x1600@{hz}" }})')

    def switch_off(self, output: str) -> None:
        self.tell("eval", f'hl.monitor({{ output = "{output}", disabled = true }})')

    def reload(self) -> None:
        self.tell("reload")

    @contextmanager
    def idle_daemon(self) -> Iterator[None]:
        """As a user service, which is outside the session's scope."""
        self.guest.write(f"{HOME}/.config/hypr/hypridle.conf", hasty_idle_recipe("hyprlang"))
        with installed(self.guest, "hypridle"):
            self.run("systemctl --user daemon-reload && systemctl --user restart hypridle")
            try:
                yield
            finally:
                self.run("systemctl --user stop hypridle")

    def configure(self, monitors: str) -> None:
        self.guest.write(f"{HOME}/.config/hypr/monitors.lua", monitors)
        self.reload()

    def reset(self) -> None:
        for path, text in self.files.items():
            self.guest.write(f"{HOME}/{path}", text)
        super().reset()


class Hyprlang(Hyprland):
    """Hyprland with a configuration in its own language, the only kind before 0.55."""

    configured_vrr = 1
    files = {".config/hypr/hyprland.conf": f"""
animations:enabled = false
xwayland:enabled = false
ecosystem:no_update_news = true
ecosystem:no_donation_nag = true
misc:disable_hyprland_logo = true
misc:disable_splash_rendering = true
misc:disable_autoreload = true
misc:disable_watchdog_warning = true
misc:disable_hyprland_guiutils_check = true
monitor = {PANEL}, 2560x1600@165, 0x40, 2, transform, 2, sdrbrightness, 1.2, vrr, 1
monitor = {MONITOR}, 1024x768@75, auto, 1, transform, 1
{recipe("Hyprland", "hyprlang")}"""}

    def choose_rate(self, hz: int) -> None:
        self.tell("-r", "keyword", "monitor", f"{PANEL},2560x1600@{hz},0x40,2")

    def switch_off(self, output: str) -> None:
        self.tell("-r", "keyword", "monitor", f"{output},disable")
