/* SPDX-License-Identifier: MIT */
#pragma once

/* paneld-override reads one line of words from the daemon, and answers with such lines. */

#define OVERRIDE_SOCKET "/run/paneld-override.socket"
#define OVERRIDE_LINE_MAX 1024 /* with the newline */

#define OVERRIDE_REQUEST_RANGE "range" /* ID CARD-CONNECTOR MIN MAX */
#define OVERRIDE_REQUEST_ADD "add"     /* ID CARD-CONNECTOR HZ */
#define OVERRIDE_REQUEST_RESET "reset" /* ID CARD-CONNECTOR */

#define OVERRIDE_REPLY_PROGRESS "progress" /* TEXT */
#define OVERRIDE_REPLY_NOTE "note"	   /* TEXT */
#define OVERRIDE_REPLY_DONE "done"
#define OVERRIDE_REPLY_ERROR "error" /* ERRNO TEXT, with a positive number */
