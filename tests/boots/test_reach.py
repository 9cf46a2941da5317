# SPDX-License-Identifier: MIT
"""The override reaches the panel on each kind of system, and can be left out for one boot."""

import pytest

from tests.vm.computer import DRACUT, INITRAMFS_TOOLS, REBUILD_TIMEOUT
from tests.vm.laptop import DA5_1, GPU, datasheet_edid
from tests.vm.overrides import PARAMETER, override_files_in_image

WITHOUT_OVERRIDE = "drm.edid_firmware="
USERS_OPTION = "/etc/modprobe.d/monitor.conf"
USERS_ENTRY = "DP-1:edid/monitor.bin"


@pytest.mark.parametrize("generator, driver", [
    (INITRAMFS_TOOLS, "inside"), (DRACUT, "inside"), (DRACUT, "outside"),
])
def test_the_udev_rule_alone_serves_a_read_only_usr(new_computer, generator, driver):
    computer = new_computer(generator, driver_inside=driver == "inside", boot="fat")
    guest, images = computer.guest, computer.images()
    # This outranks our own module option, which then does as little as where drm is built in.
    guest.write(USERS_OPTION, f"options drm edid_firmware={USERS_ENTRY}\n")
    # dracut takes the files in /etc/modprobe.d unasked only for a host-only image.
    guest.write("/etc/dracut.conf.d/monitor.conf", f'install_items+=" {USERS_OPTION} "\n')
    guest.run("mount --bind -o ro /usr /usr")

    computer.ctl("vrr range 48-165")
    assert {path.split("/")[1] for path in computer.files()} == {"etc"}
    assert computer.changed_since(images) == ({guest.initramfs} if driver == "inside" else set())

    computer.reboot(WITHOUT_OVERRIDE)
    assert computer.has_own_edid() and computer.state() == "missed"

    computer.reboot()
    assert (computer.state(), computer.laptop.vrr_range()) == ("active", (48, 165))
    ours, users = guest.read(PARAMETER).split(",")
    assert ours.startswith("eDP:") and users == USERS_ENTRY


def test_the_override_follows_the_panel_to_another_number_but_not_its_successor(new_computer):
    computer = new_computer(driver_inside=False)
    assert computer.laptop.connector.endswith("eDP-1")
    # With the driver outside the image there is nothing to write there.
    with computer.read_only_boot():
        computer.ctl("vrr range 48-165")

    # A second GPU comes first in this boot.
    computer.reboot(f"paneld_laptop.parts={GPU}")
    computer.laptop.unbind(GPU)
    assert computer.laptop.connector.endswith("eDP-2")
    assert computer.laptop.vrr_range() == (48, 165)

    computer.panel = DA5_1
    computer.reboot(WITHOUT_OVERRIDE)
    computer.ctl("vrr range reset")
    computer.reboot()
    assert computer.has_own_edid() and computer.files() == []


def test_a_second_built_in_panel_keeps_its_own_edid(new_computer):
    computer = new_computer(driver_inside=False)

    def add_second_panel():
        computer.laptop.set_parameters(edid=datasheet_edid(DA5_1).hex())
        computer.laptop.bind(GPU)

    add_second_panel()
    computer.ctl("--panel eDP-1 vrr range 48-165")
    computer.reboot()
    assert computer.laptop.vrr_range() == (48, 165)

    add_second_panel()
    assert computer.guest.read_bytes("/sys/class/drm/card1-eDP-2/edid") == datasheet_edid(DA5_1)


def test_an_old_copy_in_an_image_without_the_driver_has_no_effect(new_computer):
    computer = new_computer(driver_inside=False)
    guest = computer.guest
    computer.ctl("vrr range 48-165")
    # As after a kernel's update. With drm in it, the image sets the parameter.
    guest.run(
        "echo drm >>/etc/initramfs-tools/modules && update-initramfs -u -k $(uname -r)",
        timeout=REBUILD_TIMEOUT,
    )
    images = computer.images()

    reset = computer.ctl("vrr range reset")
    assert "keeps the files of an earlier override" in reset.stdout + reset.stderr
    computer.reboot()
    assert "paneld" in guest.read(PARAMETER)
    assert computer.has_own_edid() and computer.state() == "none"

    computer.ctl("vrr range 50-165")
    computer.reboot()
    assert (computer.state(), computer.laptop.vrr_range()) == ("active", (50, 165))
    assert computer.images() == images


def test_a_reset_after_an_upgrade_leaves_nothing_of_the_release(upgraded):
    upgraded.ctl("vrr range reset")

    assert upgraded.files() + override_files_in_image(upgraded.guest) == []
    assert upgraded.guest.glob("/var/lib/paneld/overrides/*") == []
    upgraded.reboot()
    assert upgraded.has_own_edid() and upgraded.state() == "none"
