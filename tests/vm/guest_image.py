# SPDX-License-Identifier: MIT
"""Builds the guest in three cached stages: the packages, the kernel, and the disk made of both."""

import fcntl
import hashlib
import lzma
import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "paneld"
KEEP_UNUSED_SECONDS = 7 * 24 * 3600

SUITE = "bookworm"
KERNEL_METAPACKAGE = "linux-image-6.12-amd64"
# With what they and the laptop's module depend on. A short list keeps udev and depmod quick.
STOCK_MODULES = ["autofs4", "crc32c_generic", "evdev", "ext4", "uinput", "virtio_blk"]
UNWANTED_PATHS = ["/usr/share/doc/*", "/usr/share/locale/*", "/usr/share/man/*"]


@dataclass(frozen=True)
class Image:
    release: str
    kernel: Path
    initramfs: Path
    disk: Path


def output_of(*command: str) -> str:
    environment = {**os.environ, "LC_ALL": "C"}
    return subprocess.check_output(command, text=True, env=environment)


def run(*command: str | Path, cwd: Path | None = None) -> None:
    environment = {**os.environ, "PATH": os.environ["PATH"] + ":/usr/sbin"}
    subprocess.run(command, check=True, cwd=cwd, env=environment, stdout=sys.stderr)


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


def debian_sources() -> list[str]:
    """The Debian mirrors that this machine's apt uses."""
    targets = output_of(
        "apt-get", "indextargets", "--format", "deb $(REPO_URI) $(RELEASE) main",
        "Identifier: Packages", "Origin: Debian", "Component: main",
    )
    suites = (SUITE, f"{SUITE}-updates", f"{SUITE}-security")
    sources = sorted({line for line in targets.splitlines() if line.split()[2] in suites})
    if not sources:
        sys.exit(f"apt knows no mirror of Debian {SUITE}: run apt-get update on Debian 12")
    return sources


def packages_stage() -> Path:
    packages = re.sub("#.*", "", (HERE / "image/packages.txt").read_text()).split()
    options = ["--variant=apt", f"--include={','.join(packages)}", "--dpkgopt=force-unsafe-io"]
    options += [f"--dpkgopt=path-exclude={path}" for path in UNWANTED_PATHS]

    def build(directory: Path) -> None:
        host_settings = output_of("apt-config", "dump")
        settings = re.findall(r"(?m)^Acquire::(?:https?::|Check-).*", host_settings)
        apt_options = [f"--aptopt={line}" for line in ('Acquire::Retries "3";', *settings)]
        run("mmdebstrap", *options, *apt_options, SUITE, directory / "root.tar", *debian_sources())

    return cached("packages", [SUITE, *options], build)


def kernel_release() -> str:
    depends = output_of("apt-cache", "depends", KERNEL_METAPACKAGE)
    match = re.search(r"Depends: linux-image-(\S+)", depends)
    if not match:
        sys.exit(f"apt does not offer {KERNEL_METAPACKAGE}: enable {SUITE}-security")
    return match[1]


def kernel_stage(release: str) -> Path:
    """Unpacks the kernel and its headers. Installing them would take minutes."""
    version = release.removesuffix("-amd64")

    def build(directory: Path) -> None:
        run(
            "apt-get", "download", f"linux-image-{release}", f"linux-headers-{release}",
            f"linux-headers-{version}-common", f"linux-kbuild-{version}", cwd=directory,
        )
        for package in directory.glob("*.deb"):
            run("dpkg-deb", "--extract", package, directory)
            package.unlink()

        headers = directory / f"usr/src/linux-headers-{release}"
        common = f"$(dir $(lastword $(MAKEFILE_LIST)))../linux-headers-{version}-common"
        (headers / "Makefile").write_text(f"include {common}/Makefile\n")
        # Its presence makes modules need pahole.
        (headers / "vmlinux").unlink(missing_ok=True)

    return cached("kernel", [release], build)


def build_module(kernel: Path, release: str, directory: Path) -> bytes:
    shutil.copytree(HERE / "module", directory)
    run(
        "make", "--silent", f"--jobs={os.cpu_count()}", "-C",
        kernel / f"usr/src/linux-headers-{release}", f"M={directory}", "KCFLAGS=-Werror", "modules",
    )
    return (directory / "paneld_laptop.ko").read_bytes()


def dependencies_of(module: bytes) -> list[str]:
    match = re.search(rb"\0depends=([^\0]+)", module)
    return match[1].decode().split(",") if match else []


def install_modules(stock: Path, laptop: bytes, target: Path) -> None:
    """Copies the wanted modules uncompressed, which an emulated CPU loads much sooner."""
    (target / "kernel").mkdir(parents=True)
    for index in stock.glob("modules.*"):
        shutil.copy(index, target)
    (target / "kernel/paneld_laptop.ko").write_bytes(laptop)

    wanted = STOCK_MODULES + dependencies_of(laptop)
    while wanted:
        name = wanted.pop()
        module = lzma.decompress(next(stock.rglob(f"{name}.ko.xz")).read_bytes())
        (target / f"kernel/{name}.ko").write_bytes(module)
        wanted += dependencies_of(module)


def disk_stage(packages: Path, kernel: Path, release: str) -> Path:
    def build(directory: Path) -> None:
        files = directory / "kernel-files"
        shutil.copytree(kernel / "boot", files / "boot")
        laptop = build_module(kernel, release, directory / "module")
        install_modules(kernel / "lib/modules" / release, laptop, files / "lib/modules" / release)

        as_root = [] if os.geteuid() == 0 else ["--map-auto", "--map-root-user"]
        run(
            "unshare", "--mount", *as_root, HERE / "image/assemble", packages / "root.tar", files,
            release, directory,
        )
        shutil.rmtree(files)

    sources = [digest_of(HERE / "image"), digest_of(HERE / "module"), Path(__file__).read_text()]
    return cached("disk", [packages.name, kernel.name, *sources], build)


def build_image() -> Image:
    release = kernel_release()
    kernel = kernel_stage(release)
    disk = disk_stage(packages_stage(), kernel, release)
    vmlinuz = kernel / f"boot/vmlinuz-{release}"
    return Image(release, vmlinuz, disk / "initrd.img", disk / "root.img")


if __name__ == "__main__":
    build_image()
