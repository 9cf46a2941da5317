# SPDX-License-Identifier: MIT
"""The simulated machine: hardware, a bus, the services around paneld, and paneld itself."""

import configparser
import functools
import json
import os
import shutil
import subprocess
import tempfile
import uuid
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Optional

from .bus import Bus, Reply, flush_dispatcher
from .client import Client, Object
from .hardware import Hardware
from .kernel.clock import Clock
from .kernel.core import Kernel
from .kernel.record import Event
from .programs import CLOCK, PANELCTL, SHIM, SOURCE, has_sanitizer_report, preload
from .services.agent import Agent
from .services.daemon import Daemon
from .services.logind import Logind
from .services.override import OverrideSocket
from .services.polkit import Polkit
from .services.power_profiles import PowerProfiles
from .services.sensor import LightSensor
from .services.upower import UPower
from .wait import TIMEOUT, wait_for

_FRAME_NS = 17_000_000


def _memory_directory() -> Optional[str]:
    """Each change in sysfs is a rename, which on a disk takes most of a test's time."""
    path = "/dev/shm"
    usable = os.access(path, os.W_OK) and not os.statvfs(path).f_flag & os.ST_NOEXEC
    return path if usable else None


class Laptop(Hardware):
    """Has no devices until some are added. All of its files are under root."""

    def __init__(self) -> None:
        # Not pytest's tmp_path: sockets need short paths, and other users need access.
        self.root = Path(tempfile.mkdtemp(prefix="paneld-", dir=_memory_directory())).resolve()
        self.config = self.root / "etc/paneld/paneld.conf"
        self.profile_dir = self.root / "etc/paneld/profiles"
        self.state_dir = self.root / "var/lib/paneld"
        self.state_file = self.state_dir / "state.ini"
        self.clock: Optional[Clock] = None
        self._calls_served = 0
        self._spawned: list[subprocess.Popen[str]] = []
        with ExitStack() as undo:
            undo.callback(shutil.rmtree, self.root)
            self._lay_out_files()
            super().__init__(Kernel(self.root))
            undo.callback(self.kernel.close)
            self.disk = self.kernel.disk
            self._start_services(undo)
            self._undo = undo.pop_all()

    # The daemon and its clients

    def start(self, config: Optional[str] = None) -> Object:
        """Starts paneld, with a new configuration if one is given. Returns the main panel."""
        if config is not None:
            self.config.write_text(config)
        self.daemon.start()
        return self.panel

    def configure(self, lines: str) -> None:
        """Adds to the configuration."""
        self.config.write_text(self.config.read_text() + lines)

    def reload(self, config: str) -> None:
        self.config.write_text(config)
        self.manager.Reload()
        self._await_writes()
        self.daemon.catch_up()

    @functools.cached_property
    def client(self) -> Client:
        return self.connect()

    @property
    def panel(self) -> Object:
        return self.client.panel

    @property
    def manager(self) -> Object:
        return self.client.manager

    def connect(self, uid: Optional[int] = None) -> Client:
        """A new client; only root can give another user's uid."""
        with self.kernel.lock:  # The model must not run under that uid.
            return Client(self.bus.connect(uid), self._await_frame)

    def add_agent(self, session: str = "", uid: Optional[int] = None,
                  backend: str = "wlr") -> Agent:
        agent = Agent(self.bus, self.connector)
        agent.start(self.connect(uid).connection)
        agent.register(session, backend)
        return agent

    def start_desktop(self) -> None:
        """The active session becomes graphical, and its compositor takes the card."""
        self.card.start_compositor()
        self.logind.add_session("1", type="wayland")

    def settle(self) -> None:
        """
        Returns when the daemon has seen every event so far; its timers may still run. With the
        clock stopped, it has also done all that it is going to do until time passes.
        """
        wait_for(self.kernel.all_delivered, "the daemon to read its events")
        if self.clock:
            wait_for(self._is_at_rest, "the daemon to come to rest")
        else:
            self._await_writes()
            flush_dispatcher()
        self.daemon.catch_up()

    # Time

    def stop_clock(self) -> None:
        """From the daemon's next start, its time passes only in advance()."""
        clock = self.clock = Clock(self.root / "clock")
        self.kernel.now = lambda: clock.now
        self.daemon.environment.update(LD_PRELOAD=str(CLOCK), SIM_CLOCK=str(clock.path))

    def advance(self, seconds: float) -> None:
        """Lets time pass, and runs each of the daemon's timers at its exact moment."""
        assert self.clock, "the clock has not been stopped"
        end = self.clock.now_ns + round(seconds * 1e9)
        self.settle()
        while (deadline := self.clock.next_deadline_ns) and deadline <= end:
            self.clock.now_ns = max(deadline, self.clock.now_ns)
            self.settle()
        self.clock.now_ns = end

    # Programs

    def environment(self, program: Path = PANELCTL, **extra: str) -> dict[str, str]:
        """What a program needs to run on this machine, and nothing of the real session."""
        libraries = preload(program, self.root / SHIM.name, extra.pop("LD_PRELOAD", ""))
        return {
            "PATH": f"{PANELCTL.parent}:{os.defpath}",
            "HOME": str(self.root),
            "LANG": "C.UTF-8",
            "LD_PRELOAD": libraries,
            "UMOCKDEV_DIR": str(self.root),
            "DBUS_SYSTEM_BUS_ADDRESS": self.bus.address,
            "PANELD_PROFILE_PATH": f"{SOURCE / 'profiles'}:{self.profile_dir}",
            # The order holds only for `program`, not for what a shell starts.
            "ASAN_OPTIONS": "verify_asan_link_order=0:exitcode=99",
            "UBSAN_OPTIONS": "halt_on_error=1:print_stacktrace=1:exitcode=99",
            **extra,
        }

    def run(self, program: Path, *arguments: object, uid: Optional[int] = None,
            env: Optional[dict[str, str]] = None, **options: Any) -> Any:
        """Returns a CompletedProcess with text output; options are those of subprocess.run()."""
        environment = self.environment(program, **env or {})
        if uid is not None:
            # The build directory may be closed to that user.
            program = Path(shutil.copy(program, self.root))
            options.update(user=uid, group=uid, extra_groups=[], cwd=self.root)
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
        result = subprocess.run([program, *map(str, arguments)], env=environment, timeout=TIMEOUT,
                                **options)
        assert result.returncode != 99 and not has_sanitizer_report(str(result.stderr)), result
        return result

    def spawn(self, program: Path, *arguments: object, env: Optional[dict[str, str]] = None,
              **options: Any) -> subprocess.Popen[str]:
        """Starts a program, which ends with the laptop at the latest."""
        with (self.root / f"{program.name}.{len(self._spawned)}.log").open("w") as log:
            options = {"stdout": subprocess.PIPE, "stderr": log, "text": True, **options}
            self._spawned.append(subprocess.Popen(
                [program, *map(str, arguments)], env=self.environment(program, **env or {}),
                **options))
        return self._spawned[-1]

    def panelctl(self, *arguments: object, status: int = 0, **options: Any) -> str:
        """Checks the exit status, and returns the output or, after a failure, the error."""
        result = self.run(PANELCTL, *arguments, **options)
        assert result.returncode == status, f"expected status {status}: {result}"
        return str(result.stderr if status else result.stdout).rstrip("\n")

    def panelctl_json(self, *arguments: object) -> Any:
        return json.loads(self.panelctl("--json", *arguments))

    # The record

    @property
    def record(self) -> list[Event]:
        """All that reached any device, in order, refusals included."""
        self.kernel.catch_up()
        return list(self.kernel.events)

    def clear_record(self) -> None:
        with self.kernel.lock:
            self.kernel.catch_up()
            self.kernel.events.clear()

    def saved(self, panel_id: str = "CSO1632") -> dict[str, str]:
        """What the state file holds for a panel."""
        parser = configparser.ConfigParser()
        parser.read(self.state_file)
        section = f"panel {panel_id}"
        return dict(parser[section]) if section in parser else {}

    # Power

    def suspend(self) -> None:
        """Announces sleep, and waits for the daemon's delay lock to go."""
        wait_for(lambda: len(self.logind.locks) >= 2, "the delay locks")
        self.logind.prepare_for("Sleep", True)
        wait_for(lambda: not self.logind.locks, "the delay lock to be released")

    def resume(self) -> None:
        """The hardware wakes having forgotten its settings; see each device's resume()."""
        with self.kernel.lock:
            for device in self.kernel.devices:
                device.resume()
        self.logind.prepare_for("Sleep", False)
        wait_for(lambda: len(self.logind.locks) >= 2, "new delay locks")
        self.settle()

    def power_cycle(self) -> None:
        """Stops the daemon and resets the hardware. The files stay."""
        if self.daemon.process:
            self.daemon.stop()
        self.daemon.empty_store()
        self._new_boot_id()
        with self.kernel.lock:
            self.kernel.catch_up()
            for device in list(self.kernel.devices):
                device.power_cycle()

    def reboot(self) -> Object:
        self.power_cycle()
        return self.start()

    def restart_bus(self) -> None:
        """Earlier clients are cut off; laptop.panel and laptop.manager give new ones."""
        services = [self.logind, self.polkit, self.sensor, self.upower,
                    *self.power_profiles.services]
        running = [each for each in services if each.connection]
        for service in running:
            service.stop()
        self.bus.stop()
        vars(self).pop("client", None)
        self.bus.start()
        for service in running:
            service.start()

    # The end

    def logs(self) -> dict[str, str]:
        return {path.stem: path.read_text(errors="replace") for path in self.root.glob("*.log")}

    def shut_down(self) -> None:
        """Ends every program; fails on an unclean exit of the daemon or a sanitizer's report."""
        for process in self._spawned:
            process.terminate()
            process.wait(TIMEOUT)
        if self.daemon.process:
            self.daemon.stop()
        self.override.stop()
        for name, log in self.logs().items():
            assert not has_sanitizer_report(log), f"{name}:\n{log}"
        assert not self.kernel.crashes, self.kernel.crashes[0]

    def close(self) -> None:
        for process in self._spawned:
            with process:
                process.kill()
        self._undo.close()

    def _await_writes(self) -> int:
        """Waits for the writes begun so far, unless a test holds them. Returns their count."""
        worker = self.daemon.worker
        finished = worker.finished
        self.client.ping()
        started = worker.started
        if finished != started:
            wait_for(lambda: started - worker.finished <= sum(
                device.holding for device in list(self.kernel.devices)), "the daemon's writes")
            self.client.ping()
        return started

    def _is_at_rest(self) -> bool:
        """Whether the daemon is idle, and no service has heard from it for a whole round."""
        assert self.clock
        clock, earlier = self.clock, self._calls_served
        writes = self._await_writes()
        wait_for(lambda: clock.idle, "the daemon's loop to run dry")
        self.bus.flush_services()
        self._calls_served = self.bus.calls_served
        if self._calls_served != earlier:
            self.bus.flush_services()  # for their answers to reach the daemon
            return False
        return self.kernel.all_delivered() and clock.idle and self.daemon.worker.started == writes

    def _await_frame(self, reply: Reply) -> None:
        """A fade's first write, and so its reply, may wait for time to pass: one frame at most."""
        if not self.clock:
            return
        deadline = self.clock.idle and self.clock.next_deadline_ns
        if deadline and deadline - self.clock.now_ns <= _FRAME_NS:
            self.settle()
            if not reply.done:
                self.advance((deadline - self.clock.now_ns) / 1e9)

    def _lay_out_files(self) -> None:
        self.root.chmod(0o755)
        for directory in (self.profile_dir, self.state_dir, self.root / "run/udev/data",
                          self.root / "proc/sys/kernel/random"):
            directory.mkdir(parents=True)
        self.config.touch()
        (self.root / "run/udev/control").touch()
        (self.root / "proc/cmdline").write_text("root=/dev/vda ro quiet\n")
        self._new_boot_id()
        shutil.copy(SHIM, self.root)

    def _new_boot_id(self) -> None:
        (self.root / "proc/sys/kernel/random/boot_id").write_text(f"{uuid.uuid4()}\n")

    def _start_services(self, undo: ExitStack) -> None:
        self.bus = Bus(self.root)
        undo.callback(self.bus.stop)
        self.bus.start()
        self.logind = Logind(self.bus, self.root)
        undo.callback(self.logind.forget_locks)
        self.polkit = Polkit(self.bus, self.logind)
        self.sensor = LightSensor(self.bus)
        for service in (self.logind, self.polkit, self.sensor):
            service.start()
        # These two run only once a test starts them.
        self.power_profiles = PowerProfiles(self.bus)
        self.upower = UPower(self.bus)
        self.override = OverrideSocket(self.root, self.environment)
        undo.callback(self.override.stop)
        self.daemon = Daemon(self.root, self.environment, [
            "--verbose", "--config", str(self.config), "--state-dir", str(self.state_dir),
            "--access-socket", str(self.root / "run/paneld-access.socket"),
            "--override-socket", str(self.override.path)])
        undo.callback(self.daemon.close)
