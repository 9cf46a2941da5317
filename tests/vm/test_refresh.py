# SPDX-License-Identifier: MIT
"""Refresh rate and adaptive sync, on the console and under the real compositors."""

import json

import pytest

from tests.vm.compositors import COMPOSITORS, CUSTOM, Mutter, Sway
from tests.vm.guest import wait_until
from tests.vm.laptop import DA5_2
from tests.vm.overrides import TIMING_120, drivers_edid, initramfs_updates_off, remove_overrides
from tests.vm.service import Service


def crtc(laptop):
    state = laptop.last("crtc")
    return (state["hz"], state["vrr"]) if state["active"] else None


def commits(laptop, **fields):
    return [(event["hz"], event["vrr"]) for event in laptop.events("crtc", **fields)]


def wait_for_crtc(laptop, hz, vrr):
    """A compositor answers before its next frame carries a change of sync to the driver."""
    wait_until(lambda: crtc(laptop) == (hz, vrr), f"the CRTC to have {hz} Hz and VRR {vrr}")


def mastery(laptop):
    actions = [event["action"] for event in laptop.events("card", by="paneld")]
    return [action for action in actions if action.endswith("master")]


def test_the_console_gets_the_mode_and_sync_and_master_is_dropped(paneld, lit_laptop):
    assert lit_laptop.history("card", by="paneld") == []
    assert crtc(lit_laptop) == (165, 0)

    for command, value in [("refresh", "60"), ("vrr", "on"), ("refresh", "165"), ("vrr", "off")]:
        paneld.ctl(f"{command} {value}")
        assert mastery(lit_laptop)[-1] == "drop-master"
        assert paneld.value(command) == value

    assert commits(lit_laptop) == [(60, 0), (60, 1), (165, 1), (165, 0)]


def test_the_consoles_mode_outlasts_a_restart(paneld, lit_laptop, guest):
    paneld.ctl("refresh 60")

    guest.run("systemctl restart paneld")

    assert paneld.value("refresh") == "60"
    assert commits(lit_laptop) == [(60, 0)]


def test_a_driver_without_sync_is_named_beside_the_ranges(paneld, laptop):
    laptop.plug(DA5_2, vrr_capable=False)
    paneld.start()

    refusal = paneld.ctl("vrr on", check=False)

    assert refusal.status == 1 and "driver" in refusal.stderr
    assert commits(laptop) == []
    report = json.loads(paneld.value("--json vrr"))
    assert (report["vrr_capable"], report["vrr"], round(report["rate"])) == (False, False, 165)
    assert report["allowed_range"] == [48, 165]
    assert tuple(report["driver_range"]) == laptop.vrr_range() == (60, 165)


def test_sway_after_the_console_gets_the_card_and_then_the_saved_choices(paneld, lit_laptop, guest):
    paneld.ctl("refresh 60")
    paneld.ctl("vrr on")
    lit_laptop.mark()

    with Sway.running(lit_laptop) as sway:
        guest.run("systemctl restart paneld")
        sway.configure(165)
        lit_laptop.wait_for("crtc", hz=165, by="sway")

        refusal = paneld.ctl("refresh 60", check=False)
        assert refusal.status == 1 and "paneld-agent" in refusal.stderr
        assert crtc(lit_laptop) == (165, 0)

        sway.start_agent(paneld)
        wait_for_crtc(lit_laptop, 60, 1)
        assert mastery(lit_laptop) == []


def test_sway_keeps_its_card_through_a_hung_agent_and_another_console(paneld, lit_laptop, login):
    with Sway.running(lit_laptop) as sway:
        sway.start_agent(paneld)

        sway.session.run("systemctl --user kill --signal=STOP paneld-agent")
        refusal = paneld.ctl("refresh 60", check=False)
        sway.session.run("systemctl --user kill --signal=KILL paneld-agent")
        assert refusal.status == 1 and "agent" in refusal.stderr
        assert crtc(lit_laptop) == (165, 0)
        # Its unit starts it again.
        wait_until(lambda: paneld.ctl("refresh 165", check=False).status == 0, "a new agent")

        bob = login("bob", vt=2)
        lit_laptop.mark()
        bob.run("panelctl refresh 60")
        assert commits(lit_laptop, by="paneld") == [(60, 0)]
        assert commits(lit_laptop, by="sway") == []

        sway.session.activate()
        sway.wait_for_agent(paneld)
        wait_for_crtc(lit_laptop, 60, 0)
        sway.session.run("panelctl refresh 165")
        assert commits(lit_laptop, by="sway")[-1] == (165, 0)


@pytest.fixture(scope="module")
def edited_edid(guest, laptop):
    """What the driver holds of an MNG007DA5-2 after `refresh add 120`."""
    service = Service(guest)
    service.reset()
    laptop.plug(DA5_2)
    with initramfs_updates_off(guest):
        try:
            service.ctl("refresh add 120")
            return drivers_edid(laptop)
        finally:
            remove_overrides(guest)


@pytest.mark.parametrize("kind", COMPOSITORS, scope="class")
class TestDesktop:
    """One start of each compositor serves all of these."""

    @pytest.fixture(scope="class")
    def compositor(self, kind, guest, laptop, edited_edid):
        Service(guest).reset()
        laptop.plug(edited_edid)
        with kind.running(laptop) as running:
            yield running

    @pytest.fixture
    def desktop(self, compositor, paneld, laptop):
        """At 165 Hz, with a fresh daemon that the agent has to find again."""
        compositor.configure(165)
        wait_until(lambda: crtc(laptop) and crtc(laptop)[0] == 165, "165 Hz")
        paneld.start()
        compositor.start_agent(paneld)
        laptop.mark()
        return compositor

    def test_the_user_changes_the_rate_and_nothing_else(self, desktop, paneld, laptop):
        assert desktop.session.run("panelctl refresh").stdout == "165\n"

        desktop.session.run("panelctl refresh 60")
        laptop.wait_for("crtc", active=1, hz=60, width=2560, height=1600)
        assert paneld.value("refresh") == "60"

        desktop.session.run("panelctl refresh 120")
        laptop.wait_for("crtc", **TIMING_120)
        assert desktop.layout() == CUSTOM
        assert mastery(laptop) == []

    def test_sync_is_switched_or_honestly_refused(self, desktop, paneld, laptop):
        if isinstance(desktop, Mutter):
            refusal = desktop.session.run("panelctl vrr on", check=False)
            assert refusal.status == 1 and "GNOME 46" in refusal.stderr
            assert (paneld.value("vrr"), commits(laptop)) == ("off", [])
            return

        for value, vrr in (("on", 1), ("off", 0)):
            desktop.session.run(f"panelctl vrr {value}")
            wait_for_crtc(laptop, 165, vrr)
            assert paneld.value("vrr") == value
        assert desktop.layout() == CUSTOM
        assert mastery(laptop) == []

    def test_a_change_in_its_own_settings_reaches_the_bus(self, desktop, paneld, laptop):
        desktop.configure(60)

        laptop.wait_for("crtc", active=1, hz=60)
        wait_until(lambda: round(paneld.get("Refresh", "Rate")) == 60, "the new rate")
        assert laptop.events("card", by="paneld") == []
