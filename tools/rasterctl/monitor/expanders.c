// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "base/alloc.h"
#include "base/device-tree.h"
#include "monitor/expanders.h"

/* Whether a list such as "pwms" names @phandle. @cells is the provider's count of arguments. */
static bool lists(const struct tree *tree, const char *node, const char *name, const char *cells,
		  uint32_t phandle)
{
	struct property list;

	node_read(node, name, &list);
	for (uint64_t i = 0; i < list.size / sizeof(uint32_t); i++) {
		const struct node *provider = tree_find(tree, property_cell(&list, i));

		if (provider && provider->phandle == phandle)
			return true;
		if (provider)
			i += node_cell(provider->path, cells);
	}

	return false;
}

/* Whether a device provides an output of a chassis. Both are given by their sysfs directories. */
bool is_expander_of(const char *device_dir, const char *chassis_dir)
{
	char *device = format("%s/of_node", device_dir), *node = format("%s/of_node", chassis_dir);
	uint32_t phandle = node_cell(device, "phandle");
	struct tree tree;
	bool used = false;

	if (phandle) {
		tree_read(&tree);
		used = lists(&tree, node, "pwms", "#pwm-cells", phandle) ||
		       lists(&tree, node, "s-capacitor-gpios", "#gpio-cells", phandle) ||
		       lists(&tree, node, "degauss-gpios", "#gpio-cells", phandle);
		tree_free(&tree);
	}
	free(node);
	free(device);

	return used;
}
