# SPDX-License-Identifier: MIT
"""The benchmark's results, and their table."""

import re
import statistics
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple, Optional

from tests.bench.race import Sample


class Figure(NamedTuple):
    what: str
    measured: str
    target: str = ""
    holds: Optional[bool] = None  # None for a figure that is only reported


def duration(nanoseconds: float) -> str:
    return f"{nanoseconds / 1e6:.{0 if nanoseconds >= 1e8 else 1 if nanoseconds >= 1e7 else 2}f} ms"


def median_time(samples: Iterable[Sample], name: str) -> float:
    return statistics.median(each.end - each.start for each in samples if each.name == name)


def ratio(what: str, ours: float, theirs: float, limit: Optional[float] = None) -> Figure:
    measured = f"{duration(ours)} / {duration(theirs)} = {ours / theirs:.3g}"
    if limit is None:
        return Figure(what, measured)
    return Figure(what, measured, f"≤ {limit:g}", ours / theirs <= limit)


def proc_fields(text: str) -> dict[str, int]:
    """The numbers in a file such as /proc/PID/status."""
    return {name: int(value) for name, value in re.findall(r"^(\w+):\s+(\d+)", text, re.MULTILINE)}


def table(figures: list[Figure]) -> str:
    verdicts = {None: "", True: "yes", False: "**no**"}
    rows = [("What", "Measured", "Target", "Holds")]
    rows += [(each.what, each.measured, each.target, verdicts[each.holds]) for each in figures]
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = ["| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in rows]
    lines.insert(1, "|" + "|".join("-" * (width + 2) for width in widths) + "|")
    return "\n".join(lines)


def replace_section(page: Path, name: str, text: str) -> None:
    """Replaces what stands between <!-- NAME --> and <!-- /NAME -->."""
    before, opening, rest = page.read_text().partition(f"<!-- {name} -->\n")
    _, closing, after = rest.partition(f"<!-- /{name} -->")
    if not closing:
        raise ValueError(f"{page} has no section for the {name} figures")
    page.write_text(f"{before}{opening}{text}\n{closing}{after}")
