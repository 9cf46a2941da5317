// SPDX-License-Identifier: MIT
// Types for what the extension uses of GJS, GLib and the Shell, and no more.

declare const console: Record<'warn' | 'error', (message: string) => void>;

declare module 'gi://GLib' {
    namespace GLib {
        const PRIORITY_DEFAULT: number;

        class Variant {
            constructor(signature: string, value: unknown);
            unpack(): unknown;
        }
    }
    export default GLib;
}

declare module 'gi://Gio' {
    import GLib from 'gi://GLib';

    namespace Gio {
        type AsyncResult = {readonly asyncResult: unique symbol};
        type DBusConnection = {readonly connection: unique symbol};
        type Callback = (source: unknown, result: AsyncResult) => void;

        const DBus: {system: DBusConnection};
        enum DBusCallFlags { NO_AUTO_START }
        enum DBusObjectManagerClientFlags { DO_NOT_AUTO_START }

        class Cancellable {
            cancel(): void;
            is_cancelled(): boolean;
        }

        interface DBusProxy {
            get_cached_property(name: string): GLib.Variant | null;
            call(method: string, parameters: GLib.Variant | null, flags: DBusCallFlags,
                timeout: number, cancellable: Cancellable | null, callback: Callback): void;
            call_finish(result: AsyncResult): GLib.Variant;
        }

        interface DBusObjectProxy {
            get_interface(name: string): DBusProxy | null;
        }

        class DBusObjectManagerClient {
            constructor(properties: {
                connection: DBusConnection,
                name: string,
                object_path: string,
                flags: DBusObjectManagerClientFlags,
            });
            init_async(priority: number, cancellable: Cancellable, callback: Callback): void;
            init_finish(result: AsyncResult): boolean;
            get_objects(): DBusObjectProxy[];
            connect(signal: string, handler: () => void): number;
            disconnect(handler: number): void;
        }
    }
    export default Gio;
}

declare module 'resource:///org/gnome/shell/extensions/extension.js' {
    export class Extension {}
}

declare module 'resource:///org/gnome/shell/ui/main.js' {
    interface Backlight {
        readonly constructor: {$gtype: {name: string}};
        readonly brightness: number;
    }

    interface Monitor {
        get_connector(): string;
        get_backlight(): Backlight | null;
    }

    interface Scale {
        value: number;
    }

    interface MonitorScale extends Scale {
        readonly monitor: {get_monitors(): Monitor[]};
        _currentBacklightBrightness: number;
        _scaleChanged: boolean;
        _getBacklights(): Backlight[];
        syncWithBacklight(): boolean;
        syncWithScale(mainScale: Scale): void;
        setBacklight(brightness: number): void;
    }

    interface BrightnessManager {
        readonly autoBrightnessTarget: number;
        readonly dimming: boolean;
        readonly scales: MonitorScale[];
        _sync(options?: {showOSD: boolean}): void;
        connect(signal: 'changed', handler: () => void): number;
        disconnect(handler: number): void;
    }

    const brightnessManager: BrightnessManager;
}
