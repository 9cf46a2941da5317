# SPDX-License-Identifier: MIT
"""The guest's one seat. A desktop takes a minute to start, so it stays for the next test."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tests.desktops.desktop import Desktop
from tests.vm.guest import Guest, booted_guest
from tests.vm.guest_image import TESTING
from tests.vm.laptop import INPUT, Laptop
from tests.vm.service import Service
from tests.vm.session import Session

# In the guest, so that the next run of pytest finds the desktop of a kept one.
OCCUPANT = "/run/desktop.json"


@contextmanager
def testing_guest(package: Path) -> Iterator[Guest]:
    """Debian testing on a laptop, with the package installed."""
    with booted_guest(system=TESTING) as guest:
        guest.install(package)
        Service(guest).reset()
        laptop = Laptop(guest)
        laptop.plug()
        laptop.bind(INPUT)
        yield guest


class Leftover(Desktop):
    """Any desktop, as far as running a command in it or ending it goes."""

    def is_ready(self) -> bool:
        return False


class Seat:
    def __init__(self, laptop: Laptop) -> None:
        self.laptop = laptop
        self.guest = laptop.guest

    def _remember(self, desktop: Desktop, kind: str) -> None:
        self.guest.write(OCCUPANT, json.dumps([kind, desktop.session.save()]))

    def occupant(self, kind: type[Desktop] = Leftover) -> Desktop | None:
        """The desktop that is logged in: of that kind if it is one and had become ready."""
        if not self.guest.glob(OCCUPANT):
            return None
        name, saved = json.loads(self.guest.read(OCCUPANT))
        session = Session.resume(self.guest, saved)
        if name != kind.__name__:
            kind = Leftover
        return kind(self.laptop, session)

    def vacate(self) -> None:
        if desktop := self.occupant():
            desktop.log_out()
            self.guest.run(f"rm {OCCUPANT}")

    def clear(self) -> None:
        """No desktop, no daemon, an open lid and no monitor."""
        self.vacate()
        self._reset_laptop()

    def take(self, kind: type[Desktop]) -> Desktop:
        """That desktop, active on the bare laptop, with the daemon and the agent stopped."""
        desktop = self.occupant(kind)
        if isinstance(desktop, kind) and desktop.is_running():
            desktop.stop_agent()
            self._reset_laptop()
            if not desktop.session.is_active():
                desktop.switch_back()
        else:
            self.clear()
            desktop = kind.log_in(self.laptop)
            self._remember(desktop, "")
            desktop.wait_for_start()
            self._remember(desktop, kind.__name__)
        desktop.reset()
        return desktop

    def _reset_laptop(self) -> None:
        Service(self.guest).reset()
        self.laptop.open_lid()
        self.laptop.unplug_monitor()
