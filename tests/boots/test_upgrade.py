# SPDX-License-Identifier: MIT
"""An override that the released package installed, after an upgrade."""

from tests.vm.overrides import TIMING_120, override_files_in_image

RELEASES_OPTION = "/etc/modprobe.d/zz-paneld-edid.conf"


def test_it_keeps_working_and_a_change_leaves_none_of_its_files(upgraded):
    computer = upgraded
    assert RELEASES_OPTION in computer.files()
    assert computer.state() == "pending"

    computer.reboot()
    assert (computer.state(), computer.laptop.vrr_range()) == ("active", (48, 165))

    computer.ctl("refresh add 120")
    left = computer.files() + override_files_in_image(computer.guest)
    assert [path for path in left if "zz-paneld" in path] == []
    assert computer.guest.glob("/var/lib/paneld/overrides/*") == []

    computer.reboot()
    assert (computer.state(), computer.laptop.vrr_range()) == ("active", (48, 165))
    computer.ctl("refresh 120")
    assert computer.laptop.events("crtc", **TIMING_120)
