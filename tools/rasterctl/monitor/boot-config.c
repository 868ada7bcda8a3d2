// SPDX-License-Identifier: GPL-2.0-only
/* Finds the boot partition, and parses config.txt and the files that it includes. */

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/device-tree.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "monitor/boot-config.h"

#define MAX_INCLUDES	16

/**
 * struct scan - the state of the parser
 * @config: the result, which is being filled in
 * @num_includes: the number of include lines so far, limited so that a loop of includes ends
 * @filter: the conditional filter in force, or empty
 * @overlay: the overlay that dtparam lines now apply to, or empty
 * @path: the file that the present line is in
 * @line_number: the number of the present line
 * @too_long: the present line is longer than CONFIG_LINE_LIMIT
 */
struct scan {
	struct boot_config *config;
	unsigned int num_includes;
	char filter[CONFIG_LINE_LIMIT + 1];
	char overlay[CONFIG_LINE_LIMIT + 1];
	const char *path;
	unsigned int line_number;
	bool too_long;
};

static void scan_file(struct scan *scan, const char *name);

static void add_setting(const struct scan *scan, const char *parameter, const char *value)
{
	struct boot_config *config = scan->config;

	config->settings = check_alloc(reallocarray(config->settings, config->count + 1,
						    sizeof(*config->settings)));
	config->settings[config->count++] = (struct boot_setting){
		.file_line = xasprintf("%s:%u", scan->path, scan->line_number),
		.filter = xasprintf("%s", scan->filter),
		.overlay = xasprintf("%s", scan->overlay),
		.parameter = xasprintf("%s", parameter),
		.value = xasprintf("%s", value),
		.too_long = scan->too_long,
	};
}

/* Adds a setting for each item of a @list such as "a=1,b". An item without a value means "on". */
static void scan_parameters(const struct scan *scan, char *list)
{
	char *value;

	while ((value = strsep(&list, ","))) {
		const char *name = strsep(&value, "=");

		if (*name)
			add_setting(scan, name, value ?: "on");
	}
}

/* Returns a pattern for the boards that @filter, such as [pi4], names. NULL if it names none. */
static const char *filter_model(const char *filter)
{
	static const struct {
		const char *filter;
		const char *compatible;
	} models[] = {
		{ "[pi0]", "raspberrypi,model-zero*" },
		{ "[pi02]", "raspberrypi,model-zero-2*" },
		{ "[pi1]", "raspberrypi,@(model-[ab]*|compute-module)" },
		{ "[pi2]", "raspberrypi,2-*" },
		{ "[pi3]", "raspberrypi,3-*" },
		{ "[pi4]", "raspberrypi,4*" },
		{ "[pi400]", "raspberrypi,400" },
		{ "[cm4]", "raspberrypi,4-compute-module*" },
		{ "[pi5]", "raspberrypi,5*" },
		{ "[pi500]", "raspberrypi,500" },
		{ "[cm5]", "raspberrypi,5-compute-module*" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		if (!strncasecmp(filter, models[i].filter, strlen(models[i].filter)))
			return models[i].compatible;
	}

	return NULL;
}

/* Returns false if @filter names a model other than this board, and else true. */
bool boot_filter_may_apply(const char *filter)
{
	const char *model = filter_model(filter);

	return !model || dt_is_compatible(DEVICE_TREE, model);
}

/* Returns whether @filter is empty or names this board's model, and so is known to apply. */
bool boot_filter_applies(const char *filter)
{
	return !filter[0] || (filter_model(filter) && boot_filter_may_apply(filter));
}

/* Returns a bit for each of GPIO 0 to 31 that a list such as 0-9,12 names. */
static uint32_t parse_pin_list(char *list)
{
	const char *range;
	uint32_t pins = 0;

	while ((range = strsep(&list, ","))) {
		unsigned int first, last;
		int found = sscanf(range, "%4u -%4u", &first, &last);

		if (found == 1)
			last = first;
		for (; found > 0 && first <= last && first < 32; first++)
			pins |= 1U << first;
	}

	return pins;
}

/* Parses a gpio= line. @rest is the text after "gpio=", such as 0-9,12=a2,np. */
static void scan_pin_line(const struct scan *scan, char *rest)
{
	struct boot_pins line = { .pins = parse_pin_list(strsep(&rest, "=")) };
	struct boot_config *config = scan->config;
	const char *word;

	while ((word = strsep(&rest, ", "))) {
		if (!fnmatch("@(a[0-8]|ip|op)", word, FNM_EXTMATCH))
			snprintf(line.function, sizeof(line.function), "%s", word);
	}
	if (!line.function[0] || !boot_filter_may_apply(scan->filter))
		return;

	line.name = xasprintf("gpio= in %s:%u", scan->path, scan->line_number);
	config->pin_lines = check_alloc(reallocarray(config->pin_lines, config->num_pin_lines + 1,
						     sizeof(line)));
	config->pin_lines[config->num_pin_lines++] = line;
}

static void scan_line(struct scan *scan, char *line)
{
	const char *key;

	if (line[0] == '[') {
		snprintf(scan->filter, sizeof(scan->filter), "%s",
			 strncasecmp(line, "[all]", 5) ? line : "");
		return;
	}

	key = strsep(&line, "= ");
	if (!line || !strncasecmp(scan->filter, "[none]", 6))
		return;

	if (!strcmp(key, "include") && scan->num_includes++ < MAX_INCLUDES) {
		scan_file(scan, line);
	} else if (!strcmp(key, "dtoverlay") || !strcmp(key, "device_tree_overlay")) {
		snprintf(scan->overlay, sizeof(scan->overlay), "%s", strsep(&line, ",:"));
		add_setting(scan, "", "");
		scan_parameters(scan, line);
	} else if (!strcmp(key, "dtparam") || !strcmp(key, "device_tree_param")) {
		scan_parameters(scan, line);
	} else if (!strcmp(key, "gpio")) {
		scan_pin_line(scan, line);
	}
}

static void scan_file(struct scan *scan, const char *name)
{
	char *path = xasprintf("%s/%s", scan->config->dir, name);
	char *text = text_read(path, "a config.txt"), *rest = text, *line;

	for (unsigned int line_number = 1; rest && (line = text_next_line(&rest)); line_number++) {
		scan->path = path;
		scan->line_number = line_number;
		text_normalize(line);
		scan->too_long = strlen(line) > CONFIG_LINE_LIMIT;
		scan_line(scan, line);
	}

	free(text);
	free(path);
}

/* Returns the directory that holds config.txt, or NULL. */
const char *boot_partition(void)
{
	/* If both files exist, /boot/config.txt is only a note that the file has moved. */
	if (!access("/boot/firmware/config.txt", F_OK))
		return "/boot/firmware";

	return access("/boot/config.txt", F_OK) ? NULL : "/boot";
}

/* Returns the path of the kernel that arm_64bit=0 would boot, or NULL. The caller frees it. */
char *boot_find_32_bit_kernel(void)
{
	const char *dir = boot_partition();

	if (dir && dt_is_compatible(DEVICE_TREE, "brcm,bcm2711"))
		return glob_first_path("%s/kernel7l.img", dir);
	if (dir && dt_is_compatible(DEVICE_TREE, "brcm,bcm2837"))
		return glob_first_path("%s/kernel7.img", dir);

	/* A Pi 5 cannot boot a 32-bit kernel. */
	return NULL;
}

/* Fills in @config, which stays empty without a config.txt. Release it with boot_config_free(). */
void boot_config_read(struct boot_config *config)
{
	*config = (struct boot_config){ boot_partition() };

	if (config->dir)
		scan_file(&(struct scan){ config }, "config.txt");
}

void boot_config_free(struct boot_config *config)
{
	for_each_boot_setting(config, setting) {
		free(setting->file_line);
		free(setting->filter);
		free(setting->overlay);
		free(setting->parameter);
		free(setting->value);
	}
	free(config->settings);

	for (size_t i = 0; i < config->num_pin_lines; i++)
		free(config->pin_lines[i].name);
	free(config->pin_lines);
}
