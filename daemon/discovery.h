/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/devices.h"
#include "daemon/panel.h"

/* Keeps the machine's panels, and their devices, in step with the kernel's. */
struct discovery {
	struct machine *machine;
	struct device_watch *watch;
	sd_event_source *recheck, *line_retry;
};

int discovery_init(struct discovery *discovery, struct machine *machine);
void discovery_finish(struct discovery *discovery);
void discovery_scan(struct discovery *discovery);
