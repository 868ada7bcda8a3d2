// SPDX-License-Identifier: GPL-2.0-only
/* import */

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "capture/assumptions.h"
#include "capture/import-warnings.h"
#include "capture/overlay-text.h"
#include "commands/commands.h"
#include "settings/import.h"

#define WIDTH	78

/* Where the profile follows on standard output, all else is its comments. */
static const char *margin;

static void say_lines(const char *text)
{
	do {
		int len = strcspn(text, "\n"), tabs = strspn(text, "\t");

		say("%.*s%*s%.*s\n", len ? 2 : 1, margin, 4 * tabs, "", len - tabs, text + tabs);
		text += len;
	} while (*text++);
}

static __printf(1, 2) void tell(const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = vformat(fmt, args);
	va_end(args);

	say_lines(text);
	free(text);
}

/* Checks the drivers' assumptions. Fails if the capture contradicts one dangerously. */
static int check_assumptions(const char *path, const struct outcome *outcome,
			     struct reading *readings)
{
	int ret = 0;

	evidence_weigh(outcome, readings);
	for (const struct reading *each = readings; each < readings + NUM_READINGS; each++) {
		report_append("readings", json_pack("{ss ss ss ss}", "id", each->id, "reading",
						    each->claim, "verdict",
						    verdict_name(each->verdict), "evidence",
						    each->evidence));
		if (each->verdict == VERDICT_CONTRADICTS && !each->consequence)
			ret = fail("%s contradicts the drivers, which assume that %s: %s. Do not connect them to this monitor; hardware.rst has a check that settles it",
				   path, each->claim, each->evidence);
	}

	return ret;
}

static void report_source(const struct capture *capture)
{
	const struct history *chips = capture->outcome.chips;

	tell("From %s with %d-bit addresses:\n%lu bytes for the KB2512, and %lu for the KA2504",
	     capture->format->description, capture->address_bits, chips[KB2512].writes,
	     chips[KA2504].writes);
	report_set("format", json_text(capture->format->id));
	report_set("address_bits", json_integer(capture->address_bits));
}

static void report_codes(const struct outcome *outcome)
{
	json_t *controls = json_object(), *moved = json_object();

	for_each_i2c_kind(kind) {
		for_each_field(kind, i) {
			const struct course *course = &outcome->chips[kind].fields[i];
			const char *name = tables[kind].fields[i].name;

			if (course->written)
				json_object_set_new(controls, name, json_integer(course->last));
			if (!course_moved(course))
				continue;

			if (!json_object_size(moved))
				tell("\n%-26s first  lowest  highest  last", "Moved during the capture:");
			tell("  %-24s %5d %7d %8d %5d", name, course->first, course->lowest,
			     course->highest, course->last);
			json_object_set_new(moved, name,
					    json_pack("{si si si si}", "first", course->first,
						      "lowest", course->lowest, "highest",
						      course->highest, "last", course->last));
		}
	}

	if (!json_object_size(moved))
		tell("\nNothing moved during the capture.");
	report_set("controls", controls);
	report_set("moved", moved);
}

/*
 * Lists the controls that have no value: those that were @left_out, or else those that were
 * never written. Returns whether there are any.
 */
static bool report_missing(const struct outcome *outcome, bool left_out)
{
	const char *key = left_out ? "left_out" : "unwritten";
	char *names = format(left_out ? "Left out as uncertain:" : "Never written:");
	bool any = false;

	report_set(key, json_array());
	for_each_i2c_kind(kind) {
		const struct history *history = &outcome->chips[kind];

		for_each_field(kind, i) {
			const struct raster_field *field = &tables[kind].fields[i];
			size_t column = strlen(strrchr(names, '\n') ?: names);

			if (!field->mask || history->fields[i].written ||
			    (history->left_out >> i & 1) != left_out)
				continue;

			list_add(&names, column + strlen(field->name) < WIDTH ? " " : "\n  ",
				 field->name);
			report_append(key, json_text(field->name));
			any = true;
		}
	}

	if (any)
		tell("\n%s", names);
	free(names);

	return any;
}

static void report_readings(const struct reading *readings)
{
	tell("\nWhat this says of the data sheets' open points:");
	for (unsigned int i = 0; i < NUM_READINGS; i++)
		tell("  %-11s  %s:\n               %s", verdict_name(readings[i].verdict),
		     readings[i].claim, readings[i].evidence);
}

/* Takes @line, which may be NULL. */
static void report_parameters(json_t *config, const char *overlay, char *line)
{
	if (line) {
		tell("\nIn config.txt, directly below dtoverlay=%s%s:\n%s", overlay,
		     *margin ? " and without the #" : "", line);
		json_object_set_new(config, overlay, json_text(line));
	}
	free(line);
}

/* @limits may be NULL. */
static void report_board(const struct outcome *outcome, const struct rate_limits *limits)
{
	struct service_values values = service_values_of(&outcome->chips[KB2512]);
	char *nodes = outcome->chips[KB2512].writes ? describe_deflection_node(&values) : NULL;
	json_t *config = json_object();

	report_parameters(config, "raster-crt",
			  describe_crt_parameters(&values, outcome->not_pairs_line));
	if (values.b_plus != UNSET)
		tell("b_plus_max is the highest code that the controller used, and no\n"
		     "command can pass it. To go higher, see \"B+\" in setup.rst.");
	if (outcome->not_pairs_line) {
		char *node = describe_single_writes_node();

		list_add(&nodes, "\n\n", node);
		free(node);
	}
	if (limits) {
		char *node = describe_chassis_node(limits);

		report_parameters(config, "raster-chassis", describe_chassis_parameters(limits));
		report_set("limits", json_pack("{si si si si}", "line_min", limits->line_min,
					       "line_max", limits->line_max, "frame_min",
					       limits->frame_min, "frame_max", limits->frame_max));
		list_add(&nodes, "\n\n", node);
		free(node);
	}

	if (nodes)
		tell("\nOr in a device tree%s:\n%s",
		     limits ? ", where the chassis goes in the root and needs its sync inputs" : "",
		     nodes);
	report_set("config", config);
	report_set("device_tree", json_text(nodes));
	free(nodes);
}

int cmd_import(const struct options *options, struct chips *chips)
{
	const char *path = options->args[0], *output = options->output;
	struct reading readings[NUM_READINGS];
	struct capture capture;
	struct edid edid = { };
	char *text;

	if (options->edid && !strcmp(options->edid, "-") && !strcmp(path, "-"))
		return misuse("only one of the capture and the EDID can be standard input");
	if (options->edid && edid_read(options->edid, &edid))
		return FAILED;
	if (capture_read(path, &capture) || check_assumptions(path, &capture.outcome, readings))
		return FAILED;

	evidence_leave_out_doubtful(&capture.outcome, readings);

	output = output && strcmp(output, "-") ? output : NULL;
	text = imported_text(&capture.outcome);
	if (output && imported_write(output, text)) {
		free(text);
		return FAILED;
	}

	margin = output ? "" : "# ";
	report_source(&capture);
	report_codes(&capture.outcome);
	if (!report_missing(&capture.outcome, false))
		tell("\nEvery control was written.");
	report_missing(&capture.outcome, true);
	report_readings(readings);
	report_board(&capture.outcome, edid.range == EDID_RANGE_VALID ? &edid.limits : NULL);

	say(output ? "\nThe profile is in %s\n" : "\n%s", output ?: text);
	report_set("profile", json_text(text));
	free(text);

	doubts_note(&capture, readings);
	if (options->edid)
		doubts_note_edid(&edid);

	return 0;
}
