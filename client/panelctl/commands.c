/* SPDX-License-Identifier: MIT */
#include "client/panelctl/commands.h"

#include "client/panelctl/report.h"

#include <stdio.h>

#include "lib/common/text.h"
#include "lib/model/profile.h"

#define USAGE_COLUMNS 32

#define CHANGES_THE_EDID                                                                           \
	"This needs an administrator. It installs an edited EDID, can take minutes to\n"           \
	"rebuild the initramfs, and on most laptops takes effect at the next boot.\n"              \
	"'panelctl vrr range reset' undoes it.\n"

#define SETTINGS_AND_VALUES                                                                        \
	"  brightness=40, 300nits, min or max\n"                                                   \
	"  refresh=60, min or max\n"                                                               \
	"  vrr=on, off or auto\n"                                                                  \
	"  ambient, overdrive or another of the panel's switches: =on or off\n"

const struct command commands[] = {
	{
		.name = "status",
		.run = command_status,
		.summary = "Show the panel and its settings (default)",
		.help = "Shows the panel, its profile, brightness, switches, refresh rate and\n"
			"adaptive sync, and for anything that is unavailable, why.\n",
	},
	{
		.name = "brightness",
		.run = command_setting,
		.max_values = 1,
		.takes_fade = true,
		.syntax = "[VALUE] [--fade MS]",
		.summary = "40, 37.5%, +5, 5%-, up, down, 200nits",
		.help = "Prints or sets the brightness, in percent of the backlight's range.\n"
			"\n"
			"  40, 40%, 37.5     that level; 0 is the dimmest level that is still lit\n"
			"  +5, -5, 5%+, 5%-  percentage points more or less\n"
			"  up, down          one of twenty steps that look even; these fade\n"
			"  min, max          the panel's limits\n"
			"  200nits           a luminance, where the panel's is known\n"
			"  --fade MS         fade for 0 to 60000 milliseconds\n",
		.words = { "up down min max" },
		.field = "brightness",
		.set = set_brightness,
		.absolute_words = "min max",
		.check = check_level,
	},
	{
		.name = "backlight",
		.run = command_setting,
		.max_values = 1,
		.syntax = "[on|off]",
		.summary = "Darken the screen and keep the level",
		.help = "Prints or switches the backlight. The level is kept while it is off.\n",
		.field = "backlight",
		.set = set_switch,
		.method = "SetEnabled",
		.wait = CALL_QUICK,
	},
	{
		.name = "pwm",
		.run = command_setting,
		.max_values = 1,
		.syntax = "[HZ]",
		.summary = "PWM frequency, on a wired board",
		.help = "Prints or sets the backlight's PWM frequency, within the panel's limits.\n"
			"That takes a board with [pwm] in paneld.conf; on a laptop the graphics\n"
			"driver owns the PWM.\n",
		.field = "pwm",
		.set = set_whole,
		.method = "SetPwmFrequency",
		.unit = "Hz",
		.max = PWM_HZ_MAX,
		.refusal = "not a PWM frequency; give whole Hz, such as 1000, within the range "
			   "that 'panelctl status' shows",
	},
	{
		.name = "overdrive",
		.alias = "od",
		.run = command_overdrive,
		.max_values = 1,
		.syntax = "[on|off|toggle]",
		.summary = "Faster pixel response (also 'od')",
		.help = "Prints or switches overdrive, which shortens the pixels' response time,\n"
			"through the laptop's firmware or the panel's pin. 'od' is the same.\n",
		.absolute_words = "on off",
		.check = check_switch,
	},
	{
		.name = "feature",
		.run = command_feature,
		.max_values = 2,
		.syntax = "[NAME [on|off|toggle]]",
		.words = { "overdrive self-test " OTHER_SWITCHES },
		.summary = "The profile's switches",
		.help = "Lists the panel's switches, prints one, or sets it. The panel's profile\n"
			"says which there are: overdrive, self-test, abot, apolc. Starting the\n"
			"self-test needs an administrator.\n",
	},
	{
		.name = "refresh",
		.run = command_setting,
		.max_values = 1,
		.syntax = "[HZ|min|max|toggle]",
		.summary = "Choose among the panel's refresh rates",
		.help = "Prints the refresh rate, or chooses one of those that 'panelctl status'\n"
			"lists. Resolution, scale and other monitors stay as they are.\n"
			"'toggle' goes between the slowest rate, 'min', and the fastest, 'max'.\n"
			"\n"
			"The first switch to an added rate that no datasheet vouches for is a\n"
			"trial: paneld goes back after 15 seconds unless you keep the rate.\n",
		.field = "refresh",
		.set = set_rate,
		.method = "SetRate",
		.unit = "Hz",
		.min = 1,
		.max = RATE_HZ_MAX,
		.refusal = "not a refresh rate; give one of the rates that 'panelctl status' "
			   "lists, such as 60, or min, max, toggle, keep, revert or 'add HZ'",
		.absolute_words = "min max",
		.check = check_number,
	},
	{
		.name = "refresh",
		.subcommand = "add",
		.run = command_refresh_add,
		.max_values = 1,
		.syntax = "HZ",
		.summary = "Add a rate that the panel does not list",
		.help = "Adds a mode such as 120 Hz, which every desktop then lists. The panel's\n"
			"profile or its own EDID must show a safe timing; 'panelctl status' gives\n"
			"the rates for which they do.\n"
			"\n" CHANGES_THE_EDID,
	},
	{
		.name = "refresh",
		.subcommand = "keep",
		.run = command_end_trial,
		.summary = "Confirm the added rate that is on trial",
		.help = "Keeps the rate that is on trial. It is saved, needs no trial again, and\n"
			"from now on rules, holds, 'min', 'max' and 'toggle' may pick it.\n",
		.field = "refresh",
		.method = "KeepRate",
	},
	{
		.name = "refresh",
		.subcommand = "revert",
		.run = command_end_trial,
		.summary = "End the trial and go back now",
		.help = "Goes back from the rate that is on trial, without waiting for its end.\n",
		.field = "refresh",
		.method = "RevertRate",
	},
	{
		.name = "vrr",
		.run = command_setting,
		.max_values = 1,
		.syntax = "[on|off|auto]",
		.summary = "Adaptive sync",
		.help = "Prints or switches adaptive sync (variable refresh rate). With 'auto' "
			"the\n"
			"compositor uses it where it thinks fit, which is mostly in full screen.\n",
		.field = "vrr",
		.set = set_sync,
		.method = "SetAdaptiveSync",
		.refusal = "neither on nor off nor auto; for the range, use 'vrr range MIN-MAX'",
		.absolute_words = "on off auto",
		.check = check_switch,
	},
	{
		.name = "vrr",
		.subcommand = "range",
		.run = command_vrr_range,
		.max_values = 1,
		.syntax = "[MIN-MAX|reset]",
		.field = "vrr-range",
		.summary = "The range of adaptive sync",
		.help = "Prints the adaptive-sync range that the driver uses, or sets one such as\n"
			"48-165 within what the profile allows. 'reset' also removes added rates.\n"
			"\n" CHANGES_THE_EDID,
	},
	{
		.name = "ambient",
		.run = command_setting,
		.max_values = 1,
		.syntax = "[on|off]",
		.summary = "Follow the light sensor",
		.help = "Prints or switches whether brightness follows the light sensor, through\n"
			"iio-sensor-proxy. A change by hand then shifts the curve.\n",
		.field = "ambient",
		.set = set_switch,
		.method = "SetAmbient",
		.absolute_words = "on off",
		.check = check_switch,
	},
	{
		.name = "hold",
		.run = command_hold,
		.max_values = VALUES_MAX,
		.takes_program = true,
		.for_all_panels = true,
		.takes_assignments = true,
		.syntax = "SETTING=VALUE... -- COMMAND...",
		.summary = "Run a command with other settings",
		.help = "Runs COMMAND with these settings, puts yours back when it ends, and "
			"exits\n"
			"with its status. If they cannot be had, that is only a warning.\n"
			"\n" SETTINGS_AND_VALUES "\n"
			"As a launch option in Steam: panelctl hold refresh=max od=on -- "
			"%command%\n",
	},
	{
		.name = "rule",
		.run = command_rule,
		.max_values = VALUES_MAX,
		.for_all_panels = true,
		.takes_assignments = true,
		.syntax = "[SITUATION [SETTING=VALUE...|clear]]",
		.words = { SITUATIONS, "clear" },
		.summary = "Settings for battery, games and more",
		.help = "Lists the rules, or sets those of a situation. They are saved, and "
			"outrank\n"
			"paneld.conf. 'SETTING=' takes one of yours out, and 'clear' all of them.\n"
			"\n"
			"Situations: " SITUATIONS "\n"
			"\n" SETTINGS_AND_VALUES,
	},
	{
		.name = "dim",
		.run = command_dim,
		.max_values = 1,
		.for_all_panels = true,
		.syntax = "[PERCENT]",
		.summary = "Dim while you are away",
		.help = "Fades down to PERCENT, 10 by default, for swayidle or hypridle. It never\n"
			"brightens and is not saved. 'undim', a brightness that you choose, or\n"
			"logging out ends it.\n",
		.field = "brightness",
	},
	{
		.name = "undim",
		.run = command_undim,
		.for_all_panels = true,
		.summary = "End the dimming",
		.help = "Goes back to the brightness from before 'dim', if that is still in "
			"force.\n",
		.field = "brightness",
	},
	{
		.name = "monitor",
		.run = command_monitor,
		.summary = "Print the state, then each change",
		.help = "Prints the state, then a line for each change, until it is interrupted.\n"
			"With --json every line holds the whole state and suits a waybar module.\n",
	},
	{
		.name = "edid",
		.run = command_edid,
		.max_values = 1,
		.takes_file = true,
		.syntax = "[FILE [OPTION...]]",
		.summary = "Decode the panel's EDID, or edit a file",
		.help = "Decodes an EDID, and says which profile matches it and which rates can "
			"be\n"
			"added. FILE needs no daemon; '-' is standard input. It may be binary, "
			"plain\n"
			"hex, the output of edid-decode, xrandr --verbose or xxd, or a log with a "
			"dump.\n"
			"\n"
			"  --add HZ         add a mode, as 'refresh add' does; up to eight times\n"
			"  --range MIN-MAX  set the range of adaptive sync, as 'vrr range' does\n"
			"  --output OUT     write the result there, in binary; a refusal writes "
			"nothing\n",
	},
	{
		.name = "doctor",
		.run = command_doctor,
		.max_values = 1,
		.takes_report = true,
		.syntax = "[--report [FILE]]",
		.summary = "Find faults and say how to mend them",
		.help = "Checks everything from the service to the panel, and changes nothing.\n"
			"The exit status is 1 if there is a fault.\n"
			"\n"
			"--report writes the findings and the machine's devices to FILE for a bug\n"
			"report, without serial numbers. FILE is " REPORT_DEFAULT_PATH
			" by default;\n"
			"'-' is standard output.\n",
	},
	{ 0 },
};

const struct command *command_find(const char *name, const char *next)
{
	const struct command *found = NULL;

	for (const struct command *command = commands; command->name; command++) {
		if (!streq(name, command->name) && !(command->alias && streq(name, command->alias)))
			continue;
		if (!command->subcommand || (next && streq(next, command->subcommand)))
			found = command;
	}
	return found;
}

char *command_usage(const struct command *command, char buffer[static COMMAND_USAGE_MAX])
{
	const char *subcommand = command->subcommand, *syntax = command->syntax;

	return text_format(buffer, COMMAND_USAGE_MAX, "%s%s%s%s%s", command->name,
			   subcommand ? " " : "", subcommand ? subcommand : "", syntax ? " " : "",
			   syntax ? syntax : "");
}

static void print_overview(void)
{
	char usage[COMMAND_USAGE_MAX];

	puts("Usage: panelctl [OPTION...] [COMMAND]\n"
	     "\n"
	     "Controls the built-in display panel. Without a value, a command prints the\n"
	     "current one.\n"
	     "\n"
	     "Commands:");
	for (const struct command *command = commands; command->name; command++) {
		if (strlen(command_usage(command, usage)) >= USAGE_COLUMNS)
			printf("  %s\n  %*s%s\n", usage, USAGE_COLUMNS, "", command->summary);
		else
			printf("  %-*s%s\n", USAGE_COLUMNS, usage, command->summary);
	}
	puts("\n"
	     "Options, before or after the command:\n"
	     "  --json                          Print JSON, errors too\n"
	     "  --panel ID|CONNECTOR            A panel other than the main one\n"
	     "  -h, --help                      This help, or a command's\n"
	     "  --version                       Print the version\n"
	     "\n"
	     "Exit status: 0 done; 1 could not be done; 2 bad usage or a value out of range.\n"
	     "See panelctl(1).");
}

void command_print_help(const struct command *command)
{
	char usage[COMMAND_USAGE_MAX];

	if (!command) {
		print_overview();
		return;
	}

	printf("Usage: panelctl %s\n\n%s", command_usage(command, usage), command->help);
	for (const struct command *other = commands; other->name; other++)
		if (other != command && streq(other->name, command->name))
			printf("\nSee also: panelctl %s\n", command_usage(other, usage));
}
