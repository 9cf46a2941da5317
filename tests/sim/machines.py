# SPDX-License-Identifier: MIT
"""
Whole machines, each with the habits of its drivers. They are modelled on the drivers' sources,
not on measurements.
"""

from typing import Callable, NamedTuple, Optional

from . import edids
from .board import board_config
from .kernel.backlight import Backlight
from .kernel.connector import Connector
from .laptop import Laptop
from .services.agent import Agent

_AMD = {"slot": "0000:05:00.0", "driver": "amdgpu"}
_NVIDIA = {"slot": "0000:01:00.0", "driver": "nvidia"}


class Machine(NamedTuple):
    summary: str
    # Takes the panel's model. Laptop.connector, .card and .backlight become the main screen's.
    add_parts: Callable[[Laptop, str], object]
    desktop: Optional[str] = None  # the type of session that its habits need


def _amd_backlight(laptop: Laptop, connector: Connector, name: str) -> Backlight:
    """amdgpu applies the firmware's curve, and does not undo it for actual_brightness."""
    backlight = laptop.add_backlight(connector, name, 65535, scale="non-linear")
    backlight.curve = lambda raw: round(65535 * (raw / 65535) ** 2.2)
    backlight.power_cycle()
    return backlight


def _intel(laptop: Laptop, model: str) -> None:
    laptop.add_laptop_parts(model)


def _amd(laptop: Laptop, model: str) -> None:
    connector = laptop.add_connector(laptop.add_card(1, **_AMD), panel=model)
    connector.caches_edid = True
    _amd_backlight(laptop, connector, "amdgpu_bl1")
    laptop.add_switch("asus-armoury")


def _mux_hybrid(laptop: Laptop, model: str) -> None:
    """The GPU that is not connected comes first by name, and has a backlight all the same."""
    _amd(laptop, model)
    nvidia = laptop.add_card(0, **_NVIDIA)
    laptop.add_connector(nvidia, "eDP-2", model, connected=False)
    laptop.add_backlight(nvidia.gpu, "nvidia_0", 100)


def _mux_discrete(laptop: Laptop, model: str) -> None:
    nvidia = laptop.add_card(1, **_NVIDIA)
    connector = laptop.add_connector(nvidia, "eDP-2", model)
    connector.edid_comes_late = True
    connector.power_cycle()
    laptop.add_backlight(nvidia.gpu, "nvidia_0", 100)
    idle = laptop.add_connector(laptop.add_card(0, **_AMD), panel=model, connected=False)
    _amd_backlight(laptop, idle, "amdgpu_bl0")
    laptop.add_switch("legion")


def _nvidia_xorg(laptop: Laptop, model: str) -> None:
    card = laptop.add_card(0, **_NVIDIA)
    connector = laptop.add_connector(card, panel=model)
    connector.bypasses_kms = True
    connector.show_state()
    laptop.add_backlight(card.gpu, "nvidia_0", 100)
    laptop.add_switch("acer-predator")


def _two_screens(laptop: Laptop, model: str) -> None:
    laptop.add_laptop_parts(model)
    lower = laptop.add_connector(laptop.card, "eDP-2", edids.generic())
    laptop.add_backlight(lower, "card0-eDP-2-backlight", 400)


def _board(laptop: Laptop, model: str) -> None:
    laptop.add_board_parts(model)
    pins = {"abot": "ABOT", "apolc": "APOLC"} if model == edids.DA5_1 else {}
    laptop.configure(board_config(1000, self_test="BIST", **pins))


MACHINES = {
    "intel": Machine("with intel_backlight (0-1000) and ASUS's overdrive switch", _intel),
    "amd": Machine("on amdgpu, whose backlight (0-65535) has a curved scale", _amd),
    "mux-hybrid": Machine("on amdgpu, beside an NVIDIA GPU whose backlight does nothing",
                          _mux_hybrid),
    "mux-discrete": Machine("on NVIDIA, which shows the EDID late, beside an idle amdgpu",
                            _mux_discrete, "wayland"),
    "nvidia-xorg": Machine("on NVIDIA under Xorg, which the kernel calls disabled while it is lit",
                           _nvidia_xorg, "x11"),
    "two-screens": Machine("above a second screen, each with a backlight", _two_screens),
    "board": Machine("wired to a PWM channel and GPIO lines", _board),
}


def log_in(laptop: Laptop, session_type: str) -> Agent:
    """A desktop starts and sets its first mode, and its agent registers."""
    laptop.card.start_compositor()
    laptop.connector.modeset(laptop.connector.hz)
    laptop.logind.add_session("1", type=session_type)
    agent = Agent(laptop.bus, laptop.connector)
    agent.outputs = {each.output: each for each in laptop.card.connectors if each.connected}
    if session_type == "x11":
        agent.sync_obstacle = "RandR cannot switch adaptive sync"
    agent.start(laptop.connect().connection)
    agent.register("1", "x11" if session_type == "x11" else "wlr")
    laptop.settle()
    return agent


def reboot(laptop: Laptop, agent: Optional[Agent]) -> None:
    """Ends the desktop, if there is one, and comes up on a console."""
    laptop.daemon.stop()
    if agent:
        agent.stop()
    laptop.logind.add_session("1")
    laptop.reboot()
