// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/text.h"
#include "monitor/boot-config.h"

#define MAX_INCLUDES	16

/* The last three are those of the present line. */
struct scan {
	struct boot_config *config;
	unsigned int includes;
	char filter[CONFIG_LINE_LIMIT + 1];
	char overlay[CONFIG_LINE_LIMIT + 1];
	const char *path;
	unsigned int number;
	bool too_long;
};

static void scan_file(struct scan *scan, const char *name);

static void add(const struct scan *scan, const char *parameter, const char *value)
{
	struct boot_config *config = scan->config;

	config->settings = checked(reallocarray(config->settings, config->count + 1,
						sizeof(*config->settings)));
	config->settings[config->count++] = (struct boot_setting){
		format("%s:%u", scan->path, scan->number), format("%s", scan->filter),
		format("%s", scan->overlay), format("%s", parameter), format("%s", value),
		scan->too_long,
	};
}

static void scan_parameters(const struct scan *scan, char *list)
{
	char *value;

	while ((value = strsep(&list, ","))) {
		const char *name = strsep(&value, "=");

		if (*name)
			add(scan, name, value ?: "on");
	}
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

	if (!strcmp(key, "include") && scan->includes++ < MAX_INCLUDES) {
		scan_file(scan, line);
	} else if (!strcmp(key, "dtoverlay") || !strcmp(key, "device_tree_overlay")) {
		snprintf(scan->overlay, sizeof(scan->overlay), "%s", strsep(&line, ",:"));
		add(scan, "", "");
		scan_parameters(scan, line);
	} else if (!strcmp(key, "dtparam") || !strcmp(key, "device_tree_param")) {
		scan_parameters(scan, line);
	}
}

static void scan_file(struct scan *scan, const char *name)
{
	char *path = format("%s/%s", scan->config->dir, name);
	char *text = text_read(path, "a config.txt"), *rest = text, *line;

	for (unsigned int number = 1; rest && (line = text_next_line(&rest)); number++) {
		scan->path = path;
		scan->number = number;
		text_tidy(line);
		scan->too_long = strlen(line) > CONFIG_LINE_LIMIT;
		scan_line(scan, line);
	}

	free(text);
	free(path);
}

/* Where there are both, /boot/config.txt only says that it has moved. */
void boot_config_read(struct boot_config *config)
{
	*config = (struct boot_config){
		!access("/boot/firmware/config.txt", F_OK) ? "/boot/firmware" :
		!access("/boot/config.txt", F_OK) ? "/boot" : NULL
	};

	if (config->dir)
		scan_file(&(struct scan){ config }, "config.txt");
}

void boot_config_free(struct boot_config *config)
{
	for_each_boot_setting(config, setting) {
		free(setting->place);
		free(setting->filter);
		free(setting->overlay);
		free(setting->parameter);
		free(setting->value);
	}
	free(config->settings);
}
