// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each parameter is a property of the node __overrides__. It lists targets: a phandle, and a string
 * such as "samsung,b-plus-range:4" that names a property and how to write it.
 */

#include <fnmatch.h>
#include <libfdt.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "monitor/overlay.h"

#define OVERRIDES	"/__overrides__"

/* Returns the flattened device tree in the file @path, or NULL after calling fail(). */
static void *read_blob(const char *path)
{
	size_t size;
	char *blob = text_read_bytes(path, "an overlay", &size);

	if (blob && fdt_check_full(blob, size)) {
		fail("%s is damaged", path);
		free(blob);
		return NULL;
	}

	return blob;
}

/* Returns the name by which overlay_map.dtb knows this board's processor. */
static const char *platform_name(void)
{
	if (dt_is_compatible(DEVICE_TREE, "brcm,bcm2712"))
		return "bcm2712";

	return dt_is_compatible(DEVICE_TREE, "brcm,bcm2711") ? "bcm2711" : "bcm2835";
}

/*
 * Returns the overlay that the firmware loads on this board for @name, or NULL if it loads none. An
 * overlay that overlay_map.dtb lists needs an entry for the processor, or a new name.
 */
static char *map_name(const char *prefix, const char *name)
{
	char *path = xasprintf("%soverlay_map.dtb", prefix), *mapped = NULL;
	void *map = read_blob(path);
	int node = map ? fdt_subnode_offset(map, 0, name) : -1, len = 0;
	const char *entry = name;

	if (node >= 0)
		entry = fdt_getprop(map, node, platform_name(), &len) ?:
			fdt_getprop(map, node, "renamed", &len);
	if (entry)
		mapped = len > 1 ? xasprintf("%.*s", len, entry) : xasprintf("%s", name);
	free(map);
	free(path);

	return mapped;
}

/* Opens the overlay of a line dtoverlay=@name. Call overlay_close(), whatever the result. */
void overlay_open(struct overlay *overlay, const char *prefix, const char *name)
{
	char *mapped = map_name(prefix, name);

	*overlay = (struct overlay){ xasprintf("%s%s.dtbo", prefix, mapped ?: name) };
	if (!mapped)
		fail("overlay_map.dtb rules it out on this model");
	else if (access(overlay->path, F_OK))
		fail("there is no %s", overlay->path);
	else
		overlay->blob = read_blob(overlay->path);

	if (!overlay->blob)
		overlay->error = xasprintf("%s", last_failure());
	free(mapped);
}

void overlay_close(struct overlay *overlay)
{
	free(overlay->path);
	free(overlay->blob);
	free(overlay->error);
}

/* Adds what one target, other than a switch for fragments, says about @parameter. */
static void add_target(struct parameter *parameter, const char *target)
{
	size_t len = strcspn(target, ".;:#?![=");
	const char *fixed = strchr(target, '=');
	char kind = target[len];

	/* Strings and lists of bytes take any value, and are not compared. */
	if (!kind || kind == '=' || kind == '[')
		return;

	parameter->needs_number |= !fixed;
	if (parameter->sets_cell || (kind != ':' && kind != '?') ||
	    (fixed && (kind == '?' || !fixed[1])))
		return;

	snprintf(parameter->property, sizeof(parameter->property), "%.*s", (int)len, target);
	parameter->is_flag = kind == '?';
	parameter->sets_cell = kind == ':' && !fixed;
	parameter->cell = atoi(target + len + 1) / sizeof(uint32_t);
	parameter->fixed = fixed ? strtoul(fixed + 1, NULL, 0) : 0;
}

static void parse_targets(const char *targets, size_t size, struct parameter *parameter)
{
	*parameter = (struct parameter){ };

	for (size_t at = sizeof(fdt32_t); at < size && memchr(targets + at, 0, size - at);
	     at += sizeof(fdt32_t)) {
		const char *target = targets + at;

		/* A table, in braces, turns words of the overlay's choice into values. */
		if (strchr(target, '{')) {
			*parameter = (struct parameter){ };
			return;
		}

		if (fdt32_ld((const fdt32_t *)(target - sizeof(fdt32_t))))
			add_target(parameter, target);
		else
			parameter->needs_number = true;

		/*
		 * After a number's offset, a closing = says that its fixed value follows as a cell.
		 */
		at += strlen(target) + 1;
		if (!fnmatch("*[.;:#]+([0-9])=", target, FNM_EXTMATCH))
			at += sizeof(fdt32_t);
	}
}

bool overlay_find_parameter(const struct overlay *overlay, const char *name,
			    struct parameter *parameter)
{
	const void *blob = overlay->blob;
	int node = blob ? fdt_path_offset(blob, OVERRIDES) : -1, size;
	const char *targets = node >= 0 ? fdt_getprop(blob, node, name, &size) : NULL;

	if (targets)
		parse_targets(targets, size, parameter);

	return targets;
}

/* Returns the names of the overlay's parameters, or NULL if it has none. The caller frees them. */
char *overlay_list_parameters(const struct overlay *overlay)
{
	const void *blob = overlay->blob;
	char *names = NULL;
	const char *name;
	int offset;

	fdt_for_each_property_offset(offset, blob, fdt_path_offset(blob, OVERRIDES)) {
		if (fdt_getprop_by_offset(blob, offset, &name, NULL))
			str_append(&names, ", ", name);
	}

	return names;
}

/* Returns whether the running device tree lists the parameters of the board itself. */
bool base_parameters_are_known(void)
{
	return !access(DEVICE_TREE OVERRIDES, F_OK);
}

bool base_find_parameter(const char *name, struct parameter *parameter)
{
	struct dt_property targets;
	bool found = *name && !strchr(name, '/') &&
		     dt_read_property(DEVICE_TREE OVERRIDES, name, &targets);

	parse_targets(targets.bytes, found ? targets.size : 0, parameter);

	/* The firmware adds these names for the two I2C buses. */
	return found || !fnmatch("i2c?(_arm|_vc)?(_baudrate)", name, FNM_EXTMATCH);
}

/* Reads a value as the firmware does for anything but a string. */
bool parameter_parse_value(const char *value, uint64_t *number)
{
	static const char * const words[] = { "@(n|no|off|false)", "@(y|yes|on|true|down)", "up" };
	char *end;

	for (*number = 0; *number < ARRAY_SIZE(words); ++*number) {
		if (!fnmatch(words[*number], value, FNM_EXTMATCH))
			return true;
	}
	*number = strtoull(value, &end, 0);

	return !*end;
}

/* Returns false if no enabled node shows that @parameter was given this @number. */
bool parameter_is_in_force(const struct parameter *parameter, uint64_t number,
			   const struct device_tree *tree)
{
	uint64_t wanted = parameter->sets_cell ? number : parameter->fixed;
	struct dt_property property;

	if (!parameter->property[0] || (parameter->is_flag && !number))
		return true;

	for_each_node(tree, node) {
		if (node->enabled && dt_read_property(node->path, parameter->property, &property) &&
		    (parameter->is_flag || dt_property_cell(&property, parameter->cell) == wanted))
			return true;
	}

	return false;
}
