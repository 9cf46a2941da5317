/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/brightness/brightness.h"
#include "daemon/common/slider-report.h"
#include "daemon/system/seat.h"

/*
 * Shares the backlight with a desktop that has a level of its own. Plasma writes the device itself,
 * and its agent reports the slider. GNOME's extension leaves all writes to us, and sets a temporary
 * level for idle dimming.
 */

/* Follows the active session and its slider. An owner of 0 is no slider. Repeating it is harmless.
 */
void desktop_follow(struct brightness *brightness, const struct active_session *session,
		    uint64_t owner, const struct slider_report *report);

/* Shows a level that is never saved, for as long as the sender of message stays on the bus. */
int desktop_set_temporary(struct brightness *brightness, double level, sd_bus_message *message,
			  struct request *request);

/* Ends the temporary level, if it is that of the sender of message. */
int desktop_end_temporary(struct brightness *brightness, sd_bus_message *message,
			  struct request *request);
