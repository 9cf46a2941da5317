# SPDX-License-Identifier: MIT
"""Perceived lightness (CIE L*), to check the daemon's arithmetic against."""

STEP = 5


def lightness(percent: float) -> float:
    return float(116 * (percent / 100) ** (1 / 3) - 16)


def stepped(percent: float, steps: float) -> float:
    """The level after so many steps, to one decimal. Holds above 0.9 %."""
    return round(100 * ((lightness(percent) + STEP * steps + 16) / 116) ** 3, 1)
