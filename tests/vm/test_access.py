# SPDX-License-Identifier: MIT
"""Who may do what, as the real logind and polkit decide."""

import re
from contextlib import ExitStack

import pytest

from tests.vm.guest import wait_until
from tests.vm.service import BUS_NAME, PANEL_PATH
from tests.vm.session import Session
from tests.vm.wiring import duty_percent, frequency

EVERYDAY = ["brightness 70", "backlight off", "pwm 500", "overdrive on", "refresh 60", "vrr on"]
ADMINISTRATIVE = ["feature self-test on", "vrr range 60-165", "refresh add 120", "vrr range reset"]
CHANGES = ("pwm", "gpio", "crtc")


@pytest.fixture(scope="module")
def logins(guest):
    with ExitStack() as stack:
        sessions = {}
        for role, user, vt in (
            ("seatless", "admin", None), ("background", "bob", 2), ("active", "alice", 1),
        ):
            sessions[role] = Session(guest, user, vt)
            stack.callback(sessions[role].close)
        yield sessions


@pytest.fixture
def sessions(logins):
    logins["active"].activate()
    return logins


class Terminal:
    """Runs a command of a session on a terminal, where polkit can ask for a password."""

    def __init__(self, session, command):
        self.guest = session.guest
        self.directory = session.run("mktemp --directory").stdout.strip()
        session.run(
            f"cd {self.directory}; mkfifo keys; touch screen\n"
            f"{{ script -qec '{command}' /dev/null; echo status=$?; }} <>keys >screen 2>&1 &"
        )

    def wait_for(self, pattern):
        path = f"{self.directory}/screen"
        return wait_until(lambda: re.search(pattern, self.guest.read(path)), pattern)

    def type(self, line):
        self.guest.write(f"{self.directory}/keys", line + "\n")

    def status(self):
        return int(self.wait_for(r"status=(\d+)")[1])


def test_anyone_reads(sessions, lit_board, guest):
    for session in sessions.values():
        assert session.run("panelctl brightness").stdout == "40\n"
    assert "MNG007DA5-1" in guest.run("panelctl status", user="nobody").stdout


def test_active_user_changes_everyday_settings_without_a_password(sessions, lit_board):
    for request in EVERYDAY:
        sessions["active"].run(f"panelctl {request}")
    assert (lit_board.pin("BL_EN"), lit_board.pin("OD_EN")) == ("low", "low")
    sessions["active"].run("panelctl backlight on")

    assert (duty_percent(lit_board.last("pwm")), frequency(lit_board.last("pwm"))) == (70, 500)
    assert (lit_board.last("crtc")["hz"], lit_board.last("crtc")["vrr"]) == (60, 1)


@pytest.mark.parametrize("role", ["background", "seatless"])
def test_other_users_are_refused_and_told_why(sessions, lit_board, role):
    for request in EVERYDAY:
        result = sessions[role].run(f"panelctl {request}", check=False)
        assert result.status == 1, request
        assert re.search(r"active.* session|session.* active", result.stderr), result.stderr

    call = f"gdbus call --system --dest {BUS_NAME} --object-path {PANEL_PATH} --method"
    result = sessions[role].run(f"{call} {BUS_NAME}.Backlight.SetBrightness 70 0", check=False)
    assert f"{BUS_NAME}.Error.NotAuthorized" in result.stderr
    assert lit_board.events(*CHANGES) == []


def test_the_right_follows_a_switch_of_consoles(sessions, lit_laptop):
    sessions["active"].run("panelctl brightness 60")

    sessions["background"].activate()

    assert sessions["active"].run("panelctl brightness 70", check=False).status == 1
    sessions["background"].run("panelctl brightness 80")
    assert lit_laptop.levels() == [600, 800]


def test_active_user_is_no_administrator(sessions, lit_board, guest):
    for request in ADMINISTRATIVE:
        result = sessions["active"].run(f"panelctl {request}", check=False)
        assert result.status == 1, request
        assert "administrator" in result.stderr

    assert lit_board.events(*CHANGES) == []
    assert guest.glob("/etc/modprobe.d/*paneld*") == []


def test_brightness_needs_no_polkit(sessions, lit_laptop, guest):
    guest.run("systemctl start polkit && systemctl kill --signal=STOP polkit")
    try:
        sessions["active"].run("panelctl brightness 60")
    finally:
        guest.run("systemctl kill --signal=CONT polkit")

    assert lit_laptop.levels() == [600]


def test_wrong_password_changes_nothing(sessions, lit_board):
    terminal = Terminal(sessions["active"], "panelctl feature self-test on")
    terminal.wait_for("Password:")

    terminal.type("wrong")

    assert terminal.status() == 1
    assert lit_board.events(*CHANGES) == []


def test_pending_authentication_holds_up_nobody(paneld, sessions, lit_board):
    terminal = Terminal(sessions["active"], "panelctl feature self-test on")
    terminal.wait_for("Password:")

    paneld.ctl("brightness 60")
    assert sessions["seatless"].run("panelctl brightness").stdout == "60\n"
    sessions["active"].run("panelctl overdrive on")
    assert (duty_percent(lit_board.last("pwm")), lit_board.pin("OD_EN")) == (60, "low")
    assert lit_board.pin("BIST") != "high"

    terminal.type("admin")
    assert terminal.status() == 0
    assert lit_board.pin("BIST") == "high"
