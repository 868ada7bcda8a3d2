// SPDX-License-Identifier: GPL-2.0-only
/* Collects the claims on the header's pins from pinctrl groups, GPIO lists and gpio= lines. */

#include <dirent.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#include "base/macros.h"
#include "monitor/pins.h"

#define HEADER_CONTROLLER	"@(brcm,bcm2835|brcm,bcm2711|raspberrypi,rp1)-gpio"
#define GPIO_FUNCTION		"op"

/**
 * struct pin_scan - the state of pins_read()
 * @tree: the device tree
 * @controller: the node of the header's GPIO controller
 * @device: the name of the device whose claims are being read
 * @pins: the result, which is being filled in
 */
struct pin_scan {
	const struct device_tree *tree;
	const struct dt_node *controller;
	const char *device;
	struct pin *pins;
};

/*
 * Records that the present device uses a pin. A second claim is a conflict, except that one device
 * may both configure a pin and use it as a single GPIO.
 */
static void claim_pin(const struct pin_scan *scan, uint32_t number, bool as_gpio,
		      const char *function)
{
	struct pin *pin;

	if (number >= HEADER_PINS)
		return;

	pin = &scan->pins[number];
	if (!pin->owner) {
		pin->owner = scan->device;
		pin->function = function;
	} else if (!pin->conflicting_owner &&
		   (pin->owner != scan->device || (pin->as_gpio && as_gpio))) {
		pin->conflicting_owner = scan->device;
	}
	pin->as_gpio |= as_gpio;
}

/* Returns the function that a pin configuration @node gives the pin at @index, or NULL. */
static const char *configured_function(const struct dt_node *node, size_t index)
{
	/*
	 * Each entry has the name in config.txt and the name in the generic pinctrl binding. The
	 * first eight are in the order of the codes of brcm,function.
	 */
	static const char * const functions[][2] = {
		{ GPIO_FUNCTION, "gpio_in" }, { GPIO_FUNCTION, "gpio_out" }, { "a5", "alt5" },
		{ "a4", "alt4" }, { "a0", "alt0" }, { "a1", "alt1" }, { "a2", "alt2" },
		{ "a3", "alt3" }, { GPIO_FUNCTION, "gpio" }, { "a2", "dpi" },
	};
	struct dt_property property;

	if (dt_read_property(node->path, "brcm,function", &property)) {
		/* The property has either one code for each pin, or one code for all. */
		uint32_t code = dt_property_cell(&property,
						 property.size > sizeof(code) ? index : 0);

		return code < 8 ? functions[code][0] : NULL;
	}

	dt_read_property(node->path, "function", &property);
	for (size_t i = 0; i < ARRAY_SIZE(functions); i++) {
		if (!strcmp(property.bytes, functions[i][1]))
			return functions[i][0];
	}

	return NULL;
}

/* Claims the pins of a pinctrl @group and of its child nodes. */
static void claim_group(const struct pin_scan *scan, const struct dt_node *group)
{
	struct dt_property property;
	unsigned int number;

	for_each_node(scan->tree, node) {
		if (!dt_node_is_within(node, group))
			continue;

		dt_read_property(node->path, "brcm,pins", &property);
		for (size_t i = 0; i < property.size / sizeof(uint32_t); i++)
			claim_pin(scan, dt_property_cell(&property, i), false,
				  configured_function(node, i));

		dt_read_property(node->path, "pins", &property);
		for_each_string(&property, name) {
			if (sscanf(name, "gpio%4u", &number) == 1)
				claim_pin(scan, number, false, configured_function(node, 0));
		}
	}
}

/* Claims the pins of the groups in a pinctrl-0 @list that belong to the header's controller. */
static void claim_groups(const struct pin_scan *scan, const struct dt_property *list)
{
	for (size_t i = 0; i < list->size / sizeof(uint32_t); i++) {
		const struct dt_node *group = dt_find_phandle(scan->tree,
							      dt_property_cell(list, i));

		if (group && dt_node_is_within(group, scan->controller))
			claim_group(scan, group);
	}
}

/*
 * Claims the header's pins in a GPIO @list. Each entry is a controller's phandle followed by that
 * controller's #gpio-cells arguments, or a single 0 for an unused entry.
 */
static void claim_gpios(const struct pin_scan *scan, const struct dt_property *list)
{
	for (uint64_t i = 0; i < list->size / sizeof(uint32_t); i++) {
		const struct dt_node *controller = dt_find_phandle(scan->tree,
								   dt_property_cell(list, i));

		if (controller == scan->controller)
			claim_pin(scan, dt_property_cell(list, i + 1), true, GPIO_FUNCTION);
		if (controller)
			i += dt_read_cell(controller->path, "#gpio-cells");
	}
}

/* Claims the pins in a node's pinctrl-0 property and in all its GPIO properties. */
static void claim_node_pins(const struct pin_scan *scan, const struct dt_node *node)
{
	DIR *dir = opendir(node->path);
	struct dt_property property;
	struct dirent *entry;

	while (dir && (entry = readdir(dir))) {
		if (!strcmp(entry->d_name, "pinctrl-0")) {
			dt_read_property(node->path, entry->d_name, &property);
			claim_groups(scan, &property);
		} else if (!fnmatch("?(*-)gpio?(s)", entry->d_name, FNM_EXTMATCH)) {
			dt_read_property(node->path, entry->d_name, &property);
			claim_gpios(scan, &property);
		}
	}

	if (dir)
		closedir(dir);
}

/*
 * Returns @node, or else its nearest ancestor, that has a compatible string. A node without one,
 * such as one key of gpio-keys, claims its pins on behalf of that ancestor.
 */
static const struct dt_node *find_owning_device(const struct device_tree *tree,
						const struct dt_node *node)
{
	const struct dt_node *device = node;

	while (device > tree->nodes &&
	       !(dt_node_is_within(node, device) && dt_is_compatible(device->path, "*")))
		device--;

	return device;
}

/* Returns whether a @list such as 0-9,12, which ends at an =, has the pin @number. */
static bool list_has_pin(const char *list, unsigned int number)
{
	for (; *list && *list != '='; list += strcspn(list, ",="), list += *list == ',') {
		unsigned int first, last;
		int found = sscanf(list, "%4u -%4u", &first, &last);

		if (found > 0 && number >= first && number <= (found == 2 ? last : first))
			return true;
	}

	return false;
}

/* Returns the function that a @value such as 0-9,12=a2,np gives its pins, or NULL. */
static const char *line_function(const char *value)
{
	const char *function = NULL;

	for (const char *word = strchr(value, '='); word; word = strpbrk(word + 1, ", ")) {
		if (!fnmatch("?@(a[0-8]|ip|op)?([, ]*)", word, FNM_EXTMATCH))
			function = word + 1;
	}

	return function;
}

/*
 * Adds the claim of the last gpio= line that gives the pin a function. A line that makes it an
 * input claims nothing. A line that repeats the function that the pin's device gives it is no
 * conflict.
 */
static void claim_by_config(const struct boot_config *config, unsigned int number, struct pin *pin)
{
	const char *function = NULL, *name = NULL;

	for_each_boot_line(config, line) {
		if (!strcmp(line->key, "gpio") && line->use != BOOT_NEVER &&
		    list_has_pin(line->value, number) && line_function(line->value)) {
			function = line_function(line->value);
			name = line->name;
		}
	}
	if (!function || !strncmp(function, "ip", 2))
		return;

	if (!pin->owner)
		pin->owner = name;
	else if (!pin->conflicting_owner && (!pin->function || strncmp(pin->function, function, 2)))
		pin->conflicting_owner = name;
}

/* Fills in @pins. The names in it point into @tree and @config, so keep those while it is used. */
void pins_read(const struct device_tree *tree, const struct boot_config *config,
	       struct pin pins[HEADER_PINS])
{
	struct pin_scan scan = { tree, .pins = pins };

	memset(pins, 0, HEADER_PINS * sizeof(*pins));
	for_each_node(tree, node) {
		if (!scan.controller && dt_is_compatible(node->path, HEADER_CONTROLLER))
			scan.controller = node;
	}

	/* Skip the controller's own pin settings, which are only defaults. */
	for_each_node(tree, node) {
		if (scan.controller && node->enabled && node != scan.controller) {
			scan.device = dt_node_name(find_owning_device(tree, node));
			claim_node_pins(&scan, node);
		}
	}

	for (unsigned int i = 0; i < HEADER_PINS; i++)
		claim_by_config(config, i, &pins[i]);
}
