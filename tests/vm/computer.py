# SPDX-License-Identifier: MIT
"""A guest that boots as a real laptop does, for one test of the EDID override.

udev loads its display driver for a PCI device, and the driver reads the EDID only once, as i915
does. Its /boot is a small disk, which also holds the image of a second kernel.
"""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tests.vm import archive
from tests.vm.guest import Guest, Result, wait_until
from tests.vm.laptop import DA5_2, Laptop, datasheet_edid
from tests.vm.overrides import drivers_edid, override_files
from tests.vm.service import Service

GENERATORS = INITRAMFS_TOOLS, DRACUT = "initramfs-tools", "dracut"
# Where image/make-initramfs puts its work.
IMAGES = "/var/lib/images"
OTHER_KERNEL = "6.1.0-1-amd64"
BOOT_DISK_BYTES = 128 << 20
REBUILD_TIMEOUT = 1200

BOOT_MOUNT = """
[Mount]
What=/dev/vdb
Where=/boot
Options={options}
[Install]
RequiredBy=local-fs.target
"""
FILE_SYSTEMS = {
    "ext4": ("mkfs.ext4 -q -m 0", "defaults"),
    "fat": ("mkfs.vfat", "iocharset=ascii"),
}

# Each takes the place of the program through which a generator writes its image. It writes the
# first megabyte, says so, and hangs.
HALF_WRITTEN = "/boot/half-written"
STALLED_WRITERS = {
    INITRAMFS_TOOLS: ("zstd", f"""#!/bin/sh
        case $(readlink /proc/$$/fd/1) in /boot/*) ;; *) exec /var/lib/real/zstd "$@" ;; esac
        /var/lib/real/zstd "$@" | head --bytes=1M
        touch {HALF_WRITTEN}
        exec sleep infinity"""),
    DRACUT: ("cp", f"""#!/bin/sh
        for argument; do from=$to to=$argument; done
        case $to in /boot/*) ;; *) exec /var/lib/real/cp "$@" ;; esac
        head --bytes=1M "$from" >"$to"
        touch {HALF_WRITTEN}
        exec sleep infinity"""),
}


def copy_from_disk(disk: Path, path: str, to: Path) -> None:
    to.unlink(missing_ok=True)
    output = archive.run(f"read {path}", "debugfs", "-R", f"dump {path} {to}", disk)
    assert to.exists(), f"{disk} has no {path}: {output}"


class Computer:
    def __init__(self, guest: Guest, generator: str) -> None:
        self.guest = guest
        self.generator = generator
        self.laptop = Laptop(guest)
        self.paneld = Service(guest)
        self.panel = DA5_2
        self._boot_disk = guest.machine.directory / "boot.img"
        self._initramfs = guest.machine.directory / "initrd.img"

    def set_up(self, driver_inside: bool, file_system: str) -> None:
        """The first boot. driver_inside says whether the initramfs has the display driver."""
        machine = self.guest.machine
        with open(self._boot_disk, "wb") as disk:
            disk.truncate(BOOT_DISK_BYTES)
        machine.hardware = [
            "-drive", f"file={self._boot_disk},format=raw,if=virtio,cache=unsafe",
            "-device", "secondary-vga",
        ]
        image = f"{IMAGES}/{self.generator}-{'with' if driver_inside else 'without'}-driver"
        copy_from_disk(machine.image.disk, image, self._initramfs)
        self.guest.boot(self._initramfs, self._hardware())
        self._configure_generator(driver_inside)
        self._make_boot(image, file_system)

    def _configure_generator(self, driver_inside: bool) -> None:
        """Makes a rebuild give the same kind of image as the first one."""
        self.guest.run(f"tar -xf {IMAGES}/udev-scripts.tar -C /usr/share/initramfs-tools")
        if driver_inside:
            self.guest.write("/etc/dracut.conf.d/gpu.conf", 'add_drivers+=" paneld_laptop "\n')
        else:
            self.guest.run("sed -i /paneld_laptop/d /etc/initramfs-tools/modules")

    def _make_boot(self, image: str, file_system: str) -> None:
        mkfs, options = FILE_SYSTEMS[file_system]
        self.guest.write("/etc/systemd/system/boot.mount", BOOT_MOUNT.format(options=options))
        self.guest.run(
            f"""set -e; release=$(uname -r)
            mv /boot /root/boot; mkdir /boot; {mkfs} /dev/vdb
            systemctl enable --now boot.mount
            cp /root/boot/config-$release /root/boot/vmlinuz-$release /boot
            cp {image} /boot/initrd.img-$release
            for name in config vmlinuz initrd.img; do
                cp /boot/$name-$release /boot/$name-{OTHER_KERNEL}
            done
            cp -al /lib/modules/$release /lib/modules/{OTHER_KERNEL}"""
        )

    def install(self, package: Path) -> None:
        self.guest.install(package)
        self._wait_for_panel()

    def _hardware(self) -> str:
        edid = datasheet_edid(self.panel).hex()
        # Without a backlight, since the module has only one and a test may add a second GPU.
        parameters = (f"edid={edid}", "cache_edid=1", "max_brightness=0")
        return " ".join(f"paneld_laptop.{parameter}" for parameter in parameters)

    def _wait_for_panel(self) -> None:
        self.guest.run("udevadm settle")
        if self.guest.glob("/usr/bin/panelctl"):
            wait_until(lambda: self.paneld.value("refresh"), "paneld to find the panel")

    def reboot(self, kernel_arguments: str = "") -> None:
        self.guest.reboot(f"{self._hardware()} {kernel_arguments}")
        self.laptop = Laptop(self.guest)
        self._wait_for_panel()

    def cut_power(self) -> None:
        """Loses all that the guest has not written, then boots the image that the disk holds."""
        self.guest.machine.stop()
        # A copy, so that the guest has to recover its own disk.
        recovered = shutil.copy(self._boot_disk, self._boot_disk.with_suffix(".recovered"))
        archive.run("replay the journal", "e2fsck", "-y", "-E", "journal_only", recovered)
        copy_from_disk(recovered, self.guest.initramfs.removeprefix("/boot"), self._initramfs)
        self.guest.boot(self._initramfs, self._hardware())
        self.laptop = Laptop(self.guest)
        self._wait_for_panel()

    def cut_power_while_rebuilding(self, arguments: str) -> None:
        """Runs panelctl, and cuts the power when a part of the new image is on the disk."""
        self.replace_program(*STALLED_WRITERS[self.generator])
        self.guest.run(f"(panelctl {arguments} >/run/said 2>&1; touch /run/ended) &")
        wait_until(
            lambda: self.guest.glob(HALF_WRITTEN) or self.guest.glob("/run/ended"),
            "the rebuild to write its image", REBUILD_TIMEOUT,
        )
        assert self.guest.glob(HALF_WRITTEN), self.guest.read("/run/said")
        self.guest.run(f"rm {HALF_WRITTEN}; sync")
        self.cut_power()

    def replace_program(self, name: str, script: str) -> None:
        """Lasts until the next boot. The real one is in /var/lib/real."""
        self.guest.write(f"/var/lib/stand-ins/{name}", script, 0o755)
        self.guest.run(
            f"""set -e; path=$(command -v {name}); mkdir -p /var/lib/real; cp -n $path /var/lib/real
            mount --bind /var/lib/stand-ins/{name} $path"""
        )

    @contextmanager
    def full_boot(self) -> Iterator[None]:
        """Leaves room for a part of an image."""
        room = "$(df --output=avail --block-size=1 /boot | tail -n 1)"
        self.guest.run(f"fallocate --length=$(({room} - 2000000)) /boot/filler")
        yield
        self.guest.run("rm /boot/filler")

    @contextmanager
    def read_only_boot(self) -> Iterator[None]:
        self.guest.run("mount -o remount,ro /boot")
        yield
        self.guest.run("mount -o remount,rw /boot")

    def ctl(self, arguments: str, check: bool = True) -> Result:
        return self.guest.run(f"panelctl {arguments}", check=check, timeout=REBUILD_TIMEOUT)

    def state(self) -> str:
        return str(json.loads(self.ctl("--json vrr").stdout)["override"])

    def has_own_edid(self) -> bool:
        return drivers_edid(self.laptop) == datasheet_edid(self.panel)

    def images(self) -> dict[str, str]:
        """The checksum of each file in /boot but the kernels and their configuration."""
        find = "find /boot -type f ! -name 'vmlinuz-*' ! -name 'config-*' -exec cksum {} +"
        lines = map(str.split, self.guest.output(find).splitlines())
        return {path: checksum for checksum, _, path in lines}

    def changed_since(self, images: dict[str, str]) -> set[str]:
        return {path for path, _ in images.items() ^ self.images().items()}

    def files(self) -> list[str]:
        return override_files(self.guest)
