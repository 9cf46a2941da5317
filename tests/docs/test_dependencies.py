# SPDX-License-Identifier: MIT
"""The README's lists of build dependencies agree with debian/control."""

import re

import pytest

from tests.docs.pages import read, table_rows

# A package build takes these for granted.
COMPILER = {"gcc", "libc6-dev"}


def build_dependencies(for_window=False):
    """The alternatives of each, with the newest release's first."""
    lines = re.search(r"^Build-Depends:\n((?: .*\n)+)", read("debian/control"), re.M)[1]
    return [[choice.split()[0] for choice in line.rstrip(",").split("|")]
            for line in lines.splitlines()
            if "debhelper" not in line and ("nosettings" in line) == for_window]


@pytest.mark.parametrize("system, choice", [("Debian 13 and testing", 0), ("Debian 12", -1)])
def test_the_readme_lists_what_the_package_is_built_with(system, choice):
    [(base, window)] = [[set(cell.strip("`").split()) for cell in row[1:]]
                        for row in table_rows("README.md") if row[0] == system]
    assert base == {each[choice] for each in build_dependencies()} | COMPILER
    assert window == {each[choice] for each in build_dependencies(for_window=True)}
