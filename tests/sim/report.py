# SPDX-License-Identifier: MIT
"""Builds a simulated machine from the file that `panelctl doctor --report` writes."""

import configparser
import re
from pathlib import PurePosixPath
from typing import Any, Optional

from .kernel.backlight import Backlight
from .kernel.connector import Connector
from .kernel.device import Device
from .kernel.drm import Card
from .kernel.gpio import GpioChip
from .kernel.platform import VENDOR_SWITCHES, VendorSwitch
from .kernel.pwm import PwmChip
from .laptop import Laptop

FORMAT = "1"
NAMELESS_LINES = 64
_PLAIN_PATH = re.compile(r"(?!.*\.\.)\w[\w.:,+@ /-]*")

Sections = dict[str, dict[str, str]]


class ReportError(Exception):
    """Says in one line why the text describes no machine."""


def parse(text: str) -> Sections:
    parser = configparser.ConfigParser(delimiters="=", interpolation=None, strict=False)
    try:
        parser.read_string(text.removeprefix("\ufeff"))
    except configparser.Error as error:
        raise ReportError(f"not a report: {' '.join(str(error).split())}") from None
    if parser.get("report", "format", fallback=None) != FORMAT:
        raise ReportError(f"not a report of format {FORMAT}; see format under [report]")
    return {name: dict(parser[name]) for name in parser.sections()}


def add_reported_parts(laptop: Laptop, text: str) -> dict[str, Device]:
    """Adds the devices and the configuration. Returns the devices by their names."""
    sections = parse(text)
    builder = _Builder(laptop, sections.get("configuration", {}))
    for title, fields in sections.items():
        kind, _, name = title.partition(" ")
        try:
            if kind == "device":
                builder.add_device(name, fields)
            elif kind == "supply":
                builder.add_supply(name, fields)
            elif kind == "kernel":
                builder.set_kernel(fields)
        except KeyError as error:
            raise ReportError(f"[{title}] lacks {error}") from None
        except (ValueError, OSError) as error:
            raise ReportError(f"[{title}]: {error}") from None
    return {device.name: device for device in laptop.kernel.devices}


def _plain(path: str) -> str:
    """A report comes from a stranger, and each name in it becomes a file."""
    if not _PLAIN_PATH.fullmatch(path):
        raise ValueError(f"{path!r} is no name in sysfs")
    return path


def _values(fields: dict[str, str]) -> dict[str, Any]:
    return {_plain(key): int(value) if re.fullmatch(r"-?\d+", value) else value
            for key, value in fields.items() if key not in ("subsystem", "driver")}


class _Builder:
    def __init__(self, laptop: Laptop, configuration: dict[str, str]) -> None:
        self.laptop = laptop
        self.kernel = laptop.kernel
        self.devices: dict[PurePosixPath, Device] = {}
        self.wired = "pwm/chip" in configuration
        # Only root can read the names of GPIO lines, so the first chip gets the configured ones.
        self.line_names = [line for key, line in configuration.items()
                           if key.startswith("pins/") and ":" not in line]
        laptop.config.write_text("".join(
            "[{}]\n{} = {}\n".format(*key.partition("/")[::2], value)
            for key, value in configuration.items()))

    def set_kernel(self, fields: dict[str, str]) -> None:
        (self.laptop.root / "proc/cmdline").write_text(fields.get("options", "") + "\n")
        self.laptop.drm.show("parameters/edid_firmware",
                             fields.get("drm/parameters/edid_firmware", ""))

    def add_supply(self, name: str, fields: dict[str, str]) -> None:
        self.laptop.add_supply(_plain(name), **{"type": "Unknown", **_values(fields)})

    def add_device(self, syspath: str, fields: dict[str, str]) -> None:
        path = PurePosixPath(_plain(syspath.removeprefix("/sys/devices/")))
        role, device = self._make(path, fields)
        self.devices[path] = device
        if role:
            vars(self.laptop).setdefault(role, device)
        device.plug()

    def _make(self, path: PurePosixPath, fields: dict[str, str]) -> tuple[Optional[str], Device]:
        subsystem, values = _plain(fields["subsystem"]), _values(fields)
        # A class puts a directory of its own name between a device and its parent.
        above = path.parent.parent if path.parent.name == subsystem else path.parent
        if subsystem == "drm" and "status" in fields:
            return "connector", self._connector(path, fields)
        if subsystem == "drm":
            return "card", Card(self._parent(above), int(path.name.removeprefix("card")),
                                self.laptop.drm)
        if subsystem == "backlight":
            return "backlight", self._backlight(self._parent(above), path.name, values)
        if subsystem == "pwm":
            chip = PwmChip(self.kernel, self._parent(above), int(path.name.removeprefix("pwmchip")),
                           values["npwm"])
            if self.wired:
                vars(self.laptop).setdefault("pwm", chip.channels[0])
            return "pwm_chip", chip
        if subsystem == "gpio":
            names, self.line_names = [""] * NAMELESS_LINES + self.line_names, []
            return "gpio", GpioChip(self.kernel, self._parent(above),
                                    int(path.name.removeprefix("gpiochip")), names)
        for kind, (_, name, _, _, attribute) in VENDOR_SWITCHES.items():
            if name == path.name and attribute in values:
                return "switch", VendorSwitch(self.kernel, kind, values[attribute])
        driver = _plain(fields["driver"]) if "driver" in fields else ""
        return None, Device(self.kernel, self.devices.get(path.parent, str(path.parent)), path.name,
                            subsystem, values, driver)

    def _parent(self, path: PurePosixPath) -> Device:
        """A directory such as /sys/devices/virtual is no device, and so is not in the report."""
        return self.devices.get(path) or Device(self.kernel, str(path.parent), path.name, "")

    def _connector(self, path: PurePosixPath, fields: dict[str, str]) -> Connector:
        card = self.devices.get(path.parent)
        if not isinstance(card, Card):
            raise ValueError("its card must come before it")
        edid = bytes.fromhex(fields.get("edid", ""))
        connector = Connector(card, path.name.partition("-")[2], edid,
                              fields["status"] != "disconnected")
        # NVIDIA's driver may call a lit panel disabled.
        if fields.get("enabled") == "disabled" and not (edid and card.gpu.driver == "nvidia"):
            connector.mode = None
        connector.dpms_on = fields.get("dpms") != "Off" or fields.get("enabled") == "disabled"
        modes = "".join(f"{mode}\n" for mode in fields.get("modes", "").split()).encode()
        connector.attributes.update(_values(fields), edid=edid, modes=modes)
        return connector

    def _backlight(self, parent: Device, name: str, values: dict[str, Any]) -> Backlight:
        backlight = Backlight(self.kernel, parent, name, values["max_brightness"],
                              values.get("brightness", 0), values["type"],
                              values.get("scale", "unknown"),
                              parent if isinstance(parent, Connector) else None)
        backlight.attributes.update(values)
        return backlight
