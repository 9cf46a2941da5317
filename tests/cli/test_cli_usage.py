# SPDX-License-Identifier: MIT
"""The command line itself. There is no bus here, so what is refused never reached the daemon."""

import json
import re

import pytest

from tests.cli.tools import MANUAL, alone, options, undocumented_keys, usages
from tests.sim.programs import SOURCE


def test_help_lists_every_command_and_fits_a_terminal():
    assert list(usages()) == [
        "status", "brightness", "backlight", "pwm", "overdrive", "feature", "refresh",
        "refresh add", "refresh keep", "refresh revert", "vrr", "vrr range", "ambient", "hold",
        "rule", "dim", "undim", "monitor", "edid", "doctor"]
    assert max(map(len, alone("--help").splitlines())) <= 80
    assert alone("-h") == alone("help") == alone("--help")


def test_each_command_has_its_own_help():
    for name, rest in usages().items():
        text = alone(*name.split(), "--help")
        assert text.startswith(f"Usage: panelctl {name} {rest}".rstrip() + "\n\n")
        assert max(map(len, text.splitlines())) <= 80
        assert text == alone("--help", *name.split()) == alone("help", *name.split())


def test_help_does_not_run_the_command():
    assert alone("brightness", "40", "--help") == alone("brightness", "--help")


def test_the_manual_has_the_commands_and_options_of_the_help():
    def entries(section):
        text = MANUAL.read_text().split(f"\n# {section}\n")[1].split("\n# ")[0]
        return re.findall(r"^\*.*", text, re.MULTILINE)

    commands = [re.sub("[*_]", "", entry) for entry in entries("COMMANDS")]
    assert commands == [f"{name} {rest}".rstrip().lower() for name, rest in usages().items()]
    assert set(re.findall("--[a-z]+", " ".join(entries("OPTIONS")))) == options()


def test_every_property_that_panelctl_names_is_on_the_bus():
    """A misspelt one would only read as missing."""
    declared = set(re.findall(r'<property name="(\w+)"',
                              "".join(path.read_text() for path in SOURCE.glob("dbus/*.xml"))))
    code = "".join(path.read_text() for path in SOURCE.glob("client/panelctl/*.[ch]"))
    before_a_property = r'\((?:&?panel|&manager|snapshot),|\{ "\w+",(?= "\w+", GROUP)|detail ='
    named = set(re.findall(rf'(?:{before_a_property})\s+"([A-Z]\w+)"', code))
    assert {"Id", "VrrCapable", "MinBrightness", "States", "Rules"} <= named <= declared


def test_version_is_the_projects():
    version = re.search(r" version: '(.*)'", (SOURCE / "meson.build").read_text())[1]
    assert alone("--version") == f"panelctl {version}\n"
    assert json.loads(alone("status", "--version", "--json")) == {"version": version}


@pytest.mark.parametrize("line, words", [
    ("brigthness 40", "did you mean 'brightness'?"),
    ("bright", "did you mean 'brightness'?"),
    ("Status", "did you mean 'status'?"),
    ("vr on", "did you mean 'vrr'?"),
    ("40", "did you mean 'brightness 40'?"),
    ("-5", "did you mean 'brightness -5'?"),
    ("down", "did you mean 'brightness down'?"),
    ("sharpness", "see 'panelctl --help'"),
    ("help sharpness", "'sharpness' is not a command"),
    ("--jsno", "'--jsno' is not an option"),
    ("brightness -x", "'-x' is not an option"),
    ("status now", "unexpected 'now'"),
    ("brightness 40 50", "unexpected '50'; usage: panelctl brightness [VALUE]"),
    ("feature abot on 1 2 3 4 5 6", "unexpected '1'"),
    ("status --panel", "--panel needs an ID or a connector"),
    ("--panel= status", "--panel needs"),
    ("brightness 40 --fade", "--fade needs a time"),
    ("brightness --fade 100", "--fade goes with a new brightness"),
    ("backlight off --fade 100", "--fade goes with a new brightness"),
    ("refresh add", "refresh add 120"),
    ("edid file --panel eDP-1", "not both"),
    ("brightness 101", "0 to 100"),
    ("brightness -101", "0 to 100"),
    ("brightness abc", "'abc' is not a brightness"),
    ("brightness nan", "'nan' is not a brightness"),
    ("brightness -- --json5", "is not a brightness"),
    ("brightness 40 --fade -1", "0 to 60000 ms"),
    ("brightness 40 --fade=60001", "--fade: '60001' is out of range"),
    ("backlight dim", "neither on nor off"),
    ("ambient 50", "neither on nor off"),
    ("od maybe", "on, off or toggle"),
    ("pwm fast", "not a PWM frequency"),
    ("pwm 200.5", "whole Hz"),
    ("refresh fast", "not a refresh rate"),
    ("dim +5", "not a level to dim to"),
    ("dim 101", "not a level to dim to"),
    ("dim --panel eDP-1", "every panel"),
    ("rule night refresh=60", "'night' is not a situation"),
    ("rule battery 60", "'60' is not SETTING=VALUE"),
    ("rule battery clear vrr=on", "'clear' is not SETTING=VALUE"),
    ("rule battery refresh=toggle", "refresh: 'toggle' is not a number"),
    ("hold", "then --, then the command"),
    ("hold vrr=on --", "then --, then the command"),
    ("hold vrr=on echo ran", "then --, then the command"),
    ("hold -- echo ran", "give the settings"),
    ("hold vrr -- echo ran", "'vrr' is not SETTING=VALUE"),
    ("hold vrr= -- echo ran", "vrr: '' is not one of: on off auto"),
    ("hold =on -- echo ran", "'' is not a setting"),
    ("hold od=toggle -- echo ran", "overdrive: 'toggle' is not one of"),
    ("hold od=on overdrive=off -- echo ran", "overdrive is given twice"),
    ("hold brightness=+5 -- echo ran", "'+5' is not a level"),
    ("hold brightness=up -- echo ran", "'up' is not a level"),
    ("hold brightness=101 -- echo ran", "'101' is not a level"),
    ("hold refresh=0 -- echo ran", "out of range"),
    ("hold backlight=off -- echo ran", "'backlight' is not a setting"),
    ("hold brigthness=40 -- echo ran", "'brigthness' is not a setting"),
    ("hold overdirve=on -- echo ran", "'overdirve' is not a setting"),
    ("refresh add 119.88", "whole Hz"),
    ("vrr 48-165", "vrr range MIN-MAX"),
    ("vrr range 48", "MIN-MAX"),
    ("vrr range 165-48", "backwards"),
    ("vrr range 48.5-165", "whole Hz"),
])
def test_a_mistake_is_named(line, words):
    text = alone(*line.split(), status=2)
    assert words in text

    document = json.loads(alone("--json", *line.split(), status=2))
    assert text == f"panelctl: {document['message']}\n"
    assert document["error"] in ("Usage", "InvalidValue")
    assert not undocumented_keys(document)


@pytest.mark.parametrize("first", ["--bogus", "--panel"])
def test_json_counts_even_after_a_bad_option(first):
    assert json.loads(alone(first, "--json", status=2))["error"] == "Usage"


@pytest.mark.parametrize("text", [
    b"", b'a"b\\c', b"a\nb\x1b[2J", b"\xff\xfe", b"%s%n", "é".encode() * 5000, b"x" + b"\\" * 5000])
@pytest.mark.parametrize("before", [[], ["brightness"], ["edid"]])
def test_any_text_stays_text_in_an_error(before, text):
    status = 1 if before == ["edid"] else 2
    assert json.loads(alone("--json", *before, text, status=status))["message"]
    assert alone(*before, text, status=status)[:-1].isprintable()


@pytest.mark.parametrize("line", ["", "brightness 40", "od", "vrr range 48-165", "monitor", "edid",
                                  "dim", "undim", "rule", "rule game vrr=on"])
def test_without_a_bus(line):
    assert "cannot connect to the system bus" in alone(*line.split(), status=1)


@pytest.mark.parametrize("line", ["--help", "--json --version"])
def test_output_that_cannot_be_written_is_a_failure(line):
    with open("/dev/full", "w") as full:
        assert "No space left" in alone(*line.split(), stdout=full, status=1)
