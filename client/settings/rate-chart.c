/* SPDX-License-Identifier: MIT */
#include "client/settings/rate-chart.h"

#include <math.h>

#include "client/settings/widgets.h"
#include "client/settings/words.h"

/* In pixels. */
#define LANE_HEIGHT 20
#define AXIS_HEIGHT 22
#define MARGIN 14
#define TRACK_WIDTH 2
#define BAR_WIDTH 10
#define DOT_RADIUS 5
#define TICK_DISTANCE_MIN 44

/* How strongly something is drawn that is not in force. */
#define FAINT 0.3

struct lane {
	struct chart *chart;
	const struct lane_type *type;
	GtkWidget *figures, *area;
};

/* A drawing area with the axis laid over its width. */
struct canvas {
	cairo_t *cairo;
	GdkRGBA colour;
	struct hz_range axis;
	int width;
};

struct lane_type {
	const char *title, *css_class;
	void (*describe)(PaneldRefresh *refresh, GString *text);
	void (*draw)(PaneldRefresh *refresh, const struct canvas *canvas);
};

#define N_LANES 3

struct chart {
	const struct link *link;
	struct hz_range axis;
	struct lane lanes[N_LANES];
	GtkWidget *ruler;
};

static double position_of(const struct canvas *canvas, double hz)
{
	return MARGIN + (hz - canvas->axis.min) * (canvas->width - 2 * MARGIN) /
				(canvas->axis.max - canvas->axis.min);
}

static void set_strength(const struct canvas *canvas, double strength)
{
	cairo_set_source_rgba(canvas->cairo, canvas->colour.red, canvas->colour.green,
			      canvas->colour.blue, canvas->colour.alpha * strength);
}

static void draw_bar(const struct canvas *canvas, struct hz_range range, double width,
		     double strength)
{
	if (range.max == 0)
		return;
	set_strength(canvas, strength);
	cairo_set_line_width(canvas->cairo, width);
	cairo_set_line_cap(canvas->cairo, CAIRO_LINE_CAP_ROUND);
	cairo_move_to(canvas->cairo, position_of(canvas, range.min), LANE_HEIGHT / 2.0);
	cairo_line_to(canvas->cairo, position_of(canvas, range.max), LANE_HEIGHT / 2.0);
	cairo_stroke(canvas->cairo);
}

static void trace_circle(const struct canvas *canvas, double hz, double radius)
{
	cairo_new_sub_path(canvas->cairo);
	cairo_arc(canvas->cairo, position_of(canvas, hz), LANE_HEIGHT / 2.0, radius, 0, 2 * M_PI);
}

static void draw_dots(const struct canvas *canvas, GVariant *rates, double strength)
{
	GVariantIter each;
	double hz;

	g_variant_iter_init(&each, rates);
	while (g_variant_iter_next(&each, "d", &hz))
		trace_circle(canvas, hz, DOT_RADIUS);
	set_strength(canvas, strength);
	cairo_fill(canvas->cairo);
}

/* The rate in force has a ring. */
static void draw_modes(PaneldRefresh *refresh, const struct canvas *canvas)
{
	draw_dots(canvas, paneld_refresh_get_pending_rates(refresh), FAINT);
	draw_dots(canvas, paneld_refresh_get_rates(refresh), 1);
	if (paneld_refresh_get_rate(refresh) == 0)
		return;
	trace_circle(canvas, paneld_refresh_get_rate(refresh), DOT_RADIUS + 3);
	cairo_set_line_width(canvas->cairo, TRACK_WIDTH);
	cairo_stroke(canvas->cairo);
}

static void draw_sync(PaneldRefresh *refresh, const struct canvas *canvas)
{
	draw_bar(canvas, range_of(paneld_refresh_get_pending_range(refresh)), BAR_WIDTH, FAINT / 2);
	draw_bar(canvas, range_of(paneld_refresh_get_driver_range(refresh)), BAR_WIDTH, FAINT);
	draw_bar(canvas, range_of(paneld_refresh_get_sync_range(refresh)), BAR_WIDTH, 1);
}

static void draw_addable(PaneldRefresh *refresh, const struct canvas *canvas)
{
	draw_bar(canvas, range_of(paneld_refresh_get_addable_range(refresh)), BAR_WIDTH, FAINT);
}

static void add_figures(GString *text, const char *figures, const char *remark)
{
	if (*figures)
		g_string_append_printf(text, "%s%s%s", text->len > 0 ? "; " : "", figures, remark);
}

static void describe_modes(PaneldRefresh *refresh, GString *text)
{
	add_figures(text, RATES_TITLE(paneld_refresh_get_rates(refresh)), "");
	add_figures(text, RATES_TITLE(paneld_refresh_get_pending_rates(refresh)),
		    " after a reboot");
}

static void describe_sync(PaneldRefresh *refresh, GString *text)
{
	struct hz_range now = range_of(paneld_refresh_get_sync_range(refresh));
	struct hz_range widest = range_of(paneld_refresh_get_driver_range(refresh));

	if (now.min < now.max)
		add_figures(text, RANGE_TITLE(now), "");
	if (now.max != widest.max)
		add_figures(text, RANGE_TITLE(widest), " at the fastest rate");
	add_figures(text, RANGE_TITLE(range_of(paneld_refresh_get_pending_range(refresh))),
		    " after a reboot");
}

static void describe_addable(PaneldRefresh *refresh, GString *text)
{
	add_figures(text, RANGE_TITLE(range_of(paneld_refresh_get_addable_range(refresh))), "");
}

static const struct lane_type lane_types[N_LANES] = {
	{ "Modes", "accent", describe_modes, draw_modes },
	{ "Sync range", "success", describe_sync, draw_sync },
	{ "Can be added", "accent", describe_addable, draw_addable },
};

static struct canvas canvas_of(const struct chart *chart, GtkDrawingArea *area, cairo_t *cairo,
			       int width)
{
	struct canvas canvas = { cairo, .axis = chart->axis, .width = width };

	gtk_style_context_get_color(gtk_widget_get_style_context(GTK_WIDGET(area)), &canvas.colour);
	return canvas;
}

static void draw_lane(GtkDrawingArea *area, cairo_t *cairo, int width, int height, void *userdata)
{
	const struct lane *lane = userdata;
	struct canvas canvas = canvas_of(lane->chart, area, cairo, width);

	if (lane->chart->link->state != LINK_READY)
		return;
	draw_bar(&canvas, canvas.axis, TRACK_WIDTH, FAINT / 2);
	lane->type->draw(lane->chart->link->refresh, &canvas);
}

static void draw_ruler(GtkDrawingArea *area, cairo_t *cairo, int width, int height, void *userdata)
{
	struct canvas canvas = canvas_of(userdata, area, cairo, width);
	g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(area), NULL);
	uint32_t step = 15;

	while (step < RATE_HZ_MAX &&
	       position_of(&canvas, canvas.axis.min + step) < MARGIN + TICK_DISTANCE_MIN)
		step *= 2;
	set_strength(&canvas, 1);
	for (uint32_t hz = (canvas.axis.min + step - 1) / step * step; hz <= canvas.axis.max;
	     hz += step) {
		double x = round(position_of(&canvas, hz));
		int text_width;

		cairo_rectangle(cairo, x, 0, 1, 4);
		cairo_fill(cairo);
		pango_layout_set_text(layout, NUMBER(hz), -1);
		pango_layout_get_pixel_size(layout, &text_width, NULL);
		cairo_move_to(cairo, x - text_width / 2.0, 6);
		pango_cairo_show_layout(cairo, layout);
		cairo_new_path(cairo);
	}
}

/* The axis runs from one multiple of 15 Hz to another, and covers at least 45 to 60. */
static void widen(struct hz_range *axis, double hz)
{
	if (hz <= 0)
		return;
	axis->min = MIN(axis->min, (uint32_t)floor(round(hz) / 15) * 15);
	axis->max = MAX(axis->max, (uint32_t)ceil(round(hz) / 15) * 15);
}

static struct hz_range axis_for(PaneldRefresh *refresh)
{
	GVariant *const lists[] = {
		paneld_refresh_get_rates(refresh),	  paneld_refresh_get_pending_rates(refresh),
		paneld_refresh_get_driver_range(refresh), paneld_refresh_get_pending_range(refresh),
		paneld_refresh_get_sync_range(refresh),	  paneld_refresh_get_addable_range(refresh),
	};
	struct hz_range axis = { 45, 60 };

	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		for (size_t j = 0; j < g_variant_n_children(lists[i]); j++) {
			g_autoptr(GVariant) hz = g_variant_get_child_value(lists[i], j);

			widen(&axis, g_variant_is_of_type(hz, G_VARIANT_TYPE_DOUBLE)
					     ? g_variant_get_double(hz)
					     : g_variant_get_uint32(hz));
		}
	return axis;
}

static void update(void *userdata)
{
	struct chart *chart = userdata;
	g_autoptr(GString) summary = g_string_new("");

	if (chart->link->state != LINK_READY)
		return;
	chart->axis = axis_for(chart->link->refresh);
	for (struct lane *lane = chart->lanes; lane < chart->lanes + N_LANES; lane++) {
		g_autoptr(GString) text = g_string_new("");

		lane->type->describe(chart->link->refresh, text);
		if (text->len == 0)
			g_string_assign(text, "none");
		gtk_label_set_text(GTK_LABEL(lane->figures), text->str);
		g_string_prepend(text, TEXT("%s: ", lane->type->title));
		widget_set_label(lane->area, text->str);
		add_line(summary, text->str);
		gtk_widget_queue_draw(lane->area);
	}
	gtk_widget_queue_draw(chart->ruler);
	widget_set_description(gtk_widget_get_ancestor(chart->ruler, GTK_TYPE_LIST_BOX_ROW),
			       summary->str);
}

static GtkWidget *area_new(int height, GtkAccessibleRole role, const char *css_class,
			   GtkDrawingAreaDrawFunc draw, void *userdata)
{
	GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role", role,
				       "content-height", height, NULL);

	gtk_widget_add_css_class(area, css_class);
	gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, userdata, NULL);
	return area;
}

static void add_lane(struct lane *lane, GtkBox *box)
{
	GtkWidget *caption = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);

	lane->figures = wrapping_label_new("", "dim-label");
	g_object_set(lane->figures, "hexpand", true, "xalign", 1.0, "justify", GTK_JUSTIFY_RIGHT,
		     NULL);
	gtk_box_append(GTK_BOX(caption), g_object_new(GTK_TYPE_LABEL, "label", lane->type->title,
						      "valign", GTK_ALIGN_START, NULL));
	gtk_box_append(GTK_BOX(caption), lane->figures);
	lane->area = area_new(LANE_HEIGHT, GTK_ACCESSIBLE_ROLE_IMG, lane->type->css_class,
			      draw_lane, lane);
	gtk_box_append(box, caption);
	gtk_box_append(box, lane->area);
}

GtkWidget *rate_chart_new(struct context *context)
{
	struct chart *chart = g_new0(struct chart, 1);
	GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
	GtkWidget *row =
		g_object_new(ADW_TYPE_PREFERENCES_ROW, "child", box, "activatable", false, NULL);

	chart->link = &context->link;
	chart->axis = (struct hz_range){ 45, 60 };
	for (size_t i = 0; i < N_LANES; i++) {
		chart->lanes[i] = (struct lane){ chart, .type = &lane_types[i] };
		add_lane(&chart->lanes[i], GTK_BOX(box));
	}
	chart->ruler = area_new(AXIS_HEIGHT, GTK_ACCESSIBLE_ROLE_PRESENTATION, "dim-label",
				draw_ruler, chart);
	gtk_widget_add_css_class(chart->ruler, "caption");
	gtk_box_append(GTK_BOX(box), chart->ruler);
	gtk_widget_add_css_class(box, "rate-chart");
	row_set_title(row, "Chart of the rates");
	link_watch(&context->link, update, chart);
	return row;
}
