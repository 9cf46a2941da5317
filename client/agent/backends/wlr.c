/* SPDX-License-Identifier: MIT */
#include "client/agent/backends/wlr.h"

#include <errno.h>

#include "lib/common/text.h"
#include "wlr-output-management.h"

static const char no_sync[] = "this compositor's wlr-output-management is older than version 4 "
			      "and has no adaptive sync; use the compositor's own settings";

bool wlr_has_sync(const struct wlr *wlr)
{
	return zwlr_output_manager_v1_get_version(wlr->manager) >=
	       ZWLR_OUTPUT_HEAD_V1_ADAPTIVE_SYNC_SINCE_VERSION;
}

static void on_global(struct wayland *wayland, uint32_t name, const char *interface,
		      uint32_t version)
{
	const struct wl_interface *manager = &zwlr_output_manager_v1_interface;
	struct wlr *wlr = wayland->desktop->state;

	if (!wlr->manager && streq(interface, manager->name))
		wlr->manager =
			wayland_listen(wayland, wayland_bind(wayland, name, manager, version));
	else if (wlr->hooks->global)
		wlr->hooks->global(wayland->desktop, name, interface, version);
}

static void on_manager(struct wayland *wayland, void *data, const char *event,
		       const union wl_argument *args)
{
	struct wlr *wlr = wayland->desktop->state;

	if (streq(event, "head"))
		wayland_add_output(wayland, args[0].o);
	else if (streq(event, "done"))
		wlr->serial = args[0].u;
	else if (streq(event, "finished"))
		desktop_lost(wayland->desktop);
}

static void on_head(struct wayland *wayland, void *data, const char *event,
		    const union wl_argument *args)
{
	const struct wlr *wlr = wayland->desktop->state;
	struct output *output = data;

	if (streq(event, "adaptive_sync") && !wlr->ignores_sync)
		output->sync = args[0].u ? SYNC_ON : SYNC_OFF;
	else if (streq(event, "finished") && wlr->hooks->forget)
		wlr->hooks->forget(wayland->desktop, output);
	wayland_on_output(wayland, data, event, args);
}

static void on_configuration(struct wayland *wayland, void *data, const char *event,
			     const union wl_argument *args)
{
	enum answer answer = ANSWER_REFUSED;

	if (streq(event, "succeeded"))
		answer = ANSWER_ACCEPTED;
	else if (streq(event, "cancelled"))
		answer = ANSWER_OUTDATED;
	wlr_abandon(wayland->desktop);
	desktop_answered(wayland->desktop, answer, "");
}

static void release_head(void *proxy)
{
	if (wl_proxy_get_version(proxy) >= ZWLR_OUTPUT_HEAD_V1_RELEASE_SINCE_VERSION)
		zwlr_output_head_v1_release(proxy);
	else
		wl_proxy_destroy(proxy);
}

static void release_mode(void *proxy)
{
	if (wl_proxy_get_version(proxy) >= ZWLR_OUTPUT_MODE_V1_RELEASE_SINCE_VERSION)
		zwlr_output_mode_v1_release(proxy);
	else
		wl_proxy_destroy(proxy);
}

static const struct wayland_handler handlers[] = {
	{ &zwlr_output_manager_v1_interface, on_manager },
	{ &zwlr_output_head_v1_interface, on_head },
	{ &zwlr_output_mode_v1_interface, wayland_on_mode },
	{ &zwlr_output_configuration_v1_interface, on_configuration },
	{ 0 },
};

static const struct wayland_protocol protocol = {
	.global = on_global,
	.handlers = handlers,
	.release_output = release_head,
	.release_mode = release_mode,
};

static struct zwlr_output_configuration_head_v1 *enable_head(struct desktop *desktop,
							     const struct output *output)
{
	const struct wlr *wlr = desktop->state;

	if (wlr->hooks->enable_head)
		return wlr->hooks->enable_head(desktop, output);
	return zwlr_output_configuration_v1_enable_head(wlr->configuration, output->handle);
}

/*
 * Every head must be named. What is not set stays as it is, which is better than repeating it:
 * the protocol rounds a scale such as 1.6 to a multiple of 1/256.
 */
static int apply(struct desktop *desktop, const struct output *panel, const struct mode *mode,
		 enum sync_mode sync, struct error *error)
{
	struct wlr *wlr = desktop->state;
	const struct output *output;

	wlr->configuration = wayland_listen(
		&wlr->wayland,
		zwlr_output_manager_v1_create_configuration(wlr->manager, wlr->serial));
	if (!wlr->configuration)
		return error_set_errno(error, -ENOMEM, "cannot ask the compositor");

	wl_list_for_each (output, &desktop->outputs, link) {
		struct zwlr_output_configuration_head_v1 *head;

		if (!output->enabled) {
			zwlr_output_configuration_v1_disable_head(wlr->configuration,
								  output->handle);
			continue;
		}
		head = enable_head(desktop, output);
		if (!head)
			return error_set_errno(error, -ENOMEM, "cannot ask the compositor");
		if (output == panel && mode)
			zwlr_output_configuration_head_v1_set_mode(head, mode->handle);
		else if (output == panel && wlr->ignores_sync)
			wlr->hooks->set_sync(desktop, head, sync);
		else if (output == panel)
			zwlr_output_configuration_head_v1_set_adaptive_sync(head, sync == SYNC_ON);
		zwlr_output_configuration_head_v1_destroy(head);
	}
	zwlr_output_configuration_v1_apply(wlr->configuration);
	return 0;
}

int wlr_set_mode(struct desktop *desktop, const struct mode *mode, struct error *error)
{
	return apply(desktop, mode->output, mode, SYNC_OFF, error);
}

int wlr_set_sync(struct desktop *desktop, const struct output *output, enum sync_mode sync,
		 struct error *error)
{
	if (!wlr_has_sync(desktop->state))
		return error_set(error, -EOPNOTSUPP, "%s", no_sync);
	return apply(desktop, output, NULL, sync, error);
}

void wlr_abandon(struct desktop *desktop)
{
	struct wlr *wlr = desktop->state;

	if (!wlr->configuration)
		return;
	if (wlr->hooks->drop_configuration)
		wlr->hooks->drop_configuration(desktop);
	zwlr_output_configuration_v1_destroy(TAKE_PTR(wlr->configuration));
}

static void on_settled(struct wayland *wayland)
{
	const struct wlr *wlr = wayland->desktop->state;

	if (wlr->manager)
		wlr->hooks->settled(wayland->desktop);
	else
		desktop_lost(wayland->desktop);
}

int wlr_open(struct desktop *desktop, const struct wlr_hooks *hooks)
{
	struct wlr *wlr = desktop->state;

	wlr->hooks = hooks;
	return wayland_open(&wlr->wayland, desktop, &protocol, on_settled);
}

void wlr_close(struct desktop *desktop)
{
	struct wlr *wlr = desktop->state;

	wlr_abandon(desktop);
	if (wlr->manager)
		zwlr_output_manager_v1_destroy(wlr->manager);
	wayland_close(&wlr->wayland);
}

static void report(struct desktop *desktop)
{
	const struct wlr *wlr = desktop->state;
	struct output *output;

	wl_list_for_each (output, &desktop->outputs, link)
		output->sync_obstacle = wlr_has_sync(wlr) ? NULL : no_sync;
	desktop_changed(desktop);
}

static int open_backend(struct desktop *desktop)
{
	static const struct wlr_hooks hooks = { .settled = report };

	return wlr_open(desktop, &hooks);
}

const struct backend wlr_backend = {
	.name = "wlr",
	.state_size = sizeof(struct wlr),
	.open = open_backend,
	.close = wlr_close,
	.set_mode = wlr_set_mode,
	.set_sync = wlr_set_sync,
	.abandon = wlr_abandon,
};
