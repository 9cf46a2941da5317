/* SPDX-License-Identifier: MIT */
#include "daemon/brightness/level.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>

#include "lib/common/log.h"

/* Our drop-in for systemd-backlight@.service skips each device that has such a file. */
static void claim(struct brightness *brightness)
{
	const char *directory = getenv("RUNTIME_DIRECTORY");
	AUTO_FREE char *path = NULL;
	AUTO_CLOSE int fd = -1;

	if (TAKE(brightness->binding.claimed, true) || !directory ||
	    dimmer_is_wired(&brightness->dimmer))
		return;
	if (asprintf(&path, "%s/backlight:%s", directory, brightness->binding.name) < 0)
		return;
	fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0644);
	if (fd < 0)
		log_warning_errno(-errno, "cannot create %s", path);
}

void level_move(struct brightness *brightness, struct dimmer_goal goal, uint32_t fade_ms,
		unsigned flags, struct request *request)
{
	claim(brightness);
	dimmer_move(&brightness->dimmer, goal, fade_ms, flags, request);
}

int level_apply(struct brightness *brightness, uint32_t fade_ms, struct request *request)
{
	const struct dimmer *dimmer = &brightness->dimmer;
	unsigned pending = dimmer->flags | (dimmer->write.busy ? dimmer->write.flags : 0);
	struct dimmer_goal goal = dimmer->goal;

	/* A level that the user has just asked for is newer than anything that the host knows. */
	if (!dimmer->device || (pending & DIMMER_BY_HAND))
		return 0;
	goal.level =
		brightness->host->ops->wanted(brightness->host, SETTING_BRIGHTNESS, goal.level);
	if (isnan(goal.level) || goal.level == dimmer->goal.level)
		return 0;
	goal.level = fmax(goal.level, fmin(UNATTENDED_LEVEL_MIN, dimmer->goal.level));
	level_move(brightness, goal, fade_ms, 0, request);
	return REQUEST_PENDING;
}

void level_chosen(struct brightness *brightness, double level)
{
	level = brightness_clamp(&brightness->dimmer.scale, level);
	ambient_learn(&brightness->ambient, level);
	brightness->host->ops->chosen(brightness->host, SETTING_BRIGHTNESS, level);
}
