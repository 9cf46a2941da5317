# SPDX-License-Identifier: MIT
"""What `panelctl hold` passes to and from its command. None of it needs a daemon."""

import json
import os
import signal
import subprocess
from pathlib import Path

import pytest

from tests.sim.programs import PANELCTL
from tests.sim.wait import TIMEOUT, wait_equal

HOLD = [str(PANELCTL), "hold", "refresh=max", "--"]
ENVIRONMENT = {"DBUS_SYSTEM_BUS_ADDRESS": "unix:path=/nonexistent/bus", "PATH": os.defpath}


def run(*command, env=ENVIRONMENT, **options):
    return subprocess.run([*HOLD, *command], env=env, capture_output=True, text=True,
                          timeout=TIMEOUT, **options)


@pytest.fixture
def start():
    """Runs a shell script under a hold, and returns once the script has printed a line."""
    started = []

    def start_script(script, before=(), **options):
        options = {"stdin": subprocess.PIPE, **options}
        started.append(subprocess.Popen([*before, *HOLD, "bash", "-c", script], env=ENVIRONMENT,
                                        stdout=subprocess.PIPE, text=True, **options))
        return started[-1], started[-1].stdout.readline().strip()

    yield start_script
    for process in started:
        with process:
            process.kill()


def state_of(pid):
    return Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0]


def test_streams_and_status_with_one_warning_for_the_missing_bus():
    result = run("sh", "-c", "tr a-z A-Z; echo oops >&2; exit 7", input="hello")
    warning, own = result.stderr.splitlines()
    assert (result.returncode, result.stdout, own) == (7, "HELLO", "oops")
    assert warning.startswith("panelctl: warning: ") and "system bus" in warning


def test_a_warning_in_json():
    result = subprocess.run([PANELCTL, "--json", *HOLD[1:], "true"], env=ENVIRONMENT,
                            capture_output=True, check=True, timeout=TIMEOUT)
    assert "system bus" in json.loads(result.stderr)["warning"] and not result.stdout


def test_every_word_after_the_dashes_is_the_commands():
    words = ["--json", "--", "-h", "--panel", "", "a b", "vrr=on", *map(str, range(100))]
    assert run("printf", "%s\n", *words).stdout.splitlines() == words


def test_the_environment_is_passed_unchanged():
    environment = {**ENVIRONMENT, "LD_PRELOAD": ":libm.so.6", "LD_LIBRARY_PATH": "/nonexistent",
                   "SteamAppId": "1", "ASAN_OPTIONS": "verify_asan_link_order=0"}
    lines = run("env", env=environment).stdout.splitlines()
    assert lines == [f"{name}={value}" for name, value in environment.items()]


def test_ignored_and_blocked_signals_are_passed_unchanged():
    def prepare():
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGUSR1])

    command = ["grep", "^Sig[BI]", "/proc/self/status"]
    direct = subprocess.check_output(command, preexec_fn=prepare, text=True)
    held = run(*command, preexec_fn=prepare)
    assert (held.returncode, held.stdout) == (0, direct)
    assert run("false", preexec_fn=prepare).returncode == 1


def test_a_command_that_cannot_run(tmp_path):
    (tmp_path / "plain").touch()
    for command, status in [("no-such-command", 127), (tmp_path / "plain", 126), (tmp_path, 126)]:
        result = run(command)
        assert result.returncode == status and f"cannot run '{command}'" in result.stderr


@pytest.mark.parametrize("name", ["TERM", "INT", "KILL", "SEGV", "PIPE"])
def test_it_dies_as_the_command_did(name, tmp_path):
    result = run("sh", "-c", f"ulimit -c 0; kill -{name} $$", cwd=tmp_path,
                 preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    assert result.returncode == -signal.Signals[f"SIG{name}"]


@pytest.mark.parametrize("name", ["TERM", "HUP", "USR1", "WINCH"])
def test_a_signal_reaches_the_command(start, name):
    number = signal.Signals[f"SIG{name}"]
    process, _ = start(f"trap 'exit 9' {name}; echo ready; while :; do sleep 0.05; done",
                       preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
    process.send_signal(number)
    assert process.wait(TIMEOUT) == 9


def test_both_stop_and_go_on(start):
    process, pid = start("echo $$; exec cat", preexec_fn=os.setpgrp)
    for number, state in [(signal.SIGTSTP, "T"), (signal.SIGCONT, "S")]:
        process.send_signal(number)
        wait_equal(lambda: (state_of(process.pid), state_of(pid)), (state, state))
    assert process.communicate("more", timeout=TIMEOUT)[0] == "more"


def test_a_terminals_interrupt_is_the_commands_and_its_hang_up_arrives(start):
    controller, terminal = os.openpty()
    process, _ = start("""trap 'echo interrupted' INT; trap 'exit 9' HUP; echo ready
                          while :; do sleep 0.05; done""",
                       before=["setsid", "--ctty", "env", "--default-signal"], stdin=terminal)
    os.close(terminal)
    os.write(controller, b"\x03")
    assert process.stdout.readline() == "interrupted\n"
    os.close(controller)
    assert (process.wait(TIMEOUT), process.stdout.read()) == (9, "")
