/* SPDX-License-Identifier: MIT */
#include "daemon/state-store.h"

#include <stdio.h>

#include "lib/common/file.h"
#include "lib/common/ini-file.h"
#include "lib/common/log.h"
#include "lib/common/text.h"

#define WRITE_INTERVAL_US (2 * USEC_PER_SEC)
#define WRITE_DELAY_US (500 * USEC_PER_MSEC) /* keeps the fsync out of the fade that caused it */

/* A damaged file is never overwritten, so that nothing in it is lost. */
static int set_aside(struct state_store *store)
{
	char aside[PATH_MAX + sizeof(".bad")];

	(void)snprintf(aside, sizeof(aside), "%s.bad", store->path);
	if (rename(store->path, aside) == 0)
		strlist_add(&store->read_problems, "%s: set aside as %s; %s", store->path, aside,
			    !state_is_empty(&store->state) ? "what could be read was kept"
							   : "nothing was restored");
	else if (errno != ENOENT)
		return -errno;
	store->damaged = false;
	return 0;
}

static int write_file(struct state_store *store)
{
	AUTO_FREE char *text = NULL;
	int r = state_format(&store->state, &text);

	if (r < 0 || (store->written && streq(text, store->written)))
		return r;
	if (store->damaged)
		r = set_aside(store);
	if (r >= 0)
		r = file_replace(store->path, text, strlen(text), 0644);
	store->written_us = now_us();
	if (r < 0)
		return r;
	free(store->written);
	store->written = TAKE_PTR(text);
	return 0;
}

void state_store_acknowledge(struct state_store *store)
{
	if (!store->damaged)
		strlist_clear(&store->read_problems);
}

void state_store_flush(struct state_store *store)
{
	struct error problem = { "" };
	int r;

	timer_stop(&store->timer);
	if (!store->dirty)
		return;

	/* After a failure the next change, sleep or stop tries again; a timer would never rest. */
	r = write_file(store);
	store->dirty = r < 0;
	if (r < 0)
		error_set_errno(&problem, r, "%s: cannot save the settings", store->path);
	else
		state_store_acknowledge(store);
	if (r < 0 && !streq(problem.message, store->write_problem.message))
		log_warning("%s", problem.message);
	store->write_problem = problem;
	store->problems_changed(store->userdata);
}

static void on_timer(void *userdata)
{
	state_store_flush(userdata);
}

void state_store_put(struct state_store *store, const char *id, const struct settings *settings)
{
	const struct settings *before = state_find(&store->state, id);
	int r;

	if (!store->dirty && (before ? settings_equal(before, settings) : settings->count == 0))
		return;
	r = state_put(&store->state, id, settings);
	if (r < 0) {
		log_warning_errno(r, "cannot remember the settings of %s", id);
		return;
	}
	store->dirty = true;
	if (!timer_is_started(&store->timer))
		timer_start_at(&store->timer, MAX(store->written_us + WRITE_INTERVAL_US,
						  now_us() + WRITE_DELAY_US));
}

int state_store_put_rule(struct state_store *store, enum situation situation,
			 const struct settings *rule, struct error *error)
{
	struct settings before = TAKE(store->state.rules[situation], *rule);

	if (settings_equal(&before, rule))
		return 0;
	store->dirty = true;
	state_store_flush(store);
	if (!store->dirty)
		return 0;
	store->state.rules[situation] = before;
	return error_set(error, -ECOMM, "%s", store->write_problem.message);
}

int state_store_open(struct state_store *store, const char *directory)
{
	AUTO_FREE char *text = NULL;
	struct error error;
	size_t size;
	int r = path_join(store->path, directory, "state.ini");

	store->timer = TIMER(on_timer, store);
	if (r < 0)
		return r;

	r = file_read(store->path, INI_FILE_MAX, &text, &size, &error);
	if (r == -ENOENT || r == -ENOTDIR)
		return 0;
	if (r < 0)
		strlist_add(&store->read_problems, "%s", error.message);
	else
		r = state_read(store->path, text, size, &store->state, &store->read_problems);

	store->damaged = r < 0;
	if (!store->damaged)
		store->written = TAKE_PTR(text);
	else if (!state_is_empty(&store->state))
		store->dirty = write_file(store) < 0;
	else
		(void)set_aside(store); /* After a failure, the first write tries again. */
	for (size_t i = 0; i < store->read_problems.count; i++)
		log_warning("%s", store->read_problems.items[i]);
	return 0;
}

void state_store_close(struct state_store *store)
{
	timer_finish(&store->timer);
	state_clear(&store->state);
	strlist_clear(&store->read_problems);
	free(TAKE_PTR(store->written));
}
