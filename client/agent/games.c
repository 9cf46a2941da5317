/* SPDX-License-Identifier: MIT */
#include "client/agent/games.h"

#include "lib/common/log.h"
#include "lib/common/macros.h"

#define GAMEMODE "com.feralinteractive.GameMode"
#define GAMEMODE_PATH "/com/feralinteractive/GameMode"
#define PROPERTIES "org.freedesktop.DBus.Properties"

static void tell(struct games *games, bool running)
{
	if (games->has_told && games->running == running)
		return;
	games->has_told = true;
	games->running = running;
	games->changed(running, games->userdata);
}

/* An error means that gamemoded is not running, or that the session bus has gone. */
static int on_count(sd_bus_message *reply, void *userdata, sd_bus_error *error)
{
	int32_t count = 0;

	if (!sd_bus_message_is_method_error(reply, NULL) &&
	    sd_bus_message_read(reply, "v", "i", &count) < 0)
		log_warning("GameMode's ClientCount is not a number");
	tell(userdata, count > 0);
	return 0;
}

/* Every event leads here, so only the newest answer of the name's owner counts. */
static void ask(struct games *games)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;
	int r;

	games->query = sd_bus_slot_unref(games->query);
	r = sd_bus_message_new_method_call(games->bus, &call, GAMEMODE, GAMEMODE_PATH, PROPERTIES,
					   "Get");
	if (r >= 0)
		r = sd_bus_message_set_auto_start(call, false);
	if (r >= 0)
		r = sd_bus_message_append(call, "ss", GAMEMODE, "ClientCount");
	/* No timeout: gamemoded does not answer while it runs the user's scripts. */
	if (r >= 0)
		r = sd_bus_call_async(games->bus, &games->query, call, on_count, games, UINT64_MAX);
	if (r < 0) {
		log_message(LOG_DEBUG, r, "cannot ask GameMode");
		tell(games, false);
	}
}

static int on_signal(sd_bus_message *signal, void *userdata, sd_bus_error *error)
{
	ask(userdata);
	return 0;
}

static void on_owner_changed(const char *owner, void *userdata)
{
	ask(userdata);
}

int games_watch(struct games *games, sd_event *event)
{
	int r;

	games_stop(games);
	games->owner = (struct name_watch){ .changed = on_owner_changed, .userdata = games };
	r = sd_bus_open_user(&games->bus);
	if (r >= 0)
		r = sd_bus_attach_event(games->bus, event, SD_EVENT_PRIORITY_NORMAL);
	if (r >= 0)
		r = bus_watch_connection(games->bus, on_signal, games);
	if (r >= 0)
		r = name_watch_start(&games->owner, games->bus, GAMEMODE);
	if (r >= 0)
		r = sd_bus_match_signal_async(games->bus, NULL, GAMEMODE, GAMEMODE_PATH, PROPERTIES,
					      "PropertiesChanged", on_signal, NULL, games);
	if (r < 0) {
		games_stop(games);
		return r;
	}
	ask(games);
	return 0;
}

void games_stop(struct games *games)
{
	games->has_told = false;
	games->query = sd_bus_slot_unref(games->query);
	name_watch_stop(&games->owner);
	games->bus = sd_bus_close_unref(games->bus);
}
