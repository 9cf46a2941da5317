# SPDX-License-Identifier: MIT
"""A change that fails, is cut off or meets another leaves a whole set-up."""

import errno
import os
import signal

import pytest

from tests.edid import decode
from tests.override.machine import read_until
from tests.override.names import (
    ADD_120, ENTRY, FIRMWARE, GRUB_COMMAND_LINE, RECORD, RESET, UPDATE_INITRAMFS, WIDEN,
)
from tests.sim.edids import DA5_2, datasheet


@pytest.fixture
def debian(machine):
    """With drm built in, so that both tools are needed."""
    machine.install("update-initramfs", "update-grub")
    machine.build_drm_in()
    machine.boot({"card0-eDP-1": datasheet(DA5_2)}, GRUB_COMMAND_LINE)
    return machine


@pytest.mark.parametrize("earlier, request_line, tool", [
    (None, WIDEN, "update-initramfs"),
    (None, WIDEN, "update-grub"),
    (WIDEN, ADD_120, "update-initramfs"),
    (WIDEN, RESET, "update-initramfs"),
    (WIDEN, RESET, "update-grub"),
])
def test_a_failing_tool_leaves_the_earlier_set_up(debian, earlier, request_line, tool):
    if earlier:
        debian.change(earlier)
    before = debian.files(), debian.parameter()
    debian.fail_tool(tool, times=1)

    reply = debian.request(request_line)
    assert reply.errno == errno.EIO and reply.notes == []
    assert tool in reply.error and "No space left on device" in reply.error
    assert (debian.files(), debian.parameter()) == before


def test_a_tool_that_keeps_failing_is_told_and_made_up_for(debian):
    before = debian.files()
    debian.fail_tool("update-initramfs", times=2)
    assert f"run '{UPDATE_INITRAMFS}' before you reboot" in debian.request(WIDEN).error
    debian.tool_runs()

    assert debian.reset_all()[0] == 0
    assert UPDATE_INITRAMFS in debian.tool_runs()
    assert debian.files() == before


def test_reset_all_fails_when_its_tool_does(debian):
    debian.change(WIDEN)
    before = debian.files()
    debian.fail_tool("update-initramfs", times=1)
    status, output = debian.reset_all()
    assert status == 1 and "No space left on device" in output
    assert debian.files() == before


@pytest.mark.parametrize("obstacle", ["var/lib/paneld", "lib/firmware", "etc/modprobe.d"])
def test_a_file_that_cannot_be_written_takes_the_others_back(machine, obstacle):
    machine.write(obstacle, "a file where a directory belongs")
    (machine.root / "run").mkdir()
    before = sorted(machine.root.rglob("*"))
    reply = machine.request(WIDEN)
    assert reply.errno == errno.ENOTDIR and obstacle in reply.error
    (machine.root / "run/paneld-override.lock").unlink()
    assert sorted(machine.root.rglob("*")) == before
    assert machine.parameter() == ""


def cut_off(machine, request_line):
    with machine.tool_held("update-initramfs"), machine.start(request_line + "\n") as process:
        read_until(process, "Generating")
        os.killpg(process.pid, signal.SIGKILL)


def test_a_change_that_was_cut_off_is_finished_by_repeating_it(debian):
    cut_off(debian, WIDEN)
    assert RECORD in debian.files() and debian.read("boot/initrd.img") == ""
    debian.change(WIDEN)
    assert FIRMWARE in debian.read("boot/initrd.img")
    assert ENTRY in debian.read("boot/grub/grub.cfg")


def test_a_reset_that_was_cut_off_keeps_the_original(debian):
    before = debian.files()
    debian.change(WIDEN)
    record = debian.read(RECORD)
    cut_off(debian, RESET)
    assert debian.read(RECORD) == record
    debian.change(RESET)
    assert debian.files(RECORD) == before


def test_neither_a_stop_nor_a_lost_caller_ends_a_change_halfway(debian):
    with debian.tool_held("update-initramfs"):
        process = debian.start(WIDEN + "\n")
        read_until(process, "Generating")
        process.stdout.close()
        process.terminate()
    with process:
        assert process.wait() == 0
    assert ENTRY in debian.read("boot/grub/grub.cfg")


def test_a_second_change_waits_for_the_first(debian):
    with debian.tool_held("update-initramfs"):
        first = debian.start(WIDEN + "\n")
        read_until(first, "Generating")
        second = debian.start(ADD_120 + "\n")
        read_until(second, "Waiting for another change")
    assert not debian.finish(first).errno and not debian.finish(second).errno

    edid = decode.ours(debian.firmware("CSW1652"))
    assert edid["driver_range"] == [48, 165] and len(edid["modes"]) == 3
