/* SPDX-License-Identifier: MIT */
#include "daemon/refresh/agents.h"

#include <math.h>

#include "lib/common/bus-names.h"
#include "lib/common/bus.h"
#include "lib/common/log.h"

#define AGENTS_MAX 64
#define AGENTS_PER_USER_MAX 8

static double hz_from_milli(uint32_t millihertz)
{
	return millihertz <= RATE_HZ_MAX * 1000 ? millihertz / 1000.0 : 0;
}

static int read_output(const struct agent *agent, sd_bus_message *message, struct agent_output *ret)
{
	const char *name, *obstacle;
	const uint32_t *rates;
	uint32_t rate;
	size_t size;
	int sync, r = sd_bus_message_read(message, "su", &name, &rate);

	if (r >= 0)
		r = sd_bus_message_read_array(message, 'u', (const void **)&rates, &size);
	if (r >= 0)
		r = sd_bus_message_read(message, "bs", &sync, &obstacle);
	if (r < 0)
		return r;

	*ret = (struct agent_output){ .rate = hz_from_milli(rate) };
	TEXT_SET(ret->name, "%s", name);
	TEXT_SET(ret->sync_obstacle, "%s", obstacle);
	if (sync)
		ret->sync = strlist_contains(&agent->automatic, ret->name) ? SYNC_AUTO : SYNC_ON;
	for (size_t i = 0; i < size / sizeof(*rates); i++)
		if (hz_from_milli(rates[i]) >= 1)
			rate_list_add(&ret->rates, hz_from_milli(rates[i]));
	return sd_bus_message_exit_container(message);
}

static int read_report(struct agent *agent, sd_bus_message *message, struct error *error)
{
	struct agent_report report = { 0 };
	int r = sd_bus_message_enter_container(message, 'a', "(" BUS_AGENT_OUTPUT_FIELDS ")");

	while (r >= 0 && report.count < AGENT_OUTPUTS_MAX &&
	       sd_bus_message_enter_container(message, 'r', BUS_AGENT_OUTPUT_FIELDS) > 0)
		r = read_output(agent, message, &report.outputs[report.count++]);
	if (r < 0)
		return error_set_errno(error, -EBADMSG, "cannot read paneld-agent's outputs");
	agent->report = report;
	return 0;
}

void agents_read_session(struct agents *agents)
{
	seat_read_active(&agents->session);
	for (struct agent_listener *each = agents->listeners; each; each = each->next)
		each->changed(each);
	agents->desktop_changed(agents);
}

static void pass_on(struct agent *agent, struct agent_answer *answer)
{
	agent->call = sd_bus_slot_unref(agent->call);
	answer->ticket = agent->ticket;
	for (struct agent_listener *each = agent->agents->listeners; each; each = each->next)
		each->answered(each, answer);
}

static void agent_free(struct agent *agent)
{
	sd_bus_slot_unref(agent->call);
	sd_bus_track_unref(agent->track);
	strlist_clear(&agent->automatic);
	free(agent);
}
DEFINE_CLEANUP(struct agent *, agent_free)

static int on_left(sd_bus_track *track, void *userdata)
{
	CLEANUP(agent_freep) struct agent *agent = userdata;

	log_info("The agent of user %u has left", agent->uid);
	LIST_UNLINK(agent->agents->list, agent);
	if (agent->call)
		pass_on(agent, &(struct agent_answer){ 0, -ETIMEDOUT, true, { AGENT_SILENT } });
	agents_read_session(agent->agents);
	return 1;
}

static struct agent *find_sender(const struct agents *agents, sd_bus_message *message)
{
	const char *name = sd_bus_message_get_sender(message);
	struct agent *agent = agents->list;

	while (agent && !(name && streq(agent->name, name)))
		agent = agent->next;
	return agent;
}

static int find_or_add_sender(struct agents *agents, sd_bus_message *message, uid_t uid,
			      struct agent **ret, struct error *error)
{
	CLEANUP(agent_freep) struct agent *agent = NULL;
	unsigned all = 0, own = 0;

	*ret = find_sender(agents, message);
	if (*ret)
		return 0;
	for (const struct agent *other = agents->list; other; other = other->next) {
		all++;
		own += other->uid == uid;
	}
	if (all >= AGENTS_MAX || own >= AGENTS_PER_USER_MAX)
		return error_set(error, -EBUSY,
				 "too many agents: the limit is %d, and %d for one user",
				 AGENTS_MAX, AGENTS_PER_USER_MAX);

	agent = calloc(1, sizeof(*agent));
	if (!agent || bus_track_sender(message, &agent->track, on_left, agent) < 0)
		return error_set(error, -ECOMM, "cannot watch the agent");
	agent->agents = agents;
	agent->uid = uid;
	TEXT_SET(agent->name, "%s", sd_bus_message_get_sender(message));
	agent->next = agents->list;
	*ret = agents->list = TAKE_PTR(agent);
	return 0;
}

void agent_tell(struct agent *agent, const char *method, const char *types, ...)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;
	va_list args;
	int r = sd_bus_message_new_method_call(agent->agents->bus, &call, agent->name,
					       BUS_AGENT_PATH, BUS_AGENT, method);

	va_start(args, types);
	if (r >= 0)
		r = sd_bus_message_appendv(call, types, args);
	va_end(args);
	if (r >= 0)
		r = sd_bus_send(NULL, call, NULL);
	if (r < 0)
		log_warning_errno(r, "cannot send %s to paneld-agent", method);
}

void agents_watch_games(struct agents *agents, bool watch)
{
	if (TAKE(agents->watch_games, watch) == watch)
		return;
	for (struct agent *agent = agents->list; agent; agent = agent->next) {
		agent->game = false;
		agent_tell(agent, "WatchGames", "b", agents->watch_games);
	}
}

void agents_set_connector(struct agents *agents, const char *connector)
{
	TEXT_SET(agents->connector, "%s", connector);
	for (struct agent *agent = agents->list; agent; agent = agent->next)
		agent_tell(agent, "SetConnector", "s", agents->connector);
}

int agents_register(struct agents *agents, sd_bus_message *message, uid_t uid, struct error *error)
{
	const char *session, *backend;
	struct agent *agent;
	int r = sd_bus_message_read(message, "ss", &session, &backend);

	if (r >= 0 && session[0] && !seat_session_belongs_to(session, uid))
		return error_set(error, -EACCES, "session '%.64s' is not one of yours", session);
	if (r >= 0)
		r = find_or_add_sender(agents, message, uid, &agent, error);
	if (r >= 0)
		r = read_report(agent, message, error);
	if (r < 0)
		return r;

	if (agent->serial == 0)
		agent_tell(agent, "SetConnector", "s", agents->connector);
	if (agent->serial == 0 && agents->watch_games)
		agent_tell(agent, "WatchGames", "b", agents->watch_games);
	agent->serial = ++agents->counter;
	TEXT_SET(agent->session, "%s", session);
	TEXT_SET(agent->backend, "%s", backend);
	LIST_UNLINK(agent->agents->list, agent);
	agent->next = TAKE(agents->list, agent);
	log_info("An agent of user %u has registered, for %s", uid, agent->backend);
	agents_read_session(agents);
	return 0;
}

int agents_set_automatic(struct agents *agents, sd_bus_message *message, uid_t uid,
			 struct error *error)
{
	struct agent *agent;
	const char *name;
	int r = find_or_add_sender(agents, message, uid, &agent, error);

	if (r < 0)
		return r;
	strlist_clear(&agent->automatic);
	r = sd_bus_message_enter_container(message, 'a', "s");
	while (r >= 0 && agent->automatic.count < AGENT_OUTPUTS_MAX &&
	       sd_bus_message_read(message, "s", &name) > 0)
		r = strlist_add(&agent->automatic, "%.*s", OUTPUT_NAME_MAX - 1, name);
	return MIN(r, 0);
}

int agents_update(struct agents *agents, sd_bus_message *message, struct error *error)
{
	struct agent *agent = find_sender(agents, message);
	int r;

	if (!agent || agent->serial == 0)
		return error_set(error, -EACCES, "only a registered agent may report outputs");
	agents_read_session(agents);
	r = read_report(agent, message, error);
	if (r >= 0 && agent == agents_active(agents))
		for (struct agent_listener *each = agents->listeners; each; each = each->next)
			each->reported(each);
	return r;
}

int agents_report_slider(struct agents *agents, sd_bus_message *message, struct error *error)
{
	struct agent *agent = find_sender(agents, message);
	uint32_t position, backlight;
	const char *connector;
	int by_user, r;

	if (!agent || agent->serial == 0)
		return error_set(error, -EACCES, "only a registered agent may report a slider");
	r = sd_bus_message_read(message, "suub", &connector, &position, &backlight, &by_user);
	if (r < 0)
		return r;
	if (position > SLIDER_MAX || backlight > SLIDER_MAX)
		return error_set(error, -ERANGE, "a slider runs from 0 to %u", SLIDER_MAX);

	agent->slider = (struct slider_report){ "", position, backlight, by_user };
	TEXT_SET(agent->slider.connector, "%s", connector);
	agents->desktop_changed(agents);
	agent->slider.by_user = false;
	return 0;
}

int agents_report_game(struct agents *agents, sd_bus_message *message, struct error *error)
{
	struct agent *agent = find_sender(agents, message);
	int game, r = sd_bus_message_read(message, "b", &game);

	if (!agent || agent->serial == 0)
		return error_set(error, -EACCES, "only a registered agent may report a game");
	if (r < 0)
		return r;
	agent->game = game && agents->watch_games;
	agents->desktop_changed(agents);
	return 0;
}

struct agent *agents_active(const struct agents *agents)
{
	const struct active_session *session = &agents->session;

	for (struct agent *agent = agents->list; agent && session->id[0]; agent = agent->next)
		if (agent->serial > 0 && agent->uid == session->uid &&
		    (!agent->session[0] || streq(agent->session, session->id)))
			return agent;
	return NULL;
}

static const struct agent_output *find_named(const struct agent_report *report, const char *name)
{
	for (size_t i = 0; name[0] && i < report->count; i++)
		if (streq(report->outputs[i].name, name))
			return &report->outputs[i];
	return NULL;
}

/* Finds the output by the connector's name, or else by an alias that is no panel's own name. */
static const struct agent_output *find_known(const struct agent *agent,
					     const struct agent_listener *listener)
{
	const struct agent_output *output = find_named(&agent->report, listener->connector);

	for (const struct agent_listener *each = agent->agents->listeners; each; each = each->next)
		if (listener->alias[0] && streq(each->connector, listener->alias))
			return output;
	return output ? output : find_named(&agent->report, listener->alias);
}

const struct agent_output *agents_find_output(const struct agents *agents,
					      struct agent_listener *listener)
{
	const struct agent *agent = agents_active(agents);
	const struct agent_output *output = agent ? find_known(agent, listener) : NULL;
	unsigned spare = agent ? (1U << agent->report.count) - 1 : 0;

	/* Until the agent has heard of a configured connector, it lists only other panels. */
	if (output || !agent ||
	    (agents->connector[0] && streq(listener->connector, agents->connector)))
		return output;
	/*
	 * X11 drivers, and Mutter with two GPUs, number connectors their own way. If one panel and
	 * one output are left over, they belong together. The alias remembers that, because the
	 * pair could not be worked out again once a second panel has come.
	 */
	for (const struct agent_listener *each = agents->listeners; each; each = each->next) {
		output = find_known(agent, each);
		if (output)
			spare &= ~(1U << (output - agent->report.outputs));
		else if (each != listener)
			return NULL;
	}
	if (__builtin_popcount(spare) != 1)
		return NULL;
	output = &agent->report.outputs[__builtin_ctz(spare)];
	TEXT_SET(listener->alias, "%s", output->name);
	return output;
}

static int on_answer(sd_bus_message *reply, void *userdata, sd_bus_error *unused)
{
	const sd_bus_error *failure = sd_bus_message_get_error(reply);
	struct agent *agent = userdata;
	struct agent_answer answer = { .result = -EIO };

	if (sd_bus_error_has_name(failure, BUS_ERROR_NOT_SUPPORTED))
		answer.result = -EOPNOTSUPP;
	else if (sd_bus_error_has_name(failure, BUS_ERROR_BUSY))
		answer.result = -EBUSY;
	else
		answer.may_still_happen =
			failure && !sd_bus_error_has_name(failure, BUS_ERROR_FAILED);

	if (!failure)
		answer.result = read_report(agent, reply, &answer.error);
	else if (find_sender(agent->agents, reply) == agent)
		error_set(&answer.error, 0, "%s",
			  failure->message ? failure->message : failure->name);
	else
		answer.result = error_set(&answer.error, -ETIMEDOUT, AGENT_SILENT);
	pass_on(agent, &answer);
	return 0;
}

static int new_order(const struct agent *agent, const char *output, const char *setting,
		     double value, sd_bus_message **ret)
{
	const char *sync_method = value == SYNC_AUTO ? "SetAutomaticSync" : "SetAdaptiveSync";
	bool is_rate = streq(setting, SETTING_RATE);
	int r = sd_bus_message_new_method_call(agent->agents->bus, ret, agent->name, BUS_AGENT_PATH,
					       BUS_AGENT, is_rate ? "SetRate" : sync_method);

	if (r < 0)
		return r;
	if (is_rate)
		return sd_bus_message_append(*ret, "su", output, (uint32_t)lround(value * 1000));
	return sd_bus_message_append(*ret, value == SYNC_AUTO ? "s" : "sb", output,
				     value == SYNC_ON);
}

int agent_ask(struct agent *agent, const char *output, const char *setting, double value,
	      struct error *error)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *order = NULL;
	int r = new_order(agent, output, setting, value, &order);

	/* There is no timeout, because even a very late answer tells what the panel runs at. */
	if (r >= 0)
		r = sd_bus_call_async(NULL, &agent->call, order, on_answer, agent, UINT64_MAX);
	if (r < 0)
		return error_set_errno(error, -ECOMM, "cannot ask paneld-agent");
	agent->ticket = ++agent->agents->counter;
	agent->asked_us = now_us();
	return 0;
}

int agent_set_rate_and_wait(struct agent *agent, const char *output, double hz, struct error *error)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *order = NULL;
	CLEANUP(sd_bus_error_free) sd_bus_error failure = SD_BUS_ERROR_NULL;
	int r = new_order(agent, output, SETTING_RATE, hz, &order);

	if (r >= 0)
		r = sd_bus_call(NULL, order, AGENT_ANSWER_US, &failure, NULL);
	if (r < 0)
		return error_set(error, -EIO, "%s",
				 failure.message ? failure.message : strerror(-r));
	return 0;
}

void agents_drop_overdue_call(struct agents *agents)
{
	struct agent *agent = agents_active(agents);

	if (agent && now_us() >= agent->asked_us + AGENT_ANSWER_US)
		agent->call = sd_bus_slot_unref(agent->call);
}

void agents_finish(struct agents *agents)
{
	while (agents->list)
		agent_free(TAKE(agents->list, agents->list->next));
}
