# SPDX-License-Identifier: MIT
"""A DRM connector with its own encoder and CRTC, and the EDID firmware loader."""

from __future__ import annotations

import errno
from typing import TYPE_CHECKING, Optional

from .calls import refusal
from .core import Kernel
from .device import Device
from .modes import Mode, is_loadable, read_modes, read_range
from .record import OUTSIDE

if TYPE_CHECKING:
    from .drm import Card


class DrmModule(Device):
    """The drm module's edid_firmware parameter."""

    writable = ("parameters/edid_firmware",)

    def __init__(self, kernel: Kernel) -> None:
        super().__init__(kernel, "", "drm", "",
                         {"parameters/edid_firmware": "", "initstate": "live"})
        self.path = kernel.root / "sys/module/drm"

    @property
    def edid_firmware(self) -> str:
        return str(self.attributes["parameters/edid_firmware"])

    def store(self, attribute: str, value: int | str) -> None:
        self.show(attribute, str(value).partition("\0")[0])

    def power_cycle(self) -> None:
        """Takes the option from modprobe.d, as a kernel with a modular drm does."""
        value = ""
        for path in sorted(self.kernel.root.glob("etc/modprobe.d/*.conf")):
            for words in map(str.split, path.read_text().splitlines()):
                for word in words[2:] if words[:2] == ["options", "drm"] else ():
                    if word.startswith("edid_firmware="):
                        value = word.partition("=")[2].strip('"')
        self.show("parameters/edid_firmware", value)

    def load(self, connector: str) -> Optional[bytes]:
        entries = [entry.rpartition(":") for entry in self.edid_firmware.split(",") if entry]
        names = [name for prefix, _, name in entries if prefix and connector.startswith(prefix)]
        names += [name for prefix, _, name in reversed(entries) if not prefix]
        path = self.kernel.root / "lib/firmware" / names[0] if names else None
        if path and path.is_file() and is_loadable(path.read_bytes()):
            return path.read_bytes()
        return None


class Connector(Device):
    writable = ("status",)

    def __init__(self, card: Card, name: str, edid: bytes, connected: bool) -> None:
        super().__init__(card.kernel, card, f"{card.name}-{name}", "drm")
        self.properties["DEVTYPE"] = "drm_connector"
        self.card = card
        self.output = name
        self.id = 100 + 10 * len(card.connectors)
        self.encoder_id, self.crtc_id = self.id + 1, self.id + 2
        self.attributes["connector_id"] = self.id
        self.panel_edid = edid  # in the panel's own memory
        self.connected = connected
        self.caches_edid = False  # as i915 and amdgpu do for eDP
        self.edid_comes_late = False  # as NVIDIA's: sysfs has none until a compositor's modeset
        self.bypasses_kms = False  # as NVIDIA's Xorg driver does: the kernel sees no mode
        self.driver_has_vrr = True
        self.edid = b""  # the driver's
        self.modes: list[Mode] = []
        self.mode: Optional[Mode] = None
        self.vrr_enabled = False
        self.dpms_on = True
        card.connectors.append(self)
        self.power_cycle()

    @property
    def hz(self) -> Optional[int]:
        return round(self.mode.hz) if self.mode else None

    @property
    def rates(self) -> list[int]:
        return sorted(round(mode.hz) for mode in self.modes)

    @property
    def vrr_range(self) -> Optional[tuple[int, int]]:
        return read_range(self.edid)

    @property
    def vrr_capable(self) -> bool:
        low, high = self.vrr_range or (0, 0)
        return self.driver_has_vrr and high - low > 10

    @property
    def kms_mode(self) -> Optional[Mode]:
        """The mode as far as the kernel knows it."""
        return None if self.bypasses_kms else self.mode

    @property
    def powered(self) -> bool:
        return self.dpms_on and self.mode is not None

    def set_dpms(self, on: bool) -> None:
        """The kernel sends no event for this."""
        self.dpms_on = on
        self.show_state()

    def set_connected(self, connected: bool, edid: Optional[bytes] = None) -> None:
        with self.kernel.lock:
            self.connected = connected
            self.panel_edid = self.panel_edid if edid is None else edid
            self.power_cycle()
            self.card.uevent(HOTPLUG="1")

    def modeset(self, hz: Optional[int], vrr: bool = False) -> None:
        """A compositor's commit; None turns the output off."""
        with self.card.operation("commit", {"hz": hz, "vrr": vrr}, OUTSIDE):
            self.mode = next(mode for mode in self.modes if round(mode.hz) == hz) if hz else None
            self.vrr_enabled = vrr
            if self.edid_comes_late:
                self.show("edid", self.edid)
            self.show_state()

    def store(self, attribute: str, value: int | str) -> None:
        if value not in ("detect", "on", "on-digital", "off"):
            raise refusal(errno.EINVAL)
        self.probe()

    def probe(self) -> None:
        before = self.edid
        if not self.caches_edid:
            self._read_edid()
        if self.edid != before:
            self.card.uevent(HOTPLUG="1")

    def power_cycle(self) -> None:
        self._read_edid()
        if self.edid_comes_late:
            self.show("edid", b"")
        self.vrr_enabled = False
        self.dpms_on = True
        self.restore_console_mode()

    def restore_console_mode(self) -> None:
        self.mode = self.modes[0] if self.modes else None
        self.show_state()

    def show_state(self) -> None:
        self.show("enabled", "enabled" if self.kms_mode else "disabled")
        self.show("dpms", "On" if self.powered and self.kms_mode else "Off")

    def _read_edid(self) -> None:
        self.edid = self.card.module.load(self.output) or self.panel_edid if self.connected else b""
        self.modes = read_modes(self.edid) if self.connected else []
        self.show("edid", self.edid)
        self.show("modes", "".join(f"{mode}\n" for mode in self.modes).encode())
        self.show("status", "connected" if self.connected else "disconnected")
