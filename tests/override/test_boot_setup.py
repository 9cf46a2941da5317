# SPDX-License-Identifier: MIT
"""How the override reaches the next boot on each kind of system, beside the user's own."""

import errno

import pytest

from tests.override.machine import FIRMWARE_PATH, put
from tests.override.names import (
    ADD_120, ENTRY, FIRMWARE, IMAGE, KERNEL, MKINITRAMFS, MODULE_OPTION, NEW_IMAGE, PANEL, RECORD,
    RESET, RULE, UPDATE_INITRAMFS, WIDEN,
)
from tests.sim.edids import DA5_1, DA5_2, datasheet

EDIDS = {"card0-eDP-1": datasheet(DA5_2)}
THEIRS = "DP-1:edid/monitor.bin,HDMI-A-1:edid/tv.bin"
NEEDED = {FIRMWARE, RULE, MODULE_OPTION}
SPARE_FIRMWARE = f"etc/paneld/firmware/edid/paneld-{PANEL}.bin"


@pytest.mark.parametrize("generator, image, command", [
    ("mkinitramfs", IMAGE, MKINITRAMFS),
    ("dracut", f"boot/initramfs-{KERNEL}.img", f"dracut --force --no-uefi /{NEW_IMAGE} {KERNEL}"),
    ("dracut", f"boot/initrd-{KERNEL}", f"dracut --force --no-uefi /{NEW_IMAGE} {KERNEL}"),
    ("mkinitcpio", "boot/initramfs-linux-zen.img", f"mkinitcpio -k {KERNEL} -g /{NEW_IMAGE}"),
])
def test_the_image_is_rebuilt_by_the_generator_that_made_it(machine, generator, image, command):
    machine.install("mkinitramfs", "dracut", "mkinitcpio")
    machine.write(f"lib/modules/{KERNEL}/pkgbase", "linux-zen\n")
    machine.write("etc/mkinitcpio.d/linux-zen.preset",
                  "ALL_config='/etc/mkinitcpio.conf'\n#default_options=\"--splash x\"\n"
                  "fallback_options=\"-S autodetect\"\n")
    machine.build_image(generator, image)
    (machine.root / image).chmod(0o600)
    before = machine.files()

    assert machine.change(WIDEN).notes[-1].startswith("After a reboot: ")
    assert machine.ours_in(image) == NEEDED
    assert machine.tool_runs() == [command]

    machine.change(WIDEN)
    assert machine.tool_runs() == []
    machine.change(ADD_120)
    assert machine.tool_runs() == [command], "the names are the same, but not the EDID"
    machine.change(RESET)
    assert machine.files(RECORD) == before


@pytest.mark.parametrize("generator", ["mkinitramfs", "dracut", "mkinitcpio"])
def test_nothing_is_rebuilt_for_a_driver_outside_the_image(machine, generator):
    machine.build_image(generator, module="snd-hda-i915.ko")
    assert machine.change(WIDEN).notes[-1].startswith("After a reboot: ")
    assert machine.tool_runs() == [] and NEEDED <= set(machine.files())

    machine.build_image(generator, module="snd-hda-i915.ko")
    assert machine.ours_in() == NEEDED, "a later image is ready for a driver that moves in"
    assert not any(IMAGE in note for note in machine.change(WIDEN).notes)
    for request in (ADD_120, RESET):
        reply = machine.change(request)
        assert "does not start in it" in reply.note(f"/{IMAGE} keeps the files of an earlier")
        assert not any("given what follows" in note for note in reply.notes)
    assert machine.tool_runs() == []


def test_an_old_prefix_in_an_image_without_the_driver_could_reach_a_second_panel(machine):
    machine.install("mkinitramfs")
    machine.change(WIDEN)
    machine.build_image(module="drm.ko")
    machine.boot(EDIDS | {"card0-eDP-2": datasheet(DA5_1)}, value=ENTRY)
    assert machine.change(WIDEN).note(f"/{IMAGE} holds an earlier").endswith(UPDATE_INITRAMFS)
    assert machine.tool_runs() == []


@pytest.mark.parametrize("driver, module", [
    ("nvidia", "nvidia-current-drm.ko"), ("virtio_gpu", "virtio-gpu.ko.zst")])
def test_the_other_gpus_driver_counts_under_its_files_name(machine, driver, module):
    machine.build_image(module=module)
    machine.boot(EDIDS | {"card1-eDP-2": b""})
    put(machine.connector("card1-eDP-2") / "status", "disconnected\n")
    machine.use_driver(driver, "card1")
    machine.change(WIDEN)
    assert machine.ours_in() == NEEDED


def test_other_kernels_images_are_left_alone(machine):
    older, newer = "boot/initrd.img-6.9.1", "boot/initrd.img-6.12.10"
    machine.build_image(image=older, kernel="6.9.1")
    machine.build_image(image=newer, kernel="6.12.10")
    machine.build_image()
    reply = machine.change(WIDEN)
    assert reply.note(f"/{newer} lacks").endswith("run: update-initramfs -u -k 6.12.10")
    assert not any(older in note for note in reply.notes)
    assert machine.tool_runs() == [MKINITRAMFS]

    machine.build_image(image=older, kernel="6.9.1")
    assert "if you boot that kernel" in machine.change(ADD_120).note(f"/{older} keeps the files")
    assert machine.tool_runs() == [MKINITRAMFS]

    reply = machine.change(RESET)
    assert reply.note(f"/{older} still holds").endswith("run: update-initramfs -u -k 6.9.1")
    assert not any(newer in note for note in reply.notes)
    assert machine.tool_runs() == [MKINITRAMFS]


def test_a_reset_under_a_fallback_kernel_rebuilds_the_newest_image(machine):
    machine.build_image()
    fallback = machine.read(IMAGE)
    machine.change(WIDEN)
    for kernel in ("6.13.2", "6.13.10"):
        machine.build_image(image=f"boot/initrd.img-{kernel}", kernel=kernel)
    machine.write(IMAGE, fallback)

    assert machine.change(RESET).note("/boot/initrd.img-6.13.2 still holds")
    assert machine.tool_runs() == [f"mkinitramfs -o /{NEW_IMAGE} 6.13.10"]
    assert machine.ours_in("boot/initrd.img-6.13.10") == set()


@pytest.mark.parametrize("installed", ["6.13.1", "6.11.5"])
def test_an_image_is_not_rebuilt_for_the_kernel_that_its_package_has_replaced(machine, installed):
    image = "boot/initramfs-linux.img"
    for kernel in (KERNEL, installed):
        machine.write(f"lib/modules/{kernel}/pkgbase", "linux\n")
    machine.build_image("mkinitcpio", image, installed)
    assert any("another version of the kernel" in note and note.endswith("run: mkinitcpio -P")
               for note in machine.change(WIDEN).notes)
    assert machine.tool_runs() == []


def test_a_rescue_system_rebuilds_the_newest_kernels_image(machine):
    machine.install("mkinitramfs")
    machine.change(WIDEN)
    machine.build_image(image="boot/initrd.img-6.9.1", kernel="6.9.1")
    machine.build_image()
    put(machine.kernel / "proc/sys/kernel/osrelease", "5.10.0-rescue\n")
    assert machine.run("--reset-all")[0] == 0
    assert machine.tool_runs() == [MKINITRAMFS] and machine.ours_in() == set()


def test_systemd_boots_copy_is_rebuilt_but_not_another_systems(machine):
    ours, theirs = (f"boot/efi/{system}/{KERNEL}/initrd" for system in ("0123", "abcd"))
    machine.write("etc/machine-id", "0123\n")
    for image in (IMAGE, ours, theirs):
        machine.build_image(image=image)
    machine.change(WIDEN)
    assert [machine.ours_in(image) for image in (IMAGE, ours, theirs)] == [NEEDED, NEEDED, set()]


def test_a_boot_loaders_hook_is_left_to_the_user(machine):
    machine.build_image()
    machine.write("etc/initramfs/post-update.d/zz-kernelstub", "")
    assert machine.change(WIDEN).note("If /etc/initramfs/post").endswith(UPDATE_INITRAMFS)


@pytest.mark.parametrize("generator, path, content, cause, command", [
    ("mkinitramfs", f"{IMAGE}.sig", "", "it is signed", UPDATE_INITRAMFS),
    ("mkinitramfs", "etc/initramfs-tools/update-initramfs.conf", "# yes\nupdate_initramfs='no'\n",
     "turns updates off", UPDATE_INITRAMFS),
    ("mkinitramfs", IMAGE, "init\ni915.ko\nEND\n", "known to have made it", UPDATE_INITRAMFS),
    ("dracut", IMAGE, "", "cannot be read", f"dracut --force --kver {KERNEL}"),
    ("mkinitcpio", "etc/mkinitcpio.d/linux.preset", 'default_config="/etc/encrypted.conf"\n',
     "settings of its own", "mkinitcpio -P"),
])
def test_an_image_in_doubt_is_left_to_the_user(machine, generator, path, content, cause, command):
    machine.build_image(generator)
    machine.write(f"lib/modules/{KERNEL}/pkgbase", "linux\n")
    machine.write(path, content)
    reply = machine.change(WIDEN)
    assert cause in reply.notes[-1] and reply.notes[-1].endswith(f"run: {command}")
    assert reply.note("After a reboot, given what follows")
    assert machine.tool_runs() == []


def test_drop_ins_that_the_preset_turns_off_stay_out_of_the_image(machine):
    machine.build_image("mkinitcpio")
    machine.write(f"lib/modules/{KERNEL}/pkgbase", "linux\n")
    machine.write("etc/mkinitcpio.d/linux.preset", 'ALL_config="/etc/mkinitcpio.conf"\n')
    machine.write("etc/mkinitcpio.conf.d/untried.conf", "HOOKS=(base)\n")
    assert "settings of its own" in machine.change(WIDEN).notes[-1]
    assert machine.tool_runs() == []


def test_a_unified_image_is_left_to_the_user(machine):
    machine.build_image()
    put(machine.kernel / "sys/firmware/efi/efivars/StubInfo-4a67b082-0a4c-41cf-b6c7-440b29bb8c4f",
        "systemd-stub")
    for request in (WIDEN, RESET):
        assert "rebuild and sign" in machine.change(request).note("This system boots a unified")
    assert machine.tool_runs() == []


def test_without_an_image_the_files_are_named(machine):
    note = machine.change(WIDEN).note("No initramfs was found")
    assert all(f"/{path}" in note for path in NEEDED)


def test_repeating_the_command_mends_an_image_that_missed_it(machine):
    machine.build_image()
    stale = machine.read(IMAGE)
    machine.change(WIDEN)
    machine.write(IMAGE, stale)
    machine.boot(EDIDS)
    assert machine.change(WIDEN).notes[-1].startswith("After a reboot: ")
    assert machine.ours_in() == NEEDED


def test_a_driver_that_missed_a_whole_set_up_needs_the_command_line(machine):
    machine.build_image()
    machine.change(WIDEN)
    machine.boot(EDIDS, "quiet drm.edid_firmware=")
    assert machine.change(WIDEN).notes[-1].startswith("After a reboot: ")
    machine.boot(EDIDS, value=f"{ENTRY},{THEIRS}")
    note = machine.change(WIDEN).note("All was in place")
    assert note.endswith(f": drm.edid_firmware={ENTRY},{THEIRS}")


@pytest.mark.parametrize("system, arguments", [
    ("plain", None),
    ("an option of the user's", f"{ENTRY},{THEIRS}"),
    ("drm built in", ENTRY),
    ("a read-only /usr", f"{ENTRY} firmware_class.path=/etc/paneld/firmware"),
])
def test_an_image_without_udev_may_need_the_command_line(machine, system, arguments):
    machine.break_tools("leaves out udevadm")
    machine.build_image()
    if system == "an option of the user's":
        machine.boot(EDIDS, value=THEIRS)
    elif system == "drm built in":
        machine.build_drm_in()
    elif system == "a read-only /usr":
        machine.make_read_only("lib")

    asked = [note.partition("drm.edid_firmware=")[2] for note in machine.change(WIDEN).notes
             if "has no udev" in note]
    assert asked == ([arguments] if arguments else [])


def test_another_roots_tool_never_runs_on_this_system(machine, tmp_path):
    machine.build_image("dracut")
    machine.write("usr/sbin/dracut", f"#!/bin/sh\n[ -e {tmp_path} ] || echo confined >/run/seen\n")
    machine.request(WIDEN)
    assert machine.read("run/seen") == "confined\n"


def test_a_built_in_drm_needs_no_boot_loader(machine):
    machine.install("update-grub")
    machine.build_image()
    machine.build_drm_in()
    assert machine.change(WIDEN).notes[-1].startswith("After a reboot: ")
    assert machine.ours_in() == {FIRMWARE, RULE} and machine.tool_runs() == [MKINITRAMFS]
    assert f'edid_firmware}}="{ENTRY}"' in machine.read(RULE)


def test_a_built_in_driver_gets_the_exact_line(machine):
    machine.build_image(module="ext4.ko")
    machine.build_drm_in()
    machine.use_driver("msm", built_in=True)
    machine.boot(EDIDS, f"drm.edid_firmware={THEIRS}", THEIRS)
    line = f"drm.edid_firmware={ENTRY},{THEIRS}"
    assert machine.change(WIDEN).note("The display driver is built").endswith(f": {line}")
    assert FIRMWARE in machine.ours_in()

    machine.boot(EDIDS, line, f"{ENTRY},{THEIRS}")
    assert not any("command line" in note for note in machine.change(ADD_120).notes)
    assert "remove the entry" in machine.change(RESET).note("If your boot loader")


def test_a_read_only_usr_puts_the_edid_under_etc(machine):
    machine.build_image()
    machine.make_read_only("lib")
    before = machine.files()
    machine.change(WIDEN)
    assert machine.ours_in() == {SPARE_FIRMWARE, RULE, MODULE_OPTION}
    assert 'parameters/path}="/etc/paneld/firmware"' in machine.read(RULE)
    assert (machine.kernel / FIRMWARE_PATH).read_text() == "/etc/paneld/firmware"

    machine.change(RESET)
    assert machine.files(RECORD) == before
    assert (machine.kernel / FIRMWARE_PATH).read_text() == "\0"


def test_a_firmware_path_that_is_in_use_is_not_taken(machine):
    machine.make_read_only("lib")
    put(machine.kernel / FIRMWARE_PATH, "/run/firmware\n")
    reply = machine.request(WIDEN)
    assert reply.errno == errno.EROFS and "/run/firmware" in reply.error
    assert machine.files() == {}


def test_ostree_gets_its_own_command(machine):
    machine.make_read_only("lib")
    machine.write("run/ostree-booted", "")
    assert f"rpm-ostree initramfs-etc --force-sync --track=/{RULE}" in machine.change(
        WIDEN).notes[-1]


def test_the_users_entries_are_kept(machine):
    machine.boot(EDIDS, value=THEIRS)
    machine.change(WIDEN)
    assert machine.parameter() == f"{ENTRY},{THEIRS}"
    machine.change(RESET)
    assert machine.parameter() == THEIRS


@pytest.mark.parametrize("entry", ["eDP-1:edid/mine.bin", "eDP:edid/mine.bin", "edid/mine.bin"])
def test_the_users_override_of_the_panel_is_not_displaced(machine, entry):
    machine.boot(EDIDS, value=entry)
    reply = machine.request(WIDEN)
    assert reply.errno == errno.EEXIST and f"'{entry}' in drm.edid_firmware" in reply.error
    assert machine.files() == {} and machine.parameter() == entry


def test_reset_all_removes_every_file_of_ours_and_no_other(machine):
    machine.write("lib/firmware/edid/monitor.bin", "theirs")
    machine.build_image()
    before = machine.files()
    assert machine.run("--reset-all")[0] == 0
    assert machine.files() == before and machine.tool_runs() == []

    machine.change(WIDEN)
    machine.write("lib/firmware/edid/paneld-BOE0A1B.bin", "stray")
    machine.write("var/lib/paneld-override/CSO160B.ini", "[override]\nversion = 9\n")
    status, output = machine.run("--reset-all")
    assert status == 0 and "Removed every EDID override" in output
    assert machine.files(RECORD) == before
    assert machine.parameter() == ENTRY, "this kernel did not boot from that root"
