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
	/* A change that has begun is seen through, even if nobody is left to hear of it. */
	(void)signal(SIGPIPE, SIG_IGN);
	setlinebuf(stdout);
}

void reply(const char *word, const char *format, ...)
{
	char text[MESSAGE_MAX];
	va_list args;

	va_start(args, format);
	text_vformat(text, sizeof(text), format, args);
	va_end(args);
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
