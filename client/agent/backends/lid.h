/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <systemd/sd-bus.h>

/* Hears from UPower, as Mutter does, when the lid opens or closes. */
struct lid {
	sd_bus *bus;
	bool moved; /* the caller clears it */
};

int lid_watch(struct lid *lid);
void lid_clear(struct lid *lid);
