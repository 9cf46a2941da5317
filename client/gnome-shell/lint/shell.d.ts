// SPDX-License-Identifier: MIT
// Types for what the extension uses of GJS, GLib and the Shell, and no more.

declare const console: Record<'warn' | 'error', (message: string) => void>;

/** The Shell adds these to everything that has signals. */
interface Emitter<Signal> {
    connectObject(signal: Signal, handler: () => void, owner: object): void;
    disconnectObject(owner: object): void;
}

declare module 'gi://Clutter' {
    const Clutter: {KEY_Escape: number};
    export default Clutter;
}

declare module 'gi://Pango' {
    const Pango: {EllipsizeMode: {NONE: number}};
    export default Pango;
}

declare module 'gi://Shell' {
    interface AppSystem extends Emitter<'installed-changed'> {
        lookup_app(id: string): {activate(): void} | null;
    }

    const Shell: {AppSystem: {get_default(): AppSystem}};
    export default Shell;
}

declare module 'gi://GLib' {
    namespace GLib {
        const PRIORITY_DEFAULT: number;
        const SOURCE_CONTINUE: boolean;

        function get_monotonic_time(): number;
        function timeout_add(priority: number, milliseconds: number, tick: () => boolean): number;
        function source_remove(source: number): void;

        interface Error {
            readonly message: string;
            matches(domain: object, code: number): boolean;
        }

        class Variant {
            constructor(signature: string, value: unknown);
            deepUnpack(): unknown;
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

        const DBusError: Record<'NO_REPLY' | 'NAME_HAS_NO_OWNER' | 'SERVICE_UNKNOWN', number> & {
            strip_remote_error(error: GLib.Error): boolean;
        };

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

declare module 'resource:///org/gnome/shell/misc/config.js' {
    const PACKAGE_VERSION: string;
}

declare module 'resource:///org/gnome/shell/ui/dialog.js' {
    class MessageDialogContent {
        title: string;
        description: string;
    }
}

declare module 'resource:///org/gnome/shell/ui/modalDialog.js' {
    class ModalDialog {
        readonly contentLayout: {add_child(child: object): void};
        setButtons(buttons: {label: string, action(): void, key?: number, default?: true}[]): void;
        open(): boolean;
        close(): void;
    }
}

declare module 'resource:///org/gnome/shell/ui/popupMenu.js' {
    enum Ornament { NONE, CHECK }

    class PopupBaseMenuItem {
        visible: boolean;
        sensitive: boolean;
        readonly label: {
            text: string,
            clutter_text: {set(properties: {line_wrap: boolean, ellipsize: number}): void},
        };
        add_style_class_name(name: string): void;
        setOrnament(ornament: Ornament): void;
    }

    class PopupMenuItem extends PopupBaseMenuItem {
        constructor(text: string, parameters?: {reactive: boolean, can_focus: boolean});
    }

    class PopupSeparatorMenuItem extends PopupBaseMenuItem {}

    class PopupSwitchMenuItem extends PopupBaseMenuItem {
        constructor(text: string, state: boolean);
        readonly state: boolean;
        setToggleState(state: boolean): void;
        connect(signal: 'toggled', handler: () => void): number;
    }

    class PopupMenuBase {
        addMenuItem(item: PopupBaseMenuItem | PopupMenuSection): void;
        addAction(text: string, action: () => void): PopupMenuItem;
        removeAll(): void;
        open(): void;
        destroy(): void;
    }

    class PopupMenuSection extends PopupMenuBase {}
}

declare module 'resource:///org/gnome/shell/ui/quickSettings.js' {
    import {PopupMenuBase} from 'resource:///org/gnome/shell/ui/popupMenu.js';

    class QuickMenuToggle {
        constructor(properties: {title: string, iconName: string});
        title: string;
        subtitle: string | null;
        checked: boolean;
        menuButtonAccessibleName: string;
        readonly mapped: boolean;
        readonly menu: PopupMenuBase & {
            setHeader(icon: string, title: string, subtitle: string): void,
        };
        connect(signal: 'clicked' | 'notify::mapped', handler: () => void): number;
        destroy(): void;
    }

    class SystemIndicator {
        readonly quickSettingsItems: QuickMenuToggle[];
        destroy(): void;
    }
}

declare module 'resource:///org/gnome/shell/ui/main.js' {
    import {SystemIndicator} from 'resource:///org/gnome/shell/ui/quickSettings.js';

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
    const overview: {hide(): void};
    const panel: {
        statusArea: {quickSettings: {addExternalIndicator(indicator: SystemIndicator): void}},
        closeQuickSettings(): void,
    };
    const sessionMode: Emitter<'updated'> & {readonly allowSettings: boolean};

    function notifyError(title: string, details: string): void;
}
