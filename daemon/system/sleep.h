/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "lib/common/macros.h"

struct sleep_watch;

/* Once this is called with true, logind delays the sleep or shutdown until we proceed. */
typedef void (*sleep_handler)(bool going_down, void *userdata);

int sleep_watch_new(sd_bus *bus, sleep_handler handler, void *userdata, struct sleep_watch **ret);
void sleep_watch_proceed(struct sleep_watch *watch);
void sleep_watch_free(struct sleep_watch *watch);
DEFINE_CLEANUP(struct sleep_watch *, sleep_watch_free)
