# SPDX-License-Identifier: MIT
"""Makes the user's choices, and reads those that the daemon has saved."""

import configparser

from tests.desktops.desktop import Desktop
from tests.vm.guest import Guest, Result

STATE_FILE = "/var/lib/paneld/state.ini"


def is_late(message: str) -> bool:
    return any(words in message.lower() for words in ("did not answer", "compositor accepted"))


def panelctl(desktop: Desktop, arguments: str) -> Result:
    """Asks again after a deadline, which a desktop on an emulated CPU can miss."""
    def answered() -> list[Result]:
        result = desktop.run(f"panelctl {arguments}", check=False)
        return [] if is_late(result.stderr) else [result]

    return desktop.wait_until(answered, f"an answer to panelctl {arguments}")[0]


def choose(desktop: Desktop, arguments: str) -> str:
    """Returns all that panelctl printed."""
    result = panelctl(desktop, arguments)
    assert result.status == 0, result.stderr
    return result.stdout + result.stderr


def saved_text(guest: Guest) -> str:
    """The state file as it is now; empty before the first save."""
    return guest.read(STATE_FILE) if guest.glob(STATE_FILE) else ""


def saved_choices(guest: Guest) -> dict[str, str]:
    """The panel's section of the state file. Stops the daemon, which then writes what it has."""
    guest.run("systemctl stop paneld")
    state = configparser.ConfigParser()
    state.read_string(saved_text(guest))
    (panel,) = [name for name in state.sections() if name.startswith("panel ")]
    return dict(state[panel])
