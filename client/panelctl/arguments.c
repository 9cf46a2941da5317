/* SPDX-License-Identifier: MIT */
#include <ctype.h>
#include <strings.h>

#include "client/panelctl/commands.h"
#include "lib/common/text.h"

#define WORDS_MAX (VALUES_MAX + 4) /* help, command, subcommand, values, and one too many */
#define TYPO_LENGTH_MAX 32
#define TYPO_DISTANCE_MAX 2
#define SEE_HELP "see 'panelctl --help'"

/* Counts the letters to add, drop or replace to turn typed into name. */
static size_t edit_distance(const char *typed, const char *name)
{
	size_t row[TYPO_LENGTH_MAX + 1], length = strnlen(typed, TYPO_LENGTH_MAX);

	for (size_t i = 0; i <= length; i++)
		row[i] = i;
	for (; *name; name++) {
		size_t diagonal = row[0]++;

		for (size_t i = 1; i <= length; i++) {
			size_t replaced =
				diagonal + (tolower((unsigned char)typed[i - 1]) != *name);

			diagonal = row[i];
			row[i] = MIN(replaced, MIN(row[i], row[i - 1]) + 1);
		}
	}
	return row[length];
}

static int refuse_command(const char *typed, struct error *error)
{
	size_t length = strlen(typed), best = MIN(TYPO_DISTANCE_MAX, length / 2) + 1;
	const char *nearest = NULL;

	if (strpbrk(typed, "0123456789") || streq(typed, "up") || streq(typed, "down"))
		return error_set(error, FAILURE_USAGE,
				 "'%.64s' is not a command; did you mean 'brightness %.64s'?",
				 typed, typed);

	for (const struct command *command = commands; command->name; command++) {
		bool begins = length >= 2 && strncasecmp(command->name, typed, length) == 0;
		size_t distance = begins ? 0 : edit_distance(typed, command->name);

		if (distance < best) {
			best = distance;
			nearest = command->name;
		}
	}
	if (nearest)
		return error_set(error, FAILURE_USAGE,
				 "'%.64s' is not a command; did you mean '%s'?", typed, nearest);
	return error_set(error, FAILURE_USAGE, "'%.64s' is not a command; " SEE_HELP, typed);
}

static int take_words(const char *const *word, struct arguments *ret, struct error *error)
{
	char usage[COMMAND_USAGE_MAX];

	if (*word && streq(*word, "help")) {
		ret->help = true;
		word++;
	}
	if (!*word)
		return 0;

	ret->command = command_find(word[0], word[1]);
	if (!ret->command)
		return refuse_command(word[0], error);
	word += ret->command->subcommand ? 2 : 1;

	while (*word && ret->n_values < ret->command->max_values)
		ret->values[ret->n_values++] = *word++;
	if (*word && !ret->help)
		return error_set(error, FAILURE_USAGE, "unexpected '%.64s'; usage: panelctl %s",
				 *word, command_usage(ret->command, usage));
	return 0;
}

/* getopt() would take the step -5 for an option. */
static bool is_option(const char *argument)
{
	return argument[0] == '-' && argument[1] != '\0' && !strchr("0123456789.,", argument[1]);
}

static bool has_name(const char *argument, const char *name)
{
	const char *rest = text_after(argument, name);

	return rest && (*rest == '\0' || *rest == '=');
}

/* Takes --name=VALUE or --name VALUE, and moves *at to the last argument that it used. */
static int take_value(char *const **at, const char *what, const char **ret, struct error *error)
{
	const char *option = **at, *equals = strchr(option, '='), *next = (*at)[1];

	if (equals)
		*ret = equals + 1;
	else if (next && !is_option(next))
		*ret = *++*at;
	else
		*ret = "";

	if (!**ret)
		return error_set(error, FAILURE_USAGE, "%.*s needs %s", (int)strcspn(option, "="),
				 option, what);
	return 0;
}

static int take_once(char *const **at, const char *what, const char **ret, struct error *error)
{
	const char *option = **at, *earlier = *ret;
	int r = take_value(at, what, ret, error);

	if (r >= 0 && earlier)
		return error_set(error, FAILURE_USAGE, "%.*s is given twice",
				 (int)strcspn(option, "="), option);
	return r;
}

static int take_option(char *const **at, struct arguments *ret, struct error *error)
{
	const char *option = **at;

	if (has_name(option, "--panel"))
		return take_value(at, "an ID or a connector, such as eDP-1", &ret->panel, error);
	if (has_name(option, "--fade"))
		return take_value(at, "a time in milliseconds", &ret->fade, error);
	if (has_name(option, "--range"))
		return take_once(at, "a range in Hz, such as 48-165", &ret->range, error);
	if (has_name(option, "--output"))
		return take_once(at, "the name of a file to write", &ret->output, error);
	if (has_name(option, "--add") && ret->n_added == ADDED_RATES_MAX)
		return error_set(error, FAILURE_USAGE, "at most %d modes can be added",
				 ADDED_RATES_MAX);
	if (has_name(option, "--add"))
		return take_value(at, "a rate in Hz, such as 120", &ret->added[ret->n_added++],
				  error);

	if (streq(option, "--json"))
		ret->json = true;
	else if (streq(option, "--help") || streq(option, "-h"))
		ret->help = true;
	else if (streq(option, "--report"))
		ret->report = true;
	else if (streq(option, "--version"))
		ret->version = true;
	else
		return error_set(error, FAILURE_USAGE,
				 "'%.64s' is not an option; there are --json, --panel, --fade, "
				 "--report, --add, --range, --output, --help and --version",
				 option);
	return 0;
}

/* Refuses the options that belong to another command. */
static int check_options(const struct arguments *given, struct error *error)
{
	const struct command *command = given->command;

	if (given->fade && !(command && command->takes_fade && *given->values))
		return error_set(error, FAILURE_USAGE,
				 "--fade goes with a new brightness, as in 'panelctl brightness 40 "
				 "--fade 500'");
	if (command && command->takes_report ? given->n_values > 0 && !given->report
					     : given->report)
		return error_set(error, FAILURE_USAGE,
				 "a report is written with 'panelctl doctor --report [FILE]'");
	if ((given->n_added > 0 || given->range || given->output) &&
	    !(command && command->takes_file && given->n_values > 0 && given->output))
		return error_set(error, FAILURE_USAGE,
				 "an edit needs a file to read and one to write, as in 'panelctl "
				 "edid panel.bin --add 120 --output new.bin'");
	return 0;
}

int arguments_parse(int argc, char *const argv[], struct arguments *ret, struct error *error)
{
	const char *words[WORDS_MAX + 1] = { 0 };
	size_t n_words = 0;
	bool options_ended = false;
	int r = 0;

	*ret = (struct arguments){ 0 };
	for (char *const *at = argv + 1; argc > 0 && *at; at++) {
		const struct command *named = n_words > 0 ? command_find(words[0], NULL) : NULL;

		if (named && named->takes_program && streq(*at, "--")) {
			ret->program = at + 1;
			break;
		}
		if (options_ended || !is_option(*at)) {
			if (n_words < WORDS_MAX)
				words[n_words++] = *at;
		} else if (streq(*at, "--")) {
			options_ended = true;
		} else if (take_option(&at, ret, r < 0 ? NULL : error) < 0) {
			r = FAILURE_USAGE; /* go on: --json may follow */
		}
	}
	if (r >= 0)
		r = take_words(words, ret, error);
	if (r < 0 || ret->help || ret->version)
		return r;

	r = check_options(ret, error);
	if (r < 0 || !ret->command)
		return r;
	if (ret->panel && ret->command->for_all_panels)
		return error_set(error, FAILURE_USAGE,
				 "'%s' applies to every panel; leave out --panel",
				 ret->command->name);
	if (ret->command->takes_program && !(ret->n_values > 0 && ret->program && *ret->program))
		return error_set(error, FAILURE_USAGE,
				 "give the settings, then --, then the command, as in 'panelctl "
				 "hold refresh=max -- mpv film.mkv'");
	return ret->command->takes_assignments ? assignments_parse(ret, error) : 0;
}
