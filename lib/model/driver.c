/* SPDX-License-Identifier: MIT */
#include "lib/model/driver.h"

#include "lib/common/text.h"

static const struct driver drivers[] = {
	/*
	 * intel_vrr_is_capable(), intel_dp_get_edid(). intel_backlight_init_funcs() gives bl_power
	 * an effect only on eDP, and not even there if the level goes over the AUX channel.
	 */
	{ "i915", "intel_backlight", RANGE_DESCRIPTOR, POWER_SWITCH_UNSURE, POWER_SWITCH_IGNORED,
	  .off_report = OFF_REPORT_TRUE, .caches_edid = true, .loads_override = true },
	{ "xe", NULL, RANGE_DESCRIPTOR, POWER_SWITCH_UNSURE, POWER_SWITCH_IGNORED,
	  .off_report = OFF_REPORT_TRUE, .caches_edid = true, .loads_override = true },
	/*
	 * amdgpu_dm_update_freesync_caps(), amdgpu_dm_backlight_update_status(),
	 * detect_link_and_local_sink().
	 */
	{ "amdgpu", "amdgpu_bl", RANGE_DESCRIPTOR_THEN_DISPLAYID, POWER_SWITCH_IGNORED,
	  POWER_SWITCH_IGNORED, .off_report = OFF_REPORT_TRUE, .caches_edid = true,
	  .loads_override = true },
	/*
	 * NvTiming_GetVrrFmin(), nvkms_update_backlight_status(). __nv_drm_detect_encoder() takes
	 * an override from a call that older kernels lack. Its Xorg driver sets modes without KMS.
	 */
	{ "nvidia", "nvidia_", RANGE_DISPLAYID_THEN_DESCRIPTOR, POWER_SWITCH_IGNORED,
	  POWER_SWITCH_IGNORED, .off_report = OFF_REPORT_MEANINGLESS, .loads_override = true,
	  .override_from_linux = "6.2", .modeset_option = "nvidia-drm.modeset=1" },
	/* nv50_set_intensity(). The other cells are those of an unknown driver. */
	{ "nouveau", "nv_backlight", RANGE_DESCRIPTOR, POWER_SWITCH_IGNORED, POWER_SWITCH_IGNORED,
	  .caches_edid = true, .loads_override = true },
	/* These two drive only a backlight: acpi_video_set_brightness(),
	   pwm_backlight_update_status(). */
	{ "video", "acpi_video", .edp_power = POWER_SWITCH_IGNORED,
	  .other_power = POWER_SWITCH_IGNORED },
	{ "pwm-backlight", .edp_power = POWER_SWITCH_WORKS, .other_power = POWER_SWITCH_WORKS },
};

/* What the DRM core gives every driver, and no trust beyond that. */
static const struct driver unknown = { "unknown", .caches_edid = true, .loads_override = true };

const struct driver *driver_find(const char *name)
{
	for (size_t i = 0; name && i < ARRAY_SIZE(drivers); i++)
		if (streq(drivers[i].name, name))
			return &drivers[i];
	return &unknown;
}

const struct driver *driver_at(size_t index)
{
	return index < ARRAY_SIZE(drivers) ? &drivers[index] : NULL;
}

const char *driver_range_source(const struct driver *driver)
{
	static const char *const sources[] = {
		[RANGE_DESCRIPTOR] = "the EDID's range descriptor",
		[RANGE_DESCRIPTOR_THEN_DISPLAYID] =
			"the EDID's range descriptor, or else DisplayID block 0x25",
		[RANGE_DISPLAYID_THEN_DESCRIPTOR] =
			"DisplayID, for the rate in use, or else the EDID's range descriptor",
	};

	return sources[driver->range];
}

bool driver_loads_override(const struct driver *driver, const char *release)
{
	const char *first = driver->override_from_linux;

	return driver->loads_override && (!first || !*release || strverscmp(release, first) >= 0);
}

const struct driver *driver_of_backlight(const char *backlight, const char *parent_driver)
{
	for (size_t i = 0; i < ARRAY_SIZE(drivers); i++)
		if (drivers[i].backlight && text_after(backlight, drivers[i].backlight))
			return &drivers[i];
	return driver_find(parent_driver);
}
