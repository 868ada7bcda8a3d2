// SPDX-License-Identifier: GPL-2.0-only
/* Reads the nodes and properties of the running kernel's device tree from sysfs. */

#include <dirent.h>
#include <endian.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/device-tree.h"

/*
 * Reads the property @name of the node at @path. Returns false, and leaves @property empty, if
 * there is no such property.
 */
bool dt_read_property(const char *path, const char *name, struct dt_property *property)
{
	char *file_name = xasprintf("%s/%s", path, name);
	FILE *file = fopen(file_name, "re");

	property->size = file ? fread(property->bytes, 1, MAX_PROPERTY_SIZE, file) : 0;
	property->bytes[property->size] = '\0';
	free(file_name);

	return file && !fclose(file);
}

/* Returns the 32-bit cell at @index, or 0 if the property is too short to have it. */
uint32_t dt_property_cell(const struct dt_property *property, size_t index)
{
	uint32_t cell = 0;

	if (index < property->size / sizeof(cell))
		memcpy(&cell, property->bytes + index * sizeof(cell), sizeof(cell));

	return be32toh(cell);
}

/* Returns the first cell of the property @name, or 0 if there is no such property. */
uint32_t dt_read_cell(const char *path, const char *name)
{
	struct dt_property property;

	dt_read_property(path, name, &property);

	return dt_property_cell(&property, 0);
}

/*
 * Returns whether any of the node's compatible strings matches @pattern. This is a shell pattern,
 * and may list alternatives as @(this|that).
 */
bool dt_is_compatible(const char *path, const char *pattern)
{
	struct dt_property property;

	dt_read_property(path, "compatible", &property);
	for_each_string(&property, name) {
		if (!fnmatch(pattern, name, FNM_EXTMATCH))
			return true;
	}

	return false;
}

/* Returns the node's path within the tree, such as /soc/i2c@7e804000. */
const char *dt_node_name(const struct dt_node *node)
{
	return node->path + strlen(DEVICE_TREE);
}

/* Returns whether @node is @top or one of its descendants. */
bool dt_node_is_within(const struct dt_node *node, const struct dt_node *top)
{
	size_t len = strlen(top->path);

	return !strncmp(node->path, top->path, len) && (!node->path[len] || node->path[len] == '/');
}

/*
 * Adds the node at @path and all its descendants to @tree, which takes ownership of @path. @enabled
 * says whether all of the node's ancestors are enabled.
 */
static void add_node(struct device_tree *tree, char *path, bool enabled)
{
	struct dirent **entries = NULL;
	int count = scandir(path, &entries, NULL, alphasort);
	struct dt_property status;

	if (dt_read_property(path, "status", &status) && strncmp(status.bytes, "ok", 2))
		enabled = false;

	tree->nodes = check_alloc(reallocarray(tree->nodes, tree->count + 1, sizeof(*tree->nodes)));
	tree->nodes[tree->count++] = (struct dt_node){ path, dt_read_cell(path, "phandle"),
						       enabled };

	for (int i = 0; i < count; i++) {
		const char *name = entries[i]->d_name;

		/* Skip __symbols__ and __overrides__, which are not devices. */
		if (entries[i]->d_type == DT_DIR && name[0] != '.' && strncmp(name, "__", 2))
			add_node(tree, xasprintf("%s/%s", path, name), enabled);
		free(entries[i]);
	}
	free(entries);
}

/* Lists every node of the device tree. The caller frees the list with dt_free_tree(). */
void dt_read_tree(struct device_tree *tree)
{
	*tree = (struct device_tree){ };
	add_node(tree, xasprintf("%s", DEVICE_TREE), true);
}

const struct dt_node *dt_find_phandle(const struct device_tree *tree, uint32_t phandle)
{
	for_each_node(tree, node) {
		if (phandle && node->phandle == phandle)
			return node;
	}

	return NULL;
}

void dt_free_tree(struct device_tree *tree)
{
	for_each_node(tree, node)
		free(node->path);
	free(tree->nodes);
}
