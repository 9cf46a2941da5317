/* SPDX-License-Identifier: MIT */
#include "lib/model/fade.h"
#include "tests/unit/testing.h"

#define ROUNDS 3000

static void assert_fades_well(const struct brightness_scale *scale, struct fade fade, uint32_t raw)
{
	uint32_t target = brightness_to_raw(scale, fade.to);
	struct fade_frame frame = { 0 };

	for (uint64_t now = 0; !frame.last; now += FADE_FRAME_US) {
		assert_true(now < fade.duration_us);
		frame = fade_next(&fade, scale, raw, now);
		assert_in_range(frame.raw, MIN(raw, target), MAX(raw, target));
		assert_true(brightness_raw_is_allowed(scale, frame.raw));
		assert_true(now > 0 || raw == target || frame.raw != raw);
		raw = frame.raw;
	}
	assert_int_equal(raw, target);
	assert_double(frame.level, fade.to);
}

static void any_fade_moves_at_once_never_turns_back_and_ends_in_time(void **state)
{
	static const uint32_t ranges[] = { 7, 100, 255, 120000 };

	for (int i = 0; i < ROUNDS; i++) {
		struct brightness_scale scale = { ranges[i % ARRAY_SIZE(ranges)],
						  random_real(1, 20), random_real(60, 100),
						  random_between(0, 1) };
		/* Another program may have left the level outside the limits. */
		uint32_t raw = random_between(1, scale.full_raw);
		struct fade fade = {
			.from = brightness_from_raw(&scale, raw),
			.to = random_real(scale.min, scale.max),
			.duration_us = random_between(1000, 3000000),
		};

		assert_fades_well(&scale, fade, raw);
	}
}

static void half_the_time_is_half_the_lightness(void **state)
{
	struct brightness_scale scale = { 120000, 1, 100, false };
	struct fade fade = { .from = 1, .to = 100, .duration_us = 1000000 };
	struct fade_frame frame = fade_next(&fade, &scale, 1200, 500000 - FADE_FRAME_US);

	/* L* goes from 8.99 to 100, and 54.5 is 22.45 % of the luminance. */
	assert_near(frame.level, 22.45, 0.01);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_fade_moves_at_once_never_turns_back_and_ends_in_time),
		cmocka_unit_test(half_the_time_is_half_the_lightness),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
