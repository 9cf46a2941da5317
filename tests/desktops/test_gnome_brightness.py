# SPDX-License-Identifier: MIT
"""Brightness under the real GNOME Shell, checked at its slider and at the driver."""

import json

import pytest

from tests.desktops.desktop import under
from tests.desktops.gnome import EXTENSION, Gnome
from tests.vm.keyboard import KEY_BRIGHTNESSDOWN, KEY_BRIGHTNESSUP
from tests.vm.laptop import BACKLIGHT

pytestmark = under(Gnome)

CONFIGURATION = "[backlight]\nfade = 0\nmin = 10\nmax = 90\n"
SLIDER = "Main.panel.statusArea.quickSettings._brightness.quickSettingsItems[0].slider"
START_AFRESH = f"""
    Object.assign(Main.brightnessManager, {{dimming: false, autoBrightnessTarget: -1}});
    Main.extensionManager.enableExtension('{EXTENSION}')"""
RECORD_DISPLAYS = """
    globalThis.displays = [];
    Main.osdWindowManager.show = function (icon, label, levels) {
        displays.push(...Object.values(levels).map(({level}) => Math.round(100 * level)));
        Object.getPrototypeOf(this).show.call(this, icon, label, levels);
    };
    null"""


class Shell:
    def __init__(self, desktop, paneld):
        self.desktop, self.laptop, self.paneld = desktop, desktop.laptop, paneld

    def wait_for(self, script, value):
        self.desktop.wait_until(lambda: self.desktop.evaluate(script) == value,
                                f"{script} to be {value}")

    def wait_for_extension(self, at_work):
        self.wait_for("Object.hasOwn(Main.brightnessManager, '_sync')", at_work)

    def switch_extension(self, on):
        self.desktop.run(f"gnome-extensions {'enable' if on else 'disable'} {EXTENSION}")
        self.wait_for_extension(on)

    def tell(self, call):
        """As gnome-settings-daemon does."""
        self.desktop.run("busctl --user -- call org.gnome.Shell.Brightness"
                         f" /org/gnome/Shell/Brightness org.gnome.Shell.Brightness {call}")

    def expect(self, slider, raw):
        """Returns when Mutter has seen that level too, so that any echo is on its way."""
        self.laptop.wait_for_level(raw)
        self.wait_for(f"[Math.round(1e4 * {SLIDER}.value) / 100,"
                      " Main.brightnessManager.scales[0]._getBacklights()[0].brightness]",
                      [slider, raw])

    def step_down_to(self, level):
        self.laptop.press(KEY_BRIGHTNESSDOWN)
        self.expect(level, 10 * level)

    def displays(self):
        return self.desktop.evaluate("displays")

    def wait_for_monitors(self, count):
        self.wait_for("Main.layoutManager.monitors.length", count)

    def saved_level(self):
        """Stops the daemon, which saves what it has."""
        return float(self.desktop.guest.output(
            "systemctl stop paneld && sed -n 's/^brightness *= *//p' /var/lib/paneld/state.ini"))

    def doctor(self):
        report = json.loads(self.desktop.run("panelctl doctor --json", check=False).stdout)
        (check,) = [check for check in report["checks"] if check["check"] == "gnome"]
        return check["result"], check["remedy"]


@pytest.fixture
def shell(bare_desktop, laptop, paneld):
    """The extension at work, and a level of 80 %."""
    shell = Shell(bare_desktop, paneld)
    shell.wait_for_extension(False)
    shell.wait_for_monitors(1)
    bare_desktop.evaluate(START_AFRESH)
    paneld.start(CONFIGURATION)
    shell.wait_for_extension(True)
    paneld.ctl("brightness 80")
    shell.expect(80, 800)
    bare_desktop.evaluate(RECORD_DISPLAYS)
    laptop.mark()
    yield shell
    assert bare_desktop.evaluate(f"Main.extensionManager.lookup('{EXTENSION}').error") == ""
    assert "paneld: leaving brightness" not in bare_desktop.log()


def test_the_next_key_steps_from_our_level_and_is_saved(shell, laptop):
    shell.desktop.run("panelctl brightness 20")
    shell.expect(20, 200)
    assert shell.displays() == []
    shell.step_down_to(15)
    assert laptop.levels() == laptop.levels(by="paneld") == [200, 150]
    assert (shell.displays(), shell.saved_level()) == ([15], 15)


def test_the_slider_is_saved_and_stops_at_a_limit(shell, laptop):
    shell.desktop.evaluate(f"{SLIDER}.value = 1")
    shell.expect(90, 900)
    laptop.press(KEY_BRIGHTNESSUP)
    shell.wait_for("displays", [90, 90])
    shell.expect(90, 900)
    shell.desktop.evaluate(f"{SLIDER}.value = 0.37")
    shell.expect(37, 370)
    assert (laptop.levels(), shell.saved_level()) == ([900, 900, 370], 37)


def test_no_level_is_echoed_and_a_fade_runs_to_its_end(shell, laptop, paneld):
    levels = [333, 334, 101, 571]
    for raw in levels:
        paneld.ctl(f"brightness {raw / 10}")
        shell.expect(raw / 10, raw)
    assert laptop.levels() == levels

    laptop.mark()
    paneld.ctl("brightness 55 --fade 5000")
    shell.expect(55, 550)
    levels = laptop.levels()
    assert len(levels) > 1 and levels == sorted(set(laptop.levels(by="paneld")), reverse=True)
    assert shell.displays() == []
    shell.step_down_to(50)


def test_a_correction_and_a_rule_move_the_slider(shell, laptop, paneld):
    laptop.guest.write(f"{BACKLIGHT}/brightness", "980")
    shell.expect(90, 900)
    shell.step_down_to(85)
    paneld.configure(f"{CONFIGURATION}[on-ac]\nbrightness = 40\n")
    laptop.guest.run("systemctl reload paneld")
    shell.expect(40, 400)
    shell.step_down_to(35)
    assert (laptop.levels(), shell.displays()) == ([980, 900, 850, 400, 350], [85, 35])


def test_a_restore_moves_the_slider(shell, laptop, paneld):
    assert shell.saved_level() == 80
    shell.wait_for_extension(False)
    shell.desktop.evaluate(f"{SLIDER}.value = 0.5")
    laptop.wait_for_level(505)
    paneld.start()
    shell.expect(80, 800)
    shell.step_down_to(75)
    assert shell.displays() == [50, 75]


def test_a_monitor_and_the_lid_bring_no_old_level_back(shell, laptop, paneld):
    paneld.ctl("brightness 20")
    for change, monitors in ((laptop.plug_monitor, 2), (laptop.close_lid, 1), (laptop.open_lid, 2),
                             (laptop.unplug_monitor, 1)):
        change()
        shell.wait_for_monitors(monitors)
    shell.expect(20, 200)
    assert (set(laptop.levels()), shell.displays()) == ({200}, [])
    laptop.press(KEY_BRIGHTNESSUP)
    shell.expect(25, 250)


def test_idle_dimming_yields_to_a_command_and_is_never_saved(shell, laptop, paneld):
    for dimming, raw in ("true", 300), ("false", 800), ("true", 300):
        shell.tell(f"SetDimming b {dimming}")
        shell.expect(80, raw)
    paneld.ctl("brightness 60")
    shell.expect(60, 600)
    shell.tell("SetDimming b true")
    shell.expect(60, 300)
    assert laptop.levels() == [300, 800, 300, 600, 300]
    assert (shell.displays(), shell.saved_level()) == ([], 60)


def test_a_hold_and_dim_move_the_slider_and_are_never_saved(shell, laptop):
    holder = shell.desktop.spawn("exec panelctl hold brightness=50 -- sleep infinity")
    shell.expect(50, 500)
    shell.step_down_to(45)
    shell.desktop.run(f"kill {holder}")
    shell.expect(80, 800)
    for command, level in ("dim 20", 20), ("undim", 80), ("dim 20", 20):
        shell.desktop.run(f"panelctl {command}")
        shell.expect(level, 10 * level)
    assert laptop.levels() == laptop.levels(by="paneld")
    assert (shell.displays(), shell.saved_level()) == ([45], 80)


def test_automatic_brightness_keeps_its_offset_and_is_not_saved(shell, laptop, paneld):
    shell.tell("SetAutoBrightnessTarget d 0.2")
    shell.expect(80, 500)
    paneld.ctl("brightness 30")
    shell.expect(60, 300)
    laptop.press(KEY_BRIGHTNESSUP)
    shell.expect(65, 350)
    shell.tell("SetAutoBrightnessTarget d 0.4")
    shell.expect(65, 550)
    assert (shell.displays(), shell.saved_level()) == ([65], 35)


def test_it_stays_on_at_the_lock_screen(shell, laptop, paneld):
    """Without GDM the Shell does not lock, so this enters the session mode that locking does."""
    shell.desktop.evaluate("Main.sessionMode.pushMode('unlock-dialog')")
    try:
        paneld.ctl("brightness 20")
        shell.expect(20, 200)
        laptop.press(KEY_BRIGHTNESSUP)
        shell.expect(25, 250)
    finally:
        shell.desktop.evaluate("Main.sessionMode.popMode('unlock-dialog')")


def test_a_change_from_another_console_is_followed(shell, laptop, paneld):
    shell.desktop.switch_away()
    paneld.ctl("brightness 20")
    shell.desktop.switch_back()
    shell.expect(20, 200)
    assert (set(laptop.levels()), shell.displays()) == ({200}, [])


def test_when_it_is_off_the_shell_is_its_old_self_and_doctor_says_so(shell, laptop, paneld):
    assert shell.doctor() == ("ok", None)
    shell.switch_extension(False)
    assert shell.doctor() == ("fault", f"run 'gnome-extensions enable {EXTENSION}'")
    paneld.ctl("brightness 20")
    shell.expect(80, 200)
    laptop.press(KEY_BRIGHTNESSDOWN)
    shell.expect(75, 752)
    paneld.wait_for("brightness", "75.2")
    for dimming, level in ("true", "30.7"), ("false", "75.2"):
        shell.tell(f"SetDimming b {dimming}")
        paneld.wait_for("brightness", level)
    paneld.ctl("brightness 20")
    shell.switch_extension(True)
    shell.expect(20, 200)
