/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/settings/context.h"

/* Asks whether to keep a rate for as long as it is on trial, whoever began that. */
void trial_dialog_watch(struct context *context);
