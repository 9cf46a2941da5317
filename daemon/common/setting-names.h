/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/text.h"
#include "lib/model/profile.h"

/*
 * A setting is known by its name, which is also its key in the state file. Its value is a number:
 * 0 or 1 for a switch, and NAN for none. policy/settings.c has a row for each.
 */
#define SETTING_BRIGHTNESS "brightness"
#define SETTING_BATTERY_BRIGHTNESS "battery-brightness"
#define SETTING_PWM_FREQUENCY "pwm-frequency"
#define SETTING_RATE "refresh"
#define SETTING_TRIAL_RETURN "refresh-before-trial"
#define SETTING_CONFIRMED_PREFIX "refresh-confirmed."
#define SETTING_SYNC "vrr"
#define SETTING_AMBIENT "ambient"
#define SETTING_AMBIENT_SHIFT "ambient-shift"
#define SETTING_FEATURE_PREFIX "feature."
#define SETTING_NAME_MAX (sizeof(SETTING_FEATURE_PREFIX) + FEATURE_NAME_MAX)

#define SETTING_FEATURE(feature)                                                                   \
	text_format((char[SETTING_NAME_MAX]){ 0 }, SETTING_NAME_MAX, SETTING_FEATURE_PREFIX "%s",  \
		    feature)

/* It is on for an added rate that has passed its trial. */
#define SETTING_CONFIRMED(hz)                                                                      \
	text_format((char[SETTING_NAME_MAX]){ 0 }, SETTING_NAME_MAX,                               \
		    SETTING_CONFIRMED_PREFIX "%.0f", (double)(hz))

/* Only a user who is watching may set a level below this, whatever the configured floor. */
#define UNATTENDED_LEVEL_MIN 1.0

/* The values of SETTING_SYNC. The last one is only ever shown, never chosen. */
enum sync_mode {
	SYNC_OFF,
	SYNC_ON,
	SYNC_AUTO,
	SYNC_UNKNOWN,
};

static inline const char *sync_mode_name(enum sync_mode mode)
{
	return (const char *const[]){ "off", "on", "auto", "unknown" }[mode];
}
