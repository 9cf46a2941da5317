# SPDX-License-Identifier: MIT
"""Vendors' overdrive switches, power supplies and LEDs."""

import errno
from pathlib import Path

from .calls import refusal
from .core import Kernel
from .device import Device, number

# The parent, the name, the subsystem, the driver and the attribute.
VENDOR_SWITCHES = {
    "asus-wmi": ("platform", "asus-nb-wmi", "platform", "asus-nb-wmi", "panel_od"),
    "asus-armoury": ("virtual/firmware-attributes", "asus-armoury", "firmware-attributes", "",
                     "attributes/panel_overdrive/current_value"),
    "legion": ("pci0000:00/0000:00:1f.0", "PNP0C09:00", "platform", "legion", "overdrive"),
    "legion-7": ("platform", "legion", "platform", "legion", "overdrive"),
    "acer-predator": ("platform", "acer-wmi", "platform", "acer-wmi",
                      "predator_sense/lcd_override"),
    "acer-nitro": ("platform", "acer-wmi", "platform", "acer-wmi", "nitro_sense/lcd_override"),
}


class VendorSwitch(Device):
    def __init__(self, kernel: Kernel, kind: str, value: int) -> None:
        parent, name, subsystem, driver, self.attribute = VENDOR_SWITCHES[kind]
        super().__init__(kernel, parent, name, subsystem, {self.attribute: value}, driver)
        self.writable = (self.attribute,)
        self.ignores_writes = False  # yet reports success, as the Legion and Acer drivers can

    @property
    def value(self) -> int:
        return int(self.attributes[self.attribute])

    def store(self, attribute: str, value: int | str) -> None:
        if number(value) > 1:
            raise refusal(errno.EINVAL)
        if not self.ignores_writes:
            self.show(attribute, value)

    def _publish(self, attribute: str, content: bytes) -> None:
        """As in sysfs, the switch keeps its inode for as long as the driver is bound."""
        path = self.path / attribute
        if attribute == self.attribute and path.exists():
            with path.open("r+b", buffering=0) as file:
                file.write(content)
                file.truncate()
        else:
            super()._publish(attribute, content)

    def links(self) -> dict[Path, Path]:
        links = super().links()
        if self.driver == "acer-wmi":
            module = self.kernel.root / "sys/module/linuwu_sense"
            links[module / "drivers/platform:acer-wmi"] = links[self.path / "driver"]
        return links

    def power_cycle(self) -> None:
        self.show(self.attribute, 0)

    resume = power_cycle


class PowerSupply(Device):
    def __init__(self, kernel: Kernel, name: str, attributes: dict[str, int | str]) -> None:
        super().__init__(kernel, "virtual/power_supply", name, "power_supply", dict(attributes))

    def set(self, **attributes: int | str) -> None:
        with self.kernel.lock:
            for attribute, value in attributes.items():
                self.show(attribute, value)
            self.uevent()


class Led(Device):
    writable = ("brightness",)

    def __init__(self, kernel: Kernel, name: str) -> None:
        super().__init__(kernel, "virtual/leds", name, "leds",
                         {"brightness": 0, "max_brightness": 2})

    def store(self, attribute: str, value: int | str) -> None:
        self.show(attribute, min(number(value), self.attributes["max_brightness"]))
