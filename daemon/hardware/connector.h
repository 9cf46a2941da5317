/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/sysfs.h"
#include "lib/model/driver.h"

#define CONNECTORS_MAX 8

/* An eDP, LVDS or DSI connector. The functions read the kernel's cache, and wake no GPU. */
struct connector {
	char syspath[SYSPATH_MAX];
	char card[16]; /* "card0" */
	char name[32]; /* "eDP-1" */
	char driver_name[32];
	const struct driver *driver;
	bool enabled;
};

struct connector_list {
	struct connector connectors[CONNECTORS_MAX]; /* the connected ones, the enabled first */
	size_t count;
	bool unprobed; /* the kernel does not know yet whether some other one is connected */
};

int connectors_find(struct connector_list *ret);

/* Whether the panel gets video now. */
bool connector_is_on(const struct connector *connector);

/* ret_size is 0 for a panel without an EDID. */
int connector_read_edid(const struct connector *connector, char **ret, size_t *ret_size,
			struct error *error);

/* amdgpu's panel_power_savings, or -1. */
int32_t connector_power_savings(const struct connector *connector);
