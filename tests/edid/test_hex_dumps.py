# SPDX-License-Identifier: MIT
"""What the real dump tools print reads as the binary does, however it was saved."""

import pytest

from tests.cli.tools import alone
from tests.edid import decode
from tests.sim.edids import DA1_9, MODELS, datasheet

TOOLS = [
    "edid-decode", "edid-decode --check", "edid-decode - -o hex -", "edid-decode - -o carray -",
    "xxd", "xxd -g1", "xxd -u -c8", "xxd -c32", "xxd -a", "xxd -p", "xxd -i",
    "hexdump", "hexdump -C", "hexdump -vC", "od -Ax -tx1z", "od -An -v -tx1",
]


@pytest.mark.parametrize("tool", TOOLS)
@pytest.mark.parametrize("model", MODELS)
def test_tool_output(model, tool):
    edid = datasheet(model)
    assert decode.ours(decode.tool_output(tool.split(), edid)) == decode.ours(edid)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_saved_from_a_web_page(encoding, newline):
    edid = datasheet(DA1_9)
    dump = decode.tool_output(["xxd", "-g1"], edid).decode()
    text = f"Voilà:\n\n{dump}\nMerci".replace(" ", "\N{NO-BREAK SPACE}").replace("\n", newline)
    assert decode.ours(text.encode(encoding)) == decode.ours(edid)


def test_coloured_by_grep():
    edid = datasheet(DA1_9)
    dump = decode.tool_output(["grep", "--color=always", "-E", "f0|$"],
                              decode.tool_output(["xxd"], edid))
    assert b"\x1b[" in dump
    assert decode.ours(dump) == decode.ours(edid)


# Each gets the row's number, and its bytes. The times get wider from row to row.
LOGS = {
    "Xorg": lambda n, row: f"[{9.995 + n / 1000:10.3f}] (II) modeset(0): \t{row.hex()}",
    "Xorg, NVIDIA": lambda n, row: (f"[{99 + n}.208] (--) NVIDIA(GPU-0):   {row[:8].hex(' ')}  "
                                    f"{row[8:].hex(' ')}"),
    "journal": lambda n, row: (f"Dec 12 10:10:{n + 8:02} cafe /usr/libexec/gdm-x-session[1020]: "
                               f"(II) AMDGPU(1):         {row.hex()}"),
    "syslog": lambda n, row: f"2026-01-02T10:00:00 be Xorg: (II) intel(0): #011{row.hex()}",
    "dmesg": lambda n, row: f"[    2.{n:06}] \t[{n // 8:02}] GOOD {row.hex(' ')}",
    "dmesg with offsets": lambda n, row: (f"[ 2.5] raw: {16 * n:08x}: {row.hex(' ')}  "
                                          f"{'ab cd' if n else '.....'}..."),
    "grep -n": lambda n, row: f"{n + 40}:{row.hex()}",
}


def log_of(edid, kind="Xorg"):
    return [LOGS[kind](at // 16, edid[at:at + 16]) for at in range(0, len(edid), 16)]


def as_text(lines):
    return "".join(f"{line}\n" for line in lines).encode()


@pytest.mark.parametrize("kind", LOGS)
@pytest.mark.parametrize("model", MODELS)
def test_a_dump_in_a_log_among_other_messages(model, kind):
    edid = datasheet(model)
    lines = log_of(edid, kind)
    assert decode.ours(as_text(lines)) == decode.ours(edid)
    for at in (len(lines), 8, 3, 0):
        lines.insert(at, "[    14.208] (II) event4: added 12 be ef")
    assert decode.ours(as_text(lines)) == decode.ours(edid)


def test_a_label_on_the_first_row_alone_is_no_log():
    edid = datasheet(DA1_9)
    assert decode.ours(f"EDID: {edid.hex(chr(10), -16)}".encode()) == decode.ours(edid)


def test_the_panel_is_chosen_among_the_outputs_in_a_log():
    monitor, panel = datasheet(MODELS[0]), datasheet(DA1_9)
    lines = ["(II) modeset(0): EDID for output HDMI-1", *log_of(monitor),
             "(II) modeset(0): EDID for output eDP-1", *log_of(panel)]
    assert decode.ours(as_text(lines)) == decode.ours(panel)


def test_a_block_that_is_not_declared_is_told_of_in_a_log_too():
    edid = datasheet(DA1_9) + bytes(128)
    assert "ignored 128 bytes" in str(decode.ours(as_text(log_of(edid)))["warnings"])


def test_a_log_that_lacks_rows_says_so():
    lines = log_of(datasheet(DA1_9))
    assert "truncated" in str(decode.ours(as_text(lines[:8]))["warnings"])
    lines[10] = lines[10][:-3] + "xyz"
    assert "line 11: " in alone("edid", "-", input=as_text(lines), status=1)
