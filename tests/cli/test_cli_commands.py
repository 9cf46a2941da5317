# SPDX-License-Identifier: MIT
"""Each command, through the daemon to the simulated device."""

import errno
import json
import os

import pytest

from tests.cli.tools import on_terminal, undocumented_keys
from tests.sim import edids
from tests.sim.board import board_config
from tests.sim.programs import PANELCTL
from tests.sim.wait import TIMEOUT, wait_equal, wait_for


def test_values_apply_in_one_write_and_read_back_bare(laptop):
    laptop.start()
    for value, raw, bare in [("40", 400, "40"), ("37.5%", 375, "37.5"), ("+5", 425, "42.5"),
                             ("-5", 375, "37.5"), ("5%+", 425, "42.5"), ("-.5%", 420, "42"),
                             ("5%-", 370, "37"), ("150nits", 500, "50"), ("0", 10, "1")]:
        laptop.clear_record()
        assert laptop.panelctl("brightness", value) == ""
        assert laptop.backlight.writes("brightness") == [raw], value
        assert laptop.panelctl("brightness") == bare


@pytest.mark.parametrize("line, configured, fades", [
    ("brightness up", 60000, True),
    ("brightness down", 60000, True),
    ("brightness up", 0, False),
    ("brightness up --fade 0", 60000, False),
    ("brightness +20", 60000, False),
    ("brightness 90 --fade 60000", 0, True),
    ("--fade=60000ms brightness -20", 0, True),
])
def test_what_fades(laptop, line, configured, fades):
    panel = laptop.start(f"[backlight]\nfade = {configured}\n")
    laptop.panelctl(*line.split())
    assert panel.Brightness != 50
    assert (abs(laptop.backlight.percent - panel.Brightness) > 1) == fades


def test_backlight(laptop):
    laptop.start()
    for word in ("off", "on"):
        laptop.panelctl("backlight", word)
        assert laptop.backlight.lit == (word == "on")
        assert laptop.panelctl("backlight") == word
        assert laptop.panelctl("brightness") == "50"


def test_pwm(board):
    board.start()
    board.panelctl("pwm", "2000Hz")
    assert "200" in board.panelctl("pwm", "100", status=2)
    assert board.pwm.frequency == 2000
    assert board.panelctl("pwm") == "2000"


def test_pwm_on_a_laptop_is_the_drivers(laptop):
    laptop.start()
    assert "driver" in laptop.panelctl("pwm", status=1)
    assert "driver" in laptop.panelctl("pwm", "1000", status=1)


def test_overdrive(laptop):
    laptop.start()
    for line, value in [("overdrive on", 1), ("od toggle", 0), ("feature Overdrive TOGGLE", 1),
                        ("od off", 0)]:
        laptop.panelctl(*line.split())
        assert laptop.switch.value == value
        assert laptop.panelctl("od") == ("on" if value else "off")


def test_features(board):
    board.start(board_config(abot="ABOT", apolc="APOLC", self_test="BIST"))
    board.panelctl("feature", "abot", "on")
    assert board.gpio.level("ABOT") == 0
    assert board.panelctl("feature", "abot") == "on"
    assert set(board.panelctl("feature").splitlines()) == {
        "overdrive off", "self-test off", "abot on", "apolc off"}
    for value in ([], ["on"]):
        assert "apolc" in board.panelctl("feature", "apoc", *value, status=2)


def test_a_switch_out_of_reach(bare):
    bare.add_laptop_parts(switch=None)
    obstacle = bare.start().Obstacles["overdrive"]
    assert obstacle in bare.panelctl("overdrive", status=1)
    assert f"overdrive unavailable ({obstacle})" in bare.panelctl("feature").splitlines()
    assert bare.panelctl_json("feature")["overdrive"] == {
        "enabled": None, "source": None, "obstacle": obstacle}


def test_ambient(laptop):
    laptop.start()
    assert laptop.panelctl("ambient") == "off"
    laptop.sensor.set_light(20000)
    laptop.panelctl("ambient", "on")
    wait_for(lambda: laptop.backlight.percent > 50)
    assert laptop.panelctl("ambient") == "on"


def test_refresh_and_vrr(bare):
    bare.add_laptop_parts(panel=edids.DA1_9)
    bare.start()
    for hz in (60, 165):
        bare.panelctl("refresh", hz)
        assert bare.connector.hz == hz
        assert bare.panelctl("refresh") == str(hz)
    assert bare.panelctl_json("refresh")["rate"] == 165.019
    for word in ("on", "off"):
        bare.panelctl("vrr", word)
        assert bare.connector.vrr_enabled == (word == "on")
        assert bare.panelctl("vrr") == word
    assert bare.panelctl("vrr", "range") == "60-165"
    assert "165" in bare.panelctl("refresh", "100", status=2)
    assert "60" in bare.panelctl("vrr", "range", "48-165", status=2)


def test_refresh_by_words(laptop):
    laptop.start()
    for word, hz in [("min", 60), ("MAX", 165), ("toggle", 60), ("toggle", 165)]:
        assert laptop.panelctl("refresh", word) == ""
        assert laptop.connector.hz == hz, word


def test_brightness_min_and_max_are_the_limits(laptop):
    laptop.start("[backlight]\nmin = 5\nmax = 90\n")
    for word, percent in [("max", 90), ("min", 5)]:
        laptop.panelctl("brightness", word)
        assert laptop.backlight.percent == percent


def test_dim_and_undim(laptop):
    laptop.start()
    for line, percent in [("dim", 10), ("undim", 50), ("dim 25%", 25), ("undim", 50)]:
        assert laptop.panelctl(*line.split()) == ""
        wait_equal(lambda: laptop.backlight.percent, percent)
        assert ("dimmed" in laptop.panelctl()) == (percent != 50)
    assert laptop.panelctl_json("dim", "80")["brightness"] == 50
    assert laptop.panelctl_json("undim")["brightness"] == 50


def desktop_with(laptop, *sync_kinds):
    laptop.start_desktop()
    laptop.start()
    agent = laptop.add_agent()
    agent.sync_kinds = set(sync_kinds)
    return agent


def test_vrr_has_three_modes_where_the_desktop_has(laptop):
    agent = desktop_with(laptop, "on", "auto")
    for mode, bare in [("auto", "on"), ("on", "on"), ("AUTO", "on"), ("off", "off")]:
        assert laptop.panelctl("vrr", mode) == ""
        assert (agent.sync, laptop.connector.vrr_enabled) == (mode.lower(), mode == "on")
        assert laptop.panelctl("vrr") == bare
        assert laptop.panelctl_json("vrr").items() >= {"vrr": bare == "on",
                                                       "vrr_mode": mode.lower()}.items()
        assert ("automatic" in laptop.panelctl()) == (mode.lower() == "auto")


def test_vrr_on_says_when_it_got_auto(laptop):
    agent = desktop_with(laptop, "auto")
    assert "only automatic" in laptop.panelctl("vrr", "on")
    assert agent.sync == "auto"
    assert laptop.panelctl("vrr", "off") == ""
    assert laptop.panelctl_json("vrr", "on")["vrr_mode"] == "auto"


def test_vrr_auto_fails_on_a_console(laptop):
    laptop.start()
    assert "needs a compositor" in laptop.panelctl("vrr", "auto", status=1)
    assert not laptop.connector.vrr_enabled


def test_changing_the_edid(bare):
    bare.add_laptop_parts(panel=edids.DA5_2)
    bare.start()
    assert bare.panelctl("vrr", "range", "48-165")
    assert bare.panelctl_json("refresh", "add", "120")["notes"]
    bare.reboot()
    assert (bare.connector.vrr_range, bare.connector.rates) == ((48, 165), [60, 120, 165])
    bare.panelctl("vrr", "range", "reset")
    bare.reboot()
    assert (bare.connector.vrr_range, bare.connector.rates) == ((60, 165), [60, 165])


def test_progress_shows_before_the_end(laptop):
    go_on = laptop.root / "go-on"
    laptop.override.command = ["/bin/sh", "-c", f"""read -r request; echo progress Rebuilding
        until [ -e {go_on} ]; do sleep 0.05; done; echo note Reboot now; echo done"""]
    laptop.start()
    process = laptop.spawn(PANELCTL, "refresh", "add", "120")
    try:
        wait_equal(lambda: laptop.logs()["panelctl.0"], "Rebuilding...\n")
    finally:
        go_on.touch()
    assert "Reboot now" in process.communicate(timeout=TIMEOUT)[0].splitlines()
    assert process.returncode == 0


def test_json_is_the_commands_part_of_the_status(board):
    board.start()
    changed = board.panelctl_json("brightness", "40")
    status = board.panelctl_json()
    assert changed == status["backlight"]
    assert changed.items() >= {"brightness": 40, "nits": 120, "watts": 1.4,
                               "estimated": False}.items()
    for line, part in [("backlight", "backlight"), ("pwm", "backlight"), ("ambient", "backlight"),
                       ("feature", "features"), ("refresh", "refresh"), ("vrr", "refresh"),
                       ("vrr range", "refresh")]:
        assert board.panelctl_json(*line.split()) == status[part], line
    assert board.panelctl_json("od") == status["features"]["overdrive"]
    assert board.panelctl_json("od", "toggle")["enabled"] is True
    assert undocumented_keys(status) <= set(status["features"])


def test_choosing_a_panel(laptop):
    connector = laptop.add_connector(laptop.card, "eDP-2", edids.DA5_2)
    second = laptop.add_backlight(connector, "card0-eDP-2-backlight")
    laptop.start()
    for percent, name in enumerate(["CSW1652", "csw1652", "eDP-2", "card0-eDP-2"], 10):
        laptop.panelctl("brightness", percent, "--panel", name)
        assert (laptop.backlight.percent, second.percent) == (50, percent)
    assert laptop.panelctl("--panel=auto", "brightness") == "50"

    error = laptop.panelctl("--panel", "HDMI/1", "brightness", "70", status=1)
    assert "'HDMI/1'" in error and "CSW1652 on card0-eDP-2" in error
    assert (laptop.backlight.percent, second.percent) == (50, 13)


def test_a_connector_that_two_cards_have(laptop):
    laptop.add_connector(laptop.add_card(1, "0000:01:00.0"), "eDP-1", edids.DA5_2)
    laptop.start()
    assert "give an ID" in laptop.panelctl("--panel", "eDP-1", status=2)
    assert laptop.panelctl_json("--panel", "card1-eDP-1")["id"] == "CSW1652"


def error_of(laptop, *arguments, **options):
    document = json.loads(laptop.panelctl("--json", *arguments, status=1, **options))
    return f"{document['error']}: {document['message']}"


LINES = ["status", "brightness", "brightness 40", "od on", "vrr", "refresh add 120", "edid"]


def test_without_the_daemon(laptop):
    for line in LINES:
        assert error_of(laptop, *line.split()).startswith("NoDaemon: paneld is not running")


def test_without_a_panel(bare):
    bare.start()
    for line in LINES:
        assert error_of(bare, *line.split()).startswith("NoPanel: no built-in panel"), line


def test_without_a_backlight(bare):
    bare.add_connector(bare.add_card())
    bare.start()
    for line in ("brightness", "brightness 40", "backlight", "backlight off"):
        error = error_of(bare, *line.split())
        assert error.startswith("NoDevice: ") and "backlight" in error


def test_a_device_that_refuses(laptop):
    laptop.start()
    laptop.backlight.fail("brightness", errno.EIO)
    assert error_of(laptop, "brightness", "40").startswith("DeviceFailed: ")
    assert laptop.backlight.percent == 50


def test_a_user_outside_the_active_session(laptop, other_uid):
    laptop.start()
    assert laptop.panelctl("brightness", uid=other_uid) == "50"
    error = error_of(laptop, "od", "on", uid=other_uid)
    assert error.startswith("NotAuthorized: ") and "session" in error
    assert laptop.switch.value == 0


def test_the_daemon_dies_before_it_answers(laptop):
    laptop.start()
    with laptop.backlight.hold("brightness"):
        process = laptop.spawn(PANELCTL, "brightness", "40")
        laptop.backlight.wait_until_blocked()
        laptop.daemon.kill()
    assert process.wait(TIMEOUT) == 1
    assert "outcome is unknown" in laptop.logs()["panelctl.0"]


def test_a_password_agent_runs_only_on_a_terminal_and_only_meanwhile(laptop, other_uid):
    tools = laptop.root / "tools"
    tools.mkdir()
    tools.chmod(0o777)
    (tools / "pkttyagent").write_text(
        f'#!/bin/bash\necho $$ $1 $2 >>{tools}/runs\neval "exec $3>&-"\nexec sleep 600\n')
    (tools / "pkttyagent").chmod(0o755)
    laptop.logind.add_session("2", uid=other_uid)
    laptop.start()

    def run(stdin, *arguments):
        laptop.panelctl(*arguments, stdin=stdin, uid=other_uid, env={"PATH": f"{tools}:/bin"})

    with open(os.devnull) as nothing:
        run(nothing, "od", "on")
    on_terminal(lambda terminal: run(terminal, "brightness", "40"))
    assert not (tools / "runs").exists()

    on_terminal(lambda terminal: run(terminal, "od", "off"))
    pid, *arguments = (tools / "runs").read_text().split()
    assert arguments == ["--fallback", "--notify-fd"]
    assert not os.path.exists(f"/proc/{pid}")
    assert laptop.polkit.checks[-1].interactive
    assert [event.value for event in laptop.switch.events] == [1, 0]
