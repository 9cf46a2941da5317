# SPDX-License-Identifier: MIT
"""What is installed with the window, that only it links a toolkit, and its demo."""

import configparser
import json
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.settings.window import APPLICATION_ID
from tests.sim.programs import BUILD, SETTINGS, SOURCE
from tests.sim.wait import TIMEOUT, wait_for

DATA = SOURCE / "client/settings/data"
ENTRY = DATA / f"{APPLICATION_ID}.desktop"
METAINFO = DATA / f"{APPLICATION_ID}.metainfo.xml"
DEMO = [SOURCE / "tests/sim/demo", "--settings"]


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, timeout=TIMEOUT, **options)


@pytest.fixture
def installed():
    """Where Meson would install each file."""
    return json.loads((BUILD / "meson-info/intro-installed.json").read_text())


def test_only_the_window_links_a_toolkit(installed):
    programs = [path for path in map(Path, installed)
                if path.is_file() and path.read_bytes().startswith(b"\x7fELF")]
    assert {"paneld", "panelctl", "paneld-agent"} < {path.name for path in programs}
    assert [path for path in programs if re.search(
        r"lib(gtk|adwaita|glib|pango|cairo)", run("ldd", path, check=True).stdout)] == [SETTINGS]


def test_the_desktop_entry_names_an_installed_program_and_icon(installed):
    checked = run("desktop-file-validate", ENTRY)
    assert (checked.returncode, checked.stdout) == (0, "")
    parser = configparser.ConfigParser()
    parser.read(ENTRY)
    entry = parser["Desktop Entry"]
    assert {f"/usr/share/applications/{ENTRY.name}", f"/usr/bin/{entry['Exec']}",
            f"/usr/share/icons/hicolor/scalable/apps/{entry['Icon']}.svg",
            f"/usr/share/metainfo/{METAINFO.name}"} <= set(installed.values())


def test_the_appstream_data_is_valid_and_of_this_release():
    checked = run("appstreamcli", "validate", "--no-net", "--no-color", METAINFO)
    faults = re.findall(r"^[EW]: \S+ ([\w-]+)", checked.stdout, re.MULTILINE)
    # The project has no home page.
    assert checked.returncode == 0 or faults == ["url-homepage-missing"], checked.stdout
    component = ElementTree.parse(METAINFO)
    assert component.findtext("launchable") == ENTRY.name
    assert component.find("releases/release").get("version") == json.loads(
        (BUILD / "meson-info/intro-projectinfo.json").read_text())["version"]


def test_the_demo_opens_the_window_and_prints_what_reaches_the_devices(window, screen, tmp_path):
    output = tmp_path / "output"
    with output.open("w") as file, subprocess.Popen(
            DEMO, stdout=file, stderr=file,
            env={**screen.environment, "PANELD_BUILD_DIR": str(BUILD), "HOME": str(tmp_path)}
    ) as demo:
        try:
            window.attach(lambda: demo.poll() is None)
            assert not screen.has_name(APPLICATION_ID)
            window.flip("Overdrive")
            wait_for(lambda: "-> asus-nb-wmi: panel_od = 1\n" in output.read_text())
            window.keys("ctrl+q")
            assert demo.wait(TIMEOUT) == 0, output.read_text()
        finally:
            demo.terminate()


def test_without_a_desktop_the_demo_says_so():
    result = run(*DEMO, env={})
    assert (result.returncode, "DISPLAY" in result.stderr) == (2, True)
