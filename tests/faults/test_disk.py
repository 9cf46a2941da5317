# SPDX-License-Identifier: MIT
"""A daemon that is killed while it saves, and a disk that takes nothing."""

import os
import random
import signal
from contextlib import suppress

import pytest

from tests.sim.bus import BusError

pytestmark = pytest.mark.usefixtures("stopped_clock")

KILLS = 200
SAVED = ("[state]\nversion = 1\n"
         + "".join(f"[panel AUO{product:04X}]\nbrightness = 15\n" for product in range(10))
         + "[panel CSO1632]\nbrightness = 30\n")
FAULTS = {"full": ("free_bytes", 0, "No space"), "almost full": ("free_bytes", 40, "No space"),
          "read-only": ("read_only", True, "Read-only"),
          "failing": ("fails_to_sync", True, "Input/output")}


def save_and_die(laptop, percent, steps, on_stop):
    """The kill comes after so many steps of the disk, or else when the save is over."""
    laptop.disk.kill_after_steps = steps
    with suppress(BusError):
        laptop.panel.SetBrightness(percent, 0)
        if on_stop:
            laptop.daemon.send_signal(signal.SIGTERM)
        else:
            laptop.clock.skip(2.1)
            laptop.client.ping()
            laptop.daemon.send_signal(signal.SIGKILL)
    status = laptop.daemon.wait()
    assert status == -signal.SIGKILL or (on_stop and laptop.disk.kill_after_steps == 0)
    laptop.disk.kill_after_steps = None


def test_a_kill_at_any_moment_of_a_save_leaves_the_old_state_or_the_new(laptop):
    laptop.state_file.write_text(SAVED)
    laptop.start().SetBrightness(10, 0)
    laptop.daemon.stop()
    whole, old = laptop.disk.steps, 10

    chance = random.Random(1)
    # Before the open, the first byte, the fsync and the rename, and after the rename.
    moments = [0, 1, whole - 2, whole - 1, whole] * 4
    moments += chance.sample(range(2, whole - 2), KILLS - len(moments))
    chance.shuffle(moments)
    for moment in moments:
        laptop.reboot()
        assert (laptop.light, laptop.manager.Problems) == (old, [])
        before = laptop.state_file.read_text()
        new = chance.choice([percent for percent in range(20, 100) if percent != old])
        after = before.replace(f"brightness = {old}\n", f"brightness = {new}\n")
        save_and_die(laptop, new, moment, on_stop=chance.random() < 0.5)
        assert laptop.state_file.read_text() == (after if moment == whole else before), moment
        assert len(os.listdir(laptop.state_dir)) <= 2
        old = new if moment == whole else old


@pytest.mark.parametrize("fault", FAULTS)
def test_a_disk_that_takes_nothing_stops_nothing(laptop, fault):
    attribute, value, cause = FAULTS[fault]
    laptop.state_file.write_text(SAVED)
    setattr(laptop.disk, attribute, value)
    panel = laptop.start()
    assert laptop.light == 30
    for percent in (40, 50, 60):
        panel.SetBrightness(percent, 0)
        laptop.advance(3)
        laptop.suspend()
        laptop.resume()
        assert laptop.light == percent
    assert cause in " ".join(laptop.manager.Problems)
    laptop.daemon.stop()
    assert laptop.daemon.log.count(cause) == 1
    assert (os.listdir(laptop.state_dir), laptop.state_file.read_text()) == (["state.ini"], SAVED)


@pytest.mark.parametrize("occasion", ["change", "sleep", "stop"])
def test_what_could_not_be_saved_is_saved_once_there_is_room(laptop, occasion):
    laptop.disk.free_bytes = 0
    panel = laptop.start()
    panel.SetBrightness(40, 0)
    laptop.advance(3)
    laptop.disk.free_bytes = None
    if occasion == "stop":
        laptop.daemon.stop()
    else:
        laptop.suspend() if occasion == "sleep" else panel.SetFeature("overdrive", True)
        laptop.advance(3)
        assert laptop.manager.Problems == []
    assert laptop.saved()["brightness"] == "40"


def test_a_full_disk_does_not_keep_the_daemon_awake(laptop):
    laptop.disk.free_bytes = 0
    laptop.start().SetBrightness(40, 0)
    laptop.advance(60)
    assert laptop.disk.operations and laptop.clock.next_deadline_ns is None


def test_a_corrupt_file_on_a_read_only_disk(laptop):
    laptop.state_file.write_text("garbage")
    laptop.disk.read_only = True
    laptop.start().SetBrightness(40, 0)
    assert laptop.light == 40 and "state.ini" in " ".join(laptop.manager.Problems)
    assert "state.ini.bad" not in " ".join(laptop.manager.Problems)

    laptop.disk.read_only = False
    laptop.state_file.unlink()
    laptop.panel.SetBrightness(60, 0)
    laptop.reboot()
    assert laptop.light == 60


@pytest.mark.parametrize("make", [os.mkdir, os.mkfifo])
def test_something_else_in_the_files_place_is_set_aside(laptop, make):
    make(laptop.state_file)
    laptop.start().SetBrightness(40, 0)
    laptop.reboot()
    assert laptop.light == 40 and (laptop.state_dir / "state.ini.bad").exists()


def test_a_missing_directory_stops_nothing(laptop):
    laptop.state_dir.rmdir()
    laptop.start().SetBrightness(40, 0)
    laptop.advance(3)
    assert laptop.light == 40
    assert laptop.state_file.exists() or "state.ini" in " ".join(laptop.manager.Problems)
