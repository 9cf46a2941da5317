/* SPDX-License-Identifier: MIT */
#include "daemon/panel.h"

#include <ctype.h>
#include <errno.h>

#include "daemon/manager.h"
#include "lib/common/log.h"
#include "lib/common/text.h"

bool panel_is_main(const struct panel *panel)
{
	return panel == panel->manager->panels;
}

bool panel_is_wired(const struct panel *panel)
{
	return panel->configured && panel->manager->config.pwm_chip[0];
}

struct panel *panel_find_twin(const struct panel *panel)
{
	for (struct panel *other = panel->manager->panels; other; other = other->next)
		if (!streq(other->connector.card, panel->connector.card) && other->edid &&
		    (!panel->edid || edid_equal(panel->edid, other->edid)))
			return other;
	return NULL;
}

int32_t panel_power_savings(const struct panel *panel)
{
	return connector_power_savings(&panel->connector);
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

bool panel_confirm_identity(struct panel *panel)
{
	struct error fault;
	CLEANUP(edid_freep) struct edid *edid = read_edid(&panel->connector, &fault);

	/* The kernel shows no EDID for a moment while it probes. */
	if (!edid)
		return true;
	if (!panel->edid || !streq(edid->vendor, panel->edid->vendor) ||
	    edid->product != panel->edid->product)
		return false;
	if (!edid_equal(edid, panel->edid)) {
		edid = TAKE(panel->edid, edid);
		refresh_edid_changed(panel);
	}
	return true;
}

void panel_reread_edid(struct panel *panel)
{
	/* Another model is for the next scan to replace. */
	(void)panel_confirm_identity(panel);
	panel_update(panel);
}

void panel_update(struct panel *panel)
{
	CLEANUP(strlist_clear) struct strlist known = TAKE(panel->warnings, (struct strlist){ 0 });
	char profile[PROFILE_NAME_MAX];

	if (panel->edid_fault.message[0])
		strlist_add(&panel->warnings, "%s", panel->edid_fault.message);
	for (size_t i = 0; panel->edid && i < panel->edid->warnings.count; i++)
		strlist_add(&panel->warnings, "EDID: %s", panel->edid->warnings.items[i]);

	/* An override must not narrow what a generic profile allows. */
	override_update(panel);
	TEXT_SET(profile, "%s", panel->profile.name);
	profile_choose(&panel->manager->profiles, override_original(panel), &panel->profile,
		       panel->profile_reason);
	if (!streq(profile, panel->profile.name))
		log_info("Panel %s on %s has the profile %s", panel->id, panel->connector.name,
			 panel->profile.name);

	binding_update(panel);
	features_update(panel);

	for (size_t i = 0; i < panel->warnings.count; i++)
		if (!strlist_contains(&known, panel->warnings.items[i]))
			log_warning("%s: %s", panel->id, panel->warnings.items[i]);
	manager_changed(panel->manager);
}

void panel_save(struct panel *panel)
{
	state_store_put(&panel->manager->state, panel->id, &panel->choices.saved);
}

void panel_choose(struct panel *panel, struct setting setting, double value)
{
	choices_choose(&panel->choices, setting, value);
	panel_save(panel);
}

double panel_wanted(struct panel *panel, struct setting setting, double current)
{
	if (choices_observe(&panel->choices, setting, current))
		panel_save(panel);
	return choices_wanted(&panel->choices, setting);
}

static void use_rule(struct panel *panel)
{
	const struct manager *manager = panel->manager;

	if (manager->on_battery)
		choices_use_battery(&panel->choices, &manager->config.on_battery);
	else
		choices_use_mains(&panel->choices, &manager->config.on_ac);
}

void panel_follow_power(struct panel *panel)
{
	(void)dimmer_sync(&panel->dimmer, NULL);
	features_sync(panel);
	/* The base may be a level that the device refused, and unplugging must not raise it. */
	if (panel->dimmer.device && panel->choices.base.has_brightness &&
	    !panel->choices.battery.has_brightness)
		panel->choices.base.brightness = panel->dimmer.goal.level;
	use_rule(panel);

	brightness_apply(panel);
	features_apply(panel, false);
	refresh_apply(panel);
	if (state_find(&panel->manager->state.state, panel->id))
		panel_save(panel);
}

void panel_follow_sleep(struct panel *panel)
{
	brightness_sleep(panel);
	if (panel->manager->asleep)
		return;
	features_apply(panel, true);
	refresh_apply(panel);
}

static void choose_id(struct panel *panel)
{
	char model[PANEL_ID_MAX] = "unknown", id[PANEL_ID_MAX];

	if (panel->edid)
		TEXT_SET(model, "%s%04X", panel->edid->vendor, panel->edid->product);
	for (char *c = model; *c; c++)
		if (!isalnum((unsigned char)*c))
			*c = '_';

	TEXT_SET(id, "%s", model);
	for (unsigned n = 2; manager_find_panel(panel->manager, id); n++)
		TEXT_SET(id, "%s_%u", model, n);
	TEXT_SET(panel->id, "%s", id);
}

static void load_choices(struct panel *panel)
{
	const struct manager *manager = panel->manager;
	const struct settings *saved = state_find(&manager->state.state, panel->id);

	for (size_t i = 0; i < DEPARTED_MAX; i++) {
		if (!streq(manager->departed[i].id, panel->id))
			continue;
		panel->choices = manager->departed[i].choices;
		if (manager->departed[i].rule_serial != manager->rule_serial)
			use_rule(panel);
		return;
	}

	if (saved)
		panel->choices.saved = *saved;
	if (manager->config.restore)
		panel->choices.base = panel->choices.saved;
	use_rule(panel);
}

static void keep_choices(const struct panel *panel)
{
	struct departed_panel *departed = panel->manager->departed;

	memmove(departed + 1, departed, (DEPARTED_MAX - 1) * sizeof(*departed));
	*departed = (struct departed_panel){ .choices = panel->choices,
					     .rule_serial = panel->manager->rule_serial };
	TEXT_SET(departed->id, "%s", panel->id);
}

int panel_add(struct manager *manager, const struct connector *connector, struct panel **ret)
{
	struct panel *panel = calloc(1, sizeof(*panel)), **link = &manager->panels;
	int r;

	if (!panel)
		return -ENOMEM;
	panel->manager = manager;
	panel->connector = *connector;
	panel->binding.backend = panel->ambient.obstacle = "";
	panel->refresh.held_fd = -1;
	panel->edid = read_edid(connector, &panel->edid_fault);
	choose_id(panel);
	load_choices(panel);
	panel->ambient.on = panel->choices.base.ambient == CHOICE_ON;
	panel->configured = !manager->panels || !manager->panels->configured;
	while (*link && !panel->configured)
		link = &(*link)->next;
	panel->next = TAKE(*link, panel);

	r = dimmer_init(&panel->dimmer, panel);
	if (r < 0) {
		panel_remove(panel);
		return r;
	}
	refresh_edid_changed(panel);
	refresh_start(panel);
	*ret = panel;
	return 0;
}

void panel_remove(struct panel *panel)
{
	struct panel **link = &panel->manager->panels;
	struct error gone = { PANEL_GONE };

	refresh_finish(panel);
	override_finish(panel);
	requests_finish(TAKE_PTR(panel->ambient.requests), -ENXIO, &gone);
	features_close(panel);
	dimmer_finish(&panel->dimmer);
	keep_choices(panel);

	while (*link != panel)
		link = &(*link)->next;
	*link = panel->next;
	manager_changed(panel->manager);
	strlist_clear(&panel->warnings);
	edid_free(panel->edid);
	free(panel);
}
