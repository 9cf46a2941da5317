/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/brightness/ambient.h"
#include "daemon/brightness/binding.h"
#include "daemon/brightness/control.h"
#include "daemon/choices.h"
#include "daemon/refresh/override.h"
#include "daemon/refresh/refresh.h"
#include "daemon/state.h"
#include "daemon/switches.h"

#define PANEL_GONE "the panel has gone, or paneld is stopping"

#define DEPARTED_MAX 4

/* A panel that has gone, and goes on where it was if it returns. */
struct departed_panel {
	char id[PANEL_ID_MAX];
	struct choices choices;
	uint64_t rule_serial;
};

/* A connected built-in panel, and each of its capabilities. */
struct panel {
	struct manager *manager;
	struct panel *next;
	/* The configuration's devices and pins are its own. No other panel inherits them. */
	bool configured;

	char id[PANEL_ID_MAX];
	struct connector connector;
	struct edid *edid; /* NULL if there is none that can be read */
	struct error edid_fault;
	struct profile profile;
	char profile_reason[MESSAGE_MAX];
	struct strlist warnings;
	struct choices choices;

	struct binding binding;
	struct dimmer dimmer;
	struct ambient ambient;
	struct features features;
	struct refresh refresh;
	struct override override;
};

/* Adds a panel to the manager's. It touches no device until panel_update(). */
int panel_add(struct manager *manager, const struct connector *connector, struct panel **ret);

/* Also fails the requests that wait for it. */
void panel_remove(struct panel *panel);

/* Follows a change of the devices, the configuration or the profiles. */
void panel_update(struct panel *panel);

/* Whether the connector's EDID still names the same model. If so, it replaces the panel's. */
bool panel_confirm_identity(struct panel *panel);
void panel_reread_edid(struct panel *panel);

bool panel_is_main(const struct panel *panel);
bool panel_is_wired(const struct panel *panel);

/* Behind a multiplexer two GPUs may claim one panel. Finds the other claim, or NULL. */
struct panel *panel_find_twin(const struct panel *panel);

/* amdgpu's panel_power_savings, read now; or -1. */
int32_t panel_power_savings(const struct panel *panel);

/* Records the user's choice, and saves it. */
void panel_choose(struct panel *panel, struct setting setting, double value);
void panel_save(struct panel *panel);

/* What a setting should be, or NAN to leave it alone. The device has current. */
double panel_wanted(struct panel *panel, struct setting setting, double current);

/* Applies the rule of the manager's power source. */
void panel_follow_power(struct panel *panel);

/* Follows the manager's asleep. */
void panel_follow_sleep(struct panel *panel);
