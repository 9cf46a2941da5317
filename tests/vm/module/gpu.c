// SPDX-License-Identifier: MIT
/* An atomic KMS device with a built-in panel and a socket for a monitor. It scans nothing out. */
#include <linux/module.h>
#include <linux/pci.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_probe_helper.h>

#include "laptop.h"
#include "output.h"

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 14, 0)
#include <drm/clients/drm_client_setup.h>
#define CONSOLE_OPERATIONS DRM_FBDEV_SHMEM_DRIVER_OPS
#define start_console(drm) drm_client_setup(drm, NULL)
#else
#define CONSOLE_OPERATIONS .date = "0"
#define start_console(drm) drm_fbdev_shmem_setup(drm, 32)
#endif

#define MAX_SIDE 8192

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
	struct output panel;
	struct output monitor;
};

/* Page flips are left out of the record. */
static void commit_tail(struct drm_atomic_state *state)
{
	struct gpu *gpu = container_of(state->dev, struct gpu, drm);
	struct drm_crtc_state *before, *after;
	struct drm_crtc *crtc;
	int i;

	for_each_oldnew_crtc_in_state(state, crtc, before, after, i)
	{
		const struct drm_display_mode *mode = &after->mode;

		if (!drm_atomic_crtc_needs_modeset(after) &&
		    before->vrr_enabled == after->vrr_enabled)
			continue;
		record("%s active=%d hz=%d vrr=%d width=%d height=%d khz=%d htotal=%d vtotal=%d",
		       crtc == &gpu->panel.crtc ? "crtc" : "monitor", after->active,
		       drm_mode_vrefresh(mode), after->vrr_enabled, mode->hdisplay, mode->vdisplay,
		       mode->clock, mode->htotal, mode->vtotal);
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
	.major = 1,
	.fops = &card_operations,
	.open = open_card,
	.postclose = close_card,
	.master_set = set_master,
	.master_drop = drop_master,
	DRM_GEM_SHMEM_DRIVER_OPS,
	CONSOLE_OPERATIONS,
};

static int connect_panel(struct output *panel)
{
	int r;

	kernel_param_lock(THIS_MODULE);
	r = output_connect(panel, edid, strlen(edid));
	kernel_param_unlock(THIS_MODULE);
	if (!r && cache_edid)
		output_cache_edid(panel);
	return r;
}

/* Writing an EDID in hex plugs a monitor in, and an empty line pulls it out. */
static ssize_t monitor_store(struct device *device, struct device_attribute *attribute,
			     const char *text, size_t size)
{
	struct drm_device *drm = dev_get_drvdata(device);
	int r = output_connect(&container_of(drm, struct gpu, drm)->monitor, text, size);

	if (r)
		return r;
	drm_helper_hpd_irq_event(drm);
	return size;
}

static DEVICE_ATTR_WO(monitor);

static struct attribute *gpu_attrs[] = { &dev_attr_monitor.attr, NULL };
ATTRIBUTE_GROUPS(gpu);

static int init_modesetting(struct gpu *gpu)
{
	struct drm_device *drm = &gpu->drm;
	int r = drmm_mode_config_init(drm);

	if (r)
		return r;
	drm->mode_config.max_width = MAX_SIDE;
	drm->mode_config.max_height = MAX_SIDE;
	drm->mode_config.preferred_depth = 24;
	drm->mode_config.funcs = &mode_config_funcs;
	drm->mode_config.helper_private = &mode_config_helpers;

	r = output_init(&gpu->panel, drm, DRM_MODE_CONNECTOR_eDP, vrr_capable);
	if (r)
		return r;
	r = output_init(&gpu->monitor, drm, DRM_MODE_CONNECTOR_DisplayPort, true);
	if (r)
		return r;
	drm_mode_config_reset(drm);
	/* Nothing is polled, but the helpers report no hotplug without this. */
	drmm_kms_helper_poll_init(drm);
	return 0;
}

static int gpu_start(struct device *device)
{
	struct gpu *gpu = devm_drm_dev_alloc(device, &card_driver, struct gpu, drm);
	int r;

	if (IS_ERR(gpu))
		return PTR_ERR(gpu);
	dev_set_drvdata(device, &gpu->drm);

	r = init_modesetting(gpu);
	if (r)
		return r;
	r = connect_panel(&gpu->panel);
	if (r)
		return r;

	r = drm_dev_register(&gpu->drm, 0);
	if (r)
		return r;
	start_console(&gpu->drm);
	return 0;
}

static void gpu_stop(struct device *device)
{
	struct drm_device *drm = dev_get_drvdata(device);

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

static int gpu_probe(struct platform_device *pdev)
{
	return laptop_may_bind(pdev) ? gpu_start(&pdev->dev) : -ENODEV;
}

static void gpu_remove(struct platform_device *pdev)
{
	gpu_stop(&pdev->dev);
}

struct platform_driver laptop_gpu_driver = {
	.driver = { .name = "paneld-gpu", .dev_groups = gpu_groups, .pm = &gpu_power },
	.probe = gpu_probe,
	.remove = gpu_remove,
};

static int gpu_pci_probe(struct pci_dev *pdev, const struct pci_device_id *id)
{
	return gpu_start(&pdev->dev);
}

static void gpu_pci_remove(struct pci_dev *pdev)
{
	gpu_stop(&pdev->dev);
}

/* QEMU's secondary-vga. Where a guest has one, udev loads this module like a real driver. */
static const struct pci_device_id gpu_pci_ids[] = { { PCI_DEVICE(0x1234, 0x1111) }, {} };
MODULE_DEVICE_TABLE(pci, gpu_pci_ids);

struct pci_driver laptop_gpu_pci_driver = {
	.name = "paneld-gpu",
	.id_table = gpu_pci_ids,
	.driver = { .pm = &gpu_power },
	.probe = gpu_pci_probe,
	.remove = gpu_pci_remove,
};
