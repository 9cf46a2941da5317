/* SPDX-License-Identifier: MIT */
#include "lib/files/override-record.h"

#include <stdio.h>

#include "lib/common/file.h"
#include "lib/common/ini-file.h"
#include "lib/common/text.h"
#include "lib/common/value.h"

#define RECORD_VERSION 1
#define RECORD_SUFFIX ".ini"
#define ROW_SIZE 32
#define BOOT_ID_PATH "/proc/sys/kernel/random/boot_id" /* a chroot may lack it */
#define BOOT_ID_MAX 64
#define RATE_MAX 1023
#define NAME_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"

struct hex_rows {
	uint8_t bytes[EDID_SIZE_MAX];
	size_t size;
};

struct record_reader {
	struct override_record record;
	uint32_t version;
	char boot[BOOT_ID_MAX];
	struct hex_rows original, edited;
};

bool override_name_is_valid(const char *name)
{
	size_t length = strlen(name);

	return length > 0 && length < OVERRIDE_NAME_MAX && strspn(name, NAME_CHARACTERS) == length;
}

static int record_path(const char *state_dir, const char *records, const char *id,
		       char ret[static PATH_MAX])
{
	if (!override_name_is_valid(id))
		return -EINVAL;
	if (snprintf(ret, PATH_MAX, "%s%s/%s" RECORD_SUFFIX, state_dir, records, id) >= PATH_MAX)
		return -ENAMETOOLONG;
	return 0;
}

int override_record_path(const char *state_dir, const char *id, char ret[static PATH_MAX])
{
	return record_path(state_dir, OVERRIDE_RECORDS, id, ret);
}

/* Writes the path of the directory that holds the records, and returns how it ends. */
static const char *find_records(const char *state_dir, char ret[static PATH_MAX])
{
	if (access(text_format(ret, PATH_MAX, "%s" OVERRIDE_RECORDS, state_dir), F_OK) == 0)
		return OVERRIDE_RECORDS;
	text_format(ret, PATH_MAX, "%s" OVERRIDE_OLD_RECORDS, state_dir);
	return OVERRIDE_OLD_RECORDS;
}

static int read_row(struct hex_rows *rows, const char *digits, struct error *error)
{
	size_t length = strlen(digits);

	if (length % 2 != 0 || strspn(digits, "0123456789abcdef") != length ||
	    length / 2 > sizeof(rows->bytes) - rows->size)
		return error_set(error, -EINVAL, "not the bytes of an EDID");
	for (; *digits; digits += 2)
		rows->bytes[rows->size++] =
			(uint8_t)strtoul((char[]){ digits[0], digits[1], '\0' }, NULL, 16);
	return 0;
}

static int read_rate(struct edid_changes *changes, const char *text, struct error *error)
{
	int r;

	if (changes->n_rates == ADDED_RATES_MAX)
		return error_set(error, -EINVAL, "more than %d of them", ADDED_RATES_MAX);
	r = value_parse_whole(text, "Hz", 1, RATE_MAX, &changes->rates[changes->n_rates], error);
	if (r >= 0)
		changes->n_rates++;
	return r;
}

/* Unknown keys are ignored. A release that adds one that matters has to raise the version. */
static int on_entry(const struct ini_entry *entry, void *userdata, struct error *error)
{
	struct record_reader *reader = userdata;
	struct override_record *record = &reader->record;

	if (!streq(entry->section, "override"))
		return 0;
	if (streq(entry->key, "version"))
		return value_parse_whole(entry->value, "", 1, UINT32_MAX, &reader->version, error);
	if (streq(entry->key, "floor"))
		return value_parse_whole(entry->value, "Hz", 1, RATE_MAX, &record->changes.floor,
					 error);
	if (streq(entry->key, "rate"))
		return read_rate(&record->changes, entry->value, error);
	if (streq(entry->key, "original"))
		return read_row(&reader->original, entry->value, error);
	if (streq(entry->key, "edited"))
		return read_row(&reader->edited, entry->value, error);
	if (streq(entry->key, "boot"))
		TEXT_SET(reader->boot, "%s", entry->value);
	else if (streq(entry->key, "connector") && override_name_is_valid(entry->value))
		TEXT_SET(record->connector, "%s", entry->value);
	return 0;
}

/* A record cut short must not pass for the record of a shorter EDID. */
static int parse_rows(const struct hex_rows *rows, struct edid **ret, struct error *error)
{
	int r = edid_parse(rows->bytes, rows->size, ret, error);

	if (r >= 0 && !edid_is_loadable(*ret))
		return error_set(error, -EINVAL, "an EDID in it is incomplete or damaged");
	return r;
}

static int finish_record(struct record_reader *reader, struct error *error)
{
	struct override_record *record = &reader->record;
	bool has_changes = record->changes.floor > 0 || record->changes.n_rates > 0;
	char boot[BOOT_ID_MAX];
	int r;

	if (reader->version == 0 || !record->connector[0])
		return error_set(error, -EINVAL, "it lacks its version or a valid connector");
	r = parse_rows(&reader->original, &record->original, error);
	if (r >= 0 && (has_changes || reader->edited.size > 0))
		r = parse_rows(&reader->edited, &record->edited, error);
	record->this_boot = streq(reader->boot, file_read_value(BOOT_ID_PATH, boot, sizeof(boot)));
	return r;
}

/* After a reset, an initramfs that was not rebuilt still gives the driver the edit. */
static bool kernel_names_firmware(const char *id)
{
	AUTO_FREE char *entries = file_read_text(OVERRIDE_PARAMETER_PATH);

	return entries && strstr(entries, TEXT(OVERRIDE_FIRMWARE_FORMAT, id));
}

static int read_record(const char *path, const char *id, struct record_reader *reader,
		       struct error *error)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	AUTO_FREE char *data = NULL;
	struct error cause;
	size_t size;
	int r = file_read(path, INI_FILE_MAX, &data, &size, error);

	if (r < 0)
		return r;
	r = ini_read(path, data, size, on_entry, reader, &problems);
	if (reader->version > RECORD_VERSION)
		return error_set(error, -EPROTONOSUPPORT,
				 "%s: version %u is from a later release of paneld", path,
				 reader->version);
	if (r < 0)
		return error_set(error, -EBADMSG, "%s",
				 problems.count > 0 ? problems.items[0] : path);
	if (finish_record(reader, &cause) < 0)
		return error_set(error, -EBADMSG, "%s: %s", path, cause.message);
	if (!reader->record.edited && !reader->record.this_boot && !kernel_names_firmware(id))
		return error_set(error, -ENOENT, "%s: the override was reset", path);
	return 0;
}

int override_record_load(const char *state_dir, const char *id, struct override_record *ret,
			 struct error *error)
{
	AUTO_FREE struct record_reader *reader = NULL;
	char path[PATH_MAX];
	int r;

	/* No record can have been written under such a name. */
	if (record_path(state_dir, find_records(state_dir, path), id, path) < 0)
		return error_set(error, -ENOENT, "'%s' has no override", id);
	if (access(path, F_OK) < 0)
		return error_set_errno(error, errno == ENOTDIR ? -ENOENT : -errno, "%s", path);
	reader = calloc(1, sizeof(*reader));
	if (!reader)
		return error_set_errno(error, -ENOMEM, "%s", path);

	r = read_record(path, id, reader, error);
	if (r < 0)
		override_record_clear(&reader->record);
	else
		*ret = reader->record;
	return r;
}

void override_record_clear(struct override_record *record)
{
	edid_free(record->original);
	edid_free(record->edited);
	*record = (struct override_record){ 0 };
}

static void write_rows(FILE *out, const char *key, const struct edid *edid)
{
	for (size_t at = 0; at < edid->size; at++) {
		if (at % ROW_SIZE == 0)
			fprintf(out, "\n%s = ", key);
		fprintf(out, "%02x", edid->bytes[at]);
	}
	fputc('\n', out);
}

int override_record_format(const struct override_record *record, char **ret)
{
	AUTO_FREE char *text = NULL;
	char boot[BOOT_ID_MAX];
	size_t size;
	FILE *out = open_memstream(&text, &size);

	if (!out)
		return -ENOMEM;
	fprintf(out,
		"# Written by paneld-override(8). It holds the only copy of the panel's own EDID.\n"
		"[override]\nversion = %d\nconnector = %s\nboot = %s\n",
		RECORD_VERSION, record->connector,
		file_read_value(BOOT_ID_PATH, boot, sizeof(boot)));
	if (record->changes.floor > 0)
		fprintf(out, "floor = %u\n", record->changes.floor);
	for (size_t i = 0; i < record->changes.n_rates; i++)
		fprintf(out, "rate = %u\n", record->changes.rates[i]);
	write_rows(out, "original", record->original);
	if (record->edited)
		write_rows(out, "edited", record->edited);
	if (fclose(out) != 0)
		return -ENOMEM;
	*ret = TAKE_PTR(text);
	return 0;
}

int override_record_list(const char *state_dir, struct strlist *ids)
{
	CLEANUP(strlist_clear) struct strlist names = { 0 };
	char directory[PATH_MAX];
	int r;

	find_records(state_dir, directory);
	r = directory_list(directory, "*" RECORD_SUFFIX, &names);
	for (size_t i = 0; r >= 0 && i < names.count; i++) {
		*strrchr(names.items[i], '.') = '\0';
		if (override_name_is_valid(names.items[i]))
			r = strlist_add_exact(ids, names.items[i]);
	}
	return r;
}
