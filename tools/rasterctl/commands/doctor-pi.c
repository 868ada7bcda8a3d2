// SPDX-License-Identifier: GPL-2.0-only
/* The doctor command's checks of a Raspberry Pi's pins and video output. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "commands/doctor.h"
#include "display/pixel-clock.h"
#include "monitor/pins.h"
#include "ui/findings.h"

#define FIRMWARE_KMS	"vc4-fkms-v3d"
#define CLOCK_CURE	"choose timings with one of the clocks that raspberry-pi.rst lists for this model, then reboot"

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
	for_each_boot_line(config, line) {
		if (boot_line_is_overlay(line) && line->use != BOOT_NEVER &&
		    !strncmp(line->value, FIRMWARE_KMS, strlen(FIRMWARE_KMS)))
			report_warning("firmware-kms",
				       xasprintf("%s: with " FIRMWARE_KMS " the firmware makes the video, so vc4-kms-dpi-generic and its timings do not work, and the monitor may get another mode than you set",
						 line->place),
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

/* Also checks config.txt and the overlays. Does nothing unless the board is a Raspberry Pi. */
void doctor_check_raspberry_pi(void)
{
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
	doctor_check_overlays(&tree, &config);
	doctor_check_config(&tree, &config);
	if (config.is_generated)
		report_note("each kernel update makes config.txt anew; make every change in %s instead, and then run: sudo update-initramfs -u -k all",
			    CONFIG_CUSTOM_FILE);

	boot_config_free(&config);
	dt_free_tree(&tree);
}
