/* SPDX-License-Identifier: MIT */
#include "client/agent/desktop.h"

#include <errno.h>

#include "lib/common/log.h"
#include "lib/common/text.h"

/* Enough for a compositor that is still starting, or that its session restarts after a crash. */
#define SEARCH_ROUNDS 6
#define SEARCH_PAUSE_US (500 * USEC_PER_MSEC)

static void close_backend(struct desktop *desktop)
{
	if (desktop->state)
		desktop->backend->close(desktop);
	desktop->backend = NULL;
	free(TAKE_PTR(desktop->state));
	desktop->found = desktop->lost = desktop->is_unconfirmed = false;
	desktop->sync_kinds = SYNC_KINDS_ALWAYS;
	desktop->slider = (struct slider){ 0 };
	timer_stop(&desktop->search);
}

static bool open_next_backend(struct desktop *desktop)
{
	while (*desktop->next_backend) {
		int r;

		desktop->backend = *desktop->next_backend++;
		desktop->state = calloc(1, desktop->backend->state_size);
		r = desktop->state ? desktop->backend->open(desktop) : -ENOMEM;
		if (r >= 0)
			return true;
		log_message(LOG_DEBUG, r, "backend %s does not fit", desktop->backend->name);
		close_backend(desktop);
	}
	return false;
}

static void on_search(void *userdata)
{
	struct desktop *desktop = userdata;
	bool was_found = desktop->found;

	if (was_found) {
		desktop->listener->lost(desktop->userdata);
		desktop->rounds = 0;
	}
	close_backend(desktop);
	if (!was_found && open_next_backend(desktop))
		return;

	desktop->next_backend = desktop->backends;
	if (++desktop->rounds < SEARCH_ROUNDS)
		timer_start(&desktop->search, SEARCH_PAUSE_US);
	else
		desktop->listener->absent(desktop->userdata);
}

void desktop_start(struct desktop *desktop, const struct backend *const *backends,
		   const struct desktop_listener *listener, void *userdata)
{
	*desktop = (struct desktop){ .backends = backends,
				     .next_backend = backends,
				     .listener = listener,
				     .userdata = userdata };
	wl_list_init(&desktop->outputs);
	desktop->search = TIMER(on_search, desktop);
	timer_start(&desktop->search, 0);
}

void desktop_stop(struct desktop *desktop)
{
	close_backend(desktop);
	timer_finish(&desktop->search);
}

static void announce(struct desktop *desktop, bool fell_back)
{
	if (desktop->lost)
		return;
	if (TAKE(desktop->found, true))
		desktop->listener->changed(desktop->userdata, fell_back);
	else
		desktop->listener->found(desktop->userdata);
}

void desktop_changed(struct desktop *desktop)
{
	announce(desktop, false);
}

void desktop_fell_back(struct desktop *desktop)
{
	desktop->is_unconfirmed = false;
	announce(desktop, true);
}

void desktop_slider_changed(struct desktop *desktop, const struct slider *slider, bool by_user)
{
	struct slider old = TAKE(desktop->slider, *slider);

	if (!streq(old.connector, slider->connector) || old.position != slider->position ||
	    old.backlight != slider->backlight)
		desktop->listener->slider_changed(desktop->userdata, by_user);
}

void desktop_answered(struct desktop *desktop, enum answer answer, const char *reason)
{
	desktop->listener->answered(desktop->userdata, answer, reason);
}

void desktop_lost(struct desktop *desktop)
{
	desktop->lost = true;
	timer_start(&desktop->search, 0);
}
