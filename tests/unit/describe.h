/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/policy/config.h"

/* Every field on one line, so that a test can compare two and show how they differ. */
struct description {
	char text[4096];
};

struct description describe_config(const struct config *config);
struct description describe_profile(const struct profile *profile);
struct description describe_settings(const struct settings *settings);
