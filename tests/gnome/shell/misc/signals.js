// SPDX-License-Identifier: MIT

export class Emitter {
    handlers = [];

    connect(signal, handler) {
        this.connectObject(signal, handler, null);
    }

    connectObject(signal, handler, owner) {
        this.handlers.push({signal, handler, owner});
    }

    disconnectObject(owner) {
        this.handlers = this.handlers.filter(each => each.owner !== owner);
    }

    emit(signal) {
        this.handlers.filter(each => each.signal === signal).forEach(each => each.handler());
    }
}
