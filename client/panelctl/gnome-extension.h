/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/panelctl/findings.h"

/* Adds a finding if the caller's session runs a GNOME Shell that needs our extension. */
void gnome_extension_check(struct findings *findings);
