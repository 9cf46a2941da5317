/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/brightness/ambient.h"
#include "daemon/brightness/dimmer.h"
#include "daemon/common/wiring.h"
#include "daemon/system/seat.h"

/* Which backlight a panel has, and why. */
struct binding {
	char key[SYSPATH_MAX]; /* differs whenever another device has to be opened */
	const char *backend;
	char name[SYSNAME_MAX];
	char reason[MESSAGE_MAX];
	struct hz_range pwm_range;
	uint32_t configured_hz;
	bool claimed; /* systemd-backlight has been told to leave it alone */
};

/*
 * The part that makes one panel's brightness and PWM frequency what they should be. Its files call
 * each other in this order: control.c, desktop.c, binding.c, outside.c, level.c, then ambient.c and
 * dimmer.c, and last slider.c.
 */
struct brightness {
	struct host *host;
	const struct connector *connector;
	const struct profile *profile;
	const struct level_config *config;
	const struct wiring *wiring;
	struct fd_store *fds;

	double full_nits,
		full_watts; /* the profile's; 0 if unknown, or if the driver has a curve */
	struct binding binding;
	struct dimmer dimmer;
	struct ambient ambient;
	struct timer correction_timer;
	struct timer return_timer; /* runs after another program has undone its writes */
	uint64_t outside_write_us;
	bool delays_sleep;
	uint64_t corrected_us; /* when another program last left the limits */

	char session[SESSION_ID_MAX]; /* the active one, when last followed */
	sd_bus_track *temporary_holder;
	bool awaits_slider;
	bool expects_echo;	  /* no other program has written since the session became active */
	struct timer quiet_timer; /* runs while the device's changes may be the desktop's */
};
