/* SPDX-License-Identifier: MIT */
/* The panel's name and profile, its brightness, and its switches. */
#include "client/settings/control.h"
#include "client/settings/pages.h"
#include "client/settings/widgets.h"
#include "client/settings/words.h"

struct display_page {
	struct context *context;
	GtkWidget *model, *profile, *switched_off, *switches;
	GHashTable *known_switches;
};

static const char *backlight_obstacle(const struct link *link)
{
	return *paneld_backlight_get_backend(link->backlight)
		       ? ""
		       : paneld_backlight_get_device_reason(link->backlight);
}

static void show_brightness(struct control *control, const struct link *link)
{
	double nits = paneld_backlight_get_full_nits(link->backlight);
	double watts = paneld_backlight_get_full_watts(link->backlight);
	g_autoptr(GString) detail = g_string_new("");
	double level;

	control_show_number(control, paneld_backlight_get_brightness(link->backlight),
			    paneld_backlight_get_min_brightness(link->backlight),
			    paneld_backlight_get_max_brightness(link->backlight));

	level = control_get_number(control);
	g_string_printf(detail, "%s %%", NUMBER(level));
	if (nits > 0)
		g_string_append_printf(detail, ", about %.0f nits", nits * level / 100);
	if (watts > 0)
		g_string_append_printf(detail, "%s %s W", nits > 0 ? " and" : ", about",
				       NUMBER(watts * level / 100));
	if (paneld_backlight_get_waiting(link->backlight))
		add_line(detail, "The panel is off; this level waits for it to come on");
	control_describe(control, detail->str, backlight_obstacle(link));
}

static void send_brightness(struct control *control, const struct link *link,
			    struct request *request)
{
	/* A fade would trail behind the pointer. */
	paneld_backlight_call_set_brightness(link->backlight, control_get_number(control), 0,
					     REQUEST(request));
}

static void show_ambient(struct control *control, const struct link *link)
{
	const char *idle = paneld_backlight_get_ambient_obstacle(link->backlight), *obstacle = "";
	bool on = paneld_backlight_get_ambient(link->backlight);

	/* While it is on, it can always be switched off. */
	if (!on && *backlight_obstacle(link))
		obstacle = "there is no backlight to set";
	else if (!on && link->no_sensor)
		obstacle = link->no_sensor;
	control_show_switch(control, on);
	control_describe(control,
			 *idle ? SENTENCE(idle) : "Lets the light sensor set the brightness",
			 obstacle);
}

static void send_ambient(struct control *control, const struct link *link, struct request *request)
{
	paneld_backlight_call_set_ambient(link->backlight, control_get_switch(control),
					  REQUEST(request));
}

static void show_pwm(struct control *control, const struct link *link)
{
	struct hz_range range = range_of(paneld_backlight_get_pwm_frequency_range(link->backlight));

	gtk_widget_set_visible(control->row, range.max > 0);
	control_show_number(control, paneld_backlight_get_pwm_frequency(link->backlight), range.min,
			    range.max);
	control_describe(control, RANGE_TITLE(range), "");
}

static void send_pwm(struct control *control, const struct link *link, struct request *request)
{
	paneld_backlight_call_set_pwm_frequency(
		link->backlight, (unsigned)control_get_number(control), REQUEST(request));
}

static void show_feature(struct control *control, const struct link *link)
{
	const char *name = control->setting, *detail = "", *obstacle = "";
	gboolean on = false;
	bool exists =
		g_variant_lookup(paneld_features_get_states(link->features), name, "b", &on) ||
		g_variant_lookup(paneld_features_get_obstacles(link->features), name, "&s",
				 &obstacle);

	if (streq(name, "overdrive"))
		detail = "Makes pixels change faster, so motion smears less";
	else if (streq(name, "self-test"))
		detail = "Hides the picture behind test patterns until you click here again or "
			 "press Space";
	else
		g_variant_lookup(paneld_features_get_sources(link->features), name, "&s", &detail);

	gtk_widget_set_visible(control->row, exists);
	control_show_switch(control, on);
	control_describe(control, detail, obstacle);
}

static void send_feature(struct control *control, const struct link *link, struct request *request)
{
	/* The self-test must be easy to end for someone who cannot see the window. */
	gtk_widget_grab_focus(control->widget);
	paneld_features_call_set_feature(link->features, control->setting,
					 control_get_switch(control), REQUEST(request));
}

static const struct control_type brightness_type = { CONTROL_SLIDER, LINK_READY, show_brightness,
						     send_brightness },
				 ambient_type = { CONTROL_SWITCH, LINK_READY, show_ambient,
						  send_ambient },
				 pwm_type = { CONTROL_NUMBER, LINK_READY, show_pwm, send_pwm },
				 feature_type = { CONTROL_SWITCH, LINK_READY, show_feature,
						  send_feature };

static void add_switch(struct display_page *page, const char *name)
{
	if (g_hash_table_add(page->known_switches, g_strdup(name)))
		control_new(page->context, page->switches, &feature_type, name, NULL);
}

static void add_switches(struct display_page *page, GVariant *by_name)
{
	GVariantIter entries;
	const char *name;

	g_variant_iter_init(&entries, by_name);
	while (g_variant_iter_next(&entries, "{&s*}", &name, NULL))
		add_switch(page, name);
}

static void show_model(struct display_page *page, PaneldPanel *panel)
{
	g_autofree char *names = g_strjoinv(", ", (char **)paneld_panel_get_names(panel));
	g_autoptr(GString) text = g_string_new(paneld_panel_get_id(panel));

	if (*names)
		g_string_append_printf(text, " (%s)", names);
	if (paneld_panel_get_width(panel) > 0)
		g_string_append_printf(text, ", %u × %u", paneld_panel_get_width(panel),
				       paneld_panel_get_height(panel));
	if (*paneld_panel_get_connector(panel))
		g_string_append_printf(text, ", on %s", paneld_panel_get_connector(panel));
	row_set_detail(page->model, text->str);

	g_string_printf(text, "%s (%s)", paneld_panel_get_profile(panel),
			paneld_panel_get_profile_reason(panel));
	row_set_detail(page->profile, text->str);
}

static void update(void *userdata)
{
	struct display_page *page = userdata;
	const struct link *link = &page->context->link;

	if (link->state != LINK_READY)
		return;
	show_model(page, link->panel);
	gtk_widget_set_visible(page->switched_off,
			       !*backlight_obstacle(link) &&
				       !paneld_backlight_get_enabled(link->backlight));
	add_switches(page, paneld_features_get_states(link->features));
	add_switches(page, paneld_features_get_obstacles(link->features));
}

/* There is no way to switch it off here: the window would go dark with it. */
static void switch_on(struct context *context)
{
	if (context->link.state == LINK_READY)
		paneld_backlight_call_set_enabled(
			context->link.backlight, true,
			REQUEST(request_new(context, "The backlight was not switched on",
					    request_show_notes, context)));
}

GtkWidget *display_page_new(struct context *context)
{
	struct display_page *page = g_new0(struct display_page, 1);
	GtkWidget *widget = adw_preferences_page_new();
	GtkWidget *group = group_new(widget, "Panel", NULL);

	page->context = context;
	page->model = group_add(group, row_new("Model", NULL));
	page->profile = group_add(group, row_new("Profile", NULL));

	group = group_new(widget, "Backlight", NULL);
	page->switched_off = group_add(group, button_row_new("The backlight is off", "Switch On",
							     NULL, G_CALLBACK(switch_on), context));
	control_new(context, group, &brightness_type, "brightness", NULL);
	control_new(context, group, &ambient_type, "ambient", NULL);
	control_new(context, group, &pwm_type, "pwm", NULL);

	page->switches = group_new(widget, "Switches", NULL);
	page->known_switches = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	add_switch(page, "overdrive");

	link_watch(&context->link, update, page);
	return widget;
}
