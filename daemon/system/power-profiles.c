/* SPDX-License-Identifier: MIT */
#include "daemon/system/power-profiles.h"

#include "daemon/system/property-watch.h"
#include "lib/common/text.h"

/* Each name is also the interface. Old releases have only the second; the first counts most. */
static const struct {
	const char *name, *path;
} services[] = {
	{ "org.freedesktop.UPower.PowerProfiles", "/org/freedesktop/UPower/PowerProfiles" },
	{ "net.hadess.PowerProfiles", "/net/hadess/PowerProfiles" },
};

struct power_profiles {
	void (*handler)(void *userdata);
	void *userdata;
	struct source {
		struct power_profiles *profiles;
		struct property_watch watch;
		char active[32];
	} sources[ARRAY_SIZE(services)];
};

static void on_profile(sd_bus_message *value, void *userdata)
{
	struct source *source = userdata;
	const char *name;

	if (!value || sd_bus_message_read(value, "v", "s", &name) <= 0)
		name = "";
	TEXT_SET(source->active, "%s", name);
	source->profiles->handler(source->profiles->userdata);
}

const char *power_profiles_active(const struct power_profiles *profiles)
{
	for (size_t i = 0; i < ARRAY_SIZE(services); i++)
		if (profiles->sources[i].active[0])
			return profiles->sources[i].active;
	return NULL;
}

int power_profiles_new(sd_bus *bus, void (*handler)(void *userdata), void *userdata,
		       struct power_profiles **ret)
{
	CLEANUP(power_profiles_freep)
	struct power_profiles *profiles = calloc(1, sizeof(*profiles));
	int r = 0;

	if (!profiles)
		return -ENOMEM;
	*profiles = (struct power_profiles){ .handler = handler, .userdata = userdata };
	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(services); i++) {
		struct source *source = &profiles->sources[i];

		source->profiles = profiles;
		source->watch = (struct property_watch){ .service = services[i].name,
							 .path = services[i].path,
							 .interface = services[i].name,
							 .property = "ActiveProfile",
							 .changed = on_profile,
							 .userdata = source };
		r = property_watch_start(&source->watch, bus);
	}
	if (r >= 0)
		*ret = TAKE_PTR(profiles);
	return r;
}

void power_profiles_free(struct power_profiles *profiles)
{
	for (size_t i = 0; profiles && i < ARRAY_SIZE(services); i++)
		property_watch_stop(&profiles->sources[i].watch);
	free(profiles);
}
