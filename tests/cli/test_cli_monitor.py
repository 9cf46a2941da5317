# SPDX-License-Identifier: MIT
"""panelctl monitor, read through a pipe as a status bar reads it."""

import json
import queue
import subprocess
import threading

from tests.cli.tools import undocumented_keys
from tests.sim import edids
from tests.sim.programs import PANELCTL
from tests.sim.wait import TIMEOUT


class Monitor:
    def __init__(self, laptop, *arguments):
        self.lines = queue.Queue()
        output = laptop.spawn(PANELCTL, "monitor", *arguments).stdout
        threading.Thread(target=lambda: list(map(self.lines.put, output)), daemon=True).start()

    def next(self):
        return self.lines.get(timeout=TIMEOUT).rstrip("\n")

    def until(self, beginning):
        lines = [self.next()]
        while not lines[-1].startswith(beginning):
            lines.append(self.next())
        return lines

    def state(self):
        return self.until("apolc ")


def test_the_state_and_then_each_change(laptop):
    panel = laptop.start()
    monitor = Monitor(laptop)
    assert {"panel CSO1632", "brightness 50", "backlight on", "overdrive off", "vrr off",
            f"refresh {laptop.connector.hz}"} <= set(monitor.state())

    panel.SetBrightness(37.5, 0)
    assert monitor.next() == "brightness 37.5"
    panel.SetFeature("overdrive", True)
    assert monitor.next() == "overdrive on"
    laptop.backlight.write("brightness", 800)
    assert monitor.next() == "brightness 80"
    panel.SetAdaptiveSync(True)
    assert monitor.next() == "vrr on"


def test_a_reason_comes_and_goes(laptop):
    laptop.start()
    monitor = Monitor(laptop)
    assert not [line for line in monitor.state() if line.startswith("reason")]
    holder = laptop.spawn(PANELCTL, "hold", "od=on", "--", "cat", stdin=subprocess.PIPE)
    assert monitor.until("reason")[-1] == "reason overdrive hold cat"
    laptop.panelctl("od", "off")
    assert monitor.until("reason")[-1] == "reason overdrive overridden hold cat"
    holder.stdin.close()
    assert monitor.until("reason")[-1] == "reason overdrive none"


def test_json_suits_waybar(laptop):
    panel = laptop.start()
    monitor = Monitor(laptop, "--json")
    first = json.loads(monitor.next())
    assert first.items() >= laptop.panelctl_json().items()
    assert undocumented_keys(first) <= set(first["features"])

    def bar():
        line = json.loads(monitor.next())
        return line["text"], line["percentage"], line["class"]

    panel.SetBrightness(37.6, 0)
    assert bar() == ("38%", 38, "on")
    panel.SetEnabled(False)
    assert bar() == ("38%", 38, "off")
    laptop.daemon.kill()
    assert bar() == ("", 0, "unavailable")


def test_it_waits_for_the_daemon_and_outlives_it(laptop):
    monitor = Monitor(laptop)
    for percent in (30, 70):
        assert monitor.next().startswith("panel unavailable (paneld is not running")
        laptop.start()
        assert "panel CSO1632" in monitor.state()
        laptop.panel.SetBrightness(percent, 0)
        assert monitor.next() == f"brightness {percent}"
        laptop.daemon.kill()


def test_it_outlives_the_bus(laptop):
    laptop.start()
    monitor = Monitor(laptop)
    monitor.state()
    laptop.restart_bus()
    laptop.daemon.wait()
    monitor.until("panel unavailable")
    laptop.start().SetBrightness(30, 0)
    monitor.until("brightness 30")
    laptop.panel.SetBrightness(31, 0)
    monitor.until("brightness 31")


def test_it_follows_a_panel_that_is_replaced(laptop):
    laptop.start()
    monitor = Monitor(laptop)
    monitor.state()
    laptop.connector.set_connected(False)
    assert "no built-in panel" in monitor.until("panel unavailable")[-1]
    laptop.connector.set_connected(True, edids.datasheet(edids.DA5_2))
    monitor.until("panel CSW1652")
    laptop.panel.SetBrightness(30, 0)
    monitor.until("brightness 30")


def test_it_keeps_to_the_panel_that_is_named(laptop):
    laptop.add_backlight(laptop.add_connector(laptop.card, "eDP-2", edids.DA5_2), "second")
    laptop.start()
    monitor = Monitor(laptop, "--panel", "eDP-2")
    assert "panel CSW1652" in monitor.until("self-test ")
    laptop.panel.SetBrightness(30, 0)
    laptop.client.panel_of("CSW1652").SetBrightness(70, 0)
    assert monitor.next() == "brightness 70"


def test_it_ends_when_its_reader_does(laptop):
    laptop.start()
    process = laptop.spawn(PANELCTL, "monitor", "--json", stdout=subprocess.PIPE)
    assert json.loads(process.stdout.readline())["percentage"] == 50
    process.stdout.close()
    assert process.wait(TIMEOUT) == 0


def test_it_fails_on_a_full_disk(laptop):
    laptop.start()
    with open("/dev/full", "w") as full:
        assert "No space left" in laptop.panelctl("monitor", stdout=full, status=1)
