# SPDX-License-Identifier: MIT
"""What the unit takes away. Every other test runs the daemon under the same unit."""

import re
import shlex

SERVICE_CGROUP = "system.slice/paneld.service"


def test_exposure_is_at_most_1_5(guest):
    report = guest.output("systemd-analyze security paneld")
    exposure = re.search(r"Overall exposure level for paneld.service: ([\d.]+)", report)
    assert float(exposure[1]) <= 1.5, report


def test_daemon_is_not_root_and_can_gain_no_capability(paneld, lit_laptop, guest):
    text = guest.read(f"/proc/{paneld.unit_property('MainPID')}/status")
    status = dict(re.findall(r"(\w+):\t(.*)", text))

    uid, gid = guest.output("id -u paneld; id -g paneld").split()
    assert "0" not in (uid, gid)
    assert set(status["Uid"].split()) == {uid}
    assert set(status["Gid"].split() + status["Groups"].split()) == {gid}
    for name in ("CapPrm", "CapEff", "CapBnd", "CapAmb"):
        assert int(status[name], 16) == 0, name
    assert status["NoNewPrivs"] == "1"
    assert status["Seccomp"] == "2"


def test_only_the_needed_device_classes_open(lit_board, guest):
    def opens(redirection, pattern):
        command = f"true {redirection}{guest.glob(pattern)[0]}"
        guest.run(command)
        return guest.run(command, cgroup=SERVICE_CGROUP, check=False).status == 0

    assert opens("<>", "/dev/dri/card*")
    assert opens("<>", "/dev/gpiochip*")
    assert opens("<", "/dev/input/event*")
    assert not opens("<>", "/dev/input/event*")
    for other in ("/dev/vda", "/dev/uinput", "/dev/fb0", "/dev/tty1"):
        assert not opens("<", other), other


def test_there_is_no_network(paneld, lit_laptop, guest):
    send_to_itself = "python3 -IS -c " + shlex.quote(
        "from socket import *\n"
        "udp = socket(AF_INET, SOCK_DGRAM)\n"
        "udp.bind(('127.0.0.1', 0))\n"
        "udp.sendto(b'', udp.getsockname())"
    )
    guest.run(send_to_itself)

    assert "PermissionError" in guest.run(send_to_itself, cgroup=SERVICE_CGROUP, check=False).stderr
    families = paneld.unit_property("RestrictAddressFamilies")
    assert set(families.split()) == {"AF_UNIX", "AF_NETLINK"}


def test_only_its_own_directories_and_the_devices_are_writable(paneld, lit_laptop, guest):
    needed = ["/var/lib/paneld", "/run/paneld", "/sys/devices"]
    others = ["/boot", "/etc/paneld", "/home", "/proc/sys/kernel/sysrq", "/run", "/usr", "/var/lib"]
    others += ["/sys/module/drm/parameters/edid_firmware"]
    script = f"for path in {' '.join(needed + others)}; do ! test -w $path || echo $path; done"
    assert guest.output(script).split() == needed + others

    inside = f"nsenter --mount --target {paneld.unit_property('MainPID')} sh -c"
    assert guest.output(f"{inside} {shlex.quote(script)}").split() == needed
