# SPDX-License-Identifier: MIT
"""`panelctl hold`, through the daemon to the simulated devices."""

import shutil
import signal
import subprocess
from pathlib import Path

from tests.cli.tools import undocumented_keys
from tests.sim.programs import PANELCTL
from tests.sim.wait import TIMEOUT, wait_equal


def start_hold(laptop, *settings, program=PANELCTL, **options):
    """Returns once the command runs, which it does until its input is closed."""
    process = laptop.spawn(program, "hold", *settings, "--", "sh", "-c", "echo running; exec cat",
                           stdin=subprocess.PIPE, **options)
    assert process.stdout.readline() == "running\n"
    return process


def finish(process):
    process.stdin.close()
    assert process.wait(TIMEOUT) == 0


def devices(laptop):
    return laptop.connector.hz, laptop.connector.vrr_enabled, laptop.switch.value


def test_the_settings_are_there_for_the_command_and_back_on_exit(laptop):
    laptop.start()
    laptop.panelctl("refresh", "60")
    process = start_hold(laptop, "refresh=max", "OD=On", "vrr=on", "brightness=240nits")
    assert devices(laptop) == (165, True, 1)
    wait_equal(lambda: laptop.backlight.percent, 80)
    finish(process)
    assert devices(laptop) == (60, False, 0)
    wait_equal(lambda: laptop.backlight.percent, 50)
    assert laptop.logs()["panelctl.0"] == ""


def test_status_names_the_holder(laptop):
    laptop.start()
    process = start_hold(laptop, "refresh=min", "od=on", "vrr=on", "brightness=80", "ambient=off")
    status = laptop.panelctl_json()
    assert status["reasons"] == dict.fromkeys(
        ["refresh", "overdrive", "vrr", "brightness", "ambient"],
        {"kind": "hold", "name": "sh", "overridden": False})
    assert undocumented_keys(status) <= set(status["features"])
    assert laptop.panelctl().count("set by the hold of sh") == 5
    laptop.panelctl("od", "off")
    assert "chosen by hand, overriding the hold of sh" in laptop.panelctl()
    finish(process)
    assert laptop.panelctl_json()["reasons"] == {}


def test_holds_nest(laptop):
    laptop.start()
    process = start_hold(laptop, "refresh=min", "od=on", "--", PANELCTL, "hold", "refresh=max")
    assert devices(laptop) == (165, False, 1)
    finish(process)
    assert laptop.switch.value == 0


def test_a_signal_ends_the_command_and_then_the_hold(laptop):
    laptop.start()
    process = start_hold(laptop, "od=on")
    process.terminate()
    assert (process.wait(TIMEOUT), laptop.switch.value) == (-signal.SIGTERM, 0)


def test_killing_the_holder_ends_the_hold_although_the_command_lives(laptop):
    """So the command has no copy of the connection."""
    laptop.start()
    process = start_hold(laptop, "od=on")
    assert laptop.switch.value == 1
    process.kill()
    wait_equal(lambda: laptop.switch.value, 0)
    assert process.communicate("alive", timeout=TIMEOUT)[0] == "alive"


def test_a_command_that_is_not_found_leaves_nothing_behind(laptop):
    laptop.start()
    laptop.panelctl("hold", "od=on", "--", "no-such-command", status=127)
    assert laptop.switch.value == 0


def test_what_the_machine_lacks_is_a_warning(laptop):
    laptop.start()
    finish(start_hold(laptop, "abot=on", "refresh=75", "od=on"))
    assert [event.value for event in laptop.switch.events] == [1, 0]
    warnings = laptop.logs()["panelctl.0"].splitlines()
    assert all(line.startswith("panelctl: warning: ") for line in warnings)
    assert len(warnings) == 2 and "abot" in str(warnings) and "75" in str(warnings)


def test_a_name_that_no_profile_has_runs_nothing(laptop):
    laptop.start()
    result = laptop.run(PANELCTL, "hold", "od=on", "overdirve=on", "--", "echo", "ran")
    assert (result.returncode, result.stdout) == (2, "") and "overdirve" in result.stderr
    assert laptop.switch.events == []


def test_without_the_right_the_command_still_runs(laptop, other_uid):
    laptop.start()
    result = laptop.run(PANELCTL, "hold", "od=on", "--", "echo", "ran", uid=other_uid)
    assert (result.returncode, result.stdout) == (0, "ran\n") and "not held" in result.stderr
    assert laptop.switch.events == []


def test_it_is_taken_when_the_daemon_starts_late_and_after_each_restart(laptop):
    process = start_hold(laptop, "od=on")
    assert "paneld is not running" in laptop.logs()["panelctl.0"]
    for _ in range(2):
        laptop.start()
        wait_equal(lambda: list(laptop.panel.Reasons), ["overdrive"])
        wait_equal(lambda: laptop.switch.value, 1)
        laptop.daemon.kill()
    laptop.start()
    wait_equal(lambda: list(laptop.panel.Reasons), ["overdrive"])
    finish(process)
    wait_equal(lambda: laptop.switch.value, 0)


def test_it_outlives_the_bus(laptop):
    laptop.start()
    process = start_hold(laptop, "od=on")
    laptop.restart_bus()
    laptop.daemon.wait()
    laptop.start()
    wait_equal(lambda: (list(laptop.panel.Reasons), laptop.switch.value), (["overdrive"], 1))
    finish(process)
    wait_equal(lambda: laptop.switch.value, 0)


def test_a_hold_that_was_refused_is_taken_when_its_session_is_active(laptop, other_uid):
    laptop.logind.add_session("2", uid=other_uid, active=False)
    laptop.start()
    process = start_hold(laptop, "od=on", program=Path(shutil.copy(PANELCTL, laptop.root)),
                         user=other_uid, group=other_uid, extra_groups=[], cwd=laptop.root,
                         env={"XDG_SESSION_ID": "2"})
    assert laptop.switch.value == 0
    laptop.logind.activate("2")
    wait_equal(lambda: laptop.switch.value, 1)
    finish(process)
    wait_equal(lambda: laptop.switch.value, 0)
    # A request in the middle of the change of session may get a note of its own.
    assert laptop.logs()["panelctl.0"].count("the settings are not held") == 1
