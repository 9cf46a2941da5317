# SPDX-License-Identifier: MIT
"""A machine in everyday use, for tests of rules and holds. It needs a stopped clock."""

from typing import Any, NamedTuple, Optional

from .board import board_config
from .laptop import Laptop
from .services.agent import Agent

SITUATIONS = ("ac", "battery", "power-saver", "performance", "game", "low-battery")
REST_SECONDS = 4  # Longer than a fade and the delay of a save together.


class Values(NamedTuple):
    brightness: Optional[float]
    overdrive: Optional[bool]
    refresh: Optional[int]
    vrr: Optional[bool]

    def but(self, **changes: Any) -> "Values":
        return self._replace(**changes)


OWN = Values(brightness=80, overdrive=False, refresh=60, vrr=False)
NOTHING = Values(None, None, None, None)


def as_text(settings: dict[str, object]) -> dict[str, str]:
    return {name: ("on" if value else "off") if isinstance(value, bool) else str(value)
            for name, value in settings.items()}


class Holder:
    """A program with one hold, on a connection of its own."""

    def __init__(self, desk: "Desk", settings: dict[str, object], who: str, session: str,
                 uid: Optional[int]) -> None:
        self.settings = settings
        self.client = desk.machine.connect(uid)
        self._desk = desk
        self._arguments = session, who, as_text(settings)
        self.take()

    def take(self) -> None:
        self.id, self.notes = self.client.manager.Hold(*self._arguments)

    def release(self) -> None:
        self.client.manager.ReleaseHold(self.id)

    def die(self) -> None:
        self.client.connection.close()
        self._desk.rest()


class Desk:
    """On mains with a full battery, the balanced profile, and a desktop with its agent."""

    agent: Agent

    def __init__(self, machine: Laptop) -> None:
        self.machine = machine
        self.charger = machine.add_supply(online=1)
        self.battery = machine.add_supply("BAT0", "Battery", status="Full", capacity=100)
        machine.power_profiles.start()

    def start(self, config: str = "", own: Values = OWN) -> None:
        """The user makes the choices in own, and then the configuration is loaded."""
        machine = self.machine
        self._wiring = board_config() if machine.wired else ""
        machine.start_desktop()
        machine.start(self._wiring)
        self.agent = machine.add_agent("1")
        machine.settle()
        for name, value in own._asdict().items():
            if value is not None:
                self.choose(name, value)
        self.reload(config)

    def reload(self, config: str) -> None:
        self.machine.reload(self._wiring + config)
        self.rest()

    def restart(self, how: str = "restart") -> None:
        """how is "restart", "crash" or "reboot"."""
        self.stop(how)
        self.start_again()

    def stop(self, how: str) -> None:
        machine = self.machine
        if how == "crash":
            machine.daemon.kill()
        else:
            machine.daemon.stop(keep_store=True)
        if how == "reboot":
            machine.power_cycle()
            machine.card.start_compositor()
        self.agent.watches_games = False

    def start_again(self) -> None:
        self.machine.start()
        self.agent.register("1")
        self.rest()

    def rest(self) -> None:
        if self.machine.daemon.running:
            self.machine.advance(REST_SECONDS)

    def choose(self, name: str, value: Any) -> None:
        panel = self.machine.panel
        if name == "brightness":
            panel.SetBrightness(value, 0)
        elif name == "refresh":
            panel.SetRate(value)
        elif name == "vrr":
            panel.SetAdaptiveSync(value)
        else:
            panel.SetFeature(name, value)

    def hold(self, who: str = "game", session: str = "1", uid: Optional[int] = None,
             **settings: object) -> Holder:
        return Holder(self, settings, who, session, uid)

    def rule(self, situation: str, **settings: object) -> Any:
        """Returns the notes."""
        notes = self.machine.manager.SetRule(situation, as_text(settings))
        self.rest()
        return notes

    def power(self, online: bool, percent: int = 100) -> None:
        self.battery.show("capacity", percent)
        self.battery.show("status", "Charging" if online else "Discharging")
        self.charger.set(online=int(online))
        self.rest()

    def set(self, situation: str, holds: bool) -> None:
        """Begins or ends a situation. Mains is what ends a low battery."""
        if situation in ("ac", "battery", "low-battery"):
            self.power(holds == (situation == "ac"),
                       10 if holds and situation == "low-battery" else 100)
        elif situation == "game":
            self.agent.play(holds)
        else:
            self.machine.power_profiles.set_profile(situation if holds else "balanced")
        self.rest()

    @property
    def now(self) -> Values:
        """What the devices have at this moment."""
        machine = self.machine
        return Values(machine.light, machine.overdrive, machine.connector.hz,
                      machine.connector.vrr_enabled)

    @property
    def devices(self) -> Values:
        self.rest()
        return self.now

    @property
    def saved(self) -> Values:
        self.rest()
        saved, switch = self.machine.saved(), {"on": True, "off": False}
        return Values(round(float(saved["brightness"]), 1) if "brightness" in saved else None,
                      switch.get(saved.get("feature.overdrive", "")),
                      round(float(saved["refresh"])) if "refresh" in saved else None,
                      switch.get(saved.get("vrr", "")))
