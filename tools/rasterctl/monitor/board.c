// SPDX-License-Identifier: GPL-2.0-only
/* Looks up devices, their buses and their device tree nodes in sysfs. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/device-tree.h"
#include "base/sysfs.h"
#include "monitor/board.h"

#define I2C_GPIO_DELAY_US	5

/* Returns whether the device with the sysfs directory @dir is a chip of this @kind. */
bool board_device_is_kind(const char *dir, enum chip_kind kind)
{
	const struct control_table *table = &control_tables[kind];
	char alias[256];

	read_first_line(alias, sizeof(alias), "%s/modalias", dir);

	if (kind == CHASSIS)
		return strstr(alias, "raster,crt-chassis") || strstr(alias, table->driver);

	return strstr(alias, table->name) || (kind == KA2504 && strstr(alias, "s1d2504a01"));
}

/* Returns whether a driver is bound to the device with the sysfs directory @dir. */
bool board_has_driver(const char *dir)
{
	char *driver = glob_first_path("%s/driver", dir);
	bool found = driver;

	free(driver);

	return found;
}

/* Lists the sysfs directories of all devices on the bus type of @kind. Release with globfree(). */
void board_list_devices(enum chip_kind kind, glob_t *found)
{
	char *pattern = xasprintf("/sys/bus/%s/devices/*", control_tables[kind].bus);

	*found = (glob_t){ };
	glob(pattern, 0, NULL, found);
	free(pattern);
}

/*
 * Returns the name of the monitor that @device belongs to: the I2C bus for a CRT, or the SPI device
 * for a panel. The caller frees the name.
 */
char *board_monitor_name(enum chip_kind kind, const char *device)
{
	if (kind == ADD8502)
		return xasprintf("%s", device);

	return xasprintf("i2c-%.*s", (int)strcspn(device, "-"), device);
}

/* Returns whether the monitor's bus has a device of this @kind, with or without a driver. */
bool board_has_chip(enum chip_kind kind, const char *monitor_name)
{
	bool has_chip = false;
	glob_t found;

	board_list_devices(kind, &found);
	for (size_t i = 0; i < found.gl_pathc && !has_chip; i++) {
		char *name = board_monitor_name(kind, basename(found.gl_pathv[i]));

		has_chip = !strcmp(name, monitor_name) &&
			   board_device_is_kind(found.gl_pathv[i], kind);
		free(name);
	}
	globfree(&found);

	return has_chip;
}

/* Returns @dir/@name with all links resolved, or NULL. The caller frees the path. */
static char *real_path(const char *dir, const char *name)
{
	char *path = xasprintf("%s/%s", dir, name), *real = realpath(path, NULL);

	free(path);

	return real;
}

/*
 * Returns the place of a monitor that has no device tree node, or NULL: the sysfs path of the bus
 * controller, with the I2C adapter's name or the SPI chip select.
 */
static char *place_by_controller(const char *dir, const char *monitor_name, bool i2c)
{
	char *controller = real_path(dir, i2c ? ".." : "../../.."), *place = NULL;
	char name[NAME_SIZE + 1];

	if (i2c)
		read_first_line(name, sizeof(name), "%s/name", dir);
	else
		snprintf(name, sizeof(name), "cs%s", strchrnul(monitor_name, '.'));

	/* Behind a multiplexer the path contains a bus number, so it is not stable. */
	if (controller && !strstr(controller, "/i2c-"))
		place = xasprintf("%s (%s)", controller, name);
	free(controller);

	return place;
}

/*
 * Returns a monitor's "place": a name for where it is connected that contains no bus number, and so
 * is the same after every boot. Returns NULL if there is no such name. The caller frees it.
 */
char *board_place(const char *monitor_name)
{
	bool i2c = !strncmp(monitor_name, "i2c-", 4);
	char *dir = xasprintf("/sys/bus/%s/devices/%s", i2c ? "i2c" : "spi", monitor_name);
	char *node = real_path(dir, "of_node"), *place;

	if (node && !strncmp(node, DEVICE_TREE, strlen(DEVICE_TREE)))
		place = xasprintf("%s", node + strlen(DEVICE_TREE));
	else
		place = place_by_controller(dir, monitor_name, i2c);
	free(node);
	free(dir);

	return place;
}

/* Returns whether the device at @dir is a chip of this @kind, and is connected at @place. */
static bool is_chip_at_place(const char *dir, enum chip_kind kind, const char *place)
{
	char *monitor_name = board_monitor_name(kind, basename(dir));
	char *chip_place = board_device_is_kind(dir, kind) ? board_place(monitor_name) : NULL;
	bool same = chip_place && !strcmp(chip_place, place);

	free(chip_place);
	free(monitor_name);

	return same;
}

/* Returns whether a KA2504, KB2512 or ADD8502 is configured at @place. */
bool board_has_place(const char *place)
{
	bool has_chip = false;

	for (enum chip_kind kind = KA2504; kind <= ADD8502; kind++) {
		glob_t found;

		board_list_devices(kind, &found);
		for (size_t i = 0; i < found.gl_pathc && !has_chip; i++)
			has_chip = is_chip_at_place(found.gl_pathv[i], kind, place);
		globfree(&found);
	}

	return has_chip;
}

/*
 * Returns the clock of the I2C bus with this device tree @node. i2c-gpio ignores clock-frequency,
 * and takes the length of half a period from i2c-gpio,delay-us.
 */
static struct bus_clock read_bus_clock(const char *node)
{
	uint32_t delay_us = dt_read_cell(node, "i2c-gpio,delay-us");

	if (delay_us || dt_is_compatible(node, "i2c-gpio"))
		return (struct bus_clock){ 500000 / (delay_us ?: I2C_GPIO_DELAY_US), true };

	return (struct bus_clock){ dt_read_cell(node, "clock-frequency") };
}

/*
 * Returns the clock of the chip's I2C bus. Behind a multiplexer, searches the parent buses and
 * returns the first clock that the device tree gives.
 */
struct bus_clock board_bus_clock(const struct chip *chip)
{
	char *dir = realpath(chip->dir, NULL), *slash;
	struct bus_clock clock = { };

	while (dir && !clock.hz && (slash = strrchr(dir, '/'))) {
		char *node;

		*slash = '\0';
		node = xasprintf("%s/of_node", dir);
		if (strstr(dir, "/i2c-"))
			clock = read_bus_clock(node);
		free(node);
	}
	free(dir);

	return clock;
}

/*
 * Returns whether the phandle list @property of @node, such as "pwms", refers to @phandle. @cells
 * names the property that gives a provider's number of arguments, such as "#pwm-cells".
 */
static bool property_refers_to(const struct device_tree *tree, const char *node,
			       const char *property, const char *cells, uint32_t phandle)
{
	struct dt_property list;

	dt_read_property(node, property, &list);
	for (uint64_t i = 0; i < list.size / sizeof(uint32_t); i++) {
		const struct dt_node *provider = dt_find_phandle(tree, dt_property_cell(&list, i));

		if (provider && provider->phandle == phandle)
			return true;
		if (provider)
			i += dt_read_cell(provider->path, cells);
	}

	return false;
}

/*
 * Returns whether the device tree puts one of a chassis's outputs on this I2C expander. Both
 * arguments are sysfs directories.
 */
bool board_is_expander_of(const char *device_dir, const char *chassis_dir)
{
	char *device = xasprintf("%s/of_node", device_dir);
	char *node = xasprintf("%s/of_node", chassis_dir);
	uint32_t phandle = dt_read_cell(device, "phandle");
	struct device_tree tree;
	bool used = false;

	if (phandle) {
		dt_read_tree(&tree);
		used = property_refers_to(&tree, node, "pwms", "#pwm-cells", phandle) ||
		       property_refers_to(&tree, node, "s-capacitor-gpios", "#gpio-cells",
					  phandle) ||
		       property_refers_to(&tree, node, "degauss-gpios", "#gpio-cells", phandle);
		dt_free_tree(&tree);
	}
	free(node);
	free(device);

	return used;
}

/*
 * Returns whether DPMS has switched off the video output @connector, or with NULL all that have a
 * mode set. An output that is just not in use does not count: the video may come from elsewhere.
 */
bool board_output_is_off(const char *connector)
{
	bool any_off = false, any_on = false;
	glob_t found = { };

	glob("/sys/class/drm/card*-*", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *dir = found.gl_pathv[i], *name = basename(dir);
		char enabled[16], dpms[16];

		if (connector && strcmp(connector, name) &&
		    strcasecmp(connector, strchr(name, '-') + 1))
			continue;

		read_first_line(enabled, sizeof(enabled), "%s/enabled", dir);
		read_first_line(dpms, sizeof(dpms), "%s/dpms", dir);
		any_on |= !strcmp(dpms, "On") && !strcmp(enabled, "enabled");
		any_off |= strcmp(dpms, "On") && (connector || !strcmp(enabled, "enabled"));
	}
	globfree(&found);

	return any_off && !any_on;
}
