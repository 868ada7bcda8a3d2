// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stands in for a display controller, since QEMU has none that drives a DRM panel. It makes the
 * two calls that such a driver makes: loading it prepares the panel, and unloading unprepares it.
 */

#include <linux/err.h>
#include <linux/module.h>
#include <linux/of.h>
#include <drm/drm_panel.h>

static struct drm_panel *panel;

static int __init display_controller_init(void)
{
	struct device_node *node = of_find_node_by_path("/panel");

	panel = of_drm_find_panel(node);
	of_node_put(node);
	if (IS_ERR(panel))
		return PTR_ERR(panel);

	drm_panel_prepare(panel);

	return 0;
}
module_init(display_controller_init);

static void __exit display_controller_exit(void)
{
	drm_panel_unprepare(panel);
}
module_exit(display_controller_exit);

MODULE_AUTHOR("The Raster project");
MODULE_DESCRIPTION("Switches a DRM panel on and off for Raster's tests");
MODULE_LICENSE("GPL");
