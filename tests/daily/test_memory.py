# SPDX-License-Identifier: MIT
"""What is saved, when, and what comes back after a restart or a reboot."""

import pytest

from tests.sim import edids
from tests.sim.board import board_config

pytestmark = pytest.mark.usefixtures("stopped_clock")

SAVED_AT_30 = "[state]\nversion = 1\n[panel CSO1632]\nbrightness = 30\n"


def test_brightness_and_overdrive_survive_a_reboot(either):
    panel = either.start()
    panel.SetBrightness(37.5, 0)
    panel.SetFeature("overdrive", True)
    either.power_cycle()
    assert either.light != 37.5 and not either.overdrive
    either.start()
    assert (either.light, either.overdrive) == (37.5, True)
    assert (panel.Brightness, panel.States["overdrive"]) == (37.5, True)


def test_a_switch_that_was_turned_off_stays_off_where_the_firmware_starts_with_it_on(laptop):
    laptop.switch.write("panel_od", 1)
    laptop.start().SetFeature("overdrive", False)
    laptop.power_cycle()
    laptop.switch.write("panel_od", 1)
    laptop.start()
    assert not laptop.overdrive


def test_a_board_lights_up_at_its_saved_frequency_and_duty_and_no_other(board):
    panel = board.start(board_config(apolc="APOLC"))
    panel.SetBrightness(20, 0)
    panel.SetPwmFrequency(500)
    panel.SetFeature("apolc", True)
    board.power_cycle()
    before = len(board.scope.trace)
    board.start()
    assert {signal for signal in board.scope.trace[before:] if signal.enable} == {
        (True, True, 500, 20)}
    assert board.gpio.level("APOLC") == 1


def test_the_rate_and_sync_go_to_the_next_boots_agent(laptop):
    laptop.start_desktop()
    panel = laptop.start()
    agent = laptop.add_agent()
    panel.SetRate(165)
    panel.SetAdaptiveSync(True)
    agent.stop()
    laptop.reboot()
    assert (laptop.connector.hz, laptop.connector.vrr_enabled) == (60, False)
    laptop.add_agent()
    laptop.settle()
    assert (laptop.connector.hz, laptop.connector.vrr_enabled) == (165, True)


def test_a_rate_chosen_in_the_desktops_settings_becomes_the_saved_one(laptop):
    laptop.start_desktop()
    panel = laptop.start()
    agent = laptop.add_agent()
    panel.SetRate(60)
    laptop.connector.modeset(165)
    agent.update()
    agent.stop()
    laptop.reboot()
    laptop.add_agent()
    laptop.settle()
    assert laptop.connector.hz == 165


def test_each_panel_has_its_own_settings(laptop):
    def boot_with(model):
        laptop.power_cycle()
        laptop.connector.set_connected(True, edids.datasheet(model))
        return laptop.start()

    laptop.start().SetBrightness(30, 0)
    boot_with(edids.DA5_2)
    assert laptop.light == 50
    laptop.panel.SetBrightness(70, 0)
    for model, percent in ((edids.DA5_1, 30), (edids.DA5_2, 70)):
        boot_with(model)
        assert laptop.light == percent


def test_the_level_outlasts_a_driver_with_another_range(laptop):
    laptop.start().SetBrightness(40, 0)
    laptop.power_cycle()
    laptop.backlight.unplug()
    backlight = laptop.add_backlight(laptop.connector, maximum=65535)
    laptop.start()
    assert backlight.writes("brightness")[-1] == 26214


def test_the_screen_is_no_dimmer_after_each_boot(bare):
    """amdgpu's actual_brightness goes through the firmware's curve."""
    bare.add_laptop_parts(maximum=255)
    bare.backlight.curve = lambda raw: raw * 13 // 15
    bare.start().SetBrightness(59, 0)
    for _ in range(3):
        assert (bare.reboot().Brightness, bare.backlight.level) == (59, 150)


def test_a_saved_level_is_held_to_todays_limits(laptop):
    laptop.state_file.write_text(SAVED_AT_30)
    laptop.start("[backlight]\nmin = 45\n")
    assert laptop.backlight.writes("brightness") == [450]


def test_settings_wait_for_devices_that_appear_late(laptop):
    laptop.state_file.write_text(SAVED_AT_30 + "feature.overdrive = on\n")
    for device in (laptop.backlight, laptop.switch):
        device.unplug()
    laptop.reboot()
    laptop.reboot()
    for device in (laptop.backlight, laptop.switch):
        device.plug()
    laptop.advance(1)
    assert (laptop.light, laptop.overdrive) == (30, True)


def test_a_change_is_saved_without_being_asked_for(laptop):
    laptop.start().SetBrightness(30, 0)
    laptop.advance(2.1)
    laptop.daemon.kill()
    assert "[state]\nversion = 1\n" in laptop.state_file.read_text()
    laptop.reboot()
    assert laptop.light == 30


def test_the_file_is_synced_under_another_name_before_it_replaces_the_old(laptop):
    laptop.state_file.write_text(SAVED_AT_30)
    with laptop.state_file.open() as old:
        laptop.start().SetBrightness(40, 0)
        laptop.daemon.stop()
        assert old.read() == SAVED_AT_30
    assert laptop.disk.operations == ["open", "write", "fsync", "rename"]
    assert [path.name for path in laptop.state_dir.iterdir()] == ["state.ini"]


def test_steady_changes_are_saved_but_at_most_once_in_two_seconds(laptop):
    panel = laptop.start()
    saves = []
    for tenth in range(70):
        panel.SetBrightness(10 + tenth, 0)
        laptop.advance(0.1)
        saves += [tenth] * (laptop.disk.replacements - len(saves))
    assert len(saves) >= 3
    assert min(later - earlier for earlier, later in zip(saves, saves[1:])) >= 19
    laptop.advance(2.1)
    assert laptop.saved()["brightness"] == "79"


def test_nothing_is_written_while_nothing_changes(laptop):
    laptop.start().SetBrightness(30, 0)
    laptop.power_cycle()
    laptop.disk.operations.clear()
    laptop.start().SetBrightness(30, 0)
    laptop.advance(60)
    laptop.suspend()
    laptop.resume()
    laptop.daemon.stop()
    assert laptop.disk.operations == []


@pytest.mark.parametrize("event", ["stop", "sleep"])
def test_the_latest_change_is_saved_on_stop_and_before_sleep(laptop, event):
    panel = laptop.start()
    for percent in (20, 30):
        panel.SetBrightness(percent, 0)
        laptop.settle()
    (laptop.daemon.stop if event == "stop" else laptop.suspend)()
    assert laptop.saved()["brightness"] == "30"


@pytest.mark.parametrize("content", [
    b"\xff\x00\x17garbage", b"", SAVED_AT_30.encode()[:-4],
    SAVED_AT_30.replace("30", "nan").encode(), SAVED_AT_30.replace("= 1", "= 2").encode(),
], ids=["binary", "empty", "cut short", "nan", "later version"])
def test_a_corrupt_file_is_set_aside_with_a_warning(laptop, content):
    laptop.state_file.write_bytes(content)
    panel = laptop.start()
    assert (laptop.state_dir / "state.ini.bad").read_bytes() == content
    assert "state.ini" in " ".join(laptop.manager.Problems)
    assert "state.ini.bad" in laptop.daemon.log
    assert laptop.record == []

    panel.SetBrightness(70, 0)
    laptop.reboot()
    assert (laptop.light, laptop.manager.Problems) == (70, [])


@pytest.mark.parametrize("crash", [False, True], ids=["stop", "crash"])
def test_neither_the_self_test_nor_a_dark_backlight_comes_back(board, crash):
    panel = board.start(board_config(self_test="BIST"))
    panel.SetBrightness(30, 0)
    panel.SetFeature("self-test", True)
    panel.SetEnabled(False)
    board.advance(2.1)
    if crash:
        board.daemon.kill()
    board.power_cycle()
    board.clear_record()
    board.start()
    assert (board.light, set(board.gpio.writes("BIST"))) == (30, {0})


def test_a_self_test_in_the_file_is_not_obeyed(board):
    board.state_file.write_text(SAVED_AT_30 + "feature.self-test = on\n")
    board.start(board_config(self_test="BIST"))
    assert (board.light, set(board.gpio.writes("BIST"))) == (30, {0})


@pytest.mark.parametrize("restore", ["on", "off"])
def test_a_backlight_that_a_crash_left_dark_is_lit_again(either, restore):
    either.configure(f"[state]\nrestore = {restore}\n")
    panel = either.start()
    panel.SetBrightness(30, 0)
    panel.SetEnabled(False)
    either.advance(2.1)
    either.daemon.kill()
    either.start()
    assert (either.light, panel.Enabled) == (30, True)


def test_a_saved_zero_is_not_restored_as_darkness(bare):
    bare.add_laptop_parts(edids.generic())
    bare.state_file.write_text("[state]\nversion = 1\n[panel BOE0A1B]\nbrightness = 0\n")
    bare.start()
    assert bare.backlight.writes("brightness") == [10]


@pytest.mark.parametrize("first", ["systemd-backlight", "paneld"])
def test_there_is_no_flash_beside_systemd_backlight(laptop, first):
    laptop.state_file.write_text(SAVED_AT_30)
    if first == "paneld":
        laptop.start()
    laptop.backlight.write("brightness", 300)
    if first != "paneld":
        laptop.start()
    laptop.advance(5)
    assert {event.value for event in laptop.record} == {300}


def test_restoring_can_be_turned_off(laptop):
    laptop.state_file.write_text(SAVED_AT_30 + "feature.overdrive = on\nrefresh = 165\n"
                                 "ambient = on\n")
    laptop.start_desktop()
    laptop.clear_record()
    panel = laptop.start("[state]\nrestore = off\n")
    agent = laptop.add_agent()
    laptop.advance(5)
    assert (laptop.record, agent.requests, panel.Brightness, panel.Ambient) == ([], [], 50, False)


def test_without_restoring_a_replugged_backlight_still_gets_this_runs_level(laptop):
    laptop.start("[state]\nrestore = off\n").SetBrightness(30, 0)
    laptop.card.unplug()
    laptop.settle()
    laptop.backlight.power_cycle()
    laptop.card.plug()
    laptop.advance(1)
    assert laptop.light == 30


def test_a_crash_right_after_the_first_backlight_off_leaves_no_dark_screen(laptop):
    laptop.start().SetEnabled(False)
    laptop.daemon.kill()
    laptop.start()
    assert laptop.light == 50
