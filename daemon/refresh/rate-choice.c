/* SPDX-License-Identifier: MIT */
#include "daemon/refresh/rate-choice.h"

#include <math.h>

static int check_listed(const struct view *view, double hz, struct error *error)
{
	struct rate_list in_edid = { 0 };
	char rates[MESSAGE_MAX / 2];

	if (rate_list_find(&view->rates, hz) > 0)
		return 0;
	if (rate_list_find(view->pending_rates, hz) > 0)
		return error_set(error, -ERANGE, "the added mode of %s Hz waits for a reboot",
				 RATE(hz));
	if (view->edid && agents_active(view->agents))
		rate_list_from_edid(view->edid, &in_edid);
	if (rate_list_find(&in_edid, hz) > 0)
		return error_set(error, -ERANGE,
				 "the desktop does not list the panel's mode of %s Hz; if it was "
				 "just added, log in again",
				 RATE(hz));
	return error_set(error, -ERANGE, "the panel has no mode of %s Hz; it has %s Hz%s",
			 NUMBER(hz), rate_list_format(&view->rates, rates, sizeof(rates)),
			 view->addable.max > 0 ? ". 'panelctl refresh add' adds one" : "");
}

int rate_check_for_rule(const struct view *view, double hz, struct error *error)
{
	if (view_is_unconfirmed(view, hz))
		return error_set(error, -ERANGE,
				 "the added rate of %s Hz is not confirmed; try it with 'panelctl "
				 "refresh %s'",
				 RATE(hz), RATE(hz));
	return check_listed(view, hz, error);
}

int rate_choose(struct view *view, double *hz, struct error *error)
{
	struct rate_list trusted;
	int r;

	rate_list_subtract(&view->rates, &view->unconfirmed, &trusted);
	if (!isfinite(*hz) && trusted.count == 0)
		return error_set(error, -EOPNOTSUPP, "the panel lists no modes");
	if (isnan(*hz) && trusted.count == 1)
		return error_set(error, -EOPNOTSUPP, "the panel has only one %srate, %s Hz",
				 view->unconfirmed.count > 0 ? "confirmed " : "",
				 RATE(trusted.hz[0]));
	if (isnan(*hz))
		*hz = rate_equal(view_controller_value(view, SETTING_RATE),
				 trusted.hz[trusted.count - 1])
			      ? -INFINITY
			      : INFINITY;
	if (isinf(*hz))
		*hz = trusted.hz[*hz < 0 ? 0 : trusted.count - 1];
	r = check_listed(view, *hz, error);
	if (r >= 0)
		*hz = rate_list_find(&view->rates, *hz);
	return r;
}
