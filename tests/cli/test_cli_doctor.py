# SPDX-License-Identifier: MIT
"""panelctl doctor on machines with one thing wrong."""

import json

import pytest

from tests.cli.tools import undocumented_keys
from tests.sim import edids, fast_edids
from tests.sim.programs import PANELCTL


def examine(laptop, **options):
    """Returns the checks, having compared the text, the JSON and the exit status."""
    text, result = (laptop.run(PANELCTL, "doctor", *more, **options) for more in ([], ["--json"]))
    report = json.loads(result.stdout)
    assert not undocumented_keys(report)
    for check in report["checks"]:
        assert f"{check['check']}: {check['message']}" in text.stdout
        assert (check["remedy"] or "") in text.stdout
    faults = [check for check in report["checks"] if check["result"] == "fault"]
    assert report["faults"] == len(faults)
    assert text.returncode == result.returncode == (1 if faults else 0)
    return report["checks"]


def found(result, laptop, **options):
    return {check["check"]: f"{check['message']}; {check['remedy']}"
            for check in examine(laptop, **options) if check["result"] == result}


def test_a_sound_laptop_is_checked_throughout_and_left_alone(laptop):
    laptop.start()
    laptop.clear_record()
    assert set(found("ok", laptop)) == {"service", "files", "permissions", "panel", "profile",
                                        "backlight", "overdrive", "refresh", "sync", "agent",
                                        "override"}
    assert found("fault", laptop) == {}
    assert {event.what for event in laptop.record} <= {"open", "master", "close"}


@pytest.mark.parametrize("caching, rates, afterwards", [
    (False, [60, 120], []), (True, [60], ["reboot; the override that mends it is installed"])])
def test_a_mode_that_linux_ignores(bare, caching, rates, afterwards):
    def remedies():
        return [check["remedy"] for check in examine(bare)
                if "120 Hz, but Linux ignores it" in check["message"]
                and "checksum" in check["message"]]

    bare.add_laptop_parts(panel=fast_edids.BAD_CHECKSUM)
    bare.connector.caches_edid = caching
    bare.start()
    assert bare.connector.rates == [60]
    assert remedies() == ["run 'panelctl refresh add 120', which mends it"]
    bare.panelctl("refresh", "add", "120")
    assert (bare.connector.rates, remedies()) == (rates, afterwards)


def test_no_serial_number(bare):
    edid = edids.patched(edids.datasheet(edids.DA5_1), 12, (0x12345678).to_bytes(4, "little"))
    bare.add_laptop_parts(panel=edids.with_descriptor(edid, 0xFE, 0xFF, b"SN998877\n"))
    bare.start()
    report = bare.panelctl("doctor") + bare.panelctl("doctor", "--json")
    assert "CSO1632" in report
    for serial in ("SN998877", "12345678", "78563412", str(0x12345678)):
        assert serial not in report


def test_no_daemon(laptop):
    assert "systemctl enable --now paneld" in found("fault", laptop)["service"]


def test_no_panel(bare):
    bare.start()
    assert "graphics driver" in found("fault", bare)["panel"]


def test_no_backlight(bare):
    bare.add_connector(bare.add_card())
    bare.start()
    assert "acpi_backlight" in found("fault", bare)["backlight"]


def test_a_bad_configuration(laptop):
    laptop.start("[backlight]\nmaximum = 90\n")
    fault = found("fault", laptop)["files"]
    assert "paneld.conf:2" in fault and "systemctl reload paneld" in fault


def test_a_user_who_may_not_until_their_session_is_active(laptop, other_uid):
    laptop.start()
    assert "active session" in found("fault", laptop, uid=other_uid)["permissions"]
    laptop.logind.add_session("2", uid=other_uid)
    assert found("fault", laptop, uid=other_uid) == {}


def test_no_polkit(laptop, other_uid):
    laptop.start()
    laptop.polkit.stop()
    assert "install polkit" in found("fault", laptop, uid=other_uid)["permissions"]


def test_a_desktop_without_the_agent(laptop):
    laptop.start_desktop()
    laptop.start()
    assert "systemctl --user start paneld-agent" in found("fault", laptop)["agent"]
    laptop.add_agent(backend="kwin")
    assert "kwin" in found("ok", laptop)["agent"]


def test_limits_of_the_machine_are_not_faults(bare):
    bare.add_laptop_parts(panel=edids.generic(), switch=None)
    bare.start()
    assert {"profile", "overdrive"} <= set(found("note", bare))
    assert found("fault", bare) == {}


def test_an_override_from_advice_to_a_boot_that_misses_it(bare):
    bare.add_laptop_parts(panel=edids.DA5_2)
    bare.connector.caches_edid = True
    bare.start()
    assert "panelctl vrr range 48-165" in found("note", bare)["sync"]
    bare.panelctl("vrr", "range", "48-165")
    assert "reboot" in found("note", bare)["override"]
    bare.reboot()
    assert "edited EDID" in found("ok", bare)["override"]
    for option in bare.root.glob("etc/modprobe.d/*"):
        option.unlink()
    bare.reboot()
    assert "vrr range reset" in found("fault", bare)["override"]
