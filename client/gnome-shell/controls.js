// SPDX-License-Identifier: MIT
// What the menu shows of one panel, and what its entries do. This file knows nothing of the Shell.

import GLib from 'gi://GLib';

/** @import {Panel} from './daemon.js' */

/**
 * @typedef {object} Switch
 * @property {boolean} on
 * @property {boolean} usable
 * @property {string} note - why it cannot be used, or which rule or hold has set it
 */

/** A rate this close to a whole number goes by that number, as it does in panelctl. */
const NOMINAL_TOLERANCE = 0.045;

/**
 * As the settings window has them.
 *
 * @type {Record<string, string>}
 */
const RULE_TITLES = {
    'ac': 'Plugged in',
    'battery': 'On battery',
    'power-saver': 'Power saver',
    'performance': 'Performance',
    'game': 'Game',
    'low-battery': 'Low battery',
};

/** @param {number} hz */
export function formatRate(hz) {
    const isNominal = Math.abs(hz - Math.round(hz)) < NOMINAL_TOLERANCE;

    return `${Number(hz.toFixed(isNominal ? 0 : 2))} Hz`;
}

/** @param {string} message - the daemon's, in lower case; a name at its start stays so */
function sentence(message) {
    return message.replace(/^(?!paneld|panelctl)[a-z](?=[a-z']* )/, letter => letter.toUpperCase());
}

export class Controls {
    #panel;
    #listener;
    /**
     * Where the user has put each switch for which the daemon has not answered yet.
     *
     * @type {Map<string, {on: boolean}>}
     */
    #wishes = new Map();

    /**
     * @param {Panel} panel
     * @param {{changed(): void, refused(title: string, reason: string): void}} listener
     */
    constructor(panel, listener) {
        this.#panel = panel;
        this.#listener = listener;
    }

    /** The rate in force; 0 if the panel is off or the rate is unknown. */
    get rate() {
        return Number(this.#panel.get('Refresh', 'Rate') ?? 0);
    }

    /** The panel's rates, slowest first. Choosing an untried one begins a trial. */
    get rates() {
        const untried = this.#list('UnconfirmedRates');

        return this.#list('Rates').map(hz => ({
            hz,
            untried: untried.includes(hz),
            current: formatRate(hz) === formatRate(this.rate),
        }));
    }

    get canSetRate() {
        return !this.#text('RateObstacle');
    }

    get rateNote() {
        return sentence(this.#text('RateObstacle')) || this.#decider('refresh');
    }

    get canToggleRate() {
        return this.canSetRate && this.rates.filter(({untried}) => !untried).length > 1;
    }

    /** Whether the panel runs faster than the rate that toggleRate() slows it to. */
    get isFast() {
        const slowest = this.rates.find(({untried}) => !untried);

        return slowest !== undefined && !slowest.current && this.rate > slowest.hz;
    }

    /** The rate on trial, whoever began that. The deadline is on GLib's monotonic clock. */
    get trial() {
        const [hz, returnHz, deadline] = ['TrialRate', 'TrialReturnRate', 'TrialDeadline'].map(
            name => Number(this.#panel.get('Refresh', name) ?? 0));

        return hz > 0 ? {hz, returnHz, deadline} : undefined;
    }

    /** @returns {Switch} */
    get sync() {
        const on = this.#text('AdaptiveSync') === 'on';
        // Whatever keeps sync from being switched on, it can be switched off.
        const obstacle = this.#text(on ? 'RateObstacle' : 'SyncObstacle');
        const isSaidAbove = obstacle && obstacle === this.#text('RateObstacle');

        return {
            on: this.#wishes.get('vrr')?.on ?? on,
            usable: !obstacle,
            note: isSaidAbove ? '' : sentence(obstacle) || this.#decider('vrr'),
        };
    }

    /** @returns {Switch} */
    get overdrive() {
        const state = Object(this.#panel.get('Features', 'States')).overdrive;
        const obstacle = Object(this.#panel.get('Features', 'Obstacles')).overdrive;

        return {
            on: this.#wishes.get('overdrive')?.on ?? state === true,
            usable: state !== undefined,
            note: sentence(obstacle ?? '') || this.#decider('overdrive'),
        };
    }

    /** No event tells the daemon of the rate without an agent, or of some firmware switches. */
    query() {
        this.#panel.call('Refresh', 'Query');
        this.#panel.look('Features');
    }

    /** @param {number} hz */
    setRate(hz) {
        return this.#change('The refresh rate was not changed', 'Refresh', 'SetRate',
            new GLib.Variant('(d)', [hz]));
    }

    toggleRate() {
        return this.#change('The refresh rate was not changed', 'Refresh', 'ChooseRate',
            new GLib.Variant('(s)', [this.isFast ? 'min' : 'max']));
    }

    keepRate() {
        return this.#change('The refresh rate was not kept', 'Refresh', 'KeepRate');
    }

    revertRate() {
        return this.#change('The refresh rate did not go back', 'Refresh', 'RevertRate');
    }

    /** @param {boolean} on */
    setSync(on) {
        return this.#showWhile('vrr', on, this.#change('Adaptive sync was not changed',
            'Refresh', 'SetAdaptiveSync', new GLib.Variant('(b)', [on])));
    }

    /** @param {boolean} on */
    setOverdrive(on) {
        return this.#showWhile('overdrive', on, this.#change('Overdrive was not changed',
            'Features', 'SetFeature', new GLib.Variant('(sb)', ['overdrive', on])));
    }

    /** @param {string} property */
    #text(property) {
        return String(this.#panel.get('Refresh', property) ?? '');
    }

    /** @param {string} property */
    #list(property) {
        return /** @type {number[]} */ (this.#panel.get('Refresh', property) ?? []);
    }

    /** @param {string} setting */
    #decider(setting) {
        const reasons = Object(this.#panel.get('Panel', 'Reasons'));
        const [kind, name, isOverridden] = reasons[setting] ?? [];

        if (!kind || isOverridden)
            return '';
        if (kind === 'hold')
            return `Held by ${name || 'a program without a name'}`;
        return `Set by the rule “${RULE_TITLES[name] ?? name}”`;
    }

    /**
     * @param {string} title - what to tell the user if it fails
     * @param {Parameters<Panel['call']>} call
     * @returns {Promise<boolean>} whether it succeeded
     */
    async #change(title, ...call) {
        const failure = await this.#panel.call(...call);

        if (failure)
            this.#listener.refused(title, sentence(failure));
        return !failure;
    }

    /**
     * Keeps a switch from jumping back while its change is under way.
     *
     * @param {string} setting
     * @param {boolean} on
     * @param {Promise<boolean>} change
     */
    async #showWhile(setting, on, change) {
        const wish = {on};

        this.#wishes.set(setting, wish);
        await change;
        if (this.#wishes.get(setting) === wish)
            this.#wishes.delete(setting);
        this.#listener.changed();
    }
}
