/* SPDX-License-Identifier: MIT */
#include "daemon/bus/rule-properties.h"

#include <math.h>

#include "daemon/apply.h"
#include "daemon/manager.h"
#include "lib/common/hash.h"

/* Takes a property's rows: into a reply, or without one into the digest. */
struct sink {
	sd_bus_message *reply;
	const char *row_type;
	uint64_t digest;
	int result;
};

/* A row has one, three or four texts, and the longer ones end in the flag. */
static void add_row(struct sink *sink, const char *const texts[static 4], int flag)
{
	for (size_t i = 0; i < 4 && texts[i]; i++)
		sink->digest = hash_text(sink->digest, texts[i]);
	sink->digest = hash_bytes(sink->digest, &flag, sizeof(flag));
	if (!sink->reply || sink->result < 0)
		return;
	if (texts[3])
		sink->result = sd_bus_message_append(sink->reply, sink->row_type, texts[0],
						     texts[1], texts[2], texts[3], flag);
	else
		sink->result = sd_bus_message_append(sink->reply, sink->row_type, texts[0],
						     texts[1], texts[2], flag);
}

static void list_rules(const void *field, struct sink *sink)
{
	const struct machine *machine = &(*(const struct manager *const *)field)->machine;

	for (int i = 0; i < SITUATIONS; i++) {
		const struct overlay *rule = &machine->stack.rules[i];

		FOR_EACH_SETTING (item, &rule->values) {
			bool is_users = settings_find(&machine->state.state.rules[i], item->name);

			add_row(sink,
				(const char *[]){ rule->name, rule_key(item->name),
						  RULE_VALUE(item),
						  is_users ? "user" : "configuration" },
				rule->in_force);
		}
	}
}

static void list_reasons(const void *field, struct sink *sink)
{
	static const char *const kinds[] = {
		[OVERLAY_RULE] = "rule",
		[OVERLAY_HOLD] = "hold",
		[OVERLAY_DIM] = "dim",
	};
	const struct panel *panel = CONTAINER_OF(field, struct panel, host);

	FOR_EACH_OVERLAY (each, panel->layers.stack)
		FOR_EACH_SETTING (item, &each->values) {
			struct decision decision = layers_decide(&panel->layers, item->name);

			if (decision.reason == each && apply_check(panel, item, NULL) >= 0)
				add_row(sink,
					(const char *[]){ rule_key(item->name), kinds[each->kind],
							  each->name, NULL },
					decision.overruled);
		}
}

static void list_warnings(const void *field, struct sink *sink)
{
	const struct panel *panel = CONTAINER_OF(field, struct panel, host);
	CLEANUP(strlist_clear) struct strlist of_rules = { 0 };
	const struct strlist *lists[] = { &panel->warnings, &of_rules };

	/* A rule is written for the main panel. Another gets what it can take of it. */
	if (panel == panel->machine->panels)
		apply_warn_of_rules(panel, &of_rules);
	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		for (size_t j = 0; j < lists[i]->count; j++)
			add_row(sink, (const char *[4]){ lists[i]->items[j] }, 0);
}

static int append_rows(sd_bus_message *reply, const char *row_type,
		       void (*list)(const void *field, struct sink *sink), const void *field)
{
	struct sink sink = { reply, row_type,
			     .result = sd_bus_message_open_container(reply, 'a', row_type) };

	list(field, &sink);
	return sink.result < 0 ? sink.result : sd_bus_message_close_container(reply);
}

DECLARE_GETTER(get_rules)
{
	return append_rows(reply, "(ssssb)", list_rules, field);
}

DECLARE_GETTER(get_reasons)
{
	return append_rows(reply, "{s(ssb)}", list_reasons, field);
}

DECLARE_GETTER(get_warnings)
{
	return append_rows(reply, "s", list_warnings, field);
}

bool rule_property_digest(sd_bus_property_get_t get, const void *field, uint64_t *ret)
{
	struct sink sink = { .digest = HASH_START };

	if (get == get_rules)
		list_rules(field, &sink);
	else if (get == get_reasons)
		list_reasons(field, &sink);
	else if (get == get_warnings)
		list_warnings(field, &sink);
	else
		return false;
	*ret = sink.digest;
	return true;
}
