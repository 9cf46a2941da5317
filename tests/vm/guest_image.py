# SPDX-License-Identifier: MIT
"""Builds a guest in two cached stages: Debian's packages, and the disk made of them."""

import fcntl
import hashlib
import os
import re
import shutil
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from tests.vm import archive
from tests.vm.archive import BuildError

HERE = Path(__file__).resolve().parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "paneld"
KEEP_UNUSED_SECONDS = 7 * 24 * 3600
UNWANTED_PATHS = [f"/usr/share/{name}/*" for name in ("doc", "help", "locale", "man", "wallpapers")]


@dataclass(frozen=True)
class System:
    suite: str
    package_list: Path


STABLE = System("bookworm", HERE / "packages.txt")
TESTING = System(archive.TESTING, HERE.parent / "desktops/packages.txt")


@dataclass(frozen=True)
class Image:
    release: str
    kernel: Path
    initramfs: Path
    disk: Path


def digest_of(directory: Path) -> str:
    digest = hashlib.sha256()
    for path in sorted(directory.rglob("*")):
        if path.is_file():
            digest.update(bytes(path.relative_to(directory)) + b"\0" + path.read_bytes())
    return digest.hexdigest()


def cached(stage: str, inputs: list[str], build: Callable[[Path], None]) -> Path:
    """Returns the directory that build() filled for these inputs. Runs may share the cache."""
    key = hashlib.sha256(repr(inputs).encode()).hexdigest()[:16]
    entry = CACHE / f"{stage}-{key}"
    if entry.exists():
        entry.touch()
        return entry

    CACHE.mkdir(parents=True, exist_ok=True)
    with open(CACHE / f"{stage}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not entry.exists():
            print(f"Building the guest's {stage} in {entry}", file=sys.stderr)
            for other in CACHE.glob(f"{stage}-*"):
                if time.time() - other.stat().st_mtime > KEEP_UNUSED_SECONDS:
                    shutil.rmtree(other)
            partial = CACHE / f"{stage}.partial"
            shutil.rmtree(partial, ignore_errors=True)
            partial.mkdir()
            build(partial)
            partial.rename(entry)
    return entry


def packages_stage(system: System) -> Path:
    """Keeps its kernel and its versions until the list changes or the cache is deleted."""
    packages = sorted(re.sub("#.*", "", system.package_list.read_text()).split())
    options = [f"--dpkgopt=path-exclude={path}" for path in UNWANTED_PATHS]
    # The disk gets an initramfs of its own.
    options.append("--dpkgopt=path-exclude=/etc/kernel/postinst.d/*")

    def build(directory: Path) -> None:
        kernel = archive.newest_kernel(archive.package_names(system.suite, "linux-"))
        archive.bootstrap(system.suite, directory / "root.tar", packages + kernel, options)

    return cached(f"{system.suite}-packages", packages + options, build)


def disk_stage(system: System, packages: Path) -> Path:
    def build(directory: Path) -> None:
        as_root = [] if os.geteuid() == 0 else ["--map-auto", "--map-root-user"]
        archive.run(
            "assemble the disk", "unshare", "--mount", *as_root, HERE / "image/assemble",
            packages / "root.tar", HERE / "module", directory,
        )

    sources = [digest_of(HERE / "image"), digest_of(HERE / "module")]
    return cached(f"{system.suite}-disk", [packages.name, *sources], build)


def build_image(system: System = STABLE) -> Image:
    try:
        disk = disk_stage(system, packages_stage(system))
        release = (disk / "release").read_text().strip()
    except OSError as error:
        raise BuildError(str(error)) from None
    return Image(release, disk / "vmlinuz", disk / "initrd.img", disk / "root.img")


def main(arguments: list[str]) -> None:
    if arguments not in ([], ["testing"]):
        sys.exit("Usage: python3 -m tests.vm.guest_image [testing]")
    try:
        build_image(TESTING if arguments else STABLE)
    except BuildError as error:
        sys.exit(f"No guest: {error}")


if __name__ == "__main__":
    main(sys.argv[1:])
