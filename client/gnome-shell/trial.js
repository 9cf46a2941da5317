// SPDX-License-Identifier: MIT
// Asks whether to keep a rate that is on trial. The daemon goes back by itself; this only counts.

import Clutter from 'gi://Clutter';
import GLib from 'gi://GLib';
import {MessageDialogContent} from 'resource:///org/gnome/shell/ui/dialog.js';
import {ModalDialog} from 'resource:///org/gnome/shell/ui/modalDialog.js';

import {formatRate} from './controls.js';

/** @import {Controls} from './controls.js' */

const TICK_MS = 250;

export class TrialDialog {
    #controls;
    #hz;
    #content = new MessageDialogContent();
    /** @type {ModalDialog | undefined} */
    #dialog = new ModalDialog();
    #timer;

    /**
     * @param {Controls} controls
     * @param {number} hz
     */
    constructor(controls, hz) {
        this.#controls = controls;
        this.#hz = hz;
        this.#content.title = `Keep ${formatRate(hz)}?`;
        this.#dialog?.contentLayout.add_child(this.#content);
        // Someone who cannot see the picture must not keep the rate by pressing Enter.
        this.#dialog?.setButtons([
            {
                label: 'Go Back',
                action: () => this.#answer(() => controls.revertRate()),
                key: Clutter.KEY_Escape,
                default: true,
            },
            {label: 'Keep', action: () => this.#answer(() => controls.keepRate())},
        ]);
        this.#timer = GLib.timeout_add(GLib.PRIORITY_DEFAULT, TICK_MS, () => {
            this.update();
            return GLib.SOURCE_CONTINUE;
        });
        this.#dialog?.open();
        this.update();
    }

    /** Closes the dialog if its trial is over. */
    update() {
        const {trial} = this.#controls;

        if (trial?.hz !== this.#hz)
            this.close();
        if (!trial || !this.#dialog)
            return;
        const seconds = Math.max(Math.ceil((trial.deadline - GLib.get_monotonic_time()) / 1e6), 1);

        this.#content.description = `Going back to ${formatRate(trial.returnHz)} in ${seconds} ${
            seconds === 1 ? 'second' : 'seconds'}.`;
    }

    close() {
        if (!this.#dialog)
            return;
        GLib.source_remove(this.#timer);
        this.#dialog.close();
        this.#dialog = undefined;
    }

    /** @param {() => void} request */
    #answer(request) {
        this.close();
        request();
    }
}
