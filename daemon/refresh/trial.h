/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/refresh/view.h"

/*
 * The way back from a rate that may leave the screen dark. It is saved before the switch, and lasts
 * until the rate is kept or the panel has been moved off it. So it outlasts the countdown if going
 * back fails, and also a crash, or a reboot into a desktop that has stored the rate.
 */
struct trial {
	struct view *view;
	struct timer timer; /* it ends the countdown, and then repeats a failed return */

	/* What clients see. All are 0 but from the switch to the end of the first return. */
	double rate, return_rate;
	uint64_t deadline_us;

	bool counting;
	uint64_t retry_us;
	char problem[MESSAGE_MAX]; /* why the panel could not go back, or "" */
};

/* Whether a way back is saved. */
bool trial_is_open(const struct trial *trial);

/* Whether the panel must go back from this rate unless it is kept. */
bool trial_covers(const struct trial *trial, double hz);

/* The rate to go back to. It needs no trial itself. */
double trial_way_back(const struct trial *trial);

/* What the host may learn of a rate on the device. It never learns of one on trial. */
double trial_hide(const struct trial *trial, double hz);

/* Call these before the switch, which comes from the rate from, and after it has succeeded. */
void trial_open(struct trial *trial, double from);
void trial_count_down(struct trial *trial, double hz);

void trial_stop_counting(struct trial *trial);

/* A return has ended, but the way back may be needed again. error is NULL unless it failed. */
void trial_note_return(struct trial *trial, const struct error *error);

/* Forgets the way back. */
void trial_close(struct trial *trial);

/* Goes back and waits for the result. It is for a daemon that stops, and has no loop any more. */
void trial_abort(struct trial *trial);

/* Both fail unless the countdown runs. */
int trial_check_running(const struct trial *trial, struct error *error);
int trial_keep(struct trial *trial, struct error *error);
