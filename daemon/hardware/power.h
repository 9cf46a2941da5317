/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#define POWER_SUBSYSTEM "power_supply"

bool power_is_on_battery(void);
