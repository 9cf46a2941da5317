/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <math.h>

#include "client/agent/backends/lid.h"
#include "client/agent/backends/mutter-layout.h"
#include "client/agent/backends/x11.h"
#include "client/agent/desktop.h"
#include "lib/common/bus.h"
#include "lib/common/hash.h"
#include "lib/common/log.h"
#include "lib/common/loop.h"
#include "lib/common/text.h"

/* Mutter gives the user 20 seconds to keep a new layout, on a timer that may run a second late. */
#define CONFIRMATION_US (22 * USEC_PER_SEC)

/* Cinnamon's Muffin is a fork of Mutter, and has the same interface under another name. */
struct flavour {
	const char *title;
	const char *name, *path;    /* on the bus; the name is also the interface's */
	const char *never_variable; /* the sync obstacle if no mode is variable */
};

static const struct flavour gnome = {
	.title = "Mutter",
	.name = "org.gnome.Mutter.DisplayConfig",
	.path = "/org/gnome/Mutter/DisplayConfig",
	.never_variable =
		"Mutter offers no variable-rate modes for this panel: they need GNOME 46 or later "
		"on Wayland, and before GNOME 50 the experimental feature 'variable-refresh-rate'",
};

static const struct flavour cinnamon = {
	.title = "Muffin",
	.name = "org.cinnamon.Muffin.DisplayConfig",
	.path = "/org/cinnamon/Muffin/DisplayConfig",
	.never_variable = "Cinnamon offers no variable-rate modes for this panel",
};

struct mutter {
	const struct flavour *flavour;
	sd_bus *bus;
	struct name_watch owner;
	sd_bus_slot *reading, *applying;
	struct mutter_layout layout;
	enum {
		LAYOUT_OLD,
		LAYOUT_AWAITED, /* a request waits for it to be read again */
		LAYOUT_OVERDUE, /* that request has timed out without being sent */
		LAYOUT_FRESH,	/* it was read in this very turn of the event loop */
	} age;
	struct lid lid;
	struct timer confirmation;
	struct {
		sd_bus_slot *slot;
		char connector[32];
		double fraction;
	} backlight;
};

static const char not_variable_here[] =
	"there is no variable-rate mode at the present refresh rate; choose another rate first";

/* The present mode, or its twin that differs only in being variable. */
static const struct mode *twin_mode(const struct output *output, bool variable)
{
	const struct mode *twin = NULL;

	if (output->current)
		twin = output_nearest_mode(output, output->current->millihertz, variable);
	return twin && twin->variable == variable ? twin : NULL;
}

static const char *find_sync_obstacle(const struct mutter *mutter, const struct output *output)
{
	const struct mode *mode;

	wl_list_for_each (mode, &output->modes, link)
		if (mode->variable)
			return !output->current || twin_mode(output, true) ? NULL
									   : not_variable_here;
	return mutter->layout.is_x11 ? X11_SYNC_OBSTACLE : mutter->flavour->never_variable;
}

/*
 * Mutter does not say why its monitors changed. It returns to its stored set-up when the lid moves,
 * and whenever it reads the hardware anew: after a console switch, a sleep or a hotplug. On Wayland
 * only such a reading raises the serial. On X11 every change does, so there it tells nothing.
 */
static bool has_fallen_back(struct mutter *mutter, uint32_t earlier_serial)
{
	bool lid_moved = TAKE(mutter->lid.moved, false);

	return lid_moved || (!mutter->layout.is_x11 && mutter->layout.serial != earlier_serial);
}

/* 0 if no built-in panel is on. */
static uint64_t hash_panel_modes(const struct wl_list *outputs)
{
	const struct output *output;
	uint64_t sum = 0;

	wl_list_for_each (output, outputs, link)
		if (output_is_built_in(output) && output->current)
			sum += hash_text(HASH_START, output->current->handle);
	return sum;
}

static void on_confirmation_over(void *userdata)
{
	struct desktop *desktop = userdata;

	if (desktop->is_unconfirmed)
		desktop_fell_back(desktop);
}

/*
 * A mode that comes with a new arrangement, as from Super+P, is no choice of a rate, and the daemon
 * should apply its own. But Settings may be asking whether to keep the arrangement, and a request
 * now would disable both "Keep Changes" and the automatic revert. So the report waits for that.
 */
static void await_confirmation(struct desktop *desktop, uint64_t earlier_modes,
			       uint64_t earlier_arrangement)
{
	uint64_t modes = hash_panel_modes(&desktop->outputs);
	struct mutter *mutter = desktop->state;

	if (!desktop->found || modes == earlier_modes)
		return;
	desktop->is_unconfirmed =
		modes != 0 && outputs_arrangement(&desktop->outputs) != earlier_arrangement;
	if (desktop->is_unconfirmed) {
		log_debug("waiting for the user to keep or revert the new layout");
		timer_start(&mutter->confirmation, CONFIRMATION_US);
	}
}

static int on_state(sd_bus_message *reply, void *userdata, sd_bus_error *ret_error)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	struct desktop *desktop = userdata;
	struct mutter *mutter = desktop->state;
	uint32_t earlier_serial = mutter->layout.serial;
	uint64_t earlier_modes = hash_panel_modes(&desktop->outputs);
	uint64_t earlier_arrangement = outputs_arrangement(&desktop->outputs);
	struct output *output;
	bool is_overdue;
	int r;

	mutter->reading = sd_bus_slot_unref(mutter->reading);
	if (error) {
		log_info("%s does not describe its monitors: %s", mutter->flavour->title,
			 error->message ? error->message : error->name);
		desktop_lost(desktop);
		return 0;
	}

	mutter_layout_clear(&mutter->layout, &desktop->outputs);
	r = mutter_layout_read(&mutter->layout, &desktop->outputs, reply);
	if (r < 0) {
		log_warning_errno(r, "cannot read %s's description of its monitors",
				  mutter->flavour->title);
		mutter_layout_clear(&mutter->layout, &desktop->outputs);
		desktop_lost(desktop);
		return 0;
	}
	wl_list_for_each (output, &desktop->outputs, link)
		output->sync_obstacle = find_sync_obstacle(mutter, output);
	/* Reporting a fallback also has the daemon ask again for what could not be sent. */
	is_overdue = TAKE(mutter->age, LAYOUT_FRESH) == LAYOUT_OVERDUE;
	if (has_fallen_back(mutter, earlier_serial) || is_overdue) {
		desktop_fell_back(desktop);
	} else {
		await_confirmation(desktop, earlier_modes, earlier_arrangement);
		desktop_changed(desktop);
	}
	mutter->age = LAYOUT_OLD;
	return 0;
}

static int new_call(struct mutter *mutter, const char *method, sd_bus_message **ret)
{
	const struct flavour *flavour = mutter->flavour;

	return sd_bus_message_new_method_call(mutter->bus, ret, flavour->name, flavour->path,
					      flavour->name, method);
}

static void read_state(struct desktop *desktop)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;
	struct mutter *mutter = desktop->state;
	int r;

	mutter->reading = sd_bus_slot_unref(mutter->reading);
	r = new_call(mutter, "GetCurrentState", &call);
	/* No timeout: a Mutter that hangs may recover, and one that dies leaves the bus. */
	if (r >= 0)
		r = sd_bus_call_async(mutter->bus, &mutter->reading, call, on_state, desktop,
				      UINT64_MAX);
	if (r < 0) {
		log_warning_errno(r, "cannot ask %s for its monitors", mutter->flavour->title);
		desktop_lost(desktop);
	}
}

static void abandon(struct desktop *desktop)
{
	struct mutter *mutter = desktop->state;

	mutter->applying = sd_bus_slot_unref(mutter->applying);
	if (mutter->age == LAYOUT_AWAITED)
		mutter->age = LAYOUT_OVERDUE;
}

static int on_applied(sd_bus_message *reply, void *userdata, sd_bus_error *ret_error)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	const char *reason = error && error->message ? error->message : "";
	enum answer answer = error ? ANSWER_REFUSED : ANSWER_ACCEPTED;
	struct desktop *desktop = userdata;

	/* These errors come from the bus when Mutter has died, and are no refusal. */
	if (sd_bus_error_has_names(error, SD_BUS_ERROR_NO_REPLY, SD_BUS_ERROR_SERVICE_UNKNOWN))
		return 0;
	/* An old serial shares its error name with a policy that forbids changes. */
	if (sd_bus_error_has_name(error, SD_BUS_ERROR_ACCESS_DENIED) && strstr(reason, "stale"))
		answer = ANSWER_OUTDATED;
	abandon(desktop);
	read_state(desktop);
	desktop_answered(desktop, answer, reason);
	return 0;
}

static int set_mode(struct desktop *desktop, const struct mode *mode, struct error *error)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;
	struct mutter *mutter = desktop->state;
	int r;

	/* On Wayland, Mutter accepts an old layout, which undoes the user's latest change. */
	if (mutter->age != LAYOUT_FRESH) {
		mutter->age = LAYOUT_AWAITED;
		read_state(desktop);
		desktop_answered(desktop, ANSWER_OUTDATED, "");
		return 0;
	}
	r = new_call(mutter, "ApplyMonitorsConfig", &call);
	if (r >= 0)
		r = mutter_layout_write(&mutter->layout, &desktop->outputs, mode, call);
	if (r >= 0)
		r = sd_bus_call_async(mutter->bus, &mutter->applying, call, on_applied, desktop, 0);
	return r < 0 ? error_set_errno(error, r, "cannot ask %s", mutter->flavour->title) : 0;
}

static int set_sync(struct desktop *desktop, const struct output *output, enum sync_mode sync,
		    struct error *error)
{
	bool enabled = sync != SYNC_OFF;
	const struct mode *twin = twin_mode(output, enabled);

	if (output->current->variable == enabled)
		return 1;
	if (!twin)
		return error_set(error, -EOPNOTSUPP,
				 "there is no %s-rate mode at the present refresh rate",
				 enabled ? "variable" : "fixed");
	return set_mode(desktop, twin, error);
}

static int on_backlight_set(sd_bus_message *reply, void *userdata, sd_bus_error *ret_error)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);

	if (error)
		log_info("Mutter has not set the backlight: %s",
			 error->message ? error->message : error->name);
	return 0;
}

static int on_backlights(sd_bus_message *reply, void *userdata, sd_bus_error *ret_error)
{
	struct mutter *mutter = userdata;
	const struct flavour *flavour = mutter->flavour;
	const char *connector = mutter->backlight.connector;
	uint32_t serial;
	int32_t max;
	int r;

	if (sd_bus_message_is_method_error(reply, NULL))
		return on_backlight_set(reply, NULL, ret_error);
	r = mutter_read_backlight(reply, connector, &serial, &max);
	if (r >= 0)
		r = sd_bus_call_method_async(mutter->bus, NULL, flavour->name, flavour->path,
					     flavour->name, "SetBacklight", on_backlight_set, NULL,
					     "usi", serial, connector,
					     (int32_t)lround(mutter->backlight.fraction * max));
	if (r < 0)
		log_warning_errno(r, "cannot ask Mutter to set the backlight of %s", connector);
	return 0;
}

/* The request needs the present serial and range, so those are read first. */
static void set_backlight(struct desktop *desktop, const char *connector, double fraction)
{
	struct mutter *mutter = desktop->state;
	const struct flavour *flavour = mutter->flavour;
	int r;

	mutter->backlight.slot = sd_bus_slot_unref(mutter->backlight.slot);
	TEXT_SET(mutter->backlight.connector, "%s", connector);
	mutter->backlight.fraction = fraction;
	r = sd_bus_call_method_async(mutter->bus, &mutter->backlight.slot, flavour->name,
				     flavour->path, BUS_PROPERTIES, "Get", on_backlights, mutter,
				     "ss", flavour->name, "Backlight");
	if (r < 0)
		log_warning_errno(r, "cannot ask Mutter for its backlights");
}

static int on_monitors_changed(sd_bus_message *signal, void *userdata, sd_bus_error *error)
{
	read_state(userdata);
	return 0;
}

static void on_owner_changed(const char *owner, void *userdata)
{
	desktop_lost(userdata);
}

static int on_disconnected(sd_bus_message *signal, void *userdata, sd_bus_error *error)
{
	desktop_lost(userdata);
	return 0;
}

/* The bus answers this itself, so a hung Mutter does not hold it up. */
static int find_process(sd_bus *bus, const char *name, pid_t *ret)
{
	CLEANUP(sd_bus_creds_unrefp) sd_bus_creds *creds = NULL;
	int r = sd_bus_get_name_creds(bus, name, SD_BUS_CREDS_PID, &creds);

	return r < 0 ? r : sd_bus_creds_get_pid(creds, ret);
}

static int open_backend(struct desktop *desktop)
{
	const struct flavour *flavour = desktop->backend->variant;
	struct mutter *mutter = desktop->state;
	int r;

	/* Mutter varies the rate of a variable mode only for a window that fills the screen. */
	desktop->sync_kinds = SYNC_KINDS_AUTO;
	mutter->flavour = flavour;
	mutter->confirmation = TIMER(on_confirmation_over, desktop);
	r = bus_open_session(&mutter->bus);
	if (r >= 0)
		r = bus_watch_connection(mutter->bus, on_disconnected, desktop);
	if (r >= 0)
		r = name_watch_start(&mutter->owner, mutter->bus, flavour->name, on_owner_changed,
				     desktop);
	if (r >= 0)
		r = sd_bus_match_signal_async(mutter->bus, NULL, flavour->name, flavour->path,
					      flavour->name, "MonitorsChanged", on_monitors_changed,
					      NULL, desktop);
	if (r >= 0)
		r = find_process(mutter->bus, flavour->name, &desktop->pid);
	if (r < 0)
		return r;

	r = lid_watch(&mutter->lid);
	if (r < 0)
		log_warning_errno(r, "cannot watch the lid");
	read_state(desktop);
	return 0;
}

static void close_backend(struct desktop *desktop)
{
	struct mutter *mutter = desktop->state;

	abandon(desktop);
	sd_bus_slot_unref(mutter->reading);
	sd_bus_slot_unref(mutter->backlight.slot);
	mutter_layout_clear(&mutter->layout, &desktop->outputs);
	timer_finish(&mutter->confirmation);
	lid_clear(&mutter->lid);
	name_watch_stop(&mutter->owner);
	sd_bus_close_unref(mutter->bus);
}

const struct backend mutter_backend = {
	.name = "mutter",
	.state_size = sizeof(struct mutter),
	.variant = &gnome,
	.open = open_backend,
	.close = close_backend,
	.set_mode = set_mode,
	.set_sync = set_sync,
	.abandon = abandon,
	.set_backlight = set_backlight,
};

const struct backend muffin_backend = {
	.name = "muffin",
	.state_size = sizeof(struct mutter),
	.variant = &cinnamon,
	.open = open_backend,
	.close = close_backend,
	.set_mode = set_mode,
	.set_sync = set_sync,
	.abandon = abandon,
};
