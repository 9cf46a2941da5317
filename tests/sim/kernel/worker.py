# SPDX-License-Identifier: MIT
"""How far paneld's writer threads have come; ../shim/worker.c is the other end."""

import mmap
from pathlib import Path

_STARTED, _FINISHED = range(2)


class Worker:
    def __init__(self, path: Path) -> None:
        self.path = path
        with path.open("w+b") as file:
            file.truncate(2 * 8)
            self._shared = memoryview(mmap.mmap(file.fileno(), 0)).cast("Q")

    @property
    def started(self) -> int:
        """The number of writes that the loop has handed over."""
        return self._shared[_STARTED]

    @property
    def finished(self) -> int:
        """The number of those whose result the loop has taken."""
        return self._shared[_FINISHED]

    def reset(self) -> None:
        self._shared[_STARTED] = self._shared[_FINISHED] = 0
