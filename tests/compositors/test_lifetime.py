# SPDX-License-Identifier: MIT
"""Starting, stopping, and outliving the daemon, the bus and the compositor."""

import configparser
import shutil
import signal
import subprocess

import pytest

from tests.compositors.desktop import unused_display
from tests.sim.bus import BUS_DRIVER
from tests.sim.client import NAME, refused
from tests.sim.programs import AGENT
from tests.sim.wait import TIMEOUT, wait_for

UNAVAILABLE = 69


def agent_logs(laptop):
    return "".join(log for name, log in laptop.logs().items() if name.startswith(AGENT.name))


def is_on_bus(registry, name):
    return registry.connection.call(BUS_DRIVER, "NameHasOwner", "s", name)


def test_it_waits_for_the_daemon_and_registers_with_each_new_one(laptop, start_desktop, registry):
    registry.stop()
    desktop = start_desktop()
    desktop.start_agent()
    wait_for(lambda: "paneld is not running" in agent_logs(laptop))
    registry.start()
    assert registry.wait_for_registrations(1).outputs[0].rate == 165000

    registry.set_rate(60000)
    registry.restart()
    assert registry.wait_for_registrations(2).outputs[0].rate == 60000
    registry.set_rate(165000)
    assert desktop.hz == 165


def test_a_new_daemon_does_not_wait_for_the_old_ones_request(serve, registry):
    desktop = serve()
    desktop.behave("ignore")
    registry.begin_rate(60000)
    wait_for(lambda: desktop.requests)
    desktop.behave("obey")
    registry.restart()
    registry.wait_for_registrations(2)
    registry.set_sync(True)
    assert (desktop.hz, desktop.sync) == (165, 1)


def test_it_outlives_the_system_bus(laptop, serve, registry):
    desktop = serve()
    registry.stop()
    laptop.restart_bus()
    registry.start()
    registry.wait_for_registrations(2)
    registry.set_rate(60000)
    assert desktop.hz == 60


def test_it_waits_for_the_system_bus(laptop, start_desktop, registry):
    address = laptop.root / "later-bus"
    start_desktop().start_agent(DBUS_SYSTEM_BUS_ADDRESS=f"unix:path={address}")
    wait_for(lambda: "waiting for the system bus" in agent_logs(laptop))
    address.symlink_to(laptop.bus.address.removeprefix("unix:path="))
    assert registry.wait_for_registrations(1).backend == "wlr"


def test_only_the_owner_of_the_daemons_name_is_obeyed(laptop, serve, registry):
    desktop = serve()
    with refused("NotAuthorized", "only paneld"):
        laptop.bus.connect().call(registry.agent, "SetRate", "su", "eDP-1", 60000)
    registry.connection.call(BUS_DRIVER, "ReleaseName", "s", NAME)
    with refused("NotAuthorized", "only paneld"):
        registry.set_sync(True)
    assert desktop.requests == []


@pytest.mark.parametrize("kind, differences", [
    ("wlr4", {"XDG_SESSION_ID": ""}), ("mutter43", {"WAYLAND_DISPLAY": ""})])
def test_a_second_agent_for_the_session_leaves(laptop, serve, registry, kind, differences):
    desktop = serve(kind)
    first = desktop.agent
    assert desktop.start_agent(**differences).wait(TIMEOUT) == 0
    assert "already serves this session" in agent_logs(laptop)
    assert len(registry.registrations) == 1

    first.kill()
    first.wait()
    desktop.start_agent()
    registry.wait_for_registrations(2)
    registry.set_rate(60000)
    assert desktop.hz == 60


def test_each_session_of_a_user_has_its_own_agent(serve, registry):
    first = serve("wlr4")
    second = serve("kwin5", "2", runtime_dir=first.runtime_dir)
    assert [(each.session, each.backend) for each in registry.registrations] == [
        ("1", "wlr"), ("2", "kwin")]
    registry.set_rate(60000)
    assert (first.hz, second.hz) == (165, 60)


def test_a_session_id_that_the_daemon_refuses_is_left_out(serve, registry):
    registry.unknown_sessions.add("1")
    serve()
    assert registry.registrations[0].session == ""


def test_a_swaysock_of_another_session_is_not_used(start_desktop, registry):
    other = start_desktop("sway1.7", "2")
    desktop = start_desktop("sway1.7")
    desktop.start_agent(SWAYSOCK=str(next(other.runtime_dir.glob("sway-ipc.*"))))
    registry.wait_for_registrations(1)
    registry.set_sync(True)
    assert (desktop.sync, other.sync) == (1, 0)


def test_swaysock_names_an_unusual_socket(start_desktop, registry):
    desktop = start_desktop("sway1.7")
    path = next(desktop.runtime_dir.glob("sway-ipc.*")).rename(desktop.runtime_dir / "moved")
    desktop.start_agent(SWAYSOCK=str(path))
    assert registry.wait_for_registrations(1).backend == "sway"


@pytest.mark.parametrize("kind", ["sway1.7", "kwin5", "mutter43", "x11"])
def test_a_compositor_that_crashes_is_served_again_after_its_restart(serve, registry, kind):
    desktop = serve(kind)
    desktop.behave("crash")
    with refused("DeviceFailed"):
        registry.set_rate(60000)
    wait_for(lambda: not is_on_bus(registry, registry.registrations[0].sender))

    # Held still, so that the agent's patience does not depend on the speed of this machine.
    desktop.agent.send_signal(signal.SIGSTOP)
    desktop.process.wait(TIMEOUT)
    desktop.stop_compositor()
    desktop.start_compositor()
    desktop.agent.send_signal(signal.SIGCONT)
    registry.wait_for_registrations(2)
    registry.set_rate(60000)
    assert desktop.hz == 60


def test_it_ends_with_the_session(serve):
    desktop = serve()
    desktop.stop_compositor()
    assert desktop.agent.wait(TIMEOUT) == 0


@pytest.mark.parametrize("kind", ["wlr4", "mutter43", "x11"])
def test_it_answers_and_stops_although_the_compositor_hangs(serve, registry, kind):
    desktop = serve(kind)
    desktop.freeze()
    reply = registry.begin_rate(60000)
    with refused("Busy"):
        registry.set_sync(False)
    desktop.agent.terminate()
    assert desktop.agent.wait(TIMEOUT) == 0
    with refused("DeviceFailed"):
        reply.result()


def test_an_unsupported_desktop_is_named(laptop, start_desktop, registry):
    desktop = start_desktop("weston")
    agents = [desktop.start_agent(),
              desktop.start_agent(WAYLAND_DISPLAY="", DISPLAY=unused_display()),
              desktop.start_agent(WAYLAND_DISPLAY="")]
    assert [agent.wait(TIMEOUT) for agent in agents] == [UNAVAILABLE] * 3
    for words in ("no compositor at WAYLAND_DISPLAY=wayland-1 offers", "no local X server",
                  "within the graphical session"):
        assert agent_logs(laptop).count(words) == 1
    assert registry.registrations == []


def test_the_unit_does_not_restart_it_under_an_unsupported_desktop():
    unit = configparser.ConfigParser()
    assert unit.read(AGENT.with_suffix(".service"))
    assert unit["Service"]["Restart"] == "on-failure"
    assert unit["Service"]["SuccessExitStatus"] == "UNAVAILABLE"


def test_the_autostart_file_is_valid():
    if not shutil.which("desktop-file-validate"):
        pytest.skip("needs desktop-file-utils")
    result = subprocess.run(["desktop-file-validate", AGENT.with_suffix(".desktop")],
                            capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (0, "")


def test_options(laptop):
    assert laptop.run(AGENT, "--version").stdout.startswith("paneld-agent 0.")
    assert "--verbose" in laptop.run(AGENT, "--help").stdout
    for argument in ("--backend", "sway"):
        result = laptop.run(AGENT, argument)
        assert result.returncode == 2 and argument in result.stderr
