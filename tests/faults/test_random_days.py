# SPDX-License-Identifier: MIT
"""
Seeded sequences of requests, outside writes, sleeps and replugs. After each, no write of ours has
left the limits or the datasheet's order, and what is reported is what the devices have.
"""

import errno
import os
import random
from contextlib import nullcontext

import pytest

from tests.sim import edids
from tests.sim.board import board_config
from tests.sim.bus import BusError
from tests.sim.client import FADE_DEFAULT, Mirror
from tests.sim.kernel.evdev import KEY_BRIGHTNESSDOWN, KEY_BRIGHTNESSUP
from tests.sim.kernel.record import OUTSIDE

pytestmark = pytest.mark.usefixtures("stopped_clock")

SEEDS = range(int(os.environ.get("PANELD_SEEDS", 10)))
ROUNDS, EVENTS_PER_ROUND = 10, 8
RULES = ("[keys]\nhandle = always\n[on-battery]\nbrightness = 25\noverdrive = off\n"
         "[backlight]\nfade = 60\n")
EXPECTED_ERRORS = ("NoDevice", "NoPanel", "NotSupported", "InvalidValue", "DeviceFailed")


class Day:
    def __init__(self, machine, seed):
        self.machine = machine
        self.chance = chance = random.Random(seed)
        self.low, self.high = chance.choice([(1, 100), (1, 100), (10, 90), (30, 60)])
        if machine.wired:
            self.devices = [machine.card, machine.pwm_chip, machine.gpio]
        else:
            machine.add_laptop_parts(edids.DA5_1, chance.choice([7, 15, 255, 1000, 120000]))
            self.devices = [machine.card, machine.backlight, machine.switch]
        self.asleep = False
        self.lost = None
        self.charger = machine.add_supply(online=1)
        machine.add_keyboard()
        machine.start((board_config() if machine.wired else "") + RULES
                      + f"min = {self.low}\nmax = {self.high}\n")
        self.watch()

    def watch(self):
        self.machine.settle()
        self.mirror = Mirror(self.machine.connect(), "CSO1632")

    def live(self):
        events = {self.request: 8, self.wait: 4, self.key: 1, self.power: 1, self.light: 1,
                  self.sleep: 2, self.blank: 1, self.replug: 2, self.reload: 1, self.hiccup: 1,
                  self.restart: 0 if self.asleep or self.lost else 0.5,
                  self.outside_write: 0 if self.machine.wired else 4}
        for event in self.chance.choices(list(events), list(events.values()), k=EVENTS_PER_ROUND):
            print(event.__name__, event())
            self.machine.settle()

    # Each event returns what the log of a failed test should say about it.

    def request(self):
        chance = self.chance
        fade = chance.choice([0, 0, 100, FADE_DEFAULT])
        method, *arguments = call = chance.choice([
            ("SetBrightness", chance.choice([0, 100, 101, chance.uniform(0, 100)]), fade),
            ("SetBrightness", chance.randrange(100), fade),
            ("AdjustBrightness", chance.uniform(-40, 40), fade),
            ("StepBrightness", chance.randint(-6, 6), fade),
            ("SetLuminance", chance.uniform(0, 300), fade),
            ("SetEnabled", chance.random() < 0.6), ("SetAmbient", chance.random() < 0.4),
            ("SetPwmFrequency", chance.choice([199, 200, 2000, chance.randint(200, 2000)])),
            ("ToggleFeature", "overdrive")])
        try:
            getattr(self.machine.panel, method)(*arguments)
        except BusError as error:
            assert error.name.endswith(EXPECTED_ERRORS), call
            return call, error
        return call

    def wait(self):
        self.machine.advance(seconds := self.chance.choice([0.01, 0.04, 0.25, 2.5]))
        return seconds

    def key(self):
        key = self.chance.choice([KEY_BRIGHTNESSDOWN, KEY_BRIGHTNESSUP])
        self.machine.keyboard.tap(key, repeats := self.chance.randrange(4))
        return key, repeats

    def power(self):
        self.charger.set(online=1 - self.charger.attributes["online"])
        return self.charger.attributes

    def light(self):
        self.machine.sensor.set_light(lux := self.chance.choice([0, 20, 300, 50000]))
        return lux

    def outside_write(self):
        backlight = self.machine.backlight
        raw = self.chance.choice([0, 1, backlight.maximum, *[self.chance.randrange(
            backlight.maximum)] * 3])
        # A 0 that the driver drops because the panel is off leaves no trace for anyone to read.
        if backlight.plugged and (raw or self.machine.connector.powered):
            backlight.write("brightness", raw)
        return raw

    def sleep(self):
        self.asleep = not self.asleep
        (self.machine.suspend if self.asleep else self.machine.resume)()
        return self.asleep

    def blank(self):
        self.machine.connector.set_dpms(on := not self.machine.connector.dpms_on)
        return "on" if on else "off"

    def replug(self):
        machine, device = self.machine, self.lost or self.chance.choice(self.devices)
        with machine.scope.paused() if machine.wired and not self.lost else nullcontext():
            (device.plug if self.lost else device.unplug)()
            machine.settle()
        self.lost = None if self.lost else device
        return device.name, device.plugged

    def reload(self):
        self.machine.manager.Reload()

    def hiccup(self):
        machine = self.machine
        device, what = self.chance.choice(
            [(machine.pwm, "duty_cycle"), (machine.pwm, "period"), (machine.pwm, "enable"),
             (machine.gpio, "BL_EN"), (machine.gpio, "OD_EN")] if machine.wired else
            [(machine.backlight, "brightness"), (machine.backlight, "bl_power"),
             (machine.switch, "panel_od")])
        device.fail(what, errno.EIO, times=1)
        return what

    def restart(self):
        daemon = self.machine.daemon
        crash = self.chance.random() < 0.5
        daemon.kill() if crash else daemon.stop(keep_store=True)
        daemon.start()
        self.watch()
        return "after a crash" if crash else "clean"

    # The checks

    def come_to_rest(self):
        for needed, event in ((self.lost, self.replug), (self.asleep, self.sleep),
                              (not self.machine.connector.dpms_on, self.blank)):
            if needed:
                print(event.__name__, event())
        self.machine.advance(1)
        for device in self.machine.kernel.devices:
            device.mend()
        panel = self.machine.panel
        if os.strerror(errno.EIO) in panel.DeviceReason + panel.Obstacles.get("overdrive", ""):
            print("reload, for the device that could not be opened", self.reload())
        self.machine.advance(8)

    def check_writes(self):
        machine = self.machine
        if machine.wired:
            assert machine.scope.violations() == []
            levels = [signal.duty for signal in machine.scope.trace
                      if signal.enable and signal.hz == 1000]
        else:
            levels, powered = [], True
            for event in machine.backlight.events:
                if event.what == "bl_power" and not event.error:
                    powered = event.value == 0
                # Level 0 is part of switching off, since bl_power alone may do nothing.
                elif event.what == "brightness" and event.by != OUTSIDE and not event.error and (
                        event.value or powered):
                    levels.append(100 * event.value / machine.backlight.maximum)
        assert [level for level in levels if not self.low <= level <= self.high] == []
        assert [event for event in machine.record if event.error not in (0, errno.EIO)] == []

    def check_report(self):
        machine, panel = self.machine, self.machine.panel
        assert (panel.Enabled, panel.Waiting) == (machine.light > 0, False)
        if panel.Enabled:
            raw_step = 0 if machine.wired else 100 / machine.backlight.maximum
            assert panel.Brightness == pytest.approx(machine.light, abs=raw_step + 0.06)
            assert panel.PwmFrequency == (round(machine.pwm.frequency) if machine.wired else 0)
        assert panel.States["overdrive"] == machine.overdrive
        assert (self.mirror.stale(), machine.clock.next_deadline_ns) == ({}, None)

    def check_memory(self):
        machine, panel = self.machine, self.machine.panel
        self.charger.set(online=1)
        machine.advance(1)
        panel.SetAmbient(False)
        panel.SetEnabled(True)
        panel.StepBrightness(1 if panel.Brightness < self.low + 1 else -1, 0)
        panel.ToggleFeature("overdrive")
        before = machine.light, machine.overdrive, panel.PwmFrequency
        machine.reboot()
        assert (machine.light, machine.overdrive, panel.PwmFrequency) == before


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("fixture", ["bare", "board"], ids=["laptop", "board"])
def test_a_random_day(request, fixture, seed):
    machine = request.getfixturevalue(fixture)
    day = Day(machine, seed)
    for _ in range(ROUNDS):
        day.live()
        day.come_to_rest()
        day.check_writes()
        day.check_report()
    day.check_memory()
