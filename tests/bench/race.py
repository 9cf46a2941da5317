# SPDX-License-Identifier: MIT
"""Times commands and a key press in turns. It also runs alone in the guest, on a JSON plan."""

import fcntl
import itertools
import json
import os
import random
import struct
import sys
import time
from typing import NamedTuple

KEY = "key"

UI_DEV_CREATE, UI_DEV_SETUP = 0x5501, 0x405C5503
UI_SET_EVBIT, UI_SET_KEYBIT = 0x40045564, 0x40045565
EV_SYN, EV_KEY = 0, 1
KEY_BRIGHTNESSDOWN, KEY_BRIGHTNESSUP = 224, 225
DEVICE_SETTLE_SECONDS = 3
FADE_SECONDS = 0.25


class Sample(NamedTuple):
    """Times are nanoseconds of the monotonic clock."""

    name: str
    start: int
    end: int


def parse_samples(text: str) -> list[Sample]:
    return [Sample(name, int(start), int(end))
            for name, start, end in map(str.split, text.splitlines())]


class Keyboard:
    def __init__(self) -> None:
        self.fd = os.open("/dev/uinput", os.O_WRONLY)
        fcntl.ioctl(self.fd, UI_SET_EVBIT, EV_KEY)
        for key in (KEY_BRIGHTNESSDOWN, KEY_BRIGHTNESSUP):
            fcntl.ioctl(self.fd, UI_SET_KEYBIT, key)
        fcntl.ioctl(self.fd, UI_DEV_SETUP, struct.pack("4H80sI", 0, 0, 0, 0, b"Benchmark", 0))
        fcntl.ioctl(self.fd, UI_DEV_CREATE)
        time.sleep(DEVICE_SETTLE_SECONDS)

    def tap(self) -> Sample:
        press, release = (struct.pack("llHHi", 0, 0, EV_KEY, KEY_BRIGHTNESSUP, value)
                          + struct.pack("llHHi", 0, 0, EV_SYN, 0, 0) for value in (1, 0))
        start = time.monotonic_ns()
        os.write(self.fd, press)
        # A finger stays down for a while; this also keeps Python off the CPU.
        time.sleep(FADE_SECONDS)
        os.write(self.fd, release)
        return Sample(KEY, start, time.monotonic_ns())


def run_command(name: str, command: list[str], environment: dict[str, str]) -> Sample:
    silence = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    start = time.monotonic_ns()
    _, status = os.waitpid(
        os.posix_spawn(command[0], command, environment, file_actions=silence), 0)
    end = time.monotonic_ns()
    if status != 0:
        raise RuntimeError(f"{command} failed")
    return Sample(name, start, end)


def race(commands: dict[str, list[str]], environment: dict[str, str], rounds: int,
         percents: list[int], pause: float = 0, keys: bool = False) -> list[Sample]:
    """
    Each round runs everything once, in a new order. In a command, {percent} stands for the next
    of percents, and {raw} for that level of 1000.
    """
    keyboard = Keyboard() if keys else None
    names = [*commands, KEY] if keys else [*commands]
    order, levels = random.Random(0), itertools.cycle(percents)
    samples = []
    for _ in range(rounds):
        for name in order.sample(names, len(names)):
            time.sleep(pause)
            if keyboard and name == KEY:
                samples.append(keyboard.tap())
                continue
            percent = next(levels)
            command = [word.format(percent=percent, raw=10 * percent) for word in commands[name]]
            samples.append(run_command(name, command, environment))
    return samples


if __name__ == "__main__":
    for sample in race(**json.load(sys.stdin)):
        print(*sample)
