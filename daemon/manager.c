/* SPDX-License-Identifier: MIT */
#include "daemon/manager.h"

#include "daemon/apply.h"
#include "daemon/brightness/binding.h"
#include "daemon/hardware/access.h"
#include "lib/common/log.h"
#include "lib/files/profile-files.h"

#define SLEEP_DELAY_MAX_US (2 * USEC_PER_SEC)

static void on_changed(struct machine *machine)
{
	struct manager *manager = CONTAINER_OF(machine, struct manager, machine);

	machine->observer.changed(machine->observer.userdata);
	if (!machine->asleep || !timer_is_started(&manager->sleep_timer))
		return;
	for (const struct panel *panel = machine->panels; panel; panel = panel->next)
		if (brightness_delays_sleep(&panel->brightness))
			return;
	timer_start(&manager->sleep_timer, 0);
}

static void collect_problems(void *userdata)
{
	struct manager *manager = userdata;
	struct machine *machine = &manager->machine;
	const struct strlist *lists[] = { &manager->config_problems, &machine->profiles.problems,
					  &machine->state.read_problems };

	strlist_clear(&manager->problems);
	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		for (size_t j = 0; j < lists[i]->count; j++)
			strlist_add(&manager->problems, "%s", lists[i]->items[j]);
	if (machine->config.connector[0] && !(machine->panels && machine->panels->connector.named))
		strlist_add(&manager->problems,
			    "%s: [panel] connector = %s: nothing is connected there; see "
			    "/sys/class/drm for the names",
			    machine->options.config, machine->config.connector);
	if (*keys_problem(manager->keys))
		strlist_add(&manager->problems, "%s", keys_problem(manager->keys));
	if (machine->state.write_problem.message[0])
		strlist_add(&manager->problems, "%s", machine->state.write_problem.message);
	on_changed(machine);
}

static void log_problems(const struct strlist *problems)
{
	for (size_t i = 0; i < problems->count; i++)
		log_warning("%s", problems->items[i]);
}

static void on_seat_changed(void *userdata)
{
	agents_read_session(userdata);
}

static void on_desktop_changed(struct agents *agents)
{
	struct manager *manager = CONTAINER_OF(agents, struct manager, machine.agents);

	for (struct panel *panel = manager->machine.panels; panel; panel = panel->next)
		panel_follow_desktop(panel);
	discovery_follow_desktop(&manager->discovery);
	holds_follow_session(&manager->holds);
	situations_follow_game(&manager->situations);
}

static bool is_lit_screen(const struct panel *panel)
{
	const struct dimmer *dimmer = &panel->brightness.dimmer;

	return dimmer->enabled && dimmer_has_video(dimmer) &&
	       !connector_is_strip(&panel->connector);
}

static void on_key(int direction, void *userdata)
{
	struct machine *machine = userdata;
	bool any_lit = false;

	if (machine->config.keys == KEYS_CONSOLE) {
		agents_read_session(&machine->agents);
		if (machine->agents.session.graphical)
			return;
	}
	/* Asking a connector takes as long as the write, so a lone panel is not asked. */
	if (machine->panels && machine->panels->next)
		for (struct panel *panel = machine->panels; panel; panel = panel->next)
			any_lit |= is_lit_screen(panel);
	/* If no screen is lit, the key is for the main one, and may light it. */
	for (struct panel *panel = machine->panels; panel; panel = panel->next)
		if (any_lit ? is_lit_screen(panel) : panel == machine->panels)
			brightness_key(&panel->brightness, direction);
}

static void on_sleep_timer(void *userdata)
{
	struct manager *manager = userdata;

	state_store_flush(&manager->machine.state);
	sleep_watch_proceed(&manager->sleep_watch);
}

static void on_sleep(bool going_down, void *userdata)
{
	struct manager *manager = userdata;
	struct machine *machine = &manager->machine;

	timer_stop(&manager->sleep_timer);
	if (going_down)
		machine_look(machine);
	/* This comes before waking, so that the first level written is that of the new source. */
	if (!going_down)
		situations_read_power(&manager->situations);
	machine->asleep = going_down;
	for (struct panel *panel = machine->panels; panel; panel = panel->next)
		panel_follow_sleep(panel);
	if (going_down)
		timer_start(&manager->sleep_timer, SLEEP_DELAY_MAX_US);
	on_changed(machine);
}

static void watch_keys(struct manager *manager)
{
	const struct config *config = &manager->machine.config;
	int r = 0;

	if (config->keys == KEYS_NEVER)
		keys_free(TAKE_PTR(manager->keys));
	else if (manager->keys)
		keys_rescan(manager->keys);
	else
		r = keys_new(on_key, &manager->machine, &manager->keys);
	if (r < 0)
		log_warning_errno(r, "cannot watch the brightness keys");
}

static void load_profiles(struct machine *machine)
{
	struct profile_set profiles = { 0 };
	int r = profile_files_load(&profiles);

	if (r < 0) {
		log_warning_errno(r, "cannot read the profiles");
	} else {
		log_problems(&profiles.problems);
		profiles = TAKE(machine->profiles, profiles);
	}
	profile_set_clear(&profiles);
}

static int check_frequency(struct manager *manager, const struct config *config)
{
	const struct panel *panel = manager->machine.panels;
	uint32_t hz = config->wiring.pwm_hz;

	if (!panel || hz == 0 ||
	    (hz >= panel->profile.pwm_range.min && hz <= panel->profile.pwm_range.max))
		return 0;
	strlist_add(&manager->config_problems,
		    "%s:%u: frequency: %u Hz is out of range; this panel takes %u to %u Hz",
		    manager->machine.options.config, config->pwm_hz_line, hz,
		    panel->profile.pwm_range.min, panel->profile.pwm_range.max);
	return -ERANGE;
}

static void use_config(struct manager *manager, const struct config *config)
{
	struct machine *machine = &manager->machine;
	CLEANUP(strlist_clear) struct strlist warnings = { 0 };
	bool had_panels = machine->panels;

	machine->config = *config;
	watch_keys(manager);
	/* A new panel starts under the right rules, and a changed rule meets the new limits. */
	if (had_panels)
		discovery_scan(&manager->discovery);
	situations_follow_rules(&manager->situations);
	if (!had_panels)
		discovery_scan(&manager->discovery);
	if (machine->panels)
		apply_warn_of_rules(machine->panels, &warnings);
	log_problems(&warnings);
}

int manager_reload(struct manager *manager, struct error *error)
{
	struct machine *machine = &manager->machine;
	char problems[MESSAGE_MAX];
	struct config config;
	int r;

	strlist_clear(&manager->config_problems);
	state_store_acknowledge(&machine->state);
	(void)access_ask(); /* A file that stays closed is reported where it is needed. */
	load_profiles(machine);
	r = config_load(machine->options.config, &machine->profiles, &config,
			&manager->config_problems);
	if (r >= 0) {
		/* The frequency is held to the limits of the profiles just read. */
		discovery_scan(&manager->discovery);
		r = check_frequency(manager, &config);
	}
	log_problems(&manager->config_problems);
	collect_problems(manager);
	use_config(manager, r < 0 ? &machine->config : &config);
	if (r < 0)
		return error_set(
			error, -EINVAL, "the old configuration stays in force: %s",
			strlist_join(&manager->config_problems, problems, sizeof(problems)));
	log_info("Reloaded the configuration and the profiles");
	return 0;
}

static int start_parts(struct manager *manager)
{
	struct machine *machine = &manager->machine;
	int r;

	machine->changed = on_changed;
	manager->discovery.scanned = collect_problems;
	manager->discovery.userdata = manager;
	machine->agents.bus = manager->bus;
	machine->agents.desktop_changed = on_desktop_changed;
	machine->state.problems_changed = collect_problems;
	machine->state.userdata = manager;
	fd_store_inherit(&machine->fds);
	stack_init(&machine->stack);
	manager->holds.machine = machine;
	apply_init(machine);
	situations_init(&manager->situations, machine, manager->bus);
	ambient_sensor_init(&machine->sensor, manager->bus);
	manager->sleep_timer = TIMER(on_sleep_timer, manager);
	manager->sleep_watch = (struct sleep_watch){ manager->bus, on_sleep, manager,
						     .locks = { { .fd = -1 }, { .fd = -1 } } };
	r = discovery_init(&manager->discovery, machine);
	if (r >= 0)
		r = state_store_open(&machine->state, machine->options.state_dir);
	return r < 0 ? r : sleep_watch_start(&manager->sleep_watch);
}

int manager_start(struct manager *manager)
{
	struct machine *machine = &manager->machine;
	struct config config;
	int r = start_parts(manager);

	if (r < 0)
		return r;
	r = seat_watch_start(&manager->seat_watch, on_seat_changed, &machine->agents);
	if (r < 0)
		log_warning_errno(r, "cannot watch logind's sessions");
	agents_read_session(&machine->agents);

	(void)access_ask(); /* A file that stays closed is reported where it is needed. */
	load_profiles(machine);
	/* One bad line must not leave a board dark, so at the start the other lines hold. */
	(void)config_load(machine->options.config, &machine->profiles, &config,
			  &manager->config_problems);
	log_problems(&manager->config_problems);
	collect_problems(manager);

	use_config(manager, &config);
	machine->fds.taking_over = false;
	/* The saved level is on the screen before systemd hears that we are ready. */
	for (struct panel *panel = machine->panels; panel; panel = panel->next)
		dimmer_drain(&panel->brightness.dimmer);
	if (!machine->panels)
		log_info("No built-in panel is connected; waiting for one");
	return 0;
}

void manager_finish(struct manager *manager)
{
	struct machine *machine = &manager->machine;

	holds_finish(&manager->holds);
	while (machine->panels) {
		trial_abort(&machine->panels->refresh.queue.trial);
		features_look(&machine->panels->features);
		/* The switches go first, so that no test pattern gets lit. */
		features_close(&machine->panels->features);
		binding_release(&machine->panels->brightness);
		panel_remove(machine->panels);
	}
	state_store_flush(&machine->state);

	for (size_t i = 0; i < DEPARTED_MAX; i++)
		free(machine->departed[i]);
	agents_finish(&machine->agents);
	ambient_sensor_finish(&machine->sensor);
	discovery_finish(&manager->discovery);
	keys_free(manager->keys);
	situations_finish(&manager->situations);
	timer_finish(&machine->apply_soon);
	seat_watch_finish(&manager->seat_watch);
	sleep_watch_finish(&manager->sleep_watch);
	timer_finish(&manager->sleep_timer);
	fd_store_close(&machine->fds);
	state_store_close(&machine->state);
	profile_set_clear(&machine->profiles);
	strlist_clear(&manager->config_problems);
	strlist_clear(&manager->problems);
}
