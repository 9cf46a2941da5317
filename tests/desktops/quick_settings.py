# SPDX-License-Identifier: MIT
"""The extension's menu in the real GNOME Shell: read from its actors, and worked by keyboard."""

import json
from collections.abc import Callable
from typing import Any

from tests.desktops.choices import choose, is_late
from tests.desktops.gnome import EXTENSION, Gnome
from tests.vm.keyboard import KEY_ENTER

DEFINITIONS = """
    globalThis.quick = Main.panel.statusArea.quickSettings.menu;
    globalThis.buttons = () => quick._grid.get_children().filter(
        each => each.title === 'Refresh');
    globalThis.items = menu => menu._getMenuItems().flatMap(
        each => each.box ? items(each) : each).filter(each => each.visible && each.label.text);
    globalThis.describe = button => {
        const labels = test => items(button.menu).filter(test).map(each => each.label.text);
        const isNote = item => item.has_style_class_name('paneld-note');
        const isChecked = item => item.get_accessible().ref_state_set().contains_state(
            imports.gi.Atk.StateType.CHECKED);

        return {subtitle: button.subtitle, lit: button.checked, notes: labels(isNote),
                entries: labels(each => !isNote(each)), checked: labels(isChecked),
                greyed: labels(each => !isNote(each) && !each.sensitive)};
    };
    globalThis.told = [];
    Main.messageTray.getSources().forEach(source => source.destroy());
    globalThis.listener ??= Main.messageTray.connect('source-added', (_, source) =>
        source.connect('notification-added', (_, {title, body}) => told.push(`${title}: ${body}`)));
    globalThis.asked = [];
    globalThis.dialogListener ??= Main.layoutManager.connect('system-modal-opened', () => {
        const dialog = Main.layoutManager.modalDialogGroup.get_last_child();

        asked.push(dialog.contentLayout.get_first_child().title);
    });
    Main.overview.hide();
    null"""
DIALOG_BUTTONS = ("(Main.layoutManager.modalDialogGroup.get_children().find(each => each.visible)"
                  "?.buttonLayout.get_children() ?? [])")


class QuickSettings:
    def __init__(self, desktop: Gnome) -> None:
        self.desktop = desktop
        desktop.evaluate(DEFINITIONS)
        self.switch_extension(True)

    def switch_extension(self, on: bool) -> None:
        self.desktop.run(f"gnome-extensions {'enable' if on else 'disable'} {EXTENSION}")

    def menus(self) -> Any:
        return self.desktop.evaluate("buttons().map(describe)")

    def expect(self, **wanted: object) -> None:
        """Waits until there is one menu, and it looks so."""
        def seen() -> Any:
            return [{name: menu[name] for name in wanted} for menu in self.menus()]

        try:
            self.desktop.wait_until(lambda: seen() == [wanted], f"a menu with {wanted}")
        except AssertionError as error:
            raise AssertionError(f"{error}; there is {seen()}") from None

    def expect_none(self) -> None:
        self.desktop.wait_until(lambda: not self.menus(), "the menu to go")

    def open(self) -> None:
        self.desktop.evaluate("quick.open(); buttons()[0].menu.open(); null")

    def close(self) -> None:
        self.desktop.evaluate("quick.close(); null")

    def press(self, actor: str) -> None:
        """Gives an actor the focus, and presses Enter."""
        self.desktop.evaluate(f"{actor}.grab_key_focus(); null")
        self.desktop.laptop.press(KEY_ENTER)

    def click(self) -> None:
        self.desktop.evaluate("quick.open(); null")
        self.press("buttons()[0].child.get_first_child()")

    def choose(self, label: str) -> None:
        self.open()
        self.press(f"items(buttons()[0].menu).find(i => i.label.text === {json.dumps(label)})")
        self.desktop.wait_until(lambda: not self.desktop.evaluate("buttons()[0].menu.isOpen"),
                                f"the Shell to activate {label}")

    def notifications(self) -> Any:
        """Those since the last call."""
        return self.desktop.evaluate("told.splice(0)")

    def questions(self) -> Any:
        """The titles of the dialogs that have opened since the last call."""
        return self.desktop.evaluate("asked.splice(0)")

    def answer(self, label: str) -> None:
        """Presses a button of the dialog, if that is still open."""
        self.press(f"{DIALOG_BUTTONS}.find(each => each.label === {json.dumps(label)})?")

    def insist(self, action: Callable[[], None], is_done: Callable[[], object], undo: str) -> None:
        """Acts again after a deadline, which a Shell on an emulated CPU can miss.

        The Shell may make such a change late, so the panelctl command in undo goes first.
        """
        def settled() -> object:
            for notification in self.notifications():
                assert is_late(notification), notification
                choose(self.desktop, undo)
                action()
            return is_done()

        action()
        self.desktop.wait_until(settled, "the change", timeout=600)
