/* SPDX-License-Identifier: MIT */
#include "daemon/brightness/desktop.h"

#include <math.h>

#include "daemon/brightness/outside.h"
#include "lib/common/bus.h"

static bool end_temporary(struct brightness *brightness, struct request *request)
{
	struct dimmer *dimmer = &brightness->dimmer;

	brightness->temporary_holder = sd_bus_track_unref(brightness->temporary_holder);
	if (TAKE(dimmer->temporary, NO_TEMPORARY_LEVEL) < 0)
		return false;
	dimmer_move(dimmer, dimmer->goal, 0, 0, request);
	dimmer_publish(dimmer);
	return true;
}

static int on_holder_left(sd_bus_track *track, void *userdata)
{
	(void)end_temporary(userdata, NULL);
	return 1;
}

int desktop_set_temporary(struct brightness *brightness, double level, sd_bus_message *message,
			  struct request *request)
{
	CLEANUP(sd_bus_track_unrefp) sd_bus_track *holder = NULL;
	struct dimmer *dimmer = &brightness->dimmer;

	if (bus_track_sender(message, &holder, on_holder_left, brightness) < 0)
		return error_set(&request->error, -ECOMM, "cannot watch the caller");
	holder = TAKE(brightness->temporary_holder, holder);

	level = fmax(level, fmin(UNATTENDED_LEVEL_MIN, dimmer->goal.level));
	dimmer->temporary = brightness_clamp(&dimmer->scale, level);
	dimmer_move(dimmer, dimmer->goal, 0, 0, request);
	dimmer_publish(dimmer);
	return REQUEST_PENDING;
}

int desktop_end_temporary(struct brightness *brightness, sd_bus_message *message,
			  struct request *request)
{
	if (sd_bus_track_count_sender(brightness->temporary_holder, message) <= 0)
		return 0;
	return end_temporary(brightness, request) ? REQUEST_PENDING : 0;
}

/* The desktop is writing this level itself. */
static void take_level(struct dimmer *dimmer, unsigned flags)
{
	struct dimmer_goal goal = dimmer->goal;

	goal.level = slider_level(&dimmer->slider, &dimmer->scale);
	dimmer_move(dimmer, goal, 0, DIMMER_BY_DESKTOP | flags, NULL);
}

static void take_report(struct brightness *brightness, uint64_t owner,
			const struct slider_report *report)
{
	struct dimmer *dimmer = &brightness->dimmer;
	struct slider *slider = &dimmer->slider;
	bool is_new = slider->owner != owner;
	struct host *host = brightness->host;

	slider->full_raw = dimmer->scale.full_raw;
	slider_report(slider, report->position, report->backlight, dimmer->known.raw);
	slider->owner = owner;
	brightness->awaits_slider = false;
	if (is_new || report->by_user)
		slider->asked = slider->position;

	if (report->by_user)
		take_level(dimmer, DIMMER_BY_HAND);
	else if (is_new && !dimmer_is_moving(dimmer) &&
		 isnan(host->ops->wanted(host, SETTING_BRIGHTNESS, NAN)))
		take_level(dimmer, 0);
	else if (!dimmer_is_moving(dimmer) &&
		 !slider_shows(slider, &dimmer->scale, dimmer->goal.level))
		dimmer_move(dimmer, dimmer->goal, 0, 0, NULL);
	outside_wait(brightness);
	dimmer_follow_slider(dimmer);
	dimmer_publish(dimmer);
}

/* Nobody else will end the dimming of a desktop that has gone. */
static void drop_slider(struct dimmer *dimmer)
{
	struct slider old = TAKE(dimmer->slider, (struct slider){ 0 });

	dimmer_follow_slider(dimmer);
	if (!dimmer_is_moving(dimmer) && (old.gliding || old.boosted || slider_overrides(&old)))
		dimmer_move(dimmer, dimmer->goal, 0, 0, NULL);
}

void desktop_follow(struct brightness *brightness, const struct active_session *session,
		    uint64_t owner, const struct slider_report *report)
{
	struct dimmer *dimmer = &brightness->dimmer;
	const struct slider *slider = &dimmer->slider;
	bool new_session = !streq(brightness->session, session->id);

	TEXT_SET(brightness->session, "%s", session->id);
	if (new_session) {
		(void)end_temporary(brightness, NULL);
		brightness->expects_echo = true;
	}
	/* PowerDevil knows only the kernel's backlights. */
	if (!dimmer->device || dimmer_is_wired(dimmer))
		return;

	if (!owner && slider->owner)
		drop_slider(dimmer);
	/* Plasma writes the level of its last session, perhaps before its agent has started. */
	if (!owner && new_session)
		outside_await_slider(brightness, session->plasma);
	if (owner && (owner != slider->owner || report->position != slider->position ||
		      report->backlight != slider->backlight))
		take_report(brightness, owner, report);
}
