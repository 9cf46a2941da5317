# SPDX-License-Identifier: MIT
"""paneld-override.socket: one run of the real helper for each connection."""

import socket
import subprocess
import threading
from pathlib import Path
from typing import Callable

from ..programs import OVERRIDE
from ..wait import TIMEOUT


class OverrideSocket:
    def __init__(self, root: Path, environment: Callable[[Path], dict[str, str]]) -> None:
        self.path = root / "run/paneld-override.socket"
        self._log = root / "paneld-override.log"
        self.command: list[str | Path] = [OVERRIDE, f"--root={root}"]
        self.runs: list[subprocess.Popen[bytes]] = []
        self._environment = environment
        self._listener = socket.socket(socket.AF_UNIX)
        self._listener.bind(str(self.path))
        self._listener.listen()
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    def stop(self) -> None:
        if self.path.exists():
            self.path.unlink()
            self._listener.shutdown(socket.SHUT_RDWR)
            self._thread.join()
            self._listener.close()
        for run in self.runs:
            try:
                run.wait(TIMEOUT)
            finally:
                run.kill()

    def _serve(self) -> None:
        while True:
            try:
                connection = self._listener.accept()[0]
            except OSError:
                return
            with connection, self._log.open("ab") as log:
                self.runs.append(subprocess.Popen(
                    self.command, stdin=connection.fileno(), stdout=connection.fileno(), stderr=log,
                    env=self._environment(Path(self.command[0]))))
