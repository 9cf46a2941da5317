# SPDX-License-Identifier: MIT
"""Parts to build a simulated machine from."""

from typing import Iterable, Optional

from . import edids
from .kernel.backlight import Backlight
from .kernel.connector import Connector, DrmModule
from .kernel.core import Kernel
from .kernel.device import Device
from .kernel.drm import Card
from .kernel.evdev import KEY_BRIGHTNESSDOWN, KEY_BRIGHTNESSUP, Keyboard
from .kernel.gpio import GpioChip
from .kernel.platform import Led, PowerSupply, VendorSwitch
from .kernel.pwm import PwmChannel, PwmChip

BOARD_LINES = ["STATUS_LED", "BL_EN", "OD_EN", "BIST", "ABOT", "APOLC", "", ""]


class Hardware:
    """Each add_ method plugs a device in. The attributes name the first of each kind."""

    card: Card
    connector: Connector
    backlight: Backlight
    switch: VendorSwitch
    pwm_chip: PwmChip
    pwm: PwmChannel
    gpio: GpioChip
    keyboard: Keyboard

    def __init__(self, kernel: Kernel) -> None:
        self.kernel = kernel
        self.drm = DrmModule(kernel)
        self.drm.plug()
        self._keyboards = 0

    @property
    def wired(self) -> bool:
        return "pwm" in vars(self)

    @property
    def light(self) -> float:
        """What the LEDs of either backend get, in percent to one decimal; 0 when dark."""
        if self.wired:
            return round(self.pwm.duty, 1) if self.gpio.level("BL_EN") == 1 else 0
        return round(self.backlight.percent, 1) if self.backlight.lit else 0

    @property
    def overdrive(self) -> bool:
        """The firmware's switch, or the pin as an MNG007DA5-1 takes it."""
        return self.gpio.level("OD_EN") == 0 if self.wired else self.switch.value == 1

    def add_laptop_parts(self, panel: str | bytes = edids.DA5_1, maximum: int = 1000,
                         switch: Optional[str] = "asus-wmi") -> None:
        """card0-eDP-1 with intel_backlight at half, and an overdrive switch that is off."""
        self.add_backlight(self.add_connector(self.add_card(), panel=panel), maximum=maximum)
        if switch:
            self.add_switch(switch)

    def add_board_parts(self, panel: str | bytes = edids.DA5_1) -> None:
        self.add_connector(self.add_card(driver="soc-drm"), panel=panel)
        self.add_pwm_chip()
        self.add_gpio_chip()

    def add_bus_device(self, name: str, subsystem: str = "platform", driver: str = "") -> Device:
        parent = "pci0000:00" if subsystem == "pci" else "platform"
        device = Device(self.kernel, parent, name, subsystem, driver=driver)
        device.plug()
        return device

    def add_card(self, index: int = 0, slot: str = "0000:00:02.0", driver: str = "i915") -> Card:
        card = Card(self.add_bus_device(slot, "pci", driver), index, self.drm)
        self._plug(card, "card")
        return card

    def add_connector(self, card: Card, name: str = "eDP-1", panel: str | bytes = edids.DA5_1,
                      connected: bool = True) -> Connector:
        """panel is a model's name or an EDID."""
        edid = edids.datasheet(panel) if isinstance(panel, str) else panel
        connector = Connector(card, name, edid, connected)
        self._plug(connector, "connector")
        return connector

    def add_backlight(self, parent: Device, name: str = "intel_backlight", maximum: int = 1000,
                      brightness: Optional[int] = None, type: str = "raw",
                      scale: str = "unknown") -> Backlight:
        backlight = Backlight(self.kernel, parent, name, maximum,
                              maximum // 2 if brightness is None else brightness, type, scale,
                              parent if isinstance(parent, Connector) else None)
        self._plug(backlight, "backlight")
        return backlight

    def add_switch(self, kind: str = "asus-wmi", value: int = 0) -> VendorSwitch:
        switch = VendorSwitch(self.kernel, kind, value)
        self._plug(switch, "switch")
        return switch

    def add_pwm_chip(self, index: int = 0, parent: str = "fe6e0000.pwm") -> PwmChip:
        chip = PwmChip(self.kernel, self.add_bus_device(parent), index, channels=2)
        vars(self).setdefault("pwm", chip.channels[0])
        self._plug(chip, "pwm_chip")
        return chip

    def add_gpio_chip(self, index: int = 0, lines: Iterable[str] = BOARD_LINES) -> GpioChip:
        parent = self.add_bus_device(f"fe7{index}0000.gpio")
        chip = GpioChip(self.kernel, parent, index, list(lines))
        self._plug(chip, "gpio")
        return chip

    def add_keyboard(self, keys: Iterable[int] = (KEY_BRIGHTNESSDOWN, KEY_BRIGHTNESSUP),
                     title: str = "Video Bus") -> Keyboard:
        keyboard = Keyboard(self.kernel, self._keyboards, title, keys)
        self._keyboards += 1
        self._plug(keyboard, "keyboard")
        return keyboard

    def add_supply(self, name: str = "AC", type: str = "Mains",
                   **attributes: int | str) -> PowerSupply:
        """Such as online=1, status="Discharging" or scope="Device"."""
        supply = PowerSupply(self.kernel, name, {"type": type, **attributes})
        supply.plug()
        return supply

    def add_led(self, name: str) -> Led:
        led = Led(self.kernel, name)
        led.plug()
        return led

    def rebind(self, device: Device) -> None:
        """Its driver is unbound and bound again, which resets it and all below it."""
        with self.kernel.lock:
            before = list(self.kernel.devices)
            device.unplug()
            for each in before:
                if not each.plugged and not isinstance(each, PwmChannel):
                    each.power_cycle()
            device.plug()

    def _plug(self, device: Device, role: str) -> None:
        vars(self).setdefault(role, device)
        device.plug()
