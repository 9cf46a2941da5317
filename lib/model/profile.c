/* SPDX-License-Identifier: MIT */
#include "lib/model/profile.h"

#include "lib/common/text.h"

void profile_init(struct profile *profile)
{
	*profile = (struct profile){ .min_duty = 1, .max_duty = 100, .pwm_range = { 200, 2000 } };
}

static bool profile_lists(const struct profile *profile, const struct edid *edid)
{
	for (size_t i = 0; i < profile->n_matches; i++)
		if (profile->matches[i].product == edid->product &&
		    streq(profile->matches[i].vendor, edid->vendor))
			return true;
	return false;
}

static const struct profile *find_profile(const struct profile_set *set, const struct edid *edid)
{
	for (size_t i = set->count; i > 0; i--)
		if (profile_lists(&set->profiles[i - 1], edid))
			return &set->profiles[i - 1];
	return NULL;
}

void profile_choose(const struct profile_set *set, const struct edid *edid,
		    const struct driver *driver, struct profile *ret,
		    char ret_reason[static MESSAGE_MAX])
{
	const struct profile *found = edid ? find_profile(set, edid) : NULL;

	if (found) {
		*ret = *found;
	} else {
		profile_init(ret);
		TEXT_SET(ret->name, PROFILE_GENERIC);
		ret->generic = true;
	}
	if (!edid) {
		text_format(ret_reason, MESSAGE_MAX, "the panel has no readable EDID");
		return;
	}

	ret->sync_range_is_from_edid = ret->sync_range.max == 0;
	if (ret->sync_range_is_from_edid)
		ret->sync_range = edid_driver_range(edid, driver, 0);
	if (ret->nits <= 0)
		ret->nits = edid->max_luminance;
	text_format(ret_reason, MESSAGE_MAX, "%s vendor %s with product 0x%04X",
		    found ? "it lists" : "no profile lists", edid->vendor, edid->product);
}

const struct profile_feature *profile_find_feature(const struct profile *profile, const char *name)
{
	for (size_t i = 0; i < profile->n_features; i++)
		if (streq(profile->features[i].name, name))
			return &profile->features[i];
	return NULL;
}

bool feature_name_is_valid(const char *name)
{
	size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-");

	/* In the configuration's [pins], "backlight" is the enable pin. */
	return name[0] >= 'a' && !name[length] && length < FEATURE_NAME_MAX &&
	       !streq(name, "backlight");
}

void profile_set_clear(struct profile_set *set)
{
	free(set->profiles);
	strlist_clear(&set->problems);
	*set = (struct profile_set){ 0 };
}
