// SPDX-License-Identifier: GPL-2.0-only
/* Follows the power of the DRM panel that the property "panel" names. */

#include <linux/property.h>

#include "add8502.h"
#include "raster-compat.h"

#if RASTER_HAS_PANEL_FOLLOWERS

#include <drm/drm_panel.h>

struct add8502_follower {
	struct drm_panel_follower follower;
	struct add8502 *add;
};

/* Sends the chip every value. A write that fails is retried later, like any other. */
static int add8502_follow(struct drm_panel_follower *follower, bool panel_off)
{
	struct add8502 *add = container_of(follower, struct add8502_follower, follower)->add;
	struct raster_chip *chip = &add->chip;
	unsigned int tries = RASTER_TRIES;
	int ret = 0;

	raster_lock(chip);
	add->panel_off = panel_off;
	while (raster_is_active(chip) && tries--) {
		chip->needs_rewrite = true;
		ret = raster_update(chip, "panel");
		if (!ret)
			break;
	}
	raster_unlock(chip);

	return ret;
}

static int add8502_panel_prepared(struct drm_panel_follower *follower)
{
	return add8502_follow(follower, false);
}

static int add8502_panel_unpreparing(struct drm_panel_follower *follower)
{
	return add8502_follow(follower, true);
}

static const struct drm_panel_follower_funcs add8502_follower_funcs = {
	.panel_prepared = add8502_panel_prepared,
	.panel_unpreparing = add8502_panel_unpreparing,
};

/* Begins to follow the panel, if firmware names one. Returns 0, or an error that is logged. */
int devm_add8502_follow_panel(struct add8502 *add)
{
	struct device *dev = add->chip.dev;
	struct add8502_follower *follower;
	int ret;

	if (!drm_is_panel_follower(dev))
		return 0;

	follower = devm_kzalloc(dev, sizeof(*follower), GFP_KERNEL);
	if (!follower)
		return -ENOMEM;

	follower->add = add;
	follower->follower.funcs = &add8502_follower_funcs;
	add->follows_panel = true;
	/* If the panel has power already, DRM says so before it returns. */
	add->panel_off = true;

	ret = devm_drm_panel_add_follower(dev, &follower->follower);
	if (ret)
		return dev_err_probe(dev, ret, "cannot follow the panel\n");

	return 0;
}

#else

int devm_add8502_follow_panel(struct add8502 *add)
{
	if (device_property_present(add->chip.dev, "panel"))
		dev_warn(add->chip.dev, "this kernel cannot follow a panel, so the outputs stay on\n");

	return 0;
}

#endif
