// SPDX-License-Identifier: MIT
// Runs the extension against the stand-in in shell/, which G_RESOURCE_OVERLAYS puts in the Shell's
// place. Each line of input is a call of one of `commands`, and is answered with the Shell's state.

import Gio from 'gi://Gio';
import GLib from 'gi://GLib';
import Shell from 'gi://Shell';
import {setVersion} from 'resource:///org/gnome/shell/misc/config.js';
import * as Main from 'resource:///org/gnome/shell/ui/main.js';
import {dialogs} from 'resource:///org/gnome/shell/ui/modalDialog.js';

import PaneldExtension from '../../client/gnome-shell/extension.js';

const apps = Shell.AppSystem.get_default();
const manager = Main.brightnessManager;
const extension = new PaneldExtension();

const toggles = () => Main.indicators.flatMap(indicator => indicator.quickSettingsItems)
    .filter(toggle => !toggle.destroyed);

const commands = {
    changeMonitors(levels, type, savedValue) {
        manager.replaceScales(Object.entries(levels).map(([connector, raw]) =>
            new Main.MonitorScale(new Main.Backlight(connector, type, raw), savedValue)));
    },
    /** What Mutter does at an event from the kernel. */
    readBacklights(levels) {
        for (const {backlight} of manager.scales) {
            const raw = Math.max(levels[backlight.connector], Main.Backlight.MIN);

            if (backlight.brightness !== raw) {
                backlight.brightness = raw;
                manager._sync();
            }
        }
    },
    press: (...directions) => directions.forEach(direction => manager.step(direction)),
    moveMonitorSlider(index, value) {
        Object.assign(manager.scales[index], {value, _scaleChanged: true});
        manager._sync();
    },
    set(property, value) {
        manager[property] = value;
        manager._sync();
    },
    openQuickSettings: () => toggles().forEach(toggle => toggle.map()),
    click: index => toggles()[index].emit('clicked'),
    choose: (index, ...labels) => labels.forEach(label =>
        toggles()[index].menu.shown().find(item => item.label.text === label).activate()),
    answer: label => dialogs.at(-1).buttons.find(button => button.label === label).action(),
    lock(locked) {
        Main.sessionMode.allowSettings = !locked;
        Main.sessionMode.emit('updated');
    },
    install: (...ids) => apps.install(ids),
    setVersion,
    removeManager: Main.removeManager,
    removeMethod: name => delete Main.MonitorScale.prototype[name],
    enable: () => extension.enable(),
    disable: () => extension.disable(),
};

function methods() {
    const {prototype} = Main.MonitorScale;

    return [manager._sync, ...Object.getOwnPropertyNames(prototype).map(name => prototype[name])];
}

const ownMethods = methods();
const connection = Gio.DBus.system;

/** Resolves when all that the daemon has sent so far has been handled, or if it is away. */
function pingDaemon() {
    return new Promise(resolve => {
        connection.call('org.paneld.Paneld1', '/', 'org.freedesktop.DBus.Peer', 'Ping', null, null,
            Gio.DBusCallFlags.NO_AUTO_START, -1, null, resolve);
    });
}

async function answer(line) {
    const [command, ...parameters] = JSON.parse(line);
    let error = null;

    await pingDaemon();
    try {
        commands[command](...parameters);
    } catch (thrown) {
        error = thrown.message;
    }
    return {
        ...Main.seen,
        error,
        slider: Math.round(manager.main.value * 1e4) / 100,
        untouched: methods().every(method => ownMethods.includes(method)),
        listeners: manager.listeners.size + Main.sessionMode.handlers.length + apps.handlers.length,
        menus: toggles().map(toggle => toggle.describe()),
        dialogs: dialogs.map(dialog => dialog.describe()),
        launched: apps.launched,
    };
}

const loop = new GLib.MainLoop(null, false);
const input = Gio.DataInputStream.new(Gio.File.new_for_path('/dev/stdin').read(null));

function serve() {
    input.read_line_async(GLib.PRIORITY_DEFAULT, null, async (_, result) => {
        const [line] = input.read_line_finish_utf8(result);

        if (line === null) {
            loop.quit();
            return;
        }
        globalThis.print(JSON.stringify(await answer(line)));
        serve();
    });
}

serve();
loop.run();
