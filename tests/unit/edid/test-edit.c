/* SPDX-License-Identifier: MIT */
#include "lib/model/edid/edit.h"
#include "tests/unit/edid/sample.h"

static const struct edid_mode slow_mode = {
	.clock_khz = 277440,
	.width = 2560,
	.hfront = 48,
	.hsync = 32,
	.htotal = 2720,
	.height = 1600,
	.vfront = 28,
	.vsync = 6,
	.vtotal = 2125,
	.hsync_positive = true,
};

/* The offsets at which both have a byte, and differ. */
static char *differences(const struct edid *a, const struct edid *b, char *buffer, size_t size)
{
	CLEANUP(strlist_clear) struct strlist offsets = { 0 };

	for (size_t at = 0; at < a->size && at < b->size; at++)
		if (a->bytes[at] != b->bytes[at])
			strlist_add(&offsets, "%zx", at);
	return strlist_join(&offsets, buffer, size);
}
#define DIFFERENCES(a, b) differences(a, b, (char[4096]){ 0 }, 4096)

static struct edid *with_floor(const struct edid *edid, uint32_t floor)
{
	struct edid *edited = NULL;

	assert_int_equal(edid_set_floor(edid, floor, &edited, NULL), 0);
	assert_int_equal(edited->size, edid->size);
	assert_string_equal(JOINED(&edited->warnings), JOINED(&edid->warnings));
	return edited;
}

/* The new mode reads back as it was given. */
static struct edid *with_mode(const struct edid *edid, const struct edid_mode *mode)
{
	const struct edid_mode *added;
	struct edid *edited = NULL;

	assert_int_equal(edid_add_mode(edid, mode, &edited, NULL), 0);
	assert_string_equal(JOINED(&edited->warnings), JOINED(&edid->warnings));
	assert_true(edid_is_loadable(edited));
	assert_int_equal(edited->n_modes, edid->n_modes + 1);
	added = &edited->modes[edid->n_modes];
	assert_same_timing(added, mode);
	assert_null(added->ignored);
	return edited;
}

static void assert_no_room(struct sample *sample, const char *cause)
{
	AUTO_EDID struct edid *edid = sample_parse_mended(sample);
	struct edid *edited = NULL;
	struct error error;

	assert_int_equal(edid_add_mode(edid, &slow_mode, &edited, &error), -EOPNOTSUPP);
	assert_contains(error.message, cause);
}

static void the_da5_2_gains_48_hz_in_every_block(void **state)
{
	AUTO_EDID struct edid *edid = edid_of(DA5_2), *edited = with_floor(edid, 48);

	assert_range(edid_driver_range(edited, NULL, 0), 48, 165);
	assert_range(edited->amd_range, 48, 165);
	assert_range(edited->adaptive_sync[0], 48, 60);
	assert_range(edited->adaptive_sync[1], 48, 165);
	assert_string_equal(DIFFERENCES(edid, edited), "4d, 7f, c7, d4, fe");
}

static void a_cta_extension_gets_the_floor(void **state)
{
	AUTO_EDID struct edid *edid = edid_of(DA1_9), *edited = with_floor(edid, 72);

	assert_range(edited->amd_range, 72, 165);
	assert_string_equal(DIFFERENCES(edid, edited), "4d, 7f, 95, ff");
}

static void a_range_below_the_floor_shrinks_to_its_top(void **state)
{
	AUTO_EDID struct edid *edid = edid_of(DA5_1), *edited = with_floor(edid, 90);

	assert_range(edited->adaptive_sync[0], 90, 165);
	assert_range(edited->adaptive_sync[1], 60, 60);
}

static void displayid_0x25_and_nvidias_block_get_the_floor(void **state)
{
	struct sample sample = sample_base();
	AUTO_EDID struct edid *edid = NULL, *edited = NULL;

	sample_append(&sample, BYTES("\x02\x03\x0a\x00\x65\x4b\x04\x00\x01\x01"));
	sample_append(&sample, BYTES("\x70\x20\x0c\x02\x00\x25\x01\x09\0\0\0\0\0\0\x30\x68\x81"));
	edid = sample_parse(&sample);
	edited = with_floor(edid, 60);
	assert_int_equal(edited->bytes[0x89], 60);
	assert_range(edited->displayid_range, 60, 360);
	assert_string_equal(DIFFERENCES(edid, edited), "4d, 7f, 89, ff, 10e, 111");
}

static void the_floor_loses_its_offset_of_255(void **state)
{
	struct sample sample = sample_base();
	AUTO_EDID struct edid *edid = NULL, *edited = NULL;

	sample.bytes[SAMPLE_LIMITS + 4] |= 0x03;
	edid = sample_parse_mended(&sample);
	assert_range(edid->limits, 303, 420);
	edited = with_floor(edid, 100);
	assert_range(edited->limits, 100, 420);
	assert_range(edited->line_limits, 281, 281);
}

static void a_section_that_linux_ignores_stays_ignored(void **state)
{
	struct sample sample = sample_of(DA5_1);
	AUTO_EDID struct edid *edid = NULL, *edited = NULL;

	sample.bytes[254]++;
	sample.bytes[255]--;
	edid = sample_parse(&sample);
	edited = with_floor(edid, 60);
	assert_one_problem(&edited->warnings, "block 1", "DisplayID checksum is wrong");
}

static void what_linux_would_not_load_is_not_edited(void **state)
{
	struct sample damaged = sample_of(DA5_1), truncated = sample_of(DA5_1);
	AUTO_EDID struct edid *first = NULL, *second = NULL, *whole = edid_of(DA5_1);
	struct edid *edited = NULL;

	damaged.bytes[20]++;
	truncated.size = EDID_BLOCK_SIZE;
	first = sample_parse(&damaged);
	second = sample_parse(&truncated);
	assert_int_equal(edid_set_floor(first, 60, &edited, NULL), -EOPNOTSUPP);
	assert_int_equal(edid_add_mode(second, &slow_mode, &edited, NULL), -EOPNOTSUPP);
	assert_int_equal(edid_set_floor(whole, 0, &edited, NULL), -ERANGE);
	assert_int_equal(edid_set_floor(whole, 256, &edited, NULL), -ERANGE);
	assert_null(edited);
}

static void a_mode_takes_displayid_padding(void **state)
{
	static const char *const models[] = { DA5_1, DA1_9 };

	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		AUTO_EDID struct edid *edid = edid_of(models[i]),
				      *edited = with_mode(edid, &slow_mode);

		assert_int_equal(edited->size, edid->size);
		for (size_t at = 0; at < edid->size - 2; at++)
			assert_true(edid->bytes[at] == 0 || edid->bytes[at] == edited->bytes[at]);
	}
}

static void a_short_section_grows(void **state)
{
	struct sample sample = sample_base();
	AUTO_EDID struct edid *edid = NULL, *edited = NULL;

	sample_append(&sample, BYTES("\x70\x20\x0c\x02\x00\x25\x01\x09\0\0\0\0\0\0\x30\xa5\x80"));
	edid = sample_parse(&sample);
	edited = with_mode(edid, &slow_mode);
	assert_int_equal(edited->size, edid->size);
	assert_int_equal(edited->bytes[130], 12 + 23);
	assert_range(edited->displayid_range, 48, 165);
}

/* Its AMD block ends one byte past the DisplayID block around it. */
static void the_da5_2_keeps_its_padding(void **state)
{
	AUTO_EDID struct edid *edid = edid_of(DA5_2), *edited = with_mode(edid, &slow_mode);

	assert_int_equal(edited->size, 3 * EDID_BLOCK_SIZE);
	assert_string_equal(DIFFERENCES(edid, edited), "7e, 7f, 84, fe");
}

static size_t blocks_after_adding(struct sample sample, size_t count)
{
	AUTO_EDID struct edid *edid = sample_parse(&sample);

	for (size_t i = 0; i < count; i++) {
		AUTO_EDID struct edid *before = edid;

		edid = with_mode(before, &slow_mode);
	}
	return edid->size / EDID_BLOCK_SIZE;
}

static void full_blocks_are_followed_by_new_ones(void **state)
{
	struct sample with_cta = sample_base();

	assert_int_equal(blocks_after_adding(sample_of(DA5_1), 2), 2);
	assert_int_equal(blocks_after_adding(sample_of(DA5_1), 7), 3);
	assert_int_equal(blocks_after_adding(sample_of(DA5_1), 8), 4);

	assert_int_equal(blocks_after_adding(sample_base(), 6), 2);
	assert_int_equal(blocks_after_adding(sample_base(), 7), 3);

	sample_append(&with_cta, BYTES("\x02\x03\x04"));
	assert_int_equal(blocks_after_adding(with_cta, 6), 2);
	assert_int_equal(blocks_after_adding(with_cta, 7), 3);
}

static void what_no_descriptor_can_state_gets_a_displayid_section(void **state)
{
	struct edid_mode long_porch = slow_mode, fast_clock = slow_mode;
	const struct edid_mode *modes[] = { &long_porch, &fast_clock };

	long_porch.vfront = 64;
	fast_clock.clock_khz = 655360;
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		struct sample sample = sample_base();
		AUTO_EDID struct edid *edid = sample_parse(&sample), *edited = NULL;

		assert_int_equal(edid_add_mode(edid, modes[i], &edited, NULL), 0);
		assert_int_equal(edited->bytes[EDID_BLOCK_SIZE], 0x70);
		assert_string_equal(JOINED(&edited->warnings), "");
		assert_int_equal(edited->n_modes, 3);
		assert_same_timing(&edited->modes[1], &edid->modes[0]);
		assert_same_timing(&edited->modes[2], modes[i]);
	}
}

static void an_old_edid_with_a_full_extension_gets_a_block_map(void **state)
{
	struct sample sample = sample_base();
	AUTO_EDID struct edid *edid = NULL, *edited = NULL;

	sample.bytes[SAMPLE_REVISION] = 3;
	sample_append(&sample, BYTES("\x02\x03\x7f"));
	edid = sample_parse(&sample);
	edited = with_mode(edid, &slow_mode);
	assert_memory_equal(edited->bytes + EDID_BLOCK_SIZE, "\xf0\x02\x10\0", 4);
	assert_memory_equal(edited->bytes + 2 * EDID_BLOCK_SIZE, edid->bytes + EDID_BLOCK_SIZE,
			    EDID_BLOCK_SIZE);
	assert_int_equal(blocks_after_adding(sample, 7), 5);
}

static void a_block_map_lists_the_new_block(void **state)
{
	struct sample sample = sample_base();
	AUTO_EDID struct edid *edid = NULL, *edited = NULL;

	sample_append(&sample, BYTES("\xf0\x02"));
	sample_append(&sample, BYTES("\x02\x03\x7f"));
	edid = sample_parse(&sample);
	edited = with_mode(edid, &slow_mode);
	assert_memory_equal(edited->bytes + EDID_BLOCK_SIZE, "\xf0\x02\x10\0", 4);
}

static void padding_that_a_cta_data_block_runs_into_is_left_alone(void **state)
{
	struct sample sample = sample_base();

	sample_append(&sample, BYTES("\x02\x03\x05\x00\x25"));
	assert_int_equal(blocks_after_adding(sample, 1), 3);
}

static void no_block_is_added_where_hdmi_counts_them(void **state)
{
	struct sample hdmi = sample_base();

	sample_append(&hdmi, BYTES("\x02\x03\x7f\x00\xe2\x78\x01"));
	assert_no_room(&hdmi, "no room");
}

static void no_timing_goes_behind_a_damaged_section(void **state)
{
	struct sample sample = sample_base();
	AUTO_EDID struct edid *edid = NULL, *edited = NULL;
	struct edid_mode long_porch = slow_mode;
	struct error error;

	sample_append(&sample, BYTES("\x70\x20\x79"));
	sample.bytes[254]++;
	sample.bytes[255]--;
	edid = sample_parse(&sample);
	edited = with_mode(edid, &slow_mode);
	long_porch.vfront = 64;
	assert_int_equal(edid_add_mode(edid, &long_porch, &edited, &error), -EOPNOTSUPP);
	assert_contains(error.message, "damaged DisplayID section");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_da5_2_gains_48_hz_in_every_block),
		cmocka_unit_test(a_cta_extension_gets_the_floor),
		cmocka_unit_test(a_range_below_the_floor_shrinks_to_its_top),
		cmocka_unit_test(displayid_0x25_and_nvidias_block_get_the_floor),
		cmocka_unit_test(the_floor_loses_its_offset_of_255),
		cmocka_unit_test(a_section_that_linux_ignores_stays_ignored),
		cmocka_unit_test(what_linux_would_not_load_is_not_edited),
		cmocka_unit_test(a_mode_takes_displayid_padding),
		cmocka_unit_test(a_short_section_grows),
		cmocka_unit_test(the_da5_2_keeps_its_padding),
		cmocka_unit_test(full_blocks_are_followed_by_new_ones),
		cmocka_unit_test(what_no_descriptor_can_state_gets_a_displayid_section),
		cmocka_unit_test(an_old_edid_with_a_full_extension_gets_a_block_map),
		cmocka_unit_test(a_block_map_lists_the_new_block),
		cmocka_unit_test(padding_that_a_cta_data_block_runs_into_is_left_alone),
		cmocka_unit_test(no_block_is_added_where_hdmi_counts_them),
		cmocka_unit_test(no_timing_goes_behind_a_damaged_section),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
