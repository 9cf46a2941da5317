// SPDX-License-Identifier: MIT

import {Extension} from 'resource:///org/gnome/shell/extensions/extension.js';
import {PACKAGE_VERSION} from 'resource:///org/gnome/shell/misc/config.js';
import * as Main from 'resource:///org/gnome/shell/ui/main.js';

import {Brightness} from './brightness.js';
import {Daemon} from './daemon.js';
import {Menus} from './menu.js';

/** Before this version the Shell keeps no level of its own, and its slider needs no help. */
const FIRST_VERSION_WITH_BRIGHTNESS = 49;

export default class PaneldExtension extends Extension {
    /** @type {Daemon | undefined} */
    #daemon;
    /** @type {(Brightness | Menus)[]} */
    #parts = [];

    enable() {
        // This throws under a Shell that it does not know, which then shows the reason.
        if (parseInt(PACKAGE_VERSION) >= FIRST_VERSION_WITH_BRIGHTNESS)
            this.#parts.push(new Brightness(Main.brightnessManager));
        this.#parts.push(new Menus());
        this.#daemon = new Daemon(panels => this.#parts.forEach(part => part.update(panels)));
    }

    // Locking the screen does not call this: the keys and idle dimming work there too.
    disable() {
        this.#daemon?.destroy();
        this.#daemon = undefined;
        for (const part of this.#parts.splice(0))
            part.destroy();
    }
}
