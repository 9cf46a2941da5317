# SPDX-License-Identifier: MIT
"""wlr-output-management-unstable-v1."""

from typing import Any

from .model import Changes
from .outputs import ModeResource, OutputResource
from .wire import Client, Global, Globals, ProtocolError, Resource, expect, messages

ANSWERS = {"accepted": "succeeded", "refused": "failed", "outdated": "cancelled"}


def finish(resource: Resource) -> None:
    """From version 3 an object stays until the client releases it."""
    resource.send("finished")
    if resource.version < 3:
        resource.destroy()


class WlrMode(ModeResource):
    interface = "zwlr_output_mode_v1"
    requests = messages("release:3")
    events = messages("size:ii refresh:i preferred finished")
    on_release = Resource.destroy

    def withdraw(self) -> None:
        finish(self)


class Head(OutputResource):
    interface = "zwlr_output_head_v1"
    requests = messages("release:3")
    events = messages("""
        name:s description:s physical_size:ii mode:n enabled:i current_mode:o position:ii
        transform:i scale:f finished make:2s model:2s serial_number:2s adaptive_sync:4u""")
    mode_class = WlrMode
    on_release = Resource.destroy

    def send_state(self) -> None:
        monitor = self.monitor
        self.send_if_changed("name", monitor.name)
        for event in ("description", "make", "model", "serial_number"):
            self.send_if_changed(event, "Unknown")
        self.send_if_changed("physical_size", 340, 220)
        self.send_if_changed("enabled", monitor.enabled)
        self.send_modes()
        if monitor.enabled:
            self.send_if_changed("position", monitor.x, monitor.y)
            self.send_if_changed("transform", monitor.transform)
            self.send_if_changed("scale", monitor.scale)
            self.send_if_changed("adaptive_sync", monitor.is_syncing)


class HeadConfiguration(Resource):
    interface = "zwlr_output_configuration_head_v1"
    requests = messages("""
        set_mode:o set_custom_mode:iii set_position:ii set_transform:i set_scale:f
        set_adaptive_sync:4u""")
    head: Head
    fields: dict[str, Any]

    def on_set_mode(self, mode: WlrMode) -> None:
        self.set("mode", self.head.own_mode(mode))

    def on_set_adaptive_sync(self, state: int) -> None:
        if state > 1:
            raise ProtocolError(f"{state} is no adaptive sync state")
        self.set("sync", state)

    def set(self, field: str, value: Any) -> None:
        if field in self.fields:
            raise ProtocolError(f"{field} is set twice")
        self.fields[field] = value


class Configuration(Resource):
    interface = "zwlr_output_configuration_v1"
    requests = messages("enable_head:no disable_head:o apply test destroy")
    events = messages("succeeded failed cancelled")
    on_destroy = Resource.destroy

    def __init__(self, client: Client, version: int, id: int, serial: int) -> None:
        super().__init__(client, version, id)
        self.serial = serial
        self.changes: Changes = {}
        self.heads: list[HeadConfiguration] = []
        self.used = False

    def on_enable_head(self, id: int, head: Head) -> None:
        configuration = HeadConfiguration(self.client, self.version, id)
        configuration.head, configuration.fields = head, self._add(head, True)
        self.heads.append(configuration)

    def on_disable_head(self, head: Head) -> None:
        self._add(head, False)

    def on_apply(self) -> None:
        self._require_unused()
        self.used = True
        for head in self.heads:
            head.destroy()
        if self.serial == self.model.serial and self.changes.keys() != self.model.monitors.keys():
            raise ProtocolError("a head is not configured")
        self.model.request(self.changes, lambda answer: self.send(ANSWERS[answer]),
                           self.serial or -1)

    def _add(self, head: Head, enabled: bool) -> dict[str, Any]:
        self._require_unused()
        expect(head, Head)
        if head.monitor.name in self.changes:
            raise ProtocolError(f"{head.monitor.name} is configured twice")
        return self.changes.setdefault(head.monitor.name, {"enabled": enabled})

    def _require_unused(self) -> None:
        if self.used:
            raise ProtocolError("the configuration has been used")


class Manager(Resource):
    interface = "zwlr_output_manager_v1"
    requests = messages("create_configuration:nu stop")
    events = messages("head:n done:u finished")
    head_class = Head

    def __init__(self, client: Client, version: int, id: int) -> None:
        super().__init__(client, version, id)
        self.heads: dict[str, Head] = {}
        self.model_changed()

    def model_changed(self) -> None:
        for name in self.heads.keys() - self.model.monitors.keys():
            head = self.heads.pop(name)
            for resource in (*head.modes.values(), head):
                finish(resource)
        for name, monitor in self.model.monitors.items():
            if name not in self.heads:
                self.heads[name] = self.head_class(self.client, self.version, monitor)
                self.send("head", self.heads[name])
            self.heads[name].send_state()
        # Hyprland does not end the events of a late change with "done".
        if self.model.behaviour != "late":
            self.send("done", self.model.serial)

    def on_create_configuration(self, id: int, serial: int) -> None:
        Configuration(self.client, self.version, id, serial)


class WatchedManager(Manager):
    """Of a compositor that has a socket of its own."""

    def on_create_configuration(self, id: int, serial: int) -> None:
        raise ProtocolError("a configuration is kept over the user's settings of every monitor")


def wlr_globals(version: int, manager: type[Manager] = Manager) -> Globals:
    return lambda: {1: Global(Manager.interface, version, manager)}
