/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/backlight.h"

/*
 * Writes one backlight from a thread of its own. ACPI and embedded controllers take tens of
 * milliseconds for a write, and can hang. While a write is under way the device belongs to that
 * thread, and nothing else may use it.
 */
struct backlight_writer;

/* Called from the event loop with the result of a write. */
typedef void (*backlight_written)(int result, const struct error *error, void *userdata);

/* Takes device, also on failure. */
int backlight_writer_new(struct backlight *device, backlight_written written, void *userdata,
			 struct backlight_writer **ret);

/* Starts the device's write(). The previous one must have ended. */
void backlight_writer_start(struct backlight_writer *writer, struct backlight_state from,
			    struct backlight_state to, bool again);

/*
 * Blocks until the write under way has ended and its result is handled, for a second at most. It
 * is for moments when the loop does not run. Returns false if there is none, or it did not end.
 */
bool backlight_writer_wait(struct backlight_writer *writer);

/*
 * Frees the device too, after making a wired one dark if take_down is set. A write under way is
 * waited for as above, and its result is dropped. If it hangs, all this happens when it ends.
 */
void backlight_writer_free(struct backlight_writer *writer, bool take_down);
