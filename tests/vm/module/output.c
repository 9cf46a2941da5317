// SPDX-License-Identifier: MIT
/* A connector with a CRTC and planes of its own, so that the record can name it by its CRTC. */
#include <linux/hex.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "output.h"

/* i915 and amdgpu offer adaptive sync only for a range wider than this. */
#define MIN_SYNC_SPAN_HZ 10

static struct output *output_of(struct drm_connector *connector)
{
	return container_of(connector, struct output, connector);
}

static bool is_built_in(const struct drm_connector *connector)
{
	return connector->connector_type == DRM_MODE_CONNECTOR_eDP;
}

static int read_eeprom(void *context, u8 *to, unsigned int block, size_t size)
{
	const struct output *output = context;
	size_t start = block * EDID_LENGTH;

	if (start + size > output->eeprom_size)
		return -EIO;
	memcpy(to, output->eeprom + start, size);
	return 0;
}

/* The core puts drm.edid_firmware and debugfs's edid_override in front of the EEPROM. */
static const struct drm_edid *read_edid(struct output *output)
{
	return drm_edid_read_custom(&output->connector, read_eeprom, output);
}

static int get_modes(struct drm_connector *connector)
{
	struct output *output = output_of(connector);
	const struct drm_monitor_range_info *range = &connector->display_info.monitor_range;
	const struct drm_edid *seen =
		output->caches_edid ? drm_edid_dup(output->cached_edid) : read_edid(output);

	drm_edid_connector_update(connector, seen);
	drm_edid_free(seen);
	drm_connector_set_vrr_capable_property(
		connector,
		output->link_can_sync && range->max_vfreq - range->min_vfreq > MIN_SYNC_SPAN_HZ);
	return drm_edid_connector_add_modes(connector);
}

static enum drm_connector_status detect(struct drm_connector *connector, bool force)
{
	if (is_built_in(connector) || output_of(connector)->eeprom_size)
		return connector_status_connected;
	return connector_status_disconnected;
}

static int connector_register(struct drm_connector *connector)
{
	return is_built_in(connector) ? laptop_backlight_add(connector->kdev) : 0;
}

static void connector_unregister(struct drm_connector *connector)
{
	if (is_built_in(connector))
		laptop_backlight_remove();
}

static void connector_destroy(struct drm_connector *connector)
{
	drm_edid_free(output_of(connector)->cached_edid);
	drm_connector_cleanup(connector);
}

static const struct drm_connector_helper_funcs connector_helpers = {
	.get_modes = get_modes,
};

static const struct drm_connector_funcs connector_funcs = {
	.detect = detect,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.late_register = connector_register,
	.early_unregister = connector_unregister,
	.destroy = connector_destroy,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_encoder_funcs encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int check_plane(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *wanted = drm_atomic_get_new_plane_state(state, plane);

	if (!wanted->crtc)
		return 0;
	return drm_atomic_helper_check_plane_state(
		wanted, drm_atomic_get_new_crtc_state(state, wanted->crtc), DRM_PLANE_NO_SCALING,
		DRM_PLANE_NO_SCALING, plane->type == DRM_PLANE_TYPE_CURSOR, true);
}

static void update_plane(struct drm_plane *plane, struct drm_atomic_state *state)
{
}

static const struct drm_plane_helper_funcs plane_helpers = {
	.atomic_check = check_plane,
	.atomic_update = update_plane,
};

static const struct drm_plane_funcs plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	.reset = drm_atomic_helper_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

static const struct drm_crtc_helper_funcs crtc_helpers = {};

static const struct drm_crtc_funcs crtc_funcs = {
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.destroy = drm_crtc_cleanup,
	.reset = drm_atomic_helper_crtc_reset,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

static int init_plane(struct drm_plane *plane, struct drm_device *drm, enum drm_plane_type type)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888 };
	int r = drm_universal_plane_init(drm, plane, 0, &plane_funcs, formats, ARRAY_SIZE(formats),
					 NULL, type, NULL);

	if (!r)
		drm_plane_helper_add(plane, &plane_helpers);
	return r;
}

static int init_crtc(struct output *output, struct drm_device *drm)
{
	int r = init_plane(&output->primary, drm, DRM_PLANE_TYPE_PRIMARY);

	if (r)
		return r;
	r = init_plane(&output->cursor, drm, DRM_PLANE_TYPE_CURSOR);
	if (r)
		return r;
	r = drm_crtc_init_with_planes(drm, &output->crtc, &output->primary, &output->cursor,
				      &crtc_funcs, NULL);
	if (!r)
		drm_crtc_helper_add(&output->crtc, &crtc_helpers);
	return r;
}

int output_init(struct output *output, struct drm_device *drm, int type, bool link_can_sync)
{
	struct drm_connector *connector = &output->connector;
	int r = init_crtc(output, drm);

	if (r)
		return r;
	r = drm_encoder_init(drm, &output->encoder, &encoder_funcs, DRM_MODE_ENCODER_TMDS, NULL);
	if (r)
		return r;
	output->encoder.possible_crtcs = drm_crtc_mask(&output->crtc);

	r = drm_connector_init(drm, connector, &connector_funcs, type);
	if (r)
		return r;
	drm_connector_helper_add(connector, &connector_helpers);
	connector->polled = is_built_in(connector) ? 0 : DRM_CONNECTOR_POLL_HPD;
	output->link_can_sync = link_can_sync;
	r = drm_connector_attach_vrr_capable_property(connector);
	if (r)
		return r;
	return drm_connector_attach_encoder(connector, &output->encoder);
}

int output_connect(struct output *output, const char *hex, size_t length)
{
	size_t size = length / 2;

	guard(mutex)(&output->connector.dev->mode_config.mutex);

	if (size > sizeof(output->eeprom) || hex2bin(output->eeprom, hex, size))
		return -EINVAL;
	output->eeprom_size = size;
	return 0;
}

void output_cache_edid(struct output *output)
{
	output->cached_edid = read_edid(output);
	output->caches_edid = true;
}
