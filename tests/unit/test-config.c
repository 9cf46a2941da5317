/* SPDX-License-Identifier: MIT */
#include "lib/common/ini-file.h"
#include "tests/unit/describe.h"
#include "tests/unit/saved-forms.h"
#include "tests/unit/testing.h"

#define DEFAULTS "max=100 fade=200 restore=on console=off keys=never battery() ac()"

static const char every_key[] =
	"[backlight]\ndevice = amdgpu_bl1\nmin = 2.5\nmax = 98\nfade = 150\n"
	"[pwm]\nchip = fe00.pwm\nchannel = 1\nfrequency = 1000\n"
	"[pins]\nbacklight = BL_EN\nself-test = gpiochip0:5\n"
	"[state]\nrestore = off\n[refresh]\nconsole = on\n[keys]\nhandle = console\n"
	"[on-battery]\nbrightness = 40\nrefresh = 60\noverdrive = off\nvrr = on\n"
	"[on-ac]\nbrightness = 80\nrefresh = 165\noverdrive = on\nvrr = off\n";

static const char every_key_read[] =
	"device=amdgpu_bl1 min=2.5 max=98 fade=150 pwm=fe00.pwm:1 frequency=1000 "
	"backlight@BL_EN self-test@gpiochip0:5 restore=off console=on keys=console "
	"battery(brightness=40 feature.overdrive=off refresh=60 vrr=on) "
	"ac(brightness=80 feature.overdrive=on refresh=165 vrr=off)";

static struct config read_valid(const char *text)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	struct config config;
	int r = config_read("f", text, strlen(text), NULL, &config, &problems);

	assert_no_problem(&problems);
	assert_int_equal(r, 0);
	return config;
}

static void assert_reads(const char *text, const char *expected)
{
	struct config config = read_valid(text);

	assert_string_equal(describe_config(&config).text, expected);
}

static struct config read_faulty(const char *text, const char *place, const char *cause)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	struct config config;
	int r = config_read("f", text, strlen(text), NULL, &config, &problems);

	assert_one_problem(&problems, place, cause);
	assert_int_equal(r, -EINVAL);
	return config;
}

static void assert_sets_nothing(const char *text, const char *place, const char *cause)
{
	struct config config = read_faulty(text, place, cause);

	assert_string_equal(describe_config(&config).text, DEFAULTS);
}

static void an_empty_file_gives_the_defaults(void **state)
{
	assert_reads("", DEFAULTS);
	assert_reads("[backlight]\ndevice = auto\n[pwm]\n[pins]\n[on-battery]\n", DEFAULTS);
}

static void check_form(const char *form, const void *data, size_t size, void *userdata)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	struct config config;

	if (config_read("f", data, size, NULL, &config, &problems) < 0 ||
	    !streq(describe_config(&config).text, every_key_read))
		fail_msg("%s: %s; %s", form, describe_config(&config).text, JOINED(&problems));
}

static void every_key_is_read_in_every_saved_form(void **state)
{
	for_each_saved_form(every_key, check_form, NULL);
}

static void values_are_read_as_people_type_them(void **state)
{
	assert_reads("[backlight]\ndevice = /sys/class/backlight/amdgpu_bl1/\nmin = 2,5 %\n"
		     "max = 98%\nfade = 150ms\n"
		     "[pwm]\nchip = fe00.pwm\nchannel = 1\nfrequency = 1000 Hz\n"
		     "[pins]\nbacklight = BL_EN\nself_test = gpiochip0:5\n"
		     "[state]\nrestore = No\n[refresh]\nconsole = TRUE\n[keys]\nhandle = Console\n"
		     "[on_battery]\nbrightness = 40%\nrefresh = 60hz\noverdrive = 0\nvrr = yes\n"
		     "[On-AC]\nbrightness = 80.0\nrefresh = 165 Hz\noverdrive = enabled\n"
		     "vrr = false\n",
		     every_key_read);
}

static void the_last_value_of_a_key_counts(void **state)
{
	struct config config = read_valid("[backlight]\nmin = 5\n[pins]\nabot = A\nabot = B\n"
					  "[backlight]\nmin = 0\n");

	assert_true(config.level.has_min && config.level.min == 0);
	assert_int_equal(config.wiring.n_pins, 1);
	assert_string_equal(wiring_line(&config.wiring, "abot"), "B");
	assert_string_equal(wiring_line(&config.wiring, "apolc"), "");
}

static void an_unknown_name_is_told_the_known_ones(void **state)
{
	assert_sets_nothing("[backlight]\nminimum = 2\n",
			    "f:2: minimum: ", "known: device, min, max, fade");
	assert_sets_nothing("[battery]\nvrr = on\n", "f:2: ", "unknown section [battery]; known:");
	assert_sets_nothing("[on-ac]\nself-test = on\n", "f:2: self-test: ", "unknown key");
}

static void a_bad_value_is_named_and_sets_nothing(void **state)
{
	static const char *const cases[][2] = {
		{ "[backlight]\nmin = 101", "min: '101' is out of range; allowed: 0 to 100" },
		{ "[backlight]\nmin =", "min: '' is not a number" },
		{ "[backlight]\nmax = 0", "max: '0' is out of range; allowed: 1 to 100" },
		{ "[backlight]\nmax = nan", "max: 'nan' is not a number" },
		{ "[backlight]\nfade = 60001", "allowed: 0 to 60000 ms" },
		{ "[backlight]\nfade = 1 s", "'1 s' is not a number" },
		{ "[backlight]\nfade = 1,500", "decimals or thousands" },
		{ "[backlight]\ndevice = ../leds/kbd", "is not a device's name" },
		{ "[keys]\nhandle = yes", "never, console or always" },
		{ "[state]\nrestore = maybe", "neither on nor off" },
		{ "[on-battery]\nbrightness = -10", "out of range" },
		{ "[on-ac]\nbrightness = +10", "is a step" },
		{ "[on-battery]\nrefresh = 0", "out of range" },
		{ "[pins]\noverdrive =", "neither a GPIO line's name nor CHIP:OFFSET" },
		{ "[pins]\n40 = OD_EN", "not a feature's name" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_sets_nothing(cases[i][0], "f:2: ", cases[i][1]);
}

static void the_valid_lines_of_a_faulty_file_count(void **state)
{
	struct config config =
		read_faulty("[backlight]\nmin = 5\nfade = slow\nmax = 98\n", "f:3: ", "'slow'");

	assert_contains(describe_config(&config).text, "min=5 max=98 fade=200");
}

static void crossed_limits_are_both_dropped(void **state)
{
	assert_sets_nothing("[backlight]\nmax = 20\nmin = 30\n",
			    "f:3: ", "min (30) is above max (20)");
}

static void no_pwm_channel_is_guessed(void **state)
{
	assert_sets_nothing("[pwm]\nchip = pwmchip0\n", "f:2: ", "needs both chip and channel");
	assert_sets_nothing("[pwm]\nchannel = 0\nfrequency = 500\n", "f:3: ", "needs both");
}

static void a_line_serves_one_pin(void **state)
{
	struct config config =
		read_faulty("[pins]\nbacklight = A\nabot = A\n", "f:3: ", "given to backlight");

	assert_string_equal(wiring_line(&config.wiring, "abot"), "");
}

static void the_number_of_pins_is_limited(void **state)
{
	char text[256] = "[pins]\n";

	for (int i = 0; i <= WIRING_PINS_MAX; i++)
		append_line(text, sizeof(text), "p%d = L%d", i, i);
	assert_int_equal(read_faulty(text, "f:18: ", "limit of 16 pins").wiring.n_pins, 16);
}

static void a_long_name_is_refused_and_not_cut(void **state)
{
	AUTO_FREE char *device = repeated("[backlight]\ndevice = ", "x", WIRING_NAME_MAX, "");
	AUTO_FREE char *line = repeated("[pins]\nabot = ", "x", WIRING_NAME_MAX, "");

	assert_sets_nothing(device, "f:2: ", "is not a device's name");
	assert_sets_nothing(line, "f:2: ", "neither a GPIO line's name");
}

static void a_missing_file_is_no_fault(void **state)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	struct config config;

	assert_int_equal(config_load("missing.conf", NULL, &config, &problems), 0);
	assert_no_problem(&problems);
	assert_string_equal(describe_config(&config).text, DEFAULTS);
}

static void the_size_of_the_file_is_limited(void **state)
{
	AUTO_FREE char *text = repeated("\n[backlight]\nfade = 0\n", "#", INI_FILE_MAX - 21, "");
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	struct config config;

	write_file("f", text + 1);
	assert_int_equal(config_load("f", NULL, &config, &problems), 0);
	assert_int_equal(config.level.fade_ms, 0);

	write_file("f", text);
	assert_int_equal(config_load("f", NULL, &config, &problems), -EINVAL);
	assert_one_problem(&problems, "f: ", "limit of 256 KiB");
	assert_string_equal(describe_config(&config).text, DEFAULTS);
}

static void the_example_changes_nothing_as_shipped(void **state)
{
	AUTO_FREE char *text = read_source_file("docs/examples/paneld.conf");

	assert_reads(text, DEFAULTS);
}

/* Its prose has a space after the '#', and its settings have none. */
static void the_example_is_valid_with_its_settings_uncommented(void **state)
{
	AUTO_FREE char *text = read_source_file("docs/examples/paneld.conf");
	struct config config;

	for (char *at = text; (at = strstr(at, "\n#")); at++)
		if (at[2] != ' ' && at[2] != '\n')
			at[1] = ' ';
	config = read_valid(text);
	assert_string_equal(config.wiring.pwm_chip, "pwmchip0");
	assert_true(settings_get(&config.rules[SITUATION_BATTERY], SETTING_BRIGHTNESS) > 0);
	assert_true(settings_get(&config.rules[SITUATION_AC], SETTING_BRIGHTNESS) > 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_empty_file_gives_the_defaults),
		cmocka_unit_test(every_key_is_read_in_every_saved_form),
		cmocka_unit_test(values_are_read_as_people_type_them),
		cmocka_unit_test(the_last_value_of_a_key_counts),
		cmocka_unit_test(an_unknown_name_is_told_the_known_ones),
		cmocka_unit_test(a_bad_value_is_named_and_sets_nothing),
		cmocka_unit_test(the_valid_lines_of_a_faulty_file_count),
		cmocka_unit_test(crossed_limits_are_both_dropped),
		cmocka_unit_test(no_pwm_channel_is_guessed),
		cmocka_unit_test(a_line_serves_one_pin),
		cmocka_unit_test(the_number_of_pins_is_limited),
		cmocka_unit_test(a_long_name_is_refused_and_not_cut),
		scratch_test(a_missing_file_is_no_fault),
		scratch_test(the_size_of_the_file_is_limited),
		cmocka_unit_test(the_example_changes_nothing_as_shipped),
		cmocka_unit_test(the_example_is_valid_with_its_settings_uncommented),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
