// SPDX-License-Identifier: MIT

import {Emitter} from '../misc/signals.js';
import {PopupMenuSection} from './popupMenu.js';

class Menu extends PopupMenuSection {
    isOpen = false;

    setHeader() {}

    open() {
        this.isOpen = true;
    }

    destroy() {}
}

export class QuickMenuToggle extends Emitter {
    menu = new Menu();
    destroyed = false;

    map() {
        this.mapped = true;
        this.emit('notify::mapped');
    }

    /** Any later change throws, where the Shell would log the use of a destroyed actor. */
    destroy() {
        this.destroyed = true;
        Object.freeze(this);
    }

    describe() {
        const {title, subtitle, checked: lit, menu} = this;

        return {title, subtitle, lit, open: menu.isOpen, ...menu.describe()};
    }
}

export class SystemIndicator {
    quickSettingsItems = [];

    destroy() {}
}
