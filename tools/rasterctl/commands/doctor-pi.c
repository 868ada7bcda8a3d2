// SPDX-License-Identifier: GPL-2.0-only
/*
 * The doctor command's checks of a Raspberry Pi. The firmware silently ignores errors in
 * config.txt, so these checks compare that file with the device tree that the kernel was given.
 */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "commands/doctor.h"
#include "display/pixel-clock.h"
#include "model/value.h"
#include "monitor/boot-config.h"
#include "monitor/pins.h"
#include "ui/findings.h"

#define PREFIX		"raster-"
#define FIRMWARE_KMS	"vc4-fkms-v3d"
#define COPY_CURE	"sudo /usr/share/raster/raster-overlays install (in /usr/local after make install), then reboot"
#define CLOCK_CURE	"choose timings with one of the clocks that raspberry-pi.rst lists for this model, then reboot"
#define FIRMWARE_CURE	"reboot if the line is new; otherwise 'sudo vclog -m' shows how the firmware handled it"

enum { CRT, CRT_CHASSIS };

/* Raster's overlays, each with a pattern for the compatible string of the node that it adds */
static const struct overlay {
	const char *name;
	const char *compatible;
} overlays[] = {
	[CRT] = { PREFIX "crt", "samsung,k@(a2504|b2512)" },
	[CRT_CHASSIS] = { PREFIX "chassis", "raster,crt-chassis" },
	{ PREFIX "add8502", "adi,add8502" },
	{ PREFIX "i2c", "i2c-gpio" },
	{ PREFIX "spi", "spi-gpio" },
};

/* The overlay parameters that the tube's safety depends on, and the property cell that each sets */
static const struct parameter {
	const char *name;
	const struct overlay *overlay;
	const char *property;
	unsigned int cell;
} parameters[] = {
	{ "h_duty", &overlays[CRT], "samsung,h-duty" },
	{ "free_run", &overlays[CRT], "samsung,free-run-frequency" },
	{ "b_plus", &overlays[CRT], "samsung,b-plus" },
	{ "b_plus_max", &overlays[CRT], "samsung,b-plus-range", 1 },
	{ "b_plus_safe", &overlays[CRT], "samsung,b-plus-safe" },
	{ "b_plus_slew", &overlays[CRT], "samsung,b-plus-slew-rate" },
	{ "heartbeat", &overlays[CRT], "heartbeat-gpios", 1 },
	{ "line_min", &overlays[CRT_CHASSIS], "raster,line-rate-range-hz" },
	{ "line_max", &overlays[CRT_CHASSIS], "raster,line-rate-range-hz", 1 },
	{ "frame_min", &overlays[CRT_CHASSIS], "raster,frame-rate-range-hz" },
	{ "frame_max", &overlays[CRT_CHASSIS], "raster,frame-rate-range-hz", 1 },
};

static void add_pin_number(char **numbers, unsigned int pin)
{
	char number[12];

	snprintf(number, sizeof(number), "%u", pin);
	str_append(numbers, ", ", number);
}

/* Reports each pair of devices or lines that claim the same pins. */
static void check_pins(const struct device_tree *tree, const struct boot_config *config)
{
	struct pin pins[HEADER_PINS];
	char *free_pins = NULL;

	pins_read(tree, config, pins);
	for (unsigned int i = 0; i < HEADER_PINS; i++) {
		if (!pins[i].owner)
			add_pin_number(&free_pins, i);
	}

	for (unsigned int first = 0; first < HEADER_PINS; first++) {
		const struct pin pair = pins[first];
		char *numbers = NULL;

		for (unsigned int i = first; pair.conflicting_owner && i < HEADER_PINS; i++) {
			if (pins[i].owner == pair.owner &&
			    pins[i].conflicting_owner == pair.conflicting_owner) {
				add_pin_number(&numbers, i);
				pins[i].conflicting_owner = NULL;
			}
		}

		if (numbers)
			report_problem("pin-claimed-twice",
				       xasprintf("GPIO %s is claimed twice: by %s and by %s",
						 numbers, pair.owner, pair.conflicting_owner),
				       "in config.txt, turn one of the two off or move it to a free GPIO (raspberry-pi.rst has examples); free on this board: %s",
				       free_pins ?: "none");
		free(numbers);
	}
	free(free_pins);
}

static void check_firmware_kms(const struct boot_config *config)
{
	for_each_boot_setting(config, line) {
		if (!strncmp(line->overlay, FIRMWARE_KMS, strlen(FIRMWARE_KMS)) &&
		    !line->parameter[0] && boot_filter_may_apply(line->filter))
			report_warning("firmware-kms",
				       xasprintf("%s: with " FIRMWARE_KMS " the firmware makes the video, so vc4-kms-dpi-generic and its timings do not work, and the monitor may get another mode than you set",
						 line->file_line),
				       "replace it with dtoverlay=vc4-kms-v3d, then reboot; if your video board needs it, check the rates with 'rasterctl status' before you switch the monitor on");
	}
}

/* Checks the pixel clock in the timings of the DPI output with the device tree node @panel. */
static void check_pixel_clock(const struct dt_node *panel)
{
	char *timing = xasprintf("%s/panel-timing", panel->path);
	double wanted_hz = dt_read_cell(timing, "clock-frequency");
	/* DRM keeps a clock in whole kilohertz. */
	struct pixel_clock clock = dpi_pixel_clock(1e3 * floor(wanted_hz / 1e3));

	if (wanted_hz && clock.is_wrong)
		report_problem("pixel-clock",
			       xasprintf("this Pi cannot make the pixel clock of %g MHz and sends %g MHz, so its line rate is %.0f %% of what the timings say",
					 wanted_hz / 1e6, clock.hz / 1e6,
					 100 * clock.hz / wanted_hz),
			       "keep the monitor off; " CLOCK_CURE);
	else if (wanted_hz && clock.jitters)
		report_warning("pixel-clock-jitter",
			       xasprintf("this Pi makes the pixel clock of %g MHz only on average, so vertical edges may look ragged",
					 wanted_hz / 1e6),
			       CLOCK_CURE);
	free(timing);
}

/* Returns the first node of the kind that @overlay adds, or NULL if there is none. */
static const struct dt_node *find_node(const struct device_tree *tree,
				       const struct overlay *overlay, bool must_be_enabled)
{
	for_each_node(tree, node) {
		if ((node->enabled || !must_be_enabled) &&
		    dt_is_compatible(node->path, overlay->compatible))
			return node;
	}

	return NULL;
}

/* Returns whether both overlay files can be read, and have different contents. */
static bool files_differ(const char *one, const char *other)
{
	size_t size, other_size;
	char *bytes = text_read_bytes(one, "an overlay", &size);
	char *other_bytes = text_read_bytes(other, "an overlay", &other_size);
	bool result = bytes && other_bytes &&
		      (size != other_size || memcmp(bytes, other_bytes, size));

	free(bytes);
	free(other_bytes);

	return result;
}

/* Checks that the overlay named on @line was applied, and that its copy in @boot is current. */
static void check_overlay(const struct device_tree *tree, const char *boot,
			  const struct overlay *overlay, const struct boot_setting *line)
{
	char *copy = xasprintf("%s/overlays/%s.dtbo", boot, overlay->name);
	char *original = glob_first_path("/usr/share/raster/overlays/%s.dtbo", overlay->name);
	char *not_applied = xasprintf("%s: %s was not applied", line->file_line, overlay->name);
	const struct dt_node *node = find_node(tree, overlay, false);

	if (access(copy, F_OK) && node)
		report_problem("overlay-missing", xasprintf("the next boot will lack %s", copy),
			       COPY_CURE);
	else if (access(copy, F_OK))
		report_problem("overlay-not-applied",
			       xasprintf("%s: there is no %s", not_applied, copy), COPY_CURE);
	else if (!node && line->filter[0])
		report_problem("overlay-not-applied",
			       xasprintf("%s: it stands under %s", not_applied, line->filter),
			       "put a line [all] above it, then reboot");
	else if (!node)
		report_problem("overlay-not-applied", xasprintf("%s", not_applied), FIRMWARE_CURE);
	else if (!find_node(tree, overlay, true))
		report_problem("overlay-not-applied",
			       xasprintf("%s: %s is disabled, or its bus is", line->file_line,
					 dt_node_name(node)),
			       "set its bus= parameter to one of the buses in /usr/share/doc/rasterctl/config");
	else if (original && files_differ(original, copy))
		report_warning("stale-overlay",
			       xasprintf("%s is not the one that is installed", copy), COPY_CURE);

	free(not_applied);
	free(original);
	free(copy);
}

static bool tree_has_value(const struct device_tree *tree, const struct parameter *parameter,
			   long val)
{
	struct dt_property property;

	for_each_node(tree, node) {
		if (node->enabled && dt_read_property(node->path, parameter->property, &property) &&
		    dt_property_cell(&property, parameter->cell) == (unsigned long)val)
			return true;
	}

	return false;
}

/* Checks that the device tree has the value that @line gives to @parameter. */
static void check_parameter(const struct device_tree *tree, const struct parameter *parameter,
			    const struct boot_setting *line)
{
	const char *value = line->value;
	char *cause;
	long val;

	/* A filter such as a serial number may be meant for another board. */
	if (!boot_filter_applies(line->filter) || !find_node(tree, parameter->overlay, true) ||
	    (parse_number(value, &val) && tree_has_value(tree, parameter, val)))
		return;

	cause = xasprintf("%s: %s=%s is not in force", line->file_line, parameter->name, value);
	if (strcmp(line->overlay, parameter->overlay->name))
		report_problem("parameter-not-applied", cause,
			       "move it to directly below dtoverlay=%s, then reboot",
			       parameter->overlay->name);
	else if (value[0] == '0' || value[strspn(value, "0123456789")])
		report_problem("parameter-not-applied", cause,
			       "write a decimal number and nothing else, then reboot: a leading 0 makes it octal");
	else
		report_problem("parameter-not-applied", cause, FIRMWARE_CURE);
}

/* Returns the last line of config.txt that loads @overlay, or NULL. */
static const struct boot_setting *find_overlay_line(const struct boot_config *config,
						    const char *overlay)
{
	const struct boot_setting *found = NULL;

	for_each_boot_setting(config, line) {
		if (!line->parameter[0] && !strcmp(line->overlay, overlay))
			found = line;
	}

	return found;
}

/* Returns the last setting of @parameter that is not meant for another model, or NULL. */
static const struct boot_setting *find_parameter_line(const struct boot_config *config,
						      const char *parameter)
{
	const struct boot_setting *found = NULL;

	for_each_boot_setting(config, line) {
		if (!strcmp(line->parameter, parameter) && boot_filter_may_apply(line->filter))
			found = line;
	}

	return found;
}

static void check_line_lengths(const struct boot_config *config)
{
	const char *last = "";

	for_each_boot_setting(config, line) {
		if (!line->too_long || strncmp(line->overlay, PREFIX, strlen(PREFIX)) ||
		    !strcmp(line->file_line, last))
			continue;

		last = line->file_line;
		report_problem("line-too-long",
			       xasprintf("%s: the firmware cuts this line at %d characters",
					 line->file_line, CONFIG_LINE_LIMIT),
			       "move its last parameters to a dtparam= line below it, then reboot");
	}
}

/* Runs all the checks of this file. Does nothing unless the board is a Raspberry Pi. */
void doctor_check_raspberry_pi(void)
{
	const struct boot_setting *line;
	struct boot_config config;
	struct device_tree tree;

	if (!dt_is_compatible(DEVICE_TREE, "raspberrypi,*"))
		return;

	dt_read_tree(&tree);
	boot_config_read(&config);

	check_pins(&tree, &config);
	check_firmware_kms(&config);
	for_each_node(&tree, node) {
		if (node->enabled && dt_is_compatible(node->path, "panel-dpi"))
			check_pixel_clock(node);
	}
	check_line_lengths(&config);
	for (size_t i = 0; i < ARRAY_SIZE(overlays); i++) {
		line = find_overlay_line(&config, overlays[i].name);
		if (line)
			check_overlay(&tree, config.dir, &overlays[i], line);
	}
	for (size_t i = 0; i < ARRAY_SIZE(parameters); i++) {
		line = find_parameter_line(&config, parameters[i].name);
		if (line)
			check_parameter(&tree, &parameters[i], line);
	}

	boot_config_free(&config);
	dt_free_tree(&tree);
}
