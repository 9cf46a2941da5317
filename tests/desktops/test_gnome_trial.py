# SPDX-License-Identifier: MIT
"""A rate without a datasheet, tried from the menu in the real GNOME Shell."""

import pytest

from tests.desktops.choices import choose, is_late
from tests.desktops.gnome import Gnome
from tests.desktops.quick_settings import QuickSettings
from tests.sim import fast_edids
from tests.vm.laptop import DA5_1, datasheet_edid
from tests.vm.overrides import initramfs_updates_off, remove_overrides

pytestmark = pytest.mark.xdist_group("added-rate")

UNTRIED = "120 Hz (untried)"


@pytest.fixture
def menu(seat, laptop, paneld, guest):
    """GNOME lists an added mode only from the next login, so this is a session of its own."""
    seat.clear()
    # Only the panel changes, because the later tests need the lid that the services have.
    laptop.replace_panel(fast_edids.BY_BLANKING)
    with initramfs_updates_off(guest):
        try:
            paneld.start()
            paneld.ctl("refresh add 120")
            desktop = seat.take(Gnome)
            paneld.start()
            desktop.start_agent()
            yield QuickSettings(desktop)
        finally:
            seat.clear()
            remove_overrides(guest)
            laptop.replace_panel(datasheet_edid(DA5_1))


def try_rate(menu, paneld, answer):
    """Returns whether the Shell was quick enough to begin the trial."""
    desktop = menu.desktop
    choose(desktop, "refresh 165")
    menu.expect(subtitle="165 Hz")
    menu.choose(UNTRIED)
    (text,) = desktop.wait_until(lambda: menu.questions() or menu.notifications(), "the question")
    if is_late(text):
        return False
    assert text == "Keep 120 Hz?"
    menu.answer(answer)
    desktop.wait_until(lambda: paneld.get("Refresh", "TrialRate") == 0, "the end of the trial")
    assert all(is_late(each) or "trial" in each for each in menu.notifications())
    return True


def test_the_dialog_goes_back_or_keeps_the_rate(menu, paneld, laptop):
    wait_until = menu.desktop.wait_until
    menu.expect(entries=["165 Hz", UNTRIED, "60 Hz", "Adaptive Sync", "Overdrive"])

    wait_until(lambda: try_rate(menu, paneld, "Go Back"), "a trial", timeout=600)
    laptop.wait_for("crtc", hz=120)
    laptop.wait_for_screen(hz=165)
    assert paneld.get("Refresh", "UnconfirmedRates")

    # On an emulated CPU, the answer can come after the trial's end.
    wait_until(lambda: try_rate(menu, paneld, "Keep")
               and not paneld.get("Refresh", "UnconfirmedRates"), "a kept trial", timeout=600)
    menu.expect(subtitle="120 Hz", checked=["120 Hz"])
    assert laptop.screen()["hz"] == 120
