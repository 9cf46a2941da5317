/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/settings/context.h"

/*
 * One call that changes something. A refusal goes to the message bar, and a success clears it.
 * done is called only when the proxies show the call's effect, with the daemon's notes: "" for
 * none, NULL after a failure.
 *
 *	request = request_new(context, "Overdrive was not changed", done, userdata);
 *	paneld_features_call_set_feature(proxy, "overdrive", true, REQUEST(request));
 */
struct request;
typedef void request_done(const char *notes, void *userdata);

/* A request_done that puts any notes in the message bar. */
void request_show_notes(const char *notes, void *context);

/* The request frees itself. */
struct request *request_new(struct context *context, const char *failure, request_done *done,
			    void *userdata);
void request_answered(GObject *proxy, GAsyncResult *result, void *userdata);

/* The last arguments of a generated call. It has no time limit, as it may wait for a password. */
#define REQUEST(request)                                                                           \
	G_DBUS_CALL_FLAGS_ALLOW_INTERACTIVE_AUTHORIZATION, G_MAXINT, NULL, request_answered, request
