/* SPDX-License-Identifier: MIT */
#include <math.h>

#include "daemon/apply.h"
#include "daemon/bus/interfaces.h"

DEFINE_METHOD(reload, .action = ACTION_RELOAD)
{
	return manager_reload(call->context->manager, &call->request.error);
}

/* Reads the call's a{ss} into values. In a rule, an empty text takes a setting out. */
static int read_values(struct call *call, bool is_hold, struct settings *values)
{
	const struct profile_set *profiles = &call->context->manager->machine.profiles;
	struct error *error = &call->request.error;
	char setting[SETTING_NAME_MAX];
	const char *key, *text;
	int r = sd_bus_message_enter_container(call->message, 'a', "{ss}");

	while (r >= 0 && (r = sd_bus_message_read(call->message, "{ss}", &key, &text)) > 0) {
		r = rule_find_setting(key, is_hold ? "a hold" : "a rule", is_hold, profiles,
				      setting, error);
		if (r >= 0)
			r = *text || is_hold ? rule_put(values, setting, text, error)
					     : settings_put(values, setting, NAN);
		if (r < 0)
			return error_set(error, r, "%.64s: %s", key, error->message);
	}
	return r;
}

/* Only root may name another user's session, as it does under sudo. */
static int read_owner(struct call *call, struct hold_owner *ret)
{
	const char *session;
	int r = sd_bus_message_read(call->message, "s", &session);

	if (r >= 0)
		r = authority_sender_uid(&call->context->authority, call->message, &ret->uid,
					 &call->request.error);
	if (r < 0)
		return r;
	TEXT_SET(ret->session, "%s",
		 ret->uid == 0 || seat_session_belongs_to(session, ret->uid) ? session : "");
	return 0;
}

/* A hold needs the right of the most guarded setting that it names. */
static int check_hold(struct call *call)
{
	struct settings values = { 0 };
	int r = sd_bus_message_skip(call->message, "ss");

	if (r >= 0)
		r = read_values(call, true, &values);
	if (r >= 0 && values.count == 0)
		return error_set(&call->request.error, -EINVAL, "a hold needs a setting");
	FOR_EACH_SETTING (item, &values) {
		const char *action = setting_find(item->name)->action;

		if (streq(action, ACTION_SELF_TEST) && item->value == 0)
			action = ACTION_CHANGE_SETTINGS;
		if (streq(action, ACTION_SELF_TEST) || streq(call->action, ACTION_SET_BRIGHTNESS))
			call->action = action;
	}
	return r;
}

DEFINE_METHOD(hold, .action = ACTION_SET_BRIGHTNESS, .check = check_hold,
	      .reply = REPLY_ID_AND_NOTES)
{
	struct overlay overlay = { .kind = OVERLAY_HOLD };
	struct hold_owner owner;
	const char *who;
	int r = read_owner(call, &owner);

	if (r >= 0)
		r = sd_bus_message_read(call->message, "s", &who);
	if (r >= 0)
		r = read_values(call, true, &overlay.values);
	if (r < 0)
		return r;
	TEXT_SET(overlay.name, "%s", who);
	return holds_add(&call->context->manager->holds, &owner, &overlay, call->message, &call->id,
			 &call->request);
}

DEFINE_METHOD(release_hold, .reply = REPLY_NOTES)
{
	uint32_t id;
	int r = sd_bus_message_read(call->message, "u", &id);

	return r < 0 ? r
		     : holds_release(&call->context->manager->holds, id, call->message,
				     &call->request);
}

DEFINE_METHOD(dim, .setting = SETTING_BRIGHTNESS)
{
	struct hold_owner owner;
	double level;
	int r = read_owner(call, &owner);

	if (r >= 0)
		r = sd_bus_message_read(call->message, "d", &level);
	return r < 0 ? r : holds_dim(&call->context->manager->holds, &owner, level, &call->request);
}

/* Whoever dimmed may undo it, also from a session that has gone into the background. */
static int check_undim(struct call *call)
{
	uid_t uid;
	int r = authority_sender_uid(&call->context->authority, call->message, &uid,
				     &call->request.error);

	if (r >= 0 && holds_dimmed_by(&call->context->manager->holds, uid))
		call->action = NULL;
	return r;
}

DEFINE_METHOD(undim, .setting = SETTING_BRIGHTNESS, .check = check_undim)
{
	return holds_undim(&call->context->manager->holds, &call->request);
}

/* Returns the situation that the call names, and the rule that it asks for. */
static int read_rule(struct call *call, struct settings *ret)
{
	const char *name;
	int situation, r = sd_bus_message_read(call->message, "s", &name);

	situation = r < 0 ? r : situation_find(name, &call->request.error);
	ret->count = 0;
	if (situation < 0 || sd_bus_message_at_end(call->message, true))
		return situation;
	*ret = call->context->manager->machine.state.state.rules[situation];
	r = read_values(call, false, ret);
	return r < 0 ? r : situation;
}

DEFINE_METHOD(set_rule, .action = ACTION_CHANGE_SETTINGS, .reply = REPLY_NOTES)
{
	struct settings rule;
	int situation = read_rule(call, &rule);

	return situation < 0 ? situation
			     : situations_set_rule(&call->context->manager->situations, situation,
						   &rule, &call->request);
}

static DEFINE_GETTER(get_version, struct manager *)
{
	sink_put(sink, "s", PANELD_VERSION);
}

static DEFINE_GETTER(get_main_panel, struct manager *)
{
	const struct panel *panel = (*field)->machine.panels;

	sink_put(sink, "o", panel ? TEXT(BUS_PANELS_PATH "/%s", panel->host.id) : "/");
}

static DEFINE_GETTER(get_panels, struct manager *)
{
	sink_open_array(sink, "(os)");
	for (const struct panel *panel = (*field)->machine.panels; panel; panel = panel->next)
		sink_put(sink, "(os)", TEXT(BUS_PANELS_PATH "/%s", panel->host.id),
			 panel->connector.name);
}

static DEFINE_GETTER(get_problems, struct manager *)
{
	sink_open_array(sink, "s");
	sink_put_strings(sink, (*field)->problems.items);
}

static DEFINE_GETTER(get_rules, struct manager *)
{
	const struct machine *machine = &(*field)->machine;

	sink_open_array(sink, "(ssssb)");
	for (int i = 0; i < SITUATIONS; i++) {
		const struct overlay *rule = &machine->stack.rules[i];

		FOR_EACH_SETTING (item, &rule->values) {
			bool is_users = settings_find(&machine->state.state.rules[i], item->name);

			sink_put(sink, "(ssssb)", rule->name, rule_key(item->name),
				 RULE_VALUE(item), is_users ? "user" : "configuration",
				 rule->in_force);
		}
	}
}

static DEFINE_GETTER(get_holds, struct manager *)
{
	sink_open_array(sink, "(sssb)");
	FOR_EACH_OVERLAY (each, &(*field)->machine.stack) {
		if (each->kind != OVERLAY_HOLD)
			continue;
		FOR_EACH_SETTING (item, &each->values)
			sink_put(sink, "(sssb)", each->name, rule_key(item->name), RULE_VALUE(item),
				 each->in_force);
	}
}

#define OF_MANAGER(name, type, getter, flags)                                                      \
	SD_BUS_PROPERTY(name, type, getter, offsetof(struct bus_context, manager), flags)

static const sd_bus_vtable manager_vtable[] = {
	SD_BUS_VTABLE_START(0),
	OF_MANAGER("Version", "s", get_version, CONSTANT),
	OF_MANAGER("MainPanel", "o", get_main_panel, SIGNALLED),
	OF_MANAGER("Panels", "a(os)", get_panels, SIGNALLED),
	OF_MANAGER("Problems", "as", get_problems, SIGNALLED),
	OF_MANAGER("Rules", "a(ssssb)", get_rules, SIGNALLED),
	OF_MANAGER("Holds", "a(sssb)", get_holds, SIGNALLED),
	METHOD("Reload", reload, "", ""),
	SD_BUS_METHOD_WITH_NAMES("Hold", "ssa{ss}", ARG(session) ARG(who) ARG(settings), "uas",
				 ARG(id) ARG(notes), on_hold, SD_BUS_VTABLE_UNPRIVILEGED),
	METHOD_WITH_NOTES("ReleaseHold", release_hold, "u", ARG(id)),
	METHOD("Dim", dim, "sd", ARG(session) ARG(percent)),
	METHOD("Undim", undim, "", ""),
	METHOD_WITH_NOTES("SetRule", set_rule, "sa{ss}", ARG(situation) ARG(settings)),
	METHOD_WITH_NOTES("ClearRule", set_rule, "s", ARG(situation)),
	SD_BUS_VTABLE_END,
};

const struct interface manager_interface = { BUS_MANAGER, manager_vtable, NULL };
