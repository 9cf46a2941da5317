/* SPDX-License-Identifier: MIT */
#include "daemon/system/sleep.h"

#include <errno.h>
#include <fcntl.h>

#include "lib/common/log.h"

#define LOGIND "org.freedesktop.login1"
#define LOGIND_PATH "/org/freedesktop/login1"
#define LOGIND_MANAGER LOGIND ".Manager"

static int on_lock(sd_bus_message *reply, void *userdata, sd_bus_error *unused)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	struct sleep_watch *watch = userdata;
	int fd;

	watch->call = sd_bus_slot_unref(watch->call);
	if (sd_bus_error_has_names(error, SD_BUS_ERROR_ACCESS_DENIED,
				   SD_BUS_ERROR_INTERACTIVE_AUTHORIZATION_REQUIRED)) {
		log_warning("logind does not let paneld delay sleep; polkit must be installed, and "
			    "allow org.freedesktop.login1.inhibit-delay-sleep and -shutdown");
	} else if (error) {
		log_info("No delay lock from logind for now: %s", error->name);
	} else if (!watch->down && sd_bus_message_read(reply, "h", &fd) >= 0) {
		closep(&watch->lock);
		watch->lock = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	}
	return 0;
}

static void take_lock(struct sleep_watch *watch)
{
	int r;

	watch->call = sd_bus_slot_unref(watch->call);
	r = sd_bus_call_method_async(watch->bus, &watch->call, LOGIND, LOGIND_PATH, LOGIND_MANAGER,
				     "Inhibit", on_lock, watch, "ssss", "sleep:shutdown", "paneld",
				     "Saving the panel's state and switching off its backlight",
				     "delay");
	if (r < 0)
		log_warning_errno(r, "cannot ask logind for a delay lock");
}

static void set_down(struct sleep_watch *watch, bool down)
{
	watch->down = down;
	watch->handler(down, watch->userdata);
	if (!down)
		take_lock(watch);
}

void sleep_watch_proceed(struct sleep_watch *watch)
{
	if (watch->down)
		closep(&watch->lock);
}

static int on_prepare(sd_bus_message *message, void *userdata, sd_bus_error *error)
{
	int down;

	/* The bus checks a broadcast's sender, but anyone can address a signal to us. */
	if (!sd_bus_message_get_destination(message) &&
	    sd_bus_message_read(message, "b", &down) >= 0)
		set_down(userdata, down);
	return 0;
}

static void on_logind_changed(const char *owner, void *userdata)
{
	struct sleep_watch *watch = userdata;

	/* A logind that died on the way down will never say that the system is up again. */
	if (owner[0] && watch->down)
		set_down(watch, false);
	else if (owner[0] && !watch->call)
		take_lock(watch);
}

int sleep_watch_start(struct sleep_watch *watch)
{
	static const char *const signals[] = { "PrepareForSleep", "PrepareForShutdown" };
	int r = name_watch_start(&watch->logind, watch->bus, LOGIND, on_logind_changed, watch);

	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(signals); i++)
		r = sd_bus_match_signal_async(watch->bus, NULL, LOGIND, LOGIND_PATH, LOGIND_MANAGER,
					      signals[i], on_prepare, NULL, watch);
	if (r >= 0)
		take_lock(watch);
	return r;
}

void sleep_watch_finish(struct sleep_watch *watch)
{
	name_watch_stop(&watch->logind);
	sd_bus_slot_unref(watch->call);
	closep(&watch->lock);
}
