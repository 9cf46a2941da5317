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
from typing import Iterator, Optional

import pytest

from tests.sim.programs import OVERRIDE, SHIM, SOURCE, has_sanitizer_report, preload

FAKE_TOOL = Path(__file__).parent / "fake-boot-tool"
TIMEOUT = 120

PARAMETER = "sys/module/drm/parameters/edid_firmware"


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
    libraries = subprocess.run(["ldd", "/bin/sh"], capture_output=True, text=True, check=True)
    return ["/bin/sh", *re.findall(r"/\S+", libraries.stdout)]


def put(path: Path, content: str | bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)


class Machine:
    """drm is a module, and the driver keeps the EDID that it read at boot."""

    def __init__(self, directory: Path, edid: bytes) -> None:
        self.root, self.kernel = directory / "root", directory / "kernel"
        self.profiles = SOURCE / "profiles"
        self.root.mkdir()
        put(self.kernel / "sys/module/drm/initstate", "live\n")
        self.boot({"card0-eDP-1": edid})

    def boot(self, edids: dict[str, bytes], command_line: str = "quiet", value: str = "") -> None:
        """Starts a boot in which the driver has these EDIDs, and the parameter this value."""
        shutil.rmtree(self.kernel / "sys/class", ignore_errors=True)
        for connector, edid in edids.items():
            put(self.connector(connector) / "edid", edid)
            put(self.connector(connector) / "status", "connected\n")
            put(self.connector(connector.split("-")[0]) / "uevent", "")
        put(self.kernel / "proc/cmdline", command_line + "\n")
        put(self.kernel / "proc/sys/kernel/random/boot_id", f"{uuid.uuid4()}\n")
        put(self.kernel / PARAMETER, value + "\n")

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
        """Adds fake boot tools, and what they would have built before paneld came."""
        if os.geteuid() != 0:
            pytest.skip("only root can run the fake boot tools, which needs chroot")
        for path in shell_files():
            self.write(path[1:], Path(path).read_bytes())
            (self.root / path[1:]).chmod(0o755)
        for name in ("run", "boot/grub"):
            (self.root / name).mkdir(parents=True, exist_ok=True)
        self.write("usr/share/initramfs-tools/hook-functions", 'copy_file() { echo "$2"; }\n')
        for tool in tools:
            self.write(f"usr/sbin/{tool}", FAKE_TOOL.read_bytes())
            (self.root / f"usr/sbin/{tool}").chmod(0o755)
            subprocess.run([shutil.which("chroot") or "/usr/sbin/chroot", self.root,
                            f"/usr/sbin/{tool}"], check=True, stdout=subprocess.DEVNULL)
        self.tool_runs()

    def tool_runs(self) -> list[str]:
        """The fake tools' command lines since this was last asked."""
        runs = self.read("run/tools.log").splitlines()
        self.write("run/tools.log", "")
        return runs

    def fail_tool(self, tool: str, times: int) -> None:
        self.write(f"run/{tool}.failures", f"{times}\n")

    @contextlib.contextmanager
    def tool_held(self, tool: str) -> Iterator[None]:
        """The tool's first run prints its first line, and goes on when this ends."""
        gate = self.root / f"run/{tool}.gate"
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
        environment = {
            "LD_PRELOAD": libraries, "UMOCKDEV_DIR": str(self.kernel),
            "PANELD_PROFILE_PATH": str(self.profiles),
        }
        with open(request) as stdin:
            return subprocess.Popen(
                [OVERRIDE, f"--root={self.root}", *options], env=environment, text=True,
                stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True)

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

    def reset_all(self) -> tuple[int, str]:
        process = self.start(None, "--reset-all")
        output, log = process.communicate(timeout=TIMEOUT)
        assert not has_sanitizer_report(log), log
        return process.returncode, output + log


def read_until(process: "subprocess.Popen[str]", text: str) -> None:
    assert process.stdout
    assert any(text in line for line in process.stdout), f"it ended without saying '{text}'"
