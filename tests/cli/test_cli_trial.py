# SPDX-License-Identifier: MIT
"""What panelctl shows of added rates, and its question in a trial."""

import os
import select
import subprocess

import pytest

from tests.cli.tools import undocumented_keys
from tests.sim import fast_edids
from tests.sim.programs import CLOCK, PANELCTL
from tests.sim.wait import TIMEOUT


@pytest.fixture
def machine(bare, stopped_clock):
    """At 165 Hz, with 120 Hz added."""
    bare.add_laptop_parts(fast_edids.BY_BLANKING)
    bare.start()
    bare.panelctl("refresh", 165)
    assert "begins a trial" in bare.panelctl("refresh", "add", 120)
    return bare


class Terminal:
    """Runs panelctl until it asks its question."""

    def __init__(self, machine, *arguments):
        self.controller, terminal = os.openpty()
        self.process = machine.spawn(PANELCTL, *arguments, stdin=terminal, stdout=terminal,
                                     stderr=terminal)
        os.close(terminal)
        self.question = self.read_until("[y/N] ")

    def read_until(self, ending):
        text = ""
        while not (ending and text.endswith(ending)):
            assert select.select([self.controller], [], [], TIMEOUT)[0], text
            try:
                text += os.read(self.controller, 4096).decode()
            except OSError:  # How Linux says that the other end is closed.
                assert not ending, text
                break
        return text

    def finish(self, typed=b""):
        """Returns the exit status and the rest of the output."""
        os.write(self.controller, typed)
        text = self.read_until(None)
        os.close(self.controller)
        return self.process.wait(TIMEOUT), text


def later(machine):
    machine.advance(16)
    return machine.connector.hz


@pytest.mark.parametrize("typed", [b"y\n", b" Yes \n"])
def test_yes_keeps_the_rate(machine, typed):
    terminal = Terminal(machine, "refresh", 120)
    assert terminal.question == "Going back to 165 Hz in 15 seconds. Keep 120 Hz? [y/N] "
    assert terminal.finish(typed)[0] == 0
    assert later(machine) == 120


@pytest.mark.parametrize("typed", [b"n\n", b"\n", b"yy\n", b"\x04"])
def test_any_other_answer_goes_back_at_once(machine, typed):
    status, text = Terminal(machine, "refresh", 120).finish(typed)
    assert (status, machine.connector.hz) == (1, 165)
    assert "120 Hz was not kept; the panel runs at 165 Hz" in text


def test_the_question_ends_with_the_trial(machine):
    terminal = Terminal(machine, "refresh", 120)
    assert later(machine) == 165
    status, text = terminal.finish()
    assert status == 1 and "not kept" in text


def test_the_question_ends_when_another_client_keeps_the_rate(machine):
    terminal = Terminal(machine, "refresh", 120)
    assert machine.panelctl("refresh", "keep") == ""
    assert (terminal.finish()[0], later(machine)) == (0, 120)


def test_the_question_ends_with_the_daemon(machine):
    terminal = Terminal(machine, "refresh", 120)
    machine.daemon.stop()
    assert (terminal.finish()[0], machine.connector.hz == 120) == (1, False)


def test_a_client_that_is_killed_leaves_the_daemon_to_go_back(machine):
    terminal = Terminal(machine, "refresh", 120)
    terminal.process.kill()
    terminal.finish()
    assert (machine.connector.hz, later(machine)) == (120, 165)


def test_a_ceiling_is_asked_about_too(machine):
    terminal = Terminal(machine, "vrr", "range", "60-100")
    assert (terminal.finish(b"y\n")[0], later(machine)) == (0, 100)


def test_a_pipe_cannot_answer(machine):
    assert "'panelctl refresh keep' within 15 seconds" in machine.panelctl(
        "refresh", 120, input="y\n")
    assert (machine.connector.hz, later(machine)) == (120, 165)
    assert "no rate is on trial" in machine.panelctl("refresh", "keep", status=1)


def test_revert(machine):
    machine.panelctl("refresh", 120, stdin=subprocess.DEVNULL)
    machine.panelctl("refresh", "revert")
    assert machine.connector.hz == 165


def test_json_and_status_show_the_trial(machine):
    state = machine.panelctl_json("refresh", 120)
    assert (round(state["trial_rate"]), round(state["trial_return_rate"])) == (120, 165)
    assert (state["unconfirmed_rates"], state["addable"]) == ([state["rate"]], [61, 164])
    assert undocumented_keys(state) == set()

    machine.advance(4.5)
    daemons_clock = {"LD_PRELOAD": str(CLOCK), "SIM_CLOCK": str(machine.clock.path)}
    assert '"trial_seconds": 11,' in machine.panelctl("--json", "refresh", env=dict(daemons_clock))
    status = machine.panelctl("status", env=daemons_clock)
    for line in ("back to 165 Hz in 11 s", "not confirmed yet: 120 Hz", "Addable       61-164 Hz"):
        assert line in status

    state = machine.panelctl_json("refresh", "keep")
    assert (state["trial_rate"], state["trial_seconds"], state["unconfirmed_rates"]) == (
        None, None, [])


def test_a_panel_without_evidence_says_what_is_missing(bare):
    bare.add_laptop_parts(fast_edids.NO_EVIDENCE)
    bare.start()
    state = bare.panelctl_json("refresh")
    assert state["addable"] is None
    assert state["add_obstacle"] in bare.panelctl("refresh", "add", 60, status=1)
    assert "Addable       none" in bare.panelctl("status")
