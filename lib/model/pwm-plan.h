/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/model/edid/edid.h"

#define PWM_FULL_RAW 10000U /* duty in hundredths of a percent */
#define PWM_PLAN_MAX 32

struct pwm_signal {
	uint64_t period_ns;
	uint64_t duty_ns;
};

struct pwm_limits {
	struct hz_range hz;
	uint32_t min_raw, max_raw;
};

/* The duty is rounded into the limits. hz is not 0. */
struct pwm_signal pwm_signal_for(const struct pwm_limits *limits, uint32_t hz, uint32_t raw);

/* Both give 0 for a channel that has no period yet. */
uint32_t pwm_signal_hz(struct pwm_signal signal);
uint32_t pwm_signal_raw(struct pwm_signal signal);

/*
 * Sysfs takes the period and the duty one at a time, and each state in between reaches the pin.
 * Fills steps with a path on which each differs from the one before in one of the two and lies
 * inside the limits. Returns their number, or -ERANGE if there is no such path.
 */
int pwm_plan(const struct pwm_limits *limits, struct pwm_signal from, struct pwm_signal to,
	     struct pwm_signal steps[static PWM_PLAN_MAX]);
