/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/request.h"

/* One run of paneld-override, which may do what the confined daemon may not. */
struct override_client;

typedef void (*override_progress)(const char *step, void *userdata);

/* Sends line. The helper's notes and its result go to request. Returns REQUEST_PENDING. */
int override_client_new(const char *socket_path, const char *line, struct request *request,
			override_progress progress, void *userdata, struct override_client **ret);

/* May be called from the request's finish(). The helper completes its work regardless. */
void override_client_free(struct override_client *client);
