/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "lib/common/macros.h"

/* Follows the active profile of power-profiles-daemon or tuned-ppd. */
struct power_profiles;

/* The handler is called when the profile may have changed. It may free the object. */
int power_profiles_new(sd_bus *bus, void (*handler)(void *userdata), void *userdata,
		       struct power_profiles **ret);
void power_profiles_free(struct power_profiles *profiles);
DEFINE_CLEANUP(struct power_profiles *, power_profiles_free)

/* Such as "power-saver"; NULL before the first answer, and while no such service runs. */
const char *power_profiles_active(const struct power_profiles *profiles);
