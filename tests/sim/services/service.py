# SPDX-License-Identifier: MIT
"""A service on the private bus, run inside the test's process."""

from typing import Any, Optional

from gi.repository import Gio, GLib

from ..bus import BUS_DRIVER, PROPERTIES, Bus, Connection, flush_dispatcher


class Service:
    """A subclass has a method on_NAME(invocation, arguments...) for each of its bus methods."""

    name: Optional[str] = None
    path: str
    interface: str
    methods: dict[str, tuple[str, str]]  # the arguments' types, in and out, with spaces between

    def __init__(self, bus: Bus) -> None:
        self.bus = bus
        self.properties: dict[str, GLib.Variant] = {}
        self.connection: Optional[Connection] = None
        self._registration = 0

    def start(self, connection: Optional[Connection] = None) -> None:
        self.connection = connection or self.bus.connect()
        self._registration = self.connection.gio.register_object(
            self.path, self._describe(), self._dispatch, self._get_property, None)
        self.bus.serving.append(self.connection)
        if self.name:
            self.connection.call(BUS_DRIVER, "RequestName", "su", self.name, 0)

    def stop(self) -> None:
        if self.connection:
            if self.name:
                self.connection.call(BUS_DRIVER, "ReleaseName", "s", self.name)
            flush_dispatcher()
            if self.connection in self.bus.serving:
                self.bus.serving.remove(self.connection)
            self.connection.gio.unregister_object(self._registration)
            self.connection.close()
            self.connection = None

    def restart(self) -> None:
        self.stop()
        self.start()

    def emit(self, signal: str, signature: str, *arguments: object, interface: str = "") -> None:
        assert self.connection
        self.connection.gio.emit_signal(None, self.path, interface or self.interface, signal,
                                        GLib.Variant(f"({signature})", arguments))
        self.connection.round_trip()

    def change(self, name: str, value: Any, signal: bool = True) -> None:
        self.properties[name] = GLib.Variant(self.properties[name].get_type_string(), value)
        if signal and self.connection:
            self.emit("PropertiesChanged", "sa{sv}as", self.interface,
                      {name: self.properties[name]}, [], interface=PROPERTIES)

    def _describe(self) -> Gio.DBusInterfaceInfo:
        members = [f'<property name="{name}" type="{value.get_type_string()}" access="read"/>'
                   for name, value in self.properties.items()]
        for name, types in self.methods.items():
            arguments = "".join(f'<arg type="{kind}" direction="{direction}"/>'
                                for direction, kinds in zip(("in", "out"), types)
                                for kind in kinds.split())
            members.append(f'<method name="{name}">{arguments}</method>')
        return Gio.DBusNodeInfo.new_for_xml(
            f'<node><interface name="{self.interface}">{"".join(members)}</interface></node>'
        ).interfaces[0]

    def _dispatch(self, *call: Any) -> None:
        *_, method, arguments, invocation = call
        self.bus.calls_served += 1
        getattr(self, f"on_{method}")(invocation, *arguments.unpack())

    def _get_property(self, *call: Any) -> GLib.Variant:
        self.bus.calls_served += 1
        return self.properties[call[-1]]
