/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/model/edid/edid.h"

#define PROFILE_NAME_MAX 48
#define PROFILE_MATCHES_MAX 16
#define PROFILE_FEATURES_MAX 8
#define PROFILE_PINS_MAX 63
#define PROFILE_GENERIC "generic"
#define PWM_HZ_MAX 1000000
#define FEATURE_NAME_MAX 24
#define FEATURE_NAME_RULE "use a letter, then up to 22 letters, digits and dashes"

#define FEATURE_OVERDRIVE "overdrive"
#define FEATURE_SELF_TEST "self-test"

struct profile_match {
	char vendor[4];
	uint16_t product;
};

struct profile_feature {
	char name[FEATURE_NAME_MAX];
	uint32_t pin;
	bool active_low;
};

/* What an added mode has to stay inside, besides the profile's sync range. */
struct profile_timing {
	enum timing_basis {
		TIMING_NONE,  /* only what the EDID's own modes and ranges show */
		TIMING_EDID,  /* the limits of descriptor 0xFD */
		TIMING_TABLE, /* the limits below */
	} basis;
	uint32_t min_clock_khz, max_clock_khz;
	uint32_t min_vtotal, max_vtotal;
	uint32_t min_htotal, max_htotal;
};

/* Plain data: copy it freely. */
struct profile {
	char name[PROFILE_NAME_MAX];
	bool generic;
	struct profile_match matches[PROFILE_MATCHES_MAX];
	size_t n_matches;

	double min_duty, max_duty; /* percent */
	struct hz_range pwm_range;
	double nits, watts; /* at 100 % duty, 0 if unknown */

	struct hz_range sync_range;
	bool sync_range_is_from_edid; /* the profile itself gives none */
	struct profile_timing timing;

	struct profile_feature features[PROFILE_FEATURES_MAX];
	size_t n_features;
	uint64_t undrivable_pins; /* a bit for each ground or factory pin */
};

/* Zero is the empty set. */
struct profile_set {
	struct profile *profiles;
	size_t count;
	struct strlist problems; /* why files were left out */
};

/* Sets the limits that apply where a profile gives none. */
void profile_init(struct profile *profile);

/*
 * Reads the content of a profile file. One without a [panel] section amends base, which may be
 * NULL. Faults go to problems with path and line.
 */
int profile_read(const char *path, const void *data, size_t size, const struct profile *base,
		 struct profile *ret, struct strlist *problems);

/* Takes the last profile that lists the EDID, or else makes a generic one. edid and driver may be
 * NULL. */
void profile_choose(const struct profile_set *set, const struct edid *edid,
		    const struct driver *driver, struct profile *ret,
		    char ret_reason[static MESSAGE_MAX]);

const struct profile_feature *profile_find_feature(const struct profile *profile, const char *name);
bool feature_name_is_valid(const char *name);

/* Also serves CLEANUP(). */
void profile_set_clear(struct profile_set *set);
