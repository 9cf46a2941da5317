/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "daemon/common/setting-names.h"
#include "daemon/common/slider-report.h"
#include "daemon/system/seat.h"
#include "lib/common/loop.h"
#include "lib/model/rates.h"

#define AGENT_OUTPUTS_MAX 4
#define OUTPUT_NAME_MAX 32
/* An agent gives up on its compositor after four seconds, so a longer silence is its own. */
#define AGENT_ANSWER_US (4500 * USEC_PER_MSEC)
#define AGENT_SILENT "paneld-agent did not answer: it or the compositor hangs or has ended"

struct agent_output {
	char name[OUTPUT_NAME_MAX];
	double rate; /* 0 if it is off */
	struct rate_list rates;
	enum sync_mode sync;
	char sync_obstacle[MESSAGE_MAX];
};

struct agent_report {
	struct agent_output outputs[AGENT_OUTPUTS_MAX];
	size_t count;
};

/* One paneld-agent's connection. */
struct agent {
	struct agents *agents;
	struct agent *next;
	sd_bus_track *track;
	char name[64]; /* unique, on the bus */
	uid_t uid;
	uint64_t serial; /* new with each registration, and 0 before the first */
	char session[SESSION_ID_MAX];
	char backend[16];
	struct strlist automatic; /* the outputs whose sync, if on, is of the automatic kind */
	struct agent_report report;
	sd_bus_slot *call; /* the one request that it has not answered, or NULL */
	uint64_t ticket;   /* that request's number */
	uint64_t asked_us;
	struct slider_report slider; /* by_user is set only while the report is passed on */
	bool game;		     /* GameMode has a client in its session */
};

struct agent_answer {
	uint64_t ticket;
	int result;
	bool may_still_happen; /* it failed, but the compositor has not refused it */
	struct error error;
};

/* One panel's interest in the agents. */
struct agent_listener {
	struct agent_listener *next;
	const char *connector;
	char alias[OUTPUT_NAME_MAX]; /* the agent's name for the connector, if that differs */

	/* The active session or the set of agents may have changed. */
	void (*changed)(struct agent_listener *listener);
	/* The active agent reports a change that it was not asked for. */
	void (*reported)(struct agent_listener *listener);
	/* Any agent has answered, perhaps very late. After a success its report is new. */
	void (*answered)(struct agent_listener *listener, const struct agent_answer *answer);
};

/* The agents of all sessions. Set bus and desktop_changed, and the rest to zero. */
struct agents {
	sd_bus *bus;
	/* The active session, or its agent's slider or game, may have changed. */
	void (*desktop_changed)(struct agents *agents);
	struct agent *list; /* the last to register first */
	struct active_session session;
	struct agent_listener *listeners;
	uint64_t counter;
	bool watch_games;
	char connector[OUTPUT_NAME_MAX]; /* a panel's that is not internal by its name, or "" */
};

/* These take the arguments of the bus methods of the same names from message. */
int agents_register(struct agents *agents, sd_bus_message *message, uid_t uid, struct error *error);
int agents_set_automatic(struct agents *agents, sd_bus_message *message, uid_t uid,
			 struct error *error);
int agents_update(struct agents *agents, sd_bus_message *message, struct error *error);
int agents_report_slider(struct agents *agents, sd_bus_message *message, struct error *error);
int agents_report_game(struct agents *agents, sd_bus_message *message, struct error *error);

/* Has all agents, and those that come later, start or stop reporting games. */
void agents_watch_games(struct agents *agents, bool watch);

/* Has all agents, and those that come later, treat this connector as built in; "" for none. */
void agents_set_connector(struct agents *agents, const char *connector);

/* Reads logind's active session now, since its notification may still be on the way. */
void agents_read_session(struct agents *agents);

/* Both give NULL for none. */
struct agent *agents_active(const struct agents *agents);
const struct agent_output *agents_find_output(const struct agents *agents,
					      struct agent_listener *listener);

/* Asks for a value of SETTING_RATE or SETTING_SYNC. The agent's last call must have ended. */
int agent_ask(struct agent *agent, const char *output, const char *setting, double value,
	      struct error *error);

/* Blocks until the agent answers. An agent drops a request once the daemon has left the bus. */
int agent_set_rate_and_wait(struct agent *agent, const char *output, double hz,
			    struct error *error);

/* Stops waiting for the active agent's overdue answer, so that it can be asked again. */
void agents_drop_overdue_call(struct agents *agents);

/* Calls a method that has no answer. The agent's next report, or the device, shows its effect. */
void agent_tell(struct agent *agent, const char *method, const char *types, ...);

void agents_finish(struct agents *agents);
