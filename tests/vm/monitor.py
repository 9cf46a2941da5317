# SPDX-License-Identifier: MIT
"""The EDID of an external monitor. It is small, because an emulated CPU draws each pixel."""

import struct

WIDTH_MM, HEIGHT_MM = 304, 228


def _timing(width: int, height: int, hz: int) -> bytes:
    """A detailed timing with totals of 1200 by 800, which make each rate exact."""
    hblank, vblank = 1200 - width, 800 - height
    return struct.pack("<H", 1200 * 800 * hz // 10_000) + bytes([
        width & 0xFF, hblank & 0xFF, width >> 8 << 4 | hblank >> 8,
        height & 0xFF, vblank & 0xFF, height >> 8 << 4 | vblank >> 8,
        48, 32, 0x34, 0,
        WIDTH_MM & 0xFF, HEIGHT_MM & 0xFF, WIDTH_MM >> 8 << 4 | HEIGHT_MM >> 8, 0, 0, 0x1E,
    ])


def monitor_edid() -> bytes:
    """1024x768 at 60 Hz (preferred) and 75 Hz, 800x600 at 60 Hz, and sync from 48 to 75 Hz."""
    block = b"".join([
        bytes.fromhex("00ffffffffffff00"),
        # Maker TST, product 1, serial number 1, made in 2024, EDID 1.4.
        bytes.fromhex("5274 0100 01000000 0122 0104"),
        # DisplayPort with 8 bits, 30 by 23 cm, gamma 2.2, sRGB, continuous frequency.
        bytes.fromhex("a5 1e17 78 07 ee91a3544c99260f5054"),
        # 800x600 at 60 Hz, and no standard timings.
        bytes.fromhex("010000") + b"\x01" * 16,
        _timing(1024, 768, 60),
        _timing(1024, 768, 75),
        b"\0\0\0\xfd\0" + bytes([48, 75, 30, 61, 8, 1]) + b"\n      ",
        b"\0\0\0\xfc\0Monitor\n     ",
        b"\0",
    ])
    return block + bytes([-sum(block) & 0xFF])
