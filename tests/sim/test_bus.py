# SPDX-License-Identifier: MIT
"""The objects, their signals, and the documented XML."""

from xml.etree import ElementTree

import pytest
from gi.repository import GLib

from tests.sim import edids
from tests.sim.bus import BUS_DRIVER, PROPERTIES, BusError
from tests.sim.client import NAME, ROOT, documented_interfaces
from tests.sim.programs import PANELD
from tests.sim.wait import wait_equal

PANEL_INTERFACES = {f"{NAME}.{name}"
                    for name in ("Panel", "Backlight", "Desktop", "Features", "Refresh")}
EMITS = "annotation[@name='org.freedesktop.DBus.Property.EmitsChangedSignal']"


def members(interface):
    def describe(member):
        arguments = [(each.get("name"), each.get("type"), each.get("direction", "out"))
                     for each in member.iter("arg")]
        emits = [each.get("value") for each in member.findall(EMITS)]
        return member.tag, member.get("type"), member.get("access"), arguments, emits

    return {member.get("name"): describe(member) for member in interface}


@pytest.mark.parametrize("path, interfaces", [
    (ROOT, {f"{NAME}.Manager", f"{NAME}.AgentRegistry"}),
    (f"{ROOT}/panel/CSO1632", PANEL_INTERFACES),
    (f"{ROOT}/panel/auto", PANEL_INTERFACES),
])
def test_the_running_daemon_is_as_documented(laptop, path, interfaces):
    laptop.start()
    xml = laptop.client.connection.call(
        (NAME, path, "org.freedesktop.DBus.Introspectable"), "Introspect")
    running = {each.get("name"): members(each) for each in ElementTree.fromstring(xml)
               if each.tag == "interface" and not each.get("name").startswith("org.freedesktop.")}
    assert running == {name: members(documented_interfaces()[name]) for name in interfaces}


def test_the_object_manager_lists_each_panel_once(laptop):
    laptop.start()
    assert laptop.client.panel_ids() == ["CSO1632"]
    interfaces = laptop.client.managed_objects()[laptop.manager.MainPanel]
    assert PANEL_INTERFACES <= set(interfaces)
    assert interfaces[f"{NAME}.Backlight"]["Brightness"] == 50


def test_the_manager_signals_its_list_of_panels(laptop):
    laptop.start()
    main = (f"{ROOT}/panel/CSO1632", "eDP-1")
    assert laptop.manager.Panels == [main]
    signals = laptop.manager.watch()
    laptop.add_connector(laptop.card, "eDP-2", edids.generic())
    wait_equal(lambda: signals.values("Panels"), [[main, (f"{ROOT}/panel/BOE0A1B", "eDP-2")]])


def test_the_manager_signals_its_list_of_holds(laptop):
    laptop.start()
    signals = laptop.manager.watch()
    first, _ = laptop.manager.Hold("", "game", {"brightness": "80", "overdrive": "on"})
    laptop.manager.Hold("", "film", {"brightness": "max"})
    film = ("film", "brightness", "max", True)
    assert laptop.manager.Holds == [
        ("game", "brightness", "80", True), ("game", "overdrive", "on", True), film]
    laptop.manager.ReleaseHold(first)
    wait_equal(lambda: signals.values("Holds")[-1], [film])


@pytest.mark.parametrize("panel_id", ["auto", "CSO1632"])
def test_a_change_is_signalled_once_on_both_paths(laptop, panel_id):
    panel = laptop.start()
    signals = laptop.client.panel_of(panel_id).watch()
    for _ in range(2):
        panel.SetBrightness(40, 0)
    laptop.settle()
    assert signals.named("PropertiesChanged") == [(f"{NAME}.Backlight", {"Brightness": 40}, [])]


def test_signals_alone_keep_a_clients_copy_up_to_date(board):
    panel = board.start()

    def read_all():
        return board.client.managed_objects()[board.manager.MainPanel]

    def followed():
        for interface, changed, _ in signals.named("PropertiesChanged"):
            copy[interface].update(changed)
        return copy

    signals, copy = panel.watch(), read_all()
    for action in [
        lambda: panel.SetBrightness(40, 0), lambda: panel.SetPwmFrequency(500),
        lambda: panel.SetEnabled(False), lambda: panel.SetFeature("overdrive", True),
        lambda: panel.SetRate(165), lambda: panel.SetAdaptiveSync(True),
        lambda: panel.SetSyncRange(60, 165), lambda: panel.AddRate(120), panel.ResetOverride,
        board.start_desktop, board.add_agent, board.gpio.unplug,
    ]:
        before = read_all()
        action()
        wait_equal(lambda: read_all() != before, True)
        wait_equal(lambda: followed() == read_all(), True)


def test_properties_are_read_only(laptop):
    panel = laptop.start()
    with pytest.raises(BusError, match="PropertyReadOnly"):
        panel.connection.call((NAME, panel.path, PROPERTIES), "Set", "ssv", f"{NAME}.Backlight",
                              "Brightness", GLib.Variant("d", 40))
    assert laptop.record == []


def test_arguments_of_the_wrong_type_are_refused(laptop):
    panel = laptop.start()
    with pytest.raises(BusError, match="InvalidArgs"):
        panel.connection.call((NAME, panel.path, f"{NAME}.Backlight"), "SetBrightness", "s", "40")
    assert laptop.record == []


def test_the_policy_keeps_the_name_from_other_users(laptop, other_uid):
    with pytest.raises(BusError, match="AccessDenied"):
        laptop.connect(other_uid).connection.call(BUS_DRIVER, "RequestName", "su", NAME, 0)


def test_a_second_daemon_gives_up_before_it_touches_anything(board):
    board.start().SetBrightness(40, 0)
    board.clear_record()
    result = board.run(PANELD, *board.daemon.arguments)
    assert result.returncode == 1 and NAME in result.stderr
    assert board.record == []


def test_an_unknown_key_is_named_and_the_valid_lines_hold(laptop):
    panel = laptop.start("[backlight]\nmaximum = 80\nmin = 5\n")
    (problem,) = laptop.manager.Problems
    assert "paneld.conf:2" in problem and "maximum" in problem
    assert problem in laptop.daemon.log
    assert (panel.MinBrightness, laptop.record) == (5, [])
