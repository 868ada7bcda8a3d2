// SPDX-License-Identifier: GPL-2.0-only
/* The commands that describe the monitors: status and list. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "base/sysfs.h"
#include "commands/commands.h"
#include "monitor/chassis.h"
#include "monitor/status.h"
#include "settings/engine.h"

/* Returns a monitor and its chips as the JSON object that list and status both report. */
static json_t *monitor_to_json(const struct engine *engine)
{
	json_t *list = json_array();

	for_each_chip(&engine->chips, chip)
		json_array_append_new(list, json_pack("{ss ss ss ss?}", "name", chip->name,
						      "model", control_tables[chip->kind].name,
						      "sysfs", chip->dir, "node", chip->node));

	return json_pack("{ss so so so}", "name", engine->monitor_name, "profile",
			 json_text(engine->own_files.profile), "connector",
			 json_text(engine->own_files.connector), "chips", list);
}

/*
 * Prints the state that @chip shows and since when, and adds both to the JSON object @monitor. The
 * other report_*() functions of this file do the same for their parts.
 */
static void report_state(const struct chip *chip, json_t *monitor)
{
	char state[STATUS_WORD_SIZE], age_ms[24], text[TIME_STAMP_SIZE];
	time_t since = time(NULL);

	read_first_line(state, sizeof(state), "%s/status/state", chip->dir);
	json_object_set_new(monitor, "state", json_string(state));

	/* The drivers that are loaded may be older than rasterctl, until the next boot. */
	if (!read_first_line(age_ms, sizeof(age_ms), "%s/status/state_age_ms", chip->dir)) {
		report_text("  state    %s\n", state[0] ? state : "unknown");
		return;
	}

	since -= atoll(age_ms) / 1000;
	strftime(text, sizeof(text), "%F %T", localtime(&since));
	report_text("  state    %s\n  since    %s\n", state, text);
	json_object_set_new(monitor, "since", json_string(format_time_stamp(since, text)));
}

static void report_deflection(const struct chip *chip, json_t *monitor)
{
	struct deflection_status status;
	json_t *details;

	status_read(chip, &status);
	report_text("  H drive  %s%s%s\n", status.h_drive,
		    strcmp(status.heartbeat, "none") ? ", heartbeat " : "",
		    strcmp(status.heartbeat, "none") ? status.heartbeat : "");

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
	json_object_set_new(monitor, "h_drive", json_string(status.h_drive));
	json_object_set_new(monitor, "heartbeat", json_string(status.heartbeat));
}

/* Lists the controls that the supervisor overrides. This needs no access to the V4L2 nodes. */
static void report_holds(const struct chip_list *chips, json_t *monitor)
{
	json_t *holds = json_object();

	for_each_chip(chips, chip) {
		const struct control_table *table = &control_tables[chip->kind];

		for (unsigned int i = 0; i < table->count; i++) {
			const char *name = table->fields[i].name;
			int code = chip_held_code(chip, name);

			if (code == UNSET)
				continue;

			report_text("%s%s at %d", json_object_size(holds) ? ", " : "  held     ",
				    name, code);
			json_object_set_new(holds, name, json_integer(code));
		}
	}

	if (json_object_size(holds))
		report_text("\n");
	json_object_set_new(monitor, "held", holds);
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

static void report_white_point(const struct engine *engine, json_t *monitor)
{
	int point = engine_white_point(engine);
	char name[WHITE_POINT_TEXT_SIZE];

	if (point)
		report_text("  white    %s%s\n", white_point_name(point, name),
			    engine->state.choices.white.point ?
			    ", selected until the next load or boot" : "");
	json_object_set_new(monitor, "white",
			    json_text(point ? white_point_text(point, name) : NULL));
}

/* Says where a CRT's geometry comes from, and whether watch is running. Null stands for unknown. */
static void report_following(struct engine *engine, json_t *monitor)
{
	const struct chip *first = engine->chips.list;
	const char *geometry = NULL;
	struct layers layers;

	if (chips_first(&engine->chips, KB2512) && !engine->profile_error) {
		engine_detect_input(engine, 0);
		layers = engine_layers(engine);
		if (!engine->input.unknown || layers.selector.signal.line_hz)
			geometry = layers_geometry_source(&layers);
	}
	if (geometry)
		report_text("  geometry %s\n", geometry);
	json_object_set_new(monitor, "geometry", json_text(geometry));

	if (first->fd >= 0 && !chip_is_watched(first))
		report_text("  watch    not running, so the settings do not follow the signal\n");
	json_object_set_new(monitor, "watch",
			    first->fd < 0 ? json_null() : json_boolean(chip_is_watched(first)));
}

static void report_settings(struct engine *engine, json_t *monitor)
{
	const char *preset = engine->state.choices.preset;

	/* A failure to open the chips only means that the board's limits are not checked. */
	chips_open(&engine->chips);
	engine_read(engine);
	if (engine->profile_error)
		report_text("  profile  FAULTY, so it does not load: %s\n", engine->profile_error);
	json_object_set_new(monitor, "profile_error", json_text(engine->profile_error));
	report_following(engine, monitor);

	if (preset[0])
		report_text("  preset   %s\n", preset);
	json_object_set_new(monitor, "preset", json_text(preset[0] ? preset : NULL));
	report_white_point(engine, monitor);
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

static void report_screen(const struct engine *engine, json_t *monitor)
{
	struct no_picture_reasons reasons;

	status_explain_no_picture(&engine->chips, engine_connector(engine), &reasons);
	if (!reasons.count)
		report_text("  screen   on\n");
	else if (reasons.count == reasons.num_uncertain)
		report_text("  screen   may be dark, because\n");
	else
		report_text("  screen   dark, because\n");
	for (unsigned int i = 0; i < reasons.count; i++)
		report_text("           %s\n", reasons.list[i].text);

	json_object_set_new(monitor, "dark", json_boolean(reasons.count));
	status_add_reasons_to_json(&reasons, monitor);
}

int cmd_status(const struct options *options, struct chip_list *chips)
{
	int ret = chips_select(chips, options->devices);

	if (ret)
		chips_free(chips);

	for_each_monitor(chips, each) {
		struct engine engine;
		json_t *monitor;

		engine_init(&engine, &each, NULL, NULL);
		monitor = monitor_to_json(&engine);

		report_text("%s:", each.list->monitor_name);
		for_each_chip(&each, chip)
			report_text(" %s", chip->name);
		report_text("\n");

		if (status_state_chip(&each))
			report_state(status_state_chip(&each), monitor);
		if (chips_first(&each, KB2512))
			report_deflection(chips_first(&each, KB2512), monitor);
		if (chips_first(&each, CHASSIS))
			report_chassis(&each, monitor);
		report_holds(&each, monitor);
		report_settings(&engine, monitor);
		report_bus_errors(&each, monitor);
		report_screen(&engine, monitor);
		report_append("monitors", monitor);
		engine_free(&engine);
	}

	return ret;
}

static int list_monitor(struct engine *engine, void *data)
{
	report_text("%s\n", engine->monitor_name);
	report_append("monitors", monitor_to_json(engine));
	for_each_chip(&engine->chips, chip)
		report_text("  %-22s %s\n", chip->name, chip->node ?: "(no node)");

	return 0;
}

int cmd_list(const struct options *options, struct chip_list *chips)
{
	int ret = chips_select(chips, options->devices);

	if (ret)
		chips_free(chips);

	report_set("monitors", json_array());
	engine_run_per_monitor(chips, false, NULL, NULL, list_monitor, NULL);

	return ret;
}
