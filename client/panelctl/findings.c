/* SPDX-License-Identifier: MIT */
#include "client/panelctl/findings.h"

#include <sys/utsname.h>

#include "client/panelctl/report.h"
#include "client/panelctl/screen.h"
#include "lib/common/text.h"

void findings_begin(struct findings *findings, bool as_json)
{
	struct utsname system = { 0 };
	char model[MESSAGE_MAX];

	(void)uname(&system);
	machine_model(model);

	*findings = (struct findings){ .as_json = as_json, .json.out = stdout };
	if (!as_json) {
		printf("panelctl %s, Linux %s%s%s\n\n", PANELD_VERSION, system.release,
		       model[0] ? ", " : "", model);
		return;
	}
	json_begin_object(&findings->json, NULL);
	json_string(&findings->json, "version", PANELD_VERSION);
	json_string(&findings->json, "kernel", system.release);
	json_optional_string(&findings->json, "machine", model);
	json_begin_array(&findings->json, "checks");
}

void findings_add(struct findings *findings, const char *check, enum verdict verdict,
		  const char *remedy, const char *format, ...)
{
	static const char *const words[] = { "ok", "note", "fault" };
	static const enum style styles[] = { STYLE_GOOD, STYLE_WARNING, STYLE_BAD };
	struct json *json = &findings->json;
	char message[2 * MESSAGE_MAX];

	TEXT_SET_FROM_ARGUMENTS(message, format);
	findings->n_faults += verdict == VERDICT_FAULT;

	if (findings->report) {
		fprintf(findings->report, "# [%s] %s: %s\n", words[verdict], check, message);
		return;
	}
	if (!findings->as_json) {
		screen_styled_row(styles[verdict], TEXT("[%s]", words[verdict]), STYLE_PLAIN,
				  "%s: %s", check, message);
		if (remedy)
			screen_row("", "To mend it, %s.", remedy);
		return;
	}
	json_begin_object(json, NULL);
	json_string(json, "check", check);
	json_string(json, "result", words[verdict]);
	json_string(json, "message", message);
	json_optional_string(json, "remedy", remedy ? remedy : "");
	json_end(json);
}

void findings_end(struct findings *findings)
{
	if (findings->as_json) {
		json_end(&findings->json);
		json_integer(&findings->json, "faults", (long long)findings->n_faults);
		json_end(&findings->json);
	} else if (findings->n_faults == 0) {
		puts("\nNo faults found.");
	} else {
		printf("\n%zu fault%s found.\n", findings->n_faults,
		       findings->n_faults == 1 ? "" : "s");
	}
}
