/* SPDX-License-Identifier: MIT */
#pragma once

#include "helper/parameter.h"

/* Both sort after the user's files, since the last setting wins. */
#define MODULE_OPTION_PATH "/etc/modprobe.d/zz-paneld-edid.conf"
#define GRUB_DROP_IN_PATH "/etc/default/grub.d/zz-paneld-edid.cfg"

struct parameter_source {
	char value[PARAMETER_MAX]; /* "" if it sets nothing */
	char origin[MESSAGE_MAX];
};

/* How the system sets drm.edid_firmware, apart from our own files. */
struct survey {
	struct parameter_source running;
	struct parameter_source command_line; /* of this boot */
	struct parameter_source grub;	      /* of the next, by GRUB's defaults */
	struct parameter_source module_option;
	bool module_option_outranks_ours;
	bool drm_is_module;
	bool booted_by_grub;
};

int survey_take(struct survey *ret, struct error *error);

/* Fails if the user has an override of their own that applies to the connector. */
int survey_check_connector(const struct survey *survey, const char *connector, struct error *error);
