/* SPDX-License-Identifier: MIT */
#include "client/settings/request.h"

#include "client/settings/words.h"
#include "lib/common/bus-names.h"

struct request {
	struct context *context;
	char *failure, *notes;
	request_done *done;
	void *userdata;
	unsigned messages_before;
};

struct request *request_new(struct context *context, const char *failure, request_done *done,
			    void *userdata)
{
	struct request *request = g_new(struct request, 1);

	*request = (struct request){
		.context = context,
		.failure = g_strdup(failure),
		.done = done,
		.userdata = userdata,
		.messages_before = context->messages.count,
	};
	return request;
}

static void report(const struct request *request, GError *error)
{
	g_autofree char *name = g_dbus_error_get_remote_error(error), *text = NULL;

	g_dbus_error_strip_remote_error(error);
	if (name && text_after(name, BUS_NAME ".Error."))
		text = g_strdup_printf("%s. %s", request->failure, SENTENCE(error->message));
	else
		text = g_strdup_printf("paneld did not answer, so the outcome is unknown. %s",
				       SENTENCE(error->message));
	message_bar_show(&request->context->messages, MESSAGE_REFUSAL, text);
}

static char *read_notes(GVariant *reply)
{
	g_autofree const char **notes = NULL;
	GString *text = g_string_new("");

	if (g_variant_is_of_type(reply, G_VARIANT_TYPE("(as)")))
		g_variant_get(reply, "(^a&s)", &notes);
	for (size_t i = 0; notes && notes[i]; i++)
		g_string_append_printf(text, "%s%s", i > 0 ? "\n\n" : "", SENTENCE(notes[i]));
	return g_string_free(text, false);
}

static void on_caught_up(GObject *proxy, GAsyncResult *result, void *userdata)
{
	g_autofree struct request *request = userdata;
	struct message_bar *messages = &request->context->messages;

	/* A message that came meanwhile is about another change, and may not have been read. */
	if (request->notes && messages->count == request->messages_before)
		message_bar_hide(messages);
	request->done(request->notes, request->userdata);
	link_changed(&request->context->link);
	g_free(request->failure);
	g_free(request->notes);
}

void request_show_notes(const char *notes, void *context)
{
	if (notes && *notes)
		message_bar_show(&((struct context *)context)->messages, MESSAGE_NEWS, notes);
}

void request_answered(GObject *proxy, GAsyncResult *result, void *userdata)
{
	struct request *request = userdata;
	g_autoptr(GError) error = NULL;
	g_autoptr(GVariant) reply = g_dbus_proxy_call_finish(G_DBUS_PROXY(proxy), result, &error);

	if (reply)
		request->notes = read_notes(reply);
	else
		report(request, error);

	/* The daemon signals a change after this answer, but before it gives the next one. */
	g_dbus_proxy_call(G_DBUS_PROXY(proxy), "org.freedesktop.DBus.Peer.Ping", NULL,
			  G_DBUS_CALL_FLAGS_NONE, -1, NULL, on_caught_up, request);
}
