// SPDX-License-Identifier: MIT

export let PACKAGE_VERSION = '50.5';

export function setVersion(version) {
    PACKAGE_VERSION = version;
}
