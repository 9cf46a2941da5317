# SPDX-License-Identifier: MIT
"""Debian packages that only some tests want.

They are not in the image because they conflict with each other, or because the desktops would start
them in every test. The guest has no network, so this machine fetches them.
"""

import tarfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tests.vm import archive
from tests.vm.guest import Guest
from tests.vm.guest_image import STABLE, TESTING, System, cached, packages_stage

INSTALL_TIMEOUT = 900


def fetch(system: System, names: list[str]) -> list[Path]:
    root = packages_stage(system)

    def build(directory: Path) -> None:
        with tarfile.open(root / "root.tar") as tar:
            status = tar.extractfile("./var/lib/dpkg/status")
            assert status
            archive.download(system.suite, names, status.read(), directory)

    return sorted(cached(f"{system.suite}-extras", [root.name, *names], build).glob("*.deb"))


def _package_names(guest: Guest) -> set[str]:
    return set(guest.output("dpkg-query --show --showformat='${Package} '").split())


def install_extras(guest: Guest, *names: str) -> None:
    """Installs them with what they need."""
    suite = guest.output(". /etc/os-release; echo $VERSION_CODENAME")
    (system,) = [system for system in (STABLE, TESTING) if system.suite == suite]
    for package in fetch(system, sorted(names)):
        guest.copy_in(package, f"/root/extras/{package.name}")
    guest.run("dpkg --install /root/extras/*.deb && rm -r /root/extras", timeout=INSTALL_TIMEOUT)


@contextmanager
def installed(guest: Guest, *names: str) -> Iterator[None]:
    """Purges all that they brought afterwards."""
    before = _package_names(guest)
    install_extras(guest, *names)
    try:
        yield
    finally:
        if added := _package_names(guest) - before:
            guest.run(f"dpkg --purge {' '.join(added)}", timeout=INSTALL_TIMEOUT)
