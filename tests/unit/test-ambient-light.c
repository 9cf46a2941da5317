/* SPDX-License-Identifier: MIT */
#include "lib/model/ambient-light.h"
#include "tests/unit/testing.h"

/* The filter with a clock that the test turns, and a timer like the daemon's. */
struct room {
	struct ambient_light filter;
	uint64_t now_us;
	unsigned changes;
};

static void shine(struct room *room, double lux, uint64_t duration_ms)
{
	uint64_t end_us = room->now_us + duration_ms * 1000;

	ambient_light_feed(&room->filter, ambient_light_from_reading(lux, true), room->now_us);
	while (ambient_light_deadline(&room->filter) <= end_us) {
		assert_true(
			ambient_light_settle(&room->filter, ambient_light_deadline(&room->filter)));
		room->changes++;
	}
	room->now_us = end_us;
}

static struct room room_at(double lux)
{
	struct room room = { .now_us = 1000000 };

	shine(&room, lux, 10000);
	assert_int_equal(TAKE(room.changes, 0), 1);
	return room;
}

static double lightness_at(double lux)
{
	struct room room = room_at(lux);

	return ambient_light_lightness(&room.filter);
}

static void more_light_gives_a_brighter_screen(void **state)
{
	assert_double(lightness_at(0), 25);
	assert_double(lightness_at(99), 65);
	assert_double(lightness_at(999), 85);
	assert_true(lightness_at(10000) >= 100);
}

static void any_reading_gives_a_finite_light(void **state)
{
	assert_double(ambient_light_from_reading(-5, true), 0);
	assert_double(ambient_light_from_reading(NAN, true), 0);
	assert_double(ambient_light_from_reading(INFINITY, true), 4);
}

static void a_vendor_unit_spans_the_same_curve(void **state)
{
	assert_double(ambient_light_from_reading(0, false), 0);
	assert_double(ambient_light_from_reading(50, false), 2);
	assert_double(ambient_light_from_reading(250, false), 4);
}

static void the_zero_of_a_waking_sensor_is_not_believed(void **state)
{
	struct room room = { .now_us = 1000000 };

	shine(&room, 0, 1000);
	assert_int_equal(room.changes, 0);
	shine(&room, 999, 0);
	assert_int_equal(room.changes, 1);
	assert_double(ambient_light_lightness(&room.filter), 85);
}

static void steady_light_needs_no_timer(void **state)
{
	struct room room = room_at(300);

	for (int i = 0; i < 1000; i++) {
		shine(&room, random_real(220, 400), 700);
		assert_true(ambient_light_deadline(&room.filter) == UINT64_MAX);
	}
	assert_int_equal(room.changes, 0);
}

static void a_passing_hand_or_a_flash_changes_nothing(void **state)
{
	struct room room = room_at(300);

	for (int i = 0; i < 10; i++) {
		shine(&room, 2, 3000);
		shine(&room, 300, 500);
		shine(&room, 9000, 1500);
		shine(&room, 300, 500);
	}
	assert_int_equal(room.changes, 0);
}

static void flicker_changes_nothing(void **state)
{
	struct room room = room_at(300);

	for (int i = 0; i < 1000; i++)
		shine(&room, i % 2 ? 30 : 3000, random_between(10, 1000));
	assert_int_equal(room.changes, 0);
}

static void it_brightens_after_two_seconds_and_dims_after_four(void **state)
{
	struct room room = room_at(99);

	shine(&room, 999, 1999);
	assert_false(ambient_light_settle(&room.filter, room.now_us));
	shine(&room, 999, 1);
	assert_double(ambient_light_lightness(&room.filter), 85);

	shine(&room, 9, 3999);
	assert_double(ambient_light_lightness(&room.filter), 85);
	shine(&room, 9, 1);
	assert_double(ambient_light_lightness(&room.filter), 45);
	assert_int_equal(room.changes, 2);
}

static void unsteady_new_light_settles_on_its_mean(void **state)
{
	struct room room = room_at(9);

	shine(&room, 99, 1000);
	shine(&room, 999, 1000);
	assert_double(ambient_light_lightness(&room.filter), 75);
}

static void dusk_is_followed_in_a_few_steps(void **state)
{
	struct room room = room_at(1000);

	for (int second = 0; second <= 1800; second++)
		shine(&room, 1000 * pow(0.01, second / 1800.0), 1000);
	assert_in_range(room.changes, 5, 10);
	assert_near(ambient_light_lightness(&room.filter), lightness_at(10), 4.5);
}

static void it_ends_near_the_light_that_stays(void **state)
{
	struct room room = room_at(100);

	for (int round = 0; round < 200; round++) {
		double lux = 0;

		for (int i = 0; i < 20; i++) {
			lux = pow(10, random_real(-1, 5));
			shine(&room, lux, random_between(0, 5000));
		}
		shine(&room, lux, 10000);
		assert_near(ambient_light_lightness(&room.filter), lightness_at(lux), 4.001);
		assert_true(ambient_light_deadline(&room.filter) == UINT64_MAX);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(more_light_gives_a_brighter_screen),
		cmocka_unit_test(any_reading_gives_a_finite_light),
		cmocka_unit_test(a_vendor_unit_spans_the_same_curve),
		cmocka_unit_test(the_zero_of_a_waking_sensor_is_not_believed),
		cmocka_unit_test(steady_light_needs_no_timer),
		cmocka_unit_test(a_passing_hand_or_a_flash_changes_nothing),
		cmocka_unit_test(flicker_changes_nothing),
		cmocka_unit_test(it_brightens_after_two_seconds_and_dims_after_four),
		cmocka_unit_test(unsteady_new_light_settles_on_its_mean),
		cmocka_unit_test(dusk_is_followed_in_a_few_steps),
		cmocka_unit_test(it_ends_near_the_light_that_stays),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
