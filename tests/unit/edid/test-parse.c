/* SPDX-License-Identifier: MIT */
#include "tests/unit/edid/sample.h"

static void reads_the_da5_1(void **state)
{
	AUTO_EDID struct edid *edid = edid_of(DA5_1);

	assert_string_equal(edid->vendor, "CSO");
	assert_int_equal(edid->product, 0x1632);
	assert_string_equal(JOINED(&edid->names), "MNG007DA5-1, CSOT T3");
	assert_int_equal(edid->width, 2560);
	assert_int_equal(edid->height, 1600);
	assert_int_equal(edid->bits_per_color, 8);
	assert_double(edid->max_luminance, 0);
	assert_range(edid->limits, 48, 165);
	assert_range(edid->line_limits, 281, 281);
	assert_range(edid->amd_range, 48, 165);
	assert_int_equal(edid->n_adaptive_sync, 2);
	assert_range(edid->adaptive_sync[0], 60, 165);
	assert_range(edid->adaptive_sync[1], 48, 60);
	assert_no_problem(&edid->warnings);
}

static void reads_the_da1_9(void **state)
{
	AUTO_EDID struct edid *edid = edid_of(DA1_9);

	assert_string_equal(JOINED(&edid->names), "CSOT T3, MNG007DA1-9");
	assert_int_equal(edid->bits_per_color, 10);
	assert_near(edid->max_luminance, 496.743, 0.001);
	assert_range(edid->amd_range, 60, 165);
	assert_int_equal(edid->n_adaptive_sync, 0);
	assert_no_problem(&edid->warnings);
}

static void timings_are_the_datasheets(void **state)
{
	static const struct {
		const char *model;
		uint32_t clock_khz[2], vtotal;
	} panels[] = {
		{ DA5_2, { 277440, 762960 }, 1700 }, /* DisplayID type 7 */
		{ DA1_9, { 282700, 777410 }, 1732 }, /* DisplayID type 1 */
	};

	for (size_t i = 0; i < ARRAY_SIZE(panels); i++) {
		AUTO_EDID struct edid *edid = edid_of(panels[i].model);

		assert_int_equal(edid->n_modes, 2);
		for (size_t k = 0; k < 2; k++) {
			const struct edid_mode *mode = &edid->modes[k];

			assert_int_equal(mode->clock_khz, panels[i].clock_khz[k]);
			assert_int_equal(mode->htotal, 2720);
			assert_int_equal(mode->vtotal, panels[i].vtotal);
			assert_true(mode->hfront == 48 && mode->hsync == 32);
			assert_true(mode->vfront == 3 && mode->vsync == 6);
			assert_near(edid_mode_hz(mode), k == 0 ? 60 : 165, 0.02);
		}
	}
}

static void an_interlaced_mode_has_its_field_rate(void **state)
{
	struct sample sample = sample_base();
	AUTO_EDID struct edid *edid = NULL;

	sample_append(&sample,
		      BYTES("\x02\x03\x04\x00"
			    "\x01\x1d\x80\x18\x71\x1c\x16\x20\x58\x2c\x25\x00\0\0\0\0\0\x9e"));
	edid = sample_parse(&sample);
	assert_int_equal(edid->modes[1].height, 1080);
	assert_int_equal(edid->modes[1].vtotal, 1125);
	assert_double(edid_mode_hz(&edid->modes[1]), 60);
}

static void rates_above_255_hz(void **state)
{
	struct sample sample = sample_base();
	AUTO_EDID struct edid *edid = NULL;

	sample.bytes[SAMPLE_LIMITS + 4] |= 0x02;
	sample.bytes[SAMPLE_LIMITS + 6] = 360 - 255;
	sample_append(&sample,
		      BYTES("\x70\x20\x79\x02\x00"
			    "\x25\x01\x09\0\0\0\0\0\0\x30\x68\x81"
			    "\x2b\x00\x06\x27\x00\x30\x67\x01\x00"
			    "\x81\x00\x10\x6f\x1a\0\0\x03\x01\x30\xff\0\0\0\0\0\0\x68\x01"));
	edid = sample_parse(&sample);
	assert_range(edid->limits, 48, 360);
	assert_range(edid->displayid_range, 48, 360);
	assert_range(edid->adaptive_sync[0], 48, 360);
	assert_range(edid->amd_range, 48, 360);
	assert_no_problem(&edid->warnings);
}

static void names_are_printable_text(void **state)
{
	static const char name[] = "\x1b[2J\xe9\"%n  \njk";
	struct sample sample = sample_base();
	AUTO_EDID struct edid *edid = NULL;

	memcpy(sample.bytes + SAMPLE_NAME, name, sizeof(name) - 1);
	edid = sample_parse_mended(&sample);
	assert_string_equal(edid->names.items[0], ".[2J.\"%n");
}

static void linux_takes_only_bare_limits_of_a_continuous_edid_1_4(void **state)
{
	static const struct {
		size_t offset;
		uint8_t value;
	} obstacles[] = {
		{ SAMPLE_REVISION, 3 },
		{ SAMPLE_FEATURES, 0x02 },
		{ SAMPLE_LIMITS + 10, 0x00 },
		{ SAMPLE_LIMITS + 5, 0 },
	};
	AUTO_EDID struct edid *usable = edid_of(DA5_2);

	assert_range(edid_driver_range(usable, NULL, 0), 60, 165);
	for (size_t i = 0; i < ARRAY_SIZE(obstacles); i++) {
		struct sample sample = sample_of(DA5_2);
		AUTO_EDID struct edid *edid = NULL, *with_fallback = NULL;

		sample.bytes[obstacles[i].offset] = obstacles[i].value;
		edid = sample_parse_mended(&sample);
		assert_range(edid_driver_range(edid, NULL, 0), 0, 0);

		sample_append(&sample,
			      BYTES("\x70\x20\x79\0\0\x25\x00\x09\0\0\0\0\0\0\x28\x78\x80"));
		with_fallback = sample_parse(&sample);
		assert_range(edid_driver_range(with_fallback, NULL, 0), 40, 120);
	}
}

static void odd_extensions_give_one_warning(void **state)
{
	static const struct {
		const char *bytes;
		size_t size;
		const char *warning;
	} cases[] = {
		{ BYTES("\x42"), "unknown tag 0x42" },
		{ BYTES("\x02\x03\x02"), "timings start at byte 2" },
		{ BYTES("\x02\x03\x06\x00\x45"), "says it has 5 bytes, but 1 follow" },
		{ BYTES("\x02\x03\x09\x00\x64\x1a\0\0\x02"), "AMD block is too short" },
		{ BYTES("\x02\x03\x0c\x00\x67\x1a\0\0\x02\x01\x90\x30"), "range 144-48 Hz" },
		{ BYTES("\x02\x03\x04\x00\x01"), "has no picture" },
		{ BYTES("\x70\x20\xff"), "longer than its block" },
		{ BYTES("\x70\x20\x79\0\0\x22\x00\x7f"), "0x22 runs past its section" },
		{ BYTES("\x70\x20\x79\0\0\x2b\x00\x05"), "5 bytes, not a multiple of 6" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct sample sample = sample_base();
		AUTO_EDID struct edid *edid = NULL;

		sample_append(&sample, cases[i].bytes, cases[i].size);
		edid = sample_parse(&sample);
		assert_one_problem(&edid->warnings, "block 1: ", cases[i].warning);
		assert_int_equal(edid->n_modes, 1);
	}
}

static void a_block_with_a_wrong_checksum_is_still_read(void **state)
{
	struct sample sample = sample_of(DA5_1);
	AUTO_EDID struct edid *edid = NULL;

	sample.bytes[255]++;
	edid = sample_parse(&sample);
	assert_one_problem(&edid->warnings, "block 1: ", "checksum is 0x91 but should be 0x90");
	assert_int_equal(edid->n_modes, 2);
	assert_false(edid_is_loadable(edid));
}

static void every_truncation_is_named(void **state)
{
	struct sample sample = sample_of(DA1_9);

	for (size_t size = 1; size < sample.size; size++) {
		AUTO_FREE uint8_t *exact = memcpy(malloc(size), sample.bytes, size);
		AUTO_EDID struct edid *edid = NULL;
		struct error error;
		int r = edid_parse_file(exact, size, &edid, &error);

		if (size < EDID_BLOCK_SIZE) {
			assert_int_equal(r, -EINVAL);
			assert_contains(error.message, "truncated");
		} else {
			assert_int_equal(r, 0);
			assert_one_problem(&edid->warnings, "the EDID is truncated", "384 bytes");
			assert_false(edid_is_loadable(edid));
		}
	}
}

static void bytes_past_the_declared_blocks_are_dropped(void **state)
{
	struct sample sample = sample_of(DA5_1);
	AUTO_EDID struct edid *clean = sample_parse(&sample), *edid = NULL;

	sample.size += 129;
	edid = sample_parse(&sample);
	assert_true(edid_equal(edid, clean));
	assert_one_problem(&edid->warnings, "ignored 129 bytes", "256");
}

static void hdmi_may_overrule_the_count_of_blocks(void **state)
{
	struct sample sample = sample_base();
	AUTO_EDID struct edid *edid = NULL;

	sample_append(&sample, BYTES("\x02\x03\x07\x00\xe2\x78\x02"));
	sample_append(&sample, BYTES("\x02\x03"));
	sample.bytes[SAMPLE_EXTENSION_COUNT] = 1;
	edid = sample_parse_mended(&sample);
	assert_int_equal(edid->size, 3 * EDID_BLOCK_SIZE);
	assert_no_problem(&edid->warnings);
}

static void what_is_no_edid_is_refused(void **state)
{
	struct sample sample = sample_of(DA5_1);
	struct edid *edid = NULL;
	struct error error;

	assert_int_equal(edid_parse("", 0, &edid, &error), -EINVAL);
	assert_contains(error.message, "empty");
	sample.bytes[3] = 0;
	assert_int_equal(edid_parse(sample.bytes, sample.size, &edid, &error), -EINVAL);
	assert_contains(error.message, "header");
	assert_null(edid);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(reads_the_da5_1),
		cmocka_unit_test(reads_the_da1_9),
		cmocka_unit_test(timings_are_the_datasheets),
		cmocka_unit_test(an_interlaced_mode_has_its_field_rate),
		cmocka_unit_test(rates_above_255_hz),
		cmocka_unit_test(names_are_printable_text),
		cmocka_unit_test(linux_takes_only_bare_limits_of_a_continuous_edid_1_4),
		cmocka_unit_test(odd_extensions_give_one_warning),
		cmocka_unit_test(a_block_with_a_wrong_checksum_is_still_read),
		cmocka_unit_test(every_truncation_is_named),
		cmocka_unit_test(bytes_past_the_declared_blocks_are_dropped),
		cmocka_unit_test(hdmi_may_overrule_the_count_of_blocks),
		cmocka_unit_test(what_is_no_edid_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
