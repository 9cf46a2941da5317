// SPDX-License-Identifier: MIT
// paneld on the system bus. This file knows nothing of the Shell.

import Gio from 'gi://Gio';
import GLib from 'gi://GLib';

const NAME = 'org.paneld.Paneld1';
const PATH = '/org/paneld/Paneld1';

export class Panel {
    #object;
    #changed;
    #requests = 0;

    /**
     * @param {Gio.DBusObjectProxy} object
     * @param {() => void} changed
     */
    constructor(object, changed) {
        this.#object = object;
        this.#changed = changed;
    }

    get connector() {
        return String(this.#get('Panel', 'Connector'));
    }

    get hasBacklight() {
        return Boolean(this.#get('Backlight', 'Device'));
    }

    /** The level in percent, or the target of a fade. A temporary level does not change it. */
    get level() {
        return Number(this.#get('Backlight', 'Brightness'));
    }

    /** Whether a rule or a hold decides the level. */
    get isOverruled() {
        return 'brightness' in Object(this.#get('Panel', 'Reasons'));
    }

    get hasTemporaryLevel() {
        return Number(this.#get('Desktop', 'TemporaryLevel')) >= 0;
    }

    /** True while the properties may not show our own latest request yet. */
    get busy() {
        return this.#requests > 0;
    }

    /** @param {number} level */
    clamp(level) {
        const min = Number(this.#get('Backlight', 'MinBrightness'));
        const max = Number(this.#get('Backlight', 'MaxBrightness'));

        return Math.min(Math.max(level, min), max);
    }

    /**
     * Sets the level as the user's choice, which ends a temporary level.
     *
     * @param {number} level
     */
    choose(level) {
        this.#request('Backlight', 'SetBrightness', new GLib.Variant('(du)', [level, 0]));
        // Someone who presses a brightness key in front of a dark screen wants to see it.
        if (!this.#get('Backlight', 'Enabled'))
            this.#request('Backlight', 'SetEnabled', new GLib.Variant('(b)', [true]));
    }

    /** @param {number | null} level - a level that is never saved, or null to end it */
    setTemporaryLevel(level) {
        this.#request('Desktop', 'SetTemporaryLevel', new GLib.Variant('(d)', [level ?? -1]));
    }

    /** @param {string} iface */
    #proxy(iface) {
        return this.#object.get_interface(`${NAME}.${iface}`);
    }

    /**
     * @param {string} iface
     * @param {string} property
     */
    #get(iface, property) {
        return this.#proxy(iface)?.get_cached_property(property)?.unpack();
    }

    /**
     * @param {string} iface
     * @param {string} method
     * @param {GLib.Variant} parameters
     */
    async #request(iface, method, parameters) {
        const proxy = this.#proxy(iface);

        if (!proxy)
            return;
        this.#requests++;
        try {
            await call(proxy, method, parameters);
            // The daemon signals a change after its reply, but before its next one.
            await call(proxy, 'org.freedesktop.DBus.Peer.Ping', null);
        } catch (error) {
            console.warn(`paneld: ${method} failed: ${error}`);
        }
        this.#requests--;
        this.#changed();
    }
}

/**
 * @param {Gio.DBusProxy} proxy
 * @param {string} method
 * @param {GLib.Variant | null} parameters
 * @returns {Promise<GLib.Variant>}
 */
function call(proxy, method, parameters) {
    return new Promise((resolve, reject) => {
        proxy.call(method, parameters, Gio.DBusCallFlags.NO_AUTO_START, -1, null, (_, result) => {
            try {
                resolve(proxy.call_finish(result));
            } catch (error) {
                reject(error);
            }
        });
    });
}

/** Follows the daemon as it comes and goes, and never starts it. */
export class Daemon {
    #client = new Gio.DBusObjectManagerClient({
        connection: Gio.DBus.system,
        name: NAME,
        object_path: PATH,
        flags: Gio.DBusObjectManagerClientFlags.DO_NOT_AUTO_START,
    });

    #cancellable = new Gio.Cancellable();
    /** @type {Map<Gio.DBusObjectProxy, Panel>} */
    #panels = new Map();
    /** @type {number[]} */
    #handlers = [];
    #changed;

    /** @param {(panels: Panel[]) => void} changed - gets no panels while the daemon is away */
    constructor(changed) {
        this.#changed = changed;
        this.#client.init_async(GLib.PRIORITY_DEFAULT, this.#cancellable, (_, result) => {
            if (this.#cancellable.is_cancelled())
                return;
            this.#client.init_finish(result);
            this.#watch();
        });
    }

    destroy() {
        this.#cancellable.cancel();
        for (const handler of this.#handlers.splice(0))
            this.#client.disconnect(handler);
    }

    #watch() {
        const signals = ['object-added', 'object-removed', 'interface-proxy-properties-changed'];

        this.#handlers = signals.map(name => this.#client.connect(name, () => this.#report()));
        this.#report();
    }

    #report() {
        if (this.#cancellable.is_cancelled())
            return;
        this.#panels = new Map(this.#client.get_objects().map(object =>
            [object, this.#panels.get(object) ?? new Panel(object, () => this.#report())]));
        this.#changed([...this.#panels.values()]);
    }
}
