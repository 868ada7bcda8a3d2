// SPDX-License-Identifier: GPL-2.0-only
/* The doctor command's checks that Raster's overlays are where the firmware looks, and applied. */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "commands/doctor.h"
#include "monitor/overlay.h"
#include "ui/findings.h"

#define COPY_CURE	"sudo /usr/share/raster/raster-overlays install (in /usr/local after make install), then reboot"
/* Ubuntu's kernel updates fill the boot partition's new folder of overlays from here too. */
#define FLASH_KERNEL	"/etc/flash-kernel"

/**
 * struct known_overlay - an overlay whose effect can be seen in the device tree
 * @name: its name
 * @compatible: a pattern for the compatible string of the node that it adds
 * @adds_chip: it describes a device of Raster's, which no model can do without
 */
struct known_overlay {
	const char *name;
	const char *compatible;
	bool adds_chip;
};

static const struct known_overlay overlays[] = {
	{ "raster-crt", "samsung,k@(a2504|b2512)", true },
	{ "raster-chassis", "raster,crt-chassis", true },
	{ "raster-add8502", "adi,add8502", true },
	{ "raster-i2c", "i2c-gpio" },
	{ "raster-spi", "spi-gpio" },
};

static const struct known_overlay *find_overlay(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(overlays); i++) {
		if (!strcmp(overlays[i].name, name))
			return &overlays[i];
	}

	return NULL;
}

/* Returns the first node of the kind that @overlay adds, or NULL if there is none. */
static const struct dt_node *find_node(const struct device_tree *tree,
				       const struct known_overlay *overlay, bool must_be_enabled)
{
	for_each_node(tree, node) {
		if ((node->enabled || !must_be_enabled) &&
		    dt_is_compatible(node->path, overlay->compatible))
			return node;
	}

	return NULL;
}

bool doctor_overlay_is_ours(const char *name)
{
	return find_overlay(name);
}

/* Returns false for one of Raster's overlays that has added no enabled node, and else true. */
bool doctor_overlay_is_applied(const struct device_tree *tree, const char *name)
{
	return !find_overlay(name) || find_node(tree, find_overlay(name), true);
}

/* Returns whether both overlay files can be read, and have different contents. */
static bool files_differ(const char *one, const char *other)
{
	size_t size, other_size;
	char *bytes = text_read_bytes(one, "an overlay", &size);
	char *other_bytes = text_read_bytes(other, "an overlay", &other_size);
	bool result = bytes && other_bytes &&
		      (size != other_size || memcmp(bytes, other_bytes, size));

	free(bytes);
	free(other_bytes);

	return result;
}

/* Checks that the boot partition's copy of an overlay is current, and outlasts a kernel update. */
static void check_copy(const struct boot_config *config, const char *name, const char *copy)
{
	char *original = glob_first_path("/usr/share/raster/overlays/%s.dtbo", name);
	char *kept = xasprintf(FLASH_KERNEL "/dtbs/overlays/%s.dtbo", name);

	if (original && files_differ(original, copy))
		report_warning("stale-overlay",
			       xasprintf("%s is not the one that is installed", copy), COPY_CURE);
	else if (strstr(config->overlay_prefix, "/current/") && !access(FLASH_KERNEL, F_OK) &&
		 access(kept, F_OK))
		report_warning("overlay-not-kept",
			       xasprintf("the next kernel update removes %s, since there is no %s",
					 copy, kept),
			       COPY_CURE);
	free(kept);
	free(original);
}

static void check_overlay(const struct device_tree *tree, const struct boot_config *config,
			  const struct known_overlay *known, const struct boot_line *line)
{
	char *not_applied = xasprintf("%s: %s was not applied", line->place, known->name);
	const struct dt_node *node = find_node(tree, known, false);
	struct overlay file;

	overlay_open(&file, config->overlay_prefix, known->name);
	if (file.error && node)
		report_problem("overlay-missing",
			       xasprintf("the next boot will lack %s: %s", known->name, file.error),
			       COPY_CURE);
	else if (file.error)
		report_problem("overlay-not-applied", xasprintf("%s: %s", not_applied, file.error),
			       COPY_CURE);
	else if (!node && line->use != BOOT_ALWAYS)
		report_problem("overlay-not-applied",
			       xasprintf("%s: it stands under %s", not_applied, line->filter),
			       "put a line [all] above it, then reboot");
	else if (!node)
		report_problem("overlay-not-applied", xasprintf("%s", not_applied), FIRMWARE_CURE);
	else if (!find_node(tree, known, true))
		report_problem("overlay-not-applied",
			       xasprintf("%s: %s is disabled, or its bus is", line->place,
					 dt_node_name(node)),
			       "set its bus= parameter to one of the buses in /usr/share/doc/rasterctl/config");
	else
		check_copy(config, known->name, file.path);

	overlay_close(&file);
	free(not_applied);
}

/*
 * Returns the line for @overlay that the firmware is surest to use, or NULL. A line for another
 * board counts only if it adds a chip, since that is then most likely under its filter by mistake.
 */
static const struct boot_line *find_line(const struct boot_config *config,
					 const struct known_overlay *overlay)
{
	size_t len = strlen(overlay->name);
	const struct boot_line *found = NULL;

	for_each_boot_line(config, line) {
		if (!boot_line_is_overlay(line) || strcspn(line->value, ",:") != len ||
		    strncmp(line->value, overlay->name, len) ||
		    !strncasecmp(line->filter, "[none]", strlen("[none]")) ||
		    (line->use != BOOT_ALWAYS && !overlay->adds_chip))
			continue;

		if (!found || line->use <= found->use)
			found = line;
	}

	return found;
}

void doctor_check_overlays(const struct device_tree *tree, const struct boot_config *config)
{
	for (size_t i = 0; i < ARRAY_SIZE(overlays); i++) {
		const struct boot_line *line = find_line(config, &overlays[i]);

		if (line)
			check_overlay(tree, config, &overlays[i], line);
	}
}
