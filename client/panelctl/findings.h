/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/panelctl/json.h"

/* The output of `doctor`, as rows or as JSON. */

enum verdict {
	VERDICT_OK,
	VERDICT_NOTE,  /* a limit of this machine, or something worth knowing */
	VERDICT_FAULT, /* something that should work and does not */
};

struct findings {
	bool as_json;
	FILE *report; /* if set, they go there as comments, with no beginning or end */
	struct json json;
	size_t n_faults;
};

/* Begins with the versions and the machine's model. */
void findings_begin(struct findings *findings, bool as_json);

/* remedy is NULL where there is nothing to do, or the text already says what. */
void findings_add(struct findings *findings, const char *check, enum verdict verdict,
		  const char *remedy, const char *format, ...) PRINTF(5, 6);
#define found_ok(findings, check, ...) findings_add(findings, check, VERDICT_OK, NULL, __VA_ARGS__)
#define found_note(findings, check, ...) findings_add(findings, check, VERDICT_NOTE, __VA_ARGS__)
#define found_fault(findings, check, ...) findings_add(findings, check, VERDICT_FAULT, __VA_ARGS__)

void findings_end(struct findings *findings);
