# SPDX-License-Identifier: MIT
"""
Seeded days of choices, outside writes, situations, holds, sleeps and restarts. Whenever no rule or
hold is in force, the devices and the saved state have what the user last chose outside them.
"""

import os
import random

import pytest

from tests.sim.desk import NOTHING, OWN, SITUATIONS, Desk, Values, as_text

pytestmark = pytest.mark.usefixtures("stopped_clock")

SEEDS = range(int(os.environ.get("PANELD_SEEDS", 4)))
ROUNDS, EVENTS_PER_ROUND = 4, 10
NAMES = Values._fields


class Day:
    def __init__(self, machine, seed):
        self.machine, self.desk = machine, Desk(machine)
        self.chance = chance = random.Random(seed)
        # No level comes twice, so none looks like an undo. Those of rules are the lower ones.
        self.low_levels = chance.sample([n / 2 for n in range(24, 90)], 66)
        self.levels = chance.sample([n / 2 for n in range(102, 200) if n != 160], 97)

        self.situations = {"ac"}
        self.holders = []
        self.dimmed = False
        self.configured = {situation: self.some_settings()
                           for situation in chance.sample(SITUATIONS[1:], 3)}
        self.user_rules = {}
        own = chance.choice([OWN, NOTHING])
        self.desk.start("".join(
            f"[on-{situation}]\n" + "".join(f"{name} = {value}\n"
                                            for name, value in as_text(settings).items())
            for situation, settings in self.configured.items()), own)
        # What each setting's lasting choice may be. choose() tells when there are two.
        self.own = {name: {value} for name, value in self.desk.devices._asdict().items()}
        self.must_be_saved = set(NAMES) if own is OWN else set()

    def value_for(self, name, levels):
        if name == "brightness":
            return levels.pop()
        return self.chance.choice([60, 165] if name == "refresh" else [False, True])

    def some_settings(self):
        return {name: self.value_for(name, self.low_levels)
                for name in self.chance.sample(NAMES, self.chance.randint(1, 3))}

    def ruled(self, name, but=frozenset()):
        """The values that the rules in force give a setting."""
        rules = [{**self.configured.get(situation, {}), **self.user_rules.get(situation, {})}
                 for situation in self.situations - but]
        return {rule[name] for rule in rules if name in rule}

    def held(self, name):
        return any(name in holder.settings for holder in self.holders)

    def live(self):
        events = {self.choose: 6, self.power: 3, self.profile: 2, self.game: 2, self.hold: 3,
                  self.release: 3 * bool(self.holders), self.dim: 1, self.rule: 1, self.sleep: 1,
                  self.restart: 1, self.idle_script: 0 if self.machine.wired else 1}
        event, = self.chance.choices(list(events), list(events.values()))
        print(event.__name__, event())
        self.check()

    # Each event returns what the log of a failed test should say about it.

    def choose(self):
        desk, name = self.desk, self.chance.choice(NAMES)
        value = self.value_for(name, self.levels)
        outside = (self.chance.random() < 0.4 and not self.machine.wired
                   and value != getattr(desk.now, name))
        if not outside:
            desk.choose(name, value)
        elif name == "brightness":
            self.machine.backlight.write("brightness", round(10 * value))
        elif name == "overdrive":
            self.machine.switch.write("panel_od", int(value))
            # This firmware sends no event, so the daemon finds out when it is next asked.
            assert self.machine.panel.States["overdrive"] == value
        else:
            desk.agent.configure(*((value, None) if name == "refresh"
                                   else (None, "on" if value else "off")))
            desk.agent.update()
        assert getattr(desk.devices, name) == value
        self.dimmed &= name != "brightness"

        # A choice lasts under the mains rule, as if there were none.
        ruled, on_mains = self.ruled(name, but={"ac"}), self.ruled(name, but=set(SITUATIONS[1:]))
        if not self.held(name) and not ruled:
            self.own[name] = {value}
            self.must_be_saved.add(name)
        elif not self.held(name) and (ruled & self.own[name] or on_mains):
            # A rule that agrees with the user overrides nothing, so this choice may last.
            self.own[name].add(value)
        return name, value, "outside" if outside else "request"

    def power(self):
        online, percent = self.chance.choice([(True, 10), (False, 60), (False, 10)])
        self.set_power(online, percent)
        return online, percent

    def set_power(self, online, percent):
        self.situations -= {"ac", "battery", "low-battery"}
        self.situations.add("ac" if online else "battery")
        if not online and percent < 20:
            self.situations.add("low-battery")
        self.desk.power(online, percent)

    def profile(self, profile=None):
        profile = profile or self.chance.choice(["power-saver", "balanced", "performance"])
        self.situations = self.situations - {"power-saver", "balanced", "performance"} | {profile}
        self.machine.power_profiles.set_profile(profile)
        return profile

    def game(self):
        self.situations ^= {"game"}
        self.desk.agent.play("game" in self.situations)
        return "game" in self.situations

    def hold(self):
        if len(self.holders) == 4:
            return self.release()
        self.holders.append(self.desk.hold(**(settings := self.some_settings())))
        for name, value in settings.items():
            assert getattr(self.desk.now, name) == value or (name == "brightness" and self.dimmed)
        return settings

    def release(self):
        holder = self.holders.pop(self.chance.randrange(len(self.holders)))
        self.chance.choice([holder.release, holder.die])()
        return holder.settings

    def dim(self):
        self.dimmed = not self.dimmed
        self.machine.manager.Dim("1", 10) if self.dimmed else self.machine.manager.Undim()
        return self.dimmed

    def rule(self):
        situation = self.chance.choice(SITUATIONS)
        if self.user_rules.pop(situation, None):
            self.machine.manager.ClearRule(situation)
        else:
            self.user_rules[situation] = self.some_settings()
            self.desk.rule(situation, **self.user_rules[situation])
        return situation, self.user_rules.get(situation)

    def meanwhile(self):
        return self.chance.choice([self.power, self.profile, self.game, lambda: None])()

    def sleep(self):
        self.machine.suspend()
        happened = self.meanwhile()
        self.machine.resume()
        return happened

    def restart(self):
        self.desk.stop(how := self.chance.choice(["restart", "crash", "reboot"]))
        happened = self.meanwhile()
        self.desk.start_again()
        self.dimmed = False
        if how == "reboot":
            self.holders.clear()
        for holder in self.holders:
            holder.take()
        return how, happened

    def idle_script(self):
        if self.dimmed:
            return None
        backlight = self.machine.backlight
        before = round(10 * self.machine.light)
        backlight.write("brightness", 55)
        self.machine.advance(60)
        happened = self.meanwhile()
        self.desk.rest()
        backlight.write("brightness", before)
        return happened

    def end_everything(self):
        while self.holders:
            print("release", self.release())
        if self.dimmed:
            self.dim()
        if "game" in self.situations:
            self.game()
        if self.user_rules.pop("ac", None):
            self.machine.manager.ClearRule("ac")
        self.profile("balanced")
        self.set_power(True, 100)
        print("everything has ended")
        self.check()

    def check(self):
        saved, devices = self.desk.saved._asdict(), self.desk.now._asdict()
        for name in NAMES:
            assert saved[name] in self.own[name] or (
                saved[name] is None and name not in self.must_be_saved), name
            if self.held(name) or self.ruled(name) or (name == "brightness" and self.dimmed):
                continue
            assert devices[name] in self.own[name] and saved[name] in (devices[name], None), name
            self.own[name] = {devices[name]}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_users_own_values_come_back(either, seed):
    either.upower.start()
    day = Day(either, seed)
    for _ in range(ROUNDS):
        for _ in range(EVENTS_PER_ROUND):
            day.live()
        day.end_everything()
    either.advance(10)
    assert (either.panel.Reasons, either.clock.next_deadline_ns) == ({}, None)
