# SPDX-License-Identifier: MIT
"""panelctl doctor --report, and the simulated machine that is built from its file."""

import json
from contextlib import closing

import pytest

from tests.sim import edids
from tests.sim.board import board_config
from tests.sim.kernel.platform import VENDOR_SWITCHES
from tests.sim.laptop import Laptop
from tests.sim.report import ReportError, add_reported_parts, parse

SECRET = b"QZXJ"


def report(machine):
    return machine.panelctl("doctor", "--report", "-")


def two_gpus(machine):
    amd = machine.add_card(1, "0000:05:00.0", "amdgpu")
    machine.add_backlight(machine.add_connector(amd, "eDP-2"), "amdgpu_bl1", 65535,
                          scale="non-linear")
    machine.add_connector(amd, "Writeback-1", b"", connected=False)
    nvidia = machine.add_card(0, "0000:01:00.0", "nvidia")
    machine.add_connector(nvidia, "eDP-1", b"", connected=False)
    machine.add_connector(nvidia, "HDMI-A-1", edids.generic())
    machine.add_backlight(nvidia.gpu, "nvidia_0", 100)
    machine.add_backlight(machine.add_bus_device("PNP0C14:00", "wmi"), "nvidia_wmi_ec_backlight",
                          255, type="firmware")


def on_battery(machine):
    machine.add_laptop_parts()
    machine.add_supply(online=0)
    machine.add_supply("BAT0", "Battery", status="Discharging", capacity=12)
    machine.config.write_text("[on-low-battery]\nbrightness = 30\n[backlight]\nmax = 90\n")
    (machine.root / "proc/cmdline").write_text("acpi_backlight=native\n")


def wired(machine):
    machine.add_board_parts()
    machine.config.write_text(board_config())


def without_a_parent(machine):
    machine.add_connector(machine.add_card(), "LVDS-1", b"")
    machine.add_backlight("virtual", "acpi_video0", 15, type="firmware")


MACHINES = {
    **{build.__name__: build for build in (two_gpus, on_battery, wired, without_a_parent)},
    **{kind: lambda machine, kind=kind: machine.add_laptop_parts(switch=kind)
       for kind in VENDOR_SWITCHES},
}


def behaviour(machine):
    machine.start()
    machine.advance(1)
    status = machine.panelctl("status")
    machine.clear_record()
    machine.panel.SetBrightness(80, 0)
    machine.advance(1)
    return status, [str(event) for event in machine.record]


@pytest.mark.parametrize("name", MACHINES)
def test_a_machine_built_from_a_report_is_the_same_machine(bare, stopped_clock, name):
    MACHINES[name](bare)
    text = report(bare)
    with closing(Laptop()) as twin:
        twin.stop_clock()
        add_reported_parts(twin, text)
        assert parse(report(twin)) == parse(text)
        status, record = behaviour(twin)
        assert record and (status, record) == behaviour(bare)
        twin.shut_down()


def test_it_holds_the_findings_and_changes_nothing(laptop):
    laptop.start()
    laptop.clear_record()
    text = report(laptop)
    assert "# [ok] backlight: intel_backlight at 50 %" in text
    assert parse(text)["device /sys/devices/pci0000:00/0000:00:02.0"]["driver"] == "i915"
    assert {event.what for event in laptop.record} <= {"open", "master", "close"}


def block(data):
    data = data.ljust(127, b"\0")
    return data + bytes([-sum(data) % 256])


def displayid(*blocks):
    body = b"".join(bytes([tag, 0, len(payload)]) + payload for tag, payload in blocks)
    section = bytes([0x20, len(body), 2, 0]) + body
    return block(b"\x70" + section + bytes([-sum(section) % 256]))


CONTAINER = b"\x75\x5c\x12\xca\x03\x00" + SECRET * 4
EXTENSIONS = {
    "CTA descriptor": block(b"\x02\x03\x04\x00\0\0\0\xff\0" + SECRET),
    "CTA container ID": block(bytes([2, 3, 4 + len(CONTAINER), 0]) + CONTAINER),
    "DisplayID": displayid((0x20, b"CSO\x32\x16" + SECRET + bytes(3)), (0x29, SECRET * 4),
                           (0x28, bytes(18) + SECRET), (0x0A, SECRET), (0x81, CONTAINER)),
    "strings": block(b"\x50\x01\x00" + SECRET),
}


def reported_edid(machine):
    [text] = [fields["edid"] for fields in parse(report(machine)).values() if "edid" in fields]
    return bytes.fromhex(text)


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_no_serial_number_is_left_in_an_edid(bare, extension):
    base = edids.with_descriptor(edids.datasheet(edids.DA5_1), 0xFE, 0xFF, SECRET + b"\n")
    base = edids.patched(edids.patched(base, 12, SECRET), 126, b"\x01")[:128]
    bare.add_laptop_parts(panel=base + EXTENSIONS[extension])
    edid = reported_edid(bare)

    assert SECRET not in edid
    assert (len(edid), sum(edid[:128]) % 256, sum(edid[128:]) % 256) == (256, 0, 0)
    (bare.root / "edid").write_bytes(edid)
    assert bare.panelctl_json("edid", bare.root / "edid")["warnings"] == bare.panelctl_json(
        "edid", bare.connector.path / "edid")["warnings"]


def test_a_damaged_edid_stays_damaged_and_loses_its_serial_number(laptop):
    edid = bytearray(edids.datasheet(edids.DA5_1))
    edid[12:16] = SECRET
    laptop.connector.show("edid", bytes(edid) + SECRET)
    reported = reported_edid(laptop)
    assert SECRET not in reported and sum(reported[:128]) % 256 == sum(edid[:128]) % 256 != 0


def test_nothing_personal(laptop):
    laptop.add_supply("BAT0", "Battery", status="Full", serial_number="private")
    laptop.add_supply("hid-private-battery", "Battery", scope="Device", model_name="private")
    laptop.add_supply("pad-c4:11:5e:00:be:ef", "Battery")
    (laptop.root / "proc/cmdline").write_text(
        'root=UUID=private nvidia-drm.modeset=0 key="my nvidia private" acpi_osi="Windows 2020"\n')
    laptop.start("# private\n[backlight]\nmax = 90 # private\n")
    text = report(laptop)
    assert "private" not in text and "be:ef" not in text
    assert parse(text)["kernel"]["options"] == 'nvidia-drm.modeset=0 acpi_osi="Windows 2020"'
    assert parse(text)["configuration"] == {"backlight/max": "90"}


def test_the_file_has_a_default_name_and_replaces_only_a_report(laptop, tmp_path):
    for _ in range(2):
        assert "paneld-report.txt" in laptop.panelctl("doctor", "--report", cwd=tmp_path)
        assert (tmp_path / "paneld-report.txt").read_text().rstrip() == report(laptop)
    notes = tmp_path / "notes"
    assert json.loads(laptop.panelctl("--json", "doctor", "--report", notes)) == {
        "report": str(notes)}
    notes.write_text("mine\n")
    assert "is not a report" in laptop.panelctl("doctor", "--report", notes, status=1)
    assert notes.read_text() == "mine\n"


@pytest.mark.parametrize("path, cause", [("/dev/full", "No space"), ("/none/report", "No such")])
def test_a_report_that_was_not_written_is_a_failure(laptop, path, cause):
    assert f"cannot write {path}: {cause}" in laptop.panelctl("doctor", "--report", path, status=1)


@pytest.mark.parametrize("words", ["status --report", "--report", "doctor file"])
def test_the_option_belongs_to_doctor(laptop, words):
    assert "doctor --report [FILE]" in laptop.panelctl(*words.split(), status=2)


@pytest.mark.parametrize("text, cause", [
    ("Hello", "not a report"),
    ("[report]\nformat = 2\n", "format 1"),
    ("[report]\nformat = 1\n[device /sys/devices/a/b]\n", "lacks 'subsystem'"),
    ("[report]\nformat = 1\n[supply ../a]\n", "no name in sysfs"),
    ("[report]\nformat = 1\n[supply AC]\n../a = 1\n", "no name in sysfs"),
])
def test_the_simulator_says_what_is_wrong_with_a_report(bare, text, cause):
    with pytest.raises(ReportError, match=cause):
        add_reported_parts(bare, text)


def test_doctor_gives_the_line_that_replaces_a_dead_backlight(bare):
    two_gpus(bare)
    bare.start()
    [note] = [check for check in bare.panelctl_json("doctor")["checks"]
              if "another backlight" in check["message"]]
    assert note["message"].endswith("drive it: amdgpu_bl1, nvidia_0")
    bare.reload("[backlight]\n" + note["remedy"].split("'")[1])
    bare.panel.SetBrightness(80, 0)
    assert (bare.backlight.name, bare.light) == ("amdgpu_bl1", 80)
