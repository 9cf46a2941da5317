# SPDX-License-Identifier: MIT
"""The running guest: its commands, files, sleep and reboot."""

import os
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from tests.vm.guest_image import STABLE, System, build_image
from tests.vm.machine import Machine

T = TypeVar("T")

TIMEOUT = 120
LONGEST_PAUSE = 1.5
# How much longer than a command the channel may take before the guest counts as hung.
CHANNEL_GRACE = 120


def wait_until(condition: Callable[[], T], what: str, timeout: float = TIMEOUT) -> T:
    """Returns the condition's first true value."""
    deadline = time.monotonic() + timeout
    pause = 0.1
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(pause)
        # Asking takes the guest's one CPU from the thing awaited.
        pause = min(pause * 1.2, LONGEST_PAUSE)
    return value


@dataclass(frozen=True)
class Result:
    status: int
    stdout: str
    stderr: str


class Guest:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine

    @property
    def initramfs(self) -> str:
        return f"/boot/initrd.img-{self.machine.image.release}"

    def _request(self, payload: bytes = b"", **header: Any) -> tuple[Any, bytes]:
        timeout = header.get("timeout", 0) + CHANNEL_GRACE
        reply, data = self.machine.request(header, payload, timeout)
        if "errno" in reply:
            raise OSError(reply["errno"], os.strerror(reply["errno"]), header.get("path"))
        return reply, data

    def run(
        self, command: str, *, check: bool = True, user: str = "root", cgroup: str = "",
        env: dict[str, str] | None = None, stdin: str = "", timeout: float = TIMEOUT,
    ) -> Result:
        """Runs a shell command outside any session. It may leave a process behind with &."""
        reply, data = self._request(
            stdin.encode(), operation="run", command=command, user=user, cgroup=cgroup,
            env=env or {}, timeout=timeout,
        )
        stdout, stderr = data[:reply["stdout_size"]], data[reply["stdout_size"]:]
        result = Result(
            reply["status"], stdout.decode(errors="replace"), stderr.decode(errors="replace")
        )
        output = result.stdout + result.stderr
        assert not reply["timed_out"], f"{command}: still running after {timeout} s\n{output}"
        assert not check or result.status == 0, f"{command}: status {result.status}\n{output}"
        return result

    def output(self, command: str) -> str:
        return self.run(command).stdout.strip()

    def read_bytes(self, path: str, offset: int = 0) -> bytes:
        return self._request(operation="read", path=path, offset=offset)[1]

    def read(self, path: str) -> str:
        return self.read_bytes(path).decode(errors="replace").strip()

    def write(self, path: str, content: str | bytes, mode: int | None = None) -> None:
        """Makes missing directories. A failure, also of a write to sysfs, raises OSError."""
        data = content.encode() if isinstance(content, str) else content
        self._request(data, operation="write", path=path, mode=mode)

    def copy_in(self, source: Path, path: str) -> None:
        self.write(path, source.read_bytes(), source.stat().st_mode & 0o777)

    def glob(self, pattern: str) -> list[str]:
        return list(self._request(operation="glob", pattern=pattern)[0]["paths"])

    def install(self, package: Path) -> None:
        self.copy_in(package, "/root/package.deb")
        self.run("dpkg --install /root/package.deb", timeout=600)

    def suspend(self) -> None:
        """One whole cycle through logind. With pm_test the kernel wakes once the devices sleep."""
        self.write("/sys/power/pm_test", "devices")
        self.write("/sys/module/suspend/parameters/pm_test_delay", "0")
        # One command, because the channel sleeps too.
        self.run(
            """count=/sys/power/suspend_stats/success; before=$(cat $count)
            login='org.freedesktop.login1 /org/freedesktop/login1 org.freedesktop.login1.Manager'
            busctl call $login Suspend b false || exit
            while [ "$(cat $count)" = "$before" ]; do sleep 0.3; done
            while busctl get-property $login PreparingForSleep | grep -q true; do sleep 0.3; done"""
        )

    def reboot(self, kernel_arguments: str = "") -> None:
        """Shuts down cleanly and, as a boot loader would, starts the initramfs now in /boot."""
        initramfs = self.machine.directory / "initrd.img"
        initramfs.write_bytes(self.read_bytes(self.initramfs))
        self.run("systemctl reboot &")
        self.machine.wait_for_exit()
        self.boot(initramfs, kernel_arguments)

    def boot(self, initramfs: Path, kernel_arguments: str = "") -> None:
        self.machine.start(initramfs, kernel_arguments)
        self.run("systemctl is-system-running --wait", check=False)


@contextmanager
def new_guest(cpus: int = 1, system: System = STABLE) -> Iterator[Guest]:
    """A fresh guest without paneld, which has yet to boot."""
    image = build_image(system)
    with tempfile.TemporaryDirectory(prefix="paneld-vm-") as directory:
        machine = Machine(image, Path(directory), cpus)
        try:
            yield Guest(machine)
        finally:
            machine.stop()


@contextmanager
def booted_guest(cpus: int = 1, system: System = STABLE) -> Iterator[Guest]:
    """A fresh guest without paneld, and with no part of the laptop bound."""
    with new_guest(cpus, system) as guest:
        guest.boot(guest.machine.image.initramfs)
        yield guest
