// SPDX-License-Identifier: GPL-2.0-only

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "monitor/board.h"
#include "monitor/chip-list.h"

/* @path is /sys/bus/BUS/drivers/DRIVER/DEVICE/controls. */
static void add_chip(struct chip_list *chips, enum chip_kind kind, char *path)
{
	struct chip chip = { .kind = kind, .fd = -1 };
	char owner[NAME_SIZE], *node;

	*strrchr(path, '/') = '\0';
	chip.device = xasprintf("%s", basename(path));
	chip.dir = xasprintf("/sys/bus/%s/devices/%s", tables[kind].bus, chip.device);

	/* A chassis is on no bus, and goes by its deflection processor's address. */
	if (kind != CHASSIS || !read_first_line(owner, sizeof(owner), "%s/deflection", chip.dir))
		snprintf(owner, sizeof(owner), "%s", chip.device);
	chip.name = xasprintf("%s-%s", tables[kind].name, owner);
	chip.monitor_name = board_monitor_name(kind, owner);

	node = glob_first_path("%s/video4linux/v4l-subdev*", chip.dir);
	if (node)
		chip.node = xasprintf("/dev/%s", basename(node));
	free(node);

	chips->list = check_alloc(reallocarray(chips->list, chips->count + 1, sizeof(chip)));
	chips->list[chips->count++] = chip;
}

/*
 * A device tree may pair a KB2512 with an amplifier on another bus. One on its own bus
 * then drives another tube, and is named after itself.
 */
static void adopt_amplifier(struct chip_list *chips, const struct chip *deflection)
{
	char device[NAME_SIZE];

	read_first_line(device, sizeof(device), "%s/amplifier", deflection->dir);
	for_each_chip(chips, chip) {
		bool named = !strcmp(chip->device, device);

		if (chip->kind != KA2504 || !device[0] ||
		    (!named && strcmp(chip->monitor_name, deflection->monitor_name)))
			continue;

		free(chip->monitor_name);
		chip->monitor_name = xasprintf("%s",
					       named ? deflection->monitor_name : chip->device);
	}
}

static int chip_compare(const void *left, const void *right)
{
	const struct chip *a = left, *b = right;

	return strverscmp(a->monitor_name, b->monitor_name) ?: (int)(a->kind - b->kind) ?:
	       strverscmp(a->name, b->name);
}

void chips_scan(struct chip_list *chips)
{
	*chips = (struct chip_list){ };

	for_each_chip_kind(kind) {
		char *pattern = xasprintf("/sys/bus/%s/drivers/%s/*/controls", tables[kind].bus,
					  tables[kind].driver);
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
	free(chip->monitor_name);
	free(chip->dir);
	free(chip->node);
}

void chips_free(struct chip_list *chips)
{
	for_each_chip(chips, chip)
		chip_free(chip);
	free(chips->list);
	*chips = (struct chip_list){ };
}

/* The chip that has this name, kernel name or node; or NULL */
struct chip *chips_find(const struct chip_list *chips, const char *name)
{
	char *node = realpath(name, NULL);
	struct chip *found = NULL;

	for_each_chip(chips, chip) {
		if (!strcmp(name, chip->name) || !strcmp(name, chip->device) ||
		    (node && chip->node && !strcmp(node, chip->node)))
			found = chip;
	}
	free(node);

	return found;
}

/* The monitor that @name stands for: its own name, or any name of one of its chips */
static char *find_monitor(const struct chip_list *chips, const char *name)
{
	const struct chip *named = chips_find(chips, name);

	for_each_chip(chips, chip) {
		if (chip == named || !strcmp(name, chip->monitor_name))
			return xasprintf("%s", chip->monitor_name);
	}

	return NULL;
}

/* Scans, and keeps the monitors that @names pick, or all. A name that picks none is a failure. */
int chips_select(struct chip_list *chips, const char * const *names)
{
	char *monitors[MAX_DEVICE_OPTIONS] = { };
	unsigned int count = 0, kept = 0;
	int ret = 0;

	chips_scan(chips);
	if (!chips->count)
		return fail("no chip found; 'rasterctl doctor' says why");

	for (; names[count]; count++) {
		monitors[count] = find_monitor(chips, names[count]);
		if (!monitors[count])
			ret = fail("no monitor or chip '%s'; 'rasterctl list' has the names",
				   names[count]);
	}

	for_each_chip(chips, chip) {
		bool wanted = !count;

		for (unsigned int i = 0; i < count; i++)
			wanted |= monitors[i] && !strcmp(chip->monitor_name, monitors[i]);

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
int chips_find_only(const struct chip_list *chips, enum chip_kind kind, struct chip **found)
{
	*found = NULL;

	for_each_chip(chips, chip) {
		if (chip->kind != kind)
			continue;
		if (*found)
			return fail_usage("there are several monitors, such as %s and %s: pick one with --device",
					  (*found)->monitor_name, chip->monitor_name);
		*found = chip;
	}

	return 0;
}

struct chip *chips_first(const struct chip_list *chips, enum chip_kind kind)
{
	for_each_chip(chips, chip) {
		if (chip->kind == kind)
			return chip;
	}

	return NULL;
}

/* One CRT and one panel may be served together, since no name means two things. */
int chips_check_unambiguous(const struct chip_list *chips)
{
	struct chip *found;

	for_each_chip_kind(kind) {
		if (chips_find_only(chips, kind, &found))
			return BAD_USAGE;
	}

	return 0;
}

/* The part of @chips that begins at @first and is one monitor */
struct chip_list chips_of_monitor(const struct chip_list *chips, struct chip *first)
{
	struct chip_list monitor = { first };
	size_t left = chips->count ? chips->list + chips->count - first : 0;

	while (monitor.count < left &&
	       !strcmp(first[monitor.count].monitor_name, first->monitor_name))
		monitor.count++;

	return monitor;
}

int chips_open(struct chip_list *chips)
{
	for_each_chip(chips, chip) {
		if (chip_open(chip))
			return FAILED;
	}

	return 0;
}

/* What most commands begin with: at most one chip of each kind, all open */
int chips_open_selected(struct chip_list *chips, const char * const *names)
{
	return chips_select(chips, names) ?: chips_check_unambiguous(chips) ?: chips_open(chips);
}

/* Calls @act for all chips @together, or for each monitor whatever became of the others. */
int chips_run_per_monitor(struct chip_list *chips, bool together,
			  int (*act)(struct chip_list *group, void *data), void *data)
{
	char *failures = NULL;
	int ret;

	if (together)
		return act(chips, data);

	for_each_monitor(chips, monitor) {
		if (act(&monitor, data))
			str_append(&failures, "; ", last_failure());
	}

	ret = failures ? fail("%s", failures) : 0;
	free(failures);

	return ret;
}

/* By name. Several monitors are no obstacle as long as only one has the control. */
int chips_find_control(const struct chip_list *chips, const char *text, struct control **found)
{
	char name[NAME_SIZE];
	struct chip *only;

	normalize_name(name, text);
	for_each_chip(chips, chip) {
		*found = chip_find_control(chip, name);
		if (*found)
			return chips_find_only(chips, chip->kind, &only);
	}

	for_each_chip_kind(kind) {
		if (field_find(kind, name) < 0)
			continue;

		chips_find_only(chips, kind, &only);
		if (only)
			return fail("%s: this board does not wire that pin of the %s", name,
				    tables[kind].name);
		return fail("%s is a control of the %s, and there is none here", name,
			    tables[kind].name);
	}

	if (!strcmp(name, "xray_reset") || !strcmp(name, "service_mode"))
		return fail("%s is not a control but a file of root's, in the KB2512's sysfs directory",
			    name);

	if (!strcmp(name, "degauss"))
		return fail("degauss is not a setting but a command: rasterctl degauss");

	return fail("no control '%s'%s", text, field_suggest_name(name));
}

/* A chip that is not open counts as missing. */
void chips_snapshot(const struct chip_list *chips, struct chip_snapshots *snapshots)
{
	for_each_chip_kind(kind)
		chip_snapshot(chips_first(chips, kind) ?: &(struct chip){ kind },
			      &snapshots->of[kind]);
}

/* Sends what is staged, one update for each chip. If one fails, the others go back. */
int chips_commit(struct chip_list *chips)
{
	int ret = 0;

	for_each_chip(chips, chip) {
		int error = chip_write_staged(chip, false);
		const struct chip *stuck = NULL;

		if (!error)
			continue;

		for (struct chip *done = chips->list; done < chip; done++) {
			if (chip_write_staged(done, true))
				stuck = done;
		}

		if (stuck)
			ret = fail("%s: %s; and %s could not be put back", chip->name,
				   strerror(error), stuck->name);
		else
			ret = fail("%s: %s; nothing was changed", chip->name, strerror(error));
		break;
	}

	for_each_chip(chips, chip)
		chip_unstage(chip, !ret);

	return ret;
}
