/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/common/host.h"
#include "daemon/common/wiring.h"
#include "daemon/hardware/switch.h"

struct feature {
	struct features *features;
	struct profile_feature declared; /* pin is 0 for an overdrive that no profile declares */
	char line[WIRING_NAME_MAX];	 /* "" if no GPIO line is bound to it */
	struct panel_switch *device;	 /* NULL if it cannot be reached */
	bool on;
	int obstacle_code;
	struct error obstacle;
};

/* The part that sets overdrive and the other switches of one panel's profile. */
struct features {
	struct host *host;
	const struct profile *profile;
	const struct profile_set *profiles; /* all of them, to explain an unknown name */
	const struct wiring *wiring;
	struct fd_store *fds;
	bool owns_firmware_switch; /* a laptop has only one, which is for its main panel */

	struct feature items[PROFILE_FEATURES_MAX + 1];
	size_t count;
};

/* Opens what the profile and the wiring allow, and restores the state of new ones. */
void features_update(struct features *features, struct strlist *warnings);

/* Closes those that depend on the device at syspath. */
void features_forget(struct features *features, const char *syspath);

/* Ends the self-test, and closes all. */
void features_close(struct features *features);

/* Reads the devices, and adopts what other programs have changed. */
void features_look(struct features *features);

/* Sets each to what the host wants. It also writes one that shows that already. */
void features_resume(struct features *features);

/* Whether the panel has a switch of this name that can be reached. It opens nothing. */
int features_check(const struct features *features, const char *name, struct error *error);

int features_find(struct features *features, const char *name, struct feature **ret,
		  struct error *error);
int feature_set(struct feature *feature, bool on, struct error *error);
int feature_apply(struct feature *feature, struct error *error);
int feature_toggle(struct feature *feature, struct error *error);
