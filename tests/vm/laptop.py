# SPDX-License-Identifier: MIT
"""Drives the module in module/, and reads its record of what reached the hardware.

An event is a dictionary with "kind", "by" (the process), "ns" (the monotonic clock), and:

    backlight  level, lit
    pwm        enabled, period, duty, inverted
    gpio       line, action (request, release, input, output, set), level (low, high, floating)
    panel_od   on
    crtc       active, hz, vrr, width, height, khz, htotal, vtotal
    monitor    the same, for the CRTC of the monitor's socket
    card       action (open, close, set-master, drop-master)
    sleep      action (suspend, resume)
"""

from pathlib import Path
from typing import Any

from tests.vm.guest import Guest, wait_until
from tests.vm.keyboard import EV_KEY, EV_SW, PRESS, RELEASE, SW_LID, encode_event, encode_press
from tests.vm.monitor import monitor_edid

Event = dict[str, Any]

GPU, PWM, GPIO, ASUS = "paneld-gpu", "paneld-pwm", "paneld-gpio", "asus-nb-wmi"
INPUT, SUPPLIES = "paneld-input", "paneld-supplies"
PANEL, MONITOR = "eDP-1", "DP-1"
CRTC_KINDS = {PANEL: "crtc", MONITOR: "monitor"}
PANELS = DA5_1, DA5_2, DA1_9 = "MNG007DA5-1", "MNG007DA5-2", "MNG007DA1-9"
BACKLIGHT = "/sys/class/backlight/panel_backlight"
RECORD = "/sys/kernel/debug/paneld-laptop/record"
DRIVERS = "/sys/bus/platform/drivers"


def datasheet_edid(model: str) -> bytes:
    return bytes.fromhex((Path(__file__).parents[1] / f"data/edid/{model}.hex").read_text())


def parse_event(line: str) -> Event:
    kind, *fields = line.split()
    pairs = (field.split("=", 1) for field in fields)
    return {"kind": kind} | {key: int(text) if text.isdigit() else text for key, text in pairs}


def select(events: list[Event], kinds: tuple[str, ...], fields: Event) -> list[Event]:
    return [e for e in events if (not kinds or e["kind"] in kinds) and fields.items() <= e.items()]


class Laptop:
    def __init__(self, guest: Guest) -> None:
        self.guest = guest
        self.parameters: dict[str, str] = {}
        self._history: list[Event] = []
        self._mark = 0
        self._offset = 0

    def plug(
        self, panel: str | bytes = DA5_1, *, board: bool = False, cache_edid: bool = False,
        vrr_capable: bool = True, max_brightness: int = 1000, late: tuple[str, ...] = (),
    ) -> None:
        """Replaces all hardware, and starts a new record.

        A laptop has a kernel backlight and a firmware switch; a board has a PWM and GPIO lines.
        The parts named in late are left for bind().
        """
        self.unbind(*self.bound_parts())
        self.guest.run("rm -f /var/lib/systemd/backlight/*")
        self._fetch()
        self._history, self._mark = [], 0

        self.set_parameters(
            edid=(datasheet_edid(panel) if isinstance(panel, str) else panel).hex(),
            cache_edid=int(cache_edid), vrr_capable=int(vrr_capable), firmware_refuses=0,
            max_brightness=0 if board else max_brightness,
        )
        parts = (PWM, GPIO, GPU) if board else (ASUS, GPU)
        self.bind(*(part for part in parts if part not in late))
        self.mark()

    def replace_panel(self, edid: bytes) -> None:
        """Binds the GPU again with another panel. The other devices stay."""
        self.unbind(GPU)
        self.set_parameters(edid=edid.hex())
        self.bind(GPU)

    def set_parameters(self, **parameters: str | int) -> None:
        for name, value in parameters.items():
            self.guest.write(f"/sys/module/paneld_laptop/parameters/{name}", str(value) or "\n")
            self.parameters[name] = str(value)

    def bound_parts(self) -> list[str]:
        parts = (GPU, PWM, GPIO, ASUS, INPUT, SUPPLIES)
        return [part for part in parts if self.guest.glob(f"{DRIVERS}/{part}/{part}")]

    def bind(self, *parts: str) -> None:
        self._tell_drivers("bind", parts)

    def unbind(self, *parts: str) -> None:
        self._tell_drivers("unbind", parts)

    def _tell_drivers(self, action: str, parts: tuple[str, ...]) -> None:
        for part in parts:
            self.guest.write(f"{DRIVERS}/{part}/{action}", part)
        if parts:
            self.guest.run("udevadm settle")

    def reboot(self, kernel_arguments: str = "") -> None:
        """Reboots with the same hardware, bound from the initramfs. Starts a new record."""
        parameters = self.parameters | {"parts": ",".join(self.bound_parts())}
        hardware = " ".join(f"paneld_laptop.{name}={value}" for name, value in parameters.items())
        self.guest.reboot(f"{hardware} {kernel_arguments}")
        self._history, self._mark, self._offset = [], 0, 0

    @property
    def connector(self) -> str:
        """The connector's directory in sysfs. Its numbers rise while an old card is held open."""
        (path,) = self.guest.glob("/sys/class/drm/card*-eDP-*")
        return path

    def vrr_range(self) -> tuple[int, int]:
        """The range that the kernel took from the EDID."""
        card, name = Path(self.connector).name.removeprefix("card").split("-", 1)
        path = f"/sys/kernel/debug/dri/{card}/{name}/vrr_range"
        _, low, _, high = self.guest.read(path).split()
        return int(low), int(high)

    def _fetch(self) -> list[Event]:
        data = self.guest.read_bytes(RECORD, self._offset)
        self._offset += len(data)
        self._history += map(parse_event, data.decode().splitlines())
        return self._history

    def mark(self) -> None:
        """Makes events() and wait_for() leave out all that has happened so far."""
        self._mark = len(self._fetch())

    def events(self, *kinds: str, **fields: Any) -> list[Event]:
        """The events since the mark, of these kinds (or any) and with these values."""
        return select(self._fetch()[self._mark:], kinds, fields)

    def history(self, *kinds: str, **fields: Any) -> list[Event]:
        """As events(), but since the hardware was plugged in or booted."""
        return select(self._fetch(), kinds, fields)

    def last(self, kind: str, **fields: Any) -> Event:
        """The latest such event in the history: the hardware's present state."""
        events = self.history(kind, **fields)
        assert events, f"no {kind} event with {fields} has reached the hardware"
        return events[-1]

    def wait_for(self, kind: str, **fields: Any) -> Event:
        """Waits for such an event after the mark."""
        return wait_until(lambda: self.events(kind, **fields), f"a {kind} event with {fields}")[-1]

    def levels(self, **fields: Any) -> list[int]:
        """The raw levels that reached the kernel backlight since the mark."""
        return [event["level"] for event in self.events("backlight", **fields)]

    def level(self) -> int:
        return int(self.last("backlight")["level"])

    def wait_for_level(self, level: int) -> None:
        wait_until(lambda: self.level() == level, f"the backlight to be at {level}")

    def screen(self, output: str = PANEL) -> Event:
        """The present state of an output's CRTC."""
        never_used = {"active": 0, "hz": 0, "vrr": 0, "width": 0, "height": 0}
        return [never_used, *self.history(CRTC_KINDS[output])][-1]

    def wait_for_screen(self, output: str = PANEL, **fields: Any) -> None:
        """Waits until the output has these values, and is on unless they say otherwise."""
        wanted = {"active": 1} | fields
        wait_until(lambda: wanted.items() <= self.screen(output).items(), f"{output} at {wanted}")

    def commits(self, output: str = PANEL, **fields: Any) -> list[Event]:
        """An output's changes of mode or of adaptive sync since the mark."""
        return self.events(CRTC_KINDS[output], **fields)

    def plug_monitor(self, edid: bytes = monitor_edid()) -> None:
        self.guest.write(f"{DRIVERS}/{GPU}/{GPU}/monitor", edid.hex())

    def unplug_monitor(self) -> None:
        self.guest.write(f"{DRIVERS}/{GPU}/{GPU}/monitor", "\n")

    def set_charger(self, plugged: bool) -> None:
        """This and the battery need the part SUPPLIES, which starts on mains and at 80 %."""
        self.guest.write(f"{DRIVERS}/{SUPPLIES}/{SUPPLIES}/plugged", str(int(plugged)))

    def set_battery(self, percent: int, uevent: bool = True) -> None:
        self.set_parameters(silent_battery=int(not uevent))
        self.guest.write(f"{DRIVERS}/{SUPPLIES}/{SUPPLIES}/percent", str(percent))

    def press(self, key: int, repeats: int = 0) -> None:
        """This and the lid need the part INPUT."""
        self._send_input("paneld-keyboard", encode_press(key, repeats))

    def press_with(self, modifier: int, key: int) -> None:
        down, up = (encode_event(EV_KEY, modifier, value) for value in (PRESS, RELEASE))
        self._send_input("paneld-keyboard", down + encode_press(key, 0) + up)

    def close_lid(self) -> None:
        self._send_input("paneld-lid", encode_event(EV_SW, SW_LID, 1))

    def open_lid(self) -> None:
        self._send_input("paneld-lid", encode_event(EV_SW, SW_LID, 0))

    def _send_input(self, name: str, events: bytes) -> None:
        nodes = self.guest.glob(f"{DRIVERS}/{INPUT}/{INPUT}/input/input*/event*")
        (node,) = [path for path in nodes if self.guest.read(f"{path}/device/name") == name]
        self.guest.write(f"/dev/input/{Path(node).name}", events)

    def pin(self, line: str) -> str:
        events = self.history("gpio", line=line)
        return str(events[-1]["level"]) if events else "floating"
