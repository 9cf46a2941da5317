# SPDX-License-Identifier: MIT
"""Adds up Meson's and pytest's reports as `N passed, N failed, N skipped`."""

import argparse
import json
import re
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def count_program(result: str, output: str) -> Counter[str]:
    """Counts the TAP cases of one Meson test."""
    counts: Counter[str] = Counter()
    for line in re.findall(r"^(?:not )?ok\b.*", output, re.MULTILINE):
        if "# SKIP" in line.upper():
            counts["skipped"] += 1
        else:
            counts["passed" if line.startswith("ok") else "failed"] += 1

    # A crash, a time-out or a leak fails the program without failing any one case.
    if result not in ("OK", "SKIP") and not counts["failed"]:
        counts["failed"] = 1
    return counts or Counter(["passed" if result == "OK" else "skipped"])


def count_meson(report: Path) -> Counter[str]:
    counts: Counter[str] = Counter()
    for line in report.read_text(encoding="utf-8").splitlines():
        program = json.loads(line)
        counts += count_program(program["result"], program["stdout"])
    return counts


def count_junit(report: Path) -> Counter[str]:
    # A test that fails and then fails its teardown too is listed twice.
    outcomes = {}
    for case in ElementTree.parse(report).iter("testcase"):
        tags = {child.tag for child in case}
        name = case.get("classname"), case.get("name")
        if tags & {"failure", "error"}:
            outcomes[name] = "failed"
        else:
            outcomes.setdefault(name, "skipped" if "skipped" in tags else "passed")
    return Counter(outcomes.values())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--status", type=int, required=True, help="the runners' exit status")
    parser.add_argument("reports", type=Path, nargs="+", help="testlog.json or JUnit XML")
    arguments = parser.parse_args()

    counts: Counter[str] = Counter()
    for report in arguments.reports:
        try:
            counts += count_meson(report) if report.suffix == ".json" else count_junit(report)
        except (OSError, ValueError, ElementTree.ParseError) as error:
            print(f"{report}: no usable report: {error}", file=sys.stderr)
            counts["failed"] += 1
    if arguments.status and not counts["failed"]:
        print("A test runner failed outside any test; see above.", file=sys.stderr)
        counts["failed"] = 1

    print("{passed} passed, {failed} failed, {skipped} skipped".format_map(counts))
    return 1 if counts["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
