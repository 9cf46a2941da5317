# SPDX-License-Identifier: MIT
"""Measures paneld's speed and memory against its targets. docs/performance.md has the method."""

import argparse
import os
import platform
import re
import sys
from pathlib import Path

from tests.bench import guest, native
from tests.bench.figures import replace_section, table
from tests.sim.programs import SOURCE

PARTS = {"guest": guest, "native": native}
PAGE = SOURCE / "docs/performance.md"


def describe_machine() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores"


def main() -> None:
    parser = argparse.ArgumentParser(prog="tests/bench/run", description=__doc__)
    parser.add_argument("package", type=Path, help="the Debian package, from ./dev package")
    parser.add_argument("--only", choices=PARTS, help="measure one of the two tables")
    parser.add_argument("--update", action="store_true",
                        help="also write the tables into docs/performance.md")
    arguments = parser.parse_args()
    if not arguments.package.is_file():
        parser.error(f"{arguments.package} is not a file")

    verdicts = []
    for name in [arguments.only] if arguments.only else PARTS:
        part, load, figures = PARTS[name], os.getloadavg()[0], []
        print(f"Measuring the {name} figures...", file=sys.stderr)
        for figure in part.measure(arguments.package):
            print(f"  {figure.what}: {figure.measured}", file=sys.stderr)
            figures.append(figure)
        text = (f"{table(figures)}\n\nMeasured {part.describe()}.\n"
                f"Host: {describe_machine()}, load average {load:.1f} at the start.")
        print(f"\n{text}\n", flush=True)
        if arguments.update:
            replace_section(PAGE, name, text)
        verdicts += [figure.holds for figure in figures if figure.holds is not None]
    print(f"{sum(verdicts)} of {len(verdicts)} targets hold")


main()
