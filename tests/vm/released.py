# SPDX-License-Identifier: MIT
"""The package of the last release, built from this repository's history."""

import shutil
import subprocess
from pathlib import Path

from tests.vm import archive
from tests.vm.guest_image import cached

COMMIT = "a072ac1"
# What its package depends on and the guest lacks.
RELEASE_NEEDS = ["libinih1"]
REPOSITORY = Path(__file__).resolve().parents[2]


def history_has_release() -> bool:
    """False in a shallow clone and in an unpacked archive."""
    if not shutil.which("git"):
        return False
    command = ["git", "-C", str(REPOSITORY), "cat-file", "-e", f"{COMMIT}^{{commit}}"]
    return subprocess.run(command, stderr=subprocess.DEVNULL).returncode == 0


def released_package() -> Path:
    def build(directory: Path) -> None:
        purpose = f"build the package of {COMMIT}"
        tar, source = directory / "source.tar", directory / "source"
        archive.run(purpose, "git", "-C", REPOSITORY, "archive", f"--output={tar}", COMMIT)
        shutil.unpack_archive(tar, source)
        archive.run(
            purpose, "env", f"--chdir={source}", "DEB_BUILD_OPTIONS=noautodbgsym noopt",
            "dpkg-buildpackage", "--build=binary", "--no-sign",
        )
        tar.unlink()
        shutil.rmtree(source)

    (package,) = cached("released-package", [COMMIT], build).glob("paneld_*.deb")
    return package
