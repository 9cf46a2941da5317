# SPDX-License-Identifier: MIT
"""/sys/class/pwm, with the strict checks of Linux 6.1."""

import errno
from typing import Any, Optional

from .calls import refusal
from .core import Kernel
from .device import Device, number

_FRESH = {"period": 0, "duty_cycle": 0, "polarity": "normal", "enable": 0}


class PwmChannel(Device):
    writable = tuple(_FRESH)

    def __init__(self, chip: Device, index: int) -> None:
        super().__init__(chip.kernel, chip, f"pwm{index}", "", dict(_FRESH))
        self.claimed_by_driver = False
        self.output: dict[str, Any] = dict(_FRESH)  # at the pin; sysfs shows the last request

    @property
    def enabled(self) -> bool:
        return bool(self.output["enable"])

    @property
    def frequency(self) -> Optional[float]:
        return 1e9 / self.output["period"] if self.output["period"] else None

    @property
    def duty(self) -> float:
        """The percentage of the time for which the pin is high."""
        if not self.enabled:
            return 0
        active: float = 100 * self.output["duty_cycle"] / self.output["period"]
        return active if self.output["polarity"] == "normal" else 100 - active

    def preset(self, **state: int | str) -> None:
        """The state that the boot loader left."""
        for attribute, value in state.items():
            self.show(attribute, value)
        self.output = dict(self.attributes)

    def store(self, attribute: str, value: int | str) -> None:
        if attribute != "polarity":
            number(value)
        state: dict[str, Any] = {**self.attributes, attribute: value}
        if (state["period"] == 0 or state["duty_cycle"] > state["period"] or state["enable"] > 1
                or state["polarity"] not in ("normal", "inversed")):
            raise refusal(errno.EINVAL)
        if self.enabled and state["polarity"] != self.attributes["polarity"]:
            raise refusal(errno.EBUSY)
        self.preset(**{attribute: value})

    def resume(self) -> None:
        """The chip forgets; the kernel sets a channel up again only if it was running."""
        self.output = dict(self.attributes if self.attributes["enable"] else _FRESH)

    def power_cycle(self) -> None:
        self.preset(**_FRESH)  # type: ignore[arg-type]
        self.unplug()


class PwmChip(Device):
    writable = ("export", "unexport")

    def __init__(self, kernel: Kernel, parent: Device, index: int, channels: int) -> None:
        super().__init__(kernel, parent, f"pwm/pwmchip{index}", "pwm",
                         {"npwm": channels, "export": b"", "unexport": b""})
        self.channels = [PwmChannel(self, channel) for channel in range(channels)]

    def unplug(self) -> None:
        with self.kernel.lock:
            for channel in self.channels:
                if channel.plugged:
                    channel.power_cycle()
            super().unplug()

    def store(self, attribute: str, value: int | str) -> None:
        if number(value) >= len(self.channels):
            raise refusal(errno.ENODEV)
        channel = self.channels[number(value)]
        if attribute == "export":
            if channel.plugged or channel.claimed_by_driver:
                raise refusal(errno.EBUSY)
            channel.plug()
        elif channel.plugged:
            channel.unplug()
        else:
            raise refusal(errno.ENODEV)
        self.uevent("change", **{attribute.upper(): channel.name})
