/* SPDX-License-Identifier: MIT */
#include "lib/model/brightness.h"
#include "tests/unit/testing.h"

#define ROUNDS 5000

/* max_brightness of ACPI, NVIDIA, amdgpu and i915 backlights. */
static const uint32_t full_raws[] = { 7, 15, 100, 189, 255, 496, 19200, 65535, 120000 };

static struct brightness_scale usual_scale(uint32_t full_raw)
{
	return (struct brightness_scale){ .full_raw = full_raw, .min = 1, .max = 100 };
}

/* The limits lie far enough apart to hold a raw value of the coarsest device. */
static struct brightness_scale random_scale(void)
{
	struct brightness_scale scale;

	scale.full_raw = full_raws[random_between(0, ARRAY_SIZE(full_raws) - 1)];
	scale.min = random_between(1, 300) / 10.0;
	scale.max = random_between(500, 1000) / 10.0;
	scale.perceptual = random_between(0, 1);
	return scale;
}

static void a_level_gives_the_nearest_raw_value(void **state)
{
	static const uint32_t at_40[] = { 3, 6, 40, 76, 102, 198, 7680, 26214, 48000 };

	for (size_t i = 0; i < ARRAY_SIZE(full_raws); i++) {
		struct brightness_scale scale = usual_scale(full_raws[i]);

		assert_int_equal(brightness_to_raw(&scale, 40), at_40[i]);
		assert_int_equal(brightness_to_raw(&scale, 100), full_raws[i]);
	}
}

static void zero_gives_the_floor_and_never_darkness(void **state)
{
	static const uint32_t floors[] = { 1, 1, 1, 2, 3, 5, 192, 656, 1200 };

	for (size_t i = 0; i < ARRAY_SIZE(full_raws); i++) {
		struct brightness_scale scale = usual_scale(full_raws[i]);

		assert_int_equal(brightness_to_raw(&scale, brightness_clamp(&scale, 0)), floors[i]);
		assert_false(brightness_raw_is_allowed(&scale, floors[i] - 1));
		assert_true(brightness_raw_is_allowed(&scale, floors[i]));
	}
}

static void only_a_floor_of_zero_reaches_raw_zero(void **state)
{
	struct brightness_scale scale = { .full_raw = 255, .min = 0, .max = 100 };

	assert_int_equal(brightness_to_raw(&scale, 0), 0);
	assert_int_equal(brightness_to_raw(&scale, 0.01), 1);
}

static void the_ceiling_rounds_down(void **state)
{
	struct brightness_scale scale = { .full_raw = 65535, .min = 1, .max = 97 };

	/* 97 % is 63568.95. */
	assert_int_equal(brightness_to_raw(&scale, 100), 63568);
	assert_false(brightness_raw_is_allowed(&scale, 63569));
}

static void limits_between_two_raw_values_stay_lit(void **state)
{
	struct brightness_scale scale = { .full_raw = 7, .min = 2, .max = 10 };

	assert_int_equal(brightness_to_raw(&scale, 5), 1);
}

static void raw_values_stay_inside_the_limits(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		struct brightness_scale scale = random_scale();
		uint32_t raw = brightness_to_raw(&scale, random_real(0, 100));
		double percent = 100.0 * raw / scale.full_raw;

		assert_true(percent >= scale.min - 1e-9 && percent <= scale.max + 1e-9);
	}
}

static void an_adopted_raw_value_is_written_back_unchanged(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(full_raws); i++) {
		struct brightness_scale scale = { .full_raw = full_raws[i], .max = 100 };

		for (uint32_t raw = 0; raw <= scale.full_raw; raw++)
			assert_int_equal(
				brightness_to_raw(&scale, brightness_from_raw(&scale, raw)), raw);
		assert_double(brightness_from_raw(&scale, scale.full_raw + 1), 100);
	}
}

static void lightness_is_cie_1976(void **state)
{
	struct brightness_scale scale = usual_scale(255);

	assert_double(brightness_to_lightness(&scale, 0), 0);
	assert_near(brightness_to_lightness(&scale, 0.5), 4.516, 0.001);
	assert_near(brightness_to_lightness(&scale, 1), 8.991, 0.001);
	assert_near(brightness_to_lightness(&scale, 18.4187), 50, 0.001);
	assert_double(brightness_to_lightness(&scale, 100), 100);
	for (int lightness = 0; lightness <= 100; lightness++)
		assert_double(brightness_to_lightness(&scale,
						      brightness_from_lightness(&scale, lightness)),
			      lightness);
}

static void a_driver_with_its_own_curve_gets_no_second_one(void **state)
{
	struct brightness_scale scale = usual_scale(65535);

	scale.perceptual = true;
	assert_double(brightness_step(&scale, 40, 1), 45);
	assert_double(brightness_between(&scale, 20, 60, 0.5), 40);
}

static void rounding_does_not_accumulate(void **state)
{
	struct brightness_scale scale = usual_scale(255);
	double level = 50;

	for (int i = 0; i < 4; i++)
		level = brightness_adjust(&scale, level, 10);
	assert_near(level, 90, 0);
	assert_int_equal(brightness_to_raw(&scale, level), 230);
}

static void up_then_down_returns(void **state)
{
	struct brightness_scale scale = usual_scale(255);

	for (int level = 2; level <= 85; level++) {
		assert_near(brightness_step(&scale, brightness_step(&scale, level, 1), -1), level,
			    0);
		assert_near(brightness_adjust(&scale, brightness_adjust(&scale, level, 7.3), -7.3),
			    level, 0);
	}
}

static void a_step_is_five_of_lightness(void **state)
{
	struct brightness_scale scale = usual_scale(65535);

	assert_near(brightness_step(&scale, 100, -1), 87.6183, 0.0001);
	assert_near(brightness_step(&scale, 100, -10), 18.4187, 0.0001);
	assert_double(brightness_step(&scale, 40, 0), 40);
}

static void steps_stop_at_the_limits(void **state)
{
	for (int i = 0; i < ROUNDS / 10; i++) {
		struct brightness_scale scale = random_scale();
		double level = random_real(scale.min, scale.max);

		assert_double(brightness_step(&scale, level, 21), scale.max);
		assert_double(brightness_step(&scale, level, -21), scale.min);
		assert_double(brightness_adjust(&scale, level, 100), scale.max);
		assert_double(brightness_adjust(&scale, level, -100), scale.min);
	}
}

static void assert_moved(const struct brightness_scale *scale, double from, double to,
			 int direction)
{
	int64_t before = brightness_to_raw(scale, from), after = brightness_to_raw(scale, to);
	int64_t limit = brightness_to_raw(scale, direction > 0 ? 100 : 0);

	if ((to - from) * direction < 0 || to < scale->min || to > scale->max ||
	    (before == limit ? after != limit : (after - before) * direction < 1))
		fail_msg("from %.9g to %.9g in direction %d, on %u within %g-%g", from, to,
			 direction, scale->full_raw, scale->min, scale->max);
}

static void a_step_moves_a_raw_value_unless_at_a_limit(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		struct brightness_scale scale = random_scale();
		double level = random_real(scale.min, scale.max), points = random_real(0.001, 3);

		for (int sign = -1; sign <= 1; sign += 2) {
			assert_moved(&scale, level, brightness_step(&scale, level, sign), sign);
			assert_moved(&scale, level, brightness_adjust(&scale, level, sign * points),
				     sign);
		}
	}
}

/* Another program can leave the level there. */
static void beyond_a_limit_down_never_brightens_and_up_never_dims(void **state)
{
	struct brightness_scale scale = { .full_raw = 255, .min = 10, .max = 90 };

	assert_double(brightness_step(&scale, 2, -1), 2);
	assert_double(brightness_adjust(&scale, 2, -1), 2);
	assert_double(brightness_step(&scale, 95, 1), 95);
	assert_double(brightness_adjust(&scale, 2, 1), 10);
	assert_double(brightness_adjust(&scale, 95, -1), 90);
}

static void a_fade_is_even_in_lightness_and_ends_exactly(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		struct brightness_scale scale = random_scale();
		double from = random_real(0, 100), to = random_real(0, 100);
		double progress = random_real(0, 1);
		double level = brightness_between(&scale, from, to, progress);

		assert_double(brightness_to_lightness(&scale, level),
			      brightness_to_lightness(&scale, from) * (1 - progress) +
				      brightness_to_lightness(&scale, to) * progress);
		assert_near(brightness_between(&scale, from, to, 1), to, 0);
		assert_near(brightness_between(&scale, from, to, 1.5), to, 0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_level_gives_the_nearest_raw_value),
		cmocka_unit_test(zero_gives_the_floor_and_never_darkness),
		cmocka_unit_test(only_a_floor_of_zero_reaches_raw_zero),
		cmocka_unit_test(the_ceiling_rounds_down),
		cmocka_unit_test(limits_between_two_raw_values_stay_lit),
		cmocka_unit_test(raw_values_stay_inside_the_limits),
		cmocka_unit_test(an_adopted_raw_value_is_written_back_unchanged),
		cmocka_unit_test(lightness_is_cie_1976),
		cmocka_unit_test(a_driver_with_its_own_curve_gets_no_second_one),
		cmocka_unit_test(rounding_does_not_accumulate),
		cmocka_unit_test(up_then_down_returns),
		cmocka_unit_test(a_step_is_five_of_lightness),
		cmocka_unit_test(steps_stop_at_the_limits),
		cmocka_unit_test(a_step_moves_a_raw_value_unless_at_a_limit),
		cmocka_unit_test(beyond_a_limit_down_never_brightens_and_up_never_dims),
		cmocka_unit_test(a_fade_is_even_in_lightness_and_ends_exactly),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
