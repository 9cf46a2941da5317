# SPDX-License-Identifier: MIT
"""A report from a real kernel's sysfs makes a simulated machine that behaves the same."""

import json

from tests.sim.report import add_reported_parts, parse
from tests.vm.laptop import DA5_2


def test_the_round_trip(guest, paneld, laptop, bare):
    laptop.plug(DA5_2, max_brightness=255)
    paneld.start()
    paneld.ctl("brightness 40")
    guest.run("cd /tmp && runuser -u nobody -- panelctl doctor --report")
    text = guest.read("/tmp/paneld-report.txt")

    devices = add_reported_parts(bare, text)
    again = parse(bare.panelctl("doctor", "--report", "-"))
    for title, fields in parse(text).items():
        if title.startswith(("device", "supply")):
            assert again[title] == fields

    bare.start()
    for command in ("brightness", "overdrive", "edid"):
        assert bare.panelctl_json(command) == json.loads(paneld.value(f"--json {command}"))
    for name in ("Id", "Profile", "Card", "Connector"):
        assert getattr(bare.panel, name) == paneld.get("Panel", name)
    assert bare.panel.DeviceReason == paneld.get("Backlight", "DeviceReason")
    bare.panelctl("brightness", 80)
    paneld.ctl("brightness 80")
    assert devices["panel_backlight"].level == laptop.level() == 204
