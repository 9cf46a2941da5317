// SPDX-License-Identifier: MIT

import {Extension} from 'resource:///org/gnome/shell/extensions/extension.js';
import * as Main from 'resource:///org/gnome/shell/ui/main.js';

import {Brightness} from './brightness.js';
import {Daemon} from './daemon.js';

export default class PaneldExtension extends Extension {
    /** @type {Daemon | undefined} */
    #daemon;
    /** @type {Brightness | undefined} */
    #brightness;

    enable() {
        // This throws under a Shell that it does not know, which then shows the reason.
        const brightness = new Brightness(Main.brightnessManager);

        this.#brightness = brightness;
        this.#daemon = new Daemon(panels => brightness.update(panels));
    }

    // Locking the screen does not call this: the keys and idle dimming work there too.
    disable() {
        this.#daemon?.destroy();
        this.#brightness?.destroy();
        this.#daemon = this.#brightness = undefined;
    }
}
