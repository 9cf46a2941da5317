/* SPDX-License-Identifier: MIT */
#include <math.h>

#include "lib/model/edid/changes.h"
#include "lib/model/edid/encode.h"
#include "lib/model/edid/timing.h"
#include "tests/unit/edid/sample.h"

#define RANDOM_PANELS 300
#define LIMITS_MIN (SAMPLE_LIMITS + 5)

/* A mode of 1920x1080 with a line of 2080 clocks. */
static struct edid_mode mode_of(uint32_t clock_khz, uint32_t vfront, uint32_t vback)
{
	return (struct edid_mode){ .clock_khz = clock_khz,
				   .width = 1920,
				   .hfront = 48,
				   .hsync = 32,
				   .htotal = 2080,
				   .height = 1080,
				   .vfront = vfront,
				   .vsync = 5,
				   .vtotal = 1085 + vfront + vback };
}

#define AT_60 mode_of(143520, 3, 62)
#define AT_120 mode_of(287040, 3, 62)
#define AT_165 mode_of(394680, 3, 62)

/* The first mode is in the base block, and any others are in DisplayID. */
static struct sample panel_of(struct hz_range sync, const struct edid_mode *modes, size_t count)
{
	struct sample sample = sample_base();

	encode_descriptor(sample.bytes + SAMPLE_FIRST_TIMING, &modes[0], sample.bytes);
	sample.bytes[LIMITS_MIN] = (uint8_t)sync.min;
	sample.bytes[LIMITS_MIN + 1] = (uint8_t)sync.max;
	if (count > 1)
		sample_append(&sample, BYTES("\x70\x20\x79"));
	for (size_t i = 1; i < count; i++)
		encode_displayid_timing(sample.bytes + EDID_BLOCK_SIZE,
					DISPLAYID_DATA_BLOCKS + (i - 1) * DISPLAYID_ADDED_SIZE,
					&modes[i], false);
	sample_mend(&sample);
	return sample;
}

#define PANEL(min, max, ...)                                                                       \
	panel_of((struct hz_range){ min, max }, (struct edid_mode[]){ __VA_ARGS__ },               \
		 sizeof((struct edid_mode[]){ __VA_ARGS__ }) / sizeof(struct edid_mode))

static struct edid *with_rate(const struct edid *edid, uint32_t hz)
{
	struct profile profile = generic_profile(edid);
	struct edid_changes changes = { 0 };
	struct edid *edited = NULL;
	struct error error;

	if (edid_plan_rate(edid, &profile, &changes, hz, &error) < 0 ||
	    edid_apply_changes(edid, &profile, &changes, &edited, &error) < 0)
		fail_msg("%u Hz: %s", hz, error.message);
	assert_true(native_is_listed(edited, hz));
	assert_true(edid_rate_needs_trial(edid, &profile, hz));
	return edited;
}

static void assert_adds(struct sample sample, uint32_t hz, struct edid_mode expected)
{
	AUTO_EDID struct edid *edid = sample_parse(&sample), *edited = with_rate(edid, hz);

	assert_same_timing(native_at(edited, hz), &expected);
}

static void assert_refuses(struct sample sample, uint32_t hz, int code, const char *text)
{
	AUTO_EDID struct edid *edid = sample_parse(&sample);
	struct profile profile = generic_profile(edid);
	struct edid_changes changes = { 0 };
	struct error error;

	assert_int_equal(edid_plan_rate(edid, &profile, &changes, hz, &error), code);
	assert_contains(error.message, text);
	assert_int_equal(changes.n_rates, 0);
}

static void the_same_totals_get_a_lower_clock(void **state)
{
	assert_adds(PANEL(0, 0, AT_60, AT_165), 120, AT_120);
}

static void the_same_clock_lengthens_the_porch_that_the_panel_does(void **state)
{
	assert_adds(PANEL(0, 0, AT_165, mode_of(394680, 3, 2074)), 120, mode_of(394680, 3, 493));
	assert_adds(PANEL(0, 0, AT_165, mode_of(394680, 2015, 62)), 120, mode_of(394680, 434, 62));
	assert_adds(PANEL(0, 0, AT_165, mode_of(391000, 3, 2045)), 120, mode_of(394680, 3, 493));
	assert_adds(PANEL(0, 0, AT_165, mode_of(398000, 3, 2101)), 120, mode_of(394680, 3, 493));
}

static void a_negative_back_porch_is_not_copied(void **state)
{
	struct edid_mode slow = AT_60;
	struct sample sample;
	AUTO_EDID struct edid *edid = NULL, *edited = NULL;

	slow.htotal = 1990;
	slow.clock_khz = 137310;
	sample = PANEL(0, 0, slow, AT_165);
	edid = sample_parse(&sample);
	edited = with_rate(edid, 61);
	assert_int_equal(native_at(edited, 61)->htotal, 2002);
}

static void a_sync_range_stretches_the_fastest_mode(void **state)
{
	assert_adds(PANEL(48, 165, AT_165), 60, mode_of(394680, 2016, 62));
	assert_adds(PANEL(48, 165, AT_120, AT_165), 90, mode_of(394680, 961, 62));
}

static void a_refusal_names_the_rates_or_the_missing_evidence(void **state)
{
	assert_refuses(PANEL(48, 240, AT_60, AT_165), 166, -ERANGE,
		       "above the panel's fastest mode, 165 Hz; 61-164 Hz can be added");
	assert_refuses(PANEL(48, 165, AT_165), 59, -ERANGE, "below 60 Hz; 60-164 Hz can be added");
	assert_refuses(PANEL(90, 165, AT_165), 89, -ERANGE, "below 90 Hz; 90-164 Hz can be added");
	assert_refuses(PANEL(48, 120, AT_120, AT_165), 90, -ERANGE, "121-164 Hz can be added");
	assert_refuses(PANEL(0, 0, AT_120), 90, -EOPNOTSUPP, "states no sync range");
	assert_refuses(PANEL(0, 0, AT_120), 144, -EOPNOTSUPP, "no native mode slower than 120 Hz");
	assert_refuses(PANEL(40, 60, AT_120), 60, -EOPNOTSUPP, "reaches down from 120 Hz");
	assert_refuses(PANEL(40, 60, AT_60), 48, -EOPNOTSUPP, "no fixed rate below 60 Hz");
}

static void a_profile_outranks_the_evidence(void **state)
{
	struct sample sample = PANEL(0, 0, AT_60, AT_165);
	AUTO_EDID struct edid *edid = sample_parse(&sample), *known = edid_of(DA5_2);
	struct profile range_only = { .name = "narrow", .sync_range = { 90, 144 } };
	struct profile shipped = profile_of(DA5_2);

	assert_range(edid_addable(edid, &range_only, NULL), 90, 144);
	assert_true(edid_rate_needs_trial(edid, &range_only, 120));
	assert_false(edid_rate_needs_trial(edid, &range_only, 164.99));
	assert_range(edid_addable(known, &shipped, NULL), 48, 164);
	assert_false(edid_rate_needs_trial(known, &shipped, 120));
}

static void assert_mended(const struct sample *damaged, const struct sample *sound)
{
	AUTO_EDID struct edid *edid = sample_parse(damaged), *edited = with_rate(edid, 120),
			      *with_90 = with_rate(edid, 90);

	assert_int_equal(timing_whole_hz(native_ignored(edid)), 120);
	assert_int_equal(edited->size, sound->size);
	assert_memory_equal(edited->bytes, sound->bytes, sound->size);
	assert_null(native_ignored(with_90));
}

static void one_wrong_checksum_of_two_is_mended(void **state)
{
	struct sample sound = PANEL(0, 0, AT_60, AT_120);
	struct sample section = sound, block = sound, length = sound, both = sound;

	section.bytes[254]++;
	section.bytes[255]--;
	assert_mended(&section, &sound);
	block.bytes[255]++;
	assert_mended(&block, &sound);
	length.bytes[130]++;
	length.bytes[255]--;
	assert_mended(&length, &sound);
	both.bytes[200]++;
	assert_refuses(both, 120, -EOPNOTSUPP, "damaged");
}

static void a_damaged_section_hides_the_later_ones(void **state)
{
	struct sample sound = PANEL(0, 0, AT_60), damaged;
	struct edid_mode fast = AT_120;

	sample_append(&sound, BYTES("\x70\x20\x79"));
	sample_append(&sound, BYTES("\x70\x20\x79"));
	encode_displayid_timing(sound.bytes + 2 * EDID_BLOCK_SIZE, DISPLAYID_DATA_BLOCKS, &fast,
				false);
	sample_mend(&sound);
	damaged = sound;
	damaged.bytes[254]++;
	damaged.bytes[255]--;
	assert_mended(&damaged, &sound);
}

static void a_timing_in_a_form_that_linux_skips_is_stated_again(void **state)
{
	struct sample longer = PANEL(0, 0, AT_60, AT_120), stereo = PANEL(0, 0, AT_120, AT_60);

	longer.bytes[EDID_BLOCK_SIZE + DISPLAYID_DATA_BLOCKS + 1] = 0x12;
	longer.bytes[EDID_BLOCK_SIZE + DISPLAYID_DATA_BLOCKS + DISPLAYID_BLOCK_LENGTH] = 21;
	sample_mend(&longer);
	assert_adds(longer, 120, AT_120);

	stereo.bytes[SAMPLE_FIRST_TIMING + 17] |= 0x20;
	sample_mend(&stereo);
	assert_adds(stereo, 120, AT_120);
}

static struct edid_mode random_mode(uint32_t hz)
{
	struct edid_mode mode = mode_of(0, random_between(1, 63), random_between(1, 300));

	mode.hfront = random_between(8, 100);
	mode.hsync = random_between(8, 60);
	mode.htotal = mode.width + mode.hfront + mode.hsync + random_between(0, 200);
	mode.clock_khz = hz * mode.htotal * mode.vtotal / 10000 * 10;
	return mode;
}

/* A slower mode by one of the three methods. A shared clock may be up to 0.9 % off. */
static struct edid_mode random_slower(const struct edid_mode *fast, uint32_t hz)
{
	struct edid_mode mode = *fast;
	uint32_t method = random_between(0, 2);

	if (method == 0)
		return random_mode(hz);
	if (method == 1) {
		mode.clock_khz = hz * mode.htotal * mode.vtotal / 1000;
		return mode;
	}
	mode.clock_khz = mode.clock_khz / 1000 * random_between(992, 1009);
	mode.vtotal = mode.clock_khz * 1000 / mode.htotal / hz;
	mode.vfront += random_between(0, 1) * (mode.vtotal - fast->vtotal);
	return mode;
}

#define HBACK(m) ((m)->htotal - (m)->hfront - (m)->hsync)
#define VBACK(m) ((m)->vtotal - (m)->vfront - (m)->vsync)
#define assert_between(value, a, b) assert_in_range(value, MIN(a, b), MAX(a, b))

static void assert_mode_between(const struct edid_mode *mode, const struct edid_mode *a,
				const struct edid_mode *b)
{
	assert_between(mode->clock_khz, a->clock_khz, b->clock_khz);
	assert_between(mode->htotal, a->htotal, b->htotal);
	assert_between(mode->hfront, a->hfront, b->hfront);
	assert_between(mode->hsync, a->hsync, b->hsync);
	assert_between(HBACK(mode), HBACK(a), HBACK(b));
	assert_between(mode->vtotal, a->vtotal, b->vtotal);
	assert_between(mode->vfront, a->vfront, b->vfront);
	assert_between(VBACK(mode), VBACK(a), VBACK(b));
}

static void every_rate_between_two_random_modes_stays_between_them(void **state)
{
	for (unsigned n = 0; n < RANDOM_PANELS; n++) {
		uint32_t low = random_between(40, 120), high = low + random_between(10, 80);
		struct edid_mode fast = random_mode(high);
		struct edid_mode slow = random_slower(&fast, low);
		struct sample sample = PANEL(0, 0, fast, slow);
		AUTO_EDID struct edid *edid = sample_parse(&sample);
		struct profile profile = generic_profile(edid);

		assert_range(edid_addable(edid, &profile, NULL), low + 1, high - 1);
		for (uint32_t hz = low + 1; hz < high; hz++) {
			AUTO_EDID struct edid *edited = with_rate(edid, hz);

			assert_int_equal(edited->n_modes, 3);
			assert_same_timing(&edited->modes[0], &fast);
			assert_same_timing(&edited->modes[1], &slow);
			assert_mode_between(&edited->modes[2], &fast, &slow);
			assert_true(edited->modes[2].clock_khz <= fast.clock_khz);
		}
	}
}

static void a_random_sync_range_changes_only_the_front_porch(void **state)
{
	for (unsigned n = 0; n < RANDOM_PANELS; n++) {
		uint32_t floor = random_between(1, 89), top = random_between(90, 200);
		uint32_t hz = random_between(MAX(floor, 60), top - 1);
		struct edid_mode own = random_mode(top), expected = own;
		struct sample sample = PANEL(floor, top, own);
		AUTO_EDID struct edid *edid = sample_parse(&sample);
		struct profile profile = generic_profile(edid);

		assert_range(edid_addable(edid, &profile, NULL), MAX(floor, 60), top - 1);
		expected.vtotal = (uint32_t)lround(own.clock_khz * 1000.0 / own.htotal / hz);
		expected.vfront += expected.vtotal - own.vtotal;
		assert_adds(sample, hz, expected);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_same_totals_get_a_lower_clock),
		cmocka_unit_test(the_same_clock_lengthens_the_porch_that_the_panel_does),
		cmocka_unit_test(a_negative_back_porch_is_not_copied),
		cmocka_unit_test(a_sync_range_stretches_the_fastest_mode),
		cmocka_unit_test(a_refusal_names_the_rates_or_the_missing_evidence),
		cmocka_unit_test(a_profile_outranks_the_evidence),
		cmocka_unit_test(one_wrong_checksum_of_two_is_mended),
		cmocka_unit_test(a_damaged_section_hides_the_later_ones),
		cmocka_unit_test(a_timing_in_a_form_that_linux_skips_is_stated_again),
		cmocka_unit_test(every_rate_between_two_random_modes_stays_between_them),
		cmocka_unit_test(a_random_sync_range_changes_only_the_front_porch),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
