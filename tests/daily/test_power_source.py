# SPDX-License-Identifier: MIT
"""Whether the machine runs on its battery. The expected answers are UPower's."""

import pytest

pytestmark = pytest.mark.usefixtures("stopped_clock")

DIM = "[on-battery]\nbrightness = 30\n"
ON_BATTERY, ON_AC = 30, 50


def mains(online):
    return {"type": "Mains", "online": online}


def usb(online):
    return {"type": "USB", "usb_type": "[C] PD PD_PPS", "online": online}


def battery(status, capacity=50, **attributes):
    return {"type": "Battery", "status": status, "capacity": capacity, "present": 1, **attributes}


MACHINES = {
    "unplugged": ([mains(0), battery("Discharging")], ON_BATTERY),
    "charging with no supply online": ([mains(0), battery("Charging")], ON_AC),
    "full with no supply online": ([mains(0), battery("Full", 100)], ON_AC),
    "at its charge limit with no supply online": ([mains(0), battery("Not charging", 80)], ON_AC),
    "at its charge limit beside idle ports": ([usb(0), usb(0), battery("Not charging")], ON_AC),
    "charged through USB-C": ([mains(0), usb(0), usb(1), battery("Charging")], ON_AC),
    "a charger that is too weak": ([usb(1), battery("Discharging")], ON_AC),
    "a wireless charger": ([{"type": "Wireless", "online": 1}, battery("Discharging")], ON_AC),
    "says Charging while it drains":
        ([mains(0), battery("Charging", current_now=-500000)], ON_BATTERY),
    "unknown and plugged": ([mains(1), battery("Unknown")], ON_AC),
    "unknown and unplugged": ([mains(0), battery("Unknown")], ON_BATTERY),
    "unknown with no supply": ([battery("Unknown")], ON_BATTERY),
    "unknown and nearly full": ([mains(0), battery("Unknown", 95)], ON_AC),
    "an empty bay": ([mains(0), battery("Unknown", 0, present=0)], ON_AC),
    "an empty bay beside a battery":
        ([battery("Charging", present=0), battery("Discharging")], ON_BATTERY),
    "the first of two drains": ([battery("Discharging"), battery("Not charging")], ON_BATTERY),
    "the second of two drains": ([battery("Full", 100), battery("Discharging")], ON_BATTERY),
    "the second of two charges": ([mains(0), battery("Unknown"), battery("Charging")], ON_AC),
    "both are full": ([mains(0), battery("Full", 100), battery("Full", 100)], ON_AC),
    "a mouse charges":
        ([battery("Charging", scope="Device"), battery("Discharging")], ON_BATTERY),
    "a desktop": ([], ON_AC),
    "a desktop with idle ports and a mouse":
        ([usb(0), battery("Discharging", scope="Device")], ON_AC),
}


@pytest.mark.parametrize("machine", MACHINES)
def test_the_source_is_the_one_that_upower_names(laptop, machine):
    supplies, expected = MACHINES[machine]
    for index, supply in enumerate(supplies):
        laptop.add_supply(f"supply{index}", **supply)
    laptop.start(DIM)
    laptop.advance(1)
    assert laptop.light == expected


def test_mains_that_is_offline_means_a_battery_even_if_no_driver_shows_one(laptop):
    laptop.add_supply(online=0)
    laptop.start(DIM)
    laptop.advance(1)
    assert laptop.light == ON_BATTERY


def test_a_battery_that_notices_late_and_sends_no_event_is_read_again(laptop):
    charger = laptop.add_supply(online=1)
    cell = laptop.add_supply("BAT0", **battery("Full", 100))
    laptop.start(DIM)
    charger.set(online=0)
    laptop.advance(3.5)
    assert laptop.light == ON_AC
    cell.show("status", "Discharging")
    laptop.advance(2)
    assert laptop.light == ON_BATTERY


def test_reading_again_comes_to_an_end(laptop):
    charger = laptop.add_supply(online=1)
    laptop.add_supply("BAT0", **battery("Charging"))
    laptop.start(DIM)
    charger.set(online=0)
    laptop.advance(10)
    assert (laptop.light, laptop.clock.next_deadline_ns) == (ON_AC, None)


def energy(now, full):
    return {"energy_now": now * 10**6, "energy_full": full * 10**6}


# Each is 40 % by UPower's reckoning.
CHARGES = {
    "by energy alone": [{"type": "Battery", "status": "Discharging", **energy(20, 50)}],
    "the driver's percentage comes first": [battery("Discharging", 40, **energy(10, 50))],
    "two are weighed by size":
        [battery("Discharging", 10, **energy(2, 20)), battery("Unknown", 50, **energy(30, 60))],
    "one counts charge and one energy":
        [battery("Discharging", 10, charge_now=200000, charge_full=2000000,
                 voltage_min_design=12000000), battery("Not charging", 50, **energy(36, 72))],
    "two of unknown size": [battery("Discharging", 10), battery("Not charging", 70)],
    "an empty bay and a mouse do not count":
        [battery("Discharging", 40), battery("Unknown", 0, present=0),
         battery("Discharging", 5, scope="Device")],
}


@pytest.mark.parametrize("machine", CHARGES)
def test_the_charge_is_that_of_all_batteries_together(laptop, machine):
    for index, supply in enumerate(CHARGES[machine]):
        laptop.add_supply(f"BAT{index}", **supply)
    laptop.start()
    for limit, expected in ((39, 50), (40, 30)):
        laptop.reload(f"[power]\nlow-battery = {limit}\n[on-low-battery]\nbrightness = 30\n")
        laptop.advance(1)
        assert laptop.light == expected
