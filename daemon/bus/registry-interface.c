/* SPDX-License-Identifier: MIT */
#include "daemon/bus/interfaces.h"

static int pass_to_agents(struct call *call,
			  int (*take)(struct agents *, sd_bus_message *, uid_t, struct error *))
{
	struct error *error = &call->request.error;
	uid_t uid;
	int r = authority_sender_uid(&call->context->authority, call->message, &uid, error);

	return r < 0 ? r : take(&call->context->manager->machine.agents, call->message, uid, error);
}

DEFINE_METHOD(register_agent)
{
	return pass_to_agents(call, agents_register);
}

DEFINE_METHOD(set_automatic)
{
	return pass_to_agents(call, agents_set_automatic);
}

DEFINE_METHOD(update_agent)
{
	return agents_update(&call->context->manager->machine.agents, call->message,
			     &call->request.error);
}

DEFINE_METHOD(report_slider)
{
	return agents_report_slider(&call->context->manager->machine.agents, call->message,
				    &call->request.error);
}

DEFINE_METHOD(report_game)
{
	return agents_report_game(&call->context->manager->machine.agents, call->message,
				  &call->request.error);
}

static const sd_bus_vtable registry_vtable[] = {
	SD_BUS_VTABLE_START(0),
	METHOD("Register", register_agent, "ss" BUS_AGENT_OUTPUTS,
	       ARG(session) ARG(backend) ARG(outputs)),
	METHOD("Update", update_agent, BUS_AGENT_OUTPUTS, ARG(outputs)),
	METHOD("SetAutomatic", set_automatic, "as", ARG(connectors)),
	METHOD("ReportSlider", report_slider, "suub",
	       ARG(connector) ARG(position) ARG(backlight) ARG(by_user)),
	METHOD("ReportGame", report_game, "b", ARG(running)),
	SD_BUS_VTABLE_END,
};

const struct interface registry_interface = { BUS_AGENT_REGISTRY, registry_vtable, NULL };
