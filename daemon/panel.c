/* SPDX-License-Identifier: MIT */
#include "daemon/panel.h"

#include <ctype.h>
#include <math.h>

#include "daemon/brightness/binding.h"
#include "daemon/brightness/desktop.h"
#include "daemon/brightness/outside.h"
#include "daemon/policy/seen.h"
#include "lib/common/log.h"

struct panel *panel_find(const struct machine *machine, const char *id)
{
	struct panel *panel = machine->panels;

	while (panel && !streq(panel->host.id, id))
		panel = panel->next;
	return panel;
}

struct panel *panel_find_twin(const struct panel *panel)
{
	for (struct panel *other = panel->machine->panels; other; other = other->next)
		if (!streq(other->connector.card, panel->connector.card) && other->edid &&
		    (!panel->edid || edid_equal(panel->edid, other->edid)))
			return other;
	return NULL;
}

static struct edid *read_edid(const struct connector *connector, struct error *fault)
{
	AUTO_FREE char *bytes = NULL;
	struct edid *edid = NULL;
	size_t size;

	fault->message[0] = '\0';
	if (connector_read_edid(connector, &bytes, &size, fault) >= 0 && size > 0 &&
	    edid_parse(bytes, size, &edid, fault) < 0)
		error_set(fault, 0, "the EDID cannot be used: %s", fault->message);
	return edid;
}

static void choose_id(struct panel *panel)
{
	char model[PANEL_ID_MAX] = "unknown", id[PANEL_ID_MAX];
	/* A strip may come before the screen, and must not take the screen's settings. */
	unsigned number = !panel->edid && connector_is_strip(&panel->connector) ? 2 : 1;

	if (panel->edid)
		TEXT_SET(model, "%s%04X", panel->edid->vendor, panel->edid->product);
	for (char *c = model; *c; c++)
		if (!isalnum((unsigned char)*c))
			*c = '_';
	do
		TEXT_SET(id, "%s%s", model, number > 1 ? TEXT("_%u", number) : "");
	while (number++, panel_find(panel->machine, id));
	TEXT_SET(panel->host.id, "%s", id);
}

static void save(struct panel *panel)
{
	struct machine *machine = panel->machine;

	if (panel->early_id[0] && !panel_find(machine, panel->early_id))
		state_store_put(&machine->state, panel->early_id, &panel->layers.saved);
	state_store_put(&machine->state, panel->host.id, &panel->layers.saved);
}

/* The layers that the panel had when it went earlier in this run, or NULL. */
static const struct layers *find_departed(const struct panel *panel)
{
	struct departed_panel *const *list = panel->machine->departed;

	for (size_t i = 0; i < DEPARTED_MAX; i++)
		if (list[i] && streq(list[i]->id, panel->host.id))
			return &list[i]->layers;
	return NULL;
}

/* The panel goes on as it is under its model's ID, and gets what else was saved for that. */
static void take_late_edid(struct panel *panel, struct edid *edid)
{
	struct machine *machine = panel->machine;
	const struct settings *early = state_find(&machine->state.state, panel->host.id), *own;
	const struct layers *departed;

	panel->edid = edid;
	panel->edid_fault.message[0] = '\0';
	TEXT_SET(panel->early_id, "%s", panel->host.id);
	choose_id(panel);
	log_info("The panel on %s has turned out to be %s", panel->connector.name, panel->host.id);
	view_take_edid(&panel->refresh.view, edid);

	own = state_find(&machine->state.state, panel->host.id);
	departed = find_departed(panel);
	if (own) {
		/* The state lists the most recently changed panel last. */
		bool own_is_newer = !early || own > early;

		layers_merge(&panel->layers, own, own_is_newer, machine->config.restore);
		if (departed && own_is_newer) {
			panel->layers.choices = departed->choices;
			panel->layers.marks = departed->marks;
		}
		FOR_EACH_SETTING (item, own)
			if (setting_find(item->name)->in_rules)
				(void)settings_put(&machine->stack.touched, item->name, 0);
		timer_start_soon(&machine->apply_soon);
	}
	save(panel);
}

bool panel_confirm_identity(struct panel *panel)
{
	struct error fault;
	CLEANUP(edid_freep) struct edid *edid = read_edid(&panel->connector, &fault);

	if (edid && !panel->edid)
		take_late_edid(panel, TAKE_PTR(edid));
	/* The kernel shows no EDID for a moment while it probes. */
	if (!edid)
		return true;
	if (!streq(edid->vendor, panel->edid->vendor) || edid->product != panel->edid->product)
		return false;
	if (!edid_equal(edid, panel->edid)) {
		edid = TAKE(panel->edid, edid);
		view_take_edid(&panel->refresh.view, panel->edid);
	}
	return true;
}

static void update_profile(struct panel *panel)
{
	char before[PROFILE_NAME_MAX];

	if (!panel->connector.name[0])
		connector_explain_missing(&panel->connector, &panel->edid_fault);
	if (panel->edid_fault.message[0])
		strlist_add(&panel->warnings, "%s", panel->edid_fault.message);
	for (size_t i = 0; panel->edid && i < panel->edid->warnings.count; i++)
		strlist_add(&panel->warnings, "EDID: %s", panel->edid->warnings.items[i]);

	/* The original EDID is used, so that an override never narrows what a generic profile
	 * allows. */
	edid_override_update(&panel->override, &panel->warnings);
	TEXT_SET(before, "%s", panel->profile.name);
	profile_choose(&panel->machine->profiles, edid_override_original(&panel->override),
		       panel->connector.driver, &panel->profile, panel->profile_reason);
	view_take_original(&panel->refresh.view, edid_override_original(&panel->override),
			   &panel->profile);
	if (!streq(before, panel->profile.name))
		log_info("Panel %s on %s has the profile %s", panel->host.id, panel->connector.name,
			 panel->profile.name);
}

void panel_follow_desktop(struct panel *panel)
{
	const struct agents *agents = &panel->machine->agents;
	const struct agent *agent = agents_active(agents);

	dimmer_expect_video(&panel->brightness.dimmer);
	if (agent && agent->slider.connector[0] &&
	    streq(agent->slider.connector, panel->connector.name))
		desktop_follow(&panel->brightness, &agents->session, agent->serial, &agent->slider);
	else
		desktop_follow(&panel->brightness, &agents->session, 0, NULL);
}

void panel_update(struct panel *panel)
{
	CLEANUP(strlist_clear) struct strlist known = TAKE(panel->warnings, (struct strlist){ 0 });
	CLEANUP(strlist_clear) struct strlist claimed = { 0 };
	struct machine *machine = panel->machine;
	bool console_refresh = machine->config.console_refresh;

	update_profile(panel);
	for (const struct panel *other = machine->panels; other != panel; other = other->next)
		strlist_add(&claimed, "%s", other->brightness.binding.name);
	binding_update(&panel->brightness, &claimed, &panel->warnings);
	panel_follow_desktop(panel);
	panel->features.owns_firmware_switch = panel == machine->panels;
	features_update(&panel->features, &panel->warnings);
	refresh_update(&panel->refresh);
	if (!TAKE(panel->refresh.queue.applies_on_console, console_refresh) && console_refresh)
		queue_apply(&panel->refresh.queue);

	for (size_t i = 0; i < panel->warnings.count; i++)
		if (!strlist_contains(&known, panel->warnings.items[i]))
			log_warning("%s: %s", panel->host.id, panel->warnings.items[i]);
	machine->changed(machine);
}

/* A crash must not lose the value to return to after a rule or hold, so that is written at once. */
static void note_found(struct panel *panel, const char *setting, double value)
{
	size_t saved_before = panel->layers.saved.count;

	layers_find(&panel->layers, setting, value);
	if (panel->layers.saved.count == saved_before)
		return;
	save(panel);
	state_store_flush(&panel->machine->state);
}

void machine_look(struct machine *machine)
{
	for (struct panel *panel = machine->panels; panel; panel = panel->next) {
		(void)outside_look(&panel->brightness, NULL);
		outside_judge(&panel->brightness);
		features_look(&panel->features);
	}
}

void panel_follow_stack(struct panel *panel)
{
	const struct dimmer *dimmer = &panel->brightness.dimmer;

	if (dimmer->device)
		note_found(panel, SETTING_BRIGHTNESS, dimmer->goal.level);
	layers_follow_stack(&panel->layers);
	save(panel);
}

void panel_follow_sleep(struct panel *panel)
{
	panel->host.asleep = panel->machine->asleep;
	brightness_follow_sleep(&panel->brightness);
	if (panel->host.asleep) {
		(void)queue_request_return(&panel->refresh.queue, NULL);
		return;
	}
	features_resume(&panel->features);
	queue_apply(&panel->refresh.queue);
}

static struct panel *panel_of(struct host *host)
{
	return CONTAINER_OF(host, struct panel, host);
}

static double host_wanted(struct host *host, const char *setting, double found)
{
	note_found(panel_of(host), setting, found);
	return layers_wanted(&panel_of(host)->layers, setting);
}

static double host_saved(struct host *host, const char *setting)
{
	return settings_get(&panel_of(host)->layers.saved, setting);
}

static void end_dimming(struct machine *machine)
{
	if (stack_undim(&machine->stack))
		timer_start_soon(&machine->apply_soon);
}

static void host_chosen(struct host *host, const char *setting, double value)
{
	struct panel *panel = panel_of(host);

	layers_choose(&panel->layers, setting, value);
	if (streq(setting, SETTING_BRIGHTNESS)) {
		panel->passing.count = 0;
		panel->passing.burst_is_open = false;
		end_dimming(panel->machine);
	}
	save(panel);
	panel->machine->changed(panel->machine);
}

static void host_remember(struct host *host, const char *setting, double value)
{
	struct panel *panel = panel_of(host);

	(void)settings_put(&panel->layers.saved, setting, value);
	save(panel);
	state_store_flush(&panel->machine->state);
}

static bool host_written(struct host *host, const struct outside_write *write)
{
	struct panel *panel = panel_of(host);
	bool is_choice = passing_take_write(&panel->passing, &panel->layers, write);

	if (is_choice)
		end_dimming(panel->machine);
	save(panel);
	return is_choice;
}

static void host_asked(struct host *host, const char *setting, double value)
{
	layers_ask(&panel_of(host)->layers, setting, value);
}

static void host_answered(struct host *host, const char *setting, double value)
{
	layers_answer(&panel_of(host)->layers, setting, value);
}

static bool host_seen(struct host *host, const char *setting, double value)
{
	bool stands = layers_see(&panel_of(host)->layers, setting, value);

	save(panel_of(host));
	return stands;
}

static void host_move_slider(struct host *host, uint32_t position)
{
	struct agent *agent = agents_active(&panel_of(host)->machine->agents);

	if (agent)
		agent_tell(agent, "MoveSlider", "u", position);
}

static bool host_ask_for_backlight(struct host *host, double fraction)
{
	struct panel *panel = panel_of(host);
	struct agent *agent = agents_active(&panel->machine->agents);

	if (agent)
		agent_tell(agent, "SetBacklight", "sd", panel->connector.name, fraction);
	return agent;
}

static void host_sensed(struct host *host, double level)
{
	layers_sense(&panel_of(host)->layers, level);
	save(panel_of(host));
}

static void host_secure_level(struct host *host, double level)
{
	struct panel *panel = panel_of(host);

	layers_secure_level(&panel->layers, level);
	save(panel);
	if (!TAKE(panel->level_stored, !isnan(host_saved(host, SETTING_BRIGHTNESS))))
		state_store_flush(&panel->machine->state);
}

static void host_changed(struct host *host)
{
	panel_of(host)->machine->changed(panel_of(host)->machine);
}

static void host_progress(struct host *host, const char *step)
{
	const struct observer *observer = &panel_of(host)->machine->observer;

	observer->progress(host->id, step, observer->userdata);
}

static void host_update(struct host *host)
{
	/* If another model is there now, the next scan replaces this panel. */
	(void)panel_confirm_identity(panel_of(host));
	panel_update(panel_of(host));
}

/* No event tells when a multiplexer moves the picture to the other GPU. */
static void host_no_video(struct host *host)
{
	const struct panel *twin = panel_find_twin(panel_of(host));

	if (twin && connector_has_video(&twin->connector))
		timer_start_soon(&twin->machine->rescan);
}

static const struct host_ops host_ops = {
	.wanted = host_wanted,
	.saved = host_saved,
	.chosen = host_chosen,
	.remember = host_remember,
	.asked = host_asked,
	.answered = host_answered,
	.seen = host_seen,
	.move_slider = host_move_slider,
	.ask_for_backlight = host_ask_for_backlight,
	.written = host_written,
	.sensed = host_sensed,
	.secure_level = host_secure_level,
	.changed = host_changed,
	.progress = host_progress,
	.update = host_update,
	.no_video = host_no_video,
};

static void load_layers(struct panel *panel)
{
	const struct machine *machine = panel->machine;
	const struct layers *departed = find_departed(panel);
	struct layers *layers = &panel->layers;

	layers_init(layers, state_find(&machine->state.state, panel->host.id),
		    machine->config.restore);
	if (departed)
		*layers = *departed;
	panel->level_stored = !departed && !isnan(host_saved(&panel->host, SETTING_BRIGHTNESS));
	layers->stack = &machine->stack;
	layers->rates = &panel->refresh.view.rates;
	layers->unconfirmed = &panel->refresh.view.unconfirmed;
	layers->full_nits = &panel->brightness.full_nits;
	layers_follow_stack(layers);
}

static void keep_layers(const struct panel *panel)
{
	struct departed_panel **list = panel->machine->departed;
	struct departed_panel *departed = realloc(list[DEPARTED_MAX - 1], sizeof(*departed));

	if (!departed)
		return;
	*departed = (struct departed_panel){ .layers = panel->layers };
	TEXT_SET(departed->id, "%s", panel->host.id);
	for (size_t i = 0; i < DEPARTED_MAX; i++)
		departed = TAKE(list[i], departed);
}

static void connect_parts(struct panel *panel)
{
	static const struct wiring unwired;
	struct machine *machine = panel->machine;
	const struct wiring *wiring = panel->configured ? &machine->config.wiring : &unwired;

	panel->brightness = (struct brightness){ .host = &panel->host,
						 .connector = &panel->connector,
						 .profile = &panel->profile,
						 .config = &machine->config.level,
						 .wiring = wiring,
						 .fds = &machine->fds };
	panel->features = (struct features){ .host = &panel->host,
					     .profile = &panel->profile,
					     .profiles = &machine->profiles,
					     .wiring = wiring,
					     .fds = &machine->fds };
	panel->refresh.view = (struct view){ .host = &panel->host,
					     .connector = &panel->connector,
					     .agents = &machine->agents,
					     .fds = &machine->fds,
					     .pending_rates = &panel->override.pending_rates };
	panel->override =
		(struct edid_override){ .queue = &panel->refresh.queue,
					.profile = &panel->profile,
					.state_dir = machine->options.state_dir,
					.helper_socket = machine->options.override_socket };
}

int panel_add(struct machine *machine, const struct connector *connector)
{
	struct panel *panel = calloc(1, sizeof(*panel)), **link = &machine->panels;

	if (!panel)
		return -ENOMEM;
	panel->host = (struct host){ .ops = &host_ops, .asleep = machine->asleep };
	panel->machine = machine;
	panel->connector = *connector;
	panel->edid = read_edid(connector, &panel->edid_fault);
	choose_id(panel);
	load_layers(panel);
	panel->configured = !machine->panels || !machine->panels->configured;
	while (*link && !panel->configured)
		link = &(*link)->next;
	panel->next = TAKE(*link, panel);

	connect_parts(panel);
	brightness_init(&panel->brightness, &machine->sensor);
	refresh_init(&panel->refresh, panel->edid);
	return 0;
}

void panel_remove(struct panel *panel)
{
	refresh_finish(&panel->refresh);
	edid_override_finish(&panel->override);
	features_close(&panel->features);
	LIST_UNLINK(panel->machine->panels, panel);
	brightness_finish(&panel->brightness);
	keep_layers(panel);

	host_changed(&panel->host);
	strlist_clear(&panel->warnings);
	edid_free(panel->edid);
	free(panel);
}
