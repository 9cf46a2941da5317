/* SPDX-License-Identifier: MIT */

/*
 * Finds an EDID in pasted text. No format is recognised by name: a dump begins where the digits of
 * the EDID's header do, and what stands before them on that line shows whether rows have offsets.
 * If more stands there, it may be a log's prefix, and the dump is read as a log too.
 */

#include <strings.h>

#include "lib/common/encoding.h"
#include "lib/common/text.h"
#include "lib/model/connector-name.h"
#include "lib/model/edid/layout.h"

#define SEPARATORS " \t\f\v,;:-|<>()[]{}=\\\"'`"
#define HEX_DIGITS "0123456789abcdefABCDEF"
#define HEADER_DIGITS "00ffffffffffff00"
#define SWAPPED_HEADER_DIGITS "ff00ffffffff00ff" /* hexdump's and od's 16-bit words */
#define WRAPPED_DIGITS_MIN 5
#define QUOTED_MAX 24
#define XORG_HEADING "EDID for output "
#define SYSLOG_TAB "#011"

struct cursor {
	const char *at;
	unsigned line;
};

struct word {
	const char *text;
	size_t length;
	const char *digits; /* NULL unless the word is a hexadecimal number */
	size_t n_digits;
};

struct dump {
	uint8_t bytes[EDID_SIZE_MAX];
	size_t n_digits;
	bool swapped;
	bool has_offsets;
	bool has_prefix; /* its first line has more before the header than an offset */
	size_t row_size; /* with offsets; a column of characters may follow */
	bool repeats;	 /* a "*" row came last */
};

static size_t dump_size(const struct dump *dump)
{
	return dump->n_digits / 2;
}

static const char *skip_blanks_and_comments(const char *at)
{
	for (;;) {
		at += strspn(at, SEPARATORS);
		if (at[0] == '#' || text_after(at, "//"))
			return at + strcspn(at, "\n");
		if (!text_after(at, "/*"))
			return at;
		for (at += 2; *at && *at != '\n' && !text_after(at, "*/");)
			at++;
		if (*at == '*')
			at += 2;
	}
}

/* Returns false at the end of the line. */
static bool next_word(struct cursor *cursor, struct word *word)
{
	const char *text = skip_blanks_and_comments(cursor->at);
	size_t length = strcspn(text, SEPARATORS "\n/");
	size_t prefix = strncasecmp(text, "0x", 2) == 0 ? 2 : text[0] == 'x';

	if (text[0] == '/')
		length = 1;
	*word = (struct word){ .text = text, .length = length };
	if (length > prefix && strspn(text + prefix, HEX_DIGITS) == length - prefix) {
		word->digits = text + prefix;
		word->n_digits = length - prefix;
	}
	cursor->at = text + length;
	return length > 0;
}

/* Returns false at the end of the text. */
static bool next_line(struct cursor *cursor)
{
	cursor->at += strcspn(cursor->at, "\n");
	if (!*cursor->at)
		return false;
	cursor->at++;
	cursor->line++;
	return true;
}

/* "0x9" is a whole byte, and a long run of digits may be wrapped in the middle of one. */
static bool is_data(const struct word *word)
{
	return word->digits && (word->n_digits % 2 == 0 || word->n_digits >= WRAPPED_DIGITS_MIN ||
				(word->n_digits == 1 && word->digits != word->text));
}

static bool is_zero(const struct word *word)
{
	return word->digits && strspn(word->digits, "0") == word->n_digits;
}

static bool starts_with_digits(struct cursor cursor, const char *digits)
{
	struct word word;

	for (bool first = true; *digits; first = false) {
		size_t count;

		while (!next_word(&cursor, &word))
			if (first || !next_line(&cursor))
				return false;
		if (!is_data(&word) || (word.n_digits == 1 && *digits++ != '0'))
			return false;
		count = strnlen(digits, word.n_digits);
		if (strncasecmp(word.digits, digits, count) != 0)
			return false;
		digits += count;
	}
	return true;
}

/* Moves to the header, if one begins in the rest of the line, and prepares dump to be read. */
static bool find_header(struct cursor *cursor, struct dump *dump)
{
	struct word word = { 0 };
	size_t n_words = 0;

	do {
		bool swapped = starts_with_digits(*cursor, SWAPPED_HEADER_DIGITS);

		if (swapped || starts_with_digits(*cursor, HEADER_DIGITS)) {
			dump->n_digits = dump->row_size = 0;
			dump->repeats = false;
			dump->swapped = swapped;
			dump->has_offsets = is_zero(&word);
			dump->has_prefix = n_words > dump->has_offsets;
			return true;
		}
		n_words++;
	} while (next_word(cursor, &word));
	return false;
}

static void add_digit(struct dump *dump, char digit)
{
	unsigned value = digit <= '9' ? (unsigned)(digit - '0') : (digit | 0x20U) - 'a' + 10;
	size_t index = dump_size(dump) ^ dump->swapped;

	if (index >= sizeof(dump->bytes))
		return;
	dump->bytes[index] =
		(uint8_t)(dump->n_digits++ % 2 ? dump->bytes[index] << 4 | value : value);
}

/* Stops at limit bytes, at the end of the line, or at other text, which is left in word. */
static void read_data(struct cursor *cursor, struct dump *dump, size_t limit, struct word *word)
{
	while (dump_size(dump) < limit && next_word(cursor, word) && is_data(word)) {
		if (word->n_digits == 1)
			add_digit(dump, '0');
		for (size_t i = 0; i < word->n_digits; i++)
			add_digit(dump, word->digits[i]);
	}
}

static bool is_between_blocks(const struct dump *dump)
{
	return dump->n_digits > 0 && dump->n_digits % (2 * EDID_BLOCK_SIZE) == 0;
}

static bool is_complete(const struct dump *dump)
{
	size_t blocks = dump_size(dump) / EDID_BLOCK_SIZE;

	return blocks > 0 && blocks >= edid_declared_blocks(dump->bytes, dump_size(dump));
}

static int refuse_word(const struct cursor *cursor, const struct word *word,
		       const struct dump *dump, struct error *error)
{
	return error_set(
		error, -EINVAL,
		"line %u: '%.*s' is not hexadecimal bytes; the EDID is truncated or damaged "
		"after %zu bytes",
		cursor->line, (int)(word->length < QUOTED_MAX ? word->length : QUOTED_MAX),
		word->text, dump_size(dump));
}

/* These read one line, and return 1 if the dump may go on after it. */

static int read_plain_row(struct cursor *cursor, struct dump *dump, struct error *error)
{
	bool was_between_blocks = is_between_blocks(dump), was_complete = is_complete(dump);
	size_t before = dump->n_digits;
	struct word word;

	if (was_between_blocks && starts_with_digits(*cursor, HEADER_DIGITS))
		return 0;
	read_data(cursor, dump, SIZE_MAX, &word);
	if (word.length == 0)
		return 1;
	if (word.text[0] == '*' && dump->n_digits == before && !was_complete)
		return error_set(error, -EINVAL,
				 "line %u: '*' hides rows that no offset counts; dump it with -v",
				 cursor->line);
	if (was_complete) {
		/* The line is prose, even if it began with a word such as "be". */
		dump->n_digits = before;
		return 0;
	}
	if (was_between_blocks && dump->n_digits == before)
		return strncasecmp(word.text, "block", 5) == 0 ||
		       strncasecmp(word.text, "extension", 9) == 0;
	return is_between_blocks(dump) ? 0 : refuse_word(cursor, &word, dump, error);
}

static void repeat_last_row(struct dump *dump, size_t until)
{
	for (size_t at = dump_size(dump); at < until && at < sizeof(dump->bytes); at++) {
		dump->bytes[at] = dump->bytes[at - dump->row_size];
		dump->n_digits += 2;
	}
}

static int read_offset_row(struct cursor *cursor, struct dump *dump, struct error *error)
{
	struct word word;
	size_t offset;

	if (dump->row_size == 0) {
		read_data(cursor, dump, SIZE_MAX, &word);
		dump->row_size = dump_size(dump);
		return dump->row_size > 0;
	}
	if (!next_word(cursor, &word))
		return 1;
	if (word.text[0] == '*' && word.length == 1) {
		dump->repeats = true;
		return 1;
	}
	if (!word.digits)
		return is_between_blocks(dump) ? 0 : refuse_word(cursor, &word, dump, error);

	offset = strtoul(word.digits, NULL, 16);
	if (TAKE(dump->repeats, false))
		repeat_last_row(dump, offset);
	if (offset != dump_size(dump) && is_complete(dump))
		return 0;
	if (offset != dump_size(dump))
		return error_set(error, -EINVAL,
				 "line %u: the offset is 0x%zx where 0x%zx was due; the row before "
				 "is missing or damaged",
				 cursor->line, offset, dump_size(dump));
	read_data(cursor, dump, offset + dump->row_size, &word);
	return 1;
}

/* Leaves the cursor before the first line that is not part of the dump. */
static int read_dump(struct cursor *cursor, struct dump *dump, struct error *error)
{
	for (struct cursor row = *cursor;;) {
		int r = dump->has_offsets ? read_offset_row(&row, dump, error)
					  : read_plain_row(&row, dump, error);

		if (r <= 0)
			return r;
		*cursor = row;
		if (!next_line(&row))
			return 0;
	}
}

/* Moves to the row in a line of a log: the bytes after its offset, or else the last of a run. */
static bool find_log_row(struct cursor *cursor, const struct dump *dump)
{
	struct word before = { 0 }, word;

	do {
		bool after_offset = dump->has_offsets && before.digits &&
				    strtoul(before.digits, NULL, 16) == dump_size(dump);
		struct cursor end = *cursor;
		size_t n_digits = 0;

		while (n_digits < 2 * dump->row_size && next_word(&end, &word) && is_data(&word))
			n_digits += MAX(word.n_digits, 2);
		if (n_digits == 2 * dump->row_size &&
		    (after_offset || !next_word(&end, &word) || !is_data(&word)))
			return true;
	} while (next_word(cursor, &before));
	return false;
}

/* Every row has a prefix, which changes from line to line, and other messages may come between. */
static int read_log(struct cursor cursor, struct dump *dump, struct error *error)
{
	unsigned first_other_line = 0;
	struct word word;

	read_data(&cursor, dump, SIZE_MAX, &word);
	dump->row_size = dump_size(dump);
	if (dump->row_size == 0 || EDID_BLOCK_SIZE % dump->row_size != 0)
		return error_set(error, -EINVAL, "line %u: the row is damaged", cursor.line);

	while (next_line(&cursor)) {
		bool is_row = find_log_row(&cursor, dump);

		if (is_row ? starts_with_digits(cursor, HEADER_DIGITS) : is_complete(dump))
			break;
		if (is_row)
			read_data(&cursor, dump, dump_size(dump) + dump->row_size, &word);
		else if (first_other_line == 0)
			first_other_line = cursor.line;
	}
	if (is_between_blocks(dump) || is_complete(dump))
		return 0;
	return error_set(
		error, -EINVAL,
		"line %u: the EDID is truncated or damaged; a row is missing here or before",
		first_other_line ? first_other_line : cursor.line);
}

static size_t count_intact_blocks(const struct dump *dump)
{
	size_t count = 0;

	for (size_t at = 0; at + EDID_BLOCK_SIZE <= dump_size(dump); at += EDID_BLOCK_SIZE)
		count += block_is_intact(dump->bytes + at);
	return count;
}

/* A prefix may be a log's, or a label such as "EDID:" on the first row alone. The checksums tell.
 */
static int read_best(struct cursor cursor, struct dump *dump, struct error *error)
{
	AUTO_FREE struct dump *log = dump->has_prefix ? malloc(sizeof(*log)) : NULL;
	struct error log_error = { "" };
	int r, log_result;

	if (!log)
		return read_dump(&cursor, dump, error);
	*log = *dump;
	log_result = read_log(cursor, log, &log_error);
	r = read_dump(&cursor, dump, error);
	if (count_intact_blocks(log) < count_intact_blocks(dump) ||
	    (count_intact_blocks(log) == count_intact_blocks(dump) &&
	     (r >= 0 || dump_size(log) <= dump_size(dump))))
		return r;
	*dump = *log;
	return log_result < 0 ? error_set(error, log_result, "%s", log_error.message) : 0;
}

/* xrandr heads an output with "eDP-1 connected ...", and Xorg's log with "EDID for output eDP-1".
 */
static void follow_outputs(const char *line, bool *internal)
{
	const char *start = line + strspn(line, " \t>");
	const char *logged = memmem(line, strcspn(line, "\n"), XORG_HEADING, strlen(XORG_HEADING));
	size_t length;

	if (logged)
		start = logged + strlen(XORG_HEADING);
	length = strcspn(start, " \n");
	if (logged || text_after(start + length, " connected"))
		*internal = connector_name_is_internal(TEXT("%.*s", (int)length, start));
}

/* Finds an internal panel's dump and returns 1, or else the first dump and returns their count. */
static size_t choose_dump(const char *text, struct dump *scratch, struct cursor *ret)
{
	struct cursor cursor = { .at = text, .line = 1 };
	bool internal = false;
	size_t count = 0;

	do {
		struct cursor line = cursor;

		follow_outputs(cursor.at, &internal);
		if (!find_header(&cursor, scratch))
			continue;
		if (count++ == 0 || internal)
			*ret = line;
		if (internal)
			return 1;
		(void)read_dump(&cursor, scratch, NULL);
	} while (next_line(&cursor));
	return count;
}

static int parse_text(const char *text, struct edid **ret, struct error *error)
{
	AUTO_FREE struct dump *dump = calloc(1, sizeof(*dump));
	struct cursor cursor = { 0 };
	unsigned first_line;
	size_t count;
	int r;

	if (!dump)
		return error_set_errno(error, -ENOMEM, "cannot read the EDID");
	count = choose_dump(text, dump, &cursor);
	if (count == 0 || !find_header(&cursor, dump))
		return error_set(
			error, -EINVAL,
			"not an EDID: the text has no hex dump that begins with the header "
			"00 ff ff ff ff ff ff 00");
	first_line = cursor.line;
	r = read_best(cursor, dump, error);
	if (r >= 0)
		r = edid_parse(dump->bytes, dump_size(dump), ret, error);
	if (r >= 0 && count > 1)
		(void)strlist_add(&(*ret)->warnings,
				  "the text holds %zu EDIDs; this is the first, from line %u",
				  count, first_line);
	return r;
}

/* A log of a terminal keeps the colours of xxd or grep, even in the middle of a word. */
static void remove_colours(char *text)
{
	char *out = text;

	while (*text) {
		const char *codes = text_after(text, "\033[");
		size_t length = codes ? strspn(codes, "0123456789;") : 0;

		if (codes && (codes[length] == 'm' || codes[length] == 'K'))
			text += codes - text + length + 1;
		else
			*out++ = *text++;
	}
	*out = '\0';
}

int edid_parse_file(const void *data, size_t size, struct edid **ret, struct error *error)
{
	AUTO_FREE char *text = NULL;
	struct error cause;
	int r;

	if (size > EDID_FILE_MAX)
		return error_set(error, -EFBIG, "larger than the limit of %zu KiB",
				 EDID_FILE_MAX / 1024);
	if (size == 0 || memcmp(data, EDID_HEADER, size < 2 ? size : 2) == 0)
		return edid_parse(data, size, ret, error);

	r = text_decode(data, size, &text, &cause);
	if (r < 0)
		return error_set(
			error, r,
			"not an EDID: it lacks the header 00 ff ff ff ff ff ff 00, and as a "
			"hex dump: %s",
			cause.message);
	remove_colours(text);
	for (char *tab = text; (tab = strstr(tab, SYSLOG_TAB));)
		memset(tab, ' ', strlen(SYSLOG_TAB));
	return parse_text(text, ret, error);
}
