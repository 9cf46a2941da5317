# SPDX-License-Identifier: MIT
"""The settings portal, as far as it tells programs to be light or dark."""

from gi.repository import Gio, GLib

from tests.sim.services.service import Service

_COLOUR_SCHEME = ("org.freedesktop.appearance", "color-scheme")


class Portal(Service):
    name = "org.freedesktop.portal.Desktop"
    path = "/org/freedesktop/portal/desktop"
    interface = "org.freedesktop.portal.Settings"
    methods = {"Read": ("s s", "v")}
    _scheme = GLib.Variant("u", 0)

    def prefer_dark(self, dark: bool) -> None:
        self._scheme = GLib.Variant("u", int(dark))
        self.emit("SettingChanged", "ssv", *_COLOUR_SCHEME, self._scheme)

    def on_Read(self, call: Gio.DBusMethodInvocation, *setting: str) -> None:
        if setting == _COLOUR_SCHEME:
            # This method wraps its value twice.
            call.return_value(GLib.Variant("(v)", (GLib.Variant("v", self._scheme),)))
        else:
            call.return_dbus_error("org.freedesktop.portal.Error.NotFound", "no such setting")
