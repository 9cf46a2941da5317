# SPDX-License-Identifier: MIT
"""The disk under /var/lib/paneld: it fills up, turns read-only, or kills a writer midway."""

import errno
from typing import Optional

from .calls import refusal

_KILL = 0


class Disk:
    """A step is an "open" for writing, a byte of a "write", an "fsync" or a "rename"."""

    def __init__(self) -> None:
        self.operations: list[str] = []  # every attempt
        self.steps = 0
        self.kill_after_steps: Optional[int] = None
        self.free_bytes: Optional[int] = None
        self.read_only = False
        self.fails_to_sync = False

    @property
    def replacements(self) -> int:
        return self.operations.count("rename")

    def attempt(self, operation: str, steps: int) -> int:
        """Returns how many of the steps the caller may take."""
        self.operations.append(operation)
        if self.read_only:
            raise refusal(errno.EROFS)
        if operation == "fsync" and self.fails_to_sync:
            raise refusal(errno.EIO)
        if operation == "write" and self.free_bytes is not None:
            if self.free_bytes == 0:
                raise refusal(errno.ENOSPC)
            steps = min(steps, self.free_bytes)
            self.free_bytes -= steps
        if self.kill_after_steps is not None:
            if self.kill_after_steps == 0:
                self.kill_after_steps = None
                return _KILL
            steps = min(steps, self.kill_after_steps)
            self.kill_after_steps -= steps
        self.steps += steps
        return steps
