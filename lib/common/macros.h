/* SPDX-License-Identifier: MIT */
#pragma once

/* Nearly every file includes this one, and need not repeat these. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CLAMP(value, low, high) MIN(MAX(value, low), high)
#define PRINTF(string, first) __attribute__((format(printf, string, first)))

/* The struct of that type whose member the pointer points to. */
#define CONTAINER_OF(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))

/* Scope-bound cleanup: CLEANUP(thing_freep) struct thing *thing = NULL; */
#define CLEANUP(function) __attribute__((cleanup(function)))
#define AUTO_FREE CLEANUP(freep)
#define AUTO_CLOSE CLEANUP(closep)

/* Defines FUNCTIONp, which calls FUNCTION on a pointer that is not NULL. */
#define DEFINE_CLEANUP(type, function)                                                             \
	static inline void function##p(__typeof__(type) *pointer)                                  \
	{                                                                                          \
		if (*pointer)                                                                      \
			function(*pointer);                                                        \
	}

/* Moves ownership out of a variable, so that its cleanup does nothing. */
#define TAKE(variable, empty)                                                                      \
	({                                                                                         \
		__typeof__(variable) taken = (variable);                                           \
		(variable) = (empty);                                                              \
		taken;                                                                             \
	})
#define TAKE_PTR(pointer) TAKE(pointer, NULL)
#define TAKE_FD(fd) TAKE(fd, -1)

/* Takes item out of the list that head begins, whose items are joined by their next. */
#define LIST_UNLINK(head, item)                                                                    \
	({                                                                                         \
		__typeof__(head) *link = &(head);                                                  \
		while (*link != (item))                                                            \
			link = &(*link)->next;                                                     \
		*link = (item)->next;                                                              \
	})

static inline void freep(void *pointer)
{
	free(*(void **)pointer);
}

static inline void closep(int *fd)
{
	if (*fd >= 0)
		close(*fd);
	*fd = -1;
}
