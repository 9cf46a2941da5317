# SPDX-License-Identifier: MIT
"""The override cannot harm a boot. These run in CI, and tests/boots has the rest."""

import pytest

from tests.vm.computer import GENERATORS
from tests.vm.overrides import TIMING_120


@pytest.mark.parametrize("generator", GENERATORS)
def test_a_full_boot_a_read_only_one_and_a_power_cut_do_no_harm(new_computer, generator):
    computer = new_computer(generator)
    images = computer.images()

    for fault, cause in (computer.full_boot, "not enough room"), (
        computer.read_only_boot, "Read-only file system"
    ):
        with fault():
            refusal = computer.ctl("refresh add 120", check=False)
        assert refusal.status != 0 and cause in refusal.stderr
        assert (computer.images(), computer.files(), computer.state()) == (images, [], "none")

    computer.cut_power_while_rebuilding("refresh add 120")
    assert images.items() <= computer.images().items()
    assert computer.has_own_edid() and computer.state() == "missed"

    # What is reported as done is on the disk.
    computer.ctl("refresh add 120")
    computer.cut_power()
    assert computer.state() == "active"
    assert computer.changed_since(images) == {computer.guest.initramfs}
    computer.ctl("refresh 120")
    assert computer.laptop.events("crtc", **TIMING_120)
