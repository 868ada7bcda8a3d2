/* SPDX-License-Identifier: GPL-2.0-only */
/* Access to the device tree that the kernel booted with. Each node is a directory in sysfs. */

#ifndef RASTERCTL_DEVICE_TREE_H
#define RASTERCTL_DEVICE_TREE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define DEVICE_TREE		"/sys/firmware/devicetree/base"
#define MAX_PROPERTY_SIZE	1024

/* A property's value: @size bytes and then a NUL. A value that does not fit is truncated. */
struct dt_property {
	size_t size;
	char bytes[MAX_PROPERTY_SIZE + 1];
};

/**
 * struct dt_node - one node of the device tree
 * @path: the node's directory in sysfs
 * @phandle: the node's phandle, or 0 if it has none
 * @enabled: neither the node nor any of its ancestors is disabled
 */
struct dt_node {
	char *path;
	uint32_t phandle;
	bool enabled;
};

/* A list of all nodes, in which each node comes before its descendants. */
struct device_tree {
	struct dt_node *nodes;
	size_t count;
};

#define for_each_node(tree, each)                                                              \
	for (const struct dt_node *each = (tree)->nodes; each < (tree)->nodes + (tree)->count; \
	     each++)

#define for_each_string(property, each)						\
	for (const char *each = (property)->bytes; each < (property)->bytes + (property)->size;	\
	     each += strlen(each) + 1)

bool dt_read_property(const char *path, const char *name, struct dt_property *property);
uint32_t dt_property_cell(const struct dt_property *property, size_t index);
uint32_t dt_read_cell(const char *path, const char *name);
bool dt_is_compatible(const char *path, const char *pattern);
const char *dt_node_name(const struct dt_node *node);
bool dt_node_is_within(const struct dt_node *node, const struct dt_node *top);

void dt_read_tree(struct device_tree *tree);
const struct dt_node *dt_find_phandle(const struct device_tree *tree, uint32_t phandle);
void dt_free_tree(struct device_tree *tree);

#endif
