/* SPDX-License-Identifier: MIT */
/* Seeded random days of a backlight, which obeys at once, and a compositor, which may be late. */
#include "tests/unit/panel-layers.h"

#define DAYS 2000
#define EVENTS_PER_DAY 40

#define expect(day, condition)                                                                     \
	do {                                                                                       \
		if (!(condition))                                                                  \
			fail_msg("not %s, after:\n%s", #condition, (day)->events);                 \
	} while (0)

/* A value tells where it came from: the rules' are whole numbers, and no others are. */
struct day {
	struct layers layers;
	struct settings battery_rule, mains_rule;
	bool restore, on_battery, stuck;
	double level, rate;
	double late[LAYERS_ASKED_MAX]; /* what the stuck compositor has yet to apply */
	size_t n_late;
	double last_new_rate;
	char events[2048];
};

static bool is_from_a_rule(double value)
{
	return value == floor(value);
}

static bool same(double a, double b)
{
	return a == b || (isnan(a) && isnan(b));
}

static double new_rate(struct day *day)
{
	return day->last_new_rate += 2;
}

/* Returns whether the compositor has applied it. Asking alone must change nothing else. */
static bool ask(struct day *day, double rate)
{
	struct layers before = day->layers;

	if (day->n_late == ARRAY_SIZE(day->late))
		return false;
	layers_ask(&day->layers, SETTING_RATE, rate);
	if (day->stuck)
		day->late[day->n_late++] = rate;
	else
		layers_answer(&day->layers, SETTING_RATE, NAN);
	expect(day, same(layers_wanted(&day->layers, SETTING_RATE),
			 layers_wanted(&before, SETTING_RATE)));
	expect(day, settings_equal(&day->layers.seen, &before.seen));
	expect(day, settings_equal(&day->layers.saved, &before.saved));

	if (!day->stuck)
		layers_find(&day->layers, SETTING_RATE, day->rate = rate);
	return !day->stuck;
}

/* Does what the daemon's parts do: each tells what it finds, and makes it what is wanted. */
static void apply(struct day *day)
{
	double wanted;

	layers_find(&day->layers, LEVEL, day->level);
	wanted = layers_wanted(&day->layers, LEVEL);
	if (!isnan(wanted))
		layers_find(&day->layers, LEVEL, day->level = wanted);

	layers_find(&day->layers, SETTING_RATE, day->rate);
	wanted = layers_wanted(&day->layers, SETTING_RATE);
	if (!isnan(wanted) && wanted != day->rate)
		ask(day, wanted);
}

static void use_rule(struct day *day)
{
	use_power(&day->layers, day->on_battery, &day->battery_rule, &day->mains_rule);
	apply(day);
}

static void expect_mains_value(struct day *day, const char *name)
{
	double rule = settings_get(&day->mains_rule, name);
	double saved = settings_get(&day->layers.saved, name);

	if (!isnan(rule))
		expect(day, layers_wanted(&day->layers, name) == rule);
	else if (day->restore && !isnan(saved))
		expect(day, layers_wanted(&day->layers, name) == saved);
}

static void change_source(struct day *day)
{
	double level = day->level;

	day->on_battery = !day->on_battery;
	use_rule(day);
	if (day->on_battery) {
		/* Without a level in the battery rule, the user's own returns. */
		expect(day, day->level <= level || !settings_find(&day->battery_rule, LEVEL));
		expect(day, !(day->level > settings_get(&day->battery_rule, LEVEL)));
	} else {
		expect_mains_value(day, LEVEL);
		expect_mains_value(day, SETTING_RATE);
	}
}

static void expect_chosen(struct day *day, const char *name, double value)
{
	expect(day, layers_wanted(&day->layers, name) == value);
	if (!day->on_battery || isnan(settings_get(&day->battery_rule, name)))
		expect(day, settings_get(&day->layers.saved, name) == value);
}

static void choose_level(struct day *day)
{
	day->level = random_between(1, 99) + 0.5;
	layers_choose(&day->layers, LEVEL, day->level);
	expect_chosen(day, LEVEL, day->level);
}

static void request_rate(struct day *day)
{
	if (!ask(day, new_rate(day)))
		return;
	layers_choose(&day->layers, SETTING_RATE, day->rate);
	expect_chosen(day, SETTING_RATE, day->rate);
}

static void get_stuck(struct day *day)
{
	day->stuck = true;
}

/* The compositor reports either each late result, or only the last. */
static void catch_up(struct day *day)
{
	bool reports_each = random_between(0, 1);

	for (size_t i = 0; i < day->n_late; i++) {
		double wanted = layers_wanted(&day->layers, SETTING_RATE);

		if (day->late[i] == day->rate || (!reports_each && i + 1 < day->n_late))
			continue;
		expect(day, !layers_see(&day->layers, SETTING_RATE, day->rate = day->late[i]));
		expect(day, isnan(wanted) || layers_wanted(&day->layers, SETTING_RATE) == wanted);
	}
	day->n_late = 0;
	day->stuck = false;
	apply(day);
}

static void choose_in_desktop(struct day *day)
{
	catch_up(day);
	expect(day, layers_see(&day->layers, SETTING_RATE, day->rate = new_rate(day)));
	expect_chosen(day, SETTING_RATE, day->rate);
}

static void report_again(struct day *day)
{
	double wanted = layers_wanted(&day->layers, SETTING_RATE);

	expect(day, layers_see(&day->layers, SETTING_RATE, day->rate));
	expect(day, same(layers_wanted(&day->layers, SETTING_RATE), wanted));
}

static void fall_back(struct day *day)
{
	double wanted;

	catch_up(day);
	wanted = layers_wanted(&day->layers, SETTING_RATE);
	day->rate = new_rate(day);
	apply(day);
	expect(day, isnan(wanted) || day->rate == wanted);
}

/* The devices keep what they have, which may be a rule's value. */
static void restart(struct day *day)
{
	struct settings saved = day->layers.saved;

	day->n_late = 0;
	day->layers = start(&saved, day->restore);
	use_rule(day);
}

static const struct event {
	const char *name;
	void (*happen)(struct day *day);
	const char *chooses;
} events[] = {
	{ "the power source changes", change_source, "" },
	{ "the power source changes", change_source, "" },
	{ "a level is chosen", choose_level, LEVEL },
	{ "a rate is requested", request_rate, SETTING_RATE },
	{ "a rate is chosen in the desktop", choose_in_desktop, SETTING_RATE },
	{ "the compositor gets stuck", get_stuck, "" },
	{ "the compositor catches up", catch_up, "" },
	{ "the compositor reports again", report_again, "" },
	{ "the desktop falls back", fall_back, "" },
	{ "the daemon restarts", restart, "" },
};

static void maybe_put(struct day *day, struct settings *rule, const char *name, double value)
{
	if (random_between(0, 2) == 0)
		return;
	assert_int_equal(settings_put(rule, name, value), 0);
	append_line(day->events, sizeof(day->events), "on %s, %s = %g",
		    rule == &day->mains_rule ? "mains" : "battery", name, value);
}

static void begin(struct day *day)
{
	*day = (struct day){ .level = 50.5, .rate = 165.5, .last_new_rate = 165.5 };
	day->restore = random_between(0, 1);
	day->on_battery = random_between(0, 1);
	append_line(day->events, sizeof(day->events), "restore = %d, on battery = %d", day->restore,
		    day->on_battery);
	maybe_put(day, &day->battery_rule, LEVEL, 30);
	maybe_put(day, &day->battery_rule, SETTING_RATE, 60);
	maybe_put(day, &day->mains_rule, LEVEL, 90);
	maybe_put(day, &day->mains_rule, SETTING_RATE, 120);
	restart(day);
}

static void live_through(struct day *day, const struct event *event)
{
	struct settings before = day->layers.saved;
	static const char *const names[] = { LEVEL, SETTING_RATE };

	append_line(day->events, sizeof(day->events), "%s", event->name);
	event->happen(day);
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		double was = settings_get(&before, names[i]);
		double saved = settings_get(&day->layers.saved, names[i]);

		expect(day, !is_from_a_rule(saved));
		expect(day, isnan(was) || saved == was || streq(event->chooses, names[i]));
	}
	expect(day, settings_get(&day->layers.seen, SETTING_RATE) == day->rate);
}

static void only_the_user_changes_what_is_saved(void **state)
{
	struct day day;

	for (int i = 0; i < DAYS; i++) {
		begin(&day);
		for (int j = 0; j < EVENTS_PER_DAY; j++)
			live_through(&day, &events[random_between(0, ARRAY_SIZE(events) - 1)]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(only_the_user_changes_what_is_saved),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
