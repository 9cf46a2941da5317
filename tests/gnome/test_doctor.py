# SPDX-License-Identifier: MIT
"""panelctl doctor, asking a stand-in for GNOME Shell about the extension."""

import json

import pytest
from gi.repository import GLib

from tests.sim.bus import Bus
from tests.sim.programs import PANELCTL
from tests.sim.services.service import Service

UUID = "paneld@paneld.org"
ACTIVE, INACTIVE, ERROR, OUT_OF_DATE, INITIALIZED = 1, 2, 3, 4, 6


class SessionBus(Bus):
    def __init__(self, root):
        super().__init__(root)
        self._configuration.write_text(
            f'<busconfig><listen>{self.address}</listen><policy context="default"><allow own="*"/>'
            '<allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>')


class Extensions(Service):
    name = "org.gnome.Shell"
    path = "/org/gnome/Shell"
    interface = "org.gnome.Shell.Extensions"
    methods = {"GetExtensionInfo": ("s", "a{sv}")}

    def __init__(self, bus):
        super().__init__(bus)
        self.properties = {"ShellVersion": GLib.Variant("s", "50.5"),
                           "UserExtensionsEnabled": GLib.Variant("b", True)}
        self.state = None
        self.error = ""
        self.refuses = False

    def on_GetExtensionInfo(self, call, uuid):
        if self.refuses:
            call.return_dbus_error("org.freedesktop.DBus.Error.AccessDenied", "no")
            return
        info = {"uuid": GLib.Variant("s", uuid), "state": GLib.Variant("d", self.state or 0),
                "error": GLib.Variant("s", self.error)}
        call.return_value(GLib.Variant("(a{sv})", [info if uuid == UUID and self.state else {}]))


@pytest.fixture
def shell(laptop):
    laptop.start()
    bus = SessionBus(laptop.root / "session")
    bus.start()
    service = Extensions(bus)
    service.start()
    yield service
    service.stop()
    bus.stop()


def finding(laptop, shell):
    """What doctor says of GNOME, if anything. Only a fault may make it fail."""
    result = laptop.run(PANELCTL, "doctor", "--json",
                        env={"DBUS_SESSION_BUS_ADDRESS": shell.bus.address})
    checks = [check for check in json.loads(result.stdout)["checks"] if check["check"] == "gnome"]
    assert result.returncode == sum(check["result"] == "fault" for check in checks)
    return "".join(f"{check['result']}: {check['message']}; {check['remedy']}" for check in checks)


@pytest.mark.parametrize("state, verdict, words", [
    (ACTIVE, "ok", "is on"),
    (INACTIVE, "fault", f"; run 'gnome-extensions enable {UUID}'"),
    (INITIALIZED, "fault", f"; run 'gnome-extensions enable {UUID}'"),
    (None, "fault", "log in again, then run"),
    (OUT_OF_DATE, "fault", "is not made for GNOME 50.5"),
])
def test_each_state_has_its_remedy(laptop, shell, state, verdict, words):
    shell.state = state
    text = finding(laptop, shell)
    assert text.startswith(verdict) and words in text


def test_a_failure_is_quoted_as_text(laptop, shell):
    shell.state, shell.error = ERROR, 'no "_sync"\x1b[2J'
    assert 'has failed (no "_sync"' in finding(laptop, shell)
    assert "\x1b" not in laptop.run(PANELCTL, "doctor",
                                    env={"DBUS_SESSION_BUS_ADDRESS": shell.bus.address}).stdout


def test_all_extensions_are_off(laptop, shell):
    shell.state = INACTIVE
    shell.change("UserExtensionsEnabled", False)
    assert "disable-user-extensions false" in finding(laptop, shell)


def test_a_shell_that_does_not_say_is_no_fault(laptop, shell):
    shell.refuses = True
    assert finding(laptop, shell).startswith("note: cannot ask GNOME Shell")


def test_gnome_48_needs_no_extension(laptop, shell):
    shell.state = OUT_OF_DATE
    shell.change("ShellVersion", "48.7")
    assert finding(laptop, shell) == ""


def test_another_desktop_needs_none(laptop, shell):
    shell.stop()
    assert finding(laptop, shell) == ""
