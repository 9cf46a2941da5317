# SPDX-License-Identifier: MIT
"""QEMU, and the channel to the guest's test-channel service."""

import functools
import json
import socket
import subprocess
from pathlib import Path
from typing import Any

from tests.vm.guest_image import Image

BOOT_TIMEOUT = 600
KVM_TRIAL_SECONDS = 4

QEMU = [
    "qemu-system-x86_64", "-m", "3G", "-nodefaults", "-no-user-config", "-display", "none",
    "-no-reboot",
]
KVM = ["-accel", "kvm", "-cpu", "host"]
# The oldest model with the SSE4.1 that llvmpipe wants; newer ones are slower to emulate. Without
# RDRAND the boot waits for entropy.
EMULATION = ["-accel", "tcg,thread=multi", "-cpu", "Penryn,+rdrand"]
KERNEL_ARGUMENTS = [
    "root=/dev/vda rw console=ttyS0 quiet panic=-1 fsck.mode=skip",
    # QEMU reuses translated code only at the same address: processes start three times sooner.
    "nokaslr norandmaps",
    # The rest, too, only saves time on an emulated CPU.
    "mitigations=off init_on_alloc=0 cryptomgr.notests audit=0 lsm=capability",
    "no_timer_check tsc=reliable nowatchdog 8250.nr_uarts=1 vt.global_cursor_default=0",
    "cgroup_disable=memory psi=0 hardened_usercopy=off randomize_kstack_offset=off",
    "clearcpuid=rep_good",
]


class MachineError(Exception):
    """The guest did not boot, or stopped answering."""


@functools.cache
def kvm_works(kernel: Path) -> bool:
    """Inside another virtual machine, /dev/kvm may open and yet be unable to run a kernel."""
    command = [
        "timeout", str(KVM_TRIAL_SECONDS), *QEMU, *KVM, "-kernel", str(kernel),
        "-append", "console=ttyS0", "-serial", "stdio",
    ]
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as trial:
        assert trial.stdout
        started = any(b"Linux version" in line for line in trial.stdout)
        trial.terminate()
    return started


class Machine:
    """One disk, which lasts over reboots and is thrown away with the directory."""

    def __init__(self, image: Image, directory: Path, cpus: int = 1) -> None:
        self.image = image
        self.cpus = cpus
        self.directory = directory
        self.uses_kvm = kvm_works(image.kernel)
        self.disk = directory / "disk.qcow2"
        self.console = directory / "console.log"
        # Further arguments of QEMU, from the next start on.
        self.hardware: list[str] = []
        self.process: subprocess.Popen[bytes] | None = None
        create = ["qemu-img", "create", "-q", "-f", "qcow2", "-F", "raw"]
        subprocess.run([*create, "-b", str(image.disk), str(self.disk)], check=True)

    @property
    def running(self) -> bool:
        return self.process is not None

    def start(self, initramfs: Path, kernel_arguments: str = "") -> None:
        self.socket, guest_end = socket.socketpair()
        self.replies = self.socket.makefile("rb")
        command = [
            "setpriv", "--pdeathsig", "KILL", *QEMU, *(KVM if self.uses_kvm else EMULATION),
            "-smp", str(self.cpus), "-kernel", str(self.image.kernel), "-initrd", str(initramfs),
            "-append", " ".join([*KERNEL_ARGUMENTS, kernel_arguments]),
            "-drive", f"file={self.disk},if=virtio,cache=unsafe",
            "-serial", f"file:{self.console}",
            "-chardev", f"socket,id=channel,fd={guest_end.fileno()}",
            "-device", "virtio-serial-pci,max_ports=2", "-device", "virtserialport,chardev=channel",
            *self.hardware,
        ]
        with guest_end:
            self.process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, pass_fds=[guest_end.fileno()]
            )
        self._receive(BOOT_TIMEOUT)

    def request(self, header: dict[str, Any], payload: bytes, timeout: float) -> tuple[Any, bytes]:
        if not self.running:
            raise MachineError("the guest is not running")
        line = json.dumps({**header, "size": len(payload)}).encode()
        self.socket.sendall(line + b"\n" + payload)
        return self._receive(timeout)

    def _receive(self, timeout: float) -> tuple[Any, bytes]:
        self.socket.settimeout(timeout)
        try:
            header = json.loads(self.replies.readline())
            return header, self.replies.read(header["size"])
        except (OSError, ValueError) as error:
            # A late reply would be taken for the answer to the next request.
            self.stop()
            console = self.console.read_text(errors="replace") if self.console.exists() else ""
            raise MachineError(f"no answer from the guest:\n{console[-4000:]}") from error

    def wait_for_exit(self) -> None:
        assert self.process
        self.process.wait(BOOT_TIMEOUT)
        self.stop()

    def stop(self) -> None:
        if self.process:
            self.process.kill()
            self.process.wait()
            self.process = None
            self.replies.close()
            self.socket.close()
