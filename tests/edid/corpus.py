# SPDX-License-Identifier: MIT
"""Real EDIDs, which are not part of the source tree, with what edid-decode prints for them."""

import csv
import functools
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pytest

from tests.sim.programs import SOURCE

DIRECTORY = Path(os.environ.get("PANELD_CORPUS", SOURCE.parent / "shared/edid/corpus"))


@functools.cache
def table(name: str) -> dict[str, dict[str, str]]:
    with open(DIRECTORY / name, newline="", encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return {row["file"]: row for row in rows}


def files(only: Iterable[str] = ()) -> list[Any]:
    """Parameters for a test: these files' names or all, or one that skips it."""
    if (DIRECTORY / "expected.tsv").is_file():
        return list(only or table("expected.tsv"))
    skip = pytest.mark.skip(reason=f"no EDID corpus in {DIRECTORY}; set PANELD_CORPUS")
    return [pytest.param("absent", marks=skip)]
