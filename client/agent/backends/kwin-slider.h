/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/agent/backends/wayland.h"
#include "kde-output-management.h"
#include "lib/common/bus.h"

/*
 * Plasma's brightness slider for the built-in panel. KWin owns its position, and has PowerDevil
 * write the backlight.
 */
struct kwin_slider {
	struct wayland *wayland;
	struct kde_output_management_v2 *management;

	sd_bus *bus;
	struct name_watch powerdevil_watch;
	bool has_powerdevil;

	struct kde_output_configuration_v2 *configuration; /* the one that KWin has not answered */
	int64_t sent, next;				   /* positions, or -1 */
};

/* A slider that is never opened stays zero, and does nothing. */
void kwin_slider_open(struct kwin_slider *slider, struct wayland *wayland,
		      struct kde_output_management_v2 *management);
void kwin_slider_close(struct kwin_slider *slider);

/* Takes every event of an output device. */
void kwin_slider_on_device(struct kwin_slider *slider, struct output *output, const char *event,
			   const union wl_argument *args);

/* Tells the desktop where the slider is, once KWin has no more to send. */
void kwin_slider_publish(struct kwin_slider *slider);

void kwin_slider_move(struct kwin_slider *slider, uint32_t position);
