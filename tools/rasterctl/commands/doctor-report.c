// SPDX-License-Identifier: GPL-2.0-only
/*
 * doctor --report: prints all that a bug report needs.
 *
 * People post this text in public. So each part names what it prints, and none copies a whole file
 * or log, which could hold a host name, a serial number or another program's lines.
 */

#include <ctype.h>
#include <errno.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#include "base/alloc.h"
#include "base/shell.h"
#include "base/sysfs.h"
#include "commands/commands.h"
#include "commands/doctor.h"
#include "monitor/system-log.h"
#include "profile/syntax.h"

#define LOG_LINES	100
#define TIMEOUT_S	30

static void print_heading(const char *title)
{
	report_text("\n== %s ==\n", title);
}

/* Says what could not be read, if @status is an error. */
static void print_failure(int status)
{
	if (status)
		report_text("Could not read: %s\n", last_failure());
}

/* Prints the output of @command after @label, or else that it cannot be had. */
static void print_command(const char *label, const char *command)
{
	char *output;

	if (shell_run(command, TIMEOUT_S, -1, &output) || !output[0])
		report_text("%s: could not be read\n", label);
	else
		report_text("%s: %s", label, output);
	free(output);
}

static void print_system(void)
{
	struct utsname system;
	char model[128];

	print_heading("System");
	uname(&system);
	report_text("rasterctl: " VERSION "\n");
	print_command("Drivers in DKMS", "PATH=$PATH:/usr/sbin dkms status raster");
	report_text("Kernel: %s %s\n", system.release, system.machine);
	print_command("Distribution", ". /etc/os-release && echo \"$PRETTY_NAME\"");

	if (read_first_line(model, sizeof(model), DEVICE_TREE "/model") ||
	    read_first_line(model, sizeof(model), "/sys/class/dmi/id/product_name"))
		report_text("Board: %s\n", model);
	else
		report_text("Board: could not be read\n");
}

static bool holds_strings(const struct dt_property *property)
{
	for (size_t i = 0; i < property->size; i++) {
		bool ends_string = !property->bytes[i] && i && property->bytes[i - 1];

		if (!ends_string && !isprint((unsigned char)property->bytes[i]))
			return false;
	}

	return property->size && !property->bytes[property->size - 1];
}

static void print_property(const char *name, const struct dt_property *property)
{
	report_text("  %s", name);
	if (holds_strings(property)) {
		for_each_string(property, string)
			report_text(" \"%s\"", string);
	} else {
		for (size_t i = 0; i < property->size / sizeof(uint32_t); i++)
			report_text(" %u", dt_property_cell(property, i));
	}
	report_text("\n");
}

static void print_node(const struct dt_node *node)
{
	char *pattern = xasprintf("%s/*", node->path);
	struct dt_property property;
	glob_t files = { };

	report_text("%s%s\n", node->path + strlen(DEVICE_TREE), node->enabled ? "" : " (disabled)");
	glob(pattern, GLOB_MARK, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc; i++) {
		const char *name = basename(files.gl_pathv[i]);

		if (name[0] && strcmp(name, "name") &&
		    dt_read_property(node->path, name, &property))
			print_property(name, &property);
	}
	globfree(&files);
	free(pattern);
}

static void print_device_tree(void)
{
	struct device_tree tree;

	print_heading("Device tree");
	dt_read_tree(&tree);
	if (!tree.count)
		report_text("Could not read: this board has no device tree\n");

	for_each_node(&tree, node) {
		if (dt_is_compatible(node->path, "samsung,k[ab]25*") ||
		    dt_is_compatible(node->path, "adi,add8502") ||
		    dt_is_compatible(node->path, "raster,*"))
			print_node(node);
	}
	dt_free_tree(&tree);
}

/* Returns whether an overlay is Raster's, or sets up the video, a bus or an expander for it. */
static bool overlay_matters(const char *name)
{
	static const char * const prefixes[] = { "raster-", "vc4-", "i2c", "spi", "mcp23", "pwm" };

	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++) {
		if (!strncmp(name, prefixes[i], strlen(prefixes[i])))
			return true;
	}

	return false;
}

/* Prints those overlays' lines with their parameters, and the parameters of the board itself. */
static void print_config_lines(void)
{
	struct boot_config config;
	bool matters = true;

	print_heading("config.txt");
	boot_config_read(&config);
	if (!config.dir || config.error)
		report_text("Could not read: %s\n", config.error ?: "there is no config.txt");

	for_each_boot_line(&config, line) {
		if (boot_line_is_overlay(line))
			matters = !line->value[0] || overlay_matters(line->value);
		if (matters && (boot_line_is_overlay(line) || boot_line_is_parameters(line)))
			report_text("%s: %s%s%s=%s%s\n", line->place, line->filter,
				    line->filter[0] ? " " : "", line->key, line->value,
				    line->is_cut ? " (cut here)" : "");
	}
	boot_config_free(&config);
}

/* Prints a profile as 'rasterctl check' does, and so without its owner's comments. */
static int print_profile(struct engine *engine, void *data)
{
	int ret = engine_load_profile(engine);
	char *text;

	report_text("# %s\n", engine->monitor_name);
	print_failure(ret);
	if (!ret && !engine->profile)
		report_text("Nothing is saved.\n");
	if (ret || !engine->profile)
		return 0;

	text = profile_to_text(engine->profile, false);
	report_text("%s", text);
	free(text);

	return 0;
}

static void print_monitors(void)
{
	const struct options none = { };
	struct chip_list chips = { };

	print_heading("Status");
	print_failure(cmd_status(&none, &chips));
	chips_free(&chips);

	print_heading("Controls");
	print_failure(cmd_get(&none, &chips));

	print_heading("Profiles");
	engine_run_per_monitor(&chips, false, NULL, NULL, print_profile, NULL);
	chips_free(&chips);
}

static void print_log(void)
{
	char *lines;
	int ret;

	print_heading("Log");
	ret = system_log_journal_lines(LOG_LINES, &lines);
	if (ret) {
		print_failure(ret);
		free(lines);
		ret = system_log_kernel_lines(LOG_LINES, &lines);
		print_failure(ret);
	}
	if (!ret)
		report_text("%s", lines);
	free(lines);
}

/* Prints every part of the report, up to the heading under which doctor's findings follow. */
void doctor_print_report(void)
{
	report_text("Raster's report\n");
	print_system();
	print_device_tree();
	print_config_lines();
	print_monitors();
	print_log();
	print_heading("Findings");
}
