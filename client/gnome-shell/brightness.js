// SPDX-License-Identifier: MIT
// Puts paneld between the Shell's brightness manager and each panel's backlight.
//
// The manager has a scale for each monitor. On every change its _sync() lets each scale read its
// backlight, moves the main slider or the scales, and lets each scale write its backlight. For
// paneld's panels, that reading and writing go to the daemon instead. So the two never write over
// each other, and the daemon knows which levels the user chose. All that this extension knows of
// the Shell's internals is in this file.

import {Slider} from './slider.js';

/** @import {Panel} from './daemon.js' */
/** @import {BrightnessManager, MonitorScale} from 'resource:///org/gnome/shell/ui/main.js' */

/**
 * What ties a scale to a panel.
 *
 * @typedef {object} Link
 * @property {Slider} slider
 * @property {boolean} stale - the scale has to be moved to the slider's position
 * @property {boolean} [endsDimming] - a new level has come from elsewhere
 * @property {boolean} [touched] - the user has moved the scale, or tried to at a limit
 */

const MANAGER_MEMBERS = ['_sync', 'autoBrightnessTarget', 'dimming', 'scales'];
const SCALE_MEMBERS = [
    '_currentBacklightBrightness', '_getBacklights', '_scaleChanged', 'monitor', 'setBacklight',
    'syncWithBacklight', 'syncWithScale', 'value',
];

/**
 * @param {object | undefined} object
 * @param {string[]} members
 */
function requireMembers(object, members) {
    const missing = members.filter(name => !(name in (object ?? {})));

    if (missing.length > 0)
        throw new Error(`this GNOME Shell's brightness control has no ${missing.join(', ')}`);
}

/**
 * Returns the connector of the one kernel backlight that the scale drives, if that is all it does.
 * In HDR mode Mutter leaves that backlight alone, and the scale changes the picture instead.
 *
 * @param {MonitorScale} scale
 */
function connectorOf(scale) {
    const [backlight, ...others] = scale._getBacklights();

    if (others.length > 0 || backlight?.constructor.$gtype.name !== 'MetaBacklightSysfs')
        return undefined;
    return scale.monitor.get_monitors().find(m => m.get_backlight() === backlight)?.get_connector();
}

export class Brightness {
    #manager;
    #handler;
    /** @type {Map<Panel, Slider>} */
    #sliders = new Map();
    /**
     * The scales of paneld's panels. The Shell makes new ones whenever the monitors change.
     *
     * @type {Map<MonitorScale, Link>}
     */
    #links = new Map();
    /** @type {(() => void)[]} */
    #restorers = [];
    #syncing = false;
    #failed = false;

    /** @param {BrightnessManager} manager */
    constructor(manager) {
        requireMembers(manager, MANAGER_MEMBERS);
        for (const scale of manager.scales)
            requireMembers(scale, SCALE_MEMBERS);
        this.#manager = manager;
        // With the lid closed there may be no scale yet, through which to reach their class.
        this.#handler = manager.connect('changed', () => this.update([...this.#sliders.keys()]));
    }

    destroy() {
        this.#manager.disconnect(this.#handler);
        this.#stepAside();
    }

    /** @param {Panel[]} panels */
    update(panels) {
        if (this.#failed)
            return;
        this.#sliders = new Map(panels.filter(panel => panel.hasBacklight).map(panel =>
            [panel, this.#sliders.get(panel) ?? new Slider(panel)]));
        if (this.#sliders.size === 0) {
            this.#stepAside();
            return;
        }
        this.#guard(() => {
            this.#stepIn();
            this.#findLinks();
            // This brings the main slider back to the scales, after a key has passed a limit.
            for (const link of this.#links.values())
                link.stale = true;
            if (this.#links.size > 0)
                this.#manager._sync({showOSD: false});
        });
    }

    /**
     * After a surprise, the Shell gets its backlights back, so that the keys keep working.
     *
     * @param {() => void} action
     */
    #guard(action) {
        try {
            action();
        } catch (error) {
            console.error(`paneld: leaving brightness to the Shell: ${error}`);
            this.#failed = true;
            this.#stepAside();
        }
    }

    #stepIn() {
        const [scale] = this.#manager.scales;

        if (!scale || this.#restorers.length > 0)
            return;
        requireMembers(scale, SCALE_MEMBERS);
        /** @type {MonitorScale} */
        const prototype = Object.getPrototypeOf(scale);

        this.#wrap(this.#manager, '_sync', (_, original, options) => this.#sync(original, options));
        this.#wrap(prototype, 'syncWithBacklight', (self, original) =>
            this.#links.has(self) ? this.#read(self) : original());
        this.#wrap(prototype, 'syncWithScale', (self, original, mainScale) => {
            original(mainScale);
            this.#followMainScale(self);
        });
        this.#wrap(prototype, 'setBacklight', (self, original, brightness) => {
            // GNOME 51 writes its own saved level from a new scale, which has no link yet.
            if (!this.#sliderOf(self))
                original(brightness);
            this.#write(self, brightness);
        });
    }

    #stepAside() {
        for (const restore of this.#restorers.splice(0))
            restore();
        for (const slider of this.#sliders.values())
            slider.release();
        this.#sliders.clear();
        this.#links.clear();
    }

    /**
     * @template {string} Name
     * @template {Record<Name, (...parameters: never[]) => unknown>} Owner
     * @param {Owner} owner
     * @param {Name} name
     * @param {(self: Owner, original: Owner[Name], ...parameters: Parameters<Owner[Name]>)
     *     => unknown} wrapper
     */
    #wrap(owner, name, wrapper) {
        const original = owner[name];
        const wasOwn = Object.hasOwn(owner, name);

        /**
         * @this {Owner}
         * @param {Parameters<Owner[Name]>} parameters
         */
        function method(...parameters) {
            return wrapper(this, /** @type {Owner[Name]} */ (original.bind(this)), ...parameters);
        }

        Reflect.set(owner, name, method);
        this.#restorers.push(() =>
            wasOwn ? Reflect.set(owner, name, original) : Reflect.deleteProperty(owner, name));
    }

    /** @param {MonitorScale} scale */
    #sliderOf(scale) {
        const connector = connectorOf(scale);

        return [...this.#sliders].find(([panel]) => panel.connector === connector)?.[1];
    }

    #findLinks() {
        const links = new Map();

        for (const scale of this.#manager.scales) {
            const slider = this.#sliderOf(scale);
            const known = this.#links.get(scale);

            if (slider)
                links.set(scale, known?.slider === slider ? known : {slider, stale: true});
        }
        this.#links = links;
    }

    /**
     * @param {BrightnessManager['_sync']} original
     * @param {{showOSD: boolean}} [options]
     */
    #sync(original, options) {
        if (this.#syncing)
            return;
        this.#guard(() => this.#followDaemon());
        const quiet = [...this.#links.values()].some(link => link.stale);

        this.#syncing = true;
        try {
            original(quiet ? {showOSD: false} : options);
        } finally {
            this.#syncing = false;
        }
    }

    #followDaemon() {
        const {autoBrightnessTarget, dimming} = this.#manager;

        this.#findLinks();
        for (const link of this.#links.values()) {
            const before = link.slider.position;

            link.endsDimming = link.slider.follow(autoBrightnessTarget, dimming);
            link.stale ||= link.slider.position !== before;
        }
    }

    /**
     * Returns whether the level has changed from outside, at which the Shell stops dimming.
     *
     * @param {MonitorScale} scale
     */
    #read(scale) {
        const link = this.#links.get(scale);

        // If the daemon goes away, the Shell must not take a dimmed backlight for a new level.
        scale._currentBacklightBrightness = scale._getBacklights()[0].brightness;
        if (link?.stale) {
            link.stale = false;
            scale.value = link.slider.position;
            scale._scaleChanged = true;
        } else if (link) {
            link.touched = scale._scaleChanged;
        }
        return link?.endsDimming;
    }

    /** @param {MonitorScale} scale */
    #followMainScale(scale) {
        const link = this.#links.get(scale);

        if (!link)
            return;
        link.touched = true;
        // The on-screen display comes next, and should not show a level beyond the limits.
        scale.value = link.slider.limit(scale.value);
    }

    /**
     * @param {MonitorScale} scale
     * @param {number} brightness
     */
    #write(scale, brightness) {
        const link = this.#links.get(scale);

        if (!link)
            return;
        if (link.touched)
            link.slider.choose(scale.value);
        link.touched = false;
        link.slider.write(brightness);
    }
}
