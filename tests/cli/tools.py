# SPDX-License-Identifier: MIT
"""Running panelctl without a daemon, and on a terminal."""

import fcntl
import os
import re
import struct
import subprocess
import termios
import threading
from typing import Any, Callable

from tests.sim.programs import PANELCTL, SOURCE, has_sanitizer_report
from tests.sim.wait import TIMEOUT

MANUAL = SOURCE / "docs/man/panelctl.1.scd"


def alone(*arguments: Any, status: int = 0, env: dict[str, str] | None = None,
          **options: Any) -> str:
    """With no bus to reach. Returns the output or, after a failure, the error."""
    environment = {"DBUS_SYSTEM_BUS_ADDRESS": "unix:path=/nonexistent/bus",
                   "PANELD_PROFILE_PATH": str(SOURCE / "profiles"), **(env or {})}
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    result = subprocess.run([PANELCTL, *arguments], env=environment, timeout=TIMEOUT, **options)
    output, errors = (result.stdout or b"").decode(), result.stderr.decode()
    assert result.returncode == status and not has_sanitizer_report(errors), result
    assert not (output if status else errors), result
    return errors if status else output


def on_terminal(run: Callable[[int], object], columns: int = 80) -> str:
    """Gives run a terminal's descriptor, and returns what was written to it."""
    controller, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
    chunks = []

    def drain() -> None:
        try:
            while chunk := os.read(controller, 4096):
                chunks.append(chunk)
        except OSError:  # How Linux says that the other end is closed.
            pass

    reader = threading.Thread(target=drain)
    reader.start()
    try:
        run(terminal)
    finally:
        os.close(terminal)
        reader.join()
        os.close(controller)
    return b"".join(chunks).decode().replace("\r\n", "\n")


def usages() -> dict[str, str]:
    """From --help: each command, such as "vrr range", and what may follow it."""
    section = alone("--help").split("Commands:\n")[1].split("\n\n")[0]
    return {name: rest.strip() for name, rest in
            re.findall(r"^  ([a-z]+(?: [a-z]+)?)((?: \S+)*)", section, re.MULTILINE)}


def options() -> set[str]:
    return set(re.findall(r"--[a-z]+", alone("--help")))


def keys_of(document: Any) -> set[str]:
    """At any depth."""
    if isinstance(document, dict):
        return set(document).union(*map(keys_of, document.values()))
    return set().union(*map(keys_of, document)) if isinstance(document, list) else set()


def undocumented_keys(document: Any) -> set[str]:
    section = MANUAL.read_text().split("\n# JSON\n")[1].split("\n# ")[0]
    return keys_of(document) - set(re.findall(r"\*(\w+)\*", section))
