# SPDX-License-Identifier: MIT
"""The manual's examples, taken from its pages, do to the devices what it says."""

import json
import re
import sys
from pathlib import Path

import pytest

from tests.docs.pages import SHELL, blocks, replay, shell, table_rows
from tests.sim import edids
from tests.sim.kernel.evdev import KEY_BRIGHTNESSUP
from tests.sim.wait import wait_equal, wait_for

DESKTOPS = "docs/desktops.md"
# The laptop's backlight begins at 500 of 1000; these are one step of lightness away.
STEP_UP, STEP_DOWN = 586, 423


def wait_for_level(laptop, raw):
    wait_equal(lambda: laptop.backlight.brightness, raw)


def test_the_readme(laptop):
    laptop.start()
    replay(laptop, blocks("README.md", "console")[0])
    assert (laptop.backlight.level, laptop.switch.value) == (400, 1)
    assert (laptop.connector.hz, laptop.connector.vrr_enabled) == (165, True)


def test_busctl(laptop):
    laptop.start()
    replay(laptop, "".join(blocks("docs/dbus.md", "console")))
    wait_for_level(laptop, 300)
    assert laptop.backlight.writes("brightness")[0] == 400
    assert (laptop.switch.value, laptop.connector.hz) == (1, 60)


def test_python_sets_the_level_and_follows_other_writers(laptop):
    laptop.start()
    client = laptop.spawn(Path(sys.executable), "-c", blocks("docs/dbus.md", "python")[0], 25)
    wait_for_level(laptop, 250)
    laptop.backlight.write("brightness", 700)
    wait_equal(lambda: laptop.panel.Brightness, 70)
    assert [client.stdout.readline() for _ in range(2)] == ["brightness 25\n", "brightness 70\n"]


def test_python_shows_a_refusal(laptop):
    laptop.start()
    result = laptop.run(Path(sys.executable), "-c", blocks("docs/dbus.md", "python")[0], 101)
    assert result.returncode == 1 and "InvalidValue" in result.stderr
    assert laptop.backlight.writes("brightness") == []


@pytest.mark.parametrize("language", ["sway", "lua", "hyprlang"])
def test_key_bindings(laptop, language):
    """tests/desktops gives these lines to the compositors. Here only their commands are run."""
    bound = dict(re.findall(r"(XF86MonBrightness\w+|F7)\b.*?(panelctl [a-z]+ [a-z]+)",
                            blocks(DESKTOPS, language)[0]))
    laptop.start()
    shell(laptop, bound["XF86MonBrightnessUp"])
    wait_for_level(laptop, STEP_UP)
    shell(laptop, bound["XF86MonBrightnessDown"])
    wait_for_level(laptop, 500)
    shell(laptop, bound["F7"])
    assert laptop.connector.hz == 165


def test_keys_on_the_console(laptop):
    keyboard = laptop.add_keyboard()
    laptop.start(blocks(DESKTOPS, "ini")[0])
    keyboard.tap(KEY_BRIGHTNESSUP)
    wait_for_level(laptop, STEP_UP)


def test_waybar_module(laptop):
    module, = json.loads("{" + blocks(DESKTOPS, "json")[0] + "}").values()
    laptop.start()
    monitor = laptop.spawn(SHELL, "-c", "exec " + module["exec"])
    updates = map(json.loads, monitor.stdout)
    first = next(updates)
    assert (first["text"], first["percentage"], first["class"]) == ("50%", 50, "on")

    shell(laptop, module["on-scroll-down"])
    wait_for_level(laptop, STEP_DOWN)
    assert next(update for update in updates if update["text"] != "50%")["percentage"] == 42
    shell(laptop, module["on-scroll-up"])
    wait_for_level(laptop, 500)
    shell(laptop, module["on-click"])
    assert laptop.switch.value == 1


def test_equivalents_of_brightnessctl(laptop):
    # By brightnessctl's command, in the table's order: the raw value afterwards, and whether lit.
    expected = {
        "`get` (raw)": (500, True),
        "`set 40%`": (400, True),
        "`set +5%`": (450, True),
        "`set 5%-`": (400, True),
        "`-e set +5%`": (474, True),
        "`set 0`": (0, False),
        "`-r` after that": (474, True),
        "`info`": (474, True),
        "`-m info`": (474, True),
    }
    commands = {row[0]: row[2].strip("`") for row in table_rows(DESKTOPS)
                if row[-1].startswith("`panelctl")}
    assert list(commands) == list(expected)

    laptop.start()
    for theirs, ours in commands.items():
        shell(laptop, ours)
        wait_equal(lambda: (laptop.backlight.brightness, laptop.backlight.lit), expected[theirs])


def test_the_idle_recipe_returns_to_the_level(laptop):
    dim, undim = re.findall(r"'(panelctl .*?)'", blocks(DESKTOPS, "sway")[1])
    laptop.start()
    shell(laptop, dim)
    wait_for_level(laptop, 100)
    shell(laptop, undim)
    wait_for_level(laptop, 500)


def test_wiring(board):
    board.start(blocks("docs/wiring.md", "ini")[0])
    replay(board, blocks("docs/wiring.md", "console")[0])
    assert board.scope.trace[-1] == (True, True, 500, 40)
    assert board.gpio.level("OD_EN") == 0  # The DA5-1's overdrive is active low.


def test_adding_a_panel(bare):
    before, after = blocks("docs/adding-a-panel.md", "console")
    bare.add_laptop_parts(panel=edids.generic(), maximum=200)
    bare.start()
    bare.backlight.write("brightness", 180)
    replay(bare, before)

    (bare.profile_dir / "MODEL.ini").write_text(blocks("docs/adding-a-panel.md", "ini")[0])
    bare.manager.Reload()
    replay(bare, after)
    assert bare.backlight.writes("brightness")[-2:] == [100, 10]


def test_amending_a_profile(laptop):
    (laptop.profile_dir / "MNG007DA5-1.ini").write_text(blocks("docs/man/paneld-profile.5.scd")[0])
    laptop.start()
    laptop.panelctl("brightness", "100nits")
    assert laptop.backlight.writes("brightness") == [200]


def test_saving_power_on_battery(laptop):
    mains = laptop.add_supply(online=1)
    laptop.start_desktop()
    panel = laptop.start(blocks("docs/man/paneld.conf.5.scd")[0])
    laptop.add_agent()
    panel.SetRate(165.0)
    panel.SetFeature("overdrive", True)

    mains.set(online=0)
    wait_for_level(laptop, 400)
    wait_for(lambda: laptop.connector.hz == 60 and laptop.switch.value == 0)


def test_keeping_clear_of_the_top(laptop):
    laptop.start(blocks("docs/man/paneld.conf.5.scd")[1])
    laptop.panelctl("brightness", 100)
    assert laptop.backlight.writes("brightness") == [980]
