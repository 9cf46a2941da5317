# SPDX-License-Identifier: MIT
"""How the override reaches the next boot on each kind of system, beside the user's own."""

import errno
import subprocess

import pytest

from tests.override.names import (
    ADD_120, ENTRY, FIRMWARE, GRUB_COMMAND_LINE, GRUB_DROP_IN, MODULE_OPTION, RECORD, RESET,
    UPDATE_INITRAMFS, WIDEN,
)
from tests.sim.edids import DA5_2, datasheet

EDIDS = {"card0-eDP-1": datasheet(DA5_2)}
THEIRS = "DP-1:edid/monitor.bin,HDMI-A-1:edid/tv.bin"
NEEDED = [f"/{FIRMWARE}", f"/{MODULE_OPTION}"]


def module_option(machine):
    return machine.read(MODULE_OPTION).splitlines()[-1]


def grub_entries(machine):
    """The last value of the parameter in the normal entry and in the recovery one."""
    return [([""] + line.split(" drm.edid_firmware=")[1:])[-1].split(" ")[0]
            for line in machine.read("boot/grub/grub.cfg").splitlines()]


def sourced(path, before, expression):
    script = f'{before}; . "$0"; echo {expression}'
    return subprocess.check_output(["bash", "-c", script, path], text=True).split()


def test_initramfs_tools(machine):
    machine.install("update-initramfs", "update-grub")
    machine.boot(EDIDS, GRUB_COMMAND_LINE)
    before = machine.files()

    reply = machine.change(WIDEN)
    assert module_option(machine) == f"options drm edid_firmware={ENTRY}"
    assert machine.read("boot/initrd.img").split() == NEEDED
    assert machine.tool_runs() == [UPDATE_INITRAMFS]
    assert reply.progress[:2] == [f"Rebuilding the initramfs with '{UPDATE_INITRAMFS}'",
                                  "update-initramfs: Generating /boot/initrd.img"]
    assert reply.notes[-1].startswith("After a reboot: ")

    machine.change(WIDEN)
    assert machine.tool_runs() == []
    machine.change(RESET)
    assert machine.files(RECORD) == before


def test_dracut(machine):
    machine.install("dracut")
    machine.change(WIDEN)
    assert machine.tool_runs() == ["dracut --force --regenerate-all"]
    assert sourced(machine.root / "etc/dracut.conf.d/paneld-edid.conf", "install_optional_items=/a",
                   "$install_optional_items") == ["/a", *NEEDED]


def test_mkinitcpio(machine):
    machine.install("mkinitcpio")
    (machine.root / "etc/mkinitcpio.conf.d").mkdir(parents=True)
    machine.change(WIDEN)
    assert machine.tool_runs() == ["mkinitcpio --allpresets"]
    assert sourced(machine.root / "etc/mkinitcpio.conf.d/paneld-edid.conf", "FILES=(/a)",
                   '"${FILES[@]}"') == ["/a", *NEEDED]


def test_debians_dracut_is_run_through_update_initramfs(machine):
    machine.install("update-initramfs", "dracut")
    machine.change(WIDEN)
    assert machine.tool_runs() == [UPDATE_INITRAMFS]
    assert FIRMWARE in machine.read("etc/dracut.conf.d/paneld-edid.conf")


@pytest.mark.parametrize("tools, beginning", [
    (["mkinitcpio"], "Add this to /etc/mkinitcpio.conf"),
    (["mkinitcpio", "dracut"], "Both dracut and mkinitcpio"),
    (["update-initramfs"], "update-initramfs.conf turns updates off"),
    (["update-grub"], "No initramfs tool"),
])
def test_an_initramfs_in_doubt_is_left_to_the_user(machine, tools, beginning):
    machine.install(*tools)
    machine.write("etc/initramfs-tools/update-initramfs.conf", "# yes\nupdate_initramfs=no\n")
    reply = machine.change(WIDEN)
    assert " ".join(NEEDED) in reply.note(beginning)
    assert reply.note("After a reboot, given what follows")
    assert machine.tool_runs() == []


def test_another_roots_tool_never_runs_on_this_system(machine, tmp_path):
    machine.install("dracut")
    machine.write("usr/sbin/dracut", f"#!/bin/sh\n[ -e {tmp_path} ] || echo confined >/run/seen\n")
    machine.change(WIDEN)
    assert machine.read("run/seen") == "confined\n"


def test_a_built_in_drm_goes_through_grub(machine):
    machine.write("etc/default/grub", 'GRUB_CMDLINE_LINUX_DEFAULT="quiet"\n')
    machine.install("update-initramfs", "update-grub")
    machine.build_drm_in()
    machine.boot(EDIDS, GRUB_COMMAND_LINE)
    before = machine.files()

    reply = machine.change(WIDEN)
    assert grub_entries(machine) == [ENTRY, ""]
    assert " quiet " in machine.read("boot/grub/grub.cfg")
    assert machine.read("boot/initrd.img").split() == [f"/{FIRMWARE}"]
    assert reply.notes[-1].startswith("After a reboot: ")

    machine.boot(EDIDS, f"{GRUB_COMMAND_LINE} drm.edid_firmware={ENTRY}", ENTRY)
    machine.tool_runs()
    machine.change(ADD_120)
    assert machine.tool_runs() == [UPDATE_INITRAMFS]
    assert not any("Remove" in note for note in machine.change(RESET).notes)
    assert machine.files(RECORD) == before


@pytest.mark.parametrize("variable", ["GRUB_CMDLINE_LINUX", "GRUB_CMDLINE_LINUX_DEFAULT"])
def test_the_users_entries_in_grub_are_kept_and_followed(machine, variable):
    machine.write("etc/default/grub", f'{variable}="drm.edid_firmware={THEIRS} splash"\n')
    machine.install("update-grub")
    machine.boot(EDIDS, GRUB_COMMAND_LINE)
    machine.change(WIDEN)
    assert grub_entries(machine)[0] == f"{ENTRY},{THEIRS}"
    assert MODULE_OPTION not in machine.files()

    machine.write("etc/default/grub", f'{variable}="drm.edid_firmware=DP-2:edid/new.bin"\n')
    machine.install("update-grub")
    assert grub_entries(machine)[0] == f"{ENTRY},DP-2:edid/new.bin"


def test_the_users_module_option_is_kept(machine):
    machine.write("usr/lib/modprobe.d/a.conf", "options drm edid_firmware=DP-3:overruled.bin\n")
    machine.write("usr/lib/modprobe.d/z.conf", "options drm edid_firmware=DP-3:hidden.bin\n")
    machine.write("etc/modprobe.d/z.conf", "# options drm edid_firmware=DP-3:comment.bin\n"
                                           "options drm_other edid_firmware=DP-3:other.bin\n")
    machine.write("etc/modprobe.d/mine.conf", f'options\tdrm debug=0 \\\n edid-firmware="{THEIRS}"')
    machine.boot(EDIDS, value=THEIRS)
    before = machine.files()

    machine.change(WIDEN)
    assert module_option(machine) == f"options drm edid_firmware={ENTRY},{THEIRS}"
    assert machine.parameter() == f"{ENTRY},{THEIRS}"
    machine.change(RESET)
    assert machine.parameter() == THEIRS
    assert machine.files(RECORD) == before


def test_a_module_option_that_outranks_ours_is_left_to_the_user(machine):
    machine.write("etc/modprobe.d/zzz.conf", f"options drm edid_firmware={THEIRS}\n")
    note = machine.change(WIDEN).note("In /etc/modprobe.d/zzz.conf")
    assert note.endswith(f": options drm edid_firmware={ENTRY},{THEIRS}")
    assert MODULE_OPTION not in machine.files()


def test_another_boot_loader_gets_the_exact_line(machine):
    machine.install("update-grub")
    machine.boot(EDIDS, f"initrd=\\initrd.img drm.edid_firmware={THEIRS}", THEIRS)
    line = f"drm.edid_firmware={ENTRY},{THEIRS}"
    assert machine.change(WIDEN).note("Add this to the kernel command line").endswith(f": {line}")
    assert not {GRUB_DROP_IN, MODULE_OPTION} & set(machine.files())
    assert machine.tool_runs() == []

    machine.boot(EDIDS, line, f"{ENTRY},{THEIRS}")
    assert not any("command line" in note for note in machine.change(ADD_120).notes)
    assert "the kernel command line" in machine.change(RESET).note("Remove the entry")


def test_a_grub_that_ignores_drop_ins_gets_the_exact_line(machine):
    machine.install("update-grub")
    machine.write("usr/sbin/update-grub", "#!/bin/sh\n")
    machine.build_drm_in()
    machine.boot(EDIDS, GRUB_COMMAND_LINE)
    assert machine.change(WIDEN).note("Add this").endswith(f": drm.edid_firmware={ENTRY}")


def test_booting_without_the_override_does_not_change_its_route(machine):
    machine.change(WIDEN)
    machine.boot(EDIDS, "quiet drm.edid_firmware=")
    machine.change(ADD_120)
    assert module_option(machine) == f"options drm edid_firmware={ENTRY}"


@pytest.mark.parametrize("entry", ["eDP-1:edid/mine.bin", "eDP:edid/mine.bin", "edid/mine.bin"])
def test_the_users_override_of_the_panel_is_not_displaced(machine, entry):
    machine.boot(EDIDS, f"drm.edid_firmware={entry}", entry)
    reply = machine.request(WIDEN)
    assert reply.errno == errno.EEXIST and f"'{entry}' in the kernel command line" in reply.error
    assert machine.files() == {} and machine.parameter() == entry


def test_reset_all_removes_every_file_of_ours_and_no_other(machine):
    machine.write("lib/firmware/edid/monitor.bin", "theirs")
    machine.install("update-initramfs")
    before = machine.files()
    assert machine.reset_all() == (0, "")
    assert machine.files() == before and machine.tool_runs() == []

    machine.change(WIDEN)
    machine.write("lib/firmware/edid/paneld-BOE0A1B.bin", "stray")
    machine.write("var/lib/paneld/overrides/CSO160B.ini", "[override]\nversion = 9\n")
    status, output = machine.reset_all()
    assert status == 0 and "Removed every EDID override" in output
    assert machine.files(RECORD) == before
    assert machine.parameter() == ENTRY, "this kernel did not boot from that root"
