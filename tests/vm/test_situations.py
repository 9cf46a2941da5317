# SPDX-License-Identifier: MIT
"""Rules, driven by the kernel's supplies and by the real power-profiles-daemon and gamemoded."""

import pytest

from tests.vm.compositors import Sway
from tests.vm.extras import installed
from tests.vm.guest import wait_until
from tests.vm.laptop import SUPPLIES
from tests.vm.power_profiles import ProfileChecks, power_profiles_daemon
from tests.vm.service import Service


def test_the_users_rules_follow_the_charger_and_the_battery(paneld, lit_laptop, login, guest):
    lit_laptop.bind(SUPPLIES)
    alice = login("alice")
    alice.run("panelctl rule battery brightness=30 refresh=min")
    alice.run("panelctl rule low-battery brightness=10")
    paneld.configure("[refresh]\nconsole = on\n")
    guest.run("systemctl restart paneld")

    lit_laptop.set_charger(False)
    lit_laptop.wait_for_level(300)
    lit_laptop.wait_for_screen(hz=60)

    lit_laptop.set_battery(15)
    lit_laptop.wait_for_level(100)

    lit_laptop.set_charger(True)
    lit_laptop.wait_for_level(400)
    lit_laptop.wait_for_screen(hz=165)


class TestPowerProfilesDaemon(ProfileChecks):
    """This release has only the older bus name."""

    @pytest.fixture(scope="class")
    def unit(self, guest):
        with power_profiles_daemon(guest) as name:
            yield name


class TestGameMode:
    @pytest.fixture(scope="class")
    def sway(self, guest, laptop):
        Service(guest).reset()
        laptop.plug()
        with installed(guest, "gamemode"), Sway.running(laptop) as running:
            yield running

    @pytest.fixture
    def session(self, sway, paneld, laptop):
        """With a rule for games, and without gamemoded."""
        sway.session.run("systemctl --user stop gamemoded")
        paneld.start()
        sway.start_agent(paneld)
        sway.session.run("panelctl rule game overdrive=on refresh=60")
        laptop.mark()
        return sway.session

    @staticmethod
    def start_game(session):
        """Returns a command that ends it."""
        game = session.run("/usr/games/gamemoderun sleep infinity & echo $!").stdout.strip()
        return f"kill {game}"

    @staticmethod
    def wait_for_game(laptop, running):
        wait_until(lambda: laptop.last("panel_od")["on"] == running, f"overdrive {running}")
        laptop.wait_for_screen(hz=60 if running else 165)

    def test_the_rule_lasts_as_long_as_the_game(self, session, laptop):
        session.run("panelctl refresh 60 && panelctl refresh 165")
        assert session.run("pgrep -x gamemoded", check=False).stdout == ""

        end_game = self.start_game(session)
        self.wait_for_game(laptop, True)

        session.run(end_game)
        self.wait_for_game(laptop, False)

    def test_the_rule_outlasts_paneld_but_not_gamemoded(self, session, laptop, guest):
        end_game = self.start_game(session)
        self.wait_for_game(laptop, True)

        guest.run("systemctl stop paneld")
        guest.write("/sys/devices/platform/asus-nb-wmi/panel_od", "0")
        guest.run("systemctl start paneld")
        self.wait_for_game(laptop, True)

        session.run("systemctl --user kill --signal=KILL gamemoded")
        self.wait_for_game(laptop, False)
        session.run(end_game)
