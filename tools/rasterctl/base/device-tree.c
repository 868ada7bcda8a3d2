// SPDX-License-Identifier: GPL-2.0-only

#include <dirent.h>
#include <endian.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/device-tree.h"

/* One that is missing reads as empty. */
bool node_read(const char *path, const char *name, struct property *property)
{
	char *file_name = format("%s/%s", path, name);
	FILE *file = fopen(file_name, "re");

	property->size = file ? fread(property->bytes, 1, MAX_PROPERTY, file) : 0;
	property->bytes[property->size] = '\0';
	free(file_name);

	return file && !fclose(file);
}

/* 0 past the end */
uint32_t property_cell(const struct property *property, size_t index)
{
	uint32_t cell = 0;

	if (index < property->size / sizeof(cell))
		memcpy(&cell, property->bytes + index * sizeof(cell), sizeof(cell));

	return be32toh(cell);
}

uint32_t node_cell(const char *path, const char *name)
{
	struct property property;

	node_read(path, name, &property);

	return property_cell(&property, 0);
}

/* @pattern is as for the shell, with @(this|that). */
bool node_is_compatible(const char *path, const char *pattern)
{
	struct property property;

	node_read(path, "compatible", &property);
	for_each_string(&property, name) {
		if (!fnmatch(pattern, name, FNM_EXTMATCH))
			return true;
	}

	return false;
}

/* Returns the node's path within the tree, such as /soc/i2c@7e804000. */
const char *node_name(const struct node *node)
{
	return node->path + strlen(DEVICE_TREE);
}

/* Whether it is @top, or below it */
bool node_is_within(const struct node *node, const struct node *top)
{
	size_t len = strlen(top->path);

	return !strncmp(node->path, top->path, len) && (!node->path[len] || node->path[len] == '/');
}

/* Takes @path. */
static void add_node(struct tree *tree, char *path, bool enabled)
{
	struct dirent **entries = NULL;
	int count = scandir(path, &entries, NULL, alphasort);
	struct property status;

	enabled &= !node_read(path, "status", &status) || !strncmp(status.bytes, "ok", 2);
	tree->nodes = checked(reallocarray(tree->nodes, tree->count + 1, sizeof(*tree->nodes)));
	tree->nodes[tree->count++] = (struct node){ path, node_cell(path, "phandle"), enabled };

	for (int i = 0; i < count; i++) {
		const char *name = entries[i]->d_name;

		/* __symbols__ and __overrides__ are no devices. */
		if (entries[i]->d_type == DT_DIR && name[0] != '.' && strncmp(name, "__", 2))
			add_node(tree, format("%s/%s", path, name), enabled);
		free(entries[i]);
	}
	free(entries);
}

void tree_read(struct tree *tree)
{
	*tree = (struct tree){ };
	add_node(tree, format("%s", DEVICE_TREE), true);
}

const struct node *tree_find(const struct tree *tree, uint32_t phandle)
{
	for_each_node(tree, node) {
		if (phandle && node->phandle == phandle)
			return node;
	}

	return NULL;
}

void tree_free(struct tree *tree)
{
	for_each_node(tree, node)
		free(node->path);
	free(tree->nodes);
}
