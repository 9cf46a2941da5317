/* SPDX-License-Identifier: MIT */
#pragma once

#include <syslog.h>

#include "lib/common/macros.h"

/* Logs go to standard error, with the journal's level prefixes when that is the journal. */
void log_open(bool verbose);

/* Returns code. A negative one has its description appended. */
int log_message(int level, int code, const char *format, ...) PRINTF(3, 4);

#define log_debug(...) ((void)log_message(LOG_DEBUG, 0, __VA_ARGS__))
#define log_info(...) ((void)log_message(LOG_INFO, 0, __VA_ARGS__))
#define log_warning(...) ((void)log_message(LOG_WARNING, 0, __VA_ARGS__))
#define log_error(...) ((void)log_message(LOG_ERR, 0, __VA_ARGS__))
#define log_warning_errno(code, ...) log_message(LOG_WARNING, code, __VA_ARGS__)
#define log_error_errno(code, ...) log_message(LOG_ERR, code, __VA_ARGS__)
