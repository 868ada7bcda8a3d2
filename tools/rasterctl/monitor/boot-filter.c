// SPDX-License-Identifier: GPL-2.0-only
/*
 * Evaluates the filters for this board. A filter replaces the last one of its type, filters of
 * different types must all hold, and [all] ends them all.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/device-tree.h"
#include "base/macros.h"
#include "monitor/boot-filter.h"

/* The model filters, each with a pattern for the compatible strings of its boards */
static const char * const models[][2] = {
	{ "[pi0]", "raspberrypi,model-zero*" },
	{ "[pi0w]", "raspberrypi,model-zero-@(w|2*)" },
	{ "[pi02]", "raspberrypi,model-zero-2*" },
	{ "[pi1]", "raspberrypi,@(model-[ab]*|compute-module)" },
	{ "[cm1]", "raspberrypi,compute-module" },
	{ "[pi2]", "raspberrypi,2-*" },
	{ "[pi3]", "raspberrypi,3-*" },
	{ "[pi3+]", "raspberrypi,3-*-plus" },
	{ "[cm3]", "raspberrypi,3-compute-module*" },
	{ "[cm3+]", "raspberrypi,3-compute-module*" },
	{ "[pi4]", "raspberrypi,4*" },
	{ "[pi400]", "raspberrypi,400" },
	{ "[cm4]", "raspberrypi,4-compute-module" },
	{ "[cm4s]", "raspberrypi,4-compute-module-s" },
	{ "[pi5]", "raspberrypi,5*" },
	{ "[pi500]", "raspberrypi,500*" },
	{ "[cm5]", "raspberrypi,5-compute-module*" },
};

static bool starts_with(const char *text, const char *start)
{
	return !strncasecmp(text, start, strlen(start));
}

static enum boot_use use_if(bool condition)
{
	return condition ? BOOT_ALWAYS : BOOT_NEVER;
}

/* @number is the text after "[board-type=". The type is bits 4 to 11 of the revision code. */
static enum boot_use match_board_type(const char *number)
{
	uint32_t revision = dt_read_cell(DEVICE_TREE "/system", "linux,revision");

	return revision ? use_if(strtoul(number, NULL, 0) == (revision >> 4 & 0xff)) : BOOT_MAYBE;
}

/* Only the last eight digits of a serial number count. */
static enum boot_use match_serial(const char *number)
{
	struct dt_property serial;

	if (!dt_read_property(DEVICE_TREE, "serial-number", &serial))
		return BOOT_MAYBE;

	return use_if((uint32_t)strtoull(number, NULL, 16) ==
		      (uint32_t)strtoull(serial.bytes, NULL, 16));
}

/* Returns the type of the filter on @line, and sets @use to its result. */
static enum filter_type evaluate(const char *line, enum boot_use *use)
{
	*use = BOOT_NEVER;
	if (starts_with(line, "[none]"))
		return FILTER_NONE;
	/* Such a boot tries new files once, which then become the ordinary ones. */
	if (starts_with(line, "[tryboot]"))
		return FILTER_TRYBOOT;

	if (starts_with(line, "[0x")) {
		*use = match_serial(line + 1);
		return FILTER_SERIAL;
	}

	if (starts_with(line, "[board-type=")) {
		*use = match_board_type(strchr(line, '=') + 1);
		return FILTER_MODEL;
	}

	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		if (starts_with(line, models[i][0])) {
			*use = use_if(dt_is_compatible(DEVICE_TREE, models[i][1]));
			return FILTER_MODEL;
		}
	}

	/* An EDID, the level of a pin, or a variable of the boot loader */
	*use = BOOT_MAYBE;

	return FILTER_OTHER;
}

void boot_filters_add(struct boot_filters *filters, const char *line)
{
	enum filter_type type;
	enum boot_use use;

	if (starts_with(line, "[all]")) {
		*filters = (struct boot_filters){ };
		return;
	}

	type = evaluate(line, &use);
	filters->use[type] = use;
	/* Messages quote this text, and people post them. */
	snprintf(filters->text[type], sizeof(filters->text[type]), "%s",
		 type == FILTER_SERIAL ? "[a serial number]" : line);
}

/* Returns what all the filters come to. @decisive gets the text of the strictest, or "". */
enum boot_use boot_filters_result(const struct boot_filters *filters, const char **decisive)
{
	enum boot_use result = BOOT_ALWAYS;

	*decisive = "";
	for (unsigned int type = 0; type < NUM_FILTER_TYPES; type++) {
		if (filters->use[type] > result) {
			result = filters->use[type];
			*decisive = filters->text[type];
		}
	}

	return result;
}
