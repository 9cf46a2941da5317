/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/panelctl/commands.h"

struct arguments {
	const struct command *command; /* NULL if none was named */
	struct request request;
	const char *panel;
	bool help, version;
};

/* ret->request.json is right even after a failure, so that it can be reported as asked. */
int arguments_parse(int argc, char *const argv[], struct arguments *ret, struct error *error);
