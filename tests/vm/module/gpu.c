// SPDX-License-Identifier: MIT
/* An atomic KMS device with one CRTC and one eDP connector. It scans nothing out. */
#include <linux/module.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_simple_kms_helper.h>

#include "laptop.h"

#define MAX_SIDE 8192
/* i915 and amdgpu offer adaptive sync only for a range wider than this. */
#define MIN_SYNC_SPAN_HZ 10

static char *edid = "";
module_param(edid, charp, 0644);
MODULE_PARM_DESC(edid, "The panel's EDID in hex, up to four blocks");

static bool cache_edid;
module_param(cache_edid, bool, 0644);
MODULE_PARM_DESC(cache_edid, "Read the EDID only when binding, as i915 does");

static bool vrr_capable = true;
module_param(vrr_capable, bool, 0644);
MODULE_PARM_DESC(vrr_capable, "Whether the link can do adaptive sync");

struct gpu {
	struct drm_device drm;
	struct drm_simple_display_pipe pipe;
	struct drm_connector connector;
	u8 eeprom[4 * EDID_LENGTH];
	size_t eeprom_size;
	bool caches_edid;
	const struct drm_edid *cached_edid;
};

static int read_eeprom(void *context, u8 *to, unsigned int block, size_t size)
{
	const struct gpu *gpu = context;
	size_t start = block * EDID_LENGTH;

	if (start + size > gpu->eeprom_size)
		return -EIO;
	memcpy(to, gpu->eeprom + start, size);
	return 0;
}

/* The core puts drm.edid_firmware and debugfs's edid_override in front of the panel's EEPROM. */
static const struct drm_edid *read_edid(struct gpu *gpu)
{
	return drm_edid_read_custom(&gpu->connector, read_eeprom, gpu);
}

static int get_modes(struct drm_connector *connector)
{
	struct gpu *gpu = container_of(connector, struct gpu, connector);
	const struct drm_monitor_range_info *range = &connector->display_info.monitor_range;
	const struct drm_edid *seen =
		gpu->caches_edid ? drm_edid_dup(gpu->cached_edid) : read_edid(gpu);

	drm_edid_connector_update(connector, seen);
	drm_edid_free(seen);
	drm_connector_set_vrr_capable_property(
		connector, vrr_capable && range->max_vfreq - range->min_vfreq > MIN_SYNC_SPAN_HZ);
	return drm_edid_connector_add_modes(connector);
}

static int connector_register(struct drm_connector *connector)
{
	return laptop_backlight_add(connector->kdev);
}

static void connector_unregister(struct drm_connector *connector)
{
	laptop_backlight_remove();
}

static void connector_destroy(struct drm_connector *connector)
{
	drm_edid_free(container_of(connector, struct gpu, connector)->cached_edid);
	drm_connector_cleanup(connector);
}

static const struct drm_connector_helper_funcs connector_helpers = {
	.get_modes = get_modes,
};

static const struct drm_connector_funcs connector_funcs = {
	.fill_modes = drm_helper_probe_single_connector_modes,
	.late_register = connector_register,
	.early_unregister = connector_unregister,
	.destroy = connector_destroy,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* Page flips are left out of the record. */
static void commit_tail(struct drm_atomic_state *state)
{
	struct drm_crtc_state *before, *after;
	struct drm_crtc *crtc;
	int i;

	for_each_oldnew_crtc_in_state(state, crtc, before, after, i)
	{
		const struct drm_display_mode *mode = &after->mode;

		if (!drm_atomic_crtc_needs_modeset(after) &&
		    before->vrr_enabled == after->vrr_enabled)
			continue;
		record("crtc active=%d hz=%d vrr=%d width=%d height=%d khz=%d htotal=%d vtotal=%d",
		       after->active, drm_mode_vrefresh(mode), after->vrr_enabled, mode->hdisplay,
		       mode->vdisplay, mode->clock, mode->htotal, mode->vtotal);
	}
	drm_atomic_helper_commit_tail(state);
}

static const struct drm_mode_config_helper_funcs mode_config_helpers = {
	.atomic_commit_tail = commit_tail,
};

static const struct drm_mode_config_funcs mode_config_funcs = {
	.fb_create = drm_gem_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static int open_card(struct drm_device *drm, struct drm_file *file)
{
	record("card action=open");
	return 0;
}

static void close_card(struct drm_device *drm, struct drm_file *file)
{
	record("card action=close");
}

static void set_master(struct drm_device *drm, struct drm_file *file, bool from_open)
{
	record("card action=set-master");
}

static void drop_master(struct drm_device *drm, struct drm_file *file)
{
	record("card action=drop-master");
}

DEFINE_DRM_GEM_FOPS(card_operations);

static const struct drm_driver card_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
	.name = "paneld-gpu",
	.desc = "paneld test laptop",
	.date = "0",
	.major = 1,
	.fops = &card_operations,
	.open = open_card,
	.postclose = close_card,
	.master_set = set_master,
	.master_drop = drop_master,
	DRM_GEM_SHMEM_DRIVER_OPS,
};

static int load_eeprom(struct gpu *gpu)
{
	int r = -EINVAL;

	kernel_param_lock(THIS_MODULE);
	gpu->eeprom_size = strlen(edid) / 2;
	if (gpu->eeprom_size <= sizeof(gpu->eeprom))
		r = hex2bin(gpu->eeprom, edid, gpu->eeprom_size);
	kernel_param_unlock(THIS_MODULE);
	return r;
}

static int init_modesetting(struct gpu *gpu)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888 };
	struct drm_device *drm = &gpu->drm;
	int r = drmm_mode_config_init(drm);

	if (r)
		return r;
	drm->mode_config.max_width = MAX_SIDE;
	drm->mode_config.max_height = MAX_SIDE;
	drm->mode_config.preferred_depth = 24;
	drm->mode_config.funcs = &mode_config_funcs;
	drm->mode_config.helper_private = &mode_config_helpers;

	r = drm_connector_init(drm, &gpu->connector, &connector_funcs, DRM_MODE_CONNECTOR_eDP);
	if (r)
		return r;
	drm_connector_helper_add(&gpu->connector, &connector_helpers);
	r = drm_connector_attach_vrr_capable_property(&gpu->connector);
	if (r)
		return r;

	r = drm_simple_display_pipe_init(drm, &gpu->pipe, NULL, formats, ARRAY_SIZE(formats), NULL,
					 &gpu->connector);
	if (r)
		return r;
	drm_mode_config_reset(drm);
	return 0;
}

static int gpu_probe(struct platform_device *pdev)
{
	struct gpu *gpu;
	int r;

	if (!laptop_may_bind(pdev))
		return -ENODEV;

	gpu = devm_drm_dev_alloc(&pdev->dev, &card_driver, struct gpu, drm);
	if (IS_ERR(gpu))
		return PTR_ERR(gpu);
	platform_set_drvdata(pdev, &gpu->drm);

	r = load_eeprom(gpu);
	if (r)
		return r;
	r = init_modesetting(gpu);
	if (r)
		return r;

	gpu->caches_edid = cache_edid;
	if (gpu->caches_edid)
		gpu->cached_edid = read_edid(gpu);

	r = drm_dev_register(&gpu->drm, 0);
	if (r)
		return r;
	drm_fbdev_shmem_setup(&gpu->drm, 32);
	return 0;
}

static void gpu_remove(struct platform_device *pdev)
{
	struct drm_device *drm = platform_get_drvdata(pdev);

	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

static int gpu_suspend(struct device *device)
{
	record("sleep action=suspend");
	return drm_mode_config_helper_suspend(dev_get_drvdata(device));
}

static int gpu_resume(struct device *device)
{
	int r = drm_mode_config_helper_resume(dev_get_drvdata(device));

	record("sleep action=resume");
	laptop_backlight_lose_level();
	return r;
}

static DEFINE_SIMPLE_DEV_PM_OPS(gpu_power, gpu_suspend, gpu_resume);

struct platform_driver laptop_gpu_driver = {
	.driver = { .name = "paneld-gpu", .pm = &gpu_power },
	.probe = gpu_probe,
	.remove = gpu_remove,
};
