# SPDX-License-Identifier: MIT
"""A change that fails, is cut off or meets another leaves a whole image. A reset always works."""

import errno
import os
import shutil
import signal

import pytest

from tests.edid import decode
from tests.override.machine import read_until
from tests.override.names import (
    ADD_120, FIRMWARE, IMAGE, NEW_IMAGE, RECORD, RESET, RULE, UPDATE_INITRAMFS, WIDEN,
)

FAULTS = [
    ("fails", "No space left on device"),
    ("writes nothing", "the new image was not written"),
    ("stops halfway", "premature end of archive"),
    ("leaves out init", "the new image lacks an init program"),
    ("leaves out .ko.xz", "the new image lacks the kernel's modules"),
]


@pytest.fixture
def debian(machine):
    machine.build_image()
    return machine


@pytest.mark.parametrize("earlier", [None, ADD_120])
@pytest.mark.parametrize("fault, cause", [*FAULTS, ("ignores our files", "lacks the override")])
def test_a_bad_rebuild_changes_nothing(debian, earlier, fault, cause):
    if earlier:
        debian.change(earlier)
    before = debian.files(), debian.parameter()
    debian.break_tools(fault)

    reply = debian.request(WIDEN)
    assert reply.errno == errno.EIO and reply.notes == []
    assert cause in reply.error and reply.error.endswith("nothing was changed")
    assert (debian.files(), debian.parameter()) == before


def test_no_rebuild_begins_without_room(debian):
    # A file with a hole is larger than the free room, and takes none of it.
    os.truncate(debian.root / IMAGE, shutil.disk_usage(debian.root).total)
    try:
        reply = debian.request(WIDEN)
    finally:
        os.truncate(debian.root / IMAGE, 0)
    assert reply.errno == errno.ENOSPC and "not enough room in /boot" in reply.error
    assert debian.tool_runs() == [] and not {RULE, RECORD} & set(debian.files())


def test_a_read_only_boot_changes_nothing(debian):
    debian.make_read_only("boot")
    before = debian.files()
    reply = debian.request(WIDEN)
    assert reply.errno == errno.EROFS and "/boot: Read-only file system" in reply.error
    assert debian.tool_runs() == [] and debian.files() == before


@pytest.mark.parametrize("fault, cause", FAULTS)
def test_a_reset_removes_the_files_whatever_becomes_of_the_image(debian, fault, cause):
    before = debian.files()
    debian.change(WIDEN)
    image = debian.read(IMAGE)
    debian.break_tools(fault)

    note = debian.change(RESET).note(f"/{IMAGE} still holds the override")
    assert cause in note and note.endswith(f"run: {UPDATE_INITRAMFS}")
    assert debian.files(RECORD).keys() == before.keys() and debian.read(IMAGE) == image
    assert debian.parameter() == ""

    debian.break_tools("")
    debian.change(RESET)
    assert debian.files(RECORD) == before


def test_the_package_can_be_removed_from_a_read_only_system(debian):
    debian.change(WIDEN)
    debian.make_read_only("boot")
    debian.make_read_only("lib")
    status, output = debian.run("--reset-all")
    assert status == 0 and RULE not in debian.files()
    assert f"run: {UPDATE_INITRAMFS}" in output and "rm /lib/firmware/edid/paneld-*" in output


def test_a_reset_goes_on_past_a_file_that_it_cannot_remove(debian):
    debian.change(WIDEN)
    debian.make_read_only("etc/udev")
    reply = debian.request(RESET)
    assert reply.errno == errno.EROFS and RULE in reply.error
    assert FIRMWARE not in debian.files() and debian.ours_in() == set()


def test_another_panels_damaged_record_does_not_block_a_reset(machine):
    machine.change(WIDEN)
    machine.write("var/lib/paneld-override/CSO160B.ini", "[override]\nversion = 9\n")
    assert machine.request(ADD_120).errno == errno.EBADMSG
    assert "later release" in machine.change(RESET).note("Any override of CSO160B")
    assert machine.files("var/") == {}


@pytest.mark.parametrize("obstacle", ["var/lib", "lib/firmware", "etc/udev", "etc/modprobe.d"])
def test_a_file_that_cannot_be_written_takes_the_others_back(machine, obstacle):
    machine.write(obstacle, "a file where a directory belongs")
    before = machine.files()
    reply = machine.request(WIDEN)
    assert reply.errno == errno.ENOTDIR and obstacle in reply.error
    assert machine.files() == before and machine.parameter() == ""


def cut_off(machine, request_line):
    image = machine.read(IMAGE)
    with machine.tool_held(), machine.start(request_line + "\n") as process:
        read_until(process.stderr, "halfway")
        os.killpg(process.pid, signal.SIGKILL)
    assert machine.read(IMAGE) == image and NEW_IMAGE in machine.files()


def test_a_change_that_was_cut_off_is_finished_by_repeating_it(debian):
    cut_off(debian, WIDEN)
    debian.change(WIDEN)
    assert FIRMWARE in debian.ours_in()


def test_a_change_that_was_cut_off_can_be_reset(debian):
    before = debian.files()
    cut_off(debian, WIDEN)
    debian.change(RESET)
    assert debian.files(RECORD) == before


def test_a_reset_that_was_cut_off_keeps_the_original(debian):
    before = debian.files()
    debian.change(WIDEN)
    record = debian.read(RECORD)
    cut_off(debian, RESET)
    assert debian.read(RECORD) == record
    debian.change(RESET)
    assert debian.files(RECORD) == before


def test_neither_a_stop_nor_a_lost_caller_ends_a_change_halfway(debian):
    with debian.tool_held():
        process = debian.start(WIDEN + "\n")
        read_until(process.stderr, "halfway")
        process.stdout.close()
        process.terminate()
    with process:
        assert process.wait() == 0
    assert FIRMWARE in debian.ours_in()


def test_the_daemons_start_does_not_wait_for_a_rebuild(debian):
    with debian.tool_held():
        change = debian.start(WIDEN + "\n")
        read_until(change.stderr, "halfway")
        assert debian.run("--migrate") == (0, "")
    assert not debian.finish(change).errno


def test_a_second_change_waits_for_the_first(debian):
    with debian.tool_held():
        first = debian.start(WIDEN + "\n")
        read_until(first.stderr, "halfway")
        second = debian.start(ADD_120 + "\n")
        read_until(second.stdout, "Waiting for another change")
    assert not debian.finish(first).errno and not debian.finish(second).errno

    edid = decode.ours(debian.firmware("CSW1652"))
    assert edid["driver_range"] == [48, 165] and len(edid["modes"]) == 3
