# SPDX-License-Identifier: MIT
"""Waiting for conditions."""

import time
from typing import Callable, Optional, TypeVar

T = TypeVar("T")

# Only a failing test waits this long.
TIMEOUT = 30.0


def wait_for(condition: Callable[[], Optional[T]], what: str = "", timeout: float = TIMEOUT) -> T:
    """Returns the condition's first true result."""
    deadline = time.monotonic() + timeout
    pause = 0.0003
    while not (result := condition()):
        if time.monotonic() > deadline:
            code = condition.__code__
            what = what or f"the condition at {code.co_filename}:{code.co_firstlineno}"
            raise AssertionError(f"timed out waiting for {what}")
        time.sleep(pause)
        pause = min(pause * 1.5, 0.05)
    return result


def wait_equal(read: Callable[[], object], expected: object, timeout: float = TIMEOUT) -> None:
    try:
        wait_for(lambda: read() == expected, timeout=timeout)
    except AssertionError:
        raise AssertionError(f"timed out waiting for {expected!r}; it is {read()!r}") from None
