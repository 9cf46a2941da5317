// SPDX-License-Identifier: MIT
// What the Shell's slider means for one panel. A position runs from 0 to 1, a level from 0 to 100.

/** @import {Panel} from './daemon.js' */

/** Under automatic brightness, the slider's distance from here is added to the Shell's target. */
const NO_OFFSET = 0.5;

/** @param {number} fraction */
function toLevel(fraction) {
    // Rounded, so that a step down from 20 gives 15 and not 15.000000000000002.
    return Math.round(Math.min(Math.max(fraction, 0), 1) * 1e6) / 1e4;
}

export class Slider {
    #panel;
    /** The level that the slider stands for. */
    #level;
    /** The target of the Shell's automatic brightness, or a negative number while that is off. */
    #target = -1;
    #manualPosition;
    /**
     * It is kept while automatic brightness is off, as it is whenever the screen is blank.
     *
     * @type {number | undefined}
     */
    #automaticPosition;
    /**
     * What the Shell last wanted the backlight to show.
     *
     * @type {number | undefined}
     */
    #output;
    #levelIsNew = false;
    #hasTemporaryLevel = false;

    /** @param {Panel} panel */
    constructor(panel) {
        this.#panel = panel;
        this.#level = panel.level;
        this.#manualPosition = panel.level / 100;
    }

    get position() {
        return this.#target < 0 ? this.#manualPosition
            : this.#automaticPosition ?? this.#manualPosition;
    }

    /**
     * Moves to where the daemon's level and the Shell's automatic brightness put the slider.
     *
     * @param {number} target - that of automatic brightness
     * @returns {boolean} whether something other than the slider has changed the level
     */
    follow(target) {
        this.#target = target;
        if (this.#panel.busy || this.#panel.level === this.#level)
            return false;
        this.#standFor(this.#panel.level);
        this.#levelIsNew = true;
        return true;
    }

    /**
     * Returns the nearest position that the panel's limits allow.
     *
     * @param {number} position
     */
    limit(position) {
        return this.#target < 0 ? this.#panel.clamp(position * 100) / 100 : position;
    }

    /**
     * Takes the place of the Shell's write to the backlight.
     *
     * @param {number} position - where the slider is now
     * @param {number} brightness - the position, after automatic brightness and idle dimming
     */
    write(position, brightness) {
        const output = toLevel(brightness);

        if (position !== this.position)
            this.#choose(position);
        else if (this.#levelIsNew)
            this.release();
        else if (output !== this.#output)
            this.#showTemporarily(output);
        this.#output = output;
        this.#levelIsNew = false;
    }

    /** Ends any temporary level. */
    release() {
        if (this.#hasTemporaryLevel)
            this.#panel.setTemporaryLevel(null);
        this.#hasTemporaryLevel = false;
    }

    /** @param {number} level */
    #standFor(level) {
        const offset = level / 100 - this.#target;

        this.#level = level;
        this.#manualPosition = level / 100;
        if (this.#target >= 0)
            this.#automaticPosition = Math.min(Math.max(NO_OFFSET + offset, 0), 1);
    }

    /** @param {number} position */
    #choose(position) {
        const automatic = this.#target >= 0;

        this.#level = this.#panel.clamp(
            toLevel(automatic ? this.#target + position - NO_OFFSET : position));
        this.#manualPosition = this.#level / 100;
        this.#automaticPosition = automatic ? position : undefined;
        this.#panel.choose(this.#level);
        this.#hasTemporaryLevel = false;
    }

    /** @param {number} level */
    #showTemporarily(level) {
        if (level === toLevel(this.#level / 100)) {
            this.release();
            return;
        }
        this.#panel.setTemporaryLevel(level);
        this.#hasTemporaryLevel = true;
    }
}
