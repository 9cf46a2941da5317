/* SPDX-License-Identifier: MIT */
#include "daemon/bus/properties.h"

#include "daemon/bus/rule-properties.h"
#include "daemon/manager.h"
#include "lib/common/bus-names.h"
#include "lib/common/hash.h"

DECLARE_GETTER(get_text)
{
	return sd_bus_message_append_basic(reply, 's', field);
}

DECLARE_GETTER(get_bool)
{
	return sd_bus_message_append(reply, "b", *(const bool *)field);
}

DECLARE_GETTER(get_range)
{
	const struct hz_range *range = field;

	return sd_bus_message_append(reply, "(uu)", range->min, range->max);
}

DECLARE_GETTER(get_rates)
{
	const struct rate_list *rates = field;

	return sd_bus_message_append_array(reply, 'd', rates->hz, rates->count * sizeof(double));
}

/* AdaptiveSync counts the automatic kind as on, and AdaptiveSyncMode tells them apart. */
static const char *sync_text(const enum sync_mode *mode, const char *property)
{
	return sync_mode_name(*mode == SYNC_AUTO && streq(property, "AdaptiveSync") ? SYNC_ON
										    : *mode);
}

DECLARE_GETTER(get_sync)
{
	return sd_bus_message_append_basic(reply, 's', sync_text(field, property));
}

static const struct edid *edid_or_blank(const void *field)
{
	static const struct edid blank;
	const struct edid *edid = *(const struct edid *const *)field;

	return edid ? edid : &blank;
}

DECLARE_GETTER(get_edid_part)
{
	const struct edid *edid = edid_or_blank(field);

	if (streq(property, "Vendor"))
		return sd_bus_message_append_basic(reply, 's', edid->vendor);
	if (streq(property, "Product"))
		return sd_bus_message_append(reply, "u", (uint32_t)edid->product);
	if (streq(property, "Names"))
		return sd_bus_message_append_strv(reply, edid->names.items);
	if (streq(property, "Width"))
		return sd_bus_message_append(reply, "u", edid->width);
	if (streq(property, "Height"))
		return sd_bus_message_append(reply, "u", edid->height);
	return sd_bus_message_append_array(reply, 'y', edid->bytes, edid->size);
}

/* NULL if the feature is not in the map that property names. */
static const char *feature_text(const struct feature *feature, const char *property)
{
	if (streq(property, "Obstacles"))
		return feature->device ? NULL : feature->obstacle.message;
	if (!feature->device)
		return NULL;
	if (streq(property, "Sources"))
		return feature->device->source;
	return feature->on ? "on" : "off";
}

DECLARE_GETTER(get_feature_map)
{
	const struct features *features = field;
	bool states = streq(property, "States");
	int r = sd_bus_message_open_container(reply, 'a', states ? "{sb}" : "{ss}");

	for (size_t i = 0; r >= 0 && i < features->count; i++) {
		const struct feature *feature = &features->items[i];
		const char *text = feature_text(feature, property);

		if (text && states)
			r = sd_bus_message_append(reply, "{sb}", feature->declared.name,
						  feature->on);
		else if (text)
			r = sd_bus_message_append(reply, "{ss}", feature->declared.name, text);
	}
	return r < 0 ? r : sd_bus_message_close_container(reply);
}

DECLARE_GETTER(get_manager_part)
{
	const struct manager *manager = *(const struct manager *const *)field;
	char main_path[sizeof(BUS_PANELS_PATH "/") + PANEL_ID_MAX] = "/";

	if (streq(property, "Version"))
		return sd_bus_message_append_basic(reply, 's', PANELD_VERSION);
	if (streq(property, "Problems"))
		return sd_bus_message_append_strv(reply, manager->problems.items);
	if (manager->machine.panels)
		TEXT_SET(main_path, BUS_PANELS_PATH "/%s", manager->machine.panels->host.id);
	return sd_bus_message_append_basic(reply, 'o', main_path);
}

static uint64_t digest_strlist(const struct strlist *list)
{
	uint64_t digest = HASH_START;

	for (size_t i = 0; i < list->count; i++)
		digest = hash_text(digest, list->items[i]);
	return digest;
}

static uint64_t digest_features(const struct features *features, const char *property)
{
	uint64_t digest = HASH_START;

	for (size_t i = 0; i < features->count; i++) {
		const char *text = feature_text(&features->items[i], property);

		if (text)
			digest = hash_text(hash_text(digest, features->items[i].declared.name),
					   text);
	}
	return digest;
}

/* This runs seven times for each change of any property, so it takes eight bytes at a step. */
static uint64_t digest_edid(const struct edid *edid)
{
	uint64_t digest = HASH_START;

	for (size_t i = 0; i + sizeof(uint64_t) <= edid->size; i += sizeof(uint64_t)) {
		uint64_t word;

		memcpy(&word, edid->bytes + i, sizeof(word));
		digest = (digest ^ word ^ (digest >> 32)) * HASH_PRIME;
	}
	return digest;
}

static uint64_t digest_manager_part(const struct manager *manager, const char *property)
{
	if (streq(property, "Problems"))
		return digest_strlist(&manager->problems);
	return hash_text(HASH_START,
			 manager->machine.panels ? manager->machine.panels->host.id : "");
}

uint64_t property_digest(const sd_bus_vtable *property, const void *object)
{
	const void *field = (const char *)object + property->x.property.offset;
	const char *name = property->x.property.member;
	sd_bus_property_get_t get = property->x.property.get;
	char type = property->x.property.signature[0];
	const struct rate_list *rates = field;
	uint64_t digest;

	if (rule_property_digest(get, field, &digest))
		return digest;
	if (get == get_text)
		return hash_text(HASH_START, field);
	if (get == get_bool)
		return hash_bytes(HASH_START, field, sizeof(bool));
	if (get == get_range)
		return hash_bytes(HASH_START, field, sizeof(struct hz_range));
	if (get == get_rates)
		return hash_bytes(HASH_START, rates->hz, rates->count * sizeof(double));
	if (get == get_sync)
		return hash_text(HASH_START, sync_text(field, name));
	if (get == get_edid_part)
		return digest_edid(edid_or_blank(field));
	if (get == get_feature_map)
		return digest_features(field, name);
	if (get == get_manager_part)
		return digest_manager_part(*(const struct manager *const *)field, name);
	if (type == 's')
		return hash_text(HASH_START, *(const char *const *)field);
	return hash_bytes(HASH_START, field, type == 'd' ? sizeof(double) : sizeof(uint32_t));
}
