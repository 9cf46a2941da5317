# SPDX-License-Identifier: MIT
"""The guest's choice of a kernel, and what it says when it cannot be built."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.vm.archive import BuildError, first_error, newest_kernel


def headers(version):
    return [f"linux-headers-{version}-amd64", f"linux-headers-{version}-common"]


def whole(version):
    return [f"linux-image-{version}-amd64", *headers(version)]


def test_an_unsigned_image_is_taken_when_the_signed_ones_headers_have_gone():
    wanted = ["linux-image-6.12.122+deb12-amd64-unsigned", *headers("6.12.122+deb12")]
    others = ["linux-image-6.12-amd64", "linux-headers-6.12-amd64",
              "linux-image-6.12.121+deb12-amd64", *whole("6.1.0-50")]

    assert newest_kernel(others + wanted) == wanted


def test_an_unsigned_image_may_come_in_two_packages():
    wanted = ["linux-binary-unsigned-7.2.12+deb14-amd64", "linux-modules-7.2.12+deb14-amd64",
              *headers("7.2.12+deb14")]

    assert newest_kernel(whole("7.2.9+deb14") + wanted) == wanted


def test_releases_are_compared_as_numbers():
    names = whole("6.12.99+deb12") + whole("6.12.100+deb12") + whole("6.12.9+deb12")

    assert newest_kernel(names) == whole("6.12.100+deb12")


@pytest.mark.parametrize("missing", range(3))
def test_a_release_that_lacks_a_package_is_passed_over(missing):
    newer = whole("6.12.101+deb12")
    del newer[missing]

    assert newest_kernel(newer + whole("6.12.100+deb12")) == whole("6.12.100+deb12")


@pytest.mark.parametrize("names", [
    [],
    whole("6.1.0-50"),
    whole("6.12.100+deb12-cloud") + whole("6.12.100+deb12-rt"),
    ["linux-image-6.12.100+deb12-amd64", *headers("6.12.101+deb12")],
])
def test_no_usable_kernel_is_an_error(names):
    with pytest.raises(BuildError, match="both an image and headers"):
        newest_kernel(names)


@pytest.mark.parametrize("output, cause", [
    ("I: running apt\nE: Unable to locate package x\nE: setup failed\n",
     "E: Unable to locate package x"),
    ("In file included from a.c:\na.c:1:2: error: no b\nmake: *** Error 1\n",
     "a.c:1:2: error: no b"),
    ("Unpacking\ntar: No space left on device\n\n", "tar: No space left on device"),
    ("", ""),
])
def test_the_cause_is_picked_from_a_tools_output(output, cause):
    assert first_error(output) == cause


MIRROR = 'if [ "$1" = indextargets ]; then echo Debian file:/mirror; exit; fi'


@pytest.mark.parametrize("tools, cause", [
    ({}, "apt-get: No such file"),
    ({"apt-get": "true"}, "no mirror of Debian"),
    ({"apt-get": f"{MIRROR}; echo E: Failed to fetch; exit 100"}, "E: Failed to fetch"),
    ({"apt-get": MIRROR, "apt-cache": "true"}, "both an image and headers"),
    ({"apt-get": MIRROR, "apt-cache": f"echo {' '.join(whole('6.12.1'))}", "apt-config": "true",
      "mmdebstrap": "echo I: busy; echo E: no space; exit 1"}, "install Debian bookworm: E: no sp"),
])
def test_a_guest_that_cannot_be_built_says_why_in_one_line(tmp_path, tools, cause):
    for name, script in tools.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    environment = os.environ | dict.fromkeys(("PATH", "TMPDIR", "XDG_CACHE_HOME"), str(tmp_path))

    result = subprocess.run(
        [sys.executable, "-m", "tests.vm.guest_image"], cwd=Path(__file__).parents[2],
        env=environment, capture_output=True, text=True,
    )

    (line,) = re.findall(r"(?m)^(?!Building|Installing).+", result.stderr)
    assert result.returncode == 1 and line.startswith("No guest: ") and cause in line
    assert not list(tmp_path.glob("paneld/*-packages-*"))
