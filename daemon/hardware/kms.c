/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/kms.h"

#include <fcntl.h>
#include <math.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "daemon/hardware/access.h"
#include "lib/common/text.h"

DEFINE_CLEANUP(drmModeRes *, drmModeFreeResources)
DEFINE_CLEANUP(drmModeConnector *, drmModeFreeConnector)
DEFINE_CLEANUP(drmModeEncoder *, drmModeFreeEncoder)
DEFINE_CLEANUP(drmModeObjectProperties *, drmModeFreeObjectProperties)
DEFINE_CLEANUP(drmModePropertyRes *, drmModeFreeProperty)
DEFINE_CLEANUP(drmModeAtomicReq *, drmModeAtomicFree)

struct card {
	const struct connector *names;
	int fd;
	bool owned;
	drmModeConnector *connector;
	drmModeCrtc *crtc; /* NULL if the panel is off */
};

struct property {
	uint32_t id; /* 0 if the object has none of that name */
	uint64_t value;
};

static void card_forget(struct card *card)
{
	drmModeFreeConnector(TAKE_PTR(card->connector));
	drmModeFreeCrtc(TAKE_PTR(card->crtc));
}

static void card_close(struct card *card)
{
	card_forget(card);
	closep(&card->fd);
}

static int card_open(struct card *card, struct error *error)
{
	const char *node = TEXT("/dev/dri/%s", card->names->card);

	if (!card->names->name[0])
		return connector_explain_missing(card->names, error);
	card->fd = access_open(AT_FDCWD, node, O_RDWR);
	if (card->fd < 0)
		return device_error(error, card->fd, "cannot open %s", node);
	/* Whoever opens a card first becomes its master, so this fails only if another is. */
	card->owned = drmDropMaster(card->fd) < 0;
	return 0;
}

static struct property find_property(int fd, uint32_t object, uint32_t type, const char *name)
{
	CLEANUP(drmModeFreeObjectPropertiesp) drmModeObjectProperties *list = NULL;

	list = drmModeObjectGetProperties(fd, object, type);
	for (uint32_t i = 0; list && i < list->count_props; i++) {
		CLEANUP(drmModeFreePropertyp) drmModePropertyRes *property = NULL;

		property = drmModeGetProperty(fd, list->props[i]);
		if (property && streq(property->name, name))
			return (struct property){ list->props[i], list->prop_values[i] };
	}
	return (struct property){ 0 };
}

static struct property crtc_property(const struct card *card, const char *name)
{
	return find_property(card->fd, card->crtc->crtc_id, DRM_MODE_OBJECT_CRTC, name);
}

static bool has_name(const drmModeConnector *connector, const char *name)
{
	const char *type = drmModeGetConnectorTypeName(connector->connector_type);

	return type && streq(TEXT("%s-%u", type, connector->connector_type_id), name);
}

static int card_read(struct card *card, struct error *error)
{
	CLEANUP(drmModeFreeResourcesp) drmModeRes *resources = drmModeGetResources(card->fd);
	CLEANUP(drmModeFreeEncoderp) drmModeEncoder *encoder = NULL;

	if (!resources)
		return device_error(error, -errno, "cannot read %s", card->names->card);

	card_forget(card);
	for (int i = 0; !card->connector && i < resources->count_connectors; i++) {
		CLEANUP(drmModeFreeConnectorp) drmModeConnector *connector = NULL;

		connector = drmModeGetConnectorCurrent(card->fd, resources->connectors[i]);
		if (connector && has_name(connector, card->names->name))
			card->connector = TAKE_PTR(connector);
	}
	if (!card->connector)
		return error_set(error, -ENODEV, "%s has no connector %s", card->names->card,
				 card->names->name);

	if (card->connector->encoder_id)
		encoder = drmModeGetEncoder(card->fd, card->connector->encoder_id);
	if (encoder && encoder->crtc_id)
		card->crtc = drmModeGetCrtc(card->fd, encoder->crtc_id);
	if (card->crtc && !card->crtc->mode_valid)
		drmModeFreeCrtc(TAKE_PTR(card->crtc));
	return 0;
}

static double mode_hz(const drmModeModeInfo *mode)
{
	double clocks = (double)mode->htotal * mode->vtotal;

	return clocks > 0 ? round(mode->clock * 1e6 / clocks) / 1000 : 0;
}

/* The kernel lists the preferred mode first. */
static bool keeps_resolution(const struct card *card, const drmModeModeInfo *mode)
{
	const drmModeModeInfo *now = card->crtc ? &card->crtc->mode : &card->connector->modes[0];

	return mode->hdisplay == now->hdisplay && mode->vdisplay == now->vdisplay &&
	       !(mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN));
}

static int read_state(struct card *card, struct kms_state *ret, struct error *error)
{
	const drmModeConnector *connector;
	struct property capable;
	int r = card_read(card, error);

	if (r < 0)
		return r;
	connector = card->connector;
	capable = find_property(card->fd, connector->connector_id, DRM_MODE_OBJECT_CONNECTOR,
				"vrr_capable");
	*ret = (struct kms_state){
		.owned = card->owned,
		.rate = card->crtc ? mode_hz(&card->crtc->mode) : 0,
		.vrr_capable = capable.value != 0,
		.vrr_enabled = card->crtc && crtc_property(card, "VRR_ENABLED").value != 0,
	};
	for (int i = 0; i < connector->count_modes; i++)
		if (keeps_resolution(card, &connector->modes[i]))
			rate_list_add(&ret->rates, mode_hz(&connector->modes[i]));
	return 0;
}

int kms_query(const struct connector *connector, struct kms_state *ret, struct error *error)
{
	CLEANUP(card_close) struct card card = { .names = connector, .fd = -1 };
	int r = card_open(&card, error);

	return r < 0 ? r : read_state(&card, ret, error);
}

static int add_property(const struct card *card, drmModeAtomicReq *request, const char *name,
			uint64_t value, struct error *error)
{
	struct property property = crtc_property(card, name);

	if (property.id == 0)
		return error_set(error, -EOPNOTSUPP, "the driver of %s has no %s property",
				 card->names->card, name);
	if (drmModeAtomicAddProperty(request, card->crtc->crtc_id, property.id, value) < 0)
		return error_set_errno(error, -ENOMEM, "cannot prepare the change");
	return 0;
}

/* Closing the card frees our blob. The committed state has a reference of its own. */
static int add_mode(const struct card *card, drmModeAtomicReq *request, double rate,
		    struct error *error)
{
	for (int i = 0; i < card->connector->count_modes; i++) {
		const drmModeModeInfo *mode = &card->connector->modes[i];
		uint32_t blob;
		int r;

		if (!keeps_resolution(card, mode) || !rate_equal(mode_hz(mode), rate))
			continue;
		r = drmModeCreatePropertyBlob(card->fd, mode, sizeof(*mode), &blob);
		if (r < 0)
			return device_error(error, r, "cannot pass the mode to %s",
					    card->names->card);
		return add_property(card, request, "MODE_ID", blob, error);
	}
	return error_set(error, -ERANGE, "the driver has no mode of %s Hz", RATE(rate));
}

static int owned_error(struct error *error)
{
	return error_set(error, -ENOTCONN, "another program owns the display");
}

static int commit(const struct card *card, double rate, const bool *vrr, struct error *error)
{
	CLEANUP(drmModeAtomicFreep) drmModeAtomicReq *request = drmModeAtomicAlloc();
	int r = 0;

	if (drmSetClientCap(card->fd, DRM_CLIENT_CAP_ATOMIC, 1) < 0)
		return error_set(error, -EOPNOTSUPP, "the driver of %s has no atomic mode setting",
				 card->names->card);
	if (rate > 0)
		r = add_mode(card, request, rate, error);
	if (r >= 0 && vrr)
		r = add_property(card, request, "VRR_ENABLED", *vrr, error);
	if (r < 0)
		return r;

	if (drmSetMaster(card->fd) < 0)
		return owned_error(error);
	r = drmModeAtomicCommit(card->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);
	(void)drmDropMaster(card->fd);
	if (r < 0)
		return device_error(error, r, "the driver of %s refused the change",
				    card->names->card);
	return 0;
}

int kms_commit(const struct connector *connector, double rate, const bool *vrr,
	       struct kms_state *ret, struct error *error)
{
	CLEANUP(card_close) struct card card = { .names = connector, .fd = -1 };
	int r = card_open(&card, error);

	if (r >= 0)
		r = card.owned ? owned_error(error) : card_read(&card, error);
	if (r < 0)
		return r;
	if (!card.crtc)
		return error_set(error, -ENODEV, "the panel is off: %s has no mode to change",
				 connector->name);

	r = commit(&card, rate, vrr, error);
	if (r >= 0)
		r = read_state(&card, ret, error);
	return r < 0 ? r : TAKE_FD(card.fd);
}
