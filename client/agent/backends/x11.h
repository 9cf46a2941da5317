/* SPDX-License-Identifier: MIT */
#pragma once

/* Why adaptive sync cannot be switched in an X11 session, whichever desktop runs in it. */
#define X11_SYNC_OBSTACLE                                                                          \
	"X11 cannot be asked to switch adaptive sync; set the driver's option 'VariableRefresh' "  \
	"in xorg.conf and log in again"
