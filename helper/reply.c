/* SPDX-License-Identifier: MIT */
#include "helper/reply.h"

#include <signal.h>
#include <stdio.h>

#include "lib/common/log.h"
#include "lib/common/text.h"

static bool plain_replies;

void reply_open(bool plain)
{
	plain_replies = plain;
	/* The change must go on even if the daemon has closed the connection. */
	(void)signal(SIGPIPE, SIG_IGN);
	setlinebuf(stdout);
}

void reply(const char *word, const char *format, ...)
{
	char text[MESSAGE_MAX];

	TEXT_SET_FROM_ARGUMENTS(text, format);
	if (plain_replies) {
		puts(text);
		return;
	}
	printf("%s %s\n", word, text);
	log_info("%s", text);
}

void reply_finish(int result, const struct error *error)
{
	if (result < 0)
		log_error("%s", error->message);
	if (plain_replies)
		return;
	if (result < 0)
		printf(OVERRIDE_REPLY_ERROR " %d %s\n", -result, error->message);
	else
		puts(OVERRIDE_REPLY_DONE);
}
