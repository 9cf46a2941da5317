/* SPDX-License-Identifier: MIT */
#include <locale.h>
#include <stdio.h>

#include "client/settings/window.h"

#define APPLICATION_ID "org.paneld.Settings"
#define EXIT_USAGE 2
#define CARRY_ON (-1)

static const GOptionEntry options[] = {
	{ "page", .arg = G_OPTION_ARG_STRING, .description = "Open at " PAGE_NAMES,
	  .arg_description = "PAGE" },
	{ "version", .arg = G_OPTION_ARG_NONE, .description = "Print the version" },
	{ 0 },
};

static int on_local_options(GApplication *application, GVariantDict *given)
{
	const char *page;

	if (g_variant_dict_contains(given, "version")) {
		puts("paneld-settings " PANELD_VERSION);
		return EXIT_SUCCESS;
	}
	if (g_variant_dict_lookup(given, "page", "&s", &page) && !window_has_page(page)) {
		g_printerr("paneld-settings: --page takes " PAGE_NAMES "\n");
		return EXIT_USAGE;
	}
	return CARRY_ON;
}

/* A second start comes here too, in the first process. */
static int on_command_line(GApplication *application, GApplicationCommandLine *line)
{
	const char *page;
	int count;

	g_strfreev(g_application_command_line_get_arguments(line, &count));
	if (count > 1) {
		g_application_command_line_printerr(
			line, "paneld-settings: it takes only options; see --help\n");
		return EXIT_USAGE;
	}

	g_application_activate(application);
	if (g_variant_dict_lookup(g_application_command_line_get_options_dict(line), "page", "&s",
				  &page))
		g_action_group_activate_action(G_ACTION_GROUP(gtk_application_get_active_window(
						       GTK_APPLICATION(application))),
					       "page", g_variant_new_string(page));
	return EXIT_SUCCESS;
}

static void on_activate(GtkApplication *application)
{
	GtkWindow *window = gtk_application_get_active_window(application);

	/* The texts are English, and lib prints numbers for the daemon with a decimal point. */
	(void)setlocale(LC_NUMERIC, "C");
	gtk_window_set_default_icon_name(APPLICATION_ID);
	gtk_window_present(window ? window : window_new(application));
}

int main(int argc, char *argv[])
{
	/* libadwaita finds style.css among the resources, by this ID. */
	AdwApplication *application =
		adw_application_new(APPLICATION_ID, G_APPLICATION_HANDLES_COMMAND_LINE |
							    G_APPLICATION_CAN_OVERRIDE_APP_ID);

	g_application_add_main_option_entries(G_APPLICATION(application), options);
	g_application_set_option_context_summary(G_APPLICATION(application),
						 "Settings of the built-in display panel.");
	g_signal_connect(application, "handle-local-options", G_CALLBACK(on_local_options), NULL);
	g_signal_connect(application, "command-line", G_CALLBACK(on_command_line), NULL);
	g_signal_connect(application, "activate", G_CALLBACK(on_activate), NULL);
	return g_application_run(G_APPLICATION(application), argc, argv);
}
