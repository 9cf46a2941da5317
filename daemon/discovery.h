/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/devices.h"
#include "daemon/loop.h"

struct manager;
struct panel;

/* Keeps the manager's panels, and their devices, in step with the kernel's. */
struct discovery {
	struct device_watch *watch;
	sd_event_source *scan, *recheck, *line_retry;
};

int discovery_init(struct manager *manager);
void discovery_finish(struct manager *manager);
void discovery_scan(struct manager *manager);

/* A panel without video may turn out to be a phantom, of which no event tells. */
void discovery_panel_is_dark(const struct panel *panel);
