/* SPDX-License-Identifier: MIT */
#include "client/panelctl/screen.h"

#include <sys/ioctl.h>

#include "lib/common/text.h"

#define LABEL_WIDTH 14
#define TEXT_WIDTH_MIN 20
#define BAR_CELLS 30

static bool has_colour(FILE *out)
{
	const char *no_color = getenv("NO_COLOR"), *term = getenv("TERM");

	return isatty(fileno(out)) && !(no_color && *no_color) && !(term && streq(term, "dumb"));
}

/* From the environment: setlocale() would let the locale into numbers and letter case. */
static bool has_utf8(void)
{
	static const char *const variables[] = { "LC_ALL", "LC_CTYPE", "LANG" };

	for (size_t i = 0; i < ARRAY_SIZE(variables); i++) {
		const char *locale = getenv(variables[i]);

		if (locale && *locale)
			return strcasestr(locale, "utf-8") || strcasestr(locale, "utf8");
	}
	return false;
}

static void print_span(FILE *out, enum style style, const char *text, size_t length)
{
	static const char *const codes[] = {
		[STYLE_LABEL] = "1",	[STYLE_DETAIL] = "2", [STYLE_GOOD] = "32",
		[STYLE_WARNING] = "33", [STYLE_BAD] = "1;31",
	};

	if (style != STYLE_PLAIN && length > 0 && has_colour(out))
		fprintf(out, "\033[%sm%.*s\033[0m", codes[style], (int)length, text);
	else
		fwrite(text, 1, length, out);
}

void screen_styled(FILE *out, enum style style, const char *text)
{
	print_span(out, style, text, strlen(text));
}

static size_t text_width(void)
{
	struct winsize size;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) < 0 ||
	    size.ws_col < LABEL_WIDTH + TEXT_WIDTH_MIN)
		return SIZE_MAX;
	return size.ws_col - LABEL_WIDTH;
}

/* Breaks at spaces only, so that a long path can still be copied. */
static size_t line_length(const char *text, size_t width)
{
	const char *space;

	if (strlen(text) <= width)
		return strlen(text);
	space = memrchr(text, ' ', width + 1);
	return space ? (size_t)(space - text) : strcspn(text, " ");
}

void screen_styled_row(enum style label_style, const char *label, enum style style,
		       const char *format, ...)
{
	size_t width = text_width(), used = strlen(label);
	char buffer[2 * MESSAGE_MAX];
	const char *text = buffer;

	TEXT_SET_FROM_ARGUMENTS(buffer, format);
	screen_styled(stdout, label_style, label);
	do {
		size_t length = line_length(text, width);

		printf("%*s", used < LABEL_WIDTH ? (int)(LABEL_WIDTH - used) : 1, "");
		print_span(stdout, style, text, length);
		putchar('\n');
		text += length + strspn(text + length, " ");
		used = 0;
	} while (*text);
}

void screen_warnings(const struct strlist *warnings)
{
	for (size_t i = 0; i < warnings->count; i++)
		screen_styled_row(STYLE_WARNING, "Warning", STYLE_PLAIN, "%s", warnings->items[i]);
}

void screen_bar(double percent)
{
	const char *full = has_utf8() ? "█" : "#", *empty = has_utf8() ? "░" : "-";

	if (!isatty(STDOUT_FILENO))
		return;

	printf("%*s", LABEL_WIDTH, "");
	for (int cell = 0; cell < BAR_CELLS; cell++)
		if (100.0 * cell / BAR_CELLS < percent)
			screen_styled(stdout, STYLE_GOOD, full);
		else
			screen_styled(stdout, STYLE_DETAIL, empty);
	putchar('\n');
}
