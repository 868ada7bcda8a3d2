// SPDX-License-Identifier: GPL-2.0-only
/* list and status */

#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "report.h"
#include "status.h"

/* Starts a monitor's report with its name and chips. */
static json_t *describe_monitor(const struct chips *chips, const struct chip *first)
{
	char *profile = chip_profile_path(first);
	json_t *list = json_array(), *monitor;

	for_each_chip(chips, chip) {
		if (strcmp(chip->monitor, first->monitor))
			continue;

		json_array_append_new(list, json_pack("{ss ss ss ss?}", "name", chip->name,
						      "model", tables[chip->kind].name,
						      "sysfs", chip->dir, "node", chip->node));
	}

	monitor = json_pack("{ss ss so}", "name", first->monitor, "profile", profile,
			    "chips", list);
	free(profile);

	return monitor;
}

int cmd_list(const struct options *options, struct chips *chips)
{
	int ret = chips_select(chips, options->devices);

	report_set("monitors", json_array());
	for_each_chip(chips, chip) {
		if (chip_starts_monitor(chips, chip)) {
			say("%s\n", chip->monitor);
			report_append("monitors", describe_monitor(chips, chip));
		}
		say("  %-22s %s\n", chip->name, chip->node ?: "(no node)");
	}

	return ret;
}

static void describe_deflection(const struct chip *chip, json_t *monitor)
{
	struct status status;
	json_t *details;

	status_read(chip, &status);

	if (status.error) {
		say("  status   unknown: %s\n", strerror(status.error));
		details = json_pack("{sn sn so sn sn sn}", "h_lock", "v_lock", "xray",
				    status.xray ? json_true() : json_null(), "sync", "h_polarity",
				    "v_polarity");
	} else {
		say("  lock     H %s, V %s\n", status.h_lock ? "locked" : "unlocked",
		    status.v_lock ? "locked" : "unlocked");
		say("  sync     %s", status.sync);
		if (strcmp(status.sync, "none"))
			say(", H %s, V %s", status.h_polarity, status.v_polarity);
		say("\n  X-ray    %s\n", status.xray ? "TRIPPED" : "not tripped");
		details = json_pack("{sb sb sb ss ss ss}", "h_lock", status.h_lock, "v_lock",
				    status.v_lock, "xray", status.xray, "sync", status.sync,
				    "h_polarity", status.h_polarity, "v_polarity",
				    status.v_polarity);
	}

	json_object_update_new(monitor, details);
	json_object_set_new(monitor, "state", json_string(status.state));
}

static void describe_screen(const struct chips *chips, const char *name, json_t *monitor)
{
	json_t *list = json_array();
	struct reasons reasons;

	why_dark(chips, name, &reasons);
	say("  screen   %s\n", reasons.count ? "dark, because" : "on");
	for (unsigned int i = 0; i < reasons.count; i++) {
		say("           %s\n", reasons.texts[i]);
		json_array_append_new(list, json_string(reasons.texts[i]));
	}

	json_object_set_new(monitor, "dark", json_boolean(reasons.count));
	json_object_set_new(monitor, "reasons", list);
}

int cmd_status(const struct options *options, struct chips *chips)
{
	int ret = chips_select(chips, options->devices);

	for_each_chip(chips, first) {
		const struct chip *deflection = NULL;
		json_t *monitor;

		if (!chip_starts_monitor(chips, first))
			continue;

		monitor = describe_monitor(chips, first);
		say("%s:", first->monitor);
		for_each_chip(chips, chip) {
			if (strcmp(chip->monitor, first->monitor))
				continue;
			say(" %s", chip->name);
			if (chip->kind == KB2512)
				deflection = chip;
		}
		say("\n");

		if (deflection)
			describe_deflection(deflection, monitor);
		describe_screen(chips, first->monitor, monitor);
		report_append("monitors", monitor);
	}

	return ret;
}
