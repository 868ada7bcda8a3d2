// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/device-tree.h"
#include "base/sysfs.h"
#include "monitor/board.h"

#define I2C_GPIO_DELAY_US	5

bool board_describes(const char *dir, enum chip_kind kind)
{
	char alias[256];

	read_first_line(alias, sizeof(alias), "%s/modalias", dir);

	if (kind == CHASSIS)
		return strstr(alias, "raster,crt-chassis") || strstr(alias, tables[kind].driver);

	return strstr(alias, tables[kind].name) || (kind == KA2504 && strstr(alias, "s1d2504a01"));
}

bool board_has_driver(const char *dir)
{
	char *driver = glob_first_path("%s/driver", dir);
	bool found = driver;

	free(driver);

	return found;
}

/* The directories of all devices on this kind's bus, for globfree() */
void board_devices(enum chip_kind kind, glob_t *found)
{
	char *pattern = xasprintf("/sys/bus/%s/devices/*", tables[kind].bus);

	*found = (glob_t){ };
	glob(pattern, 0, NULL, found);
	free(pattern);
}

/* A CRT is named after its I2C bus, and a panel after its SPI device. To be freed. */
char *board_monitor_name(enum chip_kind kind, const char *device)
{
	if (kind == ADD8502)
		return xasprintf("%s", device);

	return xasprintf("i2c-%.*s", (int)strcspn(device, "-"), device);
}

/* Whether a chip of this kind is described on a monitor's bus, with or without a driver */
bool board_has_chip(enum chip_kind kind, const char *monitor_name)
{
	bool there = false;
	glob_t found;

	board_devices(kind, &found);
	for (size_t i = 0; i < found.gl_pathc && !there; i++) {
		char *its = board_monitor_name(kind, basename(found.gl_pathv[i]));

		there = !strcmp(its, monitor_name) && board_describes(found.gl_pathv[i], kind);
		free(its);
	}
	globfree(&found);

	return there;
}

static char *real_path(const char *dir, const char *name)
{
	char *path = xasprintf("%s/%s", dir, name), *real = realpath(path, NULL);

	free(path);

	return real;
}

/* Without a device tree: the controller, with the adapter's name or the chip select */
static char *place_by_controller(const char *dir, const char *monitor_name, bool i2c)
{
	char *controller = real_path(dir, i2c ? ".." : "../../.."), *place = NULL;
	char name[NAME_SIZE + 1];

	if (i2c)
		read_first_line(name, sizeof(name), "%s/name", dir);
	else
		snprintf(name, sizeof(name), "cs%s", strchrnul(monitor_name, '.'));

	/* Behind a multiplexer that path holds a bus number too. */
	if (controller && !strstr(controller, "/i2c-"))
		place = xasprintf("%s (%s)", controller, name);
	free(controller);

	return place;
}

/* A name for where a monitor is connected, with no bus number in it; or NULL. To be freed. */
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

static bool is_at(const char *dir, enum chip_kind kind, const char *place)
{
	char *monitor_name = board_monitor_name(kind, basename(dir));
	char *its = board_describes(dir, kind) ? board_place(monitor_name) : NULL;
	bool same = its && !strcmp(its, place);

	free(its);
	free(monitor_name);

	return same;
}

/* Whether one of the three chips is described there */
bool board_has_place(const char *place)
{
	bool there = false;

	for (enum chip_kind kind = KA2504; kind <= ADD8502; kind++) {
		glob_t found;

		board_devices(kind, &found);
		for (size_t i = 0; i < found.gl_pathc && !there; i++)
			there = is_at(found.gl_pathv[i], kind, place);
		globfree(&found);
	}

	return there;
}

/* i2c-gpio goes by the length of half a period, whatever clock-frequency says. */
static struct bus_clock clock_of(const char *node)
{
	uint32_t half_us = dt_read_cell(node, "i2c-gpio,delay-us");

	if (half_us || dt_is_compatible(node, "i2c-gpio"))
		return (struct bus_clock){ 500000 / (half_us ?: I2C_GPIO_DELAY_US), true };

	return (struct bus_clock){ dt_read_cell(node, "clock-frequency") };
}

/* The nearest that is described above a device, which looks past any multiplexer */
struct bus_clock board_bus_clock(const struct chip *chip)
{
	char *dir = realpath(chip->dir, NULL), *slash;
	struct bus_clock clock = { };

	while (dir && !clock.hz && (slash = strrchr(dir, '/'))) {
		char *node;

		*slash = '\0';
		node = xasprintf("%s/of_node", dir);
		if (strstr(dir, "/i2c-"))
			clock = clock_of(node);
		free(node);
	}
	free(dir);

	return clock;
}

/* Whether a list such as "pwms" names @phandle. @cells is the provider's count of arguments. */
static bool lists(const struct device_tree *tree, const char *node, const char *name,
		  const char *cells, uint32_t phandle)
{
	struct dt_property list;

	dt_read_property(node, name, &list);
	for (uint64_t i = 0; i < list.size / sizeof(uint32_t); i++) {
		const struct dt_node *provider = dt_find_phandle(tree, dt_property_cell(&list, i));

		if (provider && provider->phandle == phandle)
			return true;
		if (provider)
			i += dt_read_cell(provider->path, cells);
	}

	return false;
}

/* Whether a device provides an output of a chassis. Both are given by their sysfs directories. */
bool board_is_expander_of(const char *device_dir, const char *chassis_dir)
{
	char *device = xasprintf("%s/of_node", device_dir);
	char *node = xasprintf("%s/of_node", chassis_dir);
	uint32_t phandle = dt_read_cell(device, "phandle");
	struct device_tree tree;
	bool used = false;

	if (phandle) {
		dt_read_tree(&tree);
		used = lists(&tree, node, "pwms", "#pwm-cells", phandle) ||
		       lists(&tree, node, "s-capacitor-gpios", "#gpio-cells", phandle) ||
		       lists(&tree, node, "degauss-gpios", "#gpio-cells", phandle);
		dt_free_tree(&tree);
	}
	free(node);
	free(device);

	return used;
}
