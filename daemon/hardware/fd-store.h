/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FD_STORE_MAX 16 /* FileDescriptorStoreMax= in the unit */

/*
 * A GPIO line keeps its level only while its descriptor is open. systemd holds a copy of each
 * descriptor here, so the level outlasts a restart or a crash. A zeroed store is empty.
 */
struct fd_store {
	struct fd_store_entry {
		char name[64];
		int fd;
		bool claimed;
	} entries[FD_STORE_MAX];
	size_t count;
	bool taking_over; /* this is the first scan, and an earlier run left choices on its pins */
	uint64_t closing_until_us; /* until then systemd may hold a descriptor that we removed */
	bool awaited; /* that made a line busy; try again, because no event will tell */
};

/* Takes over what an earlier run left with systemd, and sets taking_over. */
void fd_store_inherit(struct fd_store *store);

/* Leaves one word for the next run, or none for "". Returns whether that changes the word. */
bool fd_store_mark(struct fd_store *store, const char *word);

/* Returns the descriptor; -ENOENT for none, -EBUSY if it is claimed already. */
int fd_store_claim(struct fd_store *store, const char *name);

/* The store owns fd from now on, even after a failure. Returns fd, which counts as claimed. */
int fd_store_add(struct fd_store *store, const char *name, int fd);

/*
 * systemd closes its copy some time after it is told to, and until then a GPIO line cannot be
 * requested again. So a released descriptor stays open, to be claimed, until the next sweep.
 */
void fd_store_release(struct fd_store *store, int fd);
void fd_store_sweep(struct fd_store *store);
void fd_store_remove(struct fd_store *store, int fd);

/* Call this when a line is busy in paneld's name. It sets awaited after a recent removal. */
void fd_store_await(struct fd_store *store);

/* Closes our copies, and leaves systemd's. */
void fd_store_close(struct fd_store *store);
