/* SPDX-License-Identifier: GPL-2.0-only */
/* The device tree that the kernel booted with. A node is its directory in sysfs. */

#ifndef RASTERCTL_DEVICE_TREE_H
#define RASTERCTL_DEVICE_TREE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define DEVICE_TREE	"/sys/firmware/devicetree/base"
#define MAX_PROPERTY	1024

/* A NUL follows its @size bytes. A longer one is cut. */
struct property {
	size_t size;
	char bytes[MAX_PROPERTY + 1];
};

/* @phandle is 0 if it has none. @enabled: so are all above it. */
struct node {
	char *path;
	uint32_t phandle;
	bool enabled;
};

/* Each node comes before those below it. */
struct tree {
	struct node *nodes;
	size_t count;
};

#define for_each_node(tree, each) \
	for (const struct node *each = (tree)->nodes; each < (tree)->nodes + (tree)->count; each++)

#define for_each_string(property, each)						\
	for (const char *each = (property)->bytes; each < (property)->bytes + (property)->size;	\
	     each += strlen(each) + 1)

bool node_read(const char *path, const char *name, struct property *property);
uint32_t property_cell(const struct property *property, size_t index);
uint32_t node_cell(const char *path, const char *name);
bool node_is_compatible(const char *path, const char *pattern);
const char *node_name(const struct node *node);
bool node_is_within(const struct node *node, const struct node *top);

void tree_read(struct tree *tree);
const struct node *tree_find(const struct tree *tree, uint32_t phandle);
void tree_free(struct tree *tree);

#endif
