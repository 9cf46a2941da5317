/* SPDX-License-Identifier: MIT */
#include "tests/unit/edid/sample.h"

struct sample sample_of(const char *model)
{
	char path[PATH_MAX];
	AUTO_FREE char *text = read_source_file(TEXT_SET(path, "tests/data/edid/%s.hex", model));
	struct sample sample = { 0 };

	for (char *at = text; at[strspn(at, " \n")];)
		sample.bytes[sample.size++] = (uint8_t)strtoul(at, &at, 16);
	return sample;
}

struct sample sample_base(void)
{
	struct sample sample = sample_of(DA5_1);

	sample.size = EDID_BLOCK_SIZE;
	sample.bytes[SAMPLE_EXTENSION_COUNT] = 0;
	sample_mend(&sample);
	return sample;
}

void sample_append(struct sample *sample, const char *bytes, size_t size)
{
	memset(sample->bytes + sample->size, 0, EDID_BLOCK_SIZE);
	memcpy(sample->bytes + sample->size, bytes, size);
	sample->size += EDID_BLOCK_SIZE;
	sample->bytes[SAMPLE_EXTENSION_COUNT]++;
	sample_mend(sample);
}

static void mend(uint8_t *bytes, size_t count)
{
	bytes[count] = 0;
	for (size_t i = 0; i < count; i++)
		bytes[count] = (uint8_t)(bytes[count] - bytes[i]);
}

void sample_mend(struct sample *sample)
{
	for (size_t at = 0; at < sample->size; at += EDID_BLOCK_SIZE) {
		uint8_t *block = sample->bytes + at;

		if (block[0] == 0x70 && block[2] <= 121)
			mend(block + 1, block[2] + 4U);
		mend(block, EDID_BLOCK_SIZE - 1);
	}
}

struct edid *sample_parse(const struct sample *sample)
{
	struct edid *edid = NULL;
	struct error error;

	if (edid_parse(sample->bytes, sample->size, &edid, &error) < 0)
		fail_msg("%s", error.message);
	return edid;
}

struct edid *sample_parse_mended(struct sample *sample)
{
	sample_mend(sample);
	return sample_parse(sample);
}

struct edid *edid_of(const char *model)
{
	struct sample sample = sample_of(model);

	return sample_parse(&sample);
}

struct profile profile_of(const char *model)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	char path[PATH_MAX];
	AUTO_FREE char *text = read_source_file(TEXT_SET(path, "profiles/%s.ini", model));
	struct profile profile;

	assert_int_equal(profile_read(path, text, strlen(text), NULL, &profile, &problems), 0);
	return profile;
}

struct profile generic_profile(const struct edid *edid)
{
	char reason[MESSAGE_MAX];
	struct profile profile;

	profile_choose(&(struct profile_set){ 0 }, edid, NULL, &profile, reason);
	return profile;
}
