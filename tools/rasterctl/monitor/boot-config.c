// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the boot partition, and splits config.txt and the files that it includes into lines. The
 * firmware takes the bytes as they are, so nothing is decoded or normalized here.
 */

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/device-tree.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "monitor/boot-config.h"

#define MAX_INCLUDES	16
#define BLANKS		" \t"
#define BYTE_ORDER_MARK	"\xef\xbb\xbf"

/**
 * struct scan - the state of the parser
 * @config: the result, which is being filled in
 * @num_includes: the number of include lines so far, limited so that a loop of includes ends
 * @filters: the filters in force
 */
struct scan {
	struct boot_config *config;
	unsigned int num_includes;
	struct boot_filters filters;
};

static char *scan_file(struct scan *scan, const char *name);

bool boot_line_is_overlay(const struct boot_line *line)
{
	return !strcasecmp(line->key, "dtoverlay") || !strcasecmp(line->key, "device_tree_overlay");
}

bool boot_line_is_parameters(const struct boot_line *line)
{
	return !strcasecmp(line->key, "dtparam") || !strcasecmp(line->key, "device_tree_param");
}

/* Returns a copy of at most @max characters of @text, without the spaces around them. */
static char *copy_trimmed(const char *text, size_t max)
{
	size_t end = strnlen(text, max), start = strspn(text, BLANKS);

	while (end && strchr(BLANKS, text[end - 1]))
		end--;

	return xasprintf("%.*s", end > start ? (int)(end - start) : 0, text + start);
}

static void add_line(struct scan *scan, const char *text, char *place)
{
	char *read = copy_trimmed(text, CONFIG_LINE_LIMIT);
	size_t key_len = strcspn(read, "=" BLANKS), index = scan->config->count;
	struct boot_config *config = scan->config;
	struct boot_line line = {
		.place = place,
		.name = xasprintf("%.*s= in %s", (int)key_len, read, place),
		.text = copy_trimmed(text, SIZE_MAX),
		.key = xasprintf("%.*s", (int)key_len, read),
		.value = xasprintf("%s", read + key_len + !!read[key_len]),
	};
	const char *filter;

	line.use = boot_filters_result(&scan->filters, &filter);
	line.filter = xasprintf("%s", filter);
	line.is_cut = strcmp(read, line.text) && !strchr(read, '#');
	free(read);

	config->lines = check_alloc(reallocarray(config->lines, ++config->count, sizeof(line)));
	config->lines[index] = line;

	if (!strcmp(line.key, "include") && line.use != BOOT_NEVER &&
	    scan->num_includes++ < MAX_INCLUDES) {
		line.error = scan_file(scan, line.value + strspn(line.value, BLANKS));
		config->lines[index] = line;
	}
}

/* Returns NULL, or else why the file cannot be read. The caller frees that. */
static char *scan_file(struct scan *scan, const char *name)
{
	char *path = xasprintf("%s/%s", scan->config->dir, name), *error = NULL, *line;
	size_t size = 0;
	char *bytes = text_read_bytes(path, "a config.txt", &size);
	char *text = xasprintf("%.*s", bytes ? (int)size : 0, bytes ?: ""), *rest = text;

	if (!bytes)
		error = xasprintf("%s", last_failure());
	else if (strlen(text) < size)
		error = xasprintf("%s is not plain text; an editor may have saved it as UTF-16",
				  path);

	for (unsigned int number = 1; !error && (line = text_next_line(&rest)); number++) {
		const char *start = line + strspn(line, BLANKS);

		/*
		 * A byte-order mark spoils the first line, which matters only if that is a setting.
		 */
		if (!strncmp(start, BYTE_ORDER_MARK, 3) && strchr("#[", start[3]))
			start += 3;

		if (*start == '#')
			scan->config->is_generated |= !!strstr(start, CONFIG_CUSTOM_FILE);
		else if (*start == '[')
			boot_filters_add(&scan->filters, start);
		else if (*start)
			add_line(scan, line, xasprintf("%s:%u", path, number));
	}

	free(text);
	free(bytes);
	free(path);

	return error;
}

/* Returns the last value that @key may get on this board, or else @otherwise. */
static const char *find_value(const struct boot_config *config, const char *key,
			      const char *otherwise)
{
	for_each_boot_line(config, line) {
		if (line->use != BOOT_NEVER && !strcmp(line->key, key))
			otherwise = line->value;
	}

	return otherwise;
}

/* The firmware puts os_prefix before overlay_prefix only if it finds a README there. */
static char *find_overlay_prefix(const struct boot_config *config)
{
	bool upstream = atoi(find_value(config, "upstream_kernel", "0"));
	const char *os = find_value(config, "os_prefix", upstream ? "upstream/" : "");
	const char *overlays = find_value(config, "overlay_prefix", "overlays/");
	char *readme = xasprintf("%s/%s%sREADME", config->dir, os, overlays);

	if (access(readme, F_OK))
		os = "";
	free(readme);

	return xasprintf("%s/%s%s", config->dir, os, overlays);
}

/* Returns the directory that holds config.txt, or NULL. */
static const char *boot_partition(void)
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
	if (!config->dir)
		return;

	config->error = scan_file(&(struct scan){ config }, "config.txt");
	config->overlay_prefix = find_overlay_prefix(config);
}

void boot_config_free(struct boot_config *config)
{
	for_each_boot_line(config, line) {
		free(line->place);
		free(line->name);
		free(line->text);
		free(line->key);
		free(line->value);
		free(line->filter);
		free(line->error);
	}
	free(config->lines);
	free(config->error);
	free(config->overlay_prefix);
}
