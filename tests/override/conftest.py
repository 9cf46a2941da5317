# SPDX-License-Identifier: MIT

import pytest

from tests.sim.edids import DA5_2, datasheet

pytest.register_assert_rewrite("tests.override.machine")


@pytest.fixture
def machine(tmp_path):
    """An MNG007DA5-2 on card0-eDP-1, and an empty root."""
    from tests.override.machine import Machine

    return Machine(tmp_path, datasheet(DA5_2))
