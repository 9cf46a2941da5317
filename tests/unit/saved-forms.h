/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

typedef void (*saved_form_check)(const char *form, const void *data, size_t size, void *userdata);

/*
 * Calls check with an INI file as people type it and editors save it, in every combination of
 * style, line end and encoding. In clean, a setting reads "key = value" and has no comment.
 */
void for_each_saved_form(const char *clean, saved_form_check check, void *userdata);
