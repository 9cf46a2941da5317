# SPDX-License-Identifier: MIT
"""Checks that the product's files call each other in one direction, and never in a ring.

Calls are read from the symbols of the built objects, so a reference to another file's table of
functions counts as one. Includes are read from the sources. docs/architecture.md explains the
layers.
"""

import argparse
import json
import os
import re
import subprocess
import sys
from collections import deque
from pathlib import Path
from typing import Iterator, NamedTuple

PRODUCT = ("lib", "daemon", "helper", "client")

# From the bottom up. A part may use its own files and those of lower layers.
LAYERS = (
    ("lib/common",),
    ("lib/model",),
    ("lib/files",),
    ("daemon/common",),
    ("daemon/hardware", "daemon/system"),
    ("daemon/policy", "daemon/brightness", "daemon/refresh", "daemon/features"),
    ("daemon",),
    ("daemon/bus",),
    ("daemon/main", "daemon/access"),
)
HEIGHT = {part: height for height, parts in enumerate(LAYERS) for part in parts}

LOOP = (r"lib/common/(loop|bus|property-watch)\.[ch]|systemd/.*|sd_\w+|clock_\w+|time|gettimeofday"
        r"|timer(fd)?_\w+|(u|nano)?sleep|alarm|e?p?poll\w*|p?select")
DEVICES = r"ioctl|udev_\w+|drm[A-Z]\w+|libevdev_\w+"
FILES = (r"lib/common/(file|log)\.[ch]|std(in|out|err)|(f|fd|fre|p)?open(at|dir)?|creat|f?close"
         r"|[fp]?(read|write)v?|read(dir|link)(at)?|scandir|glob|[fl]?stat(at|x)?|f?access(at)?"
         r"|v?[fd]?printf|v?f?scanf|f?put(s|c|char)|f?get(s|c|char|line|delim)|perror|v?syslog"
         r"|(mkdir|unlink|rename)(at)?|remove|mmap|socket|system|fork|exec\w+|(secure_)?getenv")

# Files, system headers and library functions that a part must do without.
FORBIDDEN = {
    "daemon/policy": (f"daemon/(hardware|system)/.*|{LOOP}|{DEVICES}",
                      "policy uses no device, service, event loop or timer"),
    "lib/model": (f"{LOOP}|{DEVICES}|{FILES}", "the model does no I/O"),
}


class Use(NamedTuple):
    user: str
    used: str  # A file of the product, a system header, or a function of a library.
    symbol: str = ""  # Empty for an include.

    def __str__(self) -> str:
        if not self.symbol:
            return f"{self.user} includes {self.used}"
        where = f" of {self.used}" if is_product(self.used) else ""
        return f"{self.user} uses {self.symbol}{where}"


def is_product(path: str) -> bool:
    return "/" in path and path.split("/")[0] in PRODUCT


def program_of(path: str) -> str:
    steps = path.split("/")
    return "/".join(steps[:2]) if steps[0] == "client" else steps[0]


def part_of(path: str) -> str:
    steps = path.split("/")
    if path == "daemon/main.c":
        return "daemon/main"
    if steps[0] in ("lib", "daemon") and len(steps) > 2:
        return "/".join(steps[:2])
    return program_of(path)


def find_objects(source: Path, build: Path) -> dict[str, Path]:
    """The object of each source file. One that the tests compile again is taken once."""
    objects: dict[str, Path] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        path = os.path.relpath((build / entry["file"]).resolve(), source)
        if is_product(path):
            objects.setdefault(path, build / entry["output"])
    return objects


def read_symbols(path: Path) -> tuple[set[str], set[str]]:
    """Those that an object defines, and those that it needs."""
    listing = subprocess.run(["nm", "--portability", "--extern-only", path], check=True,
                             stdout=subprocess.PIPE, text=True).stdout
    rows = [line.split() for line in listing.splitlines()]
    return {row[0] for row in rows if row[1] != "U"}, {row[0] for row in rows if row[1] == "U"}


def plain_name(symbol: str) -> str:
    """The C library renames functions: open may be __open64_2, and printf __printf_chk."""
    return re.sub(r"^_+(isoc\d+_)?|(_time64|64)?(_chk|_2|_unlocked)?$", "", symbol)


def find_calls(objects: dict[str, Path]) -> Iterator[Use]:
    symbols = {path: read_symbols(built) for path, built in sorted(objects.items())}
    for user, (_, needed) in symbols.items():
        for symbol in sorted(needed):
            owners = [path for path, (defined, _) in symbols.items() if symbol in defined]
            # Two programs may each have a function of one name.
            owners.sort(key=lambda path: (program_of(path) != program_of(user),
                                          program_of(path) != "lib"))
            yield Use(user, owners[0] if owners else plain_name(symbol), symbol)


def find_includes(source: Path) -> Iterator[Use]:
    for path in sorted(path for top in PRODUCT for path in (source / top).rglob("*.[ch]")):
        for name in re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', path.read_text(), re.MULTILINE):
            beside = path.parent / name
            yield Use(str(path.relative_to(source)),
                      os.path.relpath(beside, source) if beside.exists() else name)


def find_sightings(source: Path) -> Iterator[str]:
    """A forward declaration needs no include, so the names themselves are looked for."""
    for path in sorted(source.glob("daemon/*/**/*.[ch]")):
        name = str(path.relative_to(source))
        found = re.search(r"\bstruct\s+(manager|panel)\b", path.read_text())
        if found and HEIGHT.get(part_of(name), 0) < HEIGHT["daemon"]:
            yield f"{name} names struct {found[1]}: a part must report through a callback"


def objection(use: Use) -> str | None:
    user = part_of(use.user)
    if user in FORBIDDEN and re.fullmatch(FORBIDDEN[user][0], use.used):
        return FORBIDDEN[user][1]
    if not is_product(use.used):
        return None

    used = part_of(use.used)
    if program_of(use.used) not in (program_of(use.user), "lib"):
        return f"only {program_of(use.used)} may use its files"
    for part in (user, used):
        if program_of(part) in ("lib", "daemon") and part not in HEIGHT:
            return f"{part} is in no layer"
    if user == used or user not in HEIGHT or HEIGHT[user] > HEIGHT[used]:
        return None
    if HEIGHT[user] == HEIGHT[used]:
        return f"{user} and {used} must not know each other"
    return f"{used} is above {user}"


def shortest_ring(start: str, calls: dict[str, dict[str, Use]]) -> list[Use]:
    """The calls that lead from a file back to it, or none."""
    routes: deque[tuple[str, list[Use]]] = deque([(start, [])])
    seen = set()
    while routes:
        path, route = routes.popleft()
        for used, call in calls.get(path, {}).items():
            if used == start:
                return route + [call]
            if used not in seen:
                seen.add(used)
                routes.append((used, route + [call]))
    return []


def find_rings(uses: list[Use]) -> Iterator[str]:
    """Every file that is in a ring appears in at least one of these."""
    calls: dict[str, dict[str, Use]] = {}
    for use in uses:
        calls.setdefault(use.user, {}).setdefault(use.used, use)
    reported: set[str] = set()
    for path in calls:
        if path not in reported and (ring := shortest_ring(path, calls)):
            reported.update(call.user for call in ring)
            yield "a ring:" + "".join(f"\n    {call}" for call in ring)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a Meson build directory that is up to date")
    parser.add_argument("--source", type=Path, default=Path(__file__).parents[2])
    arguments = parser.parse_args()
    source = arguments.source.resolve()

    try:
        objects = find_objects(source, arguments.build.resolve())
        calls = list(find_calls(objects))
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"cannot read the objects in {arguments.build}; build first ({error})")
    if not objects:
        sys.exit(f"{arguments.build} holds no objects of {source}")

    findings = [*find_rings(calls), *find_sightings(source)]
    findings += [f"{use}: {reason}" for use in calls + list(find_includes(source))
                 if (reason := objection(use))]
    for finding in findings:
        print(finding)
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main())
