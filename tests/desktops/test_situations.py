# SPDX-License-Identifier: MIT
"""Rules, driven by Debian testing's power-profiles-daemon, tuned-ppd and UPower."""

import pytest

from tests.vm.guest import wait_until
from tests.vm.laptop import SUPPLIES
from tests.vm.power_profiles import ProfileChecks, power_profiles_daemon, tuned_ppd

pytestmark = pytest.mark.xdist_group("console")

UPOWER = "org.freedesktop.UPower /org/freedesktop/UPower org.freedesktop.UPower"


@pytest.fixture(scope="module")
def no_desktop(seat):
    seat.clear()


@pytest.fixture
def lit_laptop(no_desktop, paneld, laptop):
    paneld.reset()
    paneld.start()
    for choice in "brightness 40", "refresh 165", "overdrive off":
        paneld.ctl(choice)
    laptop.mark()
    return laptop


class TestPowerProfilesDaemon(ProfileChecks):
    @pytest.fixture(scope="class")
    def unit(self, no_desktop, guest):
        with power_profiles_daemon(guest) as name:
            yield name


class TestTuned(ProfileChecks):
    @pytest.fixture(scope="class")
    def unit(self, no_desktop, guest):
        with tuned_ppd(guest) as name:
            yield name


@pytest.fixture
def upower(lit_laptop, guest):
    """Reads a property of UPower, on a laptop with a battery."""
    def read(name):
        return guest.output(f"busctl get-property {UPOWER} {name}")

    lit_laptop.bind(SUPPLIES)
    guest.run("systemctl start upower")
    yield read
    lit_laptop.unbind(SUPPLIES)


def test_upower_tells_of_a_battery_that_drains_in_silence(upower, paneld, laptop, guest):
    paneld.ctl("rule battery brightness=30")
    paneld.ctl("rule low-battery brightness=10")

    laptop.set_charger(False)
    laptop.wait_for_level(300)
    wait_until(lambda: upower("OnBattery") == "b true", "UPower to agree")

    laptop.set_battery(15, uevent=False)
    laptop.wait_for_level(100)

    laptop.set_charger(True)
    laptop.wait_for_level(400)
    wait_until(lambda: upower("OnBattery") == "b false", "UPower to agree")
