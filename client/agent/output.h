/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <wayland-util.h>

/* The monitors as the compositor describes them, in the same form for every backend. */

#define OUTPUT_NAME_MAX 64

enum sync_mode {
	SYNC_OFF,
	SYNC_ON,
	SYNC_AUTOMATIC, /* the compositor decides, window by window */
};

struct mode {
	struct wl_list link;
	struct output *output;
	void *handle; /* the backend's, which frees it */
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
	void *handle; /* the backend's, which frees it */
	uint32_t id;  /* the backend's too */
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

struct output *output_find(const struct wl_list *outputs, const char *name);
bool output_is_built_in(const struct output *output);

/* The mode on screen, or NULL. */
const struct mode *output_mode(const struct output *output);

/* The lowest rate above the given one at the present resolution, or 0. */
uint32_t output_next_rate(const struct output *output, uint32_t above);

/* The mode at the present resolution nearest to a rate, within 1 Hz; variable breaks a tie. */
const struct mode *output_nearest_mode(const struct output *output, uint32_t millihertz,
				       bool variable);
