/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/bus/authorize.h"
#include "daemon/bus/signals.h"
#include "daemon/manager.h"

#define SERVICE_SLOTS_MAX 8

/* paneld's presence on the bus. */
struct service {
	sd_bus *bus;
	struct manager *manager;
	sd_bus_slot *slots[SERVICE_SLOTS_MAX];
	size_t n_slots;
	struct authority authority;
	struct signals signals;
};

/* Connects, takes the name, and becomes the observer of manager, which is not started yet. */
int service_start(struct service *service, struct manager *manager, struct error *error);
void service_finish(struct service *service);

/* -ENXIO for none. */
int service_find_panel(const struct service *service, const char *path, struct panel **ret,
		       struct error *error);

/* The bus's error for a negative errno, which it also returns. */
int service_error(sd_bus_error *ret, int code, const struct error *error);
