# SPDX-License-Identifier: MIT
"""What the real dump tools print reads as the binary does, however it was saved."""

import pytest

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
