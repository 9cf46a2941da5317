# SPDX-License-Identifier: MIT
"""Figures that need a real kernel and a real logind: the installed package in the guest."""

import bisect
import json
import time
from collections.abc import Iterator
from pathlib import Path

from tests.bench import race
from tests.bench.figures import Figure, median_time, proc_fields, ratio
from tests.bench.race import Sample, parse_samples
from tests.sim.programs import BUILD
from tests.vm.guest import Guest, booted_guest
from tests.vm.guest_image import build_image
from tests.vm.laptop import BACKLIGHT, Laptop
from tests.vm.machine import kvm_works
from tests.vm.service import Service
from tests.vm.session import Session

ROUNDS = 60
WARM_UP_ROUNDS = 5
# Every write makes an event, which keeps udev and systemd busy for a while.
PAUSE_SECONDS = 0.1
IDLE_SECONDS = 20
SAVE_SECONDS = 4
PRIVATE_KIB_MAX = 1024

TOOLS = "/usr/local/bin"
DEVICE = Path(BACKLIGHT).name
COMMANDS = {
    "panelctl": "/usr/bin/panelctl brightness {percent}",
    "minimal": f"{TOOLS}/minimal-client {{percent}}",
    "busctl": "/usr/bin/busctl call org.freedesktop.login1 /org/freedesktop/login1/session/auto "
              f"org.freedesktop.login1.Session SetBrightness ssu backlight {DEVICE} {{raw}}",
    "brightnessctl": "/usr/bin/brightnessctl set {percent}%",
    "light": "/usr/bin/light -S {percent}",
}


def describe() -> str:
    kvm = "with" if kvm_works(build_image().kernel) else "without"
    return f"in QEMU {kvm} KVM, on two virtual CPUs"


def after_warm_up(samples: list[Sample]) -> list[Sample]:
    warm_up = WARM_UP_ROUNDS * len({each.name for each in samples})
    return samples[warm_up:]


def until_written(samples: list[Sample], laptop: Laptop) -> list[Sample]:
    """Ends each sample at the first write that the driver saw. Each must have made one."""
    writes = [event["ns"] for event in laptop.events("backlight")]
    written = []
    for sample in samples:
        index = bisect.bisect_left(writes, sample.start)
        if index == len(writes) or writes[index] > sample.end:
            raise RuntimeError(f"nothing reached the backlight from {sample.name}")
        written.append(sample._replace(end=writes[index]))
    return written


def measure_commands(session: Session, laptop: Laptop) -> Iterator[Figure]:
    plan = {
        "commands": {name: command.split() for name, command in COMMANDS.items()},
        "environment": session.env | {"HOME": f"/home/{session.user}"},
        "rounds": WARM_UP_ROUNDS + ROUNDS, "percents": [40, 60], "pause": PAUSE_SECONDS,
        "keys": True,
    }
    output = session.run(f"python3 {TOOLS}/race.py", stdin=json.dumps(plan), timeout=900).stdout
    samples = after_warm_up(parse_samples(output))
    written = until_written(samples, laptop)

    for name, other, limit in (("minimal", "minimal sd-bus client", 1.15),
                               ("busctl", "`busctl` calling logind", 0.8),
                               ("brightnessctl", "brightnessctl", None), ("light", "light", None)):
        yield ratio(f"`panelctl brightness` / {other}", median_time(samples, "panelctl"),
                    median_time(samples, name), limit)
    yield ratio("Key to first write / brightnessctl", median_time(written, race.KEY),
                median_time(samples, "brightnessctl"), 0.1)


def measure_requests(session: Session, laptop: Laptop) -> Iterator[Figure]:
    command = f"bus-load alternate {WARM_UP_ROUNDS + ROUNDS} {DEVICE} {1000 * PAUSE_SECONDS:.0f}"
    output = session.run(f"{TOOLS}/{command}", timeout=900).stdout
    written = until_written(after_warm_up(parse_samples(output)), laptop)
    yield ratio("Request to write: paneld / logind", median_time(written, "paneld"),
                median_time(written, "logind"), 0.5)


def measure_idle(guest: Guest, pid: str) -> Iterator[Figure]:
    def wake_ups() -> int:
        paths = guest.glob(f"/proc/{pid}/task/*/status")
        assert paths, "the daemon has gone"
        threads = [proc_fields(guest.read(path)) for path in paths]
        return sum(each["voluntary_ctxt_switches"] + each["nonvoluntary_ctxt_switches"]
                   for each in threads)

    # Until they are written out, the pages of a newly installed program count as dirty.
    guest.run("sync")
    time.sleep(SAVE_SECONDS)
    before = wake_ups()
    time.sleep(IDLE_SECONDS)
    count = wake_ups() - before
    yield Figure(f"Wake-ups in {IDLE_SECONDS} s of idling", str(count), "0", count == 0)

    memory = proc_fields(guest.read(f"/proc/{pid}/smaps_rollup"))
    dirty, clean = memory["Private_Dirty"], memory["Private_Clean"]
    for what, kib in (("Private memory: data", dirty),
                      ("Private memory: data and unshared code", dirty + clean)):
        yield Figure(what, f"{kib} KiB", f"≤ {PRIVATE_KIB_MAX} KiB", kib <= PRIVATE_KIB_MAX)


def measure(package: Path) -> Iterator[Figure]:
    with booted_guest(cpus=2) as guest:
        guest.install(package)
        for tool in (BUILD / "tests/bench/minimal-client", BUILD / "tests/bench/bus-load",
                     Path(race.__file__)):
            guest.copy_in(tool, f"{TOOLS}/{tool.name}")
        laptop, paneld = Laptop(guest), Service(guest)
        paneld.reset()
        laptop.plug()
        paneld.start("[keys]\nhandle = always\n")
        # In place of the udev rules that give these tools' users the backlight.
        guest.run(f"chmod a+w {BACKLIGHT}/brightness /dev/uinput")
        session = Session(guest, "alice")

        yield from measure_commands(session, laptop)
        yield from measure_requests(session, laptop)
        yield from measure_idle(guest, paneld.unit_property("MainPID"))
