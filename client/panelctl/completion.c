/* SPDX-License-Identifier: MIT */
/* `panelctl --complete`, which the shells' completions call. It needs no daemon. */
#include <ctype.h>
#include <glob.h>

#include "client/panelctl/commands.h"
#include "lib/common/text.h"
#include "lib/model/connector-name.h"

#define EXIT_COMPLETE_FILES 3
#define EXIT_COMPLETE_COMMAND 4

static void print_connectors(const char *prefix)
{
	CLEANUP(globfree) glob_t found = { 0 };

	(void)glob("/sys/class/drm/card*-*", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (connector_name_is_internal(strchr(found.gl_pathv[i], '-') + 1))
			printf("%s%s\n", prefix, strchr(found.gl_pathv[i], '-') + 1);
}

/* In a syntax such as "[MIN-MAX|reset]", the words in lower case are typed as they stand. */
static void print_words(const char *prefix, const char *words, const char *suffix)
{
	char copy[MESSAGE_MAX], *rest = TEXT_SET(copy, "%s", words);

	for (const char *word; (word = strsep(&rest, "[|] "));)
		if (islower((unsigned char)*word))
			printf("%s%s%s\n", prefix, word, suffix);
}

/* Prints the names of the settings, and after the = the words that this one takes. */
static void print_assignments(const char *current)
{
	const char *name = TEXT("%.*s", (int)strcspn(current, "="), current);
	const struct command *setting = command_find(name, NULL);

	if (!strchr(current, '=')) {
		for (setting = commands; setting->name; setting++)
			if (setting->check)
				printf("%s=\n", setting->name);
		print_words("", OTHER_SWITCHES, "=");
	} else if (!setting || setting->check) {
		print_words(TEXT("%s=", name), setting ? setting->absolute_words : "on off", "");
	}
}

static void print_values(const struct command *command, size_t position, const char *current)
{
	const char *words = position < ARRAY_SIZE(command->words) ? command->words[position] : NULL;

	if (words || !command->takes_assignments)
		print_words("", words ? words : command->syntax, "");
	/* `rule` takes its situation first. */
	if (command->takes_assignments && (position > 0 || !words))
		print_assignments(current);
}

static void print_commands(const struct command *parent)
{
	for (const struct command *command = commands; command->name; command++) {
		if (!parent && !command->subcommand)
			printf("%s\t%s\n", command->name, command->summary);
		if (!parent && command->alias)
			printf("%s\tThe same as %s\n", command->alias, command->name);
		if (parent && command->subcommand && streq(command->name, parent->name))
			printf("%s\t%s\n", command->subcommand, command->summary);
	}
}

int complete(int argc, char *argv[])
{
	const char *current = TAKE_PTR(argv[argc - 1]), *previous = argv[argc - 2];
	struct arguments typed;
	int r = arguments_parse(argc - 1, argv, &typed, NULL);
	const struct command *command = typed.command;

	if (typed.program)
		return EXIT_COMPLETE_COMMAND;
	if (streq(previous, "--output"))
		return EXIT_COMPLETE_FILES;
	if (streq(previous, "--panel") || text_after(current, "--panel=")) {
		print_connectors(streq(previous, "--panel") ? "" : "--panel=");
	} else if (streq(previous, "--fade") || streq(previous, "--add") ||
		   streq(previous, "--range") || (r < 0 && !command && !typed.fade)) {
		return 0;
	} else if (current[0] == '-') {
		fputs("--json\tPrint JSON, errors too\n--panel\tA panel other than the main one\n"
		      "--help\tPrint help\n--version\tPrint the version\n",
		      stdout);
		if (command && command->takes_fade)
			puts("--fade\tFade to the new brightness");
		if (command && command->takes_file)
			puts("--add\tAdd a mode of this rate\n--range\tSet the range of adaptive "
			     "sync\n"
			     "--output\tWrite the edited EDID to this file");
		if (command && command->takes_report)
			puts("--report\tWrite a file for a bug report");
		if (command && command->takes_program && typed.n_values > 0)
			puts("--\tThe command follows");
	} else if (command && (command->takes_file || typed.report) && typed.n_values == 0) {
		return EXIT_COMPLETE_FILES;
	} else {
		if (typed.n_values == 0 && !(command && command->subcommand))
			print_commands(command);
		if (command && typed.n_values < command->max_values)
			print_values(command, typed.n_values, current);
	}
	return 0;
}
