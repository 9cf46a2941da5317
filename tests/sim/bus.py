# SPDX-License-Identifier: MIT
"""A private system bus under the shipped policy, and connections to it."""

import os
import pwd
import re
import select
import subprocess
import threading
from pathlib import Path
from typing import Any, Callable, Optional

from gi.repository import Gio, GLib

from .programs import SOURCE
from .wait import TIMEOUT, wait_for

PROPERTIES = "org.freedesktop.DBus.Properties"
BUS_DRIVER = ("org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus")

_CONFIGURATION = """<busconfig>
  <listen>unix:path={socket}</listen>
  <auth>EXTERNAL</auth>
  <limit name="max_replies_per_connection">10000</limit>
  <policy context="default">
    <allow user="*"/>
    <allow send_type="signal"/>
    <allow send_requested_reply="true" send_type="method_return"/>
    <allow send_requested_reply="true" send_type="error"/>
    <allow receive_sender="*"/>
    <allow send_destination="org.freedesktop.DBus"/>
    {services}
  </policy>
  <include>{policy}</include>
</busconfig>
"""
_SERVICES = ("org.freedesktop.login1", "org.freedesktop.PolicyKit1", "net.hadess.SensorProxy",
             "org.freedesktop.UPower", "org.freedesktop.UPower.PowerProfiles",
             "net.hadess.PowerProfiles")

# Signals and the services' methods are handled in this thread.
_dispatcher = threading.Thread(target=GLib.MainLoop().run, daemon=True)


def flush_dispatcher() -> None:
    """Returns when all that has been received has been handled."""
    done = threading.Event()
    GLib.idle_add(done.set, priority=GLib.PRIORITY_LOW)
    if not done.wait(TIMEOUT):
        raise AssertionError("a signal or method handler is stuck")


class BusError(Exception):
    def __init__(self, name: str, message: str) -> None:
        super().__init__(f"{name}: {message}")
        self.name = name
        self.message = message


class Reply:
    """The answer to a call that may still be on its way."""

    def __init__(self) -> None:
        self._arrived = threading.Event()
        self._finish: Callable[[], Any]

    @property
    def done(self) -> bool:
        return self._arrived.is_set()

    def result(self, meanwhile: Callable[["Reply"], None] = lambda reply: None) -> Any:
        def arrived() -> bool:
            if not self._arrived.wait(0.002):
                meanwhile(self)
            return self.done

        wait_for(arrived, "a reply")
        return _unpack(self._finish)

    def arrive(self, connection: Gio.DBusConnection, result: Gio.AsyncResult) -> None:
        self._finish = lambda: connection.call_finish(result)
        self._arrived.set()


def _unpack(call: Callable[[], GLib.Variant]) -> Any:
    try:
        values = call().unpack()
    except GLib.Error as error:
        name = Gio.DBusError.get_remote_error(error) or error.domain
        raise BusError(name, error.message.removeprefix(f"GDBus.Error:{name}: ")) from None
    return values[0] if len(values) == 1 else values or None


class Connection:
    def __init__(self, address: str) -> None:
        flags = Gio.DBusConnectionFlags
        self.gio = Gio.DBusConnection.new_for_address_sync(
            address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION, None, None)
        self._subscriptions: list[int] = []

    def call(self, target: tuple[str, str, str], method: str, signature: str = "",
             *arguments: object) -> Any:
        """target is a name, a path and an interface. Raises BusError."""
        return _unpack(lambda: self.gio.call_sync(
            *target, method, GLib.Variant(f"({signature})", arguments), None,
            Gio.DBusCallFlags.NONE, int(1000 * TIMEOUT), None))

    def begin(self, target: tuple[str, str, str], method: str, signature: str = "",
              *arguments: object) -> Reply:
        reply = Reply()
        self.gio.call(*target, method, GLib.Variant(f"({signature})", arguments), None,
                      Gio.DBusCallFlags.NONE, GLib.MAXINT, None, reply.arrive)
        return reply

    def subscribe(self, sender: str, handler: Callable[[str, str, tuple[Any, ...]], None]) -> None:
        """The handler gets each signal's path, name and arguments."""
        self._subscriptions.append(self.gio.signal_subscribe(
            sender, None, None, None, None, Gio.DBusSignalFlags.NONE,
            lambda _bus, _sender, path, _interface, name, body: handler(path, name, body.unpack())))
        self.round_trip()

    def round_trip(self) -> None:
        """Returns when the bus has passed on all that was sent before."""
        self.call(BUS_DRIVER, "GetId")

    def close(self) -> None:
        while self._subscriptions:
            self.gio.signal_unsubscribe(self._subscriptions.pop())
        try:
            self.gio.close_sync(None)
        except GLib.Error as error:
            if not error.matches(Gio.io_error_quark(), Gio.IOErrorEnum.CLOSED):
                raise


class Bus:
    def __init__(self, root: Path) -> None:
        directory = root / "run/dbus"
        directory.mkdir(parents=True)
        self._configuration = directory / "system.conf"
        self._log = directory / "log"
        self._process: Optional[subprocess.Popen[bytes]] = None
        self._connections: list[Connection] = []
        self.serving: list[Connection] = []  # those of the services in this process
        self.calls_served = 0
        self.address = f"unix:path={directory}/system_bus_socket"

        # The daemon runs as whoever runs the tests, so that user takes paneld's place.
        policy = (SOURCE / "dbus/org.paneld.Paneld1.conf").read_text()
        user = pwd.getpwuid(os.getuid()).pw_name
        policy = re.sub('<policy user="root">.*?</policy>', "", policy, flags=re.S)
        (directory / "paneld.conf").write_text(policy.replace('user="paneld"', f'user="{user}"'))
        self._configuration.write_text(_CONFIGURATION.format(
            socket=directory / "system_bus_socket", policy=directory / "paneld.conf",
            services="".join(f'<allow own="{name}"/><allow send_destination="{name}"/>'
                             for name in _SERVICES)))

    def start(self) -> None:
        if not _dispatcher.is_alive():
            _dispatcher.start()
        with self._log.open("ab") as log:
            self._process = subprocess.Popen(
                ["dbus-daemon", "--nofork", "--nosyslog", "--print-address",
                 f"--config-file={self._configuration}"],
                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=log,
                start_new_session=True)
        assert self._process.stdout
        with self._process.stdout as output:
            if not select.select([output], [], [], TIMEOUT)[0] or not output.readline():
                raise AssertionError(f"dbus-daemon did not start: {self._log.read_text()}")

    def flush_services(self) -> None:
        """Returns when the services have handled all that the bus had for them."""
        for connection in self.serving:
            connection.round_trip()
        flush_dispatcher()

    def stop(self) -> None:
        self.serving.clear()
        while self._connections:
            self._connections.pop().close()
        if self._process:
            self._process.terminate()
            self._process.wait()
            self._process = None

    def connect(self, uid: Optional[int] = None) -> Connection:
        """Only root can give another user's uid."""
        own = os.geteuid()
        os.seteuid(own if uid is None else uid)
        try:
            self._connections.append(Connection(self.address))
        finally:
            os.seteuid(own)
        return self._connections[-1]
