/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/fd-store.h"

#include <stdio.h>
#include <sys/eventfd.h>
#include <systemd/sd-daemon.h>

#include "lib/common/log.h"
#include "lib/common/loop.h"
#include "lib/common/text.h"

#define CLOSING_MAX_US (30 * USEC_PER_SEC)
#define MARK_PREFIX "mark-"

static int append(struct fd_store *store, const char *name, int fd, bool claimed)
{
	struct fd_store_entry *entry = &store->entries[store->count];

	if (store->count == FD_STORE_MAX) {
		close(fd);
		return -EMFILE;
	}
	*entry = (struct fd_store_entry){ .fd = fd, .claimed = claimed };
	TEXT_SET(entry->name, "%s", name);
	store->count++;
	return fd;
}

static struct fd_store_entry *find(struct fd_store *store, const char *name)
{
	for (size_t i = 0; i < store->count; i++)
		if (streq(store->entries[i].name, name))
			return &store->entries[i];
	return NULL;
}

void fd_store_inherit(struct fd_store *store)
{
	AUTO_FREE char **names = NULL;
	int count = sd_listen_fds_with_names(true, &names);

	for (int i = 0; i < count; i++) {
		(void)append(store, names[i], SD_LISTEN_FDS_START + i, false);
		free(names[i]);
	}
	store->taking_over = count > 0;
}

int fd_store_claim(struct fd_store *store, const char *name)
{
	struct fd_store_entry *entry = find(store, name);

	if (!entry)
		return -ENOENT;
	return TAKE(entry->claimed, true) ? -EBUSY : entry->fd;
}

int fd_store_add(struct fd_store *store, const char *name, int fd)
{
	char message[128];
	int r = append(store, name, fd, true);

	if (r < 0)
		return r;
	(void)snprintf(message, sizeof(message), "FDSTORE=1\nFDNAME=%s", name);
	r = sd_pid_notify_with_fds(0, false, message, &fd, 1);
	if (r < 0)
		log_warning_errno(r, "cannot leave %s with systemd, so a restart will drop it",
				  name);
	return fd;
}

void fd_store_release(struct fd_store *store, int fd)
{
	for (size_t i = 0; i < store->count; i++)
		if (store->entries[i].fd == fd)
			store->entries[i].claimed = false;
}

static void remove_entry(struct fd_store *store, struct fd_store_entry *entry)
{
	(void)sd_notifyf(false, "FDSTOREREMOVE=1\nFDNAME=%s", entry->name);
	close(entry->fd);
	store->closing_until_us = now_us() + CLOSING_MAX_US;
	*entry = store->entries[--store->count];
}

void fd_store_sweep(struct fd_store *store)
{
	for (size_t i = store->count; i > 0; i--)
		if (!store->entries[i - 1].claimed)
			remove_entry(store, &store->entries[i - 1]);
}

void fd_store_remove(struct fd_store *store, int fd)
{
	for (size_t i = store->count; i > 0; i--)
		if (store->entries[i - 1].fd == fd)
			remove_entry(store, &store->entries[i - 1]);
}

bool fd_store_mark(struct fd_store *store, const char *word)
{
	struct fd_store_entry *old = store->entries, *end = old + store->count;
	int fd;

	while (old < end && !text_after(old->name, MARK_PREFIX))
		old++;
	if (old == end ? !word[0] : streq(text_after(old->name, MARK_PREFIX), word)) {
		if (old < end)
			old->claimed = true;
		return false;
	}
	if (old < end)
		remove_entry(store, old);
	/* Only the name matters, so any descriptor will do. */
	fd = word[0] ? eventfd(0, EFD_CLOEXEC) : -1;
	if (fd >= 0)
		(void)fd_store_add(store, TEXT(MARK_PREFIX "%s", word), fd);
	return true;
}

void fd_store_await(struct fd_store *store)
{
	store->awaited = now_us() < store->closing_until_us;
}

void fd_store_close(struct fd_store *store)
{
	while (store->count > 0)
		close(store->entries[--store->count].fd);
}
