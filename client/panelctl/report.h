/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdio.h>

#include "lib/common/error.h"

/* The file of `doctor --report`. tests/sim/report.py builds a simulated machine from it. */

#define REPORT_DEFAULT_PATH "paneld-report.txt"

/* Opens path, or "-" for standard output, and writes the heading. Replaces only another report. */
int report_open(const char *path, FILE **ret, struct error *error);

/* Adds the machine, as sysfs shows it to any user, and closes the file. It needs no daemon. */
int report_finish(FILE *out, const char *path, struct error *error);

/* The maker and model of the machine, or "". Returns buffer. */
char *machine_model(char buffer[static MESSAGE_MAX]);
