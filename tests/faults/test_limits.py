# SPDX-License-Identifier: MIT
"""The documented limits: what just fits works, and one more is refused by name."""

import os
import pwd

import pytest

from tests.sim.bus import BusError
from tests.sim.client import refused
from tests.sim.wait import wait_equal

pytestmark = pytest.mark.usefixtures("stopped_clock")

FILE_MAX, LINE_MAX, FADE_MAX = 256 * 1024, 190, 60000
PENDING_MAX, PENDING_PER_USER_MAX = 256, 16


def comments(size):
    return ("# a comment\n" * size)[:size]


@pytest.mark.parametrize("fits, too_much, named", [
    (comments(FILE_MAX - 21), comments(FILE_MAX - 20), "256 KiB"),
    ("[keys]\nhandle =" + "never".rjust(LINE_MAX - 8),
     "[keys]\nhandle =" + "never".rjust(LINE_MAX - 7), "190"),
    (f"fade = {FADE_MAX}", f"fade = {FADE_MAX + 1}", "60000"),
], ids=["file", "line", "fade"])
def test_the_configuration(laptop, fits, too_much, named):
    panel = laptop.start("[backlight]\nmax = 80\n" + fits)
    assert laptop.manager.Problems == []
    with refused("InvalidValue", "paneld.conf", named):
        laptop.reload("[backlight]\nmax = 60\n" + too_much)
    panel.SetBrightness(100, 0)
    assert laptop.light == 80


@pytest.mark.parametrize("file", ["config", "profile", "state"])
def test_a_huge_file_is_not_read_and_the_rest_runs(laptop, file):
    path = {"config": laptop.config, "profile": laptop.profile_dir / "huge.ini",
            "state": laptop.state_file}[file]
    path.touch()
    os.truncate(path, 2**36)
    panel = laptop.start()
    assert any(path.name in problem and "256 KiB" in problem for problem in laptop.manager.Problems)
    panel.SetBrightness(0, 0)
    assert (laptop.light, panel.Profile) == (1, "MNG007DA5-1")


def test_a_file_of_nothing_but_faults_gives_a_short_report(laptop):
    laptop.start("x\n" * (FILE_MAX // 2))
    assert 0 < len(laptop.manager.Problems) <= 100
    assert laptop.daemon.log.count("\n") < 200


def test_the_longest_fade(bare):
    bare.add_laptop_parts(maximum=7)
    panel = bare.start()
    with refused("InvalidValue", str(FADE_MAX)):
        panel.SetBrightness(100, FADE_MAX + 1)
    panel.SetBrightness(100, FADE_MAX)
    for seconds, raw in ((30, 5), (30.1, 7)):
        bare.clock.skip(seconds)
        bare.settle()
        assert bare.backlight.level == raw


def test_a_long_name_gives_a_short_error(laptop):
    with pytest.raises(BusError, match="InvalidValue") as raised:
        laptop.start().SetFeature("é" * 100000, True)
    assert len(raised.value.message) < 1000


def other_accounts(uid):
    return sorted({user.pw_uid for user in pwd.getpwall()} - {0, uid})


def fill_share(laptop, uid):
    panel = laptop.connect(uid).panel
    waiting = len(laptop.polkit.pending) + PENDING_PER_USER_MAX
    replies = [panel.begin("SetFeature", "overdrive", True) for _ in range(PENDING_PER_USER_MAX)]
    wait_equal(lambda: len(laptop.polkit.pending), waiting)
    return panel, replies


@pytest.mark.parametrize("end", ["answer", "polkit restarts", "caller leaves"])
def test_one_users_pending_authorisations(laptop, other_uid, end):
    laptop.start()
    laptop.polkit.answer = "pending"
    panel, _ = fill_share(laptop, other_uid)
    with refused("Busy", "16"):
        laptop.connect(other_uid).panel.SetFeature("overdrive", True)

    laptop.polkit.answer = "allow"
    laptop.connect(other_accounts(other_uid)[0]).panel.SetBrightness(40, 0)
    assert (laptop.light, laptop.overdrive) == (40, False)

    {"answer": lambda: laptop.polkit.resolve("deny"), "polkit restarts": laptop.polkit.restart,
     "caller leaves": panel.connection.close}[end]()
    laptop.settle()
    laptop.connect(other_uid).panel.SetFeature("overdrive", True)
    assert laptop.overdrive


def test_everybodys_pending_authorisations(laptop, other_uid):
    users = other_accounts(other_uid)[:PENDING_MAX // PENDING_PER_USER_MAX]
    if len(users) * PENDING_PER_USER_MAX < PENDING_MAX:
        pytest.skip("the bus admits only users with an account, and there are too few")
    laptop.logind.add_session("2", other_uid)
    laptop.start()
    laptop.polkit.answer = "pending"
    replies = [reply for uid in users for reply in fill_share(laptop, uid)[1]]
    active = laptop.connect(other_uid).panel
    with refused("Busy"):
        active.SetFeature("overdrive", True)
    active.SetBrightness(40, 0)

    laptop.polkit.resolve("deny")
    for reply in replies:
        with refused("NotAuthorized"):
            reply.result()
    assert (laptop.light, laptop.overdrive) == (40, False)
