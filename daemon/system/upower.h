/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "lib/common/macros.h"

/*
 * Many batteries send no event as they drain. UPower polls them anyway, so its signals tell us when
 * to look again.
 */
struct upower_watch;

/* The handler is called when the charge changes, or UPower comes or goes. It may free the watch. */
int upower_watch_new(sd_bus *bus, void (*handler)(void *userdata), void *userdata,
		     struct upower_watch **ret);
void upower_watch_free(struct upower_watch *watch);
DEFINE_CLEANUP(struct upower_watch *, upower_watch_free)

/* False until UPower has answered. */
bool upower_is_running(const struct upower_watch *watch);
