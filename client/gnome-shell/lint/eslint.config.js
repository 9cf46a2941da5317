// SPDX-License-Identifier: MIT

import js from '@eslint/js';

export default [
    js.configs.recommended,
    {
        languageOptions: {ecmaVersion: 2022, globals: {console: 'readonly'}},
        linterOptions: {reportUnusedDisableDirectives: 'error'},
        rules: {
            'consistent-return': 'error',
            'eqeqeq': 'error',
            'indent': ['error', 4],
            'max-len': ['error', 100],
            'no-shadow': 'error',
            'no-var': 'error',
            'prefer-const': 'error',
            'quotes': ['error', 'single', {avoidEscape: true}],
            'semi': 'error',
        },
    },
];
