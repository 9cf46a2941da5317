# SPDX-License-Identifier: MIT
"""The README's commands on a Debian that has nothing in it."""

import re
from dataclasses import dataclass

import pytest

from tests.docs.pages import read, table_rows

APT_INSTALL = "apt-get install -y --no-install-recommends"
LIST_PACKAGES = "dpkg-query --show --showformat='${Package} '"
FIND = ("find /etc /usr -ipath '*panel[dc]*' -not -path '/usr/share/doc/*'"
        " -not -path '/usr/share/lintian/*'")
# systemctl's arguments for each unit that an installation enables, and the link that does it.
LINKS = {
    "paneld.service": "/etc/systemd/system/multi-user.target.wants/paneld.service",
    "--global paneld-agent.service":
        "/etc/systemd/user/graphical-session.target.wants/paneld-agent.service",
}
EXTENSION = "/usr/share/gnome-shell/extensions/paneld@paneld.org"
WINDOW_PACKAGE = "./build-package/paneld-settings_*.deb"
TOOLKIT = re.compile("gtk|adwaita|pango|cairo")


@dataclass
class Installation:
    output: str
    files: set[str]
    links: dict[str, str]
    units: str
    states: dict[str, str]
    account: str


def unit_states(root):
    return {unit: root.run(f"systemctl is-enabled {unit} || true").strip() for unit in LINKS}


def contents(root, package):
    return root.run(f"dpkg-deb --fsys-tarfile {package} | tar --list").split()


def survey(root, output):
    """What is installed now. A package compresses its manual pages, which is left out."""
    files = root.run(f"{FIND} -type f").split()
    links = root.run(f"{FIND} -type l").split()
    units = sorted({path for path in files if re.search("/systemd/|/autostart/|/dbus-1/", path)})
    return Installation(
        output, {path.removesuffix(".gz") for path in files},
        {link: root.run(f"realpath -e {link}").strip() for link in links},
        root.run(f"tail -n +1 {' '.join(units)}"), unit_states(root),
        root.run("getent passwd paneld || :"))


@pytest.fixture(scope="module")
def base_packages(root):
    assert root.run("for tool in cc meson python3 systemctl; do command -v $tool || :; done") == ""
    return set(root.run(LIST_PACKAGES).split())


@pytest.fixture(scope="module")
def demo(root, base_packages):
    return root.run("./dev demo")


@pytest.fixture(scope="module")
def without_window(root, demo):
    """The files of the package, built before anything has installed GTK."""
    package = root.run("./dev package --no-settings").splitlines()[-1]
    assert root.run("ls build-package/*.deb").split() == [package.removeprefix("/src/")]
    assert [name for name in root.run(LIST_PACKAGES).split() if TOOLKIT.search(name)] == []
    return contents(root, package)


@pytest.fixture(scope="module")
def by_meson(suite, root, base_packages, without_window):
    """Built with the packages that the README lists, and none that ./dev has added."""
    system = "Debian 12" if suite == "bookworm" else "Debian 13"
    [listed] = [" ".join(row[1:]).replace("`", "") for row in table_rows("README.md")
                if row[0].startswith(system)]
    added = set(root.run(LIST_PACKAGES).split()) - base_packages
    root.run(f"apt-mark auto {' '.join(added)}\n"
             f"{APT_INSTALL} --autoremove {listed} systemd"
             " -o APT::AutoRemove::RecommendsImportant=0 -o APT::AutoRemove::SuggestsImportant=0\n"
             "rm -r build")
    assert root.run("command -v umockdev-run || :") == ""

    block = re.search(r"^meson setup.*?(?=^```)", read("README.md"), re.M | re.S)[0]
    # systemd does not run in the root, so nothing can be started.
    steps = [line.removeprefix("sudo ") for line in block.splitlines() if "systemctl" not in line]
    installation = survey(root, root.run("\n".join(steps)))
    root.run("ninja -C build uninstall")
    # The package has to make the user by itself.
    root.run("userdel paneld || :")
    assert root.run(f"{FIND} -not -type d") == ""
    return installation


@pytest.fixture(scope="module")
def package(root, by_meson):
    return root.run("./dev package").splitlines()[-1]


@pytest.fixture
def by_package(root, package):
    yield survey(root, root.run(f"{APT_INSTALL} {package} {WINDOW_PACKAGE}"))
    root.run("dpkg --purge paneld-settings paneld")
    assert root.run(FIND) == ""


def test_the_demo_installs_what_it_needs_and_reaches_the_devices(demo):
    assert "$ panelctl brightness 40\n  -> intel_backlight: brightness = 400\n" in demo
    assert "$ panelctl overdrive on\n  -> asus-nb-wmi: panel_od = 1\n" in demo
    assert "$ panelctl vrr on\n  -> card0: commit hz=165 vrr=True\n" in demo


def test_the_compiler_has_no_warning(demo):
    assert re.findall(r".*\.[ch]:\d+:\d+: warning: .*", demo) == []


def test_the_tests_install_what_they_need(root, without_window):
    """These files stand for the rest: they use the shells and tools, and skip without them."""
    output = root.run("./dev test tests/cli/test_cli_completions.py tests/docs tests/gnome"
                      " tests/settings/test_packaging.py")
    assert re.fullmatch(r"[1-9]\d* passed, 0 failed, 0 skipped", output.splitlines()[-1]), output


def test_meson_enables_the_service_and_the_agent(by_meson):
    assert set(by_meson.links) == set(LINKS.values())
    assert by_meson.states == dict.fromkeys(LINKS, "enabled")


def test_both_make_a_system_user_who_cannot_log_in(by_meson, by_package):
    for installation in (by_meson, by_package):
        assert re.fullmatch(r"paneld:x:[1-9]\d\d:[1-9]\d\d:.*/nologin\n", installation.account)


def test_the_package_installs_what_meson_does(by_meson, by_package):
    assert by_package.files == by_meson.files
    assert by_package.links == by_meson.links
    assert by_package.units == by_meson.units
    assert by_package.states == by_meson.states


def test_only_the_windows_package_brings_a_toolkit(root, package, without_window):
    def relations(path):
        return root.run(f"dpkg-deb --field {path} Pre-Depends Depends Recommends")

    assert contents(root, package) == without_window
    assert not TOOLKIT.search(relations(package))
    assert TOOLKIT.search(relations(WINDOW_PACKAGE))


def test_the_installed_window_starts(root, by_package):
    assert root.run("paneld-settings --version").split()[-1] in root.run("panelctl --version")


def test_systemd_finds_no_fault_in_the_units(root, by_package):
    verify = "systemd-analyze verify --man=no --recursive-errors=no"
    assert root.run(f"{verify} paneld.service paneld-override.socket paneld-override@0.service\n"
                    f"{verify} paneld-access.socket paneld-access@0.service\n"
                    f"XDG_RUNTIME_DIR=/tmp {verify} --user paneld-agent.service") == ""


def test_both_install_the_extension_and_say_how_to_enable_it(by_meson, by_package):
    for installation in (by_meson, by_package):
        assert {f"{EXTENSION}/extension.js", f"{EXTENSION}/metadata.json"} <= installation.files
        assert "gnome-extensions enable paneld@paneld.org" in installation.output


def test_an_upgrade_leaves_disabled_units_disabled(root, package, by_package):
    for unit in LINKS:
        root.run(f"systemctl disable {unit}")
    root.run(f"dpkg --install {package}")
    assert unit_states(root) == dict.fromkeys(LINKS, "disabled")
