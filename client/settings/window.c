/* SPDX-License-Identifier: MIT */
#include "client/settings/window.h"

#include "client/settings/choices.h"
#include "client/settings/pages.h"
#include "client/settings/widgets.h"
#include "client/settings/words.h"

#define TITLE "Panel Settings"

static const struct {
	const char *name, *title, *icon;
	GtkWidget *(*make)(struct context *context);
	enum link_state needs;
} pages[] = {
	{ "display", "Display", "display-brightness-symbolic", display_page_new, LINK_READY },
	{ "refresh", "Refresh", "view-refresh-symbolic", refresh_page_new, LINK_READY },
	{ "rules", "Rules", "view-list-symbolic", rules_page_new, LINK_NO_PANEL },
	{ "doctor", "Doctor", "system-search-symbolic", doctor_page_new, LINK_CONNECTING },
};

struct window {
	struct context context;
	AdwViewSwitcherTitle *title;
	GtkWidget *stack, *tabs, *chooser_bar, *chooser;
	/* A page gives way to its excuse while the link lacks what it needs. */
	GtkWidget *contents[ARRAY_SIZE(pages)], *excuses[ARRAY_SIZE(pages)];
	bool showing_panels;
};

static void explain(GtkWidget *excuse, const struct link *link)
{
	const char *icon = NULL, *title = "", *description = "Waiting for paneld…";

	if (link->state == LINK_NO_DAEMON) {
		icon = "dialog-warning-symbolic";
		title = "paneld Is Not Running";
		description = link->problem;
	} else if (link->state == LINK_NO_PANEL) {
		icon = "computer-symbolic";
		title = "No Built-in Panel";
		description = "None is connected, or the graphics driver is not loaded. paneld is "
			      "waiting for one. The Doctor page says what to check.";
	}
	g_object_set(excuse, "icon-name", icon, "title", title, "description", description, NULL);
}

static void show_panels(struct window *window, const struct link *link)
{
	g_autoptr(Choices) choices = choices_new();
	const char *path, *connector;
	GVariantIter panels;

	if (link->manager) {
		g_variant_iter_init(&panels, paneld_manager_get_panels(link->manager));
		while (g_variant_iter_next(&panels, "(&o&s)", &path, &connector))
			choices_add(choices, path,
				    TEXT("%s on %s", strrchr(path, '/') + 1, connector));
	}
	gtk_widget_set_visible(window->chooser_bar, choices->values->len > 1);
	if (!link->path)
		return;
	window->showing_panels = true;
	drop_down_set(window->chooser, choices, link->path);
	window->showing_panels = false;
}

static void update(void *userdata)
{
	struct window *window = userdata;
	const struct link *link = &window->context.link;

	for (size_t i = 0; i < ARRAY_SIZE(pages); i++) {
		gtk_widget_set_visible(window->contents[i], link->state >= pages[i].needs);
		gtk_widget_set_visible(window->excuses[i], link->state < pages[i].needs);
		explain(window->excuses[i], link);
	}
	show_panels(window, link);
}

static void on_panel_chosen(struct window *window)
{
	if (!window->showing_panels)
		link_choose_panel(&window->context.link, drop_down_get(window->chooser));
}

static GtkWidget *make_chooser(struct window *window)
{
	window->chooser = drop_down_new("Panel");
	g_signal_connect_swapped(window->chooser, "notify::selected", G_CALLBACK(on_panel_chosen),
				 window);
	window->chooser_bar =
		g_object_new(ADW_TYPE_BIN, "child", window->chooser, "visible", false, "halign",
			     GTK_ALIGN_CENTER, "margin-top", 6, "margin-bottom", 6, NULL);
	return window->chooser_bar;
}

static void add_page(struct window *window, GtkApplication *application, size_t i)
{
	GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);

	window->contents[i] = pages[i].make(&window->context);
	window->excuses[i] = adw_status_page_new();
	gtk_widget_set_vexpand(window->contents[i], true);
	gtk_widget_set_vexpand(window->excuses[i], true);
	gtk_box_append(GTK_BOX(box), window->contents[i]);
	gtk_box_append(GTK_BOX(box), window->excuses[i]);
	adw_view_stack_add_titled_with_icon(ADW_VIEW_STACK(window->stack), box, pages[i].name,
					    pages[i].title, pages[i].icon);
	gtk_application_set_accels_for_action(application, TEXT("win.page::%s", pages[i].name),
					      (const char *[]){ TEXT("<Alt>%zu", i + 1), NULL });
}

/* The tabs move to the bottom when the header has no room for them. */
static void place_tabs(void *userdata)
{
	struct window *window = userdata;

	gtk_widget_set_visible(window->tabs,
			       adw_view_switcher_title_get_title_visible(window->title));
}

/* This is signalled in the middle of a layout, when no widget may come or go. */
static void on_header_changed(struct window *window)
{
	g_idle_add_once(place_tabs, window);
}

static GtkWidget *make_content(struct window *window)
{
	GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);

	window->title = g_object_new(ADW_TYPE_VIEW_SWITCHER_TITLE, "stack", window->stack, "title",
				     TITLE, NULL);
	window->tabs = g_object_new(ADW_TYPE_VIEW_SWITCHER_BAR, "stack", window->stack, "reveal",
				    true, "visible", false, NULL);
	g_signal_connect_swapped(window->title, "notify::title-visible",
				 G_CALLBACK(on_header_changed), window);
	on_header_changed(window);

	gtk_box_append(GTK_BOX(box),
		       g_object_new(ADW_TYPE_HEADER_BAR, "title-widget", window->title, NULL));
	gtk_box_append(GTK_BOX(box), make_chooser(window));
	gtk_box_append(GTK_BOX(box), window->stack);
	gtk_box_append(GTK_BOX(box), window->context.messages.widget);
	gtk_box_append(GTK_BOX(box), window->tabs);
	return box;
}

static void on_focus_changed(struct window *window)
{
	if (gtk_window_is_active(window->context.window))
		link_look(&window->context.link);
}

/* The window is never destroyed; see context.h. */
static gboolean on_close_request(GApplication *application)
{
	g_application_quit(application);
	return GDK_EVENT_STOP;
}

bool window_has_page(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(pages); i++)
		if (streq(pages[i].name, name))
			return true;
	return false;
}

GtkWindow *window_new(GtkApplication *application)
{
	struct window *window = g_new0(struct window, 1);
	struct context *context = &window->context;
	g_autoptr(GPropertyAction) page_action = NULL;

	context->window = g_object_new(ADW_TYPE_APPLICATION_WINDOW, "application", application,
				       "title", TITLE, "default-width", 680, "default-height", 760,
				       "width-request", 360, "height-request", 300, NULL);
	link_start(&context->link);
	message_bar_init(&context->messages);
	window->stack = g_object_new(ADW_TYPE_VIEW_STACK, "vexpand", true, NULL);
	for (size_t i = 0; i < ARRAY_SIZE(pages); i++)
		add_page(window, application, i);
	adw_application_window_set_content(ADW_APPLICATION_WINDOW(context->window),
					   make_content(window));

	page_action = g_property_action_new("page", window->stack, "visible-child-name");
	g_action_map_add_action(G_ACTION_MAP(context->window), G_ACTION(page_action));
	gtk_application_set_accels_for_action(application, "window.close",
					      (const char *[]){ "<Ctrl>w", "<Ctrl>q", NULL });
	g_signal_connect_swapped(context->window, "close-request", G_CALLBACK(on_close_request),
				 application);
	g_signal_connect_swapped(context->window, "notify::is-active", G_CALLBACK(on_focus_changed),
				 window);

	link_watch(&context->link, update, window);
	update(window);
	return context->window;
}
