# SPDX-License-Identifier: MIT
"""A monotonic clock that stands still until it is moved; ../shim/clock.c is the other end."""

import mmap
import time
from pathlib import Path
from typing import Optional

_NOW, _NEXT_DEADLINE, _IDLE = range(3)


class Clock:
    def __init__(self, path: Path) -> None:
        self.path = path
        with path.open("w+b") as file:
            file.truncate(3 * 8)
            self._shared = memoryview(mmap.mmap(file.fileno(), 0)).cast("Q")
        self.now_ns = time.monotonic_ns() // 10**9 * 10**9

    @property
    def now_ns(self) -> int:
        return self._shared[_NOW]

    @now_ns.setter
    def now_ns(self, value: int) -> None:
        self._shared[_NOW] = value

    @property
    def now(self) -> float:
        return self.now_ns / 1e9

    @property
    def idle(self) -> bool:
        """Whether the process waits in its event loop with nothing to do."""
        return bool(self._shared[_IDLE])

    @property
    def next_deadline_ns(self) -> Optional[int]:
        """When a timer wakes the idle process."""
        return self._shared[_NEXT_DEADLINE] or None

    def skip(self, seconds: float) -> None:
        """Time passes while the process does not get to run."""
        self.now_ns += round(seconds * 1e9)
