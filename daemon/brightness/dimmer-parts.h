/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/manager.h"

/* Between dimmer.c, which writes the device, and dimmer-follow.c, which reads it. */

static inline bool is_wired(const struct dimmer *dimmer)
{
	return dimmer->device->ops->wired;
}

static inline bool has_video(const struct dimmer *dimmer)
{
	return connector_is_on(&dimmer->panel->connector);
}

static inline bool is_asleep(const struct dimmer *dimmer)
{
	return dimmer->panel->manager->asleep;
}

void dimmer_publish(struct dimmer *dimmer);
void dimmer_stop_writing(struct dimmer *dimmer);
void dimmer_wait_for_video(struct dimmer *dimmer, bool waiting);
int dimmer_follow_init(struct dimmer *dimmer);
