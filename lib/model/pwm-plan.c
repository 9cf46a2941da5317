/* SPDX-License-Identifier: MIT */
#include "lib/model/pwm-plan.h"

#define NSEC_PER_SEC UINT64_C(1000000000)

static uint64_t divide_nearest(uint64_t dividend, uint64_t divisor)
{
	return divisor > 0 ? (dividend + divisor / 2) / divisor : 0;
}

static uint64_t divide_up(uint64_t dividend, uint64_t divisor)
{
	return (dividend + divisor - 1) / divisor;
}

static uint64_t nearest_duty(const struct pwm_limits *limits, uint64_t period_ns, uint64_t duty_ns)
{
	uint64_t lowest = divide_up(period_ns * limits->min_raw, PWM_FULL_RAW);
	uint64_t highest = period_ns * limits->max_raw / PWM_FULL_RAW;

	return CLAMP(duty_ns, lowest, highest);
}

static uint64_t nearest_period(const struct pwm_limits *limits, uint64_t period_ns,
			       uint64_t duty_ns)
{
	uint64_t shortest = divide_up(duty_ns * PWM_FULL_RAW, MAX(limits->max_raw, 1));
	uint64_t longest = duty_ns * PWM_FULL_RAW / MAX(limits->min_raw, 1);

	return CLAMP(period_ns, shortest, longest);
}

struct pwm_signal pwm_signal_for(const struct pwm_limits *limits, uint32_t hz, uint32_t raw)
{
	uint64_t period_ns = divide_nearest(NSEC_PER_SEC, hz);
	uint64_t duty_ns = divide_nearest(period_ns * raw, PWM_FULL_RAW);

	return (struct pwm_signal){ period_ns, nearest_duty(limits, period_ns, duty_ns) };
}

uint32_t pwm_signal_hz(struct pwm_signal signal)
{
	return (uint32_t)divide_nearest(NSEC_PER_SEC, signal.period_ns);
}

uint32_t pwm_signal_raw(struct pwm_signal signal)
{
	return (uint32_t)divide_nearest(MIN(signal.duty_ns, signal.period_ns) * PWM_FULL_RAW,
					signal.period_ns);
}

static bool is_allowed(const struct pwm_limits *limits, struct pwm_signal signal)
{
	return signal.period_ns >= divide_nearest(NSEC_PER_SEC, limits->hz.max) &&
	       signal.period_ns <= divide_nearest(NSEC_PER_SEC, limits->hz.min) &&
	       signal.duty_ns == nearest_duty(limits, signal.period_ns, signal.duty_ns);
}

/* The period goes first, as far as the duty lets it; then the duty, as far as the period does. */
static struct pwm_signal next_step(const struct pwm_limits *limits, struct pwm_signal at,
				   struct pwm_signal to)
{
	struct pwm_signal next = { nearest_period(limits, to.period_ns, at.duty_ns), at.duty_ns };

	if (at.period_ns != to.period_ns && next.period_ns != at.period_ns &&
	    is_allowed(limits, next))
		return next;
	return (struct pwm_signal){ at.period_ns, nearest_duty(limits, at.period_ns, to.duty_ns) };
}

int pwm_plan(const struct pwm_limits *limits, struct pwm_signal from, struct pwm_signal to,
	     struct pwm_signal steps[static PWM_PLAN_MAX])
{
	int count = 0;

	while (from.period_ns != to.period_ns || from.duty_ns != to.duty_ns) {
		from = next_step(limits, from, to);
		if (count == PWM_PLAN_MAX || !is_allowed(limits, from))
			return -ERANGE;
		steps[count++] = from;
	}
	return count;
}
