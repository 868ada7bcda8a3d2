// SPDX-License-Identifier: GPL-2.0-only
/* The commands that describe the monitors: status and list. */

#include <math.h>
#include <string.h>

#include "base/report.h"
#include "commands/commands.h"
#include "monitor/chassis.h"
#include "monitor/status.h"
#include "settings/context.h"

/* Returns a monitor and its chips as the JSON object that list and status both report. */
static json_t *monitor_to_json(const struct monitor_context *context)
{
	json_t *list = json_array();

	for_each_chip(&context->chips, chip)
		json_array_append_new(list, json_pack("{ss ss ss ss?}", "name", chip->name,
						      "model", control_tables[chip->kind].name,
						      "sysfs", chip->dir, "node", chip->node));

	return json_pack("{ss so so so}", "name", context->monitor_name, "profile",
			 json_text(context->own_files.profile), "connector",
			 json_text(context->own_files.connector), "chips", list);
}

/*
 * Prints the KB2512's status, and adds it to the JSON object @monitor. The other report_*()
 * functions of this file do the same for their parts.
 */
static void report_deflection(const struct chip *chip, json_t *monitor)
{
	struct deflection_status status;
	json_t *details;

	status_read(chip, &status);
	report_text("  state    %s\n", status.state);
	report_text("  H drive  %s\n", status.h_drive);

	if (status.error) {
		report_text("  status   unknown: %s\n", strerror(status.error));
		details = json_pack("{sn sn so sn sn sn}", "h_lock", "v_lock", "xray",
				    status.xray ? json_true() : json_null(), "sync", "h_polarity",
				    "v_polarity");
	} else {
		report_text("  lock     H %s, V %s\n", status.h_lock ? "locked" : "unlocked",
			    status.v_lock ? "locked" : "unlocked");
		report_text("  sync     %s", status.sync);
		if (strcmp(status.sync, "none"))
			report_text(", H %s, V %s", status.h_polarity, status.v_polarity);
		report_text("\n  X-ray    %s\n", status.xray ? "TRIPPED" : "not tripped");
		details = json_pack("{sb sb sb ss ss ss}", "h_lock", status.h_lock, "v_lock",
				    status.v_lock, "xray", status.xray, "sync", status.sync,
				    "h_polarity", status.h_polarity, "v_polarity",
				    status.v_polarity);
	}

	if (status_service_mode(chip))
		report_text("  service  MODE IS ON; to end it, as root: echo 0 > %s/service_mode\n",
			    chip->dir);

	json_object_update_new(monitor, details);
	json_object_set_new(monitor, "service_mode", json_boolean(status_service_mode(chip)));
	json_object_set_new(monitor, "state", json_string(status.state));
	json_object_set_new(monitor, "h_drive", json_string(status.h_drive));
}

/* Prints a measured rate and its limits, if there are any. @scale is the hertz in one @unit. */
static void print_rate(const char *title, const struct chassis_axis *axis, double scale,
		       const char *unit)
{
	if (axis->hz < 0 && !axis->max)
		return;

	report_text("  %-8s ", title);
	if (axis->hz > 0)
		report_text("%.2f %s", axis->hz / scale, unit);
	else
		report_text("%s", axis->hz < 0 ? "not measured" : axis->input);
	if (axis->max)
		report_text(" (takes %g to %g %s)", axis->min / scale, axis->max / scale, unit);
	report_text("\n");
}

static json_t *rate_to_json(const struct chassis_axis *axis, double units_per_hz)
{
	return axis->hz < 0 ? json_null() : json_integer(llround(axis->hz * units_per_hz));
}

static void report_chassis(const struct chip_list *chips, json_t *monitor)
{
	struct chassis_status status;
	char buf[SIGNAL_NAME_SIZE];
	struct signal signal = { };
	const char *name;

	chassis_read(chips_first(chips, CHASSIS), &status);
	print_rate("line", &status.line, 1000, "kHz");
	print_rate("frame", &status.frame, 1, "Hz");

	chassis_read_signal(chips, false, &signal);
	signal = signal_rounded(&signal);
	name = signal_name(&signal, buf);
	if (name)
		report_text("  signal   %s\n", name);

	json_object_update_new(monitor,
			       json_pack("{so so ss?}",
					 "line_rate_hz", rate_to_json(&status.line, 1),
					 "frame_rate_mhz", rate_to_json(&status.frame, 1000),
					 "signal", name));
}

static void report_white_point(const struct monitor_context *context, json_t *monitor)
{
	int point = context_white_point(context);
	char name[WHITE_POINT_TEXT_SIZE];

	if (point)
		report_text("  white    %s%s\n", white_point_name(point, name),
			    context->state.choices.white.point ?
			    ", selected until the next load or boot" : "");
	json_object_set_new(monitor, "white",
			    json_text(point ? white_point_text(point, name) : NULL));
}

static void report_settings(struct monitor_context *context, json_t *monitor)
{
	const char *preset = context->state.choices.preset;
	bool faulty;

	/* A failure to open the chips only means that the board's limits are not checked. */
	chips_open(&context->chips);
	faulty = context_check_profile(context);
	if (faulty)
		report_text("  profile  FAULTY, so it does not load: %s\n", last_failure());
	json_object_set_new(monitor, "profile_error", json_text(faulty ? last_failure() : NULL));

	if (preset[0])
		report_text("  preset   %s\n", preset);
	json_object_set_new(monitor, "preset", json_text(preset[0] ? preset : NULL));
	report_white_point(context, monitor);
}

static void report_bus_errors(const struct chip_list *chips, json_t *monitor)
{
	json_t *errors = json_object();

	for_each_chip(chips, chip) {
		int error = status_bus_error(chip);

		if (error)
			report_text("  bus      %s: %s\n", chip->name, strerror(error));
		json_object_set_new(errors, chip->name, json_integer(-error));
	}

	json_object_set_new(monitor, "bus_errors", errors);
}

static void report_screen(const struct chip_list *chips, json_t *monitor)
{
	json_t *list = json_array();
	struct no_picture_reasons reasons;

	status_explain_no_picture(chips, &reasons);
	if (!reasons.count)
		report_text("  screen   on\n");
	else if (reasons.count == reasons.num_uncertain)
		report_text("  screen   may be dark, because\n");
	else
		report_text("  screen   dark, because\n");
	for (unsigned int i = 0; i < reasons.count; i++) {
		report_text("           %s\n", reasons.texts[i]);
		json_array_append_new(list, json_string(reasons.texts[i]));
	}

	json_object_set_new(monitor, "dark", json_boolean(reasons.count));
	json_object_set_new(monitor, "reasons", list);
}

int cmd_status(const struct options *options, struct chip_list *chips)
{
	int ret = chips_select(chips, options->devices);

	if (ret)
		chips_free(chips);

	for_each_monitor(chips, each) {
		struct monitor_context context;
		json_t *monitor;

		context_init(&context, &each, NULL, NULL);
		monitor = monitor_to_json(&context);

		report_text("%s:", each.list->monitor_name);
		for_each_chip(&each, chip)
			report_text(" %s", chip->name);
		report_text("\n");

		if (chips_first(&each, KB2512))
			report_deflection(chips_first(&each, KB2512), monitor);
		if (chips_first(&each, CHASSIS))
			report_chassis(&each, monitor);
		report_settings(&context, monitor);
		report_bus_errors(&each, monitor);
		report_screen(&each, monitor);
		report_append("monitors", monitor);
		context_free(&context);
	}

	return ret;
}

static int list_monitor(struct monitor_context *context, void *data)
{
	report_text("%s\n", context->monitor_name);
	report_append("monitors", monitor_to_json(context));
	for_each_chip(&context->chips, chip)
		report_text("  %-22s %s\n", chip->name, chip->node ?: "(no node)");

	return 0;
}

int cmd_list(const struct options *options, struct chip_list *chips)
{
	int ret = chips_select(chips, options->devices);

	if (ret)
		chips_free(chips);

	report_set("monitors", json_array());
	context_run_per_monitor(chips, false, NULL, NULL, list_monitor, NULL);

	return ret;
}
