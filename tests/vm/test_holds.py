# SPDX-License-Identifier: MIT
"""Holds and dimming belong to a login, as the real logind keeps it."""

import pytest

from tests.vm.guest import wait_until

HOLD = "panelctl hold brightness=90 overdrive=on -- sleep infinity"
# Desktops run their applications and idle daemons outside the session's scope.
AS_USER_SERVICE = "systemd-run --user --quiet"


def start_hold(session, laptop):
    """Returns the holder's process."""
    holder = session.run(f"{HOLD} & echo $!").stdout.strip()
    wait_for_hold(laptop, True)
    return holder


def wait_for_hold(laptop, in_force):
    laptop.wait_for_level(900 if in_force else 400)
    wait_until(lambda: laptop.last("panel_od")["on"] == in_force, f"overdrive {in_force}")


def test_the_command_runs_with_the_settings_and_its_status_is_passed_on(lit_laptop, login):
    command = "cat /sys/class/backlight/*/brightness; exit 7"

    result = login("alice").run(f"panelctl hold brightness=90 -- sh -c '{command}'", check=False)

    assert (result.status, result.stdout) == (7, "900\n")
    assert lit_laptop.level() == 400


def test_a_hold_outlasts_a_crash_of_the_daemon_but_not_its_holder(paneld, lit_laptop, login, guest):
    alice = login("alice")
    holder = start_hold(alice, lit_laptop)
    before = paneld.unit_property("MainPID")

    guest.run(f"kill -KILL {before}")
    wait_until(lambda: paneld.unit_property("MainPID") not in (before, "0"), "a new process")
    wait_until(lambda: "hold" in str(paneld.get("Panel", "Reasons")), "the hold to be taken again")
    wait_for_hold(lit_laptop, True)

    alice.run(f"kill -KILL {holder}")
    wait_for_hold(lit_laptop, False)


@pytest.mark.parametrize("launcher", ["", AS_USER_SERVICE], ids=["session", "user service"])
def test_a_hold_is_in_force_only_while_its_session_is_active(lit_laptop, login, launcher):
    bob, alice = login("bob", vt=2), login("alice")
    alice.run(f"{launcher} {HOLD} &")
    wait_for_hold(lit_laptop, True)

    bob.activate()
    wait_for_hold(lit_laptop, False)
    alice.activate()
    wait_for_hold(lit_laptop, True)

    alice.close()
    wait_for_hold(lit_laptop, False)


def test_a_session_in_the_background_can_neither_hold_nor_dim(lit_laptop, login):
    bob = login("bob", vt=2)
    login("alice")

    for command in "hold brightness=90 -- true", "dim", "rule ac brightness=90":
        assert "active" in bob.run(f"panelctl {command}", check=False).stderr

    assert lit_laptop.levels() == []


@pytest.mark.parametrize("launcher", ["", f"{AS_USER_SERVICE} --wait"],
                         ids=["session", "user service"])
def test_dimming_ends_with_a_login_that_leaves_a_process_behind(lit_laptop, login, guest, launcher):
    alice = login("alice")
    alice.run("sleep infinity &")
    alice.run(f"{launcher} panelctl dim 10")
    lit_laptop.wait_for_level(100)

    guest.run(f"systemctl stop {alice.unit}")

    lit_laptop.wait_for_level(400)
    assert guest.output(f"loginctl show-session --value -p State {alice.id}") == "closing"


def test_dimming_does_not_darken_the_next_user_and_is_not_saved(lit_laptop, login, guest):
    bob, alice = login("bob", vt=2), login("alice")
    alice.run("panelctl dim 10")
    lit_laptop.wait_for_level(100)

    bob.activate()
    lit_laptop.wait_for_level(400)

    bob.run("panelctl dim 10")
    lit_laptop.wait_for_level(100)
    guest.run("systemctl restart paneld")
    lit_laptop.wait_for_level(400)
