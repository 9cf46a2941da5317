# SPDX-License-Identifier: MIT
"""What the daemon's user is given, and what it is not."""

import json

import pytest

from tests.vm.extras import installed
from tests.vm.guest import wait_until
from tests.vm.keyboard import KEY_BRIGHTNESSUP
from tests.vm.laptop import ASUS, BACKLIGHT, DA5_2, GPIO, INPUT, PWM
from tests.vm.overrides import initramfs_updates_off, remove_overrides
from tests.vm.released import RELEASE_NEEDS
from tests.vm.service import BOARD_CONFIGURATION, BUS_NAME, CONFIGURATION, MANAGER_PATH
from tests.vm.wiring import backlight_sequence, duty_percent

RELOAD = f"busctl call {BUS_NAME} {MANAGER_PATH} {BUS_NAME}.Manager Reload"
KEYS = "[keys]\nhandle = always\n"
SWITCH = f"/sys/devices/platform/{ASUS}/panel_od"
RECORDS = "/var/lib/paneld-override"
CLAIM_SENSOR = "net.hadess.SensorProxy.claim-sensor"


def privileges(guest):
    """The names of the files that paneld may write, or nodes that it may read, and others not."""
    find = ("find /sys/devices /sys/module /sys/bus /sys/class /sys/power /dev -xdev"
            " '(' -type f -writable -o '(' -type c -o -type b ')' -readable ')' -print")
    own, anyones = (set(guest.run(find, user=user, check=False).stdout.split())
                    for user in ("paneld", "nobody"))
    return sorted(path.rpartition("/")[2].rstrip("0123456789") for path in own - anyones)


def faults(paneld):
    findings = json.loads(paneld.ctl("doctor --json", check=False).stdout)["checks"]
    return [finding for finding in findings if finding["result"] == "fault"]


def test_a_laptop_gives_its_backlight_switch_and_card_only(paneld, laptop, guest):
    laptop.plug()
    laptop.bind(PWM, GPIO, INPUT)
    paneld.start()

    assert privileges(guest) == ["bl_power", "brightness", "card", "panel_od"]


def test_wiring_and_keys_are_given_once_they_are_configured(paneld, laptop, guest):
    laptop.plug(board=True)
    laptop.bind(INPUT)
    paneld.start()
    paneld.configure(BOARD_CONFIGURATION + KEYS)

    guest.run(RELOAD)

    paneld.ctl("brightness 40")
    assert (duty_percent(laptop.last("pwm")), laptop.pin("BL_EN")) == (40, "high")
    laptop.press(KEY_BRIGHTNESSUP)
    wait_until(lambda: duty_percent(laptop.last("pwm")) > 40, "the key's step")
    # One input device: the keyboard, and not the lid.
    assert privileges(guest) == [
        "card", "duty_cycle", "enable", "event", "export", "gpiochip", "period", "polarity"]


def test_a_line_that_does_not_exist_is_not_blamed_on_access(paneld, laptop, guest):
    laptop.plug(board=True)
    paneld.start("[pins]\noverdrive = NO_SUCH_LINE\n")

    assert "there is no GPIO line" in paneld.ctl("overdrive on", check=False).stderr
    assert guest.run("test -r /dev/gpiochip0", user="paneld", check=False).status == 1


def test_the_overrides_records_can_be_read_and_not_written(paneld, laptop, guest):
    laptop.plug(DA5_2)
    paneld.start()
    with initramfs_updates_off(guest):
        try:
            paneld.ctl("vrr range 48-165")
            assert paneld.get("Refresh", "Override") == "active"
            assert guest.run(f"find {RECORDS} -readable", user="paneld").stdout.split() == [
                RECORDS, f"{RECORDS}/CSW1652.ini"]
            writable = "find /boot /etc /usr/lib/firmware /var/lib -writable -not -type l -prune"
            found = guest.run(writable, user="paneld", check=False).stdout.split()
            assert found == ["/var/lib/paneld"]
        finally:
            remove_overrides(guest)


def test_other_programs_keep_their_access(paneld, lit_laptop, guest):
    """The guest has brightnessctl, whose udev rule gives the backlight to the group video."""
    guest.run(f"setpriv --reuid=bob --regid=bob --groups=video tee {BACKLIGHT}/brightness",
              stdin="700")
    guest.run(f"setpriv --bounding-set=-all tee {SWITCH}", stdin="1")

    assert (lit_laptop.level(), lit_laptop.last("panel_od")["on"]) == (700, 1)


def test_access_that_is_taken_away_comes_back(paneld, lit_laptop, guest):
    guest.run(f"chown root:root {BACKLIGHT}/brightness; chmod 600 /dev/dri/card*")

    paneld.ctl("brightness 70")
    paneld.ctl("refresh 165")

    assert (lit_laptop.level(), lit_laptop.screen()["hz"]) == (700, 165)


def test_missing_access_is_named_and_the_remedy_works(paneld, laptop, guest):
    laptop.unbind(*laptop.bound_parts())
    paneld.start(KEYS)
    guest.run("systemctl stop paneld-access.socket")
    laptop.plug()
    laptop.bind(INPUT)
    guest.run(RELOAD)

    for request in ("brightness 70", "overdrive on", "refresh 165"):
        result = paneld.ctl(request, check=False)
        assert result.status == 1 and "paneld-access has not let" in result.stderr, result
    found = faults(paneld)
    assert {"access", "backlight", "overdrive", "refresh"} <= {fault["check"] for fault in found}
    assert all("paneld-access.socket" in fault["remedy"] for fault in found), found

    guest.run("systemctl restart paneld-access.socket && systemctl reload paneld")
    assert faults(paneld) == []
    paneld.ctl("brightness 70")
    assert laptop.level() == 700


def test_quick_restarts_do_not_use_up_the_sockets(paneld, laptop, guest):
    """They restart with the daemon, and systemd allows a unit five starts in ten seconds."""
    sockets = "paneld-access.socket paneld-override.socket"
    laptop.plug(board=True)
    guest.run(f"for _ in $(seq 6); do systemctl restart {sockets}; done; systemctl stop {sockets}")

    paneld.start(BOARD_CONFIGURATION)

    paneld.ctl("brightness 40")
    assert duty_percent(laptop.last("pwm")) == 40
    guest.run("test -w /run/paneld-override.socket", user="paneld")


def test_files_that_were_roots_alone_still_count(paneld, lit_laptop, guest):
    """A daemon that was root could read these, so an upgrade may find them."""
    paneld.ctl("brightness 70")
    paneld.configure("[backlight]\nmax = 80\n")
    guest.run("systemctl stop paneld; chown -R root:root /var/lib/paneld;"
              f" chmod 600 {CONFIGURATION} /var/lib/paneld/state.ini")
    lit_laptop.plug()

    paneld.start()

    assert lit_laptop.level() == 700
    paneld.ctl("brightness 100")
    assert lit_laptop.level() == 800
    guest.run("systemctl stop paneld")
    assert "brightness = 80" in guest.read("/var/lib/paneld/state.ini")
    assert guest.run(f"test -w {CONFIGURATION}", user="paneld", check=False).status == 1
    assert guest.run(f"test -r {CONFIGURATION}", user="bob", check=False).status == 1


@pytest.mark.parametrize("name", ["access", "override"])
def test_only_the_daemon_reaches_the_programs_that_run_as_root(lit_laptop, guest, name):
    statuses = [guest.run(f"test -w /run/paneld-{name}.socket", user=user, check=False).status
                for user in ("paneld", "bob")]
    assert statuses == [0, 1]


def test_polkit_lets_the_daemon_claim_the_light_sensor(paneld, lit_laptop, guest):
    """Debian 12's iio-sensor-proxy asks nobody. This action has the defaults of version 3.7."""
    path = "/usr/share/polkit-1/actions/test-sensor.policy"
    guest.write(path, f'<policyconfig><action id="{CLAIM_SENSOR}"><defaults>'
                "<allow_any>no</allow_any><allow_inactive>no</allow_inactive>"
                "<allow_active>yes</allow_active></defaults></action></policyconfig>", 0o644)
    check = f"pkcheck --action-id {CLAIM_SENSOR} --process"
    try:
        wait_until(lambda: CLAIM_SENSOR in guest.output("pkaction"), "polkit to read the action")
        guest.run(f"{check} {paneld.unit_property('MainPID')}")
        assert guest.run(f"{check} $$", user="nobody", check=False).status == 1
    finally:
        guest.run(f"rm {path}")


def test_an_upgrade_from_a_root_daemon_keeps_a_board_lit(released, package, paneld, laptop, guest):
    laptop.plug(board=True)
    with installed(guest, *RELEASE_NEEDS):
        try:
            guest.run("dpkg --purge paneld && userdel paneld")
            paneld.configure(BOARD_CONFIGURATION)
            guest.install(released)
            paneld.ctl("brightness 70")
            paneld.ctl("pwm 500")
            laptop.mark()
        finally:
            guest.install(package)

    assert guest.output(f"ps -o user= {paneld.unit_property('MainPID')}") == "paneld"
    assert (paneld.value("brightness"), paneld.value("pwm")) == ("70", "500")
    paneld.ctl("brightness 30")
    assert duty_percent(laptop.last("pwm")) == 30
    assert backlight_sequence(laptop.events(), on=True) == []
    guest.run("test -w /run/paneld-override.socket", user="paneld")
    assert faults(paneld) == []
