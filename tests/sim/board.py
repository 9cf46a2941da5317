# SPDX-License-Identifier: MIT
"""The wired board: its configuration, and the datasheets' rules for its backlight."""

from contextlib import contextmanager
from typing import Iterator, NamedTuple, Optional

from .hardware import Hardware


def board_config(frequency: int = 1000, **pins: str) -> str:
    """Wires the backlight and overdrive; more pins are given as in self_test="BIST"."""
    pins = {"backlight": "BL_EN", "overdrive": "OD_EN", **pins}
    return (f"[pwm]\nchip = pwmchip0\nchannel = 0\nfrequency = {frequency}\n[pins]\n"
            + "".join(f"{name.replace('_', '-')} = {line}\n" for name, line in pins.items()))


class Signal(NamedTuple):
    """What the panel's connector gets."""

    enable: bool
    pwm: bool
    hz: Optional[float]
    duty: float


class Oscilloscope:
    """Keeps every state that the PWM and enable pins go through."""

    def __init__(self, hardware: Hardware) -> None:
        self._pwm = hardware.pwm
        self._enable = hardware.gpio.line("BL_EN")
        self.trace = [self._measure()]
        self._observers = hardware.kernel.observers
        self._observers.append(self._sample)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For a state that the test itself causes, such as a PWM chip that vanishes when lit."""
        self._observers.remove(self._sample)
        yield
        self._observers.append(self._sample)
        self._sample()

    def violations(self) -> list[str]:
        found = []
        for signal in self.trace:
            if signal.enable and not signal.pwm:
                found.append(f"enabled without PWM: {signal}")
            if signal.pwm and not 200 <= (signal.hz or 0) <= 2000:
                found.append(f"frequency outside 200-2000 Hz: {signal}")
            if signal.pwm and not 1 <= signal.duty <= 100:
                found.append(f"duty outside 1-100 %: {signal}")
        return found

    def _measure(self) -> Signal:
        pwm = self._pwm
        return Signal(self._enable.level == 1, pwm.enabled, pwm.frequency, pwm.duty)

    def _sample(self) -> None:
        if (signal := self._measure()) != self.trace[-1]:
            self.trace.append(signal)
