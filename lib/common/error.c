/* SPDX-License-Identifier: MIT */
#include "lib/common/error.h"

#include <string.h>

#include "lib/common/text.h"

void error_write(struct error *error, int code, const char *format, ...)
{
	char what[MESSAGE_MAX];

	if (!error)
		return;

	TEXT_SET_FROM_ARGUMENTS(what, format);
	TEXT_SET(error->message, "%s%s%s", what, code ? ": " : "", code ? strerror(-code) : "");
}
