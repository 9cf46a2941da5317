/* SPDX-License-Identifier: MIT */
#include "daemon/situations.h"

#include "daemon/apply.h"
#include "lib/common/log.h"

#define BATTERY_POLL_US (60 * USEC_PER_SEC)
#define UPOWER "org.freedesktop.UPower"

static const struct bus_property upower_percentage = {
	UPOWER, "/org/freedesktop/UPower/devices/DisplayDevice", UPOWER ".Device",
	.name = "Percentage"
};

/* Old releases of power-profiles-daemon have only the second name. */
static const struct bus_property active_profile[] = {
	{ UPOWER ".PowerProfiles", "/org/freedesktop/UPower/PowerProfiles", UPOWER ".PowerProfiles",
	  .name = "ActiveProfile" },
	{ "net.hadess.PowerProfiles", "/net/hadess/PowerProfiles", "net.hadess.PowerProfiles",
	  .name = "ActiveProfile" },
};

static bool has_rule(const struct situations *situations, enum situation situation)
{
	return situations->machine->stack.rules[situation].values.count > 0;
}

static void set(struct situations *situations, enum situation situation, bool holds)
{
	struct machine *machine = situations->machine;

	holds &= has_rule(situations, situation);
	if (machine->stack.rules[situation].in_force == holds)
		return;
	/* The first look judged what others wrote. Another would judge it by half a change. */
	if (!timer_is_started(&machine->apply_soon))
		machine_look(machine);
	log_debug("The rule for %s %s", situation_name(situation), holds ? "begins" : "ends");
	stack_set_situation(&machine->stack, situation, holds);
	timer_start_soon(&machine->apply_soon);
}

static void apply_changes(struct situations *situations)
{
	if (timer_is_started(&situations->machine->apply_soon))
		(void)apply_stack(situations->machine, APPLY_FADING, NULL);
}

static void read_power(struct situations *situations)
{
	const struct machine *machine = situations->machine;
	struct power power = situations->supplies.devices.source ? power_read()
								 : (struct power){ .percent = -1 };
	/* One more percent ends nothing, or a reading that wavers would make the screen flicker. */
	int low = (int)machine->config.low_battery +
		  machine->stack.rules[SITUATION_LOW_BATTERY].in_force;

	set(situations, SITUATION_AC, !power.on_battery);
	set(situations, SITUATION_BATTERY, power.on_battery);
	set(situations, SITUATION_LOW_BATTERY,
	    power.on_battery && power.percent >= 0 && power.percent <= low);

	/* Many batteries send no event as they drain. UPower polls them, or else we must. */
	if (power.on_battery && has_rule(situations, SITUATION_LOW_BATTERY) &&
	    !machine->stack.rules[SITUATION_LOW_BATTERY].in_force && !situations->upower.present)
		timer_start(&situations->battery_timer, BATTERY_POLL_US);
	else
		timer_stop(&situations->battery_timer);
}

void situations_read_power(struct situations *situations)
{
	read_power(situations);
	apply_changes(situations);
}

static void on_power(void *userdata)
{
	situations_read_power(userdata);
}

static void read_profile(struct situations *situations)
{
	const char *active = situations->profiles[situations->profiles[0].text[0] ? 0 : 1].text;

	for (int i = SITUATION_POWER_SAVER; i <= SITUATION_PERFORMANCE; i++)
		set(situations, i, streq(active, situation_name(i)));
}

static void on_profile(void *userdata)
{
	read_profile(userdata);
	apply_changes(userdata);
}

void situations_follow_game(struct situations *situations)
{
	const struct agent *agent = agents_active(&situations->machine->agents);

	set(situations, SITUATION_GAME, agent && agent->game);
}

static void watch(struct situations *situations)
{
	bool charge = has_rule(situations, SITUATION_LOW_BATTERY);
	int r = power_watch_enable(&situations->supplies,
				   charge || has_rule(situations, SITUATION_AC) ||
					   has_rule(situations, SITUATION_BATTERY));

	if (r < 0)
		log_warning_errno(r, "cannot watch the power supplies");
	property_watch_enable(&situations->upower, situations->bus, charge);
	for (size_t i = 0; i < ARRAY_SIZE(situations->profiles); i++)
		property_watch_enable(&situations->profiles[i], situations->bus,
				      has_rule(situations, SITUATION_POWER_SAVER) ||
					      has_rule(situations, SITUATION_PERFORMANCE));
	agents_watch_games(&situations->machine->agents, has_rule(situations, SITUATION_GAME));
}

static void take_rules(struct situations *situations)
{
	struct machine *machine = situations->machine;

	machine_look(machine);
	timer_start_soon(&machine->apply_soon);
	for (int i = 0; i < SITUATIONS; i++)
		stack_set_rule(&machine->stack, i, &machine->config.rules[i],
			       &machine->state.state.rules[i]);
	watch(situations);
	read_power(situations);
	read_profile(situations);
	situations_follow_game(situations);
}

void situations_follow_rules(struct situations *situations)
{
	take_rules(situations);
	apply_changes(situations);
}

int situations_set_rule(struct situations *situations, enum situation situation,
			const struct settings *rule, struct request *request)
{
	struct machine *machine = situations->machine;
	const struct settings before = machine->state.state.rules[situation];
	int r = state_store_put_rule(&machine->state, situation, rule, &request->error);

	if (r < 0)
		return r;
	FOR_EACH_SETTING (item, &machine->config.rules[situation])
		if (!settings_find(rule, item->name) &&
		    (rule->count == 0 || settings_find(&before, item->name)))
			strlist_add(&request->notes, "%s = %s stays: it is under [on-%s] in %s",
				    rule_key(item->name), RULE_VALUE(item),
				    situation_name(situation), machine->options.config);
	if (machine->panels)
		apply_warn(machine->panels, rule, "", &request->notes);
	take_rules(situations);
	return apply_stack(machine, APPLY_FADING, request);
}

void situations_init(struct situations *situations, struct machine *machine, sd_bus *bus)
{
	*situations = (struct situations){ .machine = machine, .bus = bus };
	situations->battery_timer = TIMER(on_power, situations);
	situations->supplies = (struct power_watch){ on_power, .userdata = situations };
	situations->upower =
		(struct property_watch){ &upower_percentage, on_power, .userdata = situations };
	for (size_t i = 0; i < ARRAY_SIZE(situations->profiles); i++)
		situations->profiles[i] = (struct property_watch){ &active_profile[i], on_profile,
								   .userdata = situations };
}

void situations_finish(struct situations *situations)
{
	(void)power_watch_enable(&situations->supplies, false);
	property_watch_enable(&situations->upower, NULL, false);
	for (size_t i = 0; i < ARRAY_SIZE(situations->profiles); i++)
		property_watch_enable(&situations->profiles[i], NULL, false);
	timer_finish(&situations->battery_timer);
}
