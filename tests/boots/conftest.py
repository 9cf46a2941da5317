# SPDX-License-Identifier: MIT
"""Each test boots a guest of its own, with the fixtures of tests/vm."""

from tests.vm.conftest import (  # noqa: F401
    new_computer, package, pytest_runtest_makereport, released, upgraded,
)
