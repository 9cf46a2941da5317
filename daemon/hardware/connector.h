/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/sysfs.h"
#include "lib/model/driver.h"

#define CONNECTORS_MAX 8

/* A panel's connector. The functions read the kernel's cache, and wake no GPU. */
struct connector {
	char syspath[SYSPATH_MAX];
	char card[16]; /* "card0" */
	char name[32]; /* "eDP-1"; "" if the driver does no modesetting, and syspath is the card's
			*/
	char driver_name[32];
	const struct driver *driver;
	bool enabled;
	bool named; /* the configuration puts the main panel here */
	bool minor; /* it is a small second screen or a strip, and not what a person calls the
		       screen */
	uint32_t width, height; /* of its first mode, or 0 */
};

struct connector_list {
	struct connector connectors[CONNECTORS_MAX]; /* the connected ones, the best for a main
							panel first */
	size_t count;
	bool unprobed; /* the kernel does not know yet whether some other one is connected */
};

/* Finds the built-in ones and the named one, which may be "". */
int connectors_find(const char *named, struct connector_list *ret);

/* Lists a stand-in for the connector of each GPU that has none. */
int connectors_find_missing(struct connector_list *ret);

/* Whether it is a Touch Bar or the like, which is no screen. */
bool connector_is_strip(const struct connector *connector);

/* Whether the kernel says that the panel gets video now. */
bool connector_has_video(const struct connector *connector);

/* The same, but always true for a driver whose word means nothing. */
bool connector_is_on(const struct connector *connector);

/* Why no mode can be read or set on a stand-in. Returns -EOPNOTSUPP. */
int connector_explain_missing(const struct connector *connector, struct error *error);

/* ret_size is 0 for a panel without an EDID. */
int connector_read_edid(const struct connector *connector, char **ret, size_t *ret_size,
			struct error *error);

/* amdgpu's panel_power_savings, or -1. */
int32_t connector_power_savings(const struct connector *connector);
