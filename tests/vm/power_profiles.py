# SPDX-License-Identifier: MIT
"""The real services behind the power-profiles bus API, and the checks that each must pass."""

from collections.abc import Iterator
from contextlib import contextmanager

import pytest

from tests.vm.extras import installed
from tests.vm.guest import Guest
from tests.vm.laptop import Laptop
from tests.vm.service import Service

# Every one of them has the older name.
PROFILES = "net.hadess.PowerProfiles /net/hadess/PowerProfiles net.hadess.PowerProfiles"


@contextmanager
def power_profiles_daemon(guest: Guest) -> Iterator[str]:
    """Yields its unit. It offers `performance` only if it finds firmware that has it."""
    root = "/var/lib/power-profiles-daemon/machine"
    guest.write(f"{root}/sys/firmware/acpi/platform_profile", "balanced\n")
    guest.write(f"{root}/sys/firmware/acpi/platform_profile_choices",
                "low-power balanced performance\n")
    guest.write("/run/systemd/system/power-profiles-daemon.service.d/firmware.conf",
                f"[Service]\nEnvironment=UMOCKDEV_DIR={root}\n")
    with installed(guest, "power-profiles-daemon"):
        yield "power-profiles-daemon"


@contextmanager
def tuned_ppd(guest: Guest) -> Iterator[str]:
    """Yields its unit."""
    with installed(guest, "tuned-ppd"):
        yield "tuned-ppd"


def choose(guest: Guest, profile: str) -> None:
    guest.run(f"busctl --timeout=120 set-property {PROFILES} ActiveProfile s {profile}")


class ProfileChecks:
    """A subclass has the fixture `unit`, which installs the service."""

    @pytest.fixture(autouse=True)
    def balanced(self, unit: str, paneld: Service, lit_laptop: Laptop) -> None:
        paneld.guest.run(f"systemctl reset-failed; systemctl start {unit}", timeout=600)
        choose(paneld.guest, "balanced")

    def test_each_profile_brings_its_rule_and_balanced_the_users_own(
        self, paneld: Service, laptop: Laptop
    ) -> None:
        paneld.configure("[refresh]\nconsole = on\n")
        laptop.guest.run("systemctl restart paneld")
        paneld.ctl("rule power-saver brightness=20 refresh=min")
        paneld.ctl("rule performance overdrive=on")
        assert laptop.events("backlight", "crtc", "panel_od") == []

        choose(laptop.guest, "power-saver")
        laptop.wait_for_level(200)
        laptop.wait_for_screen(hz=60)

        choose(laptop.guest, "performance")
        laptop.wait_for("panel_od", on=1)
        laptop.wait_for_level(400)
        laptop.wait_for_screen(hz=165)

        laptop.mark()
        choose(laptop.guest, "balanced")
        laptop.wait_for("panel_od", on=0)

    def test_the_profile_is_found_at_the_start_and_lasts_as_long_as_its_service(
        self, unit: str, paneld: Service, laptop: Laptop
    ) -> None:
        choose(laptop.guest, "power-saver")
        paneld.configure("[on-power-saver]\nbrightness = 20\n")
        laptop.guest.run("systemctl restart paneld")
        laptop.wait_for_level(200)

        laptop.guest.run(f"systemctl stop {unit}")
        laptop.wait_for_level(400)

        laptop.guest.run(f"systemctl start {unit}", timeout=600)
        choose(laptop.guest, "power-saver")
        laptop.wait_for_level(200)
