/* SPDX-License-Identifier: MIT */
#pragma once

#include <json-glib/json-glib.h>

/*
 * The doctor examines the user's own session, and has to work when the daemon does not. So it
 * lives in panelctl, and the window runs that.
 */

/* output is the object that was printed. If it is NULL, failure says why. */
typedef void panelctl_done(JsonObject *output, const char *failure, void *userdata);

/*
 * Runs `panelctl --json doctor` without waiting. panel is an ID, or NULL for the main panel.
 * report is the absolute path to save a report at, or NULL for the findings.
 */
void panelctl_doctor(const char *panel, const char *report, panelctl_done *done, void *userdata);
