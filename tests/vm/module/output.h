/* SPDX-License-Identifier: MIT */
#pragma once

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_edid.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "laptop.h"

#if LINUX_VERSION_CODE >= KERNEL_VERSION(7, 2, 0)
#define drm_atomic_state drm_atomic_commit
#endif

struct output {
	struct drm_plane primary;
	struct drm_plane cursor;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	bool link_can_sync;
	u8 eeprom[4 * EDID_LENGTH];
	size_t eeprom_size;
	bool caches_edid;
	const struct drm_edid *cached_edid;
};

int output_init(struct output *output, struct drm_device *drm, int type, bool link_can_sync);
/* Puts a display with this EDID on the connector; with no digits, none. */
int output_connect(struct output *output, const char *hex, size_t length);
/* Reads the EDID now and never again. */
void output_cache_edid(struct output *output);
