// SPDX-License-Identifier: MIT
// A stand-in for the Shell. Its brightness manager has the private names that the extension uses,
// and behaves as the source of GNOME 50.5 and 51.0 does, faults included.

import {Emitter} from '../misc/signals.js';

const DIMMED = 0.3;
const STEP = 0.05;

const clamp = value => Math.min(Math.max(value, 0), 1);

/** Each on-screen display's level, raw value that the Shell itself wrote, and notification. */
export const seen = {displays: [], writes: [], notifications: []};

export const notifyError = (title, details) => seen.notifications.push([title, details]);
export const overview = {hide() {}};
export const sessionMode = Object.assign(new Emitter(), {allowSettings: true});
export const indicators = [];
export const panel = {
    statusArea: {quickSettings: {addExternalIndicator: indicator => indicators.push(indicator)}},
    closeQuickSettings() {},
};

/** Mutter's backlight. It truncates what it is given, and never goes below a hundredth. */
export class Backlight {
    static MIN = 10;
    static MAX = 1000;

    constructor(connector, type, raw) {
        this.connector = connector;
        this.constructor = {$gtype: {name: type}};
        this.brightness = Math.max(raw, Backlight.MIN);
    }

    get fraction() {
        return (this.brightness - Backlight.MIN) / (Backlight.MAX - Backlight.MIN);
    }

    set fraction(fraction) {
        const raw = Math.trunc(Backlight.MIN + (Backlight.MAX - Backlight.MIN) * fraction);

        if (raw !== this.brightness)
            seen.writes.push([this.connector, raw]);
        this.brightness = raw;
    }
}

export class MonitorScale {
    _currentBacklightBrightness = -1;
    _scaleChanged = true;
    value = 1;
    share = 1;

    /** With savedValue it writes that level, as a new scale of GNOME 51 does. */
    constructor(backlight, savedValue) {
        const monitor = {get_backlight: () => backlight, get_connector: () => backlight.connector};

        this.backlight = backlight;
        this.monitor = {get_monitors: () => [monitor]};
        if (savedValue !== null)
            this.setBacklight(this.value = savedValue);
    }

    _getBacklights() {
        return [this.backlight];
    }

    /** It leaves _scaleChanged alone, which is why the main slider does not follow. */
    syncWithBacklight() {
        const differs = this._currentBacklightBrightness !== this.backlight.brightness;

        if (differs)
            this.value = this.backlight.fraction;
        return differs;
    }

    syncWithScale(mainScale) {
        this.value = mainScale.value * this.share;
    }

    setBacklight(brightness) {
        this.backlight.fraction = brightness;
        this._currentBacklightBrightness = this.backlight.brightness;
    }
}

class Manager {
    autoBrightnessTarget = -1;
    dimming = false;
    scales = [];
    main = {value: 1, moved: false};
    listeners = new Set();

    connect(_, listener) {
        this.listeners.add(listener);
        return listener;
    }

    disconnect(listener) {
        this.listeners.delete(listener);
    }

    replaceScales(scales) {
        this.scales = scales;
        this._sync({showOSD: false});
        this.listeners.forEach(listener => listener());
    }

    step(direction) {
        this.main = {value: clamp(this.main.value + direction * STEP), moved: true};
        this._sync();
    }

    _sync({showOSD} = {showOSD: true}) {
        if (this.scales.filter(scale => scale.syncWithBacklight()).length > 0)
            this.dimming = false;
        if (this.#reconcile() && showOSD)
            seen.displays.push(Math.round(this.scales[0].value * 100));
        for (const scale of this.scales) {
            const target = this.autoBrightnessTarget;
            const wanted = target < 0 ? scale.value : clamp(target + scale.value - 0.5);

            scale.setBacklight(this.dimming ? Math.min(wanted, DIMMED) : wanted);
        }
    }

    #reconcile() {
        if (this.scales.some(scale => scale._scaleChanged)) {
            this.main.value = Math.max(...this.scales.map(scale => scale.value));
            for (const scale of this.scales) {
                scale._scaleChanged = false;
                if (this.main.value > 0.01)
                    scale.share = scale.value / this.main.value;
            }
            return true;
        }
        if (!this.main.moved)
            return false;
        this.main.moved = false;
        this.scales.forEach(scale => scale.syncWithScale(this.main));
        return true;
    }
}

export let brightnessManager = new Manager();

/** GNOME 48 has none. */
export function removeManager() {
    brightnessManager = undefined;
}
