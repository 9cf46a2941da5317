# SPDX-License-Identifier: MIT
"""`panelctl edid FILE --output OUT` on made-up panels, with edid-decode as the judge."""

import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from tests.edid import decode, evidence
from tests.override.machine import Machine
from tests.sim import edids, fast_edids
from tests.sim.programs import PANELCTL, SOURCE


@pytest.fixture
def edit(tmp_path):
    def run(edid, *options, **kwargs):
        (tmp_path / "in").write_bytes(edid)
        return subprocess.run([PANELCTL, "edid", "in", *options], cwd=tmp_path, text=True,
                              env={"PANELD_PROFILE_PATH": str(SOURCE / "profiles")},
                              capture_output=True, **kwargs)
    return run


@pytest.mark.parametrize("edid, method, addable", [
    (fast_edids.BY_CLOCK, "clock", [61, 164]),
    (fast_edids.BY_BLANKING, "blanking", [61, 164]),
    (fast_edids.BETWEEN, "between", [61, 164]),
    (fast_edids.RANGE_ONLY, "range", [60, 164]),
    (edids.generic(), "clock", [61, 164]),
], ids=["clock", "blanking", "between", "range", "displayid"])
def test_added_modes_follow_the_panels_method(edit, tmp_path, edid, method, addable):
    assert decode.ours(edid)["addable"] == addable
    rates = [164, 61, 72, 75, 90, 100, 120, 144]
    result = edit(edid, *(f"--add={hz}" for hz in rates), "--output", "out")
    assert (result.returncode, result.stderr) == (0, "")
    assert "Wrote out." in result.stdout and "No datasheet vouches for 120 Hz" in result.stdout

    before, after = decode.Oracle(edid), decode.Oracle((tmp_path / "out").read_bytes())
    added = evidence.check_edit(before, after, rates)
    assert {evidence.check_method(before, mode) for mode in added} == {method}


def test_a_wrong_checksum_is_mended(edit, tmp_path):
    (ignored,) = decode.ours(fast_edids.BAD_CHECKSUM)["ignored_modes"]
    assert ignored["hz"] == 120 and "wrong checksum" in ignored["reason"]
    result = edit(fast_edids.BAD_CHECKSUM, "--add", "120", "--output", "out", "--json")
    assert (tmp_path / "out").read_bytes() == fast_edids.GOOD_CHECKSUM
    assert "checksum is wrong" in json.loads(result.stdout)["notes"][1]


@pytest.mark.parametrize("hz", [120, 90])
@pytest.mark.parametrize("copies", [1, 5], ids=["room", "full"])
def test_a_mended_mode_does_not_become_the_preferred_one(edit, tmp_path, hz, copies):
    fast = fast_edids.displayid_timing(fast_edids.AT_120, preferred=True)
    edid = fast_edids.with_wrong_section_checksum(
        edids.with_displayid(fast_edids.BAD_CHECKSUM, fast * copies))
    assert edit(edid, f"--add={hz}", "--output", "out").returncode == 0

    before, after = decode.Oracle(edid), decode.Oracle((tmp_path / "out").read_bytes())
    assert (before.preferred(), after.preferred()) == ({60, 120}, {60})
    evidence.check_edit(before, after, {hz} - {120})
    assert decode.ours((tmp_path / "out").read_bytes())["ignored_modes"] == []


@pytest.mark.parametrize("model, panel", [
    (edids.DA5_1, "CSO1632"), (edids.DA5_2, "CSW1652"), (edids.DA1_9, "CSO160B")])
def test_the_edit_is_the_one_that_is_installed(edit, tmp_path, model, panel):
    edid = edids.datasheet(model)
    result = edit(edid.hex(" ").encode(), "--add", "72 Hz", "--range", "62-120", "--output", "out")
    assert result.returncode == 0 and "datasheet" not in result.stdout

    machine = Machine(tmp_path, edid)
    assert not machine.request(f"add {panel} card0-eDP-1 72").errno
    assert not machine.request(f"range {panel} card0-eDP-1 62 120").errno
    assert (tmp_path / "out").read_bytes() == machine.firmware(panel)


@pytest.mark.parametrize("edid, options, status, cause", [
    (fast_edids.NO_EVIDENCE, "--add 90", 1, "states no sync range"),
    (fast_edids.BY_CLOCK, "--add 120 --add 166", 2, "61-164 Hz can be added"),
    (fast_edids.RANGE_ONLY, "--add 48", 2, "60-164 Hz can be added"),
    (fast_edids.BY_CLOCK, "--add 120 --range 48-165", 2, "can only be narrowed"),
    (edids.datasheet(edids.DA1_9), "--add 48", 2, "that MNG007DA1-9 allows"),
    (edids.generic()[:128], "--range 60-165", 1, "missing or damaged"),
    (fast_edids.BY_CLOCK, "--add 119.88", 2, "give whole Hz"),
    (fast_edids.BY_CLOCK, "--add 90 " * 9, 2, "at most 8"),
    (fast_edids.BY_CLOCK, "--range 70-165 --range 80-165", 2, "--range is given twice"),
    (b"no dump", "--add 120", 1, "in: "),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_refusal_writes_nothing(edit, tmp_path, edid, options, status, cause):
    (tmp_path / "old").write_text("kept")
    for output in "old", "new":
        result = edit(edid, *options.split(), "--output", output)
        assert (result.returncode, result.stdout) == (status, "") and cause in result.stderr
    assert sorted(os.listdir(tmp_path)) == ["in", "old"]
    assert (tmp_path / "old").read_text() == "kept"


@pytest.mark.parametrize("words", ["edid in --add 120", "edid --add 120 --output out",
                                   "status --range 48-165", "--output out"])
def test_an_edit_needs_both_files(words):
    result = subprocess.run([PANELCTL, *words.split()], capture_output=True, text=True)
    assert result.returncode == 2 and "a file to read and one to write" in result.stderr


def test_a_rate_that_is_there_changes_nothing(edit, tmp_path):
    result = edit(fast_edids.BY_CLOCK, "--add", "165", "--output", "out", umask=0o027)
    assert "needed no change" in result.stdout
    assert (tmp_path / "out").read_bytes() == fast_edids.BY_CLOCK
    assert (tmp_path / "out").stat().st_mode & 0o777 == 0o640


def test_a_link_and_a_pipe_are_written_through(edit, tmp_path):
    (tmp_path / "target").touch(0o600)
    (tmp_path / "link").symlink_to("target")
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        for output in "link", "pipe":
            assert edit(fast_edids.BY_CLOCK, "--output", output).returncode == 0
        assert pipe.read() == (tmp_path / "target").read_bytes() == fast_edids.BY_CLOCK
    assert (tmp_path / "target").stat().st_mode & 0o777 == 0o600


def test_a_link_to_no_file_yet_stays_a_link(edit, tmp_path):
    (tmp_path / "link").symlink_to("target")
    assert edit(fast_edids.BY_CLOCK, "--output", "link").returncode == 0
    assert (tmp_path / "target").read_bytes() == fast_edids.BY_CLOCK


def test_the_input_can_be_the_output(edit, tmp_path):
    assert edit(fast_edids.BAD_CHECKSUM, "--add", "120", "--output", "in").returncode == 0
    assert (tmp_path / "in").read_bytes() == fast_edids.GOOD_CHECKSUM


def test_a_writable_file_needs_no_writable_directory():
    # Root may write anywhere, and another user can reach neither tmp_path nor the build.
    with tempfile.TemporaryDirectory() as name:
        program, file = shutil.copy(PANELCTL, name), Path(name, "edid")
        file.write_bytes(fast_edids.BAD_CHECKSUM)
        file.chmod(0o666)
        os.chmod(name, 0o555)
        subprocess.run([program, "edid", file, "--add=120", "--output", file], check=True,
                       env={"PANELD_PROFILE_PATH": name}, user=65534 if os.geteuid() == 0 else None)
        os.chmod(name, 0o700)
        assert file.read_bytes() == fast_edids.GOOD_CHECKSUM


@pytest.mark.parametrize("output", ["-", "/dev/stdout"])
def test_standard_output_gets_only_the_edid(output):
    result = decode.panelctl_edid(fast_edids.BAD_CHECKSUM, "--add=120", "--output", output)
    assert result.stdout == fast_edids.GOOD_CHECKSUM


def test_the_notes_name_what_the_options_do_not_show(edit):
    notes = edit(fast_edids.BAD_CHECKSUM, "--range", "60-90", "--output", "out").stdout
    assert "vouches for 90 Hz" in notes and "vouches for 120 Hz" in notes
    assert "for the ceiling, choose the mode of 90 Hz" in notes


@pytest.mark.parametrize("output, cause", [("missing/out", "No such file"), (".", "directory")])
def test_a_failed_write_is_reported(edit, output, cause):
    result = edit(fast_edids.BY_CLOCK, "--add", "120", "--output", output)
    assert (result.returncode, result.stdout) == (1, "")
    assert f"cannot write {output}" in result.stderr and cause in result.stderr
