# SPDX-License-Identifier: MIT
"""The datasheets' EDIDs, and variations of them."""

import struct

from .programs import SOURCE

DA5_1, DA5_2, DA1_9 = MODELS = ("MNG007DA5-1", "MNG007DA5-2", "MNG007DA1-9")


def datasheet(model: str) -> bytes:
    return bytes.fromhex((SOURCE / f"tests/data/edid/{model}.hex").read_text())


def patched(edid: bytes, offset: int, data: bytes) -> bytes:
    """Changes the base block and mends its checksum."""
    base = (edid[:offset] + data + edid[offset + len(data):])[:127]
    return base + bytes([-sum(base) % 256]) + edid[128:]


def with_identity(edid: bytes, vendor: str, product: int) -> bytes:
    letters = sum((ord(letter) - ord("@")) << shift for letter, shift in zip(vendor, (10, 5, 0)))
    return patched(edid, 8, struct.pack(">H", letters) + struct.pack("<H", product))


def with_descriptor(edid: bytes, tag: int, new_tag: int, payload: bytes = b"") -> bytes:
    """Replaces the first display descriptor that has this tag."""
    offset = next(offset for offset in range(54, 126, 18)
                  if edid[offset:offset + 4] == bytes([0, 0, 0, tag]))
    return patched(edid, offset + 3, bytes([new_tag, 0]) + payload.ljust(13)[:13])


def generic() -> bytes:
    """A 48-165 Hz panel that no profile lists, with the ID BOE0A1B."""
    return with_descriptor(with_identity(datasheet(DA5_1), "BOE", 0x0A1B), 0xFC, 0xFC, b"Generic\n")


def with_displayid(edid: bytes, data_blocks: bytes) -> bytes:
    """Replaces the extensions by one DisplayID 2.0 section."""
    section = bytes([0x20, 121, 0, 0]) + data_blocks.ljust(121, b"\0")
    block = b"\x70" + section + bytes([-sum(section) % 256])
    return patched(edid[:128], 126, b"\1") + block + bytes([-sum(block) % 256])
