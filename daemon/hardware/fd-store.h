/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FD_STORE_MAX 16 /* FileDescriptorStoreMax= in the unit */

/*
 * Descriptors of which systemd holds a copy, so that what depends on their staying open outlasts a
 * restart or a crash. The store owns them. Zero is the empty store.
 */
struct fd_store {
	struct fd_store_entry {
		char name[64];
		int fd;
		bool claimed;
	} entries[FD_STORE_MAX];
	size_t count;
	bool taking_over; /* during the first scan, if an earlier run left its pins driven */
	uint64_t closing_until_us; /* systemd may still hold a copy of one that was removed */
	bool awaited;		   /* such a copy was in the way, and no event tells when it goes */
};

/* Takes over what an earlier run left with systemd. */
void fd_store_inherit(struct fd_store *store);

/* Returns the descriptor; -ENOENT for none, -EBUSY if it is claimed already. */
int fd_store_claim(struct fd_store *store, const char *name);

/* Takes fd, also on failure, and returns it claimed. */
int fd_store_add(struct fd_store *store, const char *name, int fd);

/*
 * systemd closes its copy some time after it is told to, and until then a GPIO line cannot be
 * requested again. So a released descriptor stays open, to be claimed, until the next sweep.
 */
void fd_store_release(struct fd_store *store, int fd);
void fd_store_sweep(struct fd_store *store);
void fd_store_remove(struct fd_store *store, int fd);

/* Call it when a line is busy under our own name. Sets awaited if a recent removal explains that.
 */
void fd_store_await(struct fd_store *store);

/* Closes our copies, and leaves systemd's. */
void fd_store_close(struct fd_store *store);
