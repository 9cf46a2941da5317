/* SPDX-License-Identifier: MIT */
/* The doctor's findings, and saving its report. */
#include "client/settings/pages.h"
#include "client/settings/panelctl.h"
#include "client/settings/widgets.h"
#include "client/settings/words.h"

/* A fade or the light sensor changes something all the time, and each check is a process. */
#define RECHECK_MS 500

#define CHECKING "Checking…"

static const struct {
	const char *result, *title, *icon, *css_class, *meaning;
} verdicts[] = {
	{ "fault", "Faults", "dialog-error-symbolic", "error", "Fault" },
	{ "note", "Notes", "help-about-symbolic", "accent", "Note" },
	{ "ok", "In Order", "object-select-symbolic", "success", "In order" },
};

struct doctor_page {
	struct context *context;
	GtkWidget *widget, *summary, *groups[ARRAY_SIZE(verdicts)];
	GPtrArray *rows[ARRAY_SIZE(verdicts)];
	GtkFileChooserNative *chooser;
	bool checking, stale;
	bool asked; /* for a check that has not begun yet */
};

static const char *member(JsonObject *object, const char *name)
{
	const char *text = json_object_get_string_member_with_default(object, name, NULL);

	return text ? text : "";
}

/* Rows are used again, so that the one with the focus stays. */
static void show_finding(struct doctor_page *page, size_t kind, unsigned index, JsonObject *finding)
{
	g_autofree char *title =
		g_strdup_printf("%s: %s", member(finding, "check"), member(finding, "message"));
	const char *remedy = member(finding, "remedy");
	GtkWidget *row;

	if (index == page->rows[kind]->len) {
		row = group_add(page->groups[kind], row_new("", NULL));
		row_add_icon(row, verdicts[kind].icon, verdicts[kind].css_class,
			     verdicts[kind].meaning);
		g_ptr_array_add(page->rows[kind], row);
	}
	row = page->rows[kind]->pdata[index];
	title[0] = g_ascii_toupper(title[0]);
	row_set_title(row, title);
	row_set_detail(row, *remedy ? TEXT("To mend it, %s.", remedy) : "");
}

/* findings may be NULL. Returns how many are of this kind. */
static unsigned show_group(struct doctor_page *page, size_t kind, JsonArray *findings)
{
	unsigned count = 0;

	for (unsigned i = 0; findings && i < json_array_get_length(findings); i++) {
		JsonObject *finding = json_array_get_object_element(findings, i);

		if (streq(member(finding, "result"), verdicts[kind].result))
			show_finding(page, kind, count++, finding);
	}
	for (unsigned i = 0; i < page->rows[kind]->len; i++)
		gtk_widget_set_visible(page->rows[kind]->pdata[i], i < count);
	gtk_widget_set_visible(page->groups[kind], count > 0);
	return count;
}

static void check(void *userdata);

static gboolean on_rested(void *userdata)
{
	struct doctor_page *page = userdata;

	page->checking = false;
	if (page->stale)
		check(page);
	return G_SOURCE_REMOVE;
}

static void on_checked(JsonObject *output, const char *failure, void *userdata)
{
	struct doctor_page *page = userdata;
	JsonArray *findings = output ? json_object_get_array_member(output, "checks") : NULL;
	unsigned faults = show_group(page, 0, findings);

	for (size_t kind = 1; kind < ARRAY_SIZE(verdicts); kind++)
		show_group(page, kind, findings);

	if (page->asked)
		row_set_title(page->summary, CHECKING);
	else if (!findings)
		row_set_title(page->summary, "The doctor could not be run");
	else if (faults == 0)
		row_set_title(page->summary, "No faults found");
	else
		row_set_title(page->summary,
			      TEXT("%u fault%s found", faults, faults == 1 ? "" : "s"));
	row_set_detail(page->summary,
		       findings ? TEXT("paneld %s on Linux %s", member(output, "version"),
				       member(output, "kernel"))
				: SENTENCE(failure));
	g_timeout_add(RECHECK_MS, on_rested, page);
}

/* The main panel goes unnamed, because the doctor has more to say of it then. */
static const char *panel_to_examine(const struct link *link)
{
	if (!link->path || streq(link->path, paneld_manager_get_main_panel(link->manager)))
		return NULL;
	return strrchr(link->path, '/') + 1;
}

static void check(void *userdata)
{
	struct doctor_page *page = userdata;

	page->stale = page->checking;
	if (page->checking || !gtk_widget_get_mapped(page->widget))
		return;
	page->checking = true;
	page->asked = false;
	panelctl_doctor(panel_to_examine(&page->context->link), NULL, on_checked, page);
}

/* With a daemon that hangs, the answer takes long, and the old one must not pass for it. */
static void check_again(struct doctor_page *page)
{
	page->asked = true;
	row_set_title(page->summary, CHECKING);
	check(page);
}

static void on_saved(JsonObject *output, const char *failure, void *userdata)
{
	struct context *context = userdata;

	if (output)
		message_bar_show(&context->messages, MESSAGE_NEWS,
				 TEXT("Saved the report as %s. Read it, then attach it to your bug "
				      "report.",
				      member(output, "report")));
	else
		message_bar_show(&context->messages, MESSAGE_REFUSAL,
				 TEXT("The report was not saved. %s", SENTENCE(failure)));
}

static void on_file_chosen(struct doctor_page *page, int response)
{
	g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&page->chooser);
	g_autoptr(GFile) file = NULL;

	if (response != GTK_RESPONSE_ACCEPT)
		return;
	file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser));
	if (file && g_file_peek_path(file))
		panelctl_doctor(panel_to_examine(&page->context->link), g_file_peek_path(file),
				on_saved, page->context);
	else
		on_saved(NULL, "choose a folder on this machine", page->context);
}

static void choose_file(struct doctor_page *page)
{
	if (page->chooser)
		return;
	page->chooser = gtk_file_chooser_native_new("Save Report", page->context->window,
						    GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
	gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(page->chooser), "paneld-report.txt");
	g_signal_connect_swapped(page->chooser, "response", G_CALLBACK(on_file_chosen), page);
	gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(page->chooser), true);
	gtk_native_dialog_show(GTK_NATIVE_DIALOG(page->chooser));
}

GtkWidget *doctor_page_new(struct context *context)
{
	struct doctor_page *page = g_new0(struct doctor_page, 1);
	GtkWidget *group, *report;

	page->context = context;
	page->widget = adw_preferences_page_new();
	group = group_new(page->widget, "Summary", NULL);
	page->summary =
		button_row_new(CHECKING, "Check Again", NULL, G_CALLBACK(check_again), page);
	report = button_row_new("Report for a bug", "Save Report", NULL, G_CALLBACK(choose_file),
				page);
	row_set_detail(report, "These findings and the display hardware, without serial numbers");
	group_add(group, page->summary);
	group_add(group, report);

	for (size_t kind = 0; kind < ARRAY_SIZE(verdicts); kind++) {
		page->groups[kind] = group_new(page->widget, verdicts[kind].title, NULL);
		page->rows[kind] = g_ptr_array_new();
		gtk_widget_set_visible(page->groups[kind], false);
	}

	g_signal_connect_data(page->widget, "map", G_CALLBACK(check), page, NULL,
			      G_CONNECT_SWAPPED | G_CONNECT_AFTER);
	link_watch(&context->link, check, page);
	return page->widget;
}
