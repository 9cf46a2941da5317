/* SPDX-License-Identifier: MIT */
#include <inttypes.h>

#include "lib/model/pwm-plan.h"
#include "tests/unit/testing.h"

#define ROUNDS 20000

static const struct pwm_limits datasheet = { { 200, 2000 }, 100, PWM_FULL_RAW };

static void assert_signal(struct pwm_signal signal, uint64_t period_ns, uint64_t duty_ns)
{
	assert_int_equal(signal.period_ns, period_ns);
	assert_int_equal(signal.duty_ns, duty_ns);
}

/* In whole numbers: not a nanosecond beyond 200-2000 Hz or the duty's limits. */
static void assert_inside(const struct pwm_limits *limits, struct pwm_signal signal)
{
	assert_in_range(signal.period_ns, 500000, 5000000);
	assert_in_range(signal.duty_ns * PWM_FULL_RAW, signal.period_ns * limits->min_raw,
			signal.period_ns * limits->max_raw);
}

static int assert_safe_plan(const struct pwm_limits *limits, struct pwm_signal from,
			    struct pwm_signal to)
{
	struct pwm_signal steps[PWM_PLAN_MAX], at = from;
	int count = pwm_plan(limits, from, to, steps);

	if (count < 0)
		fail_msg("no plan from %" PRIu64 "/%" PRIu64 " to %" PRIu64 "/%" PRIu64
			 " within %u-%u",
			 from.duty_ns, from.period_ns, to.duty_ns, to.period_ns, limits->min_raw,
			 limits->max_raw);
	for (int i = 0; i < count; at = steps[i++]) {
		assert_int_equal(
			(steps[i].period_ns != at.period_ns) + (steps[i].duty_ns != at.duty_ns), 1);
		assert_inside(limits, steps[i]);
	}
	assert_signal(at, to.period_ns, to.duty_ns);
	return count;
}

static struct pwm_signal random_signal(const struct pwm_limits *limits)
{
	uint32_t hz = random_between(200, 2000);
	uint32_t raws[] = { limits->min_raw, limits->max_raw,
			    random_between(limits->min_raw, limits->max_raw) };

	return pwm_signal_for(limits, hz, raws[random_between(0, ARRAY_SIZE(raws) - 1)]);
}

static void a_signal_is_in_nanoseconds(void **state)
{
	assert_signal(pwm_signal_for(&datasheet, 1000, 4000), 1000000, 400000);
	assert_signal(pwm_signal_for(&datasheet, 200, PWM_FULL_RAW), 5000000, 5000000);
}

static void the_duty_rounds_into_the_limits(void **state)
{
	assert_signal(pwm_signal_for(&datasheet, 300, 100), 3333333, 33334);
	assert_signal(pwm_signal_for(&datasheet, 2000, 0), 500000, 5000);
}

static void every_frequency_reads_back(void **state)
{
	for (uint32_t hz = 200; hz <= 2000; hz++) {
		uint32_t raw = random_between(100, PWM_FULL_RAW);
		struct pwm_signal signal = pwm_signal_for(&datasheet, hz, raw);

		assert_inside(&datasheet, signal);
		assert_int_equal(pwm_signal_hz(signal), hz);
		assert_int_equal(pwm_signal_raw(signal), raw);
	}
}

static void a_fresh_channel_reads_as_zero(void **state)
{
	assert_int_equal(pwm_signal_hz((struct pwm_signal){ 0 }), 0);
	assert_int_equal(pwm_signal_raw((struct pwm_signal){ 0 }), 0);
}

static void nothing_is_written_twice(void **state)
{
	struct pwm_signal signal = { 1000000, 400000 };

	assert_int_equal(assert_safe_plan(&datasheet, signal, signal), 0);
	assert_int_equal(
		assert_safe_plan(&datasheet, signal, (struct pwm_signal){ 1000000, 10000 }), 1);
	assert_int_equal(
		assert_safe_plan(&datasheet, signal, (struct pwm_signal){ 2000000, 800000 }), 2);
}

/* At 1 %, the longer period first would give 0.1 %; at 100 %, the shorter one 1000 %. */
static void the_corners_of_the_datasheet_are_reached(void **state)
{
	static const struct pwm_signal corners[] = {
		{ 500000, 5000 },
		{ 500000, 500000 },
		{ 5000000, 50000 },
		{ 5000000, 5000000 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(corners); i++)
		for (size_t j = 0; j < ARRAY_SIZE(corners); j++)
			assert_safe_plan(&datasheet, corners[i], corners[j]);
}

static void any_retuning_stays_inside_the_datasheet(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		struct pwm_signal from = random_signal(&datasheet);

		assert_safe_plan(&datasheet, from, random_signal(&datasheet));
	}
}

static void any_retuning_stays_inside_narrowed_limits(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		struct pwm_limits limits = datasheet;
		struct pwm_signal from;

		limits.min_raw = random_between(100, 4000);
		limits.max_raw = random_between(5000, PWM_FULL_RAW);
		from = random_signal(&limits);
		assert_safe_plan(&limits, from, random_signal(&limits));
	}
}

static void a_duty_left_outside_is_brought_in_by_the_first_write(void **state)
{
	struct pwm_signal target = { 500000, 200000 };

	assert_safe_plan(&datasheet, (struct pwm_signal){ 1000000, 0 }, target);
	assert_safe_plan(&datasheet, (struct pwm_signal){ 5000000, 1 }, target);
}

static void where_no_path_exists_none_is_made_up(void **state)
{
	struct pwm_limits fixed_duty = { { 200, 2000 }, 5000, 5000 };
	struct pwm_signal steps[PWM_PLAN_MAX], from = { 1000000, 500000 };

	assert_int_equal(
		pwm_plan(&fixed_duty, from, (struct pwm_signal){ 2000000, 1000000 }, steps),
		-ERANGE);
	assert_int_equal(pwm_plan(&datasheet, from, (struct pwm_signal){ 400000, 200000 }, steps),
			 -ERANGE);
	assert_int_equal(pwm_plan(&datasheet, from, (struct pwm_signal){ 1000000, 9999 }, steps),
			 -ERANGE);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_signal_is_in_nanoseconds),
		cmocka_unit_test(the_duty_rounds_into_the_limits),
		cmocka_unit_test(every_frequency_reads_back),
		cmocka_unit_test(a_fresh_channel_reads_as_zero),
		cmocka_unit_test(nothing_is_written_twice),
		cmocka_unit_test(the_corners_of_the_datasheet_are_reached),
		cmocka_unit_test(any_retuning_stays_inside_the_datasheet),
		cmocka_unit_test(any_retuning_stays_inside_narrowed_limits),
		cmocka_unit_test(a_duty_left_outside_is_brought_in_by_the_first_write),
		cmocka_unit_test(where_no_path_exists_none_is_made_up),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
