// SPDX-License-Identifier: GPL-2.0-only

#include <dirent.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#include "base/macros.h"
#include "monitor/pins.h"

#define HEADER_CONTROLLER	"@(brcm,bcm2835|brcm,bcm2711|raspberrypi,rp1)-gpio"
#define GPIO_FUNCTION		"op"

/* @device is the name of the one whose claims are being read. */
struct survey {
	const struct device_tree *tree;
	const struct dt_node *controller;
	const char *device;
	struct pin *pins;
};

/* A device may both configure a pin and use it as a GPIO, but not use it as two. */
static void claim(const struct survey *survey, uint32_t number, bool as_gpio, const char *function)
{
	struct pin *pin;

	if (number >= HEADER_PINS)
		return;

	pin = &survey->pins[number];
	if (!pin->owner) {
		pin->owner = survey->device;
		pin->function = function;
	} else if (!pin->conflicting_owner &&
		   (pin->owner != survey->device || (pin->as_gpio && as_gpio))) {
		pin->conflicting_owner = survey->device;
	}
	pin->as_gpio |= as_gpio;
}

/* Returns the function that a pin configuration @node gives the pin at @index, or NULL. */
static const char *configured_function(const struct dt_node *node, size_t index)
{
	/* By the codes of brcm,function, and by the names of the generic binding */
	static const char * const functions[][2] = {
		{ GPIO_FUNCTION, "gpio_in" }, { GPIO_FUNCTION, "gpio_out" }, { "a5", "alt5" },
		{ "a4", "alt4" }, { "a0", "alt0" }, { "a1", "alt1" }, { "a2", "alt2" },
		{ "a3", "alt3" }, { GPIO_FUNCTION, "gpio" }, { "a2", "dpi" },
	};
	struct dt_property property;

	if (dt_read_property(node->path, "brcm,function", &property)) {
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

static void claim_group(const struct survey *survey, const struct dt_node *group)
{
	struct dt_property property;
	unsigned int number;

	for_each_node(survey->tree, node) {
		if (!dt_node_is_within(node, group))
			continue;

		dt_read_property(node->path, "brcm,pins", &property);
		for (size_t i = 0; i < property.size / sizeof(uint32_t); i++)
			claim(survey, dt_property_cell(&property, i), false,
			      configured_function(node, i));

		dt_read_property(node->path, "pins", &property);
		for_each_string(&property, name) {
			if (sscanf(name, "gpio%4u", &number) == 1)
				claim(survey, number, false, configured_function(node, 0));
		}
	}
}

static void claim_groups(const struct survey *survey, const struct dt_property *list)
{
	for (size_t i = 0; i < list->size / sizeof(uint32_t); i++) {
		const struct dt_node *group = dt_find_phandle(survey->tree,
							      dt_property_cell(list, i));

		if (group && dt_node_is_within(group, survey->controller))
			claim_group(survey, group);
	}
}

/* Each entry is a controller and as many cells as that asks for, or a lone 0. */
static void claim_gpios(const struct survey *survey, const struct dt_property *list)
{
	for (uint64_t i = 0; i < list->size / sizeof(uint32_t); i++) {
		const struct dt_node *controller = dt_find_phandle(survey->tree,
								   dt_property_cell(list, i));

		if (controller == survey->controller)
			claim(survey, dt_property_cell(list, i + 1), true, GPIO_FUNCTION);
		if (controller)
			i += dt_read_cell(controller->path, "#gpio-cells");
	}
}

static void claim_properties(const struct survey *survey, const struct dt_node *node)
{
	DIR *dir = opendir(node->path);
	struct dt_property property;
	struct dirent *entry;

	while (dir && (entry = readdir(dir))) {
		if (!strcmp(entry->d_name, "pinctrl-0")) {
			dt_read_property(node->path, entry->d_name, &property);
			claim_groups(survey, &property);
		} else if (!fnmatch("?(*-)gpio?(s)", entry->d_name, FNM_EXTMATCH)) {
			dt_read_property(node->path, entry->d_name, &property);
			claim_gpios(survey, &property);
		}
	}

	if (dir)
		closedir(dir);
}

/* A node without a driver of its own, such as one key of several, speaks for that above it. */
static const struct dt_node *device_of(const struct device_tree *tree, const struct dt_node *node)
{
	const struct dt_node *above = node;

	while (above > tree->nodes &&
	       !(dt_node_is_within(node, above) && dt_is_compatible(above->path, "*")))
		above--;

	return above;
}

/*
 * Adds the claim of the last gpio= line that names the pin. An input claims nothing, and a line
 * may also just repeat the function that the pin's device gives it.
 */
static void claim_by_config(const struct boot_config *config, unsigned int number, struct pin *pin)
{
	const struct boot_pins *line = NULL;

	for (size_t i = 0; i < config->num_pin_lines; i++) {
		if (config->pin_lines[i].pins & 1U << number)
			line = &config->pin_lines[i];
	}
	if (!line || !strcmp(line->function, "ip"))
		return;

	if (!pin->owner)
		pin->owner = line->name;
	else if (!pin->conflicting_owner &&
		 (!pin->function || strcmp(pin->function, line->function)))
		pin->conflicting_owner = line->name;
}

/* The names in @pins last as long as @tree and @config. */
void pins_read(const struct device_tree *tree, const struct boot_config *config,
	       struct pin pins[HEADER_PINS])
{
	struct survey survey = { tree, .pins = pins };

	memset(pins, 0, HEADER_PINS * sizeof(*pins));
	for_each_node(tree, node) {
		if (!survey.controller && dt_is_compatible(node->path, HEADER_CONTROLLER))
			survey.controller = node;
	}

	/* What the controller sets up for itself are only defaults. */
	for_each_node(tree, node) {
		if (survey.controller && node->enabled && node != survey.controller) {
			survey.device = dt_node_name(device_of(tree, node));
			claim_properties(&survey, node);
		}
	}

	for (unsigned int i = 0; i < HEADER_PINS; i++)
		claim_by_config(config, i, &pins[i]);
}
