/* SPDX-License-Identifier: MIT */
#pragma once

#include "helper/request.h"

/* Each plans its change, installs it, tries it on the running kernel and notes the outcome. */
int change_one(const struct override_request *request, struct error *error);
int change_reset_all(struct error *error);
