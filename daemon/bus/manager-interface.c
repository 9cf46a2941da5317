/* SPDX-License-Identifier: MIT */
#include "daemon/bus/interfaces.h"

DEFINE_METHOD(reload, .action = ACTION_RELOAD)
{
	return manager_reload(call->context->manager, &call->request.error);
}

#define OF_MANAGER(name, type, flags)                                                              \
	SD_BUS_PROPERTY(name, type, get_manager_part, offsetof(struct bus_context, manager), flags)

static const sd_bus_vtable manager_vtable[] = {
	SD_BUS_VTABLE_START(0),
	OF_MANAGER("Version", "s", CONSTANT),
	OF_MANAGER("MainPanel", "o", SIGNALLED),
	OF_MANAGER("Problems", "as", SIGNALLED),
	METHOD("Reload", reload, "", ""),
	SD_BUS_VTABLE_END,
};

const struct interface manager_interface = { BUS_MANAGER, manager_vtable, NULL };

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

static const sd_bus_vtable registry_vtable[] = {
	SD_BUS_VTABLE_START(0),
	METHOD("Register", register_agent, "ss" BUS_AGENT_OUTPUTS,
	       ARG(session) ARG(backend) ARG(outputs)),
	METHOD("Update", update_agent, BUS_AGENT_OUTPUTS, ARG(outputs)),
	METHOD("SetAutomatic", set_automatic, "as", ARG(connectors)),
	METHOD("ReportSlider", report_slider, "suub",
	       ARG(connector) ARG(position) ARG(backlight) ARG(by_user)),
	SD_BUS_VTABLE_END,
};

const struct interface registry_interface = { BUS_AGENT_REGISTRY, registry_vtable, NULL };
