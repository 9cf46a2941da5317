# SPDX-License-Identifier: MIT
"""On every real EDID, editing adds no edid-decode failure and changes only the bytes it must."""

import errno

import pytest

from tests.edid import corpus, decode
from tests.override.machine import Machine

BLOCK = 128
EXTENSION_COUNT = 126
DISPLAYID, BLOCK_MAP = 0x70, 0xF0

# Allows what no real profile would, so that every panel's EDID gets edited.
PROFILE = """
[panel]
name = anything
edid = {vendor} {product}
[refresh]
sync-range = 20-1000
[timing]
clock = 1-10000 MHz
lines = 1-30000
line-length = 1-30000
"""

# The files that take no added mode, by the reason that is given.
REFUSALS = {
    "a block is missing or damaged": ["MEIA0AE-0161ba0b", "MOT3DC4-d4aebd74", "VSCC234-1af1efb6"],
    # A profile's vendor is three letters, and these EDIDs hold no evidence.
    "no rate can be added": ["MS_9001-6e94a5ea", "MS_9001-89d0e0ac", "MS_9001-a313c247"],
}
REASONS = {f"{stem}.bin": reason for reason, stems in REFUSALS.items() for stem in stems}


class Panel:
    def __init__(self, name, directory):
        self.edid = (corpus.DIRECTORY / name).read_bytes()
        self.decoded = decode.ours(self.edid)
        # As the kernel gives it.
        self.edid = self.edid[:BLOCK * (1 + self.edid[EXTENSION_COUNT])]
        vendor, product = self.decoded["vendor"], self.decoded["product"]
        self.id = f"{vendor}{product:04X}"

        self.machine = Machine(directory, self.edid)
        # Of the drivers that take the range descriptor first, it reads the most.
        self.machine.use_driver("amdgpu")
        self.machine.profiles = directory / "profiles"
        self.machine.profiles.mkdir()
        (self.machine.profiles / "anything.ini").write_text(
            PROFILE.format(vendor=vendor, product=hex(product)))

    def top_rate(self):
        size = self.decoded["width"], self.decoded["height"]
        return round(max(mode["hz"] for mode in self.decoded["modes"]
                         if (mode["width"], mode["height"]) == size))

    def edit(self, kind, values):
        reply = self.machine.request(f"{kind} {self.id} card0-eDP-1 {values}")
        return reply, None if reply.errno else self.machine.firmware(self.id)

    def changed(self, edited):
        """The offsets of the changed bytes, without checksums."""
        checksums = set()
        for start in range(0, len(self.edid), BLOCK):
            checksums.add(start + BLOCK - 1)
            if self.edid[start] == DISPLAYID:
                checksums |= {start + 5 + edid[start + 2] for edid in (self.edid, edited)}
        return [offset for offset, (old, new) in enumerate(zip(self.edid, edited))
                if old != new and offset not in checksums]


@pytest.mark.parametrize("name", corpus.files())
def test_floor(name, tmp_path):
    panel = Panel(name, tmp_path)
    low, high = panel.decoded["driver_range"] or (0, 0)
    floor, ceiling = 23, min(high, panel.top_rate())
    reply, edited = panel.edit("range", f"{floor} {ceiling}")
    if not high:
        assert reply.errno == errno.EOPNOTSUPP and "no adaptive-sync range" in reply.error
        return

    assert not reply.errno, reply.error
    before, after = decode.Oracle(panel.edid), decode.Oracle(edited)
    assert after.failures <= before.failures
    assert before.floors() and after.floors() == [floor if old else 0 for old in before.floors()]
    if ceiling == panel.top_rate():
        assert len(edited) == len(panel.edid)
        moved = [old for old in before.floors() if old not in (0, floor)]
        assert [panel.edid[offset] for offset in panel.changed(edited)] == moved


@pytest.mark.parametrize("name", corpus.files())
def test_added_mode(name, tmp_path):
    panel = Panel(name, tmp_path)
    hz = panel.top_rate() - 3
    reply, edited = panel.edit("add", hz)
    if name in REASONS:
        assert reply.errno == errno.EOPNOTSUPP and REASONS[name] in reply.error
        assert panel.machine.files() == {}
        return

    assert not reply.errno, reply.error
    before, after = decode.Oracle(panel.edid), decode.Oracle(edited)
    assert after.failures <= before.failures
    (added,) = set(after.timings()) - set(before.timings())
    assert added[0] == f"{panel.decoded['width']}x{panel.decoded['height']}"
    assert added[1] == pytest.approx(hz, abs=0.25)
    assert [timing for timing in after.timings_once() if timing != added] == before.timings_once()

    if edited[BLOCK] == BLOCK_MAP:
        edited = edited[:BLOCK] + edited[2 * BLOCK:]
    counts = {EXTENSION_COUNT} | {start + field for start in range(BLOCK, len(panel.edid), BLOCK)
                                  for field in (2, 4) if panel.edid[start] == DISPLAYID}
    assert not [offset for offset in panel.changed(edited)
                if panel.edid[offset] and offset not in counts]
