# SPDX-License-Identifier: MIT
"""What the report of a failed test shows of its guest."""

from tests.vm.guest import Guest
from tests.vm.laptop import Laptop

LINES = 60


def evidence(guest: Guest, laptop: Laptop | None) -> list[tuple[str, str]]:
    if not guest.machine.running:
        return []
    journal = guest.run(f"journalctl -o short-monotonic -n {LINES}", check=False)
    sections = [("The guest's journal", journal.stdout)]
    if laptop:
        events = laptop.history()[-LINES:]
        sections.append(("What reached the hardware", "\n".join(map(str, events))))
    return sections
