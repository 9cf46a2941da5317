# SPDX-License-Identifier: MIT
"""Whatever becomes of a rebuild, the guest boots and a reset remains possible."""

import pytest

from tests.vm.computer import DRACUT, GENERATORS, INITRAMFS_TOOLS, REBUILD_TIMEOUT

# With these the real generator ends with status 0 and an image that lacks the override.
OMIT_OUR_FILES = {
    INITRAMFS_TOOLS: (
        "/etc/initramfs-tools/conf.d/omit", "chmod -x /etc/initramfs-tools/hooks/paneld-edid\n",
    ),
    DRACUT: ("/etc/dracut.conf.d/zz-omit.conf", 'install_optional_items=""\n'),
}
FAILING_HOOK = "/etc/initramfs-tools/hooks/broken"


@pytest.mark.parametrize("generator", GENERATORS)
def test_a_rebuild_that_leaves_the_override_out_is_noticed(new_computer, generator):
    computer = new_computer(generator)
    images = computer.images()
    computer.guest.write(*OMIT_OUR_FILES[generator])

    refusal = computer.ctl("vrr range 48-165", check=False)

    assert refusal.status != 0 and "the new image lacks" in refusal.stderr
    assert (computer.images(), computer.files(), computer.state()) == (images, [], "none")


def test_a_generator_that_does_nothing_or_fills_the_disk_does_no_harm(new_computer):
    computer = new_computer(boot="fat")
    images = computer.images()
    # The check for room cannot foresee an image that grows.
    fill = '#!/bin/sh\nexec cat /dev/zero >"$2"\n'

    for script, cause in ("#!/bin/sh\n", "the new image"), (fill, "mkinitramfs"):
        computer.replace_program("mkinitramfs", script)
        refusal = computer.ctl("vrr range 48-165", check=False)
        assert refusal.status != 0 and cause in refusal.stderr
        assert (computer.images(), computer.files(), computer.state()) == (images, [], "none")

    computer.reboot()
    assert computer.has_own_edid()


def test_an_edit_that_outlives_a_reset_never_passes_for_the_panels_own_edid(new_computer):
    computer = new_computer()
    computer.ctl("vrr range 48-165")
    images = computer.images()

    with computer.read_only_boot():
        reset = computer.ctl("vrr range reset")
    assert "still holds the override" in reset.stdout + reset.stderr
    assert (computer.files(), computer.images()) == ([], images)

    computer.reboot()
    assert (computer.state(), computer.laptop.vrr_range()) == ("missed", (48, 165))
    computer.ctl("refresh add 120")
    computer.reboot()
    assert (computer.state(), computer.laptop.vrr_range()) == ("active", (60, 165))


def test_neither_a_power_cut_nor_a_failing_rebuild_blocks_the_way_out(new_computer):
    computer = new_computer()
    computer.ctl("vrr range 48-165")
    images = computer.images()

    computer.cut_power_while_rebuilding("vrr range reset")
    assert computer.laptop.vrr_range() == (48, 165)

    computer.guest.write(FAILING_HOOK, '#!/bin/sh\n[ "$1" = prereqs ]\n', 0o755)
    removal = computer.guest.run("dpkg --purge paneld", timeout=REBUILD_TIMEOUT)
    assert computer.guest.glob("/usr/libexec/paneld*") == []
    assert (computer.files(), computer.images()) == ([], images)

    lines = (removal.stdout + removal.stderr).splitlines()
    (advice,) = [line.partition("run: ")[2] for line in lines if "run: " in line]
    computer.guest.run(f"rm {FAILING_HOOK} && {advice}", timeout=REBUILD_TIMEOUT)
    computer.reboot()
    assert computer.has_own_edid()
