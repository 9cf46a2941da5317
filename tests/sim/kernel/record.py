# SPDX-License-Identifier: MIT
"""The ordered record of all that reached the devices."""

import errno
from dataclasses import dataclass, field
from typing import Any

OUTSIDE = "outside"


@dataclass
class Event:
    device: str
    what: str  # an attribute, a GPIO line, or an operation such as "open" or "commit"
    value: Any
    by: str  # the program's name, or OUTSIDE for the test itself
    error: int = 0  # the errno that the device answered with
    time: float = field(default=0, compare=False, repr=False)

    def __str__(self) -> str:
        text = f"{self.device}: {self.what}"
        if isinstance(self.value, dict):
            text += "".join(f" {key}={value}" for key, value in self.value.items())
        elif self.value is not None:
            text += f" = {self.value!r}"
        if self.error:
            text += f" refused with {errno.errorcode[self.error]}"
        return text if self.by == "paneld" else f"{text} ({self.by})"
