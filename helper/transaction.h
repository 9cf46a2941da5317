/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/types.h>

#include "lib/common/error.h"

/* Changes to files under the root that can be taken back. A zeroed one is empty. */
struct transaction {
	struct undo_step *last;
};

/*
 * Replaces a file atomically, making its directories; NULL removes it. Returns 1 if that changed
 * anything, else 0.
 */
int transaction_put(struct transaction *transaction, const char *path, const void *data,
		    size_t size, mode_t mode, struct error *error);

/* Takes back all that it can, latest first, and reports the first failure. */
int transaction_undo(struct transaction *transaction, struct error *error);

/* Keeps the changes; also serves CLEANUP(). */
void transaction_clear(struct transaction *transaction);
