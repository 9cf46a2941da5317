/* SPDX-License-Identifier: MIT */
/* Only what this file lists by name goes into a report, so nothing personal can slip in. */
#include "client/panelctl/report.h"

#include <fnmatch.h>
#include <glob.h>
#include <sys/stat.h>
#include <sys/utsname.h>

#include "client/panelctl/failure.h"
#include "lib/common/file.h"
#include "lib/common/ini-file.h"
#include "lib/common/text.h"
#include "lib/model/edid/edid.h"
#include "lib/model/edid/serials.h"

#define HEADING "# paneld's report on this machine"
#define FORMAT 1
#define BYTES_PER_LINE 16

/* The switches come first, because one of them can be a backlight's parent. */
static const struct {
	const char *pattern, *attributes;
} kinds[] = {
	{ "/sys/class/firmware-attributes/asus-armoury",
	  "attributes/panel_overdrive/current_value" },
	{ "/sys/devices/platform/asus-nb-wmi", "panel_od" },
	{ "/sys/bus/platform/drivers/legion/{PNP0C09:00,legion}", "overdrive" },
	{ "/sys/devices/platform/acer-wmi",
	  "predator_sense/lcd_override nitro_sense/lcd_override" },
	{ "/sys/class/drm/card*", "status enabled dpms amdgpu/panel_power_savings modes edid" },
	{ "/sys/class/backlight/*",
	  "type scale max_brightness brightness actual_brightness bl_power" },
	{ "/sys/class/pwm/pwmchip*", "npwm" },
	{ "/sys/bus/gpio/devices/gpiochip*", "" },
};

#define PCI_ATTRIBUTES "vendor device boot_vga"
#define SUPPLY_ATTRIBUTES                                                                          \
	"type scope online present status capacity current_now energy_now energy_full charge_now " \
	"charge_full voltage_max_design voltage_min_design voltage_now"

/* An option counts if it starts with one of these. Linux takes '-' and '_' for the same. */
#define KERNEL_OPTIONS                                                                             \
	"acpi_backlight= acpi_osi= nomodeset video= video. drm. drm_kms_helper. i915. xe. "        \
	"amdgpu. "                                                                                 \
	"radeon. nouveau. nvidia module_blacklist= modprobe.blacklist= rd.driver.blacklist="
#define MODULE_PARAMETERS                                                                          \
	"drm/parameters/edid_firmware nvidia_drm/parameters/modeset amdgpu/parameters/backlight "  \
	"amdgpu/parameters/abmlevel i915/parameters/enable_dpcd_backlight "                        \
	"xe/parameters/enable_dpcd_backlight"

/* Steps through the words between the spaces of a short text. */
#define FOR_EACH_WORD(word, words)                                                                 \
	for (char *rest = TEXT("%s", words), *(word); ((word) = strsep(&rest, " "));)

char *machine_model(char buffer[static MESSAGE_MAX])
{
	char product[MESSAGE_MAX];

	file_read_value("/sys/class/dmi/id/sys_vendor", buffer, MESSAGE_MAX);
	if (*file_read_value("/sys/class/dmi/id/product_name", product, sizeof(product)))
		text_append(buffer, MESSAGE_MAX, " ", product);
	if (!buffer[0])
		file_read_value("/sys/firmware/devicetree/base/model", buffer, MESSAGE_MAX);
	return buffer;
}

/* Leaves out an attribute that is missing or that the user may not read. */
static void write_attribute(FILE *out, const char *directory, const char *name)
{
	AUTO_FREE char *data = NULL;
	char path[PATH_MAX];
	size_t size;

	if (path_join(path, directory, name) < 0 ||
	    file_read(path, EDID_SIZE_MAX, &data, &size, NULL) < 0)
		return;
	fprintf(out, "%s =", name);
	if (streq(name, "edid")) {
		edid_erase_serials((uint8_t *)data, size);
		for (size_t i = 0; i < size; i++)
			fprintf(out, "%s%02x", i % BYTES_PER_LINE ? " " : "\n    ",
				(uint8_t)data[i]);
	} else {
		for (char *rest = data, *line; (line = strsep(&rest, "\n"));)
			if (line[0])
				fprintf(out, " %s", TEXT("%s", line));
	}
	fputc('\n', out);
}

static void write_attributes(FILE *out, const char *directory, const char *names)
{
	FOR_EACH_WORD (name, names)
		write_attribute(out, directory, name);
}

/* The last part of a link's target, or "". */
static const char *link_name(const char *directory, const char *name, char buffer[static PATH_MAX])
{
	char path[PATH_MAX];
	ssize_t size =
		path_join(path, directory, name) < 0 ? -1 : readlink(path, buffer, PATH_MAX - 1);

	buffer[MAX(size, 0)] = '\0';
	return basename(buffer);
}

/* attributes is NULL for a device that matters only as a parent. */
static void write_device(FILE *out, const char *path, const char *attributes, struct strlist *done)
{
	char targets[2][PATH_MAX];
	const char *subsystem = link_name(path, "subsystem", targets[0]);
	const char *driver = link_name(path, "driver", targets[1]);

	if (!subsystem[0] || strlist_contains(done, path))
		return;
	(void)strlist_add_exact(done, path);
	fprintf(out, "\n[device %s]\nsubsystem = %s\n", TEXT("%s", path), subsystem);
	if (driver[0])
		fprintf(out, "driver = %s\n", driver);
	if (attributes || streq(subsystem, "pci"))
		write_attributes(out, path, attributes ? attributes : PCI_ATTRIBUTES);
}

/* Its parents tell which GPU a backlight belongs to, and which driver a card has. */
static void write_with_parents(FILE *out, const char *link, const char *attributes,
			       struct strlist *done)
{
	AUTO_FREE char *path = realpath(link, NULL);

	if (!path)
		return;
	for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
		*slash = '\0';
		write_device(out, path, NULL, done);
		*slash = '/';
	}
	write_device(out, path, attributes, done);
}

static void write_devices(FILE *out)
{
	CLEANUP(strlist_clear) struct strlist done = { 0 };

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		CLEANUP(globfree) glob_t found = { 0 };

		(void)glob(kinds[i].pattern, GLOB_BRACE, NULL, &found);
		for (size_t j = 0; j < found.gl_pathc; j++)
			write_with_parents(out, found.gl_pathv[j], kinds[i].attributes, &done);
	}
}

/* The name of a peripheral's battery often holds its Bluetooth address or its serial number. */
static void write_supplies(FILE *out)
{
	CLEANUP(globfree) glob_t found = { 0 };
	unsigned peripherals = 0;
	char scope[32];

	(void)glob("/sys/class/power_supply/*", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *path = found.gl_pathv[i];

		if (streq(file_read_value(TEXT("%s/scope", path), scope, sizeof(scope)),
			  "Device") ||
		    fnmatch("*??:??:??:*", path, 0) == 0)
			fprintf(out, "\n[supply peripheral-%u]\n", ++peripherals);
		else
			fprintf(out, "\n[supply %s]\n", TEXT("%s", basename(path)));
		write_attributes(out, path, SUPPLY_ATTRIBUTES);
	}
}

static bool option_matters(const char *option)
{
	char *name = TEXT("%s", option + (option[0] == '"'));

	for (char *dash = name; (dash = strchr(dash, '-'));)
		*dash = '_';
	FOR_EACH_WORD (prefix, KERNEL_OPTIONS)
		if (text_after(name, prefix))
			return true;
	return false;
}

static void write_kernel_options(FILE *out)
{
	AUTO_FREE char *line = file_read_text("/proc/cmdline");

	fputs("options =", out);
	for (char *at = line ? text_trim(line) : NULL; at && *at; at += strspn(at, " ")) {
		const char *start = at, *option;

		/* Spaces between quotes belong to the option. */
		for (bool quoted = false; *at && (quoted || *at != ' '); at++)
			quoted ^= *at == '"';
		option = TEXT("%.*s", (int)(at - start), start);
		if (option_matters(option))
			fprintf(out, " %s", option);
	}
	fputc('\n', out);
}

static int write_setting(const struct ini_entry *entry, void *out, struct error *error)
{
	if (entry->key)
		fprintf(out, "%s\n", TEXT("%s/%s = %s", entry->section, entry->key, entry->value));
	return 0;
}

/* Without its comments, in which people write anything. */
static void write_configuration(FILE *out)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	const char *path = PANELD_CONFIG_DIR "/paneld.conf";
	AUTO_FREE char *data = NULL;
	size_t size;

	fputs("\n[configuration]\n", out);
	if (file_read(path, INI_FILE_MAX, &data, &size, NULL) >= 0)
		(void)ini_read(path, data, size, write_setting, out, &problems);
}

int report_open(const char *path, FILE **ret, struct error *error)
{
	struct stat status;

	if (!streq(path, "-") && stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
	    status.st_size > 0) {
		AUTO_FREE char *old = file_read_text(path);

		if (!old || !text_after(old, HEADING))
			return error_set(error, FAILURE_OTHER,
					 "%s exists and is not a report; name another file", path);
	}
	*ret = streq(path, "-") ? stdout : fopen(path, "we");
	if (!*ret)
		return failure_from_errno(error, -errno, TEXT("cannot write %s", path));
	fputs(HEADING "\n# Serial numbers are blanked. What panelctl doctor found:\n#\n", *ret);
	return 0;
}

int report_finish(FILE *out, const char *path, struct error *error)
{
	struct utsname system = { 0 };
	char model[MESSAGE_MAX];
	bool failed;

	(void)uname(&system);
	fprintf(out, "\n[report]\nformat = %d\npanelctl = %s\nmachine = %s\n", FORMAT,
		PANELD_VERSION, machine_model(model));
	fprintf(out, "\n[kernel]\nrelease = %s\n", system.release);
	write_kernel_options(out);
	write_attributes(out, "/sys/module", MODULE_PARAMETERS);
	write_configuration(out);
	write_devices(out);
	write_supplies(out);

	if (out == stdout)
		return 0;
	failed = ferror(out);
	if (fclose(out) != 0)
		return failure_from_errno(error, -errno, TEXT("cannot write %s", path));
	return failed ? failure_from_errno(error, -EIO, TEXT("cannot write %s", path)) : 0;
}
