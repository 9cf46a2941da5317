# SPDX-License-Identifier: MIT
"""Changes the monitors of Mutter or Muffin with the calls that their settings programs make."""

from typing import Any

from tests.desktops.desktop import Desktop
from tests.vm.laptop import MONITOR, PANEL

MUTTER, MUFFIN = "org.gnome.Mutter.DisplayConfig", "org.cinnamon.Muffin.DisplayConfig"
TEMPORARY, PERSISTENT = 1, 2
UPSIDE_DOWN = 2


class DisplayConfig:
    def __init__(self, desktop: Desktop, name: str) -> None:
        self.desktop = desktop
        path = "/" + name.replace(".", "/")
        self._call = f"busctl --user --json=short --timeout=120 call {name} {path} {name}"

    def state(self) -> Any:
        reply = self.desktop.ask(f"{self._call} GetCurrentState")
        return reply and reply["data"]

    def modes(self) -> dict[str, list[Any]]:
        return {spec[0]: modes for spec, modes, _ in self.state()[1]}

    def wait_for_monitors(self, *names: str) -> None:
        self.desktop.wait_until(lambda: self.modes().keys() == set(names), f"only {names}")

    def all_but_the_panels_mode(self) -> Any:
        _, monitors, logical_monitors, properties = self.state()
        return ([(spec, spec[0] == PANEL or modes, more) for spec, modes, more in monitors],
                logical_monitors, properties)

    def _member(self, name: str, width: int, hz: int) -> str:
        (mode,) = [id for id, mode_width, _, rate, *_ in self.modes()[name]
                   if (mode_width, round(rate)) == (width, hz) and "vrr" not in id]
        return f"1 {name} {mode} 0"

    def apply(self, hz: int, monitor: bool = False, method: int = TEMPORARY,
              panel: bool = True) -> None:
        """Switches off what is not named. Nothing about the monitor is as by default."""
        screens = [f"0 0 1 0 {not monitor} {self._member(PANEL, 2560, hz)}"] * panel
        if monitor:
            place = "2560 100" if panel else "0 0"
            screens.append(f"{place} 1 {UPSIDE_DOWN} True {self._member(MONITOR, 1024, 75)}")
        self.desktop.run(f"{self._call} ApplyMonitorsConfig 'uua(iiduba(ssa{{sv}}))a{{sv}}'"
                         f" {self.state()[0]} {method} {len(screens)} {' '.join(screens)} 0")
        self.desktop.laptop.wait_for_screen(PANEL, **{"hz": hz} if panel else {"active": 0})
        if monitor:
            self.desktop.laptop.wait_for_screen(MONITOR, hz=75)
