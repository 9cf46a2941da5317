// SPDX-License-Identifier: MIT
// What the Shell's slider means for one panel. A position runs from 0 to 1, a level from 0 to 100.

/** @import {Panel} from './daemon.js' */

/** Under automatic brightness, the slider's distance from here is added to the Shell's target. */
const NO_OFFSET = 0.5;

/** @param {number} fraction */
function clamp(fraction) {
    return Math.min(Math.max(fraction, 0), 1);
}

/** @param {number} fraction */
function toLevel(fraction) {
    // Rounded, so that a step down from 20 gives 15 and not 15.000000000000002.
    return Math.round(clamp(fraction) * 1e6) / 1e4;
}

export class Slider {
    #panel;
    /** The level that the slider stands for. No level equals NaN, so the first one is new. */
    #level = NaN;
    /** The target of the Shell's automatic brightness, or a negative number while that is off. */
    #target = -1;
    /**
     * It is kept while automatic brightness is off, as it is whenever the screen is blank.
     *
     * @type {number | undefined}
     */
    #automaticPosition;
    /**
     * The user's level and automatic position, while a rule or a hold has taken their place.
     *
     * @type {{level: number, position: number | undefined} | undefined}
     */
    #own;
    /**
     * What the Shell last wanted the backlight to show, or undefined just after a new level.
     *
     * @type {number | undefined}
     */
    #output;
    #hasTemporaryLevel = false;

    /** @param {Panel} panel */
    constructor(panel) {
        this.#panel = panel;
    }

    get position() {
        return (this.#target < 0 ? undefined : this.#automaticPosition) ?? this.#level / 100;
    }

    /**
     * Moves to where the daemon's level and the Shell's automatic brightness put the slider.
     *
     * @param {number} target - that of automatic brightness
     * @param {boolean} dimming - whether the Shell dims for idleness
     * @returns {boolean} whether a level from elsewhere ends the dimming
     */
    follow(target, dimming) {
        const {busy, level, hasTemporaryLevel} = this.#panel;
        // Choosing the same level again shows only in that it ends the temporary one.
        const chosenAgain = this.#hasTemporaryLevel && !hasTemporaryLevel;

        this.#target = target;
        if (busy || (level === this.#level && !chosenAgain))
            return false;
        const returned = this.#moveTo(level);

        // A choice has ended the temporary level. A rule has not, and the user is still away.
        this.#hasTemporaryLevel &&= hasTemporaryLevel;
        if (this.#hasTemporaryLevel && dimming)
            return false;
        // After a return, automatic brightness takes over at once: any output differs from NaN.
        this.#output = returned ? NaN : undefined;
        this.release();
        return true;
    }

    /**
     * @param {number} level
     * @returns {boolean} whether this is the user's own level, back after a rule or a hold
     */
    #moveTo(level) {
        const own = this.#own ?? {level: this.#level, position: this.#automaticPosition};
        const {isOverruled} = this.#panel;
        const returned = !isOverruled && level === this.#own?.level;

        this.#own = isOverruled ? own : undefined;
        this.#level = level;
        if (returned)
            this.#automaticPosition = own.position;
        else if (this.#target >= 0)
            this.#automaticPosition = clamp(NO_OFFSET + level / 100 - this.#target);
        return returned;
    }

    /**
     * Returns the nearest position that the panel's limits allow.
     *
     * @param {number} position
     */
    limit(position) {
        return this.#target < 0 ? this.#panel.clamp(position * 100) / 100 : position;
    }

    /** @param {number} position - where the user has put the slider */
    choose(position) {
        const automatic = this.#target >= 0;

        this.#level = this.#panel.clamp(
            toLevel(automatic ? this.#target + position - NO_OFFSET : position));
        this.#automaticPosition = automatic ? position : undefined;
        this.#own = undefined;
        this.#output = undefined;
        this.#hasTemporaryLevel = false;
        this.#panel.choose(this.#level);
    }

    /**
     * Takes the place of the Shell's write to the backlight. What the Shell first makes of a new
     * level is not passed on, so that it can neither undo a choice nor cut a fade short.
     *
     * @param {number} brightness - the position, after automatic brightness and idle dimming
     */
    write(brightness) {
        const output = toLevel(brightness);
        const changed = output !== (this.#output ?? output);

        this.#output = output;
        if (!changed)
            return;
        if (output === toLevel(this.#level / 100)) {
            this.release();
        } else {
            this.#hasTemporaryLevel = true;
            this.#panel.setTemporaryLevel(output);
        }
    }

    /** Ends any temporary level. */
    release() {
        if (this.#hasTemporaryLevel)
            this.#panel.setTemporaryLevel(null);
        this.#hasTemporaryLevel = false;
    }
}
