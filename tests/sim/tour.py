# SPDX-License-Identifier: MIT
"""The demo: a tour of panelctl, a shell or the settings window, on the simulated laptop."""

import argparse
import math
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import Iterable, Optional

from . import edids
from .bus import BusError
from .kernel.record import Event
from .laptop import Laptop
from .machines import MACHINES, Machine, log_in, reboot
from .programs import PANELCTL, SETTINGS, WITHOUT_GPU, WITHOUT_LEAK_CHECK
from .services.agent import Agent

LAPTOP_TOUR = [
    ("brightness 40", "The request goes over D-Bus to the daemon, and from there to the kernel."),
    ("brightness up", "Steps and fades are even in perceived lightness."),
    ("brightness 0", "Zero is the datasheet's floor, never darkness."),
    ("brightness 200nits", "The profile knows the panel's luminance."),
    ("overdrive on", "Overdrive is the vendor's firmware switch, read back after writing."),
    ("refresh 165", "With no compositor, the daemon commits the mode and drops master at once."),
    ("vrr on", ""),
    ("status", ""),
]
BOARD_TOUR = [
    ("brightness 40", "On a board, brightness is the duty of a PWM channel."),
    ("pwm 2000", "Every state on the way to a new frequency is inside the datasheet's limits."),
    ("backlight off", "Off is the enable pin first, then the PWM."),
    ("backlight on", "On is the reverse."),
    ("overdrive on", "The pin's polarity comes from the panel's profile."),
    ("status", ""),
]
AMD_TOUR = [
    ("brightness 40", "The level goes to the backlight of the GPU that drives the panel."),
    ("brightness up", "The driver's scale is curved already, so a step adds no second curve."),
    ("overdrive on", ""),
    ("refresh 165", ""),
    ("status", ""),
]
NVIDIA_TOUR = [
    ("brightness 40", "The level goes to the backlight of the GPU that drives the panel."),
    ("brightness up", "A step fades, whatever the kernel says of the connector."),
    ("overdrive on", ""),
    ("refresh 165", "Under a desktop, the daemon asks the session's agent."),
    ("status", ""),
]
TWO_SCREENS_TOUR = [
    ("brightness 40", "A command means the main screen."),
    ("--panel BOE0A1B brightness 70", "The other one has a name."),
    ("status", ""),
]
TOURS = {"intel": LAPTOP_TOUR, "amd": AMD_TOUR, "mux-hybrid": AMD_TOUR, "mux-discrete": NVIDIA_TOUR,
         "nvidia-xorg": NVIDIA_TOUR, "two-screens": TWO_SCREENS_TOUR, "board": BOARD_TOUR}
SHELL_HELP = """\
  sim record       all that has reached the devices
  sim log          the daemon's log
  sim light LUX    change the light at the sensor
  sim ac on|off    plug the charger in, or pull it; a rule dims to 30 % on battery
  sim config       the path of its paneld.conf, to edit
  sim reload       as systemctl reload paneld
  sim reboot       restart the simulated laptop
  exit             leave; nothing is kept"""

BATTERY_RULE = "[on-battery]\nbrightness = 30\n"
FADE_GAP = 0.15  # seconds without a write, after which a fade is taken to be over
# What a window needs to appear on the user's desktop, in the user's style.
DESKTOP_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "XAUTHORITY", "DBUS_SESSION_BUS_ADDRESS", "HOME",
                     "AT_SPI_", "XDG_", "GTK_", "GDK_", "GSETTINGS_", "ADW_")
ROUTINE = ("open", "close", "master")


def styled(text: str, code: str) -> str:
    plain = not sys.stdout.isatty() or os.environ.get("NO_COLOR") or os.getenv("TERM") == "dumb"
    return text if plain else f"\033[{code}m{text}\033[0m"


def summarise(events: Iterable[Event]) -> list[str]:
    """One line for each event, except that a fade is one line."""
    runs: list[list[Event]] = []
    for event in events:
        if runs and (runs[-1][0].device, runs[-1][0].what) == (event.device, event.what):
            runs[-1].append(event)
        else:
            runs.append([event])
    lines = []
    for run in runs:
        if len(run) > 2 and isinstance(run[0].value, int):
            lines.append(f"{run[0]} ... {run[-1].value} ({len(run)} writes)")
        else:
            lines += map(str, run)
    return lines


class Demo:
    def __init__(self, laptop: Laptop, model: str, machine: Machine) -> None:
        self.laptop = laptop
        self._desktop = machine.desktop
        self._agent: Optional[Agent] = None
        self._shown = 0
        self._charger = laptop.add_supply(online=1)
        laptop.add_supply("BAT0", "Battery", status="Unknown")
        machine.add_parts(laptop, model)
        laptop.configure(BATTERY_RULE)
        laptop.daemon.arguments.remove("--verbose")
        laptop.start()
        self._log_in()
        print(styled(f"paneld on a simulated {'board' if laptop.wired else 'laptop'}", "1"))
        print(f"An {model} {machine.summary}.\nNo real device is touched.")
        print(self.news(), end="")

    def _log_in(self) -> None:
        if self._desktop:
            self._agent = log_in(self.laptop, self._desktop)

    def news(self) -> str:
        """What has reached the devices since the last call, without the mere looks at the card."""
        count = -1
        while count != (count := len(self.laptop.record)):
            time.sleep(FADE_GAP)
        events = [event for event in self.laptop.record[self._shown:count]
                  if event.what not in ROUTINE]
        self._shown = count
        return "".join(styled(f"  -> {line}", "36") + "\n" for line in summarise(events))

    def tour(self, steps: list[tuple[str, str]]) -> int:
        for command, remark in steps:
            print("\n" + (styled(f"# {remark}", "2") + "\n" if remark else "")
                  + styled(f"$ panelctl {command}", "1"), flush=True)
            result = self.laptop.run(PANELCTL, *command.split(), env=terminal(), stdout=None)
            if result.returncode:
                print(result.stderr + self.laptop.daemon.log, end="", file=sys.stderr)
                return 1
            print(self.news(), end="")
        print("\nLines with -> are what reached the devices. Try it yourself: ./dev demo --shell")
        return 0

    def open_window(self) -> subprocess.Popen[str]:
        desktop = {name: value for name, value in os.environ.items()
                   if name.startswith(DESKTOP_VARIABLES)}
        # Under the usual ID, this would raise a window that is open on the real laptop.
        return self.laptop.spawn(
            SETTINGS, f"--gapplication-app-id=org.paneld.Settings.Demo{os.getpid()}",
            env={**desktop, **WITHOUT_GPU, **WITHOUT_LEAK_CHECK}, stdout=None)

    def follow(self, window: subprocess.Popen[str]) -> int:
        print("\nLines with -> are what reached the devices. Close the window to leave.")
        while window.poll() is None:
            print(self.news(), end="", flush=True)
        print(self.news(), end="")
        if window.returncode:
            print(self.laptop.logs()[f"{SETTINGS.name}.0"], end="", file=sys.stderr)
        return 1 if window.returncode else 0

    def shell(self) -> int:
        print(f"\nTry panelctl --help. Lines with -> are what reached the devices.\n{SHELL_HELP}\n",
              flush=True)
        for name in ("demo-request", "demo-answer"):
            os.mkfifo(self.laptop.root / name)
        threading.Thread(target=self._serve_shell, daemon=True).start()
        startup = str(Path(__file__).with_name("tour.bash"))
        signal.signal(signal.SIGINT, lambda *_: None)  # It is meant for the shell.
        environment = self.laptop.environment(Path("bash"), BASH_ENV=startup, **terminal())
        return subprocess.run(["bash", "--rcfile", startup], env=environment).returncode

    def _serve_shell(self) -> None:
        while True:
            words = (self.laptop.root / "demo-request").read_text(errors="replace").split()
            try:
                answer = f"0{self._obey(words)}"
            except ValueError:
                answer = f"2Usage:\n{SHELL_HELP}"
            except (AssertionError, BusError) as error:
                answer = f"1{error}"
            (self.laptop.root / "demo-answer").write_text(answer)

    def _obey(self, words: list[str]) -> str:
        if words == ["news"]:
            return self.news()
        if words == ["record"]:
            return "\n".join(map(str, self.laptop.record))
        if words == ["log"]:
            return self.laptop.daemon.log
        if words == ["config"]:
            return str(self.laptop.config)
        if words == ["reload"]:
            self.laptop.manager.Reload()
        elif words == ["reboot"]:
            reboot(self.laptop, self._agent)
            self._log_in()
        elif words in (["ac", "on"], ["ac", "off"]):
            self._charger.set(online=int(words[1] == "on"))
        elif len(words) == 2 and words[0] == "light" and 0 <= float(words[1]) < math.inf:
            self.laptop.sensor.set_light(float(words[1]))
        else:
            raise ValueError(words)
        return ""


def terminal() -> dict[str, str]:
    return {name: os.environ[name] for name in ("TERM", "NO_COLOR") if name in os.environ}


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev demo", description=__doc__)
    parser.add_argument("--shell", action="store_true", help="a shell instead of the tour")
    parser.add_argument("--settings", action="store_true",
                        help="the settings window instead of the tour, or beside the shell")
    parser.add_argument("--panel", type=str.upper, choices=edids.MODELS, default=edids.DA5_1,
                        metavar="MODEL", help=f"one of {', '.join(edids.MODELS)}")
    parser.add_argument("--machine", type=str.lower, choices=MACHINES, default="intel",
                        metavar="NAME", help=f"one of {', '.join(MACHINES)}")
    parser.add_argument("--board", dest="machine", action="store_const", const="board",
                        help="the same as --machine board")
    options = parser.parse_args()
    if options.settings and not (os.getenv("WAYLAND_DISPLAY") or os.getenv("DISPLAY")):
        parser.error("--settings needs a desktop, but neither WAYLAND_DISPLAY nor DISPLAY is set")

    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    laptop = Laptop()
    try:
        demo = Demo(laptop, options.panel, MACHINES[options.machine])
        window = demo.open_window() if options.settings else None
        if options.shell:
            status = demo.shell()
        else:
            status = demo.follow(window) if window else demo.tour(TOURS[options.machine])
        laptop.shut_down()
        return status
    finally:
        laptop.close()
