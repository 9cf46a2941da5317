# SPDX-License-Identifier: MIT
"""Runs paneld as systemd would: readiness, the descriptor store and the log."""

import fcntl
import os
import signal
import socket
import subprocess
import threading
from contextlib import contextmanager
from pathlib import Path
from typing import Callable, Iterator, Optional

from ..kernel.worker import Worker
from ..programs import PANELD
from ..wait import TIMEOUT, wait_for

_FIRST_PASSED_FD = 3


class Daemon:
    def __init__(self, root: Path, environment: Callable[..., dict[str, str]],
                 arguments: list[str]) -> None:
        self.arguments = arguments
        self.environment: dict[str, str] = {}  # additions; LD_PRELOAD joins the simulation's
        self.process: Optional[subprocess.Popen[bytes]] = None
        self.worker = Worker(root / "worker")
        self.store: list[tuple[str, int]] = []
        self._close_removed: Callable[[int], None] = os.close
        self._base_environment = environment
        self._ready = False
        self._log = root / "paneld.log"
        self._log.touch()
        self._notify = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self._notify.bind(str(root / "run/systemd/notify"))
        self._thread = threading.Thread(target=self._listen, daemon=True)
        self._thread.start()
        self._caught_up = threading.Event()

    @property
    def log(self) -> str:
        return self._log.read_text(errors="replace")

    @property
    def running(self) -> bool:
        return self.process is not None and self.process.poll() is None

    def start(self) -> None:
        """Returns when the daemon says that it is ready."""
        assert not self.process, "paneld has not been stopped"
        self.catch_up()
        self._ready = False
        self.worker.reset()
        command = [str(PANELD), *self.arguments]
        environment = self._base_environment(
            PANELD, NOTIFY_SOCKET=self._notify.getsockname(), SIM_WORKER=str(self.worker.path),
            **self.environment)
        if self.store:
            command = self._pass_store(command, environment)
        with self._log.open("ab") as log:
            self.process = subprocess.Popen(
                command, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                pass_fds=[fd for _, fd in self.store], start_new_session=True)
        wait_for(lambda: self._ready or not self.running, "paneld to be ready")
        assert self._ready, f"paneld exited with status {self.wait()}:\n{self.log}"

    def send_signal(self, number: int) -> None:
        assert self.process
        self.process.send_signal(number)

    def wait(self) -> int:
        """Returns the exit status, for a test that expects an exit."""
        assert self.process
        process, self.process = self.process, None
        try:
            return process.wait(TIMEOUT)
        finally:
            process.kill()
            process.wait()

    def stop(self, keep_store: bool = False) -> None:
        assert self.running, f"paneld had already exited with status {self.wait()}"
        self.send_signal(signal.SIGTERM)
        status = self.wait()
        assert status == 0, f"paneld stopped with status {status}"
        if not keep_store:
            self.empty_store()

    def kill(self) -> None:
        """A crash, which the descriptor store outlives."""
        self.send_signal(signal.SIGKILL)
        status = self.wait()
        assert status == -signal.SIGKILL, f"paneld had already exited with status {status}"

    def restart(self) -> None:
        self.stop(keep_store=True)
        self.start()

    def empty_store(self) -> None:
        self.catch_up()
        while self.store:
            os.close(self.store.pop()[1])

    @contextmanager
    def store_slow_to_close(self) -> Iterator[None]:
        """A descriptor that leaves the store stays open until the end of the with statement."""
        removed: list[int] = []
        self._close_removed = removed.append
        try:
            yield
        finally:
            self.catch_up()
            self._close_removed = os.close
            for fd in removed:
                os.close(fd)

    def close(self) -> None:
        if self.process:
            self.process.kill()
            self.process.wait()
        self.empty_store()
        self._notify.shutdown(socket.SHUT_RDWR)
        self._thread.join()
        self._notify.close()

    def _pass_store(self, command: list[str], environment: dict[str, str]) -> list[str]:
        """Only a shell in between knows the process ID before the program starts."""
        environment.update(LISTEN_FDS=str(len(self.store)),
                           LISTEN_FDNAMES=":".join(name for name, _ in self.store),
                           PRELOAD=environment.pop("LD_PRELOAD"))
        moves = " ".join(f"{target}<&{fd}-"
                         for target, (_, fd) in enumerate(self.store, _FIRST_PASSED_FD))
        return ["bash", "-c", f'LISTEN_PID=$$ LD_PRELOAD=$PRELOAD exec "$@" {moves}', "-", *command]

    def catch_up(self) -> None:
        """Returns when the store has followed all that the daemon has sent so far."""
        self._caught_up.clear()
        self._notify.sendto(b"X_CAUGHT_UP=1", self._notify.getsockname())
        self._caught_up.wait(TIMEOUT)

    def _listen(self) -> None:
        while (message := socket.recv_fds(self._notify, 4096, 16))[0]:
            lines = message[0].decode(errors="replace").splitlines()
            fields = dict(line.partition("=")[::2] for line in lines)
            self._update_store(fields, message[1])
            self._ready |= "READY" in fields
            if "X_CAUGHT_UP" in fields:
                self._caught_up.set()

    def _update_store(self, fields: dict[str, str], fds: list[int]) -> None:
        name = fields.get("FDNAME", "stored")
        if "FDSTOREREMOVE" in fields:
            for entry in [entry for entry in self.store if entry[0] == name]:
                self.store.remove(entry)
                self._close_removed(entry[1])
        for fd in fds:
            if "FDSTORE" in fields and not any(os.path.sameopenfile(fd, held)
                                               for _, held in self.store):
                # Above the numbers that they are passed on as.
                self.store.append((name, fcntl.fcntl(fd, fcntl.F_DUPFD_CLOEXEC, 100)))
            os.close(fd)
