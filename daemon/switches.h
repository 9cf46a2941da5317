/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/config.h"
#include "daemon/hardware/switch.h"

struct panel;

struct feature {
	struct panel *panel;
	struct profile_feature declared; /* pin is 0 for an overdrive that no profile declares */
	char line[CONFIG_NAME_MAX];	 /* "" if no GPIO line is bound to it */
	struct panel_switch *device;	 /* NULL if it cannot be reached */
	bool on;
	int obstacle_code;
	struct error obstacle;
};

/* Overdrive, and the other switches of a panel's profile. */
struct features {
	struct feature items[PROFILE_FEATURES_MAX + 1];
	size_t count;
};

/* Opens what the profile and the configuration allow, and restores new ones. Adds warnings. */
void features_update(struct panel *panel);

/* Closes those that depend on syspath. */
void features_forget(struct panel *panel, const char *syspath);

/* Ends the self-test, and closes all. */
void features_close(struct panel *panel);

/* Reads the devices, and adopts what other programs have changed. */
void features_sync(struct panel *panel);

/* Brings each to what the panel's choices want; with again, also one that shows it already. */
void features_apply(struct panel *panel, bool again);

int features_find(struct panel *panel, const char *name, struct feature **ret, struct error *error);
int feature_sync(struct feature *feature, struct error *error);
int feature_set(struct feature *feature, bool on, struct error *error);
