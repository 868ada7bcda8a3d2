// SPDX-License-Identifier: GPL-2.0-only

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "control.h"
#include "report.h"
#include "store.h"

/* @path is /sys/bus/BUS/drivers/DRIVER/DEVICE/controls. */
static void add_chip(struct chips *chips, enum kind kind, char *path)
{
	struct chip chip = { .kind = kind, .fd = -1 };
	char *node;

	*strrchr(path, '/') = '\0';
	chip.device = format("%s", basename(path));
	chip.name = format("%s-%s", tables[kind].name, chip.device);
	chip.dir = format("/sys/bus/%s/devices/%s", tables[kind].bus, chip.device);

	if (kind == ADD8502)
		chip.monitor = format("%s", chip.device);
	else
		chip.monitor = format("i2c-%.*s", (int)strcspn(chip.device, "-"), chip.device);

	node = find_path("%s/video4linux/v4l-subdev*", chip.dir);
	if (node)
		chip.node = format("/dev/%s", basename(node));
	free(node);

	chips->list = checked(reallocarray(chips->list, chips->count + 1, sizeof(chip)));
	chips->list[chips->count++] = chip;
}

/* A device tree may pair a KB2512 with an amplifier on another bus. */
static void adopt_amplifier(struct chips *chips, const struct chip *deflection)
{
	char device[NAME_SIZE];

	read_line(device, sizeof(device), "%s/amplifier", deflection->dir);
	for_each_chip(chips, chip) {
		if (chip->kind == KA2504 && !strcmp(chip->device, device)) {
			free(chip->monitor);
			chip->monitor = format("%s", deflection->monitor);
		}
	}
}

static int chip_compare(const void *left, const void *right)
{
	const struct chip *a = left, *b = right;

	return strverscmp(a->monitor, b->monitor) ?: strverscmp(a->name, b->name);
}

void chips_scan(struct chips *chips)
{
	*chips = (struct chips){ };

	for_each_kind(kind) {
		char *pattern = format("/sys/bus/%s/drivers/%s/*/controls", tables[kind].bus,
				       tables[kind].name);
		glob_t found;

		if (!glob(pattern, 0, NULL, &found)) {
			for (size_t i = 0; i < found.gl_pathc; i++)
				add_chip(chips, kind, found.gl_pathv[i]);
			globfree(&found);
		}
		free(pattern);
	}

	for_each_chip(chips, chip) {
		if (chip->kind == KB2512)
			adopt_amplifier(chips, chip);
	}

	if (chips->count)
		qsort(chips->list, chips->count, sizeof(*chips->list), chip_compare);
}

static void chip_free(struct chip *chip)
{
	chip_close(chip);
	free(chip->device);
	free(chip->name);
	free(chip->monitor);
	free(chip->dir);
	free(chip->node);
}

void chips_free(struct chips *chips)
{
	for_each_chip(chips, chip)
		chip_free(chip);
	free(chips->list);
	*chips = (struct chips){ };
}

/* The monitor that @name stands for: its own name, or any name of one of its chips */
static char *find_monitor(const struct chips *chips, const char *name)
{
	char *node = realpath(name, NULL), *monitor = NULL;

	for_each_chip(chips, chip) {
		if (!strcmp(name, chip->monitor) || !strcmp(name, chip->name) ||
		    !strcmp(name, chip->device) ||
		    (node && chip->node && !strcmp(node, chip->node))) {
			monitor = format("%s", chip->monitor);
			break;
		}
	}
	free(node);

	return monitor;
}

/* Scans, and keeps the monitors that @names pick, or all. On failure there are none. */
int chips_select(struct chips *chips, const char * const *names)
{
	char *monitors[MAX_DEVICE_OPTIONS] = { };
	unsigned int count = 0, kept = 0;
	int ret = 0;

	chips_scan(chips);
	if (!chips->count)
		return fail("no chip found; 'rasterctl doctor' says why");

	for (; names[count] && !ret; count++) {
		monitors[count] = find_monitor(chips, names[count]);
		if (!monitors[count])
			ret = fail("no monitor or chip '%s'; 'rasterctl list' has the names",
				   names[count]);
	}

	for_each_chip(chips, chip) {
		bool wanted = !count;

		for (unsigned int i = 0; i < count && !ret; i++)
			wanted |= !strcmp(chip->monitor, monitors[i]);

		if (wanted)
			chips->list[kept++] = *chip;
		else
			chip_free(chip);
	}
	chips->count = kept;

	while (count--)
		free(monitors[count]);

	return ret;
}

/* Sets @found to the only chip of a kind, or NULL. Fails if there are several. */
int chips_one(const struct chips *chips, enum kind kind, struct chip **found)
{
	*found = NULL;

	for_each_chip(chips, chip) {
		if (chip->kind != kind)
			continue;
		if (*found)
			return misuse("there are several monitors, such as %s and %s: pick one with --device",
				      (*found)->monitor, chip->monitor);
		*found = chip;
	}

	return 0;
}

/* One CRT and one panel may be served together, since no name means two things. */
int chips_unambiguous(const struct chips *chips)
{
	struct chip *found;

	for_each_kind(kind) {
		if (chips_one(chips, kind, &found))
			return MISUSED;
	}

	return 0;
}

bool chip_starts_monitor(const struct chips *chips, const struct chip *chip)
{
	return chip == chips->list || strcmp(chip->monitor, chip[-1].monitor);
}

/* To be freed */
char *chip_profile_path(const struct chip *chip)
{
	return format(PROFILE_DIR "/%s.ini", chip->monitor);
}
