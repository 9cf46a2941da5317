/* SPDX-License-Identifier: MIT */
#include "helper/reply.h"

#include <signal.h>
#include <stdio.h>

#include "lib/common/log.h"
#include "lib/common/text.h"
#include "lib/files/override-protocol.h"

static bool plain_replies;

void reply_open(bool plain)
{
	plain_replies = plain;
	/* A change that has begun is seen through, even if nobody is left to hear of it. */
	(void)signal(SIGPIPE, SIG_IGN);
	setlinebuf(stdout);
}

static PRINTF(2, 0) void reply(const char *word, const char *format, va_list args)
{
	char text[MESSAGE_MAX];

	text_vformat(text, sizeof(text), format, args);
	if (plain_replies) {
		puts(text);
		return;
	}
	printf("%s %s\n", word, text);
	log_info("%s", text);
}

void reply_progress(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	reply(OVERRIDE_REPLY_PROGRESS, format, args);
	va_end(args);
}

void reply_note(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	reply(OVERRIDE_REPLY_NOTE, format, args);
	va_end(args);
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
