/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/error.h"

#define FADE_MS_MAX 60000U
#define FADE_DEFAULT UINT32_MAX /* the configured time */
#define NITS_MAX 100000

struct brightness_value {
	enum brightness_kind {
		BRIGHTNESS_ABSOLUTE, /* percent */
		BRIGHTNESS_RELATIVE, /* signed percentage points */
		BRIGHTNESS_STEPS,    /* signed steps of perceived lightness */
		BRIGHTNESS_NITS,
	} kind;
	double amount;
};

/* 40, 40%, 37.5, +5, -5, +5%, 5%+, 5%-, up, down, 200nits */
int brightness_value_parse(const char *text, struct brightness_value *ret, struct error *error);
