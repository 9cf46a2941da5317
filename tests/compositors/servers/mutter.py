# SPDX-License-Identifier: MIT
"""DisplayConfig of Mutter and Muffin. As in Mutter, what a request leaves out is reset."""

from typing import Any

from gi.repository import Gio, GLib

from .model import Changes, Mode, Model, Monitor

MUTTER, MUFFIN = "org.gnome.Mutter.DisplayConfig", "org.cinnamon.Muffin.DisplayConfig"
STATE = ("u", "a((ssss)a(siiddada{sv})a{sv})", "a(iiduba(ssss)a{sv})", "a{sv}")
CONFIGURATION = ("u", "u", "a(iiduba(ssa{sv}))", "a{sv}")
TEMPORARY = 1
DEFAULT_LAYOUT_MODE = 2
BACKLIGHT_SERIAL, BACKLIGHT_MIN, BACKLIGHT_MAX = 77, 600, 60000

INTERFACE = f"""<node><interface name="NAME">
  <method name="GetCurrentState">
    {"".join(f'<arg type="{kind}" direction="out"/>' for kind in STATE)}
  </method>
  <method name="ApplyMonitorsConfig">
    {"".join(f'<arg type="{kind}" direction="in"/>' for kind in CONFIGURATION)}
  </method>
  <method name="SetBacklight"><arg type="u"/><arg type="s"/><arg type="i"/></method>
  <property name="Backlight" type="(uaa{{sv}})" access="read"/>
</interface></node>"""


def spec(monitor: Monitor) -> tuple[str, str, str, str]:
    return monitor.name, "VEN", "0x1234", f"serial of {monitor.name}"


def mode_id(mode: Mode, variable: int) -> str:
    return f"{mode.width}x{mode.height}@{mode.millihertz / 1000:.3f}" + "+vrr" * variable


class DisplayConfig:
    """
    Only mutter48 has variable modes, colour modes, leases and a choice of layout mode. On Wayland
    the serial counts readings of the hardware, and on X11 every change.
    """

    def __init__(self, model: Model, kind: str) -> None:
        name = MUFFIN if kind.startswith("muffin") else MUTTER
        path = "/" + name.replace(".", "/")
        self.model = model
        self.is_recent = kind == "mutter48"
        self.is_muffin = name == MUFFIN
        self.is_x11 = kind.endswith("-x11")
        self.bus = Gio.bus_get_sync(Gio.BusType.SESSION)
        node = Gio.DBusNodeInfo.new_for_xml(INTERFACE.replace("NAME", name))
        self.bus.register_object(path, node.interfaces[0], self._dispatch, self._backlights)
        self.bus.call_sync("org.freedesktop.DBus", "/", "org.freedesktop.DBus", "RequestName",
                           GLib.Variant("(su)", (name, 0)), None, 0, -1)
        model.observers.append(lambda: self.bus.emit_signal(None, path, name, "MonitorsChanged"))

    @property
    def serial(self) -> int:
        return self.model.serial if self.is_x11 else self.model.probes

    def _dispatch(self, *arguments: Any) -> None:
        *_, method, parameters, call = arguments
        if method == "GetCurrentState":
            call.return_value(GLib.Variant(f"({''.join(STATE)})", self._state()))
            return
        try:
            if method == "SetBacklight":
                self._set_backlight(call, *parameters.unpack())
            else:
                self._apply(call, *parameters.unpack())
        except (KeyError, ValueError) as error:
            self.model.faults.append(repr(error))
            call.return_dbus_error("org.freedesktop.DBus.Error.InvalidArgs", repr(error))

    def _backlights(self, *arguments: Any) -> GLib.Variant:
        return GLib.Variant("(uaa{sv})", (BACKLIGHT_SERIAL, [
            {"connector": GLib.Variant("s", each.name), "active": GLib.Variant("b", each.enabled),
             "min": GLib.Variant("i", BACKLIGHT_MIN), "max": GLib.Variant("i", BACKLIGHT_MAX),
             "value": GLib.Variant("i", each.brightness)}
            for each in self.model.monitors.values() if each.adjustable]))

    def _set_backlight(self, call: Gio.DBusMethodInvocation, serial: int, name: str,
                       value: int) -> None:
        if serial != BACKLIGHT_SERIAL or not self.model.monitors[name].adjustable:
            raise ValueError("no such backlight")
        if not BACKLIGHT_MIN <= value <= BACKLIGHT_MAX:
            call.return_dbus_error("org.freedesktop.DBus.Error.InvalidArgs", "out of range")
            return
        self.model.requests.append({name: {"brightness": value}})
        self.model.monitors[name].brightness = value
        call.return_value(None)

    def _modes(self, monitor: Monitor) -> dict[str, tuple[Mode, int]]:
        """A mode at the floor of the sync range has no variable twin."""
        return {mode_id(mode, variable): (mode, variable) for mode in monitor.modes
                for variable in (1, 0)
                if not variable or self.is_recent and monitor.can_sync and mode.millihertz > 48000}

    def _describe(self, monitor: Monitor) -> tuple[Any, ...]:
        modes = []
        for id, (mode, variable) in self._modes(monitor).items():
            flags = {"refresh-rate-mode": GLib.Variant("s", "variable")} if variable else {}
            if monitor.enabled and (mode, variable) == (monitor.mode, monitor.sync):
                flags["is-current"] = GLib.Variant("b", True)
            modes.append((id, mode.width, mode.height, mode.millihertz / 1000 - 1e-5, 1.0,
                          [1.0, monitor.scale], flags))
        properties = {"display-name": GLib.Variant("s", "Display"),
                      "is-builtin": GLib.Variant("b", monitor.built_in),
                      "privacy-screen-state": GLib.Variant("(bb)", (False, False)),
                      "is-underscanning": GLib.Variant("b", monitor.underscan)}
        if self.is_recent:
            properties |= {"color-mode": GLib.Variant("u", monitor.color_mode),
                           "rgb-range": GLib.Variant("u", monitor.rgb_range),
                           "is-for-lease": GLib.Variant("b", monitor.for_lease)}
        return spec(monitor), modes, properties

    def _state(self) -> tuple[Any, ...]:
        """Monitors in the same place mirror each other."""
        logical: dict[tuple[int, int], tuple[Any, ...]] = {}
        for each in self.model.monitors.values():
            if each.enabled:
                place = each.x, each.y
                fields = *place, each.scale, each.transform, each.primary
                logical.setdefault(place, (*fields, [], {}))[5].append(spec(each))
        properties = {"layout-mode": GLib.Variant("u", self.model.layout_mode)}
        if self.is_recent:
            properties["supports-changing-layout-mode"] = GLib.Variant("b", True)
        if self.is_muffin:
            properties["renderer"] = GLib.Variant("s", "xrandr" if self.is_x11 else "kms")
        elif self.is_x11:
            properties["global-scale-required"] = GLib.Variant("b", True)
        return (self.serial, list(map(self._describe, self.model.monitors.values())),
                list(logical.values()), properties)

    def _read_layout(self, layout: list[Any], leases: list[Any]) -> Changes:
        changes: Changes = {name: {"enabled": False} for name in self.model.monitors}
        if len({entry[:2] for entry in layout}) < len(layout):
            raise ValueError("logical monitors overlap")
        for x, y, scale, transform, primary, members in layout:
            for name, id, options in members:
                mode, variable = self._modes(self.model.monitors[name])[id]
                changes[name] = dict(
                    enabled=True, x=x, y=y, scale=scale, transform=transform, primary=primary,
                    mode=mode, sync=variable, underscan=options.get("underscanning", False))
                if self.is_recent:
                    changes[name] |= dict(color_mode=options.get("color-mode", 0),
                                          rgb_range=options.get("rgb-range", 0))
        for name, monitor in self.model.monitors.items() if self.is_recent else ():
            changes[name]["for_lease"] = spec(monitor) in leases
        return changes

    def _apply(self, call: Gio.DBusMethodInvocation, serial: int, method: int, layout: list[Any],
               properties: dict[str, Any]) -> None:
        def answer(verdict: str) -> None:
            if verdict == "accepted":
                call.return_value(None)
            elif verdict == "outdated":
                call.return_dbus_error("org.freedesktop.DBus.Error.AccessDenied",
                                       "The requested configuration is based on stale information")
            else:
                call.return_dbus_error("org.freedesktop.DBus.Error.InvalidArgs",
                                       "the driver rejected it")

        if serial != self.serial:
            answer("outdated")
            return
        if method != TEMPORARY:
            raise ValueError("only the temporary method applies without a prompt")
        if self.is_recent:
            self.model.layout_mode = properties.get("layout-mode", DEFAULT_LAYOUT_MODE)
        elif "layout-mode" in properties:
            raise ValueError("the layout mode cannot be set")
        self.model.request(self._read_layout(layout, properties.get("monitors-for-lease", [])),
                           answer)
