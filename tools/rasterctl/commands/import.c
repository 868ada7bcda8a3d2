// SPDX-License-Identifier: GPL-2.0-only
/* The import command: makes a profile from a capture of the original controller's I2C traffic. */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "capture/assumptions.h"
#include "capture/import-warnings.h"
#include "capture/overlay-text.h"
#include "commands/commands.h"
#include "commands/profile-action.h"
#include "settings/import.h"

#define WRAP_COLUMN	78

/*
 * Starts each line of the report. It is "# " when the profile follows on standard output, so that
 * the whole output is a valid profile.
 */
static const char *line_prefix;

/* Prints each line of @text after line_prefix, with four spaces for each leading tab. */
static void print_prefixed(const char *text)
{
	do {
		int len = strcspn(text, "\n"), tabs = strspn(text, "\t");

		report_text("%.*s%*s%.*s\n", len ? 2 : 1, line_prefix, 4 * tabs, "", len - tabs,
			    text + tabs);
		text += len;
	} while (*text++);
}

static __printf(1, 2) void print_lines(const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = xvasprintf(fmt, args);
	va_end(args);

	print_prefixed(text);
	free(text);
}

/*
 * Checks the drivers' assumptions about the chips against the capture, and adds the verdicts to
 * the JSON report. Fails if the capture contradicts one in a way that is dangerous.
 */
static int verify_assumptions(const char *path, const struct replay_result *replayed,
			      struct assumption *assumptions)
{
	int ret = 0;

	check_assumptions(replayed, assumptions);
	for (const struct assumption *each = assumptions; each < assumptions + NUM_ASSUMPTIONS;
	     each++) {
		report_append("readings", json_pack("{ss ss ss ss}", "id", each->id, "reading",
						    each->claim, "verdict",
						    verdict_name(each->verdict), "evidence",
						    each->evidence));
		if (each->verdict == VERDICT_CONTRADICTS && !each->consequence)
			ret = fail("%s contradicts the drivers, which assume that %s: %s. Do not connect them to this monitor; bench.rst has a check that settles it",
				   path, each->claim, each->evidence);
	}

	return ret;
}

static void report_source(const struct capture *capture)
{
	const struct chip_history *chips = capture->replayed.chips;

	print_lines("From %s with %d-bit addresses:\n%lu bytes for the KB2512, and %lu for the KA2504",
		    capture->format->description, capture->address_bits, chips[KB2512].writes,
		    chips[KA2504].writes);
	report_set("format", json_text(capture->format->id));
	report_set("address_bits", json_integer(capture->address_bits));
}

/* Reports each control's last code, and the range of those that changed during the capture. */
static void report_codes(const struct replay_result *replayed)
{
	json_t *controls = json_object(), *moved = json_object();

	for_each_i2c_chip_kind(kind) {
		for_each_field(kind, i) {
			const struct value_history *values = &replayed->chips[kind].fields[i];
			const char *name = control_tables[kind].fields[i].name;

			if (values->written)
				json_object_set_new(controls, name, json_integer(values->last));
			if (!value_history_changed(values))
				continue;

			if (!json_object_size(moved))
				print_lines("\n%-26s first  lowest  highest  last",
					    "Moved during the capture:");
			print_lines("  %-24s %5d %7d %8d %5d", name, values->first, values->lowest,
				    values->highest, values->last);
			json_object_set_new(moved, name,
					    json_pack("{si si si si}", "first", values->first,
						      "lowest", values->lowest, "highest",
						      values->highest, "last", values->last));
		}
	}

	if (!json_object_size(moved))
		print_lines("\nNothing moved during the capture.");
	report_set("controls", controls);
	report_set("moved", moved);
}

/*
 * Lists the controls that have no value in the profile: if @left_out, those that were left out as
 * uncertain, and otherwise those that were never written. Returns whether there are any.
 */
static bool report_missing(const struct replay_result *replayed, bool left_out)
{
	const char *key = left_out ? "left_out" : "unwritten";
	char *names = xasprintf(left_out ? "Left out as uncertain:" : "Never written:");
	bool any = false;

	report_set(key, json_array());
	for_each_i2c_chip_kind(kind) {
		const struct chip_history *history = &replayed->chips[kind];

		for_each_field(kind, i) {
			const struct raster_field *field = &control_tables[kind].fields[i];
			size_t column = strlen(strrchr(names, '\n') ?: names);

			if (!field->mask || history->fields[i].written ||
			    (history->left_out >> i & 1) != left_out)
				continue;

			str_append(&names,
				   column + strlen(field->name) < WRAP_COLUMN ? " " : "\n  ",
				   field->name);
			report_append(key, json_text(field->name));
			any = true;
		}
	}

	if (any)
		print_lines("\n%s", names);
	free(names);

	return any;
}

static void print_assumptions(const struct assumption *assumptions)
{
	print_lines("\nWhat the capture shows where the data sheets are unclear:");
	for (unsigned int i = 0; i < NUM_ASSUMPTIONS; i++)
		print_lines("  %-11s  %s:\n               %s", verdict_name(assumptions[i].verdict),
			    assumptions[i].claim, assumptions[i].evidence);
}

/* Reports the config.txt @line for @overlay, and frees it. Does nothing if @line is NULL. */
static void report_parameters(json_t *config, const char *overlay, char *line)
{
	if (line) {
		print_lines("\nIn config.txt, directly below dtoverlay=%s%s:\n%s", overlay,
			    *line_prefix ? " and without the #" : "", line);
		json_object_set_new(config, overlay, json_text(line));
	}
	free(line);
}

/* Reports what belongs in config.txt or the device tree rather than in the profile. */
static void report_board(const struct replay_result *replayed, const struct edid *edid)
{
	const struct rate_limits *limits = edid->range == EDID_RANGE_VALID ? &edid->limits : NULL;
	struct service_values values = service_values_from_history(&replayed->chips[KB2512]);
	char *nodes = replayed->chips[KB2512].writes ? format_deflection_node(&values) : NULL;
	json_t *config = json_object();

	report_parameters(config, "raster-crt",
			  format_crt_parameters(&values, replayed->not_pairs_line));
	if (values.b_plus != UNSET)
		print_lines("b_plus_max is the highest code that the controller used, and no\n"
			    "command can pass it. To go higher, see \"B+\" in setup.rst.");
	if (replayed->not_pairs_line) {
		char *node = format_single_writes_node();

		str_append(&nodes, "\n\n", node);
		free(node);
	}
	if (limits) {
		char *node = format_chassis_node(limits);

		print_lines("\nThe limits come from the EDID of %s. Check that this is your CRT.",
			    edid->names);
		report_set("edid_name", json_text(edid->names));
		report_parameters(config, "raster-chassis", format_chassis_parameters(limits));
		report_set("limits", json_pack("{si si si si}", "line_min", limits->line_min,
					       "line_max", limits->line_max, "frame_min",
					       limits->frame_min, "frame_max", limits->frame_max));
		str_append(&nodes, "\n\n", node);
		free(node);
	}

	if (nodes)
		print_lines("\nOr in a device tree%s:\n%s",
			    limits ?
			    ", where the chassis goes in the root and needs its sync inputs" : "",
			    nodes);
	report_set("config", config);
	report_set("device_tree", json_text(nodes));
	free(nodes);
}

/*
 * Sets @path to the capture's, and with --mode @selector to the signal or mode. That is the value
 * of --mode=, or else the words before or after the capture, since users do not always quote them.
 */
static int parse_arguments(const struct options *options, const char **path,
			   struct profile_selector *selector)
{
	int count = options->count, last = count - 1, ret;
	char *name = NULL;

	*path = options->args[0];
	if (!options->mode)
		return count > 1 ? fail_usage("import takes one capture") : 0;
	if (!options->output || !strcmp(options->output, "-"))
		return fail_usage("--mode adds a section to a profile, so name that with -o");

	if (!strcmp(options->args[last], "-") || !access(options->args[last], F_OK))
		*path = options->args[last];
	if (options->mode_name)
		str_append(&name, " ", options->mode_name);
	for (int i = 0; i < count; i++) {
		if (options->args[i] != *path)
			str_append(&name, " ", options->args[i]);
	}
	if (!name)
		return fail_usage("import needs a capture, and --mode a signal such as '%s'",
				  SIGNAL_EXAMPLE);

	ret = parse_mode_argument(name, selector);
	free(name);

	return ret;
}

int cmd_import(const struct options *options, struct chip_list *chips)
{
	const char *path, *output = options->output;
	struct profile_selector selector = { };
	char name[SELECTOR_NAME_SIZE];
	struct assumption assumptions[NUM_ASSUMPTIONS];
	struct capture capture;
	struct edid edid = { };
	char *text = NULL;
	int ret;

	if (parse_arguments(options, &path, &selector))
		return BAD_USAGE;
	if (options->edid && !strcmp(options->edid, "-") && !strcmp(path, "-"))
		return fail_usage("only one of the capture and the EDID can be standard input");
	if (options->edid && edid_read(options->edid, &edid))
		return FAILED;
	if (capture_read(path, &capture) ||
	    verify_assumptions(path, &capture.replayed, assumptions))
		return FAILED;

	leave_out_doubtful_values(&capture.replayed, assumptions);

	if (output && !strcmp(output, "-"))
		output = NULL;
	if (options->mode) {
		ret = import_add_section(output, &capture.replayed, &selector, &text);
	} else {
		text = import_profile_text(&capture.replayed);
		ret = output ? import_write_profile(output, text) : 0;
	}
	if (ret) {
		free(text);
		return ret;
	}

	line_prefix = output ? "" : "# ";
	report_source(&capture);
	report_codes(&capture.replayed);
	if (!report_missing(&capture.replayed, false))
		print_lines("\nEvery control was written.");
	report_missing(&capture.replayed, true);
	print_assumptions(assumptions);
	report_board(&capture.replayed, &edid);

	if (options->mode)
		report_text("\nThe geometry for %s is in %s\n", selector_name(&selector, name),
			    output);
	else if (output)
		report_text("\nThe profile is in %s\n", output);
	else
		report_text("\n%s", text);
	report_set("profile", json_text(text));
	free(text);

	import_warnings_report(&capture, assumptions);
	if (options->edid)
		import_warnings_report_edid(&edid);

	return 0;
}
