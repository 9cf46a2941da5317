# SPDX-License-Identifier: MIT
"""What the first release installed is taken over, with no maintainer script."""

import os
import re

import pytest

from tests.edid import decode
from tests.override.names import ENTRY, FIRMWARE, IMAGE, PANEL, RECORD, RESET, RULE
from tests.sim.programs import SOURCE

RELEASED = (SOURCE / "tests/unit/edid/record-version-1.ini").read_text()
EDITED = bytes.fromhex("".join(re.findall(r"^edited = (\w+)", RELEASED, re.MULTILINE)))
OLD_ENTRY = f"eDP-1:edid/paneld-{PANEL}.bin"
OLD_RECORD = f"var/lib/paneld/overrides/{PANEL}.ini"
OLD_OPTION = "etc/modprobe.d/zz-paneld-edid.conf"
OLD_DROP_IN = "etc/default/grub.d/zz-paneld-edid.cfg"
ADD_90 = f"add {PANEL} card0-eDP-1 90"


@pytest.fixture
def released(machine):
    """48-165 Hz and a mode of 120 Hz are in force."""
    machine.write(OLD_RECORD, RELEASED)
    machine.write(FIRMWARE, EDITED)
    machine.write(OLD_OPTION, f"options drm edid_firmware={OLD_ENTRY}\n")
    machine.boot({"card0-eDP-1": EDITED}, value=OLD_ENTRY)
    return machine


def test_the_upgrade_moves_the_record_and_nothing_else(released):
    released.write("var/lib/paneld/state.ini", "the daemon's")
    released.write("var/lib/paneld/overrides/unfinished", "")
    before = released.files("var/lib/paneld/overrides")
    assert released.run("--migrate") == (0, "")
    assert released.files(RECORD) == before and released.read(RECORD) == RELEASED
    assert not (released.root / OLD_RECORD).parent.exists()


def test_a_change_builds_on_it_and_leaves_no_old_file(released):
    released.change(ADD_90)
    edid = decode.ours(released.firmware(PANEL))
    assert edid["driver_range"] == [48, 165]
    assert [round(mode["hz"]) for mode in edid["modes"]] == [60, 165, 120, 90]
    assert released.parameter() == ENTRY and RULE in released.files()
    assert not {OLD_RECORD, OLD_OPTION} & set(released.files())


def test_a_reset_leaves_no_old_file_on_the_disk_or_in_the_image(released):
    released.build_image()
    released.write(IMAGE, f"usr/{FIRMWARE}\n{OLD_OPTION}\n{released.read(IMAGE)}")
    released.change(RESET)
    assert [path for path in released.files() if "paneld" in path] == [RECORD]
    assert released.ours_in() == set() and released.parameter() == ""


@pytest.mark.parametrize("request_line", [ADD_90, RESET])
@pytest.mark.parametrize("fault", ["", "fails"])
def test_grub_lets_go_of_the_parameter(released, request_line, fault):
    released.install("update-grub")
    released.break_tools(fault)
    released.write(OLD_DROP_IN, f"paneld_value='{OLD_ENTRY}'\n")
    released.boot({"card0-eDP-1": EDITED}, f"drm.edid_firmware={OLD_ENTRY}", OLD_ENTRY)
    notes = released.change(request_line).notes
    assert OLD_DROP_IN not in released.files() and released.tool_runs() == ["update-grub"]
    assert notes[-1].endswith("run: update-grub") == bool(fault)


def test_a_failed_change_leaves_the_old_override_working(released):
    released.build_image()
    released.run("--migrate")
    released.break_tools("fails")
    before = released.files()
    assert released.request(ADD_90).errno
    assert released.files() == before


def test_what_appears_in_the_daemons_directory_later_is_not_read(machine):
    (machine.root / "var/lib").mkdir(parents=True)
    machine.run("--migrate")
    machine.write(OLD_RECORD, RELEASED)
    machine.change(ADD_90)
    edid = decode.ours(machine.firmware(PANEL))
    assert edid["driver_range"] == [60, 165] and len(edid["modes"]) == 3


@pytest.mark.parametrize("is_installed", [True, False])
def test_a_record_that_the_daemon_owns_has_to_match_the_installed_edid(released, is_installed):
    if os.geteuid() != 0:
        pytest.skip("only root can give a file away")
    os.chown(released.root / OLD_RECORD, 999, 999)
    if not is_installed:
        released.write(FIRMWARE, EDITED[:128])
    assert released.run("--migrate")[0] == 0
    assert (RECORD in released.files()) == is_installed


def test_a_link_is_no_record(released):
    released.write("etc/private", "not for everyone")
    (released.root / OLD_RECORD).with_name("BOE0A1B.ini").symlink_to(released.root / "etc/private")
    released.run("--migrate")
    assert os.listdir((released.root / RECORD).parent) == [f"{PANEL}.ini"]
    assert released.read("etc/private") == "not for everyone"
