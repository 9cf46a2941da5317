/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/error.h"
#include "lib/common/strlist.h"

/*
 * A change that someone waits for. A function that takes one returns 0 for done or a negative errno
 * with error set; or it returns REQUEST_PENDING, and calls finish() with one of those later.
 */
#define REQUEST_PENDING 1

struct request {
	void (*finish)(struct request *request, int result);
	struct error error;
	struct strlist notes;
	struct request *next; /* for whoever holds it while it is pending */
};

/* Finishes each request of a list. cause is read only if result is negative. */
static inline void requests_finish(struct request *list, int result, const struct error *cause)
{
	while (list) {
		struct request *request = list;

		list = request->next;
		if (result < 0)
			request->error = *cause;
		request->finish(request, result);
	}
}
