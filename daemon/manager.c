/* SPDX-License-Identifier: MIT */
#include "daemon/manager.h"

#include <errno.h>

#include "daemon/hardware/power.h"
#include "lib/common/log.h"
#include "lib/common/text.h"
#include "lib/files/profile-files.h"

struct panel *manager_find_panel(const struct manager *manager, const char *id)
{
	struct panel *panel = manager->panels;

	while (panel && !streq(panel->id, id))
		panel = panel->next;
	return panel;
}

static void collect_problems(void *userdata)
{
	struct manager *manager = userdata;
	const struct strlist *lists[] = { &manager->config_problems, &manager->profiles.problems,
					  &manager->state.read_problems };

	strlist_clear(&manager->problems);
	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		for (size_t j = 0; j < lists[i]->count; j++)
			strlist_add(&manager->problems, "%s", lists[i]->items[j]);
	if (manager->state.write_problem.message[0])
		strlist_add(&manager->problems, "%s", manager->state.write_problem.message);
	manager_changed(manager);
}

static void log_problems(const struct strlist *problems)
{
	for (size_t i = 0; i < problems->count; i++)
		log_warning("%s", problems->items[i]);
}

void manager_update_session(struct manager *manager)
{
	seat_read_active(&manager->session);
	refresh_follow_controller(manager);
}

static void on_seat_changed(void *userdata)
{
	manager_update_session(userdata);
}

static void on_key(int direction, void *userdata)
{
	struct manager *manager = userdata;

	if (manager->config.keys == KEYS_CONSOLE) {
		manager_update_session(manager);
		if (manager->session.graphical)
			return;
	}
	if (manager->panels)
		brightness_key(manager->panels, direction);
}

static void follow_power(struct manager *manager, bool rule_changed)
{
	bool on_battery = manager->power_watch && power_is_on_battery();

	if (TAKE(manager->on_battery, on_battery) == on_battery && !rule_changed)
		return;
	manager->rule_serial++;
	log_debug("Applying [%s]", on_battery ? "on-battery" : "on-ac");
	for (struct panel *panel = manager->panels; panel; panel = panel->next)
		panel_follow_power(panel);
}

static void on_power_supply(struct udev_device *device, void *userdata)
{
	follow_power(userdata, false);
}

static void on_sleep(bool going_down, void *userdata)
{
	struct manager *manager = userdata;

	for (struct panel *panel = manager->panels; going_down && panel; panel = panel->next) {
		(void)dimmer_sync(&panel->dimmer, NULL);
		features_sync(panel);
	}
	/* Before waking, so that the first level written is already the new source's. */
	if (!going_down)
		follow_power(manager, false);
	manager->asleep = going_down;
	for (struct panel *panel = manager->panels; panel; panel = panel->next)
		panel_follow_sleep(panel);
	if (going_down)
		state_store_flush(&manager->state);
}

/* Only what is configured is watched: a battery reports often, and each report is a wake-up. */
static void watch_inputs(struct manager *manager)
{
	static const char *const subsystems[] = { POWER_SUBSYSTEM, NULL };
	const struct config *config = &manager->config;
	int r = 0;

	if (rule_is_empty(&config->on_battery) && rule_is_empty(&config->on_ac))
		device_watch_free(TAKE_PTR(manager->power_watch));
	else if (!manager->power_watch)
		r = device_watch_new(subsystems, on_power_supply, manager, &manager->power_watch);
	if (r < 0)
		log_warning_errno(r, "cannot watch the power supplies");

	r = 0;
	if (config->keys == KEYS_NEVER)
		keys_free(TAKE_PTR(manager->keys));
	else if (!manager->keys)
		r = keys_new(on_key, manager, &manager->keys);
	if (r < 0)
		log_warning_errno(r, "cannot watch the brightness keys");
}

static void load_profiles(struct manager *manager)
{
	struct profile_set profiles = { 0 };
	int r = profile_files_load(&profiles);

	if (r < 0) {
		log_warning_errno(r, "cannot read the profiles");
		profile_set_clear(&profiles);
		return;
	}
	log_problems(&profiles.problems);
	profile_set_clear(&manager->profiles);
	manager->profiles = profiles;
}

static int check_frequency(struct manager *manager, const struct config *config)
{
	struct hz_range allowed;

	if (!manager->panels || config->pwm_hz == 0)
		return 0;
	allowed = manager->panels->profile.pwm_range;
	if (config->pwm_hz >= allowed.min && config->pwm_hz <= allowed.max)
		return 0;
	strlist_add(&manager->config_problems,
		    "%s:%u: frequency: %u Hz is out of range; this panel takes %u to %u Hz",
		    manager->options.config, config->pwm_hz_line, config->pwm_hz, allowed.min,
		    allowed.max);
	return -ERANGE;
}

static void use_config(struct manager *manager, const struct config *config)
{
	bool battery_changed = !rule_equal(&config->on_battery, &manager->config.on_battery);
	bool mains_changed = !rule_equal(&config->on_ac, &manager->config.on_ac);
	bool had_panels = manager->panels;

	manager->config = *config;
	watch_inputs(manager);
	/* A new panel must know the power source, and a new rule the new limits. */
	if (!had_panels)
		follow_power(manager, false);
	discovery_scan(manager);
	follow_power(manager,
		     had_panels && (manager->on_battery ? battery_changed : mains_changed));
}

int manager_reload(struct manager *manager, struct error *error)
{
	bool had_console_refresh = manager->config.console_refresh;
	char problems[MESSAGE_MAX];
	struct config config;
	int r;

	strlist_clear(&manager->config_problems);
	load_profiles(manager);
	r = config_load(manager->options.config, &config, &manager->config_problems);
	if (r >= 0) {
		/* The frequency is held to the limits of the profiles just read. */
		discovery_scan(manager);
		r = check_frequency(manager, &config);
	}
	log_problems(&manager->config_problems);
	collect_problems(manager);
	use_config(manager, r < 0 ? &manager->config : &config);
	if (r < 0)
		return error_set(
			error, -EINVAL, "the old configuration stays in force: %s",
			strlist_join(&manager->config_problems, problems, sizeof(problems)));

	for (struct panel *panel = manager->panels; panel; panel = panel->next)
		if (config.console_refresh && !had_console_refresh)
			refresh_apply(panel);
	log_info("Reloaded the configuration and the profiles");
	return 0;
}

static int start_parts(struct manager *manager)
{
	int r;

	manager->state.problems_changed = collect_problems;
	manager->state.userdata = manager;
	r = state_store_open(&manager->state, manager->options.state_dir);
	if (r >= 0)
		r = refresh_queue_init(manager);
	if (r >= 0)
		r = ambient_sensor_init(manager);
	if (r >= 0)
		r = discovery_init(manager);
	return r < 0 ? r : sleep_watch_new(manager->bus, on_sleep, manager, &manager->sleep_watch);
}

int manager_start(struct manager *manager)
{
	struct config config;
	int r;

	fd_store_inherit(&manager->fds);
	r = start_parts(manager);
	if (r < 0)
		return r;
	r = seat_watch_new(on_seat_changed, manager, &manager->seat_watch);
	if (r < 0)
		log_warning_errno(r, "cannot watch logind's sessions");
	manager_update_session(manager);

	/* One bad line must not leave a board dark, so at the start the other lines hold. */
	(void)config_load(manager->options.config, &config, &manager->config_problems);
	log_problems(&manager->config_problems);
	load_profiles(manager);
	collect_problems(manager);

	manager->taking_over = manager->fds.count > 0;
	use_config(manager, &config);
	manager->taking_over = false;
	if (!manager->panels)
		log_info("No built-in panel is connected; waiting for one");
	return 0;
}

void manager_finish(struct manager *manager)
{
	while (manager->panels) {
		features_sync(manager->panels);
		features_close(manager->panels); /* first, so that no test pattern gets lit */
		brightness_stop(manager->panels);
		panel_remove(manager->panels);
	}
	state_store_flush(&manager->state);

	agents_clear(manager);
	refresh_queue_finish(manager);
	ambient_sensor_finish(manager);
	discovery_finish(manager);
	keys_free(manager->keys);
	device_watch_free(manager->power_watch);
	seat_watch_free(manager->seat_watch);
	sleep_watch_free(manager->sleep_watch);
	fd_store_close(&manager->fds);
	state_store_close(&manager->state);
	profile_set_clear(&manager->profiles);
	strlist_clear(&manager->config_problems);
	strlist_clear(&manager->problems);
}
