# SPDX-License-Identifier: MIT
"""The Debian package as installed: unit, activation, bus policy, polkit actions and removal."""

from tests.vm.service import BUS_NAME, CONFIGURATION

FIND_TRACES = (
    "find /boot /etc /run /usr /var -xdev -ipath '*panel[dc]*' -not -name paneld_laptop.ko"
    " -not -path '/run/udev/*'"
)


def test_first_call_of_any_user_starts_the_service(paneld, laptop, guest):
    laptop.plug()
    assert paneld.unit_property("ActiveState") == "inactive"

    assert guest.run("panelctl brightness", user="bob").stdout == "50\n"

    assert paneld.unit_property("ActiveState") == "active"
    owner = guest.output(f"busctl status {BUS_NAME}").splitlines()
    assert f"PID={paneld.unit_property('MainPID')}" in owner


def test_only_its_user_and_root_may_own_the_name(paneld, guest):
    request = (
        "busctl call org.freedesktop.DBus /org/freedesktop/DBus org.freedesktop.DBus"
        f" RequestName su {BUS_NAME} 4"
    )
    assert "Access denied" in guest.run(request, user="bob", check=False).stderr
    for user in ("paneld", "root"):
        assert guest.run(request, user=user).stdout == "u 1\n"


def test_polkit_knows_the_actions(guest):
    actions = {name for name in guest.output("pkaction").split() if name.startswith("org.paneld.")}
    names = ("set-brightness", "change-settings", "self-test", "change-edid", "reload")
    assert actions == {f"org.paneld.{name}" for name in names}


def test_systemd_finds_no_fault_in_the_units(guest):
    units = "paneld.service paneld-override.socket paneld-override@0.service"
    units += " paneld-access.socket paneld-access@0.service"
    result = guest.run(f"systemd-analyze verify --man=no {units} systemd-backlight@0.service")
    assert result.stdout + result.stderr == ""


def test_purge_leaves_nothing_and_install_starts_the_service(paneld, lit_laptop, guest, package):
    paneld.configure("[backlight]\nmax = 90\n")
    guest.run("systemctl restart paneld")
    traces = guest.output(FIND_TRACES).splitlines()
    assert {CONFIGURATION, "/var/lib/paneld/state.ini", "/usr/bin/panelctl"} <= set(traces)

    try:
        guest.run("dpkg --purge paneld")
        assert guest.output(FIND_TRACES) == ""
        assert guest.run("pgrep --exact paneld", check=False).status == 1
        assert "paneld" not in guest.output("systemctl list-units --type=service,socket")
        assert lit_laptop.levels() == []
    finally:
        guest.install(package)

    assert paneld.unit_property("UnitFileState") == "enabled"
    assert paneld.unit_property("ActiveState") == "active"
    paneld.ctl("brightness 70")
    assert lit_laptop.levels() == [700]
