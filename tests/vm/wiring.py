# SPDX-License-Identifier: MIT
"""The datasheets' rules for a wired backlight, stated apart from the profiles under test."""

from tests.vm.laptop import Event

NANOSECONDS = 10**9


def frequency(pwm: Event) -> int:
    return round(NANOSECONDS / int(pwm["period"]))


def duty_percent(pwm: Event) -> float:
    return round(100 * int(pwm["duty"]) / int(pwm["period"]), 2)


def backlight_sequence(events: list[Event], on: bool = False) -> list[str]:
    """Each time the PWM or the enable pin switched, given whether both were on before."""
    states = {"pwm": on, "enable": on}
    sequence = []
    for event in events:
        if event["kind"] == "pwm":
            name, state = "pwm", bool(event["enabled"])
        elif event.get("line") == "BL_EN":
            name, state = "enable", event["level"] == "high"
        else:
            continue
        if states[name] != state:
            states[name] = state
            sequence.append(f"{name} {'on' if state else 'off'}")
    return sequence


SWITCH_ON = ["pwm on", "enable on"]
SWITCH_OFF = ["enable off", "pwm off"]


def assert_pwm_within_limits(events: list[Event]) -> None:
    running = [event for event in events if event["kind"] == "pwm" and event["enabled"]]
    assert running, "the PWM never ran"
    for pwm in running:
        assert NANOSECONDS // 2000 <= pwm["period"] <= NANOSECONDS // 200, pwm
        assert pwm["period"] <= 100 * pwm["duty"] <= 100 * pwm["period"], pwm
        assert not pwm["inverted"], pwm
