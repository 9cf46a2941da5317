/* SPDX-License-Identifier: MIT */
#include <errno.h>

#include "client/agent/backends/kwin-slider.h"
#include "lib/common/text.h"

#define CAPABILITY_VRR 0x2

enum vrr_policy {
	VRR_NEVER,
	VRR_ALWAYS,
	VRR_AUTOMATIC
};

struct kwin {
	struct wayland wayland;
	struct kde_output_management_v2 *management;
	struct kde_output_device_registry_v2 *devices; /* from Plasma 6.7; globals before */
	struct kde_output_configuration_v2 *configuration;
	char reason[MESSAGE_MAX];
	struct kwin_slider slider;
};

static const char no_sync[] = "KWin reports that the driver has no adaptive sync on this connector";

static void abandon(struct desktop *desktop)
{
	struct kwin *kwin = desktop->state;

	if (kwin->configuration)
		kde_output_configuration_v2_destroy(TAKE_PTR(kwin->configuration));
}

static struct output *add_device(struct wayland *wayland, void *proxy)
{
	struct output *output = wayland_add_output(wayland, proxy);

	if (output)
		output->sync_obstacle = no_sync;
	return output;
}

static void on_global(struct wayland *wayland, uint32_t name, const char *interface,
		      uint32_t version)
{
	const struct wl_interface *management = &kde_output_management_v2_interface,
				  *devices = &kde_output_device_registry_v2_interface,
				  *device = &kde_output_device_v2_interface;
	struct kwin *kwin = wayland->desktop->state;

	if (!kwin->management && streq(interface, management->name)) {
		kwin->management = wayland_bind(wayland, name, management, version);
		if (version >= KDE_OUTPUT_CONFIGURATION_V2_SET_BRIGHTNESS_SINCE_VERSION)
			kwin_slider_open(&kwin->slider, wayland, kwin->management);
	} else if (!kwin->devices && streq(interface, devices->name)) {
		kwin->devices =
			wayland_listen(wayland, wayland_bind(wayland, name, devices, version));
	} else if (streq(interface, device->name) &&
		   version >= KDE_OUTPUT_DEVICE_V2_NAME_SINCE_VERSION) {
		/* Later versions only add events that are of no use here. */
		uint32_t useful = MIN(version, KDE_OUTPUT_DEVICE_V2_DIMMING_SINCE_VERSION);
		struct output *output =
			add_device(wayland, wayland_bind(wayland, name, device, useful));

		if (output)
			output->id = name;
	}
}

static void on_devices(struct wayland *wayland, void *data, const char *event,
		       const union wl_argument *args)
{
	if (streq(event, "output"))
		add_device(wayland, args[0].o);
	else if (streq(event, "finished"))
		desktop_lost(wayland->desktop);
}

static enum sync_mode sync_of_policy(uint32_t policy)
{
	if (policy == VRR_NEVER)
		return SYNC_OFF;
	return policy == VRR_ALWAYS ? SYNC_ON : SYNC_AUTO;
}

static uint32_t policy_of_sync(enum sync_mode sync)
{
	if (sync == SYNC_OFF)
		return VRR_NEVER;
	return sync == SYNC_ON ? VRR_ALWAYS : VRR_AUTOMATIC;
}

static void on_device(struct wayland *wayland, void *data, const char *event,
		      const union wl_argument *args)
{
	struct kwin *kwin = wayland->desktop->state;
	struct output *output = data;

	kwin_slider_on_device(&kwin->slider, output, event, args);
	if (streq(event, "capabilities"))
		output->sync_obstacle = args[0].u & CAPABILITY_VRR ? NULL : no_sync;
	else if (streq(event, "vrr_policy"))
		output->sync = sync_of_policy(args[0].u);
	else
		wayland_on_output(wayland, data, event, args);
}

static void on_configuration(struct wayland *wayland, void *data, const char *event,
			     const union wl_argument *args)
{
	struct kwin *kwin = wayland->desktop->state;

	if (streq(event, "failure_reason")) {
		TEXT_SET(kwin->reason, "%s", args[0].s ? args[0].s : "");
		return;
	}
	abandon(wayland->desktop);
	desktop_answered(wayland->desktop,
			 streq(event, "applied") ? ANSWER_ACCEPTED : ANSWER_REFUSED, kwin->reason);
}

static void release_device(void *proxy)
{
	if (wl_proxy_get_version(proxy) >= KDE_OUTPUT_DEVICE_V2_RELEASE_SINCE_VERSION)
		kde_output_device_v2_release(proxy);
	else
		wl_proxy_destroy(proxy);
}

static void release_mode(void *proxy)
{
	wl_proxy_destroy(proxy);
}

static const struct wayland_handler handlers[] = {
	{ &kde_output_device_registry_v2_interface, on_devices },
	{ &kde_output_device_v2_interface, on_device },
	{ &kde_output_device_mode_v2_interface, wayland_on_mode },
	{ &kde_output_configuration_v2_interface, on_configuration },
	{ 0 },
};

static const struct wayland_protocol protocol = {
	.global = on_global,
	.handlers = handlers,
	.release_output = release_device,
	.release_mode = release_mode,
};

/* KWin keeps whatever a configuration does not mention. */
static int begin_configuration(struct kwin *kwin, struct error *error)
{
	kwin->reason[0] = '\0';
	kwin->configuration = wayland_listen(
		&kwin->wayland, kde_output_management_v2_create_configuration(kwin->management));
	return kwin->configuration ? 0 : error_set_errno(error, -ENOMEM, "cannot ask KWin");
}

static int set_mode(struct desktop *desktop, const struct mode *mode, struct error *error)
{
	struct kwin *kwin = desktop->state;
	int r = begin_configuration(kwin, error);

	if (r < 0)
		return r;
	kde_output_configuration_v2_mode(kwin->configuration, mode->output->handle, mode->handle);
	kde_output_configuration_v2_apply(kwin->configuration);
	return 0;
}

static int set_sync(struct desktop *desktop, const struct output *output, enum sync_mode sync,
		    struct error *error)
{
	struct kwin *kwin = desktop->state;
	int r = begin_configuration(kwin, error);

	if (r < 0)
		return r;
	kde_output_configuration_v2_set_vrr_policy(kwin->configuration, output->handle,
						   policy_of_sync(sync));
	kde_output_configuration_v2_apply(kwin->configuration);
	return 0;
}

static void move_slider(struct desktop *desktop, uint32_t position)
{
	struct kwin *kwin = desktop->state;

	kwin_slider_move(&kwin->slider, position);
}

static void on_settled(struct wayland *wayland)
{
	struct kwin *kwin = wayland->desktop->state;

	kwin_slider_publish(&kwin->slider);
	if (kwin->management)
		desktop_changed(wayland->desktop);
	else
		desktop_lost(wayland->desktop);
}

static int open_backend(struct desktop *desktop)
{
	struct kwin *kwin = desktop->state;

	desktop->sync_kinds = SYNC_KINDS_BOTH;
	return wayland_open(&kwin->wayland, desktop, &protocol, on_settled);
}

static void close_backend(struct desktop *desktop)
{
	struct kwin *kwin = desktop->state;

	abandon(desktop);
	kwin_slider_close(&kwin->slider);
	if (kwin->management)
		kde_output_management_v2_destroy(kwin->management);
	if (kwin->devices)
		kde_output_device_registry_v2_destroy(kwin->devices);
	wayland_close(&kwin->wayland);
}

const struct backend kwin_backend = {
	.name = "kwin",
	.state_size = sizeof(struct kwin),
	.open = open_backend,
	.close = close_backend,
	.set_mode = set_mode,
	.set_sync = set_sync,
	.abandon = abandon,
	.move_slider = move_slider,
};
