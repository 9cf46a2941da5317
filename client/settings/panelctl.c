/* SPDX-License-Identifier: MIT */
#include "client/settings/panelctl.h"

struct run {
	panelctl_done *done;
	void *userdata;
};

static JsonObject *parse_object(const char *text)
{
	g_autoptr(JsonNode) root = text ? json_from_string(text, NULL) : NULL;

	return root && JSON_NODE_HOLDS_OBJECT(root) ? json_node_dup_object(root) : NULL;
}

/* The exit status says nothing here: the doctor also fails when it has found a fault. */
static void on_exited(GObject *process, GAsyncResult *result, void *userdata)
{
	g_autofree struct run *run = userdata;
	g_autofree char *out = NULL, *err = NULL;
	g_autoptr(JsonObject) output = NULL, failure = NULL;
	const char *message = "panelctl gave no answer";

	g_subprocess_communicate_utf8_finish(G_SUBPROCESS(process), result, &out, &err, NULL);
	output = parse_object(out);
	failure = parse_object(err);
	if (failure)
		message = json_object_get_string_member_with_default(failure, "message", message);
	run->done(output, message, run->userdata);
}

void panelctl_doctor(const char *panel, const char *report, panelctl_done *done, void *userdata)
{
	g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
	g_autoptr(GSubprocess) process = NULL;
	g_autoptr(GError) error = NULL;
	g_auto(GStrv) arguments = NULL;
	struct run run = { done, userdata };

	g_strv_builder_add_many(builder, "panelctl", "--json", "doctor", NULL);
	if (panel)
		g_strv_builder_add_many(builder, "--panel", panel, NULL);
	if (report)
		g_strv_builder_add_many(builder, "--report", report, NULL);
	arguments = g_strv_builder_end(builder);

	process = g_subprocess_newv((const char *const *)arguments,
				    G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE,
				    &error);
	if (process)
		g_subprocess_communicate_utf8_async(process, NULL, NULL, on_exited,
						    g_memdup2(&run, sizeof(run)));
	else if (g_error_matches(error, G_SPAWN_ERROR, G_SPAWN_ERROR_NOENT))
		done(NULL, "panelctl, which comes with paneld, was not found in PATH", userdata);
	else
		done(NULL, error->message, userdata);
}
