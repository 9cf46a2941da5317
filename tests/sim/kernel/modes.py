# SPDX-License-Identifier: MIT
"""What DRM takes from an EDID: detailed timings and the refresh range."""

import struct
from typing import Iterator, NamedTuple, Optional

MODE_LAYOUT = struct.Struct("=I10H3I32s")  # struct drm_mode_modeinfo
_TYPE_PREFERRED, _TYPE_DRIVER = 1 << 3, 1 << 6
_CTA, _VTB, _DISPLAYID = 0x02, 0x10, 0x70
_STEREO = 0x20
_DISPLAYID_CLOCK_KHZ = {0x03: 10, 0x22: 1}


class Mode(NamedTuple):
    clock: int  # kHz
    width: int
    hsync_start: int
    hsync_end: int
    htotal: int
    height: int
    vsync_start: int
    vsync_end: int
    vtotal: int

    @property
    def hz(self) -> float:
        return 1000 * self.clock / (self.htotal * self.vtotal)

    def __str__(self) -> str:
        return f"{self.width}x{self.height}"

    def pack(self, preferred: bool = False) -> bytes:
        kind = _TYPE_DRIVER | (_TYPE_PREFERRED if preferred else 0)
        return MODE_LAYOUT.pack(*self[:5], 0, *self[5:], 0, round(self.hz), 0, kind,
                                str(self).encode())

    @staticmethod
    def unpack(data: bytes) -> "Mode":
        fields = MODE_LAYOUT.unpack(data)
        return Mode(*fields[:5], *fields[6:10])


# What a driver takes from the firmware's tables when the panel has no EDID.
FIXED_MODE = Mode(138500, 1920, 1968, 2000, 2080, 1080, 1083, 1088, 1111)


def _axis(active: int, blank: int, offset: int, width: int) -> tuple[int, int, int, int]:
    return active, active + offset, active + offset + width, active + blank


def _descriptor_modes(data: bytes) -> Iterator[Mode]:
    for (d,) in struct.iter_unpack("18s", data[:len(data) // 18 * 18]):
        if (d[0] or d[1]) and not d[17] & _STEREO:
            yield Mode(
                10 * (d[0] | d[1] << 8),
                *_axis(d[2] | d[4] >> 4 << 8, d[3] | (d[4] & 15) << 8,
                       d[8] | d[11] >> 6 << 8, d[9] | (d[11] >> 4 & 3) << 8),
                *_axis(d[5] | d[7] >> 4 << 8, d[6] | (d[7] & 15) << 8,
                       d[10] >> 4 | (d[11] >> 2 & 3) << 4, d[10] & 15 | (d[11] & 3) << 4))


def _displayid_modes(extension: bytes) -> Iterator[Mode]:
    blocks = extension[5:5 + extension[2]]
    while len(blocks) >= 3:
        tag, payload, blocks = blocks[0], blocks[3:3 + blocks[2]], blocks[3 + blocks[2]:]
        if tag in _DISPLAYID_CLOCK_KHZ and len(payload) % 20 == 0:
            for clock, *fields in struct.iter_unpack("<3sx8H", payload):
                sizes = [(field & 0x7FFF) + 1 for field in fields]
                yield Mode((int.from_bytes(clock, "little") + 1) * _DISPLAYID_CLOCK_KHZ[tag],
                           *_axis(*sizes[:4]), *_axis(*sizes[4:]))


def _blocks(edid: bytes) -> list[bytes]:
    return [edid[start:start + 128] for start in range(0, len(edid) - 127, 128)]


def is_loadable(edid: bytes) -> bool:
    """The firmware loader's check."""
    return (edid.startswith(b"\0" + b"\xff" * 6 + b"\0") and len(edid) >= 128
            and len(edid) == 128 * (1 + edid[126])
            and not any(sum(block) % 256 for block in _blocks(edid)))


def read_modes(edid: bytes) -> list[Mode]:
    """The preferred one is first."""
    modes = list(_descriptor_modes(edid[54:126]))
    for block in _blocks(edid)[1:]:
        if block[0] == _CTA and block[2] >= 4:
            modes += _descriptor_modes(block[block[2]:127])
        elif block[0] == _VTB and block[1] == 1:
            modes += _descriptor_modes(block[5:5 + 18 * min(block[2], 6)])
    for block in _blocks(edid)[1:]:
        if block[0] == _DISPLAYID:
            if block[2] > 121 or sum(block[1:6 + block[2]]) % 256:
                break
            modes += _displayid_modes(block)
    return [mode for mode in dict.fromkeys(modes) if mode.width and mode.height] or [FIXED_MODE]


def read_range(edid: bytes) -> Optional[tuple[int, int]]:
    """Linux 6.12 wants EDID 1.4, continuous frequency, and a descriptor of limits only."""
    if len(edid) < 128 or edid[19] < 4 or not edid[24] & 1:
        return None
    for (d,) in struct.iter_unpack("18s", edid[54:126]):
        if d[:4] == b"\0\0\0\xfd" and d[10] == 1:
            return d[5] + 255 * (d[4] & 1), d[6] + 255 * (d[4] >> 1 & 1)
    return None
