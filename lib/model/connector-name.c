/* SPDX-License-Identifier: MIT */
#include "lib/model/connector-name.h"

#include "lib/common/text.h"

bool connector_name_is_internal(const char *name)
{
	static const char *const types[] = { "eDP", "LVDS", "DSI", "DPI" };

	for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
		const char *number = text_after(name, types[i]);

		if (number && number[strspn(number, "-0123456789")] == '\0')
			return true;
	}
	return false;
}
