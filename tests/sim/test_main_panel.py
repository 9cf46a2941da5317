# SPDX-License-Identifier: MIT
"""Which panel is the main one, on machines with more screens or fewer connectors than usual."""

import pytest

from tests.sim import edids
from tests.sim.client import refused
from tests.sim.kernel.evdev import KEY_BRIGHTNESSDOWN

pytestmark = pytest.mark.usefixtures("stopped_clock")

NVIDIA = {"slot": "0000:01:00.0", "driver": "nvidia"}


def add_screen(machine, card, name, size):
    """Without an EDID, so only the kernel's list of modes tells its size."""
    with machine.kernel.lock:
        connector = machine.add_connector(card, name, b"")
        connector.show("modes", f"{size}\n".encode())
        connector.show("enabled", "enabled")
        connector.show("dpms", "On")
    return connector


def add_touch_bar(machine):
    add_screen(machine, machine.add_card(0, driver="adp"), "DSI-1", "60x2008")
    return machine.add_backlight(machine.add_bus_device("228600000.dsi"), "228600000.dsi.0", 255)


def add_apple_screen(machine, type):
    card = machine.add_card(1, "0000:02:00.0", "apple")
    add_screen(machine, card, "eDP-1", "2560x1600")
    return machine.add_backlight(machine.add_bus_device("dcp"), "apple-panel-bl", 420, type=type)


def written_by(machine, action):
    machine.settle()
    machine.clear_record()
    action()
    machine.advance(1)
    return {event.device for event in machine.record if event.what == "brightness"}


def set_main(machine):
    return written_by(machine, lambda: machine.panel.SetBrightness(80, 0))


@pytest.mark.parametrize("type", ["platform", "raw"])
@pytest.mark.parametrize("screen_comes", ["first", "after the start"])
def test_a_touch_bar_is_not_the_screen(bare, screen_comes, type):
    bar = add_touch_bar(bare)
    bare.add_keyboard()
    if screen_comes != "first":
        bare.start("[keys]\nhandle = always\n")
    screen = add_apple_screen(bare, type)
    if screen_comes == "first":
        bare.start("[keys]\nhandle = always\n")
    assert set_main(bare) == {screen.name}
    assert (bare.panel.Id, bare.panel.Connector) == ("unknown", "eDP-1")
    assert written_by(bare, lambda: bare.keyboard.tap(KEY_BRIGHTNESSDOWN)) == {screen.name}
    assert written_by(bare, lambda: bare.panelctl("--panel", "unknown_2", "brightness", 9,
                                                  "--fade", 0)) == {bar.name}


@pytest.mark.parametrize("screens, main", [
    ({"DSI-1": "480x800", "eDP-1": "1920x1080"}, "eDP-1"),
    ({"DSI-1": "1200x1920", "eDP-1": "1920x1080"}, "DSI-1"),
    ({"eDP-1": "1920x1080", "eDP-2": "3840x2160"}, "eDP-1"),
    ({"eDP-1": "3840x1100", "eDP-2": "1920x1080"}, "eDP-2"),
    ({"DSI-1": "480x1920"}, "DSI-1"),
])
def test_the_main_panel_is_what_a_person_calls_the_screen(bare, screens, main):
    card = bare.add_card()
    for name, size in screens.items():
        bare.add_backlight(add_screen(bare, card, name, size), f"light-{name}")
    bare.start()
    assert set_main(bare) == {f"light-{main}"}


@pytest.mark.parametrize("name", ["DP-1", "card0-DP-1", "dp-1", "/sys/class/drm/card0-DP-1/"])
def test_the_configuration_names_any_connector(bare, name):
    card = bare.add_card()
    bare.add_backlight(bare.add_connector(card, "eDP-1", edids.generic()))
    adapter = bare.add_connector(card, "DP-1")
    bare.add_backlight(adapter, "adapter")
    bare.start(f"[panel]\nconnector = {name}\n")
    assert set_main(bare) == {"adapter"}
    bare.panel.SetRate(165)
    assert (adapter.hz, bare.manager.Problems) == (165, [])


def test_a_reload_moves_the_main_panel_and_each_keeps_its_level(bare):
    card = bare.add_card()
    first = bare.add_backlight(bare.add_connector(card, "eDP-1", edids.generic()))
    second = bare.add_backlight(bare.add_connector(card, "HDMI-A-1"), "adapter")
    bare.start().SetBrightness(20, 0)
    bare.reload("[panel]\nconnector = HDMI-A-1\n")
    assert set_main(bare) == {second.name}
    bare.reload("")
    assert (bare.client.panel_ids(), first.percent) == (["BOE0A1B"], 20)


def test_a_named_connector_that_has_nothing_is_reported(laptop):
    laptop.start("[panel]\nconnector = DP-7\n")
    assert set_main(laptop) == {laptop.backlight.name}
    assert "DP-7: nothing is connected" in laptop.panelctl("status")


def test_keys_move_every_lit_screen(laptop):
    lower = laptop.add_connector(laptop.card, "eDP-2")
    both = {laptop.backlight.name, laptop.add_backlight(lower, "card0-eDP-2-backlight").name}
    keyboard = laptop.add_keyboard()
    laptop.start("[keys]\nhandle = always\n")
    assert written_by(laptop, lambda: keyboard.tap(KEY_BRIGHTNESSDOWN)) == both
    assert set_main(laptop) == {laptop.backlight.name}
    lower.set_dpms(False)
    assert written_by(laptop, lambda: keyboard.tap(KEY_BRIGHTNESSDOWN)) == {laptop.backlight.name}


@pytest.mark.parametrize("has_card", [True, False], ids=["modeset=0", "no nvidia-drm"])
def test_a_gpu_without_modesetting_has_brightness(bare, has_card):
    gpu = bare.add_card(**NVIDIA).gpu if has_card else bare.add_bus_device(
        NVIDIA["slot"], "pci", "nvidia")
    bare.add_backlight(gpu, "nvidia_0", 100)
    bare.start()
    assert set_main(bare) == {"nvidia_0"}
    assert "nvidia-drm.modeset=1" in bare.panelctl("status")
    assert "nvidia-drm.modeset=1" in bare.panelctl("refresh", 60, status=1)
    bare.reboot()
    assert bare.light == 80


def test_a_backlight_alone_is_no_panel(bare):
    bare.add_connector(bare.add_card(), "DP-1")
    bare.add_backlight(bare.card.gpu, "acpi_video0", type="firmware")
    bare.add_card(1, **NVIDIA)
    with refused("NoPanel"):
        bare.start().SetBrightness(40, 0)


@pytest.fixture
def late(bare):
    """The EDID is empty until reveal() does the first modeset, which sends no event."""
    connector = bare.add_connector(bare.add_card(**NVIDIA))
    connector.edid_comes_late = True
    bare.add_backlight(bare.card.gpu, "nvidia_0", 100)

    def boot():
        bare.power_cycle()
        bare.logind.add_session("1")
        bare.start()
        bare.advance(10)
        assert bare.panel.Id == "unknown"

    def reveal(by_agent=False):
        connector.modeset(60)
        bare.clear_record()
        bare.add_agent() if by_agent else bare.logind.add_session("1", type="wayland")
        bare.advance(5)
        assert (bare.panel.Id, bare.panel.Profile) == ("CSO1632", edids.DA5_1)

    bare.boot, bare.reveal = boot, reveal
    return bare


@pytest.mark.parametrize("by_agent", [False, True], ids=["a session", "an agent"])
def test_a_late_edid_keeps_the_users_level(late, by_agent):
    late.state_file.write_text("[state]\nversion = 1\n[panel CSO1632]\nbrightness = 20\n"
                               "ambient-shift = 5\n")
    late.boot()
    late.panel.SetBrightness(70, 0)
    late.reveal(by_agent)
    assert (late.light, late.backlight.writes("brightness")) == (70, [])
    assert late.saved() == {"brightness": "70", "ambient-shift": "5"}


def test_a_panel_whose_backlight_returns_before_its_connector_gets_this_runs_level(bare):
    connector = bare.add_connector(bare.add_card())
    bare.add_backlight(bare.card.gpu, "acpi_video0", type="firmware")
    bare.start("[state]\nrestore = off\n").SetBrightness(30, 0)
    connector.unplug()
    bare.settle()
    assert bare.panel.Id == "unknown"
    bare.backlight.unplug()
    bare.settle()
    bare.backlight.power_cycle()
    bare.backlight.plug()
    bare.settle()
    assert bare.light != 30

    connector.plug()
    bare.advance(1)
    assert (bare.panel.Id, bare.light) == ("CSO1632", 30)


def test_the_next_boot_has_the_level_before_the_edid(late):
    late.boot()
    late.panel.SetBrightness(70, 0)
    late.reveal()
    late.panel.SetBrightness(35, 0)
    late.boot()
    assert late.light == 35
    late.reveal()
    assert (late.light, late.backlight.writes("brightness")) == (35, [])


def test_a_late_edid_brings_a_level_that_was_saved_under_its_name(late):
    late.state_file.write_text("[state]\nversion = 1\n[panel unknown]\nbrightness = 90\n"
                               "[panel CSO1632]\nbrightness = 20\n")
    late.boot()
    late.reveal()
    assert late.light == 20
