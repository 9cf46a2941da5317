# SPDX-License-Identifier: MIT
"""For any conftest.py on the simulated laptop: from tests.compositors.fixtures import ..."""

from contextlib import ExitStack
from typing import Any, Callable, Iterator

import pytest

from tests.compositors.desktop import Desktop
from tests.sim.laptop import Laptop
from tests.sim.programs import AGENT


@pytest.fixture
def start_desktop(laptop: Laptop) -> Iterator[Callable[..., Desktop]]:
    """Opens a graphical session with a compositor; takes the arguments of Desktop."""
    if not AGENT.exists():
        pytest.skip("paneld-agent was not built")

    with ExitStack() as desktops:
        def start(kind: str = "wlr4", session: str = "1", **options: Any) -> Desktop:
            if not laptop.card.master:
                laptop.card.start_compositor()
            laptop.logind.add_session(session, type="wayland")
            desktop = Desktop(laptop, kind, session, **options)
            desktops.callback(desktop.close)
            return desktop

        yield start
