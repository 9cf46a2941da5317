/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/bus/authorize.h"
#include "daemon/manager.h"

/* The userdata of every object on the bus. */
struct bus_context {
	sd_bus *bus;
	struct manager *manager;
	struct authority authority;
};

/* A method call, from its arrival through authorisation to its reply. */
struct call {
	struct request request;
	struct bus_context *context;
	const struct method *method;
	const char *action;
	sd_bus_message *message;
	struct panel *panel; /* NULL on the root object; valid only during check() and run() */
	uint32_t id;	     /* for REPLY_ID_AND_NOTES */
};

/* Anyone may call a method that has neither a setting nor an action. */
struct method {
	int (*run)(struct call *call);
	const char *setting; /* the one that it changes; the table of settings has its action */
	const char *action;
	/* Optional, before polkit is asked. It may refuse the arguments or change the action. */
	int (*check)(struct call *call);
	enum {
		REPLY_EMPTY,
		REPLY_NOTES,
		REPLY_ID_AND_NOTES,
	} reply;
};

int call_start(const struct method *method, sd_bus_message *message);

/*
 * Begins the definition of a method's run(). The other arguments are fields of its struct method.
 * sd-bus has checked the signature, so reading the arguments fails only without memory.
 */
#define DEFINE_METHOD(name, ...)                                                                   \
	static int name(struct call *call);                                                        \
	static int on_##name(sd_bus_message *message, void *userdata, sd_bus_error *error)         \
	{                                                                                          \
		static const struct method method = { .run = name, __VA_ARGS__ };                  \
		return call_start(&method, message);                                               \
	}                                                                                          \
	static int name(struct call *call)

/* Finds the panel at an object path; -ENXIO for none. */
int call_find_panel(const struct bus_context *context, const char *path, struct panel **ret,
		    struct error *error);

/* Sets the bus's error for a negative errno, which it also returns. */
int call_error(sd_bus_error *ret, int code, const struct error *error);
