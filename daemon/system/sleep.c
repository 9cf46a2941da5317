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
	struct delay_lock *lock = userdata;
	int fd;

	lock->call = sd_bus_slot_unref(lock->call);
	if (sd_bus_error_has_names(error, SD_BUS_ERROR_ACCESS_DENIED,
				   SD_BUS_ERROR_INTERACTIVE_AUTHORIZATION_REQUIRED)) {
		log_warning("logind does not let paneld delay sleep; polkit must be installed, and "
			    "allow org.freedesktop.login1.inhibit-delay-sleep and -shutdown");
	} else if (error) {
		log_info("No delay lock from logind for now: %s", error->name);
	} else if (!*lock->down && sd_bus_message_read(reply, "h", &fd) >= 0) {
		closep(&lock->fd);
		lock->fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	}
	return 0;
}

/*
 * For one lock on both, logind would ask polkit about the lid switch instead, which is refused to
 * a user who has no session.
 */
static void take_locks(struct sleep_watch *watch)
{
	static const char *const kinds[ARRAY_SIZE(watch->locks)] = { "sleep", "shutdown" };

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		struct delay_lock *lock = &watch->locks[i];
		int r;

		lock->down = &watch->down;
		lock->call = sd_bus_slot_unref(lock->call);
		r = sd_bus_call_method_async(
			watch->bus, &lock->call, LOGIND, LOGIND_PATH, LOGIND_MANAGER, "Inhibit",
			on_lock, lock, "ssss", kinds[i], "paneld",
			"Saving the panel's state and switching off its backlight", "delay");
		if (r < 0)
			log_warning_errno(r, "cannot ask logind for a delay lock");
	}
}

static void set_down(struct sleep_watch *watch, bool down)
{
	watch->down = down;
	watch->handler(down, watch->userdata);
	if (!down)
		take_locks(watch);
}

void sleep_watch_proceed(struct sleep_watch *watch)
{
	for (size_t i = 0; watch->down && i < ARRAY_SIZE(watch->locks); i++)
		closep(&watch->locks[i].fd);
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
	else if (owner[0] && !watch->locks[0].call)
		take_locks(watch);
}

int sleep_watch_start(struct sleep_watch *watch)
{
	static const char *const signals[] = { "PrepareForSleep", "PrepareForShutdown" };
	int r = name_watch_start(&watch->logind, watch->bus, LOGIND, on_logind_changed, watch);

	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(signals); i++)
		r = sd_bus_match_signal_async(watch->bus, NULL, LOGIND, LOGIND_PATH, LOGIND_MANAGER,
					      signals[i], on_prepare, NULL, watch);
	if (r >= 0)
		take_locks(watch);
	return r;
}

void sleep_watch_finish(struct sleep_watch *watch)
{
	name_watch_stop(&watch->logind);
	for (size_t i = 0; i < ARRAY_SIZE(watch->locks); i++) {
		sd_bus_slot_unref(watch->locks[i].call);
		closep(&watch->locks[i].fd);
	}
}
