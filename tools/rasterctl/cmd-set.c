// SPDX-License-Identifier: GPL-2.0-only
/* get and set */

#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "meaning.h"
#include "report.h"

/* Several monitors are no obstacle as long as only one has the control. */
static int find_control(struct chips *chips, const char *text, struct control **found)
{
	char name[NAME_SIZE];
	struct chip *only;

	normalize_name(name, text);
	for_each_chip(chips, chip) {
		*found = chip_control(chip, name);
		if (*found)
			return chips_one(chips, chip->kind, &only);
	}

	for_each_kind(kind) {
		if (field_find(kind, name) < 0)
			continue;

		chips_one(chips, kind, &only);
		if (only)
			return fail("%s: this board does not wire that pin of the %s", name,
				    tables[kind].name);
		return fail("%s is a control of the %s, and there is none here", name,
			    tables[kind].name);
	}

	if (!strcmp(name, "xray_reset") || !strcmp(name, "service_mode"))
		return fail("%s is not a control but a file of root's, in the KB2512's sysfs directory",
			    name);

	return fail("no control '%s'%s", text, field_suggest(name));
}

static int get_all(struct chips *chips)
{
	if (chips_unambiguous(chips))
		return MISUSED;

	for_each_chip(chips, chip) {
		say("%s[%s]\n", chip == chips->list ? "" : "\n", chip->name);
		for_each_control(chip, control)
			report_control(control);
	}

	return 0;
}

int cmd_get(const struct options *options, struct chips *chips)
{
	int ret = chips_select(chips, options->devices) ?: chips_open(chips);
	struct control *control;

	if (!options->count)
		return ret ?: get_all(chips);

	for (int i = 0; i < options->count && !ret; i++) {
		ret = find_control(chips, options->args[i], &control);
		if (!ret && control->val == UNSET)
			ret = fail("%s does not answer", control->chip->name);
	}

	for (int i = 0; i < options->count && !ret; i++) {
		find_control(chips, options->args[i], &control);
		report_control(control);
	}

	return ret;
}

static int stage(struct control *control, const char *text)
{
	const char *name = control->range.name;
	int val = control->val;

	if (control_is_status(control))
		return fail("%s is a status, and cannot be set", name);
	if (control_is_locked(control))
		return fail("%s is a service control, which can damage the monitor; to unlock it, as root: echo 1 > %s/service_mode",
			    name, control->chip->dir);
	if (parse_change(&control->range, text, &val))
		return FAILED;
	if (control->staged != UNSET && control->staged != val)
		return misuse("%s is given twice", name);

	control->staged = val;

	return 0;
}

int cmd_set(const struct options *options, struct chips *chips)
{
	struct control *control;
	int ret;

	for (int i = 0; i < options->count; i++) {
		if (!strchr(options->args[i], '='))
			return misuse("'%s' is not NAME=VALUE", options->args[i]);
	}

	ret = chips_select(chips, options->devices) ?: chips_open(chips);

	/* This cuts each argument down to its name. */
	for (int i = 0; i < options->count && !ret; i++) {
		char *value = options->args[i];

		ret = find_control(chips, strsep(&value, "="), &control) ?: stage(control, value);
	}

	ret = ret ?: chips_commit(chips);

	for (int i = 0; i < options->count && !ret; i++) {
		find_control(chips, options->args[i], &control);
		report_control(control);
	}

	return ret;
}
