# SPDX-License-Identifier: MIT
"""The demo, as a newcomer runs it."""

import subprocess

import pytest

from tests.sim import edids
from tests.sim.programs import SOURCE


def demo(*arguments, commands="", status=0):
    result = subprocess.run([SOURCE / "tests/sim/demo", *arguments], input=commands, text=True,
                            capture_output=True, timeout=300)
    assert result.returncode == status, result.stdout + result.stderr
    return result.stderr if status else result.stdout


@pytest.mark.parametrize("model", edids.MODELS)
def test_the_tour_begins_with_a_brightness_that_reaches_the_device(model):
    output = demo("--panel", model)
    assert output.partition("\n$ ")[2].startswith(
        "panelctl brightness 40\n  -> intel_backlight: brightness = 400\n")
    assert model in output.partition("$ panelctl status")[2]


@pytest.mark.parametrize("model, level", [(edids.DA5_1, 0), (edids.DA5_2, 1)])
def test_the_boards_tour_shows_the_polarity(model, level):
    output = demo("--board", "--panel", model)
    assert "pwm0: duty_cycle = 400000" in output
    assert f"$ panelctl overdrive on\n  -> gpiochip0: OD_EN = {level}\n" in output


@pytest.mark.parametrize("machine, write", [
    ("amd", "amdgpu_bl1: brightness = 26214"), ("mux-hybrid", "amdgpu_bl1: brightness = 26214"),
    ("mux-discrete", "nvidia_0: brightness = 40"), ("nvidia-xorg", "nvidia_0: brightness = 40"),
    ("two-screens", "intel_backlight: brightness = 400")])
def test_each_machines_tour_reaches_its_own_backlight(machine, write):
    output = demo("--machine", machine)
    assert f"$ panelctl brightness 40\n  -> {write}\n\n" in output
    assert edids.DA5_1 in output.partition("$ panelctl status")[2]


def test_a_machine_with_a_desktop_has_it_again_after_a_reboot():
    output = demo("--shell", "--machine", "mux-discrete",
                  commands="set -e; sim reboot; panelctl refresh 165; sim record")
    assert "card1: commit hz=165" in output


def test_every_command_works_in_the_shell():
    output = demo("--shell", "--panel", edids.DA5_2, commands="""set -e
        panelctl brightness 40; panelctl backlight off; panelctl backlight on
        panelctl overdrive on; panelctl feature; panelctl edid; panelctl status
        panelctl refresh add 120; panelctl vrr range 48-165; panelctl refresh 120; panelctl vrr on
        panelctl ambient on; sim light 5000; sim ac off; panelctl doctor; sim log
        sim reboot; panelctl refresh 120; echo "range $(panelctl vrr range)"
        panelctl vrr range reset
        sim record
    """)
    assert "range 48-120\n" in output
    assert "asus-nb-wmi: panel_od = 1\n" in output
    assert "card0: commit hz=120 vrr=True\n" in output


def test_the_shell_has_a_battery_and_a_configuration():
    output = demo("--shell", commands="""set -e
        printf '[backlight]\\nfade = 0\\nmax = 45\\n' >>"$(sim config)"; sim reload
        sim ac off; until [[ $(sim record) == *'brightness = 300'* ]]; do sleep 0.02; done
        [ "$(panelctl brightness)" = 30 ]; sim record
    """)
    assert "brightness = 450\nintel_backlight: brightness = 300\n" in output


def test_an_unknown_model_lists_the_known_ones():
    assert edids.DA1_9 in demo("--panel", "MNG007", status=2)


def test_an_unknown_machine_lists_the_known_ones():
    assert "nvidia-xorg" in demo("--machine", "vax", status=2)
