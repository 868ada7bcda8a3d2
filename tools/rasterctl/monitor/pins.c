// SPDX-License-Identifier: GPL-2.0-only

#include <dirent.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#include "monitor/pins.h"

#define HEADER_CONTROLLER	"@(brcm,bcm2835|brcm,bcm2711|raspberrypi,rp1)-gpio"

/* @device is the one whose claims are being read. */
struct survey {
	const struct tree *tree;
	const struct node *controller;
	const struct node *device;
	struct pin *pins;
};

/* A device may both configure a pin and use it as a GPIO, but not use it as two. */
static void claim(const struct survey *survey, uint32_t number, bool as_gpio)
{
	struct pin *pin;

	if (number >= HEADER_PINS)
		return;

	pin = &survey->pins[number];
	if (!pin->owner)
		pin->owner = survey->device;
	else if (!pin->rival && (pin->owner != survey->device || (pin->as_gpio && as_gpio)))
		pin->rival = survey->device;
	pin->as_gpio |= as_gpio;
}

static void claim_group(const struct survey *survey, const struct node *group)
{
	struct property property;
	unsigned int number;

	for_each_node(survey->tree, node) {
		if (!node_is_within(node, group))
			continue;

		node_read(node->path, "brcm,pins", &property);
		for (size_t i = 0; i < property.size / sizeof(uint32_t); i++)
			claim(survey, property_cell(&property, i), false);

		node_read(node->path, "pins", &property);
		for_each_string(&property, name) {
			if (sscanf(name, "gpio%4u", &number) == 1)
				claim(survey, number, false);
		}
	}
}

static void claim_groups(const struct survey *survey, const struct property *list)
{
	for (size_t i = 0; i < list->size / sizeof(uint32_t); i++) {
		const struct node *group = tree_find(survey->tree, property_cell(list, i));

		if (group && node_is_within(group, survey->controller))
			claim_group(survey, group);
	}
}

/* Each entry is a controller and as many cells as that asks for, or a lone 0. */
static void claim_gpios(const struct survey *survey, const struct property *list)
{
	for (uint64_t i = 0; i < list->size / sizeof(uint32_t); i++) {
		const struct node *controller = tree_find(survey->tree, property_cell(list, i));

		if (controller == survey->controller)
			claim(survey, property_cell(list, i + 1), true);
		if (controller)
			i += node_cell(controller->path, "#gpio-cells");
	}
}

static void claim_properties(const struct survey *survey, const struct node *node)
{
	DIR *dir = opendir(node->path);
	struct property property;
	struct dirent *entry;

	while (dir && (entry = readdir(dir))) {
		if (!strcmp(entry->d_name, "pinctrl-0")) {
			node_read(node->path, entry->d_name, &property);
			claim_groups(survey, &property);
		} else if (!fnmatch("?(*-)gpio?(s)", entry->d_name, FNM_EXTMATCH)) {
			node_read(node->path, entry->d_name, &property);
			claim_gpios(survey, &property);
		}
	}

	if (dir)
		closedir(dir);
}

/* A node without a driver of its own, such as one key of several, speaks for that above it. */
static const struct node *device_of(const struct tree *tree, const struct node *node)
{
	const struct node *above = node;

	while (above > tree->nodes &&
	       !(node_is_within(node, above) && node_is_compatible(above->path, "*")))
		above--;

	return above;
}

void pins_read(const struct tree *tree, struct pin pins[HEADER_PINS])
{
	struct survey survey = { tree, .pins = pins };

	memset(pins, 0, HEADER_PINS * sizeof(*pins));
	for_each_node(tree, node) {
		if (!survey.controller && node_is_compatible(node->path, HEADER_CONTROLLER))
			survey.controller = node;
	}

	/* What the controller sets up for itself are only defaults. */
	for_each_node(tree, node) {
		if (survey.controller && node->enabled && node != survey.controller) {
			survey.device = device_of(tree, node);
			claim_properties(&survey, node);
		}
	}
}
