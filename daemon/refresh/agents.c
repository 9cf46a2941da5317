/* SPDX-License-Identifier: MIT */
#include "daemon/refresh/agents.h"

#include <errno.h>

#include "daemon/manager.h"
#include "lib/common/bus-names.h"
#include "lib/common/log.h"
#include "lib/common/text.h"

#define AGENTS_MAX 64
#define AGENTS_PER_USER_MAX 8

static double hz_from_milli(uint32_t millihertz)
{
	return millihertz <= RATE_HZ_MAX * 1000 ? millihertz / 1000.0 : 0;
}

static int read_output(sd_bus_message *message, struct agent_output *ret)
{
	const char *connector, *obstacle;
	const uint32_t *rates;
	uint32_t rate;
	size_t size;
	int vrr, r = sd_bus_message_read(message, "su", &connector, &rate);

	if (r >= 0)
		r = sd_bus_message_read_array(message, 'u', (const void **)&rates, &size);
	if (r >= 0)
		r = sd_bus_message_read(message, "bs", &vrr, &obstacle);
	if (r < 0)
		return r;

	*ret = (struct agent_output){ .rate = hz_from_milli(rate), .vrr = vrr };
	TEXT_SET(ret->connector, "%s", connector);
	TEXT_SET(ret->sync_obstacle, "%s", obstacle);
	for (size_t i = 0; i < size / sizeof(*rates); i++)
		if (hz_from_milli(rates[i]) >= 1)
			rate_list_add(&ret->rates, hz_from_milli(rates[i]));
	return sd_bus_message_exit_container(message);
}

int agent_read_report(struct agent *agent, sd_bus_message *message, struct error *error)
{
	struct agent_report report = { 0 };
	int r = sd_bus_message_enter_container(message, 'a', "(" BUS_AGENT_OUTPUT_FIELDS ")");

	while (r >= 0 && report.count < AGENT_OUTPUTS_MAX &&
	       sd_bus_message_enter_container(message, 'r', BUS_AGENT_OUTPUT_FIELDS) > 0)
		r = read_output(message, &report.outputs[report.count++]);
	if (r < 0)
		return error_set_errno(error, -EBADMSG, "cannot read paneld-agent's outputs");
	agent->report = report;
	return 0;
}

static void agent_free(struct agent *agent)
{
	sd_bus_track_unref(agent->track);
	free(agent);
}
DEFINE_CLEANUP(struct agent *, agent_free)

static void agent_remove(struct agent *agent)
{
	struct agent **link = &agent->manager->agents;

	while (*link != agent)
		link = &(*link)->next;
	*link = agent->next;
	agent_free(agent);
}

static int on_left(sd_bus_track *track, void *userdata)
{
	struct agent *agent = userdata;
	struct manager *manager = agent->manager;

	log_info("The agent of user %u has left", agent->uid);
	agent_remove(agent);
	refresh_follow_controller(manager);
	return 1;
}

static int check_room(const struct manager *manager, uid_t uid, struct error *error)
{
	unsigned all = 0, own = 0;

	for (const struct agent *agent = manager->agents; agent; agent = agent->next) {
		all++;
		own += agent->uid == uid;
	}
	if (all < AGENTS_MAX && own < AGENTS_PER_USER_MAX)
		return 0;
	return error_set(error, -EBUSY, "too many agents: the limit is %d, and %d for one user",
			 AGENTS_MAX, AGENTS_PER_USER_MAX);
}

static int read_registration(struct agent *agent, sd_bus_message *message, struct error *error)
{
	const char *session, *backend;
	int r = sd_bus_message_read(message, "ss", &session, &backend);

	if (r < 0)
		return error_set_errno(error, -EINVAL, "cannot read the registration");
	if (session[0] && !seat_session_belongs_to(session, agent->uid))
		return error_set(error, -EACCES, "session '%.64s' is not one of yours", session);
	TEXT_SET(agent->name, "%s", sd_bus_message_get_sender(message));
	TEXT_SET(agent->session, "%s", session);
	TEXT_SET(agent->backend, "%s", backend);
	return agent_read_report(agent, message, error);
}

int agents_register(struct manager *manager, sd_bus_message *message, uid_t uid,
		    struct error *error)
{
	CLEANUP(agent_freep) struct agent *agent = calloc(1, sizeof(*agent));
	struct agent *earlier = agents_find(manager, sd_bus_message_get_sender(message));
	int r = earlier ? 0 : check_room(manager, uid, error);

	if (r < 0)
		return r;
	if (!agent)
		return error_set_errno(error, -ENOMEM, "cannot register the agent");
	agent->manager = manager;
	agent->uid = uid;
	agent->serial = ++manager->agent_serial;
	r = read_registration(agent, message, error);
	if (r < 0)
		return r;
	r = sd_bus_track_new(manager->bus, &agent->track, on_left, agent);
	if (r >= 0)
		r = sd_bus_track_add_sender(agent->track, message);
	if (r < 0)
		return error_set_errno(error, -ECOMM, "cannot watch the agent");

	log_info("An agent of user %u has registered, for %s", uid, agent->backend);
	if (earlier)
		agent_remove(earlier);
	agent->next = manager->agents;
	manager->agents = TAKE_PTR(agent);
	manager_update_session(manager);
	return 0;
}

int agents_update(struct manager *manager, sd_bus_message *message, struct error *error)
{
	struct agent *agent = agents_find(manager, sd_bus_message_get_sender(message));
	int r;

	if (!agent)
		return error_set(error, -EACCES, "only a registered agent may report outputs");
	manager_update_session(manager);
	r = agent_read_report(agent, message, error);
	if (r >= 0 && agent == agents_active(manager))
		refresh_follow_desktop(manager);
	return r;
}

struct agent *agents_find(const struct manager *manager, const char *name)
{
	struct agent *agent = manager->agents;

	while (agent && !(name && streq(agent->name, name)))
		agent = agent->next;
	return agent;
}

struct agent *agents_active(const struct manager *manager)
{
	const struct active_session *session = &manager->session;

	for (struct agent *agent = manager->agents; agent && session->id[0]; agent = agent->next)
		if (agent->uid == session->uid &&
		    (!agent->session[0] || streq(agent->session, session->id)))
			return agent;
	return NULL;
}

const struct agent_output *agent_find_output(const struct agent *agent, const struct panel *panel)
{
	const struct agent_report *report = &agent->report;

	for (size_t i = 0; i < report->count; i++)
		if (streq(report->outputs[i].connector, panel->connector.name))
			return &report->outputs[i];

	/* X11 drivers, and Mutter with two GPUs, number connectors their own way. */
	if (report->count == 1 && panel_is_main(panel) && !panel->next)
		return &report->outputs[0];
	return NULL;
}

void agents_clear(struct manager *manager)
{
	while (manager->agents)
		agent_remove(manager->agents);
}
