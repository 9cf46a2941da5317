# SPDX-License-Identifier: MIT
"""The manual is whole, and agrees with the code and the profiles."""

import configparser
import re

import pytest

from tests.docs.pages import prose, read, table_rows
from tests.sim.edids import MODELS
from tests.sim.programs import SOURCE


def pages(pattern):
    return sorted(str(path.relative_to(SOURCE)) for path in SOURCE.glob(pattern))


MARKDOWN = pages("*.md") + pages("docs/*.md")
MAN_PAGES = pages("docs/man/*.scd")


def anchors(page):
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)}


def links(page):
    """The path and anchor of each link that stays inside the project."""
    path = SOURCE / page
    return [((path.parent / target).resolve() if target else path, anchor) for target, anchor
            in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose(page))]


def keys_in_code(source):
    """The rows of a reader's table."""
    keys = set(re.findall(r'\{ \{ "([\w -]+)", "([\w-]+)" \}, (?:\.read = )?read_', read(source)))
    assert keys
    return keys


def configuration_keys():
    """The keys of a rule come from the table of settings."""
    rows = [name for name, rest
            in re.findall(r"\{ (SETTING_[\w ]+),([^}]*)", read("daemon/policy/settings.c"))
            if "in_rules" in rest and "never_kept" not in rest and not name.endswith("PREFIX")]
    names = dict(re.findall(r'#define (\w+) "(.*)"',
                            read("daemon/common/setting-names.h") + read("lib/model/profile.h")))
    keys = keys_in_code("daemon/policy/config.c")
    rules = {section for section, _ in keys if section.startswith("on-")}
    return {key for key in keys if key[0] not in rules} | {
        (section, names[row.split()[-1]]) for section in rules for row in rows}


def keys_in_man_page(page):
    keys = set()
    for heading, text in re.findall(r"^## (\[.*?)\n(.*?)(?=^#)", prose(page), re.M | re.S):
        for section in re.findall(r"\[(.*?)\]", heading):
            keys |= {(section, key) for key in re.findall(r"^[*_]([\w-]+)[*_] = ", text, re.M)}
    return keys


def with_any_pin(keys):
    """[pins] of the configuration takes any name."""
    return {(section, "NAME" if section == "pins" else key) for section, key in keys}


def parse_ini(text):
    parser = configparser.ConfigParser(interpolation=None)
    parser.read_string(text)
    return parser


def test_links_lead_somewhere():
    found = [(page, *link) for page in MARKDOWN for link in links(page)]
    assert found
    assert [(page, path, anchor) for page, path, anchor in found
            if not path.exists() or anchor and anchor not in anchors(path)] == []


def test_the_readme_leads_to_every_page():
    linked = {path for path, _ in links("README.md")}
    assert [page for page in pages("docs/*.md") if SOURCE / page not in linked] == []


def test_every_man_page_is_built_and_every_one_named_exists():
    present = {page.removeprefix("docs/man/").removesuffix(".scd") for page in MAN_PAGES}
    named = {f"{name}.{section}" for page in MAN_PAGES + MARKDOWN for name, section
             in re.findall(r"(panel[\w.-]+)[*`]?\((\d)\)", read(page))}
    assert set(re.findall(r"^  '(.*\.\d)',$", read("docs/man/meson.build"), re.M)) == present
    assert named == present


def test_configuration_keys_are_documented():
    documented = with_any_pin(keys_in_man_page("docs/man/paneld.conf.5.scd"))
    assert documented == configuration_keys()


def test_the_example_configuration_shows_every_key():
    example = parse_ini(re.sub(r"^#(?=\w)", "", read("docs/examples/paneld.conf"), flags=re.M))
    shown = {(section, key) for section in example.sections() for key in example[section]}

    def with_any_rule(keys):
        return {("rule" if section.startswith("on-") else section, key) for section, key in keys}

    assert with_any_rule(with_any_pin(shown)) == with_any_rule(configuration_keys())
    assert shown <= configuration_keys() | {key for key in shown if key[0] == "pins"}


def test_profile_keys_are_documented():
    documented = keys_in_man_page("docs/man/paneld-profile.5.scd")
    assert documented == keys_in_code("lib/model/profile-reader.c")


def column(model):
    rows = table_rows("docs/panels.md")
    return {row[0]: row[rows[0].index(model)].replace("*", "") for row in rows if len(row) == 4}


@pytest.mark.parametrize("model", MODELS)
def test_the_table_of_limits_agrees_with_the_profile(model):
    profile, table = parse_ini(read(f"profiles/{model}.ini")), column(model)
    assert table["EDID vendor and product"] == profile["panel"]["edid"]
    for row, section, key in [("PWM duty, %", "backlight", "duty"),
                              ("PWM frequency, Hz", "backlight", "frequency"),
                              ("White at full duty, typical, cd/m²", "backlight", "nits"),
                              ("LED power at full duty, maximum, W", "backlight", "watts"),
                              ("Adaptive sync allowed, Hz", "refresh", "sync-range"),
                              ("Added modes: clock, MHz", "timing", "clock"),
                              ("Added modes: lines", "timing", "lines")]:
        value = profile[section].get(key)
        assert table[row] == (value.split()[0] if value else "as the EDID allows")


@pytest.mark.parametrize("model", MODELS)
def test_the_table_of_pins_agrees_with_the_profile(model):
    profile = parse_ini(read(f"profiles/{model}.ini"))
    pins = {"32": "backlight enable, active high"}
    for key, text in (("ground", "ground"), ("reserved", "never drive")):
        pins |= dict.fromkeys(re.findall(r"\d+", profile["pins"].get(key, "")), text)
    for name, section in profile.items():
        if name.startswith("feature "):
            pins[section["pin"]] = f"`{name.split()[1]}`, active {section['active']}"
    assert {pin: text for pin, text in column(model).items() if pin.isdigit()} == pins
