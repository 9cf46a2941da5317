// SPDX-License-Identifier: MIT

export class Extension {}
