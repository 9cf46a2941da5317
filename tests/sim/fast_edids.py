# SPDX-License-Identifier: MIT
"""Made-up 1920x1080 panels without a profile, one for each kind of evidence in an EDID."""

import struct
from typing import NamedTuple, Optional

from . import edids


class Timing(NamedTuple):
    clock: int  # kHz
    h: tuple[int, int, int] = (48, 32, 80)  # front porch, sync, back porch
    v: tuple[int, int, int] = (3, 5, 62)


def descriptor(timing: Timing) -> bytes:
    (hfront, hsync, _), (vfront, vsync, _) = timing.h, timing.v
    hblank, vblank = sum(timing.h), sum(timing.v)
    return struct.pack("<H", timing.clock // 10) + bytes([
        0x80, hblank & 255, 0x70 | hblank >> 8, 0x38, vblank & 255, 0x40 | vblank >> 8,
        hfront, hsync, (vfront & 15) << 4 | vsync & 15, vfront >> 4 << 2 | vsync >> 4,
        0x58, 0xC2, 0x10, 0, 0, 0x1A])


def displayid_timing(timing: Timing, preferred: bool = False) -> bytes:
    """A data block with one timing of type VII."""
    fields = (1920, sum(timing.h), 0x8000 + timing.h[0], timing.h[1],
              1080, sum(timing.v), timing.v[0], timing.v[1])
    return (b"\x22\0\x14" + (timing.clock - 1).to_bytes(3, "little")
            + (b"\x84" if preferred else b"\x04")
            + struct.pack("<8H", *(field - 1 for field in fields)))


def panel(product: int, *timings: Timing, sync: Optional[tuple[int, int]] = None) -> bytes:
    """A base block alone, with the ID BOE and the product in hex. The first timing is preferred."""
    descriptors = [descriptor(timing) for timing in timings]
    if sync:
        descriptors.append(b"\0\0\0\xfd\0" + bytes([*sync, 60, 250, 66, 1]) + b"\n      ")
    descriptors.append(b"\0\0\0\xfc\0" + b"Fast\n".ljust(13))
    descriptors += [b"\0\0\0\x10".ljust(18, b"\0")] * 3
    base = edids.with_identity(edids.datasheet(edids.DA5_1)[:128], "BOE", product)
    base = edids.patched(base, 24, bytes([base[24] & 0xFE | bool(sync)]))
    return edids.patched(base, 54, b"".join(descriptors[:4]) + b"\0")


def with_wrong_section_checksum(edid: bytes) -> bytes:
    """For a section that fills the last block. The block's own checksum still holds."""
    return edid[:-2] + bytes([(edid[-2] - 8) % 256, (edid[-1] + 8) % 256])


AT_60, AT_120, AT_165 = Timing(143520), Timing(287040), Timing(394680)

# These three have 60 and 165 Hz.
BY_CLOCK = panel(0x0F01, AT_60, AT_165, sync=(60, 165))
BY_BLANKING = panel(0x0F02, Timing(394680, v=(3, 5, 2074)), AT_165, sync=(60, 165))
BETWEEN = panel(0x0F03, Timing(148500, (88, 44, 148), (4, 5, 36)), AT_165, sync=(60, 165))

RANGE_ONLY = panel(0x0F04, AT_165, sync=(60, 165))
NO_EVIDENCE = panel(0x0F05, AT_120)

# Linux lists 60 Hz for both, and 120 Hz only for the first.
GOOD_CHECKSUM = edids.with_displayid(panel(0x0F06, AT_60, sync=(48, 120)),
                                     displayid_timing(AT_120))
BAD_CHECKSUM = with_wrong_section_checksum(GOOD_CHECKSUM)
