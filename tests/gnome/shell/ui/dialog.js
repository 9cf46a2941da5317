// SPDX-License-Identifier: MIT

export class MessageDialogContent {}
