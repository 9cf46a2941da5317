# SPDX-License-Identifier: MIT
"""A scratch root for paneld-override, beside a /sys and a /proc that umockdev puts in place."""

import contextlib
import functools
import os
import re
import shutil
import subprocess
import uuid
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterable, Iterator, Optional

import pytest

from tests.override.names import IMAGE, KERNEL
from tests.sim.programs import OVERRIDE, SHIM, SOURCE, has_sanitizer_report, preload

FAKE_TOOL = Path(__file__).parent / "fake-boot-tool"
TIMEOUT = 120

PARAMETER = "sys/module/drm/parameters/edid_firmware"
FIRMWARE_PATH = "sys/module/firmware_class/parameters/path"

# For each generator: its lister, and its arguments for an output file and a kernel.
GENERATORS = {
    "mkinitramfs": ("lsinitramfs", "-o {0} {1}"),
    "dracut": ("lsinitrd", "--force --no-uefi {0} {1}"),
    "mkinitcpio": ("lsinitcpio", "-k {1} -g {0}"),
}


@dataclass
class Reply:
    progress: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    errno: int = 0
    error: str = ""

    def note(self, beginning: str) -> str:
        (found,) = [note for note in self.notes if note.startswith(beginning)]
        return found


def parse_reply(text: str) -> Reply:
    reply = Reply()
    *lines, last = [line.partition(" ")[::2] for line in text.splitlines()]
    for word, rest in lines:
        {"progress": reply.progress, "note": reply.notes}[word].append(rest)
    if last != ("done", ""):
        number, _, reply.error = last[1].partition(" ")
        reply.errno = int(number)
        assert last[0] == "error" and reply.errno > 0
    return reply


@functools.cache
def shell_files() -> list[str]:
    libraries = subprocess.run(["ldd", "/bin/bash"], capture_output=True, text=True, check=True)
    return ["/bin/bash", *re.findall(r"/\S+", libraries.stdout)]


def put(path: Path, content: str | bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)


class Machine:
    """drm and i915 are modules, and the driver keeps the EDID that it read at boot."""

    def __init__(self, directory: Path, edid: bytes) -> None:
        self.root, self.kernel = directory / "root", directory / "kernel"
        self.profiles = SOURCE / "profiles"
        self.root.mkdir()
        self.read_only: list[str] = []
        put(self.kernel / "sys/module/drm/initstate", "live\n")
        put(self.kernel / "proc/sys/kernel/osrelease", KERNEL + "\n")
        self.use_driver("i915")
        self.boot({"card0-eDP-1": edid})

    def boot(self, edids: dict[str, bytes], command_line: str = "quiet", value: str = "") -> None:
        """Starts a boot in which the driver has these EDIDs, and the parameter this value."""
        for directory in self.kernel.glob("sys/class/drm/card*-*"):
            shutil.rmtree(directory)
        (self.root / "run/paneld-override.seen").unlink(missing_ok=True)
        put(self.kernel / FIRMWARE_PATH, "\n")
        for connector, edid in edids.items():
            put(self.connector(connector) / "edid", edid)
            put(self.connector(connector) / "status", "connected\n")
            put(self.connector(connector.split("-")[0]) / "uevent", "")
        put(self.kernel / "proc/cmdline", command_line + "\n")
        put(self.kernel / "proc/sys/kernel/random/boot_id", f"{uuid.uuid4()}\n")
        put(self.kernel / PARAMETER, value + "\n")

    def use_driver(self, name: str, card: str = "card0", built_in: bool = False) -> None:
        driver, link = self.kernel / "sys/drivers" / name, self.connector(card) / "device/driver"
        for directory in (driver, link.parent):
            directory.mkdir(parents=True, exist_ok=True)
        link.unlink(missing_ok=True)
        link.symlink_to(f"../../../../drivers/{name}")
        if not built_in:
            (driver / "module").symlink_to(f"../../module/{name}")
            put(self.kernel / "sys/module" / name / "initstate", "live\n")

    def connector(self, name: str = "card0-eDP-1") -> Path:
        return self.kernel / "sys/class/drm" / name

    def parameter(self) -> str:
        return (self.kernel / PARAMETER).read_text().strip("\0\n")

    def build_drm_in(self) -> None:
        (self.kernel / "sys/module/drm/initstate").unlink()

    def write(self, path: str, content: str | bytes) -> None:
        put(self.root / path, content)

    def read(self, path: str) -> str:
        return (self.root / path).read_text()

    def firmware(self, panel: str) -> bytes:
        return (self.root / f"lib/firmware/edid/paneld-{panel}.bin").read_bytes()

    def files(self, *left_out: str) -> dict[str, tuple[int, bytes]]:
        """The mode and content of every file that outlasts a reboot."""
        paths = filter(Path.is_file, self.root.rglob("*"))
        names = (str(path.relative_to(self.root)) for path in paths)
        return {name: ((self.root / name).stat().st_mode, (self.root / name).read_bytes())
                for name in names if not name.startswith(("run/", *left_out))}

    def install(self, *tools: str) -> None:
        """Adds fake boot tools."""
        if os.geteuid() != 0:
            pytest.skip("only root can run the fake boot tools, which needs chroot")
        for path in shell_files():
            self.write(path[1:], Path(path).read_bytes())
            (self.root / path[1:]).chmod(0o755)
        if not (self.root / "bin/sh").exists():
            (self.root / "bin/sh").symlink_to("bash")
        for name in ("run", "boot", "dev", "etc/mkinitcpio.conf.d"):
            (self.root / name).mkdir(parents=True, exist_ok=True)
        self.write("usr/share/initramfs-tools/hook-functions", 'copy_file() { echo "$2"; }\n')
        for tool in [*tools, *(GENERATORS[tool][0] for tool in tools if tool in GENERATORS)]:
            self.write(f"usr/sbin/{tool}", FAKE_TOOL.read_bytes())
            (self.root / f"usr/sbin/{tool}").chmod(0o755)

    def build_image(self, generator: str = "mkinitramfs", image: str = IMAGE, kernel: str = KERNEL,
                    module: str = "i915.ko.xz") -> None:
        """Installs a kernel as its package would, with that module in its initramfs."""
        self.install(generator)
        self.write("etc/modules", module)
        (self.root / "lib/modules" / kernel).mkdir(parents=True, exist_ok=True)
        (self.root / image).parent.mkdir(parents=True, exist_ok=True)
        arguments = GENERATORS[generator][1].format(f"/{image}", kernel).split()
        subprocess.run([shutil.which("chroot") or "/usr/sbin/chroot", self.root,
                        f"/usr/sbin/{generator}", *arguments], check=True)
        self.tool_runs()

    def ours_in(self, image: str = IMAGE) -> set[str]:
        """Our files in an image, by their paths on the disk, without the stamp."""
        return {path.removeprefix("usr/") for path in self.read(image).splitlines()
                if "paneld" in path and not path.endswith(".stamp")}

    def tool_runs(self) -> list[str]:
        """The command lines of the tools that write, since this was last asked."""
        log = self.root / "run/tools.log"
        runs = log.read_text().splitlines() if log.exists() else []
        log.unlink(missing_ok=True)
        return runs

    def break_tools(self, fault: str) -> None:
        """fake-boot-tool has the faults. An empty one mends the tools."""
        self.write("run/fault", fault)

    def make_read_only(self, directory: str) -> None:
        """For the helper, which then runs in a mount namespace of its own."""
        if subprocess.run(["unshare", "--map-root-user", "--mount", "true"]).returncode != 0:
            pytest.skip("a read-only mount needs a mount namespace")
        (self.root / directory).mkdir(parents=True, exist_ok=True)
        self.read_only.append(directory)

    @contextlib.contextmanager
    def tool_held(self) -> Iterator[None]:
        """A generator writes half of its image, logs "halfway", and goes on when this ends."""
        gate = self.root / "run/gate"
        os.mkfifo(gate)
        with open(gate, "r+b", buffering=0) as fifo:
            try:
                yield
            finally:
                gate.unlink()
                fifo.write(b"\n")

    def start(self, line: Optional[str], *options: str) -> "subprocess.Popen[str]":
        request, writer = os.pipe()
        os.write(writer, (line or "").encode("utf-8", "surrogateescape"))
        os.close(writer)
        # Without the shim, /sys is plain files and needs no simulated kernel behind it.
        libraries = preload(OVERRIDE, SHIM).replace(str(SHIM), "")
        command = ["env", "-i", f"LD_PRELOAD={libraries}", f"UMOCKDEV_DIR={self.kernel}",
                   f"PANELD_PROFILE_PATH={self.profiles}", str(OVERRIDE), f"--root={self.root}"]
        for directory in self.read_only:
            command = ["unshare", "--map-root-user", "--mount", "sh", "-c",
                       'mount --bind -o ro "$0" "$0" && exec "$@"', str(self.root / directory),
                       *command]
        with open(request) as stdin:
            return subprocess.Popen(
                [*command, *options], text=True, stdin=stdin, stdout=subprocess.PIPE,
                stderr=subprocess.PIPE, start_new_session=True)

    def finish(self, process: "subprocess.Popen[str]") -> Reply:
        # Not communicate(), which misses what reading a line has left in the buffer.
        with process:
            process.wait(TIMEOUT)
            assert process.stdout and process.stderr
            output, log = process.stdout.read(), process.stderr.read()
        assert not has_sanitizer_report(log), log
        reply = parse_reply(output)
        assert process.returncode == bool(reply.errno), log
        return reply

    def request(self, line: str) -> Reply:
        return self.finish(self.start(line + "\n"))

    def change(self, line: str) -> Reply:
        reply = self.request(line)
        assert not reply.errno, reply.error
        return reply

    def run(self, option: str) -> tuple[int, str]:
        process = self.start(None, option)
        output, log = process.communicate(timeout=TIMEOUT)
        assert not has_sanitizer_report(log), log
        return process.returncode, output + log


def read_until(stream: Iterable[str], text: str) -> None:
    assert any(text in line for line in stream), f"it ended without saying '{text}'"
