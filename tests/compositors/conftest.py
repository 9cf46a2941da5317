# SPDX-License-Identifier: MIT
import pytest

from tests.compositors.fixtures import start_desktop  # noqa: F401
from tests.compositors.registry import Registry


@pytest.fixture
def registry(laptop):
    """Stands in for the daemon."""
    service = Registry(laptop.bus)
    service.start()
    return service


@pytest.fixture
def serve(start_desktop, registry):  # noqa: F811
    """Starts a compositor and its agent, and waits for the agent to register."""
    def start(*arguments, **options):
        desktop = start_desktop(*arguments, **options)
        count = len(registry.registrations)
        desktop.start_agent()
        registry.wait_for_registrations(count + 1)
        return desktop

    return start
