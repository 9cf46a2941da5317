// SPDX-License-Identifier: MIT

/** Those that are open. */
export const dialogs = [];

export class ModalDialog {
    contentLayout = {add_child: content => this.content = content};

    setButtons(buttons) {
        this.buttons = buttons;
    }

    open() {
        dialogs.push(this);
    }

    close() {
        dialogs.splice(dialogs.indexOf(this), 1);
    }

    describe() {
        return {...this.content, default: this.buttons.find(button => button.default).label};
    }
}
