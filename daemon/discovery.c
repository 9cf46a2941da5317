/* SPDX-License-Identifier: MIT */
#include "daemon/discovery.h"

#include "daemon/brightness/binding.h"
#include "daemon/brightness/outside.h"
#include "daemon/hardware/backlight-choice.h"
#include "lib/common/hash.h"
#include "lib/common/log.h"

/* A driver announces a connector before it has probed it, and may say nothing afterwards. */
#define RECHECK_US (2 * USEC_PER_SEC)
#define LINE_RETRY_US (200 * USEC_PER_MSEC)

static const char *const subsystems[] = { "drm",      "backlight",	     "pwm",	 "gpio",
					  "platform", "firmware-attributes", "graphics", NULL };

static void drop_panel(struct panel *panel)
{
	log_info("Panel %s has gone from %s", panel->host.id, panel->connector.name);
	binding_drop(&panel->brightness);
	panel_remove(panel);
}

static bool shows_same_edid(const struct connector *a, const struct connector *b)
{
	AUTO_FREE char *edid_a = NULL;
	AUTO_FREE char *edid_b = NULL;
	size_t size_a, size_b;

	return connector_read_edid(a, &edid_a, &size_a, NULL) >= 0 &&
	       connector_read_edid(b, &edid_b, &size_b, NULL) >= 0 &&
	       (size_a == 0 || (size_a == size_b && memcmp(edid_a, edid_b, size_a) == 0));
}

static bool may_be_lit(const struct connector *connector)
{
	return connector->enabled || connector->driver->off_report == OFF_REPORT_MEANINGLESS;
}

/* Behind a multiplexer, the GPU that does not drive the panel may still claim to see it. */
static void drop_phantoms(struct connector_list *list)
{
	const struct connector *first = &list->connectors[0];
	size_t kept = 0;

	for (size_t i = 0; i < list->count; i++) {
		const struct connector *connector = &list->connectors[i];

		if (connector->enabled || !may_be_lit(first) ||
		    streq(connector->card, first->card) || !shows_same_edid(connector, first))
			list->connectors[kept++] = *connector;
	}
	list->count = kept;
}

static bool is_listed(const struct connector_list *list, const struct panel *panel)
{
	for (size_t i = 0; i < list->count; i++)
		if (streq(list->connectors[i].syspath, panel->connector.syspath))
			return true;
	return false;
}

/* If the main panel was the phantom, the real one starts afresh, to take its ID and its place. */
static void drop_twins(struct machine *machine, const struct connector_list *list)
{
	struct panel *twin = machine->panels ? panel_find_twin(machine->panels) : NULL;

	if (twin && !is_listed(list, machine->panels))
		drop_panel(twin);
}

/* A main panel keeps its place, unless the configuration names another or it is no real screen. */
static void drop_usurper(struct machine *machine, const struct connector_list *list)
{
	const struct connector *best = &list->connectors[0];

	for (size_t i = 1; i < list->count && machine->panels; i++) {
		const struct connector *main = &list->connectors[i];

		if (streq(main->syspath, machine->panels->connector.syspath) &&
		    (best->named > main->named || best->minor < main->minor))
			while (machine->panels)
				drop_panel(machine->panels);
	}
}

/* A GPU that does no modesetting has no connectors, but its backlight tells of the panel. */
static void find_panel_without_connector(struct connector_list *list)
{
	struct connector_list missing;
	struct backlight_choice choice;

	if (list->count > 0 || connectors_find_missing(&missing) < 0)
		return;
	for (size_t i = 0; i < missing.count && list->count == 0; i++)
		if (backlight_choose(&missing.connectors[i], "", &(struct strlist){ 0 }, &choice) >=
		    0)
			list->connectors[list->count++] = missing.connectors[i];
}

/* Takes the panel's connector out of the list, if it is there with the same panel on it. */
static bool claim_connector(struct connector_list *list, struct panel *panel)
{
	for (size_t i = 0; i < list->count; i++) {
		struct connector *connector = &list->connectors[i];

		/* A panel that had no connector takes the first that comes, and keeps its choices.
		 */
		if (!streq(connector->syspath, panel->connector.syspath) &&
		    panel->connector.name[0])
			continue;
		panel->connector = *connector;
		if (!panel_confirm_identity(panel))
			return false;
		list->count--;
		memmove(connector, connector + 1, (list->count - i) * sizeof(*connector));
		return true;
	}
	return false;
}

/* Returns whether a connector may have more to show soon. */
static bool reconcile(struct discovery *discovery)
{
	struct machine *machine = discovery->machine;
	struct connector_list list;
	struct panel *panel;
	int r = connectors_find(machine->config.connector, &list);

	if (r < 0) {
		log_warning_errno(r, "cannot list the connectors");
		return true;
	}
	find_panel_without_connector(&list);
	drop_phantoms(&list);
	drop_twins(machine, &list);
	drop_usurper(machine, &list);
	panel = machine->panels;
	while (panel) {
		struct panel *next = panel->next;

		if (!claim_connector(&list, panel))
			drop_panel(panel);
		panel = next;
	}
	for (size_t i = 0; i < list.count; i++) {
		r = panel_add(machine, &list.connectors[i]);
		if (r < 0)
			log_warning_errno(r, "cannot add the panel on %s", list.connectors[i].name);
	}

	for (panel = machine->panels; panel; panel = panel->next) {
		panel_update(panel);
		list.unprobed |= !panel->edid;
	}
	ambient_sensor_update(&machine->sensor);
	fd_store_sweep(&machine->fds);
	if (TAKE(machine->fds.awaited, false))
		timer_start(&discovery->line_retry, LINE_RETRY_US);
	discovery->scanned(discovery->userdata);
	return list.unprobed;
}

void discovery_follow_desktop(struct discovery *discovery)
{
	struct machine *machine = discovery->machine;
	const struct agent *agent = agents_active(&machine->agents);
	uint64_t desktop = hash_text(HASH_START, TEXT("%s %d %ju", machine->agents.session.id,
						      machine->agents.session.graphical,
						      (uintmax_t)(agent ? agent->serial : 0)));

	if (TAKE(discovery->desktop, desktop) == desktop)
		return;
	for (const struct panel *panel = machine->panels; panel; panel = panel->next)
		if (!panel->edid || !panel->connector.enabled)
			timer_start_soon(&machine->rescan);
}

void discovery_scan(struct discovery *discovery)
{
	timer_stop(&discovery->machine->rescan);
	if (reconcile(discovery))
		timer_start(&discovery->recheck, RECHECK_US);
}

static void on_scan(void *userdata)
{
	discovery_scan(userdata);
}

static void on_recheck(void *userdata)
{
	(void)reconcile(userdata);
}

/* A device may be back before the next scan looks, and has then lost its state all the same. */
static void forget(struct machine *machine, const char *syspath)
{
	struct panel *panel = machine->panels;

	while (panel) {
		const struct backlight *backlight = panel->brightness.dimmer.device;
		struct panel *next = panel->next;

		if (backlight && backlight->ops->depends_on(backlight, syspath))
			binding_drop(&panel->brightness);
		features_forget(&panel->features, syspath);
		if (syspath_is_within(panel->connector.syspath, syspath))
			drop_panel(panel);
		panel = next;
	}
}

static bool is(const char *text, const char *expected)
{
	return text && streq(text, expected);
}

static void on_device(struct udev_device *device, void *userdata)
{
	const char *action = device ? udev_device_get_action(device) : NULL;
	bool level_changed =
		is(action, "change") && is(udev_device_get_subsystem(device), "backlight");
	struct machine *machine = userdata;

	if (is(action, "remove") || is(action, "unbind"))
		forget(machine, udev_device_get_syspath(device));
	if (!device || level_changed)
		for (struct panel *panel = machine->panels; panel; panel = panel->next)
			(void)outside_look(&panel->brightness, NULL);
	if (!level_changed)
		timer_start_soon(&machine->rescan);
}

int discovery_init(struct discovery *discovery, struct machine *machine)
{
	machine->rescan = TIMER(on_scan, discovery);
	discovery->machine = machine;
	discovery->recheck = TIMER(on_recheck, discovery);
	discovery->line_retry = TIMER(on_recheck, discovery);
	return device_watch_start(&discovery->watch, subsystems, on_device, machine);
}

void discovery_finish(struct discovery *discovery)
{
	device_watch_stop(&discovery->watch);
	timer_finish(&discovery->machine->rescan);
	timer_finish(&discovery->recheck);
	timer_finish(&discovery->line_retry);
}
