/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/devices.h"
#include "daemon/panel.h"

/* Keeps the machine's panels, and their devices, in step with the kernel's. */
struct discovery {
	struct machine *machine;
	struct device_watch watch;
	struct timer recheck, line_retry;
	void (*scanned)(void *userdata);
	void *userdata;
	uint64_t desktop; /* a hash of the active session and its agent */
};

int discovery_init(struct discovery *discovery, struct machine *machine);
void discovery_finish(struct discovery *discovery);
void discovery_scan(struct discovery *discovery);

/* A desktop's first modeset may reveal an EDID or move the picture, and no event tells of that. */
void discovery_follow_desktop(struct discovery *discovery);
