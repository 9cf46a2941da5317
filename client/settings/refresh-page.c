/* SPDX-License-Identifier: MIT */
/* Refresh rate and adaptive sync. */
#include "client/settings/control.h"
#include "client/settings/override-rows.h"
#include "client/settings/pages.h"
#include "client/settings/rate-chart.h"
#include "client/settings/trial-dialog.h"
#include "client/settings/widgets.h"
#include "client/settings/words.h"

static void offer_rate(struct choices *choices, PaneldRefresh *refresh, double hz)
{
	bool untried = rates_contain(paneld_refresh_get_unconfirmed_rates(refresh), hz);

	choices_add(choices, NUMBER(hz), TEXT("%s Hz%s", RATE(hz), untried ? " (untried)" : ""));
}

static void show_rate(struct control *control, const struct link *link)
{
	double now = paneld_refresh_get_rate(link->refresh), hz;
	bool some_untried =
		g_variant_n_children(paneld_refresh_get_unconfirmed_rates(link->refresh));
	g_autoptr(Choices) choices = choices_new();
	GVariantIter rates;

	g_variant_iter_init(&rates, paneld_refresh_get_rates(link->refresh));
	while (g_variant_iter_next(&rates, "d", &hz))
		offer_rate(choices, link->refresh, hz);
	choices_add(choices, NUMBER(now), now > 0 ? TEXT("%s Hz", RATE(now)) : "Unknown");
	control_show_choice(control, choices, NUMBER(now));
	control_describe(control,
			 some_untried ? "An untried rate is undone unless you keep it" : "",
			 paneld_refresh_get_rate_obstacle(link->refresh));
}

static void send_rate(struct control *control, const struct link *link, struct request *request)
{
	paneld_refresh_call_set_rate(
		link->refresh, g_ascii_strtod(control_get_choice(control), NULL), REQUEST(request));
}

static void show_sync(struct control *control, const struct link *link)
{
	const char *now = paneld_refresh_get_adaptive_sync_mode(link->refresh);
	const char *obstacle = paneld_refresh_get_sync_obstacle(link->refresh);
	const char *const modes[] = { "off", "on", "auto", now };
	g_autoptr(Choices) choices = choices_new();

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++)
		choices_add(choices, modes[i], VALUE_TITLE("vrr", modes[i]));
	control_show_choice(control, choices, now);

	/* What keeps it from being switched on need not keep it from being switched off. */
	if (*obstacle && !*paneld_refresh_get_rate_obstacle(link->refresh) &&
	    text_is_one_of(now, "on auto"))
		control_describe(control, SENTENCE(obstacle), "");
	else
		control_describe(control,
				 streq(now, "auto")
					 ? "Where the desktop thinks fit, mostly in full screen"
					 : "Lets the panel wait for each frame",
				 obstacle);
}

static void send_sync(struct control *control, const struct link *link, struct request *request)
{
	paneld_refresh_call_set_adaptive_sync_mode(link->refresh, control_get_choice(control),
						   REQUEST(request));
}

static const struct control_type rate_type = { CONTROL_CHOICE, LINK_READY, show_rate, send_rate },
				 sync_type = { CONTROL_CHOICE, LINK_READY, show_sync, send_sync };

GtkWidget *refresh_page_new(struct context *context)
{
	GtkWidget *page = adw_preferences_page_new(), *group = group_new(page, "Rates", NULL);

	control_new(context, group, &rate_type, "refresh", NULL);
	control_new(context, group, &sync_type, "vrr", NULL);
	group_add(group, rate_chart_new(context));
	override_rows_add(context, group_new(page, "Added Rates and Sync Range", NULL));
	trial_dialog_watch(context);
	return page;
}
