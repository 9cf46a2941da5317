/* SPDX-License-Identifier: MIT */
#include "client/agent/backends/backends.h"

extern const struct backend cosmic_backend;
extern const struct backend hyprland_backend;
extern const struct backend kwin_backend;
extern const struct backend muffin_backend;
extern const struct backend mutter_backend;
extern const struct backend niri_backend;
extern const struct backend sway_backend;
extern const struct backend wlr_backend;
extern const struct backend x11_backend;

const struct backend *const all_backends[] = {
	&kwin_backend,
	&sway_backend,
	&hyprland_backend,
	&niri_backend,
	&cosmic_backend,
	&wlr_backend,
	/* These come late, because the session bus is shared by all of a user's sessions. */
	&mutter_backend,
	&muffin_backend,
	/* This comes last: on X11, GNOME and Cinnamon must be asked, not bypassed. */
	&x11_backend,
	NULL,
};
