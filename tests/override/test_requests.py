# SPDX-License-Identifier: MIT
"""What each request does to the EDID, the record and the running kernel."""

import errno
import os

import pytest

from tests.edid import decode
from tests.override.machine import PARAMETER, put, read_until
from tests.override.names import (
    ADD_120, ENTRY, FIRMWARE, MODULE_OPTION, PANEL, RECORD, RESET, RULE, WIDEN,
)
from tests.sim.edids import DA1_9, DA5_1, DA5_2, datasheet, generic, patched

ORIGINAL = datasheet(DA5_2)


def installed(machine, panel=PANEL):
    edid = decode.ours(machine.firmware(panel))
    return edid["driver_range"], [round(mode["hz"]) for mode in edid["modes"]]


def reboot_with_override(machine):
    machine.boot({"card0-eDP-1": machine.firmware(PANEL)}, value=ENTRY)


def test_a_driver_that_caches_waits_for_a_reboot(machine):
    reply = machine.change(WIDEN)
    assert installed(machine) == ([48, 165], [60, 165])
    assert machine.parameter() == ENTRY
    assert (machine.connector() / "status").read_text() == "detect"
    assert "60-165 Hz" in reply.note("The driver keeps")
    assert "48-165 Hz" in reply.note("After a reboot")
    assert not any("In force" in note for note in reply.notes)
    assert (machine.connector("card0") / "uevent").read_text() == ""


def test_a_driver_that_reads_again_has_it_at_once(machine):
    # A FIFO holds up the probe until the driver has been played.
    status = machine.connector() / "status"
    status.unlink()
    os.mkfifo(status)
    process = machine.start(ADD_120 + "\n")
    read_until(process.stdout, "Asking the driver")
    assert machine.parameter() == ENTRY
    put(machine.connector() / "edid", machine.firmware(PANEL))
    assert status.read_text() == "detect"

    reply = machine.finish(process)
    assert "120 Hz" in reply.note("In force now")
    assert not any("reboot" in note for note in reply.notes)
    assert (machine.connector("card0") / "uevent").read_text() == "change"


def test_a_forced_connector_is_not_probed(machine):
    machine.boot({"card0-eDP-1": ORIGINAL}, "video=eDP-1:e")
    assert "video=" in machine.change(WIDEN).note("card0-eDP-1 was not probed")
    assert (machine.connector() / "status").read_text() == "connected\n"


def test_changes_add_up_and_start_from_the_original(machine):
    machine.change(f"range {PANEL} card0-eDP-1 100 120")
    reboot_with_override(machine)
    machine.change(f"add {PANEL} card0-eDP-1 90")
    assert installed(machine) == ([100, 165], [60, 165, 120, 90])

    reboot_with_override(machine)
    machine.change(WIDEN)
    edid = decode.ours(machine.firmware(PANEL))
    assert edid["ranges"]["adaptive_sync"] == [[48, 60], [48, 165]]
    assert edid["profile"] == DA5_2


def test_a_narrowed_generic_panel_can_go_back_to_its_own_floor(machine):
    machine.boot({"card0-eDP-1": generic()})
    machine.change("range BOE0A1B card0-eDP-1 60 165")
    machine.boot({"card0-eDP-1": machine.firmware("BOE0A1B")})
    machine.change("range BOE0A1B card0-eDP-1 50 165")
    assert installed(machine, "BOE0A1B") == ([50, 165], [60, 165])
    assert machine.request("range BOE0A1B card0-eDP-1 47 165").errno == errno.ERANGE


def test_what_the_panel_has_already_installs_nothing(machine):
    machine.boot({"card0-eDP-1": datasheet(DA1_9)})
    for request in ("add CSO160B card0-eDP-1 60", "range CSO160B card0-eDP-1 60 165"):
        assert "needs no override" in machine.change(request).notes[0]
        assert machine.files() == {}

    machine.change("range CSO160B card0-eDP-1 72 165")
    machine.change("range CSO160B card0-eDP-1 60 165")
    assert machine.files("var/") == {}


def test_reset_keeps_the_original_until_the_driver_lets_go(machine):
    machine.change(ADD_120)
    reboot_with_override(machine)
    reply = machine.change(RESET)
    assert "the panel's own EDID" in reply.note("After a reboot")
    assert list(machine.files()) == [RECORD]
    assert machine.parameter() == ""

    machine.change(WIDEN)
    assert installed(machine) == ([48, 165], [60, 165])

    machine.change(RESET)
    machine.boot({"card0-eDP-1": ORIGINAL})
    assert machine.change(RESET).notes == [f"{PANEL} has no override."]
    assert machine.files() == {}


def test_reset_needs_no_panel(machine):
    machine.change(WIDEN)
    machine.boot({})
    machine.change(RESET)
    assert machine.files("var/") == {}


@pytest.mark.parametrize("status", ["disconnected", "unknown"])
def test_the_only_panel_is_found_under_any_number(machine, status):
    machine.boot({"card0-eDP-1": b"", "card1-eDP-2": ORIGINAL})
    put(machine.connector() / "status", status + "\n")
    machine.change(f"add {PANEL} card1-eDP-2 120")
    assert machine.parameter() == ENTRY

    reboot_with_override(machine)
    machine.change(WIDEN)
    assert installed(machine) == ([48, 165], [60, 165, 120])


def test_a_second_panel_is_not_edited_through_the_first_ones_prefix(machine):
    machine.change(WIDEN)
    machine.boot({"card0-eDP-1": ORIGINAL, "card0-eDP-2": datasheet(DA5_1)})
    assert "reaches eDP-2 too" in machine.request("add CSO1632 card0-eDP-2 90").error
    machine.change(WIDEN)
    machine.change("add CSO1632 card0-eDP-2 90")
    assert sorted(machine.parameter().split(",")) == [
        f"eDP-1:edid/paneld-{PANEL}.bin", "eDP-2:edid/paneld-CSO1632.bin"]


def test_two_panels_share_the_parameter(machine):
    machine.boot({"card0-eDP-1": ORIGINAL, "card0-eDP-2": ORIGINAL})
    second = f"eDP-2:edid/paneld-{PANEL}_2.bin"
    machine.change(WIDEN)
    machine.change(f"add {PANEL}_2 card0-eDP-2 90")
    assert machine.read(MODULE_OPTION).endswith(f"=eDP-1:edid/paneld-{PANEL}.bin,{second}\n")

    machine.change(RESET)
    assert machine.read(MODULE_OPTION).endswith(f"={second}\n")
    assert machine.parameter() == second
    assert installed(machine, f"{PANEL}_2") == ([60, 165], [60, 165, 90])


def test_another_model_takes_over_the_connector(machine):
    machine.change(WIDEN)
    machine.boot({"card0-eDP-1": datasheet(DA5_1)})
    assert PANEL in machine.change("add CSO1632 card0-eDP-1 90").note("Removed the override")
    assert machine.parameter() == "eDP:edid/paneld-CSO1632.bin"
    assert FIRMWARE not in machine.files()


@pytest.mark.parametrize("connector", ["card0-eDP-1", "card1-eDP-2"])
def test_a_reset_removes_the_override_of_a_replaced_panel(machine, connector):
    machine.change(WIDEN)
    machine.boot({connector: datasheet(DA5_1)}, "drm.edid_firmware=")
    assert PANEL in machine.change(f"reset CSO1632 {connector}").note("Removed the override of")
    assert machine.files(RECORD) == {}


def test_another_unit_of_the_model_gets_its_own_original(machine):
    machine.change(ADD_120)
    replacement = patched(ORIGINAL, 12, b"\1\2\3\4")
    machine.boot({"card0-eDP-1": replacement})
    machine.change(WIDEN)
    assert machine.firmware(PANEL)[:54] == replacement[:54]
    assert installed(machine) == ([48, 165], [60, 165])


@pytest.mark.parametrize("line, code, cause", [
    (f"range {PANEL} card0-eDP-1 47 165\n", errno.ERANGE, "48-165 Hz"),
    (f"range {PANEL} card0-eDP-1 160 165\n", errno.ERANGE, "more than 10 Hz"),
    (f"add {PANEL} card0-eDP-1 240\n", errno.ERANGE, "48-165 Hz"),
    (f"add {PANEL} card0-eDP-1 fast\n", errno.EINVAL, "fast"),
    (f"add {PANEL} card0-eDP-1 12", errno.EINVAL, "one whole line"),
    (f"add {PANEL} card0-eDP-1\n", errno.EINVAL, "HZ"),
    (f"reset {PANEL} card0-eDP-1 a b c d\n", errno.EINVAL, "reset ID CARD-CONNECTOR"),
    ("add ../../etc/x card0-eDP-1 120\n", errno.EINVAL, "not a panel's ID"),
    (f"add {PANEL} card0-../eDP-1 120\n", errno.EINVAL, "not a connector"),
    (f"add {PANEL} card0-eDP-2 120\n", errno.ENODEV, "card0-eDP-2"),
    ("add CSO160B card0-eDP-1 120\n", errno.ENODEV, f"is {PANEL}, not CSO160B"),
    (f"add {PANEL}x card0-eDP-1 120\n", errno.ENODEV, f"is {PANEL}, not {PANEL}x"),
    ("\x1b[2J\udcff\n", errno.EINVAL, "'?[2J?' is not a request"),
    ("\n", errno.EINVAL, "empty"),
    ("x" * 2000 + "\n", errno.EINVAL, "1023 bytes"),
], ids=range(15))
def test_a_bad_request_changes_nothing(machine, line, code, cause):
    reply = machine.finish(machine.start(line))
    assert reply.errno == code and cause in reply.error
    assert machine.files() == {} and machine.parameter() == ""


def test_a_kernel_that_cannot_load_an_edid_is_named(machine):
    (machine.kernel / PARAMETER).unlink()
    reply = machine.request(WIDEN)
    assert reply.errno == errno.EOPNOTSUPP and "CONFIG_DRM_LOAD_EDID_FIRMWARE" in reply.error
    assert machine.files() == {}


@pytest.mark.parametrize("damage", ["cut", "removed"])
def test_an_edit_is_never_taken_for_the_original(machine, damage):
    machine.change(WIDEN)
    reboot_with_override(machine)
    if damage == "cut":
        machine.write(RECORD, machine.read(RECORD)[:400])
    else:
        (machine.root / RECORD).unlink()
    before = machine.files()
    reply = machine.request(ADD_120)
    assert reply.errno == errno.EBADMSG and "vrr range reset" in reply.error
    assert machine.files() == before

    assert "after a reboot" in machine.change(RESET).note("Removed the override")
    assert machine.files() == {} and machine.parameter() == ""
    assert machine.request(ADD_120).errno == errno.EBADMSG, "the driver still has the edit"

    machine.boot({"card0-eDP-1": ORIGINAL})
    machine.change(ADD_120)


def test_an_edit_from_an_old_initramfs_is_not_taken_for_the_original(machine):
    machine.change(ADD_120)
    edited = machine.firmware(PANEL)
    machine.change(RESET)
    machine.boot({"card0-eDP-1": edited}, value=ENTRY)
    machine.change(WIDEN)
    assert installed(machine) == ([48, 165], [60, 165])

    machine.change(RESET)
    (machine.root / RECORD).unlink()
    machine.boot({"card0-eDP-1": edited}, value=ENTRY)
    assert "own EDID is lost" in machine.request(WIDEN).error


def test_an_edit_is_not_taken_for_the_original_under_another_id(machine):
    machine.change(WIDEN)
    reboot_with_override(machine)
    before = machine.files()
    assert "own EDID is lost" in machine.request(f"add {PANEL}_2 card0-eDP-1 90").error
    assert machine.files() == before and RULE in before


def test_nvidia_takes_an_override_only_on_a_newer_kernel(machine):
    machine.use_driver("nvidia")
    put(machine.kernel / "proc/sys/kernel/osrelease", "6.1.0-18-amd64\n")
    before = machine.files("run")
    reply = machine.request(WIDEN)
    assert reply.errno == errno.EOPNOTSUPP and "6.2 or later" in reply.error
    assert machine.files("run") == before

    put(machine.kernel / "proc/sys/kernel/osrelease", "6.12.9\n")
    machine.change(WIDEN)
    assert decode.ours(machine.firmware(PANEL))["driver_ranges"]["nvidia"] == [48, 165]


def test_a_panel_on_any_kind_of_connector(machine):
    machine.boot({"card0-DP-1": ORIGINAL})
    machine.change(WIDEN.replace("eDP-1", "DP-1"))
    assert machine.parameter() == ENTRY.replace("eDP", "DP-1")
