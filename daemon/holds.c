/* SPDX-License-Identifier: MIT */
#include "daemon/holds.h"

#include "daemon/apply.h"
#include "lib/common/bus.h"
#include "lib/common/log.h"

#define HOLDS_MAX 32
#define HOLDS_PER_USER_MAX 16

struct hold {
	struct overlay overlay;
	struct holds *holds;
	struct hold *next;
	struct hold_owner owner;
	sd_bus_track *holder;
};

static void hold_free(struct hold *hold)
{
	sd_bus_track_unref(hold->holder);
	free(hold);
}
DEFINE_CLEANUP(struct hold *, hold_free)

/* Without a login on the seat, root is always in front, and a user while they are active. */
static bool is_in_front(const struct holds *holds, const struct hold_owner *owner)
{
	const struct active_session *active = &holds->machine->agents.session;

	if (seat_has_session(owner->session))
		return streq(owner->session, active->id);
	return owner->uid == 0 || !active->id[0] || owner->uid == active->uid;
}

/* Most desktop programs run as user services, in no login. They count as the active login's. */
static struct hold_owner find_login(const struct holds *holds, struct hold_owner owner)
{
	const struct active_session *active = &holds->machine->agents.session;

	if (!seat_has_session(owner.session))
		TEXT_SET(owner.session, "%s", owner.uid == active->uid ? active->id : "");
	return owner;
}

static void follow_owner(struct holds *holds, struct overlay *overlay,
			 const struct hold_owner *owner)
{
	bool in_front = is_in_front(holds, owner);

	if (overlay->in_force == in_front)
		return;
	machine_look(holds->machine);
	/* That look may have found a choice, which ends the dimming. */
	if (overlay->serial > 0)
		stack_set_in_force(&holds->machine->stack, overlay, in_front);
	timer_start_soon(&holds->machine->apply_soon);
}

void holds_follow_session(struct holds *holds)
{
	struct overlay *dim = &holds->machine->stack.dim;

	for (struct hold *hold = holds->list; hold; hold = hold->next)
		follow_owner(holds, &hold->overlay, &hold->owner);
	if (dim->serial == 0)
		return;
	if (holds->dim_owner.session[0] && !seat_has_session(holds->dim_owner.session))
		(void)holds_undim(holds, NULL);
	else
		follow_owner(holds, dim, &holds->dim_owner);
}

static int end_hold(struct hold *hold, struct request *request)
{
	struct machine *machine = hold->holds->machine;

	LIST_UNLINK(hold->holds->list, hold);
	log_debug("The hold of %s has ended", hold->overlay.name);
	machine_look(machine);
	stack_remove(&machine->stack, &hold->overlay);
	hold_free(hold);
	return apply_stack(machine, 0, request);
}

static int on_holder_left(sd_bus_track *track, void *userdata)
{
	(void)end_hold(userdata, NULL);
	return 1;
}

static int check_room(const struct holds *holds, uid_t uid, struct error *error)
{
	unsigned all = 0, own = 0;

	for (const struct hold *hold = holds->list; hold; hold = hold->next) {
		all++;
		own += hold->owner.uid == uid;
	}
	if (all < HOLDS_MAX && own < HOLDS_PER_USER_MAX)
		return 0;
	return error_set(error, -EBUSY, "too many holds: the limit is %d, and %d for one user",
			 HOLDS_MAX, HOLDS_PER_USER_MAX);
}

int holds_add(struct holds *holds, const struct hold_owner *owner, const struct overlay *overlay,
	      sd_bus_message *message, uint32_t *ret_id, struct request *request)
{
	CLEANUP(hold_freep) struct hold *hold = NULL;
	struct machine *machine = holds->machine;
	int r = check_room(holds, owner->uid, &request->error);

	if (r < 0)
		return r;
	agents_read_session(&machine->agents);
	hold = malloc(sizeof(*hold));
	if (!hold)
		return error_set_errno(&request->error, -ENOMEM, "cannot keep the hold");
	*hold = (struct hold){ *overlay, holds, holds->list, find_login(holds, *owner), NULL };
	if (bus_track_sender(message, &hold->holder, on_holder_left, hold) < 0)
		return error_set(&request->error, -ECOMM, "cannot watch the caller");

	log_debug("%s has taken a hold", overlay->name);
	stack_push(&machine->stack, &hold->overlay);
	follow_owner(holds, &hold->overlay, &hold->owner);
	*ret_id = (uint32_t)hold->overlay.serial;
	if (!hold->overlay.in_force)
		strlist_add(&request->notes,
			    "the hold is not in force while its session is in the background");
	if (!machine->panels)
		strlist_add(&request->notes, "no built-in panel is connected");
	else
		apply_warn(machine->panels, &overlay->values, "", &request->notes);
	holds->list = TAKE_PTR(hold);
	/* The holder's program starts as soon as we answer, so nothing fades. */
	return apply_stack(machine, 0, request);
}

int holds_release(struct holds *holds, uint32_t id, sd_bus_message *message,
		  struct request *request)
{
	for (struct hold *hold = holds->list; hold; hold = hold->next)
		if ((uint32_t)hold->overlay.serial == id &&
		    sd_bus_track_count_sender(hold->holder, message) > 0)
			return end_hold(hold, request);
	return error_set(&request->error, -EINVAL, "this connection has no hold %u", id);
}

int holds_dim(struct holds *holds, const struct hold_owner *owner, double level,
	      struct request *request)
{
	struct machine *machine = holds->machine;
	int r;

	if (!machine->panels)
		return error_set(&request->error, -ENXIO, "no built-in panel is connected");
	r = brightness_check(&machine->panels->brightness,
			     (struct brightness_value){ BRIGHTNESS_ABSOLUTE, level },
			     &request->error);
	if (r < 0)
		return r;
	agents_read_session(&machine->agents);
	if (!is_in_front(holds, owner))
		return error_set(&request->error, -EACCES, "your session is in the background");

	machine_look(machine);
	holds->dim_owner = find_login(holds, *owner);
	stack_dim(&machine->stack, level);
	stack_set_in_force(&machine->stack, &machine->stack.dim, true);
	return apply_stack(machine, APPLY_FADING | APPLY_STRICTLY, request);
}

int holds_undim(struct holds *holds, struct request *request)
{
	machine_look(holds->machine);
	if (!stack_undim(&holds->machine->stack))
		return 0;
	return apply_stack(holds->machine, APPLY_FADING | APPLY_STRICTLY, request);
}

bool holds_dimmed_by(const struct holds *holds, uid_t uid)
{
	return holds->machine->stack.dim.serial > 0 && holds->dim_owner.uid == uid;
}

void holds_finish(struct holds *holds)
{
	struct machine *machine = holds->machine;

	if (!machine || (!holds->list && machine->stack.dim.serial == 0))
		return;
	/* Nobody could end a hold or the dimming once we are gone. */
	machine_look(machine);
	(void)stack_undim(&machine->stack);
	while (holds->list) {
		stack_remove(&machine->stack, &holds->list->overlay);
		hold_free(TAKE(holds->list, holds->list->next));
	}
	(void)apply_stack(machine, 0, NULL);
}
