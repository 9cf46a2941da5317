# SPDX-License-Identifier: MIT
"""The installed paneld.service, and its clients."""

import json
from typing import Any

from tests.vm.guest import Guest, Result, wait_until

BUS_NAME = "org.paneld.Paneld1"
MANAGER_PATH = "/org/paneld/Paneld1"
PANEL_PATH = f"{MANAGER_PATH}/panel/auto"
CONFIGURATION = "/etc/paneld/paneld.conf"

# Names every pin that a panel may have, as a board made for the MNG007DA5-1 would.
BOARD_CONFIGURATION = """
[pwm]
chip = paneld-pwm
channel = 0
frequency = 1000
[pins]
backlight = BL_EN
overdrive = OD_EN
self-test = BIST
abot = ABOT
apolc = APOLC
"""


class Service:
    def __init__(self, guest: Guest) -> None:
        self.guest = guest

    def reset(self) -> None:
        """Stops the daemon, and removes its configuration and saved state."""
        self.guest.run(
            "systemctl stop paneld && { systemctl reset-failed paneld;"
            f" rm -f {CONFIGURATION} /var/lib/paneld/state.ini*; }}"
        )

    def configure(self, text: str) -> None:
        self.guest.write(CONFIGURATION, text)

    def start(self, configuration: str = "") -> None:
        if configuration:
            self.configure(configuration)
        self.guest.run("systemctl start paneld")

    def ctl(self, arguments: str, check: bool = True) -> Result:
        """Runs panelctl as root."""
        return self.guest.run(f"panelctl {arguments}", check=check, timeout=600)

    def value(self, arguments: str) -> str:
        """What panelctl prints; nothing if it fails."""
        return self.ctl(arguments, check=False).stdout.strip()

    def wait_for(self, arguments: str, value: str) -> None:
        wait_until(lambda: self.value(arguments) == value, f"panelctl {arguments} to say {value}")

    def get(self, interface: str, name: str) -> Any:
        """A property of the main panel, or of the manager."""
        path = MANAGER_PATH if interface == "Manager" else PANEL_PATH
        command = f"busctl --json=short get-property {BUS_NAME} {path} {BUS_NAME}.{interface}"
        return json.loads(self.guest.output(f"{command} {name}"))["data"]

    def unit_property(self, name: str) -> str:
        return self.guest.output(f"systemctl show --value --property={name} paneld")
