/* SPDX-License-Identifier: MIT */
#include "client/agent/games.h"

#define GAMEMODE "com.feralinteractive.GameMode"

/* There is no timeout, because gamemoded does not answer while it runs the user's scripts. */
static const struct bus_property client_count = { GAMEMODE, "/com/feralinteractive/GameMode",
						  GAMEMODE, "ClientCount", UINT64_MAX };

static void tell(struct games *games, bool running)
{
	if (games->has_told && games->running == running)
		return;
	games->has_told = true;
	games->running = running;
	games->changed(running, games->userdata);
}

static void on_count(void *userdata)
{
	struct games *games = userdata;

	tell(games, games->clients.number > 0);
}

static int on_disconnected(sd_bus_message *signal, void *userdata, sd_bus_error *error)
{
	tell(userdata, false);
	return 0;
}

int games_watch(struct games *games)
{
	int r;

	games_stop(games);
	games->clients = (struct property_watch){ &client_count, on_count, .userdata = games };
	r = bus_open_session(&games->bus);
	if (r >= 0)
		r = bus_watch_connection(games->bus, on_disconnected, games);
	property_watch_enable(&games->clients, games->bus, r >= 0);
	return r;
}

void games_stop(struct games *games)
{
	games->has_told = false;
	property_watch_enable(&games->clients, NULL, false);
	games->bus = sd_bus_close_unref(games->bus);
}
