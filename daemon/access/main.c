/* SPDX-License-Identifier: MIT */
/*
 * paneld-access runs as root and lets the daemon's user open what the daemon needs. It reads
 * nothing from the daemon: only the devices that are present and the configuration decide.
 */
#include <stdio.h>

#include "daemon/access/permit.h"
#include "daemon/hardware/access.h"
#include "daemon/hardware/backlight.h"
#include "daemon/hardware/devices.h"
#include "daemon/hardware/gpio.h"
#include "daemon/hardware/keys.h"
#include "daemon/hardware/switch.h"
#include "daemon/policy/config.h"
#include "lib/common/file.h"
#include "lib/common/log.h"
#include "lib/files/profile-files.h"

#define EXIT_USAGE 2
#define DAEMON_USER "paneld"
#define OWN_PROFILES PANELD_CONFIG_DIR "/profiles"

static const char usage[] =
	"Usage: paneld-access [--config FILE]\n"
	"Lets the user " DAEMON_USER " open the devices that paneld needs. systemd starts it.\n";

struct grants {
	const struct passwd *user;
	bool failed;
};

/* Many of the files are optional, and any device may go at any time. */
static void check(struct grants *grants, int result, const char *what)
{
	if (result >= 0 || result == -ENOENT || result == -ENODEV)
		return;
	log_error_errno(result, "cannot give the user " DAEMON_USER " access to %s", what);
	grants->failed = true;
}

static void grant(struct grants *grants, const char *path, unsigned rights)
{
	check(grants, permit(grants->user, path, rights), path);
}

static void grant_in(struct grants *grants, const char *directory, const char *name,
		     unsigned rights)
{
	char path[PATH_MAX];
	int r = path_join(path, directory, name);

	check(grants, r < 0 ? r : permit(grants->user, path, rights), path);
}

/* An administrator with a strict umask saves these for root alone. */
static void grant_configuration(struct grants *grants, const char *path)
{
	CLEANUP(strlist_clear) struct strlist names = { 0 };

	grant(grants, PANELD_CONFIG_DIR, R_OK | X_OK);
	grant(grants, path, R_OK);
	grant(grants, OWN_PROFILES, R_OK | X_OK);
	(void)directory_list(OWN_PROFILES, PROFILE_FILE_PATTERN, &names);
	for (size_t i = 0; i < names.count; i++)
		grant_in(grants, OWN_PROFILES, names.items[i], R_OK);
}

static int grant_backlight(struct udev_device *device, void *userdata)
{
	grant_in(userdata, udev_device_get_syspath(device), "brightness", R_OK | W_OK);
	grant_in(userdata, udev_device_get_syspath(device), "bl_power", R_OK | W_OK);
	return 0;
}

static int grant_card(struct udev_device *device, void *userdata)
{
	if (text_after(udev_device_get_sysname(device), "card") && udev_device_get_devnode(device))
		grant(userdata, udev_device_get_devnode(device), R_OK | W_OK);
	return 0;
}

static int grant_keyboard(struct udev_device *device, void *userdata)
{
	if (keys_are_on(device))
		grant(userdata, udev_device_get_devnode(device), R_OK);
	return 0;
}

static int grant_gpio_chip(struct udev_device *device, void *userdata)
{
	grant(userdata, udev_device_get_devnode(device), R_OK | W_OK);
	return 0;
}

/* The channel's files appear when the daemon has exported it. It then asks again. */
static void grant_pwm(struct grants *grants, const struct wiring *wiring)
{
	static const char *const attributes[] = { "period", "duty_cycle", "polarity", "enable" };
	char chip[SYSPATH_MAX];

	if (!wiring->pwm_chip[0] || !backlight_pwm_find_chip(wiring->pwm_chip, chip))
		return;
	grant_in(grants, chip, "export", W_OK);
	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++)
		grant_in(grants, chip, TEXT("pwm%u/%s", wiring->pwm_channel, attributes[i]),
			 R_OK | W_OK);
}

static void grant_devices(struct grants *grants, const struct config *config)
{
	char path[PATH_MAX];

	check(grants, devices_walk("backlight", grant_backlight, grants), "the backlights");
	check(grants, devices_walk("drm", grant_card, grants), "the graphics cards");
	for (size_t i = 0; switch_vendor_path(i, path); i++)
		grant(grants, path, R_OK | W_OK);
	if (config->keys != KEYS_NEVER)
		check(grants, devices_walk("input", grant_keyboard, grants), "the keyboards");
	grant_pwm(grants, &config->wiring);
	for (size_t i = 0; i < config->wiring.n_pins; i++) {
		const char *line = config->wiring.pins[i].line;

		check(grants, gpio_walk_chips(line, grant_gpio_chip, grants), line);
	}
}

int main(int argc, char **argv)
{
	CLEANUP(profile_set_clear) struct profile_set profiles = { 0 };
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	const char *path = argc == 3 && streq(argv[1], "--config") ? argv[2] : NULL;
	struct grants grants = { 0 };
	struct config config;

	if (argc > 1 && !path) {
		bool asked = argc == 2 && streq(argv[1], "--help");

		(void)fputs(usage, asked ? stdout : stderr);
		return asked ? EXIT_SUCCESS : EXIT_USAGE;
	}
	if (!path)
		path = CONFIG_PATH;
	log_open(false);

	/* As in the daemon, which reports the bad lines, the good ones hold. */
	(void)profile_files_load(&profiles);
	(void)config_load(path, &profiles, &config, &problems);
	grants.user = getpwnam(DAEMON_USER);
	if (!grants.user) {
		log_error("there is no user " DAEMON_USER "; run systemd-sysusers");
		return EXIT_FAILURE;
	}
	grant_configuration(&grants, path);
	grant_devices(&grants, &config);
	return grants.failed || fputs(ACCESS_GRANTED, stdout) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
