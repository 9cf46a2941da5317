/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/error.h"

/*
 * Turns a file as an editor saved it into plain text: UTF-16 becomes UTF-8, byte-order marks go,
 * every line ends in LF, and typographic spaces, quotes and dashes become ASCII.
 */
int text_decode(const void *data, size_t size, char **ret, struct error *error);

/* Whether text_decode() has to guess Latin-1, which spoils the letters of any other code page. */
bool text_has_code_page(const void *data, size_t size);
