/* SPDX-License-Identifier: MIT */
#include "daemon/apply.h"

#include <math.h>

#include "daemon/brightness/level.h"
#include "daemon/refresh/rate-choice.h"
#include "lib/common/log.h"

/* One apply_stack(), which ends when the last of its settings has. */
struct batch {
	struct request *request; /* NULL if nobody waits */
	unsigned flags, pending;
	int result;
};

struct step {
	struct request request;
	struct batch *batch;
	char setting[SETTING_NAME_MAX];
};

static int leave_batch(struct batch *batch)
{
	int result = batch->result;

	if (--batch->pending > 0)
		return REQUEST_PENDING;
	free(batch);
	return result;
}

static void on_step_finished(struct request *step_request, int result)
{
	AUTO_FREE struct step *step = CONTAINER_OF(step_request, struct step, request);
	struct batch *batch = step->batch;
	struct request *request = batch->request;

	if (result < 0 && (batch->flags & APPLY_STRICTLY))
		batch->result =
			error_set(&request->error, result, "%s", step_request->error.message);
	else if (result < 0)
		strlist_add(&request->notes, "%s was not set: %s", rule_key(step->setting),
			    step_request->error.message);
	result = leave_batch(batch);
	if (result != REQUEST_PENDING)
		request->finish(request, result);
}

static int apply_switch(struct panel *panel, const char *name, struct request *request)
{
	struct feature *feature;
	struct error error;
	int r;

	/* A switch that the panel lacks has a warning of its own. */
	if (features_check(&panel->features, name, NULL) < 0)
		return 0;
	r = features_find(&panel->features, name, &feature, &error);
	if (r >= 0)
		r = feature_apply(feature, &error);
	if (r < 0 && request)
		request->error = error;
	else if (r < 0)
		log_warning("cannot switch %s: %s", name, error.message);
	return r;
}

static int apply_setting(struct panel *panel, const struct setting *touched, unsigned flags,
			 struct request *request)
{
	const char *name = touched->name, *feature = text_after(name, SETTING_FEATURE_PREFIX);
	uint32_t fade_ms = flags & APPLY_FADING ? panel->brightness.config->fade_ms : 0;

	if (feature)
		return apply_switch(panel, feature, request);
	if (streq(name, SETTING_AMBIENT))
		return ambient_apply(&panel->brightness.ambient, request);
	if (streq(name, SETTING_BRIGHTNESS))
		return level_apply(&panel->brightness, fade_ms, request);
	/* A hold is asked for by hand, so it works on a console as any request does. */
	return queue_apply_setting(&panel->refresh.queue, name, touched->value == 1, request);
}

/* Without a batch, or without memory, the setting is applied with nobody waiting. */
static void start_step(struct panel *panel, const struct setting *touched, unsigned flags,
		       struct batch *batch)
{
	struct setting wanted = *touched;
	struct step *step;
	int r;

	wanted.value = layers_wanted(&panel->layers, touched->name);
	step = batch && apply_check(panel, &wanted, NULL) >= 0 ? malloc(sizeof(*step)) : NULL;
	if (!step) {
		(void)apply_setting(panel, touched, flags, NULL);
		return;
	}
	*step = (struct step){ .request.finish = on_step_finished, .batch = batch };
	TEXT_SET(step->setting, "%s", touched->name);
	batch->pending++;
	r = apply_setting(panel, touched, flags, &step->request);
	if (r != REQUEST_PENDING)
		on_step_finished(&step->request, r);
}

/*
 * A board's pins keep their values through a restart, and the next run takes those for choices. It
 * may do so only if it finds the same rule in force as we have now, and nothing above that rule.
 */
static void mark_pins(struct machine *machine)
{
	const struct wiring *wiring = &machine->config.wiring;
	bool is_volatile = stack_is_volatile(&machine->stack);
	const char *word = "";

	if (!wiring->pwm_chip[0] && wiring->n_pins == 0)
		return;
	FOR_EACH_OVERLAY (each, &machine->stack)
		if (each->in_force)
			word = is_volatile ? "volatile" : each->name;
	if (fd_store_mark(&machine->fds, word) || is_volatile)
		machine->fds.taking_over = false;
}

int apply_stack(struct machine *machine, unsigned flags, struct request *request)
{
	struct settings touched = TAKE(machine->stack.touched, (struct settings){ 0 });
	struct batch *batch = request ? malloc(sizeof(*batch)) : NULL;

	if (batch)
		*batch = (struct batch){ request, flags, .pending = 1 };
	timer_stop(&machine->apply_soon);
	mark_pins(machine);

	/* The level comes after the light sensor, since it may be the sensor's. */
	if (settings_find(&touched, SETTING_AMBIENT)) {
		(void)settings_put(&touched, SETTING_BRIGHTNESS, NAN);
		(void)settings_put(&touched, SETTING_BRIGHTNESS, 0);
	}
	for (struct panel *panel = machine->panels; panel; panel = panel->next) {
		panel_follow_stack(panel);
		FOR_EACH_SETTING (each, &touched)
			start_step(panel, each, flags, batch);
	}
	/* After a crash the devices would not show the newest choice, so it must be on disk. */
	if (stack_is_volatile(&machine->stack))
		state_store_flush(&machine->state);
	machine->changed(machine);
	return batch ? leave_batch(batch) : 0;
}

static void on_apply_soon(void *userdata)
{
	(void)apply_stack(userdata, APPLY_FADING, NULL);
}

void apply_init(struct machine *machine)
{
	machine->apply_soon = TIMER(on_apply_soon, machine);
}

int apply_check(const struct panel *panel, const struct setting *item, struct error *error)
{
	const char *feature = text_after(item->name, SETTING_FEATURE_PREFIX);
	const struct view *view = &panel->refresh.view;

	if (feature)
		return features_check(&panel->features, feature, error);
	if (streq(item->name, SETTING_BRIGHTNESS))
		return brightness_check(
			&panel->brightness,
			item->in_nits ? (struct brightness_value){ BRIGHTNESS_NITS, item->value }
				      : (struct brightness_value){ BRIGHTNESS_ABSOLUTE, 0 },
			error);
	if (streq(item->name, SETTING_RATE) && isfinite(item->value) && view->rates.count > 0)
		return rate_check_for_rule(view, item->value, error);
	/* An obstacle to the rate too is a missing agent, which may yet come. */
	if (streq(item->name, SETTING_SYNC) && item->value != SYNC_OFF && view->sync_obstacle[0] &&
	    !streq(view->sync_obstacle, view->rate_obstacle))
		return error_set(error, -EOPNOTSUPP, "%s", view->sync_obstacle);
	if (streq(item->name, SETTING_AMBIENT) && item->value == 1 &&
	    panel->brightness.ambient.obstacle[0])
		return error_set(error, -ENODEV, "%s", panel->brightness.ambient.obstacle);
	return 0;
}

void apply_warn(const struct panel *panel, const struct settings *values, const char *prefix,
		struct strlist *warnings)
{
	struct error error;

	FOR_EACH_SETTING (item, values)
		if (apply_check(panel, item, &error) < 0)
			strlist_add(warnings, "%s%s = %s cannot work: %s", prefix,
				    rule_key(item->name), RULE_VALUE(item), error.message);
}

void apply_warn_of_rules(const struct panel *panel, struct strlist *warnings)
{
	for (const struct overlay *rule = panel->machine->stack.rules;
	     rule && rule->kind == OVERLAY_RULE; rule = rule->above)
		if (rule->values.count > 0)
			apply_warn(panel, &rule->values, TEXT("the rule for %s: ", rule->name),
				   warnings);
}
