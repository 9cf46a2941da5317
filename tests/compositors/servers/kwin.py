# SPDX-License-Identifier: MIT
"""kde-output-device-v2 and kde-output-management-v2."""

import functools
from typing import Any

from .model import Changes, Model, Monitor
from .outputs import ModeResource, OutputResource
from .wire import Client, Global, Globals, ProtocolError, Resource, expect, messages

FIRST_WITH_REGISTRY = 21
CAN_OVERSCAN, CAN_VRR, CAN_BRIGHTNESS = 0x1, 0x2, 0x80
SAMPLES = {"i": 1, "u": 1, "s": "text"}


class DeviceMode(ModeResource):
    interface = "kde_output_device_mode_v2"
    events = messages("size:ii refresh:i preferred removed flags:19u")

    def withdraw(self) -> None:
        self.send("removed")
        self.destroy()


class Device(OutputResource):
    interface = "kde_output_device_v2"
    requests = messages("release:21")
    events = messages("""
        geometry:iiiiissi current_mode:o mode:n done scale:f edid:s enabled:i uuid:s
        serial_number:s eisa_id:s capabilities:u overscan:u vrr_policy:u rgb_range:u name:2s
        high_dynamic_range:3u sdr_brightness:3u wide_color_gamut:3u auto_rotate_policy:4u
        icc_profile_path:5s brightness_metadata:6uuu brightness_overrides:6iii
        sdr_gamut_wideness:6u color_profile_source:7u brightness:8u color_power_tradeoff:10u
        dimming:11u replication_source:13s ddc_ci_allowed:14u max_bits_per_color:15u
        max_bits_per_color_range:15uu automatic_max_bits_per_color_limit:15u edr_policy:16u
        sharpness:17u priority:18u auto_brightness:20u removed:21 hdr_icc_profile_path:22s""")
    mode_class = DeviceMode
    on_release = Resource.destroy

    def model_changed(self) -> None:
        monitor = self.monitor
        if self.model.monitors.get(monitor.name) is not monitor:
            self.send_if_changed("removed")
            return
        self.send_if_changed("geometry", monitor.x, monitor.y, 340, 220, 0, "Unknown", "Unknown",
                             monitor.transform)
        self.send_if_changed("scale", monitor.scale)
        self.send_if_changed("name", monitor.name)
        self.send_modes()
        for mode in self.modes.values():
            mode.send("flags", 0)
        self.send_if_changed("enabled", monitor.enabled)
        self.send_if_changed("capabilities", CAN_OVERSCAN | CAN_VRR * monitor.can_sync
                             | CAN_BRIGHTNESS * monitor.adjustable)
        self.send_if_changed("vrr_policy", monitor.sync)
        light = {"high_dynamic_range": int(monitor.hdr), "brightness": monitor.brightness,
                 "dimming": monitor.dimming}
        for name, since, types in self.events:
            if name in light:
                self.send_if_changed(name, light[name])
            elif since > 2 and types:
                self.send_if_changed(name, *(SAMPLES[kind] for kind in types))
        self.send("done")


class DeviceRegistry(Resource):
    interface = "kde_output_device_registry_v2"
    requests = messages("stop:21")
    events = messages("finished:21 output:21n")

    def __init__(self, client: Client, version: int, id: int) -> None:
        if version < FIRST_WITH_REGISTRY:
            raise ProtocolError(f"the device registry has no version {version}")
        super().__init__(client, version, id)
        self.announced: set[str] = set()
        self.model_changed()

    def model_changed(self) -> None:
        for name, monitor in self.model.monitors.items():
            if name not in self.announced:
                device = Device(self.client, self.version, monitor)
                self.send("output", device)
                device.model_changed()
        self.announced = set(self.model.monitors)


class Configuration(Resource):
    interface = "kde_output_configuration_v2"
    requests = messages("""
        enable:oi mode:oo transform:oi position:oii scale:of apply destroy overscan:ou
        set_vrr_policy:ou set_rgb_range:ou set_primary_output:2o set_priority:3ou
        set_high_dynamic_range:4ou set_sdr_brightness:4ou set_wide_color_gamut:4ou
        set_auto_rotate_policy:5ou set_icc_profile_path:6os set_brightness_overrides:7oiii
        set_sdr_gamut_wideness:7ou set_color_profile_source:8ou set_brightness:9ou""")
    events = messages("applied failed failure_reason:12s")
    on_destroy = Resource.destroy

    def __init__(self, client: Client, version: int, id: int) -> None:
        super().__init__(client, version, id)
        self.changes: Changes = {}
        self.used = False

    def on_mode(self, device: Device, mode: DeviceMode) -> None:
        self._fields(device)["mode"] = device.own_mode(mode)

    def on_set_vrr_policy(self, device: Device, policy: int) -> None:
        if policy > 2:
            raise ProtocolError(f"{policy} is no VRR policy")
        self._fields(device)["sync"] = policy

    def on_set_brightness(self, device: Device, brightness: int) -> None:
        self._fields(device)["brightness"] = brightness

    def on_apply(self) -> None:
        if self.used:
            raise ProtocolError("the configuration has been applied")
        self.used = True
        self.model.request(self.changes, self._answer)

    def _fields(self, device: Device) -> dict[str, Any]:
        expect(device, Device)
        return self.changes.setdefault(device.monitor.name, {})

    def _answer(self, answer: str) -> None:
        if answer != "accepted":
            self.send("failure_reason", "the driver rejected it")
        self.send("applied" if answer == "accepted" else "failed")


class Management(Resource):
    interface = "kde_output_management_v2"
    requests = messages("create_configuration:n")

    def on_create_configuration(self, id: int) -> None:
        Configuration(self.client, self.version, id)


def _bind_device(monitor: Monitor, client: Client, version: int, id: int) -> None:
    Device(client, version, monitor, id).model_changed()


def kwin_globals(model: Model, management_version: int, device_version: int) -> Globals:
    seen: list[str] = []

    def current() -> dict[int, Global]:
        result = {1: Global(Management.interface, management_version, Management)}
        if device_version >= FIRST_WITH_REGISTRY:
            return result | {2: Global(DeviceRegistry.interface, device_version, DeviceRegistry)}
        seen.extend(name for name in model.monitors if name not in seen)
        return result | {
            2 + seen.index(name): Global(Device.interface, device_version,
                                         functools.partial(_bind_device, monitor))
            for name, monitor in model.monitors.items()}

    return current
