# SPDX-License-Identifier: MIT
"""The agent tells the daemon, on request, whether GameMode has a client."""

import pytest

from tests.compositors.gamemode import GameMode
from tests.sim.bus import BUS_DRIVER, Connection
from tests.sim.client import refused
from tests.sim.wait import wait_for


@pytest.fixture
def desktop(serve):
    """One that has a session bus."""
    return serve("mutter48")


@pytest.fixture
def count_connections(desktop):
    """To the session bus."""
    connection = Connection(desktop.environment["DBUS_SESSION_BUS_ADDRESS"])
    yield lambda: sum(name[0] == ":" for name in connection.call(BUS_DRIVER, "ListNames"))
    connection.close()


def test_a_game_lasts_from_the_first_client_to_the_last(desktop, registry):
    with GameMode(desktop) as gamemode:
        registry.watch_games()
        registry.wait_for_games(False)
        gamemode.set_clients(1)
        registry.wait_for_games(False, True)
        for count in 2, 1, 0:
            gamemode.set_clients(count)
        registry.wait_for_games(False, True, False)


def test_each_request_is_answered_with_the_game_that_runs_already(desktop, registry):
    with GameMode(desktop, clients=1):
        registry.watch_games()
        registry.wait_for_games(True)
        registry.watch_games()
        registry.wait_for_games(True, True)


def test_gamemoded_may_start_late_and_leave_during_a_game(desktop, registry):
    registry.watch_games()
    registry.wait_for_games(False)
    with GameMode(desktop, clients=1):
        registry.wait_for_games(False, True)
    registry.wait_for_games(False, True, False)
    with GameMode(desktop) as gamemode:
        gamemode.set_clients(1)
        registry.wait_for_games(False, True, False, True)


@pytest.mark.parametrize("end", [lambda registry: registry.watch_games(False),
                                 lambda registry: registry.restart()], ids=["told", "new daemon"])
def test_it_listens_only_while_the_daemon_wants_to_know(registry, count_connections, end):
    idle = count_connections()
    registry.watch_games()
    registry.wait_for_games(False)
    assert count_connections() == idle + 1
    end(registry)
    wait_for(lambda: count_connections() == idle, "the agent to stop listening")


def test_without_a_session_bus_it_says_so_and_goes_on(serve, registry):
    desktop = serve("wlr4")
    with refused("NotSupported", "GameMode"):
        registry.watch_games()
    registry.set_rate(60000)
    assert (desktop.hz, registry.games) == (60, [])


def test_only_the_daemon_may_ask(laptop, desktop, registry):
    with refused("NotAuthorized", "only paneld"):
        laptop.bus.connect().call(registry.agent, "WatchGames", "b", True)
