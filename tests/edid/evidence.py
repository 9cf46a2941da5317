# SPDX-License-Identifier: MIT
"""The rules of docs/added-rates.md, stated again on what edid-decode reads in an EDID."""

from collections.abc import Iterable

from tests.edid.decode import Mode, Oracle


def native_modes(oracle: Oracle) -> list[Mode]:
    """The slowest is first."""
    modes = oracle.modes()
    return sorted((mode for mode in modes if mode.size == modes[0].size), key=lambda mode: mode.hz)


def allowed_rates(oracle: Oracle, sync_ranges: Iterable[tuple[int, int]]) -> list[int]:
    own = [round(mode.hz) for mode in native_modes(oracle)]
    floors = [max(low, 60) for low, high in sync_ranges if 0 < low and high >= own[-1]]
    return [hz for hz in range(min(own + floors), own[-1]) if hz not in own]


def _figures(mode: Mode) -> tuple[float, ...]:
    return mode.mhz, sum(mode.h), sum(mode.v), *mode.h, *mode.v


def check_method(before: Oracle, added: Mode) -> str:
    """Fails unless the mode follows the panel's own method. Returns the method's name."""
    native = native_modes(before)
    fastest = native[-1]
    assert added.size == fastest.size and added.hz < fastest.hz and added.mhz <= fastest.mhz
    if added.hz < native[0].hz:
        assert (added.mhz, added.h, added.v[1:]) == (fastest.mhz, fastest.h, fastest.v[1:])
        return "range"

    slow = [mode for mode in native if mode.hz < added.hz][-1]
    fast = next(mode for mode in native if mode.hz > added.hz)
    for one, figure, other in zip(_figures(slow), _figures(added), _figures(fast)):
        assert min(one, other) <= figure <= max(one, other)
    if (sum(slow.h), sum(slow.v)) == (sum(fast.h), sum(fast.v)):
        return "clock"
    if abs(slow.mhz - fast.mhz) <= fast.mhz / 100:
        assert added.mhz == fast.mhz
        return "blanking"
    return "between"


def check_edit(before: Oracle, after: Oracle, rates: Iterable[int]) -> list[Mode]:
    """The modes are there, the others are unchanged, and there is no new complaint."""
    added = [mode for mode in after.modes() if mode not in before.modes()]
    assert sorted(round(mode.hz) for mode in added) == sorted(rates)
    assert [mode for mode in after.modes() if mode not in added] == before.modes()
    assert after.preferred() <= before.preferred()
    assert after.complaints <= before.complaints
    return added
