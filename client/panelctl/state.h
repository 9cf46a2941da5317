/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <systemd/sd-bus.h>

#include "lib/common/error.h"
#include "lib/common/strlist.h"
#include "lib/model/profile.h"

#define STATE_NAME_MAX 64
#define STATE_FEATURES_MAX (PROFILE_FEATURES_MAX + 1) /* overdrive is always listed */

struct bytes {
	void *data;
	size_t size;
};

struct rates {
	double *hz;
	size_t count;
};

struct feature {
	char name[FEATURE_NAME_MAX];
	bool reachable, enabled;
	char source[MESSAGE_MAX], obstacle[MESSAGE_MAX];
};

/* A copy of the properties that dbus/ documents, with all text sanitized. Zero is empty. */
struct state {
	char version[STATE_NAME_MAX];
	struct strlist problems;

	char id[STATE_NAME_MAX], connector[STATE_NAME_MAX], card[STATE_NAME_MAX];
	char vendor[STATE_NAME_MAX];
	uint32_t product, width, height;
	struct strlist names, warnings;
	struct bytes edid;
	char profile[STATE_NAME_MAX], profile_reason[MESSAGE_MAX];
	int32_t power_savings;

	double brightness, min_brightness, max_brightness, full_nits, full_watts;
	bool enabled, waiting, ambient;
	char backend[STATE_NAME_MAX], device[MESSAGE_MAX], device_reason[MESSAGE_MAX];
	uint32_t pwm_frequency;
	struct hz_range pwm_range;
	char ambient_obstacle[MESSAGE_MAX];

	struct feature features[STATE_FEATURES_MAX];
	size_t n_features;

	double rate;
	struct rates rates, pending_rates;
	char adaptive_sync[STATE_NAME_MAX], vrr_capable[STATE_NAME_MAX];
	struct hz_range allowed_range, driver_range, sync_range, pending_range;
	char override[STATE_NAME_MAX], override_detail[MESSAGE_MAX], controller[STATE_NAME_MAX];
	char rate_obstacle[MESSAGE_MAX], sync_obstacle[MESSAGE_MAX];
	char query_failure[MESSAGE_MAX]; /* not a property: why Refresh.Query failed */
};

/* Takes over the properties in an a{sv}, and keeps the rest. */
int state_read_properties(struct state *state, sd_bus_message *message);

/* The same for the a{sa{sv}} of an object manager. */
int state_read_interfaces(struct state *state, sd_bus_message *message);

/* Appends the strings of an "as". */
int strlist_read(struct strlist *list, sd_bus_message *message);

const struct feature *state_find_feature(const struct state *state, const char *name);

/* Also serves CLEANUP(). */
void state_clear(struct state *state);

static inline bool state_has_backlight(const struct state *state)
{
	return state->backend[0] != '\0';
}

/* Only on a PWM of paneld's own is the brightness known to be the duty. */
static inline bool state_is_estimated(const struct state *state)
{
	return state->pwm_frequency == 0;
}

/* What a figure for full brightness comes to now. */
static inline double state_scale(const struct state *state, double full)
{
	return state->enabled ? full * state->brightness / 100 : 0;
}
