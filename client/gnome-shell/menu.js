// SPDX-License-Identifier: MIT
// A button with a menu for each panel, in the Shell's quick settings.

import Pango from 'gi://Pango';
import Shell from 'gi://Shell';
import * as Main from 'resource:///org/gnome/shell/ui/main.js';
import {
    Ornament, PopupMenuItem, PopupMenuSection, PopupSeparatorMenuItem, PopupSwitchMenuItem,
} from 'resource:///org/gnome/shell/ui/popupMenu.js';
import {QuickMenuToggle, SystemIndicator} from 'resource:///org/gnome/shell/ui/quickSettings.js';

import {Controls, formatRate} from './controls.js';
import {TrialDialog} from './trial.js';

/** @import {Switch} from './controls.js' */
/** @import {Panel} from './daemon.js' */
/** @import {PopupMenuBase} from 'resource:///org/gnome/shell/ui/popupMenu.js' */

const ICON = 'video-display-symbolic';
/** The button has no room for a longer one. */
const TITLE = 'Refresh';

function findWindow() {
    return Shell.AppSystem.get_default().lookup_app('org.paneld.Settings.desktop');
}

function openWindow() {
    Main.overview.hide();
    Main.panel.closeQuickSettings();
    findWindow()?.activate();
}

/**
 * Adds a line of small print, and returns the function that sets its text.
 *
 * @param {PopupMenuBase} menu
 */
function addNote(menu) {
    const item = new PopupMenuItem('', {reactive: false, can_focus: false});

    item.add_style_class_name('paneld-note');
    item.label.clutter_text.set({line_wrap: true, ellipsize: Pango.EllipsizeMode.NONE});
    menu.addMenuItem(item);
    return (/** @type {string} */ text) => {
        item.label.text = text;
        item.visible = text !== '';
    };
}

/**
 * Adds a switch with a note, and returns the function that brings both up to date.
 *
 * @param {PopupMenuBase} menu
 * @param {string} label
 * @param {() => Switch} read
 * @param {(on: boolean) => void} write
 */
function addSwitch(menu, label, read, write) {
    const item = new PopupSwitchMenuItem(label, false);

    menu.addMenuItem(item);
    const setNote = addNote(menu);

    // The Shell sends this signal also when it is we who move the switch.
    item.connect('toggled', () => item.state !== read().on && write(item.state));
    return () => {
        const {on, usable, note} = read();

        item.setToggleState(on);
        item.sensitive = usable;
        setNote(note);
    };
}

class PanelMenu {
    #panel;
    #controls;
    #indicator = new SystemIndicator();
    #toggle = new QuickMenuToggle({title: TITLE, iconName: ICON});
    #rateSection = new PopupMenuSection();
    /** @type {Map<number, PopupMenuItem>} */
    #rateItems = new Map();
    #keepItem;
    #revertItem;
    #windowItem;
    #setRateNote;
    #switches;
    /** @type {TrialDialog | undefined} */
    #dialog;
    #destroyed = false;

    /** @param {Panel} panel */
    constructor(panel) {
        const {menu} = this.#toggle;
        const controls = new Controls(panel, {
            changed: () => this.#destroyed || this.update(),
            refused: Main.notifyError,
        });

        this.#panel = panel;
        this.#controls = controls;
        menu.addMenuItem(this.#rateSection);
        this.#setRateNote = addNote(menu);
        this.#keepItem = menu.addAction('', () => controls.keepRate());
        this.#revertItem = menu.addAction('', () => controls.revertRate());
        menu.addMenuItem(new PopupSeparatorMenuItem());
        this.#switches = [
            addSwitch(menu, 'Adaptive Sync', () => controls.sync, on => controls.setSync(on)),
            addSwitch(menu, 'Overdrive', () => controls.overdrive, on => controls.setOverdrive(on)),
        ];
        menu.addMenuItem(new PopupSeparatorMenuItem());
        this.#windowItem = menu.addAction('Panel Settings', openWindow);

        // GNOME 48 has no such property, so its constructor would refuse it.
        this.#toggle.menuButtonAccessibleName = 'Open panel menu';
        this.#toggle.connect('clicked',
            () => controls.canToggleRate ? controls.toggleRate() : menu.open());
        this.#toggle.connect('notify::mapped', () => this.#toggle.mapped && controls.query());
        this.#indicator.quickSettingsItems.push(this.#toggle);
        Main.panel.statusArea.quickSettings.addExternalIndicator(this.#indicator);
    }

    destroy() {
        this.#destroyed = true;
        this.#dialog?.close();
        this.#toggle.menu.destroy();
        this.#toggle.destroy();
        this.#indicator.destroy();
    }

    /** @param {boolean} hasSiblings - whether the button has to say which panel it is for */
    name(hasSiblings) {
        const {connector} = this.#panel;

        this.#toggle.title = hasSiblings ? connector : TITLE;
        this.#toggle.menu.setHeader(ICON, 'Built-in Panel', hasSiblings ? connector : '');
    }

    update() {
        const {rate, isFast, rateNote, trial} = this.#controls;

        this.#toggle.checked = isFast;
        this.#toggle.subtitle = rate > 0 ? formatRate(rate) + (trial ? ', on trial' : '') : null;
        this.#updateRates();
        this.#setRateNote(rateNote);
        this.#keepItem.visible = this.#revertItem.visible = trial !== undefined;
        if (trial) {
            this.#keepItem.label.text = `Keep ${formatRate(trial.hz)}`;
            this.#revertItem.label.text = `Go Back to ${formatRate(trial.returnHz)}`;
        }
        this.#dialog?.update();
        this.#switches.forEach(update => update());
        this.#windowItem.visible = findWindow() !== null;
    }

    #updateRates() {
        const rates = this.#controls.rates.reverse();

        // New items would lose the keyboard's focus, so the old ones stay for as long as they can.
        if (rates.map(({hz}) => hz).join() !== [...this.#rateItems.keys()].join()) {
            this.#rateSection.removeAll();
            this.#rateItems = new Map(rates.map(({hz}) =>
                [hz, this.#rateSection.addAction('', () => this.#choose(hz))]));
        }
        for (const {hz, untried, current} of rates) {
            const item = /** @type {PopupMenuItem} */ (this.#rateItems.get(hz));

            item.label.text = formatRate(hz) + (untried ? ' (untried)' : '');
            item.sensitive = this.#controls.canSetRate;
            item.setOrnament(current ? Ornament.CHECK : Ornament.NONE);
        }
    }

    /**
     * Only a trial that began here gets a dialog. It would take the keyboard from a terminal or a
     * window that is asking the same question.
     *
     * @param {number} hz
     */
    async #choose(hz) {
        const trial = await this.#controls.setRate(hz) && this.#controls.trial;

        if (!trial || this.#destroyed)
            return;
        this.#dialog?.close();
        this.#dialog = new TrialDialog(this.#controls, trial.hz);
    }
}

export class Menus {
    /** @type {Panel[]} */
    #panels = [];
    /** @type {Map<Panel, PanelMenu>} */
    #menus = new Map();

    constructor() {
        const refresh = () => this.update(this.#panels);

        Main.sessionMode.connectObject('updated', refresh, this);
        Shell.AppSystem.get_default().connectObject('installed-changed', refresh, this);
    }

    destroy() {
        Main.sessionMode.disconnectObject(this);
        Shell.AppSystem.get_default().disconnectObject(this);
        this.update([]);
    }

    /** @param {Panel[]} panels */
    update(panels) {
        // The lock screen offers no settings.
        const shown = Main.sessionMode.allowSettings ? panels : [];

        this.#panels = panels;
        for (const [panel, menu] of this.#menus) {
            if (!shown.includes(panel))
                menu.destroy();
        }
        this.#menus = new Map(shown.map(panel =>
            [panel, this.#menus.get(panel) ?? new PanelMenu(panel)]));
        for (const menu of this.#menus.values()) {
            menu.name(shown.length > 1);
            menu.update();
        }
    }
}
