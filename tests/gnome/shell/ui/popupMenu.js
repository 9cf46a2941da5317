// SPDX-License-Identifier: MIT
// Menus that draw nothing. describe() says what a user would see.

import {Emitter} from '../misc/signals.js';

export const Ornament = {NONE: false, CHECK: true};

export class PopupMenuItem extends Emitter {
    visible = true;
    checked = false;

    constructor(text, {reactive} = {reactive: true}) {
        super();
        this.label = {text, clutter_text: {set() {}}};
        this.isNote = !reactive;
        this.sensitive = reactive;
    }

    add_style_class_name() {}

    setOrnament(ornament) {
        this.checked = ornament;
    }

    activate() {
        if (this.sensitive)
            this.emit('activate');
    }
}

export class PopupSeparatorMenuItem {}

export class PopupSwitchMenuItem extends PopupMenuItem {
    constructor(text, state) {
        super(text);
        this.checked = state;
        this.connect('activate', () => this.setToggleState(!this.state));
    }

    get state() {
        return this.checked;
    }

    /** Like the Shell's, it signals a change whoever made it. */
    setToggleState(state) {
        if (state === this.checked)
            return;
        this.checked = state;
        this.emit('toggled');
    }
}

export class PopupMenuSection {
    items = [];

    addMenuItem(item) {
        this.items.push(item);
    }

    addAction(text, action) {
        const item = new PopupMenuItem(text);

        item.connect('activate', action);
        this.addMenuItem(item);
        return item;
    }

    removeAll() {
        this.items = [];
    }

    shown() {
        return this.items.flatMap(item => item.shown?.() ?? item).filter(item => item.visible);
    }

    describe() {
        const labels = test => this.shown().filter(test).map(item => item.label.text);

        return {
            entries: labels(item => !item.isNote),
            checked: labels(item => item.checked),
            greyed: labels(item => !item.isNote && !item.sensitive),
            notes: labels(item => item.isNote),
        };
    }
}
