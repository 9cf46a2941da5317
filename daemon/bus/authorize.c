/* SPDX-License-Identifier: MIT */
#include "daemon/bus/authorize.h"

#include "daemon/system/seat.h"
#include "lib/common/bus.h"
#include "lib/common/loop.h"

#define POLKIT "org.freedesktop.PolicyKit1"
#define POLKIT_PATH "/org/freedesktop/PolicyKit1/Authority"
#define POLKIT_AUTHORITY POLKIT ".Authority"
#define POLKIT_ALLOW_INTERACTION 1U

#define CHECKS_MAX 256
#define CHECKS_PER_USER_MAX 16
#define PASSWORD_TIMEOUT_US (600 * USEC_PER_SEC)

struct check {
	struct authority *authority;
	struct check *next;
	struct request *request;
	const char *action;
	uid_t uid;
	sd_bus_slot *slot;
	sd_bus_track *caller;
};

int authority_sender_uid(struct authority *authority, sd_bus_message *message, uid_t *ret,
			 struct error *error)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	const char *sender = sd_bus_message_get_sender(message);
	size_t slot;
	int r;

	for (size_t i = 0; sender && i < KNOWN_SENDERS_MAX; i++)
		if (streq(authority->senders[i].name, sender)) {
			*ret = authority->senders[i].uid;
			return 0;
		}

	/* Only the broker is waited for, and waiting keeps a caller's requests in order. */
	r = sd_bus_call_method(sd_bus_message_get_bus(message), BUS_DRIVER, BUS_DRIVER_PATH,
			       BUS_DRIVER, "GetConnectionUnixUser", NULL, &reply, "s", sender);
	if (r >= 0)
		r = sd_bus_message_read(reply, "u", ret);
	if (r < 0 || !sender)
		return error_set(error, -EACCES, "the bus cannot tell who is calling");

	if (strlen(sender) < sizeof(authority->senders[0].name)) {
		slot = authority->next_sender++ % KNOWN_SENDERS_MAX;
		TEXT_SET(authority->senders[slot].name, "%s", sender);
		authority->senders[slot].uid = *ret;
	}
	return 0;
}

static void check_free(struct check *check)
{
	sd_bus_slot_unref(check->slot);
	sd_bus_track_unref(check->caller);
	free(check);
}
DEFINE_CLEANUP(struct check *, check_free)

static void conclude(struct check *check, int result)
{
	struct request *request = check->request;

	LIST_UNLINK(check->authority->checks, check);
	check_free(check);
	request->finish(request, result);
}

static int refuse(const struct check *check, bool password_would_do)
{
	struct error *error = &check->request->error;

	if (!streq(check->action, ACTION_SET_BRIGHTNESS) &&
	    !streq(check->action, ACTION_CHANGE_SETTINGS))
		return error_set(error, -EACCES,
				 "this needs an administrator (polkit action %s); %s",
				 check->action, password_would_do ? "try sudo" : "polkit said no");
	if (seat_is_active_user(check->uid))
		return error_set(error, -EACCES, "polkit did not grant %s to this process",
				 check->action);
	return error_set(error, -EACCES,
			 "only the user of the active local session may change this, and %s",
			 seat_explain_inactive(check->uid));
}

static int on_verdict(sd_bus_message *reply, void *userdata, sd_bus_error *unused)
{
	const sd_bus_error *failure = sd_bus_message_get_error(reply);
	int granted = false, challenge = false, r = 0;
	struct check *check = userdata;

	if (!failure && sd_bus_message_enter_container(reply, 'r', "bba{ss}") > 0)
		(void)sd_bus_message_read(reply, "bb", &granted, &challenge);
	if (failure &&
	    (seat_is_active_user(check->uid) || !streq(check->action, ACTION_SET_BRIGHTNESS)))
		r = error_set(&check->request->error, -EACCES,
			      "cannot ask polkit, so only root may change this: %s",
			      failure->message ? failure->message : failure->name);
	else if (!granted)
		r = refuse(check, challenge);
	conclude(check, r);
	return 0;
}

static int on_caller_left(sd_bus_track *track, void *userdata)
{
	conclude(userdata, -ECANCELED);
	return 1;
}

static int ask_polkit(struct check *check, sd_bus_message *message)
{
	bool interactive = sd_bus_message_get_allow_interactive_authorization(message) > 0;
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *question = NULL;
	sd_bus *bus = sd_bus_message_get_bus(message);
	int r = bus_track_sender(message, &check->caller, on_caller_left, check);

	if (r >= 0)
		r = sd_bus_message_new_method_call(bus, &question, POLKIT, POLKIT_PATH,
						   POLKIT_AUTHORITY, "CheckAuthorization");
	if (r >= 0)
		r = sd_bus_message_append(question, "(sa{sv})sa{ss}us", "system-bus-name", 1,
					  "name", "s", sd_bus_message_get_sender(message),
					  check->action, 0,
					  interactive ? POLKIT_ALLOW_INTERACTION : 0, "");
	if (r < 0)
		return r;
	return sd_bus_call_async(bus, &check->slot, question, on_verdict, check,
				 interactive ? PASSWORD_TIMEOUT_US : 0);
}

static int check_room(const struct authority *authority, uid_t uid, struct error *error)
{
	unsigned all = 0, own = 0;

	for (const struct check *check = authority->checks; check; check = check->next) {
		all++;
		own += check->uid == uid;
	}
	if (all < CHECKS_MAX && own < CHECKS_PER_USER_MAX)
		return 0;
	return error_set(error, -EBUSY,
			 "too many requests wait for polkit: the limit is %d, and %d for one user",
			 CHECKS_MAX, CHECKS_PER_USER_MAX);
}

int authorize(struct authority *authority, sd_bus_message *message, const char *action,
	      struct request *request)
{
	CLEANUP(check_freep) struct check *check = NULL;
	uid_t uid = (uid_t)-1;
	int r = authority_sender_uid(authority, message, &uid, &request->error);

	/* logind's own rule for brightness, which spares each key press a round trip. */
	if (r < 0 || uid == 0 || (streq(action, ACTION_SET_BRIGHTNESS) && seat_is_active_user(uid)))
		return r;
	r = check_room(authority, uid, &request->error);
	if (r < 0)
		return r;

	check = malloc(sizeof(*check));
	if (!check)
		return error_set_errno(&request->error, -ENOMEM, "cannot ask polkit");
	*check = (struct check){ authority, authority->checks, request, action, .uid = uid };
	r = ask_polkit(check, message);
	if (r < 0)
		return error_set(&request->error, -EACCES, "cannot ask polkit: %s", strerror(-r));
	authority->checks = TAKE_PTR(check);
	return REQUEST_PENDING;
}

void authority_finish(struct authority *authority)
{
	while (authority->checks)
		conclude(authority->checks, error_set(&authority->checks->request->error,
						      -ECANCELED, "paneld is stopping"));
}
