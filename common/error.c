/* SPDX-License-Identifier: MIT */
#include "common/error.h"

#include <string.h>

#include "common/text.h"

int error_set(struct error *error, int code, const char *format, ...)
{
	struct error next;
	va_list args;

	if (!error)
		return code;

	va_start(args, format);
	text_vformat(next.message, sizeof(next.message), format, args);
	va_end(args);
	*error = next;
	return code;
}

int error_set_errno(struct error *error, int code, const char *format, ...)
{
	char what[MESSAGE_MAX];
	va_list args;

	va_start(args, format);
	text_vformat(what, sizeof(what), format, args);
	va_end(args);
	return error_set(error, code, "%s: %s", what, strerror(-code));
}
