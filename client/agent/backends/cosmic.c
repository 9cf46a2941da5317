/* SPDX-License-Identifier: MIT */
/*
 * COSMIC: wlr-output-management with COSMIC's extension. Without it, a configuration ends all
 * mirroring and cannot ask for automatic adaptive sync.
 */

#include "client/agent/backends/wlr.h"
#include "lib/common/text.h"
#include "wlr-output-management.h"

/* This needs the declarations of the protocol that it extends. */
#include "cosmic-output-management.h"

enum {
	AVAILABLE_NEVER,
	AVAILABLE_WITH_MODESET, /* which is too slow to switch automatically */
	AVAILABLE_FULLY,
};

enum {
	STATE_OFF,
	STATE_AUTOMATIC,
	STATE_ALWAYS,
};

struct cosmic {
	struct wlr wlr;
	struct zcosmic_output_manager_v1 *manager;
	struct zcosmic_output_configuration_v1 *configuration; /* extends wlr's, if it mirrors */
	struct wl_list heads;
};

/* What the extension adds to an output. */
struct head {
	struct wl_list link;
	struct cosmic *cosmic;
	struct output *output;
	struct zcosmic_output_head_v1 *proxy;
	char original[OUTPUT_NAME_MAX]; /* the output that it mirrors, or "" */
	uint32_t available, state;
};

static int on_head_event(const void *implementation, void *proxy, uint32_t opcode,
			 const struct wl_message *event, union wl_argument *args)
{
	struct head *head = wl_proxy_get_user_data(proxy);

	head->cosmic->wlr.wayland.unsettled = true;
	if (streq(event->name, "mirroring"))
		TEXT_SET(head->original, "%s", args[0].s ? args[0].s : "");
	else if (streq(event->name, "adaptive_sync_available"))
		head->available = args[0].u;
	else if (streq(event->name, "adaptive_sync_ext"))
		head->state = args[0].u;
	return 0;
}

static struct head *find_head(const struct cosmic *cosmic, const struct output *output)
{
	struct head *head;

	wl_list_for_each (head, &cosmic->heads, link)
		if (head->output == output)
			return head;
	return NULL;
}

static bool add_head(struct cosmic *cosmic, struct output *output)
{
	AUTO_FREE struct head *head = calloc(1, sizeof(*head));

	if (!head)
		return false;
	*head = (struct head){ .cosmic = cosmic, .output = output, .available = AVAILABLE_FULLY };
	head->proxy = zcosmic_output_manager_v1_get_head(cosmic->manager, output->handle);
	if (!head->proxy)
		return false;
	wl_proxy_add_dispatcher((struct wl_proxy *)head->proxy, on_head_event, NULL, head);
	wl_list_insert(&cosmic->heads, &TAKE_PTR(head)->link);
	/* Its events come before the end of the next round trip. */
	cosmic->wlr.wayland.unsettled = true;
	return true;
}

static void forget(struct desktop *desktop, const struct output *output)
{
	struct head *head = find_head(desktop->state, output);

	if (!head)
		return;
	zcosmic_output_head_v1_release(head->proxy);
	wl_list_remove(&head->link);
	free(head);
}

static void read_sync(struct desktop *desktop, const struct head *head)
{
	struct output *output = head->output;
	bool has_automatic = head->available == AVAILABLE_FULLY;

	if (head->state == STATE_AUTOMATIC)
		output->sync = has_automatic ? SYNC_AUTO : SYNC_OFF;
	else
		output->sync = head->state == STATE_ALWAYS ? SYNC_ON : SYNC_OFF;
	output->sync_obstacle = head->available == AVAILABLE_NEVER
					? "COSMIC finds no adaptive sync in this output's driver"
					: NULL;
	if (output_is_built_in(output) && output->enabled)
		desktop->sync_kinds = has_automatic ? SYNC_KINDS_BOTH : SYNC_KINDS_ALWAYS;
}

static void on_settled(struct desktop *desktop)
{
	struct cosmic *cosmic = desktop->state;
	struct output *output;

	if (!cosmic->manager) {
		desktop_lost(desktop);
		return;
	}
	wl_list_for_each (output, &desktop->outputs, link) {
		const struct head *head = find_head(cosmic, output);

		if (!head && !add_head(cosmic, output))
			desktop_lost(desktop);
		else if (head && cosmic->wlr.ignores_sync)
			read_sync(desktop, head);
		/* COSMIC does not announce a mirror's mode, so the last one may be out of date. */
		if (head && *head->original)
			output->current = NULL;
	}
	if (!cosmic->wlr.wayland.unsettled)
		desktop_changed(desktop);
}

static void on_global(struct desktop *desktop, uint32_t name, const char *interface,
		      uint32_t version)
{
	const struct wl_interface *manager = &zcosmic_output_manager_v1_interface;
	struct cosmic *cosmic = desktop->state;

	if (cosmic->manager || !streq(interface, manager->name))
		return;
	cosmic->manager = wayland_bind(&cosmic->wlr.wayland, name, manager, version);
	cosmic->wlr.ignores_sync =
		version >= ZCOSMIC_OUTPUT_HEAD_V1_ADAPTIVE_SYNC_EXT_SINCE_VERSION;
}

static struct zwlr_output_configuration_head_v1 *enable_head(struct desktop *desktop,
							     const struct output *output)
{
	struct cosmic *cosmic = desktop->state;
	const struct head *head = find_head(cosmic, output);
	const struct output *original =
		head && *head->original ? output_find(&desktop->outputs, head->original) : NULL;

	if (!original || !original->enabled)
		return zwlr_output_configuration_v1_enable_head(cosmic->wlr.configuration,
								output->handle);
	if (!cosmic->configuration)
		cosmic->configuration = zcosmic_output_manager_v1_get_configuration(
			cosmic->manager, cosmic->wlr.configuration);
	if (!cosmic->configuration)
		return NULL;
	return zcosmic_output_configuration_v1_mirror_head(cosmic->configuration, output->handle,
							   original->handle);
}

static void set_sync(struct desktop *desktop, struct zwlr_output_configuration_head_v1 *head,
		     enum sync_mode sync)
{
	static const uint32_t states[] = {
		[SYNC_OFF] = STATE_OFF,
		[SYNC_ON] = STATE_ALWAYS,
		[SYNC_AUTO] = STATE_AUTOMATIC,
	};
	const struct cosmic *cosmic = desktop->state;
	struct zcosmic_output_configuration_head_v1 *extended =
		zcosmic_output_manager_v1_get_configuration_head(cosmic->manager, head);

	if (!extended) {
		desktop_lost(desktop);
		return;
	}
	zcosmic_output_configuration_head_v1_set_adaptive_sync_ext(extended, states[sync]);
	zcosmic_output_configuration_head_v1_release(extended);
}

static void drop_configuration(struct desktop *desktop)
{
	struct cosmic *cosmic = desktop->state;

	if (cosmic->configuration)
		zcosmic_output_configuration_v1_release(TAKE_PTR(cosmic->configuration));
}

static int open_backend(struct desktop *desktop)
{
	static const struct wlr_hooks hooks = {
		.settled = on_settled,
		.global = on_global,
		.forget = forget,
		.enable_head = enable_head,
		.set_sync = set_sync,
		.drop_configuration = drop_configuration,
	};
	struct cosmic *cosmic = desktop->state;

	wl_list_init(&cosmic->heads);
	return wlr_open(desktop, &hooks);
}

static void close_backend(struct desktop *desktop)
{
	struct cosmic *cosmic = desktop->state;
	const struct output *output;

	wl_list_for_each (output, &desktop->outputs, link)
		forget(desktop, output);
	if (cosmic->manager)
		zcosmic_output_manager_v1_release(cosmic->manager);
	wlr_close(desktop);
}

const struct backend cosmic_backend = {
	.name = "cosmic",
	.state_size = sizeof(struct cosmic),
	.open = open_backend,
	.close = close_backend,
	.set_mode = wlr_set_mode,
	.set_sync = wlr_set_sync,
	.abandon = wlr_abandon,
};
