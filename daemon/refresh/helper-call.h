/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/common/request.h"

/* One run of paneld-override, which may do what the confined daemon may not. */
struct helper_call;

typedef void (*helper_progress)(const char *step, void *userdata);

/* Sends line. The helper's notes and its result go to request. Returns REQUEST_PENDING. */
int helper_call_new(const char *socket_path, const char *line, struct request *request,
		    helper_progress progress, void *userdata, struct helper_call **ret);

/* May be called from the request's finish(). The helper completes its work regardless. */
void helper_call_free(struct helper_call *call);
