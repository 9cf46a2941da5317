/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdio.h>

#include "lib/files/override-record.h"

struct override_request {
	enum request_kind {
		REQUEST_RANGE,
		REQUEST_ADD,
		REQUEST_RESET,
	} kind;
	char id[OVERRIDE_NAME_MAX];
	char connector[OVERRIDE_NAME_MAX]; /* "card0-eDP-1" */
	uint32_t hz[2];
};

/* Reads one line of the protocol in lib/files/override-protocol.h. */
int request_read(FILE *input, struct override_request *ret, struct error *error);
