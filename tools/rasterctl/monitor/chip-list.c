// SPDX-License-Identifier: GPL-2.0-only
/* Scans sysfs for chips, selects them by name, and writes to several of them as one change. */

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "monitor/board.h"
#include "monitor/chip-list.h"

/* Appends the chip whose @path is /sys/bus/BUS/drivers/DRIVER/DEVICE/controls. Modifies @path. */
static void add_chip(struct chip_list *chips, enum chip_kind kind, char *path)
{
	struct chip chip = { .kind = kind, .fd = -1 };
	char address[NAME_SIZE], *node;

	*strrchr(path, '/') = '\0';
	chip.device = xasprintf("%s", basename(path));
	chip.dir = xasprintf("/sys/bus/%s/devices/%s", control_tables[kind].bus, chip.device);

	/* A chassis has no bus address of its own, so it is named after its KB2512's. */
	if (kind != CHASSIS ||
	    !read_first_line(address, sizeof(address), "%s/deflection", chip.dir))
		snprintf(address, sizeof(address), "%s", chip.device);
	chip.name = xasprintf("%s-%s", control_tables[kind].name, address);
	chip.monitor_name = board_monitor_name(kind, address);

	node = glob_first_path("%s/video4linux/v4l-subdev*", chip.dir);
	if (node)
		chip.node = xasprintf("/dev/%s", basename(node));
	free(node);

	chips->list = check_alloc(reallocarray(chips->list, chips->count + 1, sizeof(chip)));
	chips->list[chips->count++] = chip;
}

/*
 * Moves the amplifier that the device tree pairs with this KB2512 into the KB2512's monitor, even
 * if it is on another bus. Any other amplifier on the KB2512's bus must then drive another tube, so
 * it becomes a monitor of its own, named after its device.
 */
static void assign_amplifier(struct chip_list *chips, const struct chip *deflection)
{
	char device[NAME_SIZE];

	read_first_line(device, sizeof(device), "%s/amplifier", deflection->dir);
	for_each_chip(chips, chip) {
		bool paired = !strcmp(chip->device, device);

		if (chip->kind != KA2504 || !device[0] ||
		    (!paired && strcmp(chip->monitor_name, deflection->monitor_name)))
			continue;

		free(chip->monitor_name);
		chip->monitor_name = xasprintf("%s",
					       paired ? deflection->monitor_name : chip->device);
	}
}

/* Orders chips by monitor, then by kind, then by name, for qsort(). */
static int chip_compare(const void *left, const void *right)
{
	const struct chip *a = left, *b = right;
	int order = strverscmp(a->monitor_name, b->monitor_name);

	if (order)
		return order;
	if (a->kind != b->kind)
		return (int)(a->kind - b->kind);

	return strverscmp(a->name, b->name);
}

/* Lists every chip that has a driver bound, without opening any. Release with chips_free(). */
void chips_scan(struct chip_list *chips)
{
	*chips = (struct chip_list){ };

	for_each_chip_kind(kind) {
		char *pattern = xasprintf("/sys/bus/%s/drivers/%s/*/controls",
					  control_tables[kind].bus, control_tables[kind].driver);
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
			assign_amplifier(chips, chip);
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

/* Returns the chip whose name, kernel device name or V4L2 node is @name, or NULL. */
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

/*
 * Returns the name of the monitor that @name refers to, or NULL. @name is a monitor's name, or
 * anything that chips_find() accepts. The caller frees the result.
 */
static char *find_monitor(const struct chip_list *chips, const char *name)
{
	const struct chip *named = chips_find(chips, name);

	for_each_chip(chips, chip) {
		if (chip == named || !strcmp(name, chip->monitor_name))
			return xasprintf("%s", chip->monitor_name);
	}

	return NULL;
}

/*
 * Scans for chips, and keeps those of the monitors in @names, which ends with NULL. Keeps all if
 * @names is empty. Fails if a name matches nothing, but still keeps the monitors that do match.
 */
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

/* Returns the first chip of this @kind, or NULL. */
struct chip *chips_first(const struct chip_list *chips, enum chip_kind kind)
{
	for_each_chip(chips, chip) {
		if (chip->kind == kind)
			return chip;
	}

	return NULL;
}

/*
 * Fails if @chips has two chips of one kind, since a control's name would then be ambiguous. One
 * CRT and one panel can be used together, because their controls have different names.
 */
int chips_check_unambiguous(const struct chip_list *chips)
{
	struct chip *found;

	for_each_chip_kind(kind) {
		if (chips_find_only(chips, kind, &found))
			return BAD_USAGE;
	}

	return 0;
}

/* Returns the slice of @chips that starts at @first and belongs to the same monitor. */
struct chip_list chips_of_monitor(const struct chip_list *chips, struct chip *first)
{
	struct chip_list monitor = { first };
	size_t remaining = chips->count ? chips->list + chips->count - first : 0;

	while (monitor.count < remaining &&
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

/*
 * Selects the monitors in @names, checks that there is at most one chip of each kind, and opens all
 * of them.
 */
int chips_open_selected(struct chip_list *chips, const char * const *names)
{
	int ret;

	ret = chips_select(chips, names);
	if (ret)
		return ret;

	ret = chips_check_unambiguous(chips);
	if (ret)
		return ret;

	return chips_open(chips);
}

/*
 * Calls @act for each monitor, and carries on if one fails. The failure message then joins those of
 * all the monitors that failed. With @together, calls @act once, for all @chips.
 */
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

/*
 * Sets @found to the control whose name is @text. @chips may hold several monitors, as long as only
 * one has that kind of chip. If there is no such control, the message says why.
 */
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
				    control_tables[kind].name);
		return fail("%s is a control of the %s, and there is none here", name,
			    control_tables[kind].name);
	}

	if (!strcmp(name, "xray_reset") || !strcmp(name, "service_mode"))
		return fail("%s is not a control but a file in the KB2512's sysfs directory, which only root may write",
			    name);

	if (!strcmp(name, "degauss"))
		return fail("degauss is not a setting but a command: rasterctl degauss");

	return fail("no control '%s'%s", text, field_suggest_name(name));
}

/* Takes a snapshot of the first chip of each kind. A missing or closed chip has no values. */
void chips_snapshot(const struct chip_list *chips, struct chip_snapshots *snapshots)
{
	for_each_chip_kind(kind) {
		const struct chip *chip = chips_first(chips, kind);
		const struct chip missing = { kind };

		chip_snapshot(chip ?: &missing, &snapshots->of[kind]);
	}
}

/*
 * Writes the staged values, with one request for each chip. If a chip fails, restores the previous
 * values of those already written. Clears the staged values in either case.
 */
int chips_commit(struct chip_list *chips)
{
	int ret = 0;

	for_each_chip(chips, chip) {
		int error = chip_write_staged(chip, false);
		const struct chip *not_restored = NULL;

		if (!error)
			continue;

		for (struct chip *done = chips->list; done < chip; done++) {
			if (chip_write_staged(done, true))
				not_restored = done;
		}

		if (not_restored)
			ret = fail("%s: %s; and %s could not be put back", chip->name,
				   strerror(error), not_restored->name);
		else
			ret = fail("%s: %s; nothing was changed", chip->name, strerror(error));
		break;
	}

	for_each_chip(chips, chip)
		chip_unstage(chip, !ret);

	return ret;
}
