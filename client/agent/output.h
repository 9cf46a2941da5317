/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <wayland-util.h>

#include "client/agent/connectors.h"

/* The monitors as the compositor describes them, in the same form for every backend. */

enum sync_mode {
	SYNC_OFF,
	SYNC_ON,
	SYNC_AUTO, /* the compositor decides, window by window */
};

struct mode {
	struct wl_list link;
	struct output *output;
	void *handle; /* handle and id are for the backend's own use */
	uint32_t id;
	int32_t width, height;
	uint32_t millihertz;
	bool variable; /* choosing this mode is what switches adaptive sync on */
};

/* What a compositor that owns the brightness says of it. The numbers run to SLIDER_MAX. */
struct output_brightness {
	bool adjustable;
	bool never_in_software; /* it was not adjustable while the compositor had no backlight */
	bool hdr, has_position;
	uint32_t position, dimmed_by;
};

struct output {
	struct wl_list link;
	void *handle; /* handle and id are for the backend's own use */
	uint32_t id;
	char name[OUTPUT_NAME_MAX];
	bool enabled;
	struct wl_list modes;
	struct mode *current;
	enum sync_mode sync;
	const char *sync_obstacle; /* why sync cannot be switched on, or NULL */
	struct output_brightness brightness;
};

struct output *output_new(struct wl_list *outputs);
void output_free(struct output *output);
struct mode *mode_new(struct output *output);
void mode_free(struct mode *mode);

/* Empties a list whose outputs have handles from malloc(). */
void outputs_clear(struct wl_list *outputs);

/* A hash of which outputs are on, and at which resolutions. */
uint64_t outputs_arrangement(const struct wl_list *outputs);

struct output *output_find(const struct wl_list *outputs, const char *name);
bool output_is_built_in(const struct output *output);

/* The mode on screen, or NULL. */
const struct mode *output_mode(const struct output *output);

/* The lowest rate above the given one at the present resolution, or 0. */
uint32_t output_next_rate(const struct output *output, uint32_t above);

/*
 * The mode at the present resolution that is nearest to a rate, or NULL if none is within 1 Hz.
 * Of a fixed and a variable mode with the same rate, it picks the kind that variable names.
 */
const struct mode *output_nearest_mode(const struct output *output, uint32_t millihertz,
				       bool variable);
