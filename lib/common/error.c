/* SPDX-License-Identifier: MIT */
#include "lib/common/error.h"

#include <string.h>

#include "lib/common/text.h"

void error_write(struct error *error, int code, const char *format, ...)
{
	char what[MESSAGE_MAX];
	va_list args;

	if (!error)
		return;

	va_start(args, format);
	text_vformat(what, sizeof(what), format, args);
	va_end(args);
	TEXT_SET(error->message, "%s%s%s", what, code ? ": " : "", code ? strerror(-code) : "");
}
