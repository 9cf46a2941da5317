# SPDX-License-Identifier: MIT
"""An X server with no window manager, its keyboard and pointer, and a session bus."""

import os
import shutil
import struct
import subprocess
import tempfile
import zlib
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from tests.sim.bus import BUS_DRIVER, Connection
from tests.sim.wait import TIMEOUT, wait_for

WIDTH, HEIGHT = 1000, 1200
_REGISTRY = "/usr/libexec/at-spi2-registryd"
# It names no service directory, so no portal or other program of this machine is ever started.
_BUS_CONFIGURATION = """<busconfig>
  <type>session</type>
  <listen>unix:path={socket}</listen>
  <policy context="default">
    <allow user="*"/>
    <allow own="*"/>
    <allow send_destination="*"/>
    <allow receive_sender="*"/>
  </policy>
</busconfig>
"""
# Nothing moves or blinks, and a slow drag is no long press, which would gear a slider down.
_GTK_SETTINGS = """[Settings]
gtk-enable-animations = false
gtk-cursor-blink = false
gtk-long-press-time = 3600000
gtk-font-name = Cantarell 11
gtk-xft-antialias = 1
gtk-xft-hinting = 1
gtk-xft-hintstyle = hintslight
"""


class Box(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    def point(self, across: float = 0.5) -> tuple[int, int]:
        return self.x + round(self.width * across), self.y + self.height // 2


class Picture(NamedTuple):
    """Each row has three bytes for a pixel: red, green and blue."""

    rows: list[bytes]

    def save(self, path: Path) -> None:
        """As a PNG file."""
        def chunk(content: bytes) -> bytes:
            return struct.pack(f">I{len(content)}sI", len(content) - 4, content,
                               zlib.crc32(content))

        header = struct.pack(">IIBBBBB", len(self.rows[0]) // 3, len(self.rows), 8, 2, 0, 0, 0)
        pixels = zlib.compress(b"".join(b"\0" + row for row in self.rows), 9)
        path.write_bytes(b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + header) + chunk(b"IDAT" + pixels)
                         + chunk(b"IEND"))


class Screen:
    """The session bus also carries the accessibility tree."""

    def __init__(self) -> None:
        self._directory = Path(tempfile.mkdtemp(prefix="paneld-screen-"))
        with ExitStack() as self._undo:
            self._undo.callback(shutil.rmtree, self._directory)
            self.environment = self._lay_out_files()
            # With -r, a key that is slow to be released does not repeat.
            self.environment["DISPLAY"] = ":" + self._start(
                "Xvfb", "-displayfd", "1", "-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-fbdir",
                self._directory, "-nolisten", "tcp", "-noreset", "-r", "-s", "0")
            address = self._start("dbus-daemon", "--nofork", "--nosyslog", "--print-address",
                                  f"--config-file={self._directory}/bus.conf")
            self.environment.update(DBUS_SESSION_BUS_ADDRESS=address, AT_SPI_BUS_ADDRESS=address)
            self.bus = Connection(address)
            self._undo.callback(self.bus.close)
            self._start(_REGISTRY, says_where=False)
            wait_for(lambda: self.has_name("org.a11y.atspi.Registry"), "the registry to start")
            self._undo = self._undo.pop_all()

    def close(self) -> None:
        self._undo.close()

    def has_name(self, name: str) -> bool:
        return bool(self.bus.call(BUS_DRIVER, "NameHasOwner", "s", name))

    def xdotool(self, *arguments: object, check: bool = True) -> str:
        result = subprocess.run(["xdotool", *map(str, arguments)], env=self.environment, text=True,
                                capture_output=True, timeout=TIMEOUT)
        assert result.returncode == 0 or not check, result
        return result.stdout

    def picture(self, box: Box) -> Picture:
        """Xvfb keeps its screen in a file, in the format of xwd(1)."""
        dump = (self._directory / "Xvfb_screen0").read_bytes()
        header = struct.unpack_from(">25I", dump)
        header_size, row_size, colours = header[0], header[12], header[19]
        rows = []
        for y in range(box.y, box.y + box.height):
            start = header_size + 12 * colours + y * row_size + 4 * box.x
            blue_first = bytearray(dump[start:start + 4 * box.width])
            del blue_first[3::4]
            blue_first[0::3], blue_first[2::3] = blue_first[2::3], blue_first[0::3]
            rows.append(bytes(blue_first))
        return Picture(rows)

    def _lay_out_files(self) -> dict[str, str]:
        """Returns the environment that leads to them."""
        directory = self._directory
        directory.chmod(0o755)  # The window may run as another user.
        (directory / "bus.conf").write_text(_BUS_CONFIGURATION.format(socket=directory / "bus"))
        (directory / "gtk-4.0").mkdir()
        (directory / "gtk-4.0/settings.ini").write_text(_GTK_SETTINGS)
        return {"XDG_CONFIG_DIRS": str(directory), "GDK_BACKEND": "x11", "GTK_A11Y": "atspi",
                "GSETTINGS_BACKEND": "memory", "GIO_USE_VFS": "local"}

    def _start(self, *command: str | Path, says_where: bool = True) -> str:
        """Returns the line with which a server says that it is ready, and where."""
        log = self._directory / f"{Path(command[0]).name}.log"
        with log.open("w") as errors:
            process = subprocess.Popen(
                command, env={"PATH": os.defpath, **self.environment}, stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE, stderr=errors, text=True, start_new_session=True)
        self._undo.enter_context(process)
        self._undo.callback(process.terminate)
        if not says_where:
            return ""
        assert process.stdout
        line = process.stdout.readline().strip()
        assert line, f"{command[0]} did not start: {log.read_text()}"
        return line
