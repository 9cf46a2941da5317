/* SPDX-License-Identifier: MIT */
#include "lib/common/log.h"

#include <stdio.h>
#include <sys/stat.h>

#include "lib/common/text.h"

static int max_level = LOG_INFO;
static bool to_journal;

static bool stderr_is_journal(void)
{
	const char *stream = getenv("JOURNAL_STREAM");
	struct stat status;

	if (!stream || fstat(STDERR_FILENO, &status) < 0)
		return false;
	return streq(stream, TEXT("%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino));
}

void log_open(bool verbose)
{
	max_level = verbose ? LOG_DEBUG : LOG_INFO;
	to_journal = stderr_is_journal();
}

int log_message(int level, int code, const char *format, ...)
{
	char text[2 * MESSAGE_MAX], prefix[16] = "";

	if (level > max_level)
		return code;

	TEXT_SET_FROM_ARGUMENTS(text, format);

	if (to_journal)
		TEXT_SET(prefix, "<%d>", level);
	else if (level <= LOG_WARNING)
		TEXT_SET(prefix, "%s: ", level == LOG_WARNING ? "warning" : "error");
	fprintf(stderr, "%s%s%s%s\n", prefix, text, code < 0 ? ": " : "",
		code < 0 ? strerror(-code) : "");
	return code;
}
