# SPDX-License-Identifier: MIT
"""Figures that need the real CPU, or a device that is slow on demand: the simulated laptop."""

import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from tests.bench.figures import Figure, duration, median_time, proc_fields, ratio
from tests.bench.race import Sample, parse_samples, race
from tests.sim.laptop import Laptop
from tests.sim.programs import BUILD, SOURCE

TOOLS = BUILD / "tests/bench"
PROCESS_ROUNDS = 2000
SCALING_ROUNDS = 21
WARM_UP_REQUESTS, REQUESTS, REQUESTS_AT_A_TIME = 10_000, 100_000, 10_000
FEW_CLIENTS, FEW_PROFILES = 20, 100
WRITE_SECONDS = 0.05
SLOWEST_READ_NS = 10e6
BURST_REQUESTS, BURST_ROUNDS = 100, 5


def describe() -> str:
    return "natively, on the simulated laptop"


def unit_environment() -> dict[str, str]:
    unit = (SOURCE / "systemd/paneld.service.in").read_text()
    return dict(re.findall(r"^Environment=(\w+)=(.*)", unit, re.MULTILINE))


def bus_only(laptop: Laptop) -> dict[str, str]:
    """A client needs no simulated devices, and loading the simulation would swamp its time."""
    return {"DBUS_SYSTEM_BUS_ADDRESS": laptop.bus.address}


def bus_load(laptop: Laptop, *arguments: object) -> list[Sample]:
    return parse_samples(subprocess.check_output(
        [TOOLS / "bus-load", *map(str, arguments)], env=bus_only(laptop), text=True))


def measure_process(laptop: Laptop, package: Path) -> Figure:
    subprocess.run(["dpkg-deb", "--extract", package, laptop.root / "package"], check=True)
    commands = {"panelctl": [f"{laptop.root}/package/usr/bin/panelctl", "brightness", "{percent}"],
                "minimal": [f"{TOOLS}/minimal-client", "{percent}"]}
    samples = race(commands, bus_only(laptop), PROCESS_ROUNDS, [40])
    if laptop.backlight.percent != 40:
        raise RuntimeError("the brightness did not reach the backlight")
    return ratio("`panelctl brightness 40` / minimal sd-bus client",
                 median_time(samples, "panelctl"), median_time(samples, "minimal"), 1.15)


def measure_growth(laptop: Laptop) -> Figure:
    assert laptop.daemon.process
    process = Path(f"/proc/{laptop.daemon.process.pid}")

    def after(requests: int) -> tuple[int, int]:
        for done in range(0, requests, REQUESTS_AT_A_TIME):
            bus_load(laptop, "flood", min(REQUESTS_AT_A_TIME, requests - done))
            laptop.clear_record()
        laptop.settle()
        return (proc_fields((process / "smaps_rollup").read_text())["Anonymous"],
                len(list((process / "fd").iterdir())))

    (old_kib, old_fds), (kib, fds) = after(WARM_UP_REQUESTS), after(REQUESTS)
    return Figure(f"Growth after {REQUESTS:,} requests",
                  f"{kib - old_kib} KiB, {fds - old_fds} descriptors", "0",
                  kib <= old_kib and fds <= old_fds)


def tenfold(what: str, few: int, samples: list[Sample]) -> Figure:
    return ratio(f"{10 * few} / {few} {what}", median_time(samples, str(10 * few)),
                 median_time(samples, str(few)), 10)


def measure_clients(laptop: Laptop) -> Figure:
    samples = []
    for count in SCALING_ROUNDS * (FEW_CLIENTS, 10 * FEW_CLIENTS):
        samples += [each._replace(name=str(count)) for each in bus_load(laptop, "crowd", count)]
        laptop.settle()
    return tenfold("clients asking at once", FEW_CLIENTS, samples)


def write_profiles(directory: Path, count: int) -> None:
    text = (SOURCE / "profiles/MNG007DA5-2.ini").read_text()
    directory.mkdir()
    for number in range(count):
        (directory / f"panel-{number}.ini").write_text(
            text.replace("MNG007DA5-2", f"Panel-{number}").replace("0x1652", f"0x{number:04X}"))


def measure_profiles(laptop: Laptop, link: Path) -> Figure:
    counts, samples = (FEW_PROFILES, 10 * FEW_PROFILES), []
    for count in counts:
        write_profiles(link.with_name(f"profiles-{count}"), count)
    for count in SCALING_ROUNDS * counts:
        link.unlink(missing_ok=True)
        link.symlink_to(f"profiles-{count}")
        start = time.monotonic_ns()
        laptop.manager.Reload()
        samples.append(Sample(str(count), start, time.monotonic_ns()))
    if laptop.manager.Problems:
        raise RuntimeError(f"not all profiles were read: {laptop.manager.Problems[0]}")
    return tenfold("profiles, reloaded", FEW_PROFILES, samples)


def burst(laptop: Laptop, gap: float) -> tuple[float, float]:
    """In nanoseconds: from the last request to the end of its write, and the slowest read."""
    laptop.panel.SetBrightness(90, 0)
    # A reader in this process would wait for Python's lock, and not for paneld.
    with subprocess.Popen([TOOLS / "bus-load", "read"], env=bus_only(laptop), text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as reader:
        assert reader.stdout
        reader.stdout.readline()  # The first read includes connecting.
        replies = []
        for number in range(1, BURST_REQUESTS + 1):
            time.sleep(gap)
            replies.append(laptop.panel.begin("SetBrightness", 10 + number / 2, 0))
        sent = time.monotonic()
        for reply in replies:
            reply.result()
        reads = parse_samples(reader.communicate()[0])
    if reader.returncode != 0:
        raise RuntimeError("a read of the brightness failed")

    last = laptop.backlight.events[-1]
    if laptop.backlight.percent != 10 + BURST_REQUESTS / 2:
        raise RuntimeError(f"the burst did not end on its last value: {last}")
    # The record has the time at which a write ended.
    return 1e9 * (last.time - sent), max(read.end - read.start for read in reads)


def measure_bursts(laptop: Laptop) -> Iterator[Figure]:
    limit = 3e9 * WRITE_SECONDS
    laptop.backlight.slow("brightness", WRITE_SECONDS)
    slowest_read = 0.0
    for gap, how in ((0, "at once"), (0.005, "5 ms apart")):
        lags, reads = zip(*(burst(laptop, gap) for _ in range(BURST_ROUNDS)))
        lag, slowest_read = statistics.median(lags), max(slowest_read, *reads)
        yield Figure(f"Slow backlight: last of {BURST_REQUESTS} requests, sent {how}",
                     duration(lag), f"≤ {duration(limit)}", lag <= limit)
    yield Figure("Slow backlight: slowest read meanwhile", duration(slowest_read),
                 f"< {duration(SLOWEST_READ_NS)}", slowest_read < SLOWEST_READ_NS)


def measure(package: Path) -> Iterator[Figure]:
    # The laptop's own files may be in /dev/shm, and umockdev keeps a socket for each opened there.
    with tempfile.TemporaryDirectory(prefix="paneld-") as disk, closing(Laptop()) as laptop:
        profiles = Path(disk, "profiles")
        laptop.add_laptop_parts()
        laptop.daemon.arguments.remove("--verbose")
        laptop.daemon.arguments += ["--state-dir", disk]
        laptop.daemon.environment = unit_environment() | {
            "PANELD_PROFILE_PATH": f"{SOURCE / 'profiles'}:{profiles}"}
        laptop.start()
        yield measure_process(laptop, package)
        yield measure_growth(laptop)
        yield measure_clients(laptop)
        yield measure_profiles(laptop, profiles)
        yield from measure_bursts(laptop)
        laptop.shut_down()
