/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The arguments of an agent's ReportSlider. */
struct slider_report {
	char connector[32]; /* "" for no slider */
	uint32_t position, backlight;
	bool by_user;
};
