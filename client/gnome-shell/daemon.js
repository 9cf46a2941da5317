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
        return String(this.get('Panel', 'Connector'));
    }

    get hasBacklight() {
        return Boolean(this.get('Backlight', 'Device'));
    }

    /** The level in percent, or the target of a fade. A temporary level does not change it. */
    get level() {
        return Number(this.get('Backlight', 'Brightness'));
    }

    /** Whether a rule or a hold decides the level. */
    get isOverruled() {
        return 'brightness' in Object(this.get('Panel', 'Reasons'));
    }

    get hasTemporaryLevel() {
        return Number(this.get('Desktop', 'TemporaryLevel')) >= 0;
    }

    /** True while the properties may not show our own latest request yet. */
    get busy() {
        return this.#requests > 0;
    }

    /** @param {number} level */
    clamp(level) {
        const min = Number(this.get('Backlight', 'MinBrightness'));
        const max = Number(this.get('Backlight', 'MaxBrightness'));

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
        if (!this.get('Backlight', 'Enabled'))
            this.#request('Backlight', 'SetEnabled', new GLib.Variant('(b)', [true]));
    }

    /** @param {number | null} level - a level that is never saved, or null to end it */
    setTemporaryLevel(level) {
        this.#request('Desktop', 'SetTemporaryLevel', new GLib.Variant('(d)', [level ?? -1]));
    }

    /**
     * Returns a property, or undefined if this version of the daemon lacks it.
     *
     * @param {string} iface
     * @param {string} property
     */
    get(iface, property) {
        return this.#proxy(iface)?.get_cached_property(property)?.deepUnpack();
    }

    /**
     * Calls a method, and resolves once the properties show what it did.
     *
     * @param {string} iface
     * @param {string} method
     * @param {GLib.Variant | null} parameters
     * @returns {Promise<string>} why it failed, in the daemon's words, or '' if it did not
     */
    async call(iface, method, parameters = null) {
        const proxy = this.#proxy(iface);

        if (!proxy)
            return 'the panel has gone';
        const failure = await send(proxy, method, parameters);

        // The daemon signals a change after its reply, but before its next one.
        await send(proxy, 'org.freedesktop.DBus.Peer.Ping', null);
        return failure;
    }

    /**
     * Makes the daemon read an interface's devices. What it finds comes back as a signal.
     *
     * @param {string} iface
     */
    look(iface) {
        return this.call(iface, 'org.freedesktop.DBus.Properties.GetAll',
            new GLib.Variant('(s)', [`${NAME}.${iface}`]));
    }

    /** @param {string} iface */
    #proxy(iface) {
        return this.#object.get_interface(`${NAME}.${iface}`);
    }

    /**
     * @param {string} iface
     * @param {string} method
     * @param {GLib.Variant} parameters
     */
    async #request(iface, method, parameters) {
        this.#requests++;
        const failure = await this.call(iface, method, parameters);

        if (failure)
            console.warn(`paneld: ${method} failed: ${failure}`);
        this.#requests--;
        this.#changed();
    }
}

/**
 * @param {Gio.DBusProxy} proxy
 * @param {string} method
 * @param {GLib.Variant | null} parameters
 * @returns {Promise<string>} why it failed, or ''
 */
function send(proxy, method, parameters) {
    return new Promise(resolve => {
        proxy.call(method, parameters, Gio.DBusCallFlags.NO_AUTO_START, -1, null, (_, result) => {
            try {
                proxy.call_finish(result);
                resolve('');
            } catch (error) {
                resolve(explain(/** @type {GLib.Error} */ (error)));
            }
        });
    });
}

/** @param {GLib.Error} error */
function explain(error) {
    const {NO_REPLY, NAME_HAS_NO_OWNER, SERVICE_UNKNOWN} = Gio.DBusError;

    if ([NO_REPLY, NAME_HAS_NO_OWNER, SERVICE_UNKNOWN].some(c => error.matches(Gio.DBusError, c)))
        return 'paneld has stopped';
    Gio.DBusError.strip_remote_error(error);
    return error.message;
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
