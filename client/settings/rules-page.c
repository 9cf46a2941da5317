/* SPDX-License-Identifier: MIT */
/* The rule of each situation, and the holds that lie over them. */
#include "client/settings/control.h"
#include "client/settings/pages.h"
#include "client/settings/widgets.h"
#include "client/settings/words.h"

#define BRIGHTNESS_STEP 5

struct rule_view {
	struct context *context;
	const struct situation *situation;
	GtkWidget *row, *in_force, *clear;
	GHashTable *known_settings;
};

struct rules_page {
	struct context *context;
	struct rule_view rules[N_SITUATIONS];
	GtkWidget *holds;
	GPtrArray *hold_rows;
};

/* One row of the property Rules. */
struct rule_entry {
	const char *setting, *value;
	bool is_configured;
	gboolean in_force;
};

static bool next_entry(GVariantIter *rules, const char *situation, struct rule_entry *ret)
{
	const char *name, *source;

	while (g_variant_iter_next(rules, "(&s&s&s&sb)", &name, &ret->setting, &ret->value, &source,
				   &ret->in_force)) {
		ret->is_configured = streq(source, "configuration");
		if (streq(name, situation))
			return true;
	}
	return false;
}

static struct rule_entry entry_of(const struct control *control, const struct link *link)
{
	struct rule_entry entry;
	GVariantIter rules;

	g_variant_iter_init(&rules, paneld_manager_get_rules(link->manager));
	while (next_entry(&rules, control->situation, &entry))
		if (streq(entry.setting, control->setting))
			return entry;
	return (struct rule_entry){ .value = "" };
}

static void offer(struct choices *choices, const char *setting, const char *value)
{
	choices_add(choices, value, VALUE_TITLE(setting, value));
}

static void offer_values(struct choices *choices, const char *setting, const struct link *link)
{
	GVariantIter rates;
	double hz;

	if (streq(setting, "brightness")) {
		offer(choices, setting, "min");
		for (int percent = BRIGHTNESS_STEP; percent <= 100; percent += BRIGHTNESS_STEP)
			offer(choices, setting, NUMBER(percent));
	} else if (streq(setting, "refresh")) {
		offer(choices, setting, "min");
		if (link->state == LINK_READY) {
			g_variant_iter_init(&rates, paneld_refresh_get_rates(link->refresh));
			while (g_variant_iter_next(&rates, "d", &hz))
				if (!rates_contain(
					    paneld_refresh_get_unconfirmed_rates(link->refresh),
					    hz))
					offer(choices, setting, RATE(hz));
		}
		offer(choices, setting, "max");
	} else {
		offer(choices, setting, "off");
		offer(choices, setting, "on");
		if (streq(setting, "vrr"))
			offer(choices, setting, "auto");
	}
}

/* Says so if something stronger decides the setting, although this rule is in force. */
static void add_overruling(GString *text, const struct control *control, const struct link *link)
{
	const char *kind, *name;
	gboolean by_hand;

	if (link->state != LINK_READY ||
	    !g_variant_lookup(paneld_panel_get_reasons(link->panel), control->setting, "(&s&sb)",
			      &kind, &name, &by_hand))
		return;
	if (!streq(kind, "rule"))
		add_line(text, "Overruled by a hold");
	else if (!streq(name, control->situation))
		add_line(text, TEXT("Overruled by “%s”", situation_title(name)));
	else if (by_hand)
		add_line(text, "Overruled by your choice");
}

static void show_setting(struct control *control, const struct link *link)
{
	struct rule_entry entry = entry_of(control, link);
	g_autoptr(Choices) choices = choices_new();
	g_autoptr(GString) detail = g_string_new("");

	/* The configuration's value can be outranked from here, but not taken out. */
	if (entry.is_configured)
		add_line(detail, "From paneld.conf");
	else
		choices_add(choices, "", "No change");
	offer_values(choices, control->setting, link);
	offer(choices, control->setting, entry.value);
	control_show_choice(control, choices, entry.value);

	if (entry.in_force)
		add_overruling(detail, control, link);
	control_describe(control, detail->str, "");
}

static void send_setting(struct control *control, const struct link *link, struct request *request)
{
	paneld_manager_call_set_rule(
		link->manager, control->situation,
		g_variant_new_parsed("{%s: %s}", control->setting, control_get_choice(control)),
		REQUEST(request));
}

static const struct control_type setting_type = { CONTROL_CHOICE, LINK_NO_PANEL, show_setting,
						  send_setting };

static void add_setting(struct rule_view *rule, const char *name)
{
	/* No rule may start the self-test. */
	if (!streq(name, "self-test") && g_hash_table_add(rule->known_settings, g_strdup(name)))
		control_new(rule->context, rule->row, &setting_type, name, rule->situation->name);
}

static void add_to_summary(GString *summary, const char *setting, const char *value)
{
	add_line(summary, TEXT("%s: %s", setting_title(setting), VALUE_TITLE(setting, value)));
}

static void update_rule(struct rule_view *rule, const struct link *link)
{
	g_autoptr(GString) summary = g_string_new("");
	bool in_force = false, has_own = false;
	struct rule_entry entry;
	GVariantIter each;
	const char *name;

	if (link->state == LINK_READY) {
		g_variant_iter_init(&each, paneld_features_get_states(link->features));
		while (g_variant_iter_next(&each, "{&sb}", &name, NULL))
			add_setting(rule, name);
	}
	g_variant_iter_init(&each, paneld_manager_get_rules(link->manager));
	while (next_entry(&each, rule->situation->name, &entry)) {
		add_setting(rule, entry.setting);
		add_to_summary(summary, entry.setting, entry.value);
		in_force |= entry.in_force;
		has_own |= !entry.is_configured;
	}

	row_set_detail(rule->row, summary->len > 0 ? summary->str : "No changes");
	if (in_force)
		widget_set_description(rule->row, g_string_prepend(summary, "In force. ")->str);
	gtk_widget_set_visible(rule->in_force, in_force);
	button_row_set(rule->clear, has_own, "");
}

/* Rows are used again, so that the one with the focus stays. */
static void show_hold(struct rules_page *page, unsigned index, const char *title,
		      const char *summary)
{
	GtkWidget *row;

	if (index == page->hold_rows->len)
		g_ptr_array_add(page->hold_rows, group_add(page->holds, row_new("", NULL)));
	row = page->hold_rows->pdata[index];
	row_set_title(row, title);
	row_set_detail(row, summary);
}

static void update_holds(struct rules_page *page, const struct link *link)
{
	g_autoptr(GString) summary = g_string_new("");
	const char *who, *setting, *value, *previous = NULL;
	unsigned count = 0;
	gboolean in_force;
	GVariantIter holds;

	g_variant_iter_init(&holds, paneld_manager_get_holds(link->manager));
	while (g_variant_iter_next(&holds, "(&s&s&sb)", &who, &setting, &value, &in_force)) {
		if (!in_force)
			continue;
		if (g_strcmp0(who, previous) != 0) {
			g_string_truncate(summary, 0);
			count++;
		}
		previous = who;
		add_to_summary(summary, setting, value);
		show_hold(page, count - 1, *who ? who : "A program without a name", summary->str);
	}

	for (unsigned i = 0; i < page->hold_rows->len; i++)
		gtk_widget_set_visible(page->hold_rows->pdata[i], i < count);
	gtk_widget_set_visible(page->holds, count > 0);
}

static void update(void *userdata)
{
	struct rules_page *page = userdata;
	const struct link *link = &page->context->link;

	if (link->state < LINK_NO_PANEL)
		return;
	for (size_t i = 0; i < N_SITUATIONS; i++)
		update_rule(&page->rules[i], link);
	update_holds(page, link);
}

static void clear_rule(struct rule_view *rule)
{
	struct context *context = rule->context;

	if (context->link.manager)
		paneld_manager_call_clear_rule(
			context->link.manager, rule->situation->name,
			REQUEST(request_new(context, "The rule was not cleared", request_show_notes,
					    context)));
}

static void add_rule(struct rule_view *rule, GtkWidget *group)
{
	static const char *const common_settings[] = { "brightness", "ambient", "refresh", "vrr" };

	rule->row = group_add(group, expander_row_new(rule->situation->title));
	rule->in_force = gtk_label_new("In force");
	gtk_widget_set_valign(rule->in_force, GTK_ALIGN_CENTER);
	gtk_widget_add_css_class(rule->in_force, "badge");
	adw_expander_row_add_action(ADW_EXPANDER_ROW(rule->row), rule->in_force);

	rule->clear = group_add(rule->row, button_row_new(rule->situation->when, "Clear",
							  TEXT("%s: Clear", rule->situation->title),
							  G_CALLBACK(clear_rule), rule));
	/* A stray click beside the button should not wipe the rule out. */
	gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(rule->clear), false);

	rule->known_settings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	for (size_t i = 0; i < ARRAY_SIZE(common_settings); i++)
		add_setting(rule, common_settings[i]);
}

GtkWidget *rules_page_new(struct context *context)
{
	struct rules_page *page = g_new0(struct rules_page, 1);
	GtkWidget *widget = adw_preferences_page_new(), *group;

	page->context = context;
	page->hold_rows = g_ptr_array_new();
	page->holds = group_new(widget, "Holds",
				"These programs outrank every rule for as long as they run.");
	group = group_new(widget, "Rules",
			  "A rule applies to every panel while its situation lasts, and then your "
			  "own settings return. A rule further down outranks those above it.");
	for (size_t i = 0; i < N_SITUATIONS; i++) {
		page->rules[i] = (struct rule_view){ context, .situation = &situations[i] };
		add_rule(&page->rules[i], group);
	}
	link_watch(&context->link, update, page);
	return widget;
}
