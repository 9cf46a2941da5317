/* SPDX-License-Identifier: MIT */
#include "daemon/brightness/dimmer-parts.h"
#include "lib/common/log.h"

#define CORRECTION_DELAY_US (200 * USEC_PER_MSEC) /* lets another program's fade pass through */
#define TUG_OF_WAR_US (10 * USEC_PER_SEC)
#define DEFAULT_LEVEL 50

/* Where the configuration allows 0, that is a level like any other. */
static bool is_blank(const struct dimmer *dimmer, uint32_t raw)
{
	return raw == 0 && dimmer->scale.min > 0;
}

static bool is_within_limits(const struct dimmer *dimmer)
{
	struct hz_range hz = dimmer->device->limits.hz;

	return brightness_raw_is_allowed(&dimmer->scale, dimmer->known.raw) &&
	       dimmer->known.hz >= hz.min && dimmer->known.hz <= hz.max;
}

static void plan_correction(struct dimmer *dimmer)
{
	if (dimmer->reached.mode == DIMMER_LIT && !is_within_limits(dimmer))
		timer_start(dimmer->correction_timer, CORRECTION_DELAY_US);
	else
		source_stop(dimmer->correction_timer);
}

static enum dimmer_mode mode_shown(const struct dimmer *dimmer, const struct backlight_state *now)
{
	enum dimmer_mode mode = dimmer->reached.mode;

	/* Without video the light is down because of that: i915 sets bl_power itself. */
	if (!now->powered &&
	    (mode == DIMMER_OFF_REQUESTED || (is_wired(dimmer) && !dimmer->known.powered)))
		return mode;
	if (!now->powered && !has_video(dimmer))
		return mode;
	return !now->powered || is_blank(dimmer, now->raw) ? DIMMER_OFF_OUTSIDE : DIMMER_LIT;
}

static void adopt(struct dimmer *dimmer, const struct backlight_state *now, enum dimmer_mode mode)
{
	bool new_level = now->raw != dimmer->known.raw && !is_blank(dimmer, now->raw);

	/* A fade that ends in darkness keeps its target, for when the light comes back. */
	if (new_level)
		dimmer->reached.level = brightness_from_raw(&dimmer->scale, now->raw);
	else if (dimmer->fade.moved)
		dimmer->reached.level = dimmer->goal.level;
	if (now->hz != dimmer->known.hz && now->hz > 0)
		dimmer->reached.hz = now->hz;
	dimmer->reached.mode = mode;
	dimmer->known = *now;

	/* A request that still waits for its write is the later word. */
	if (!dimmer->requests) {
		dimmer_stop_writing(dimmer);
		dimmer->goal = dimmer->reached;
		plan_correction(dimmer);
		dimmer_wait_for_video(dimmer, mode == DIMMER_LIT && !has_video(dimmer));
	}
	if (new_level)
		brightness_chosen(dimmer->panel, dimmer->reached.level);
	dimmer_publish(dimmer);
}

int dimmer_sync(struct dimmer *dimmer, struct error *error)
{
	struct backlight_state now;
	enum dimmer_mode mode;
	int r;

	if (!dimmer->device)
		return 0;
	r = dimmer->device->ops->read(dimmer->device, &now, error);
	if (r < 0)
		return r;

	/* What firmware does on the way into and out of sleep is nobody's choice. */
	mode = mode_shown(dimmer, &now);
	if (!is_asleep(dimmer) && (now.raw != dimmer->known.raw || now.hz != dimmer->known.hz ||
				   mode != dimmer->reached.mode))
		adopt(dimmer, &now, mode);
	dimmer->known = now;
	return 0;
}

static int on_correction_timer(sd_event_source *source, uint64_t usec, void *userdata)
{
	struct dimmer *dimmer = userdata;
	uint64_t last;

	if (dimmer_sync(dimmer, NULL) < 0 || source_is_started(source) ||
	    source_is_started(dimmer->write_timer) || dimmer->goal.mode != DIMMER_LIT ||
	    is_within_limits(dimmer))
		return 0;

	last = TAKE(dimmer->strayed_us, now_us());
	if (last > 0 && dimmer->strayed_us - last < TUG_OF_WAR_US) {
		log_info("Another program keeps %s outside the limits; leaving it there",
			 dimmer->device->name);
		return 0;
	}
	log_info("Bringing %s back inside the limits", dimmer->device->name);
	dimmer_move(dimmer, dimmer->goal, 0, 0, NULL);
	return 0;
}

int dimmer_attach(struct dimmer *dimmer, struct backlight *device, struct error *error)
{
	const struct backlight_state *known = &dimmer->known;
	int r = device->ops->read(device, &dimmer->known, error);

	if (r < 0) {
		device->ops->free(device);
		return r;
	}
	dimmer->device = device;
	dimmer->reached = (struct dimmer_goal){ .level = DEFAULT_LEVEL, .hz = known->hz };
	if (known->raw > 0 || (!is_blank(dimmer, 0) && !is_wired(dimmer)))
		dimmer->reached.level = brightness_from_raw(&dimmer->scale, known->raw);
	dimmer->reached.mode = mode_shown(dimmer, known);
	dimmer->goal = dimmer->reached;
	plan_correction(dimmer);
	dimmer_publish(dimmer);
	return 0;
}

int dimmer_follow_init(struct dimmer *dimmer)
{
	return timer_new(&dimmer->correction_timer, on_correction_timer, dimmer);
}
