// SPDX-License-Identifier: MIT
// Takes the place of the module through which gjs resolves gi:// imports, and adds stand-ins for
// the libraries that come only with the Shell.

import {Emitter} from 'resource:///org/gnome/shell/misc/signals.js';

class AppSystem extends Emitter {
    launched = [];
    #installed = [];

    install(ids) {
        this.#installed = ids;
        this.emit('installed-changed');
    }

    lookup_app(id) {
        return this.#installed.includes(id) ? {activate: () => this.launched.push(id)} : null;
    }
}

const apps = new AppSystem();

const libraries = {
    Clutter: {KEY_Escape: 'Escape'},
    Pango: {EllipsizeMode: {NONE: 0}},
    Shell: {AppSystem: {get_default: () => apps}},
};

export default {require: name => libraries[name] ?? globalThis.imports.gi[name]};
