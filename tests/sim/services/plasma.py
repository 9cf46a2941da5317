# SPDX-License-Identifier: MIT
"""KWin, PowerDevil and paneld-agent in one, for tests of the daemon's side of the slider."""

from gi.repository import Gio

from ..client import NAME, ROOT
from ..laptop import Laptop
from .agent import Agent

_FULL = 10000
_FRAMES = 4


class Plasma(Agent):
    """Like KWin, it glides from its own last value, whatever the device has, and only in draw()."""

    methods = Agent.methods | {"MoveSlider": ("u", "")}

    def __init__(self, laptop: Laptop, position: int) -> None:
        super().__init__(laptop.bus, laptop.connector)
        self.laptop = laptop
        self.position = position
        self.dimming = 1.0
        self.hdr = False
        self.obeys = True
        self.moves: list[int] = []  # what the daemon has asked for
        self._drawn = laptop.backlight.brightness
        self.start(laptop.connect().connection)

    @property
    def _output(self) -> int:
        return _FULL if self.hdr else round(self.position * self.dimming)

    def report(self, by_user: bool = False) -> None:
        self._report_slider(self.connector.output, self.position, self._output, by_user)

    def withdraw(self) -> None:
        """A panel that the desktop does not use has no slider."""
        self._report_slider("", 0, 0, False)

    def _report_slider(self, *arguments: object) -> None:
        assert self.connection
        self.connection.call((NAME, ROOT, f"{NAME}.AgentRegistry"), "ReportSlider", "suub",
                             *arguments)

    def slide(self, position: int) -> None:
        """The user moves the slider."""
        self.position = position
        self.report(by_user=True)
        self.draw()

    def draw(self, frames: int = _FRAMES) -> None:
        """Fewer frames than the default leave the glide unfinished."""
        self.laptop.settle()
        target = int(1.5 + (self.laptop.backlight.maximum - 1) * self._output / _FULL)
        for left in range(_FRAMES, _FRAMES - frames, -1):
            if self._drawn != target:
                self._drawn += round((target - self._drawn) / left)
                self.laptop.backlight.write("brightness", self._drawn)
                self.laptop.settle()

    def on_MoveSlider(self, call: Gio.DBusMethodInvocation, position: int) -> None:
        self.moves.append(position)
        if self.obeys and position != self.position:
            self.position = position
            self.report()
        call.return_value(None)
