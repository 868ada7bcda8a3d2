// SPDX-License-Identifier: GPL-2.0-only
/* The doctor command's checks of a chassis: its I/O expanders, its sync inputs and the signal. */

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/sysfs.h"
#include "commands/doctor.h"
#include "display/connector.h"
#include "monitor/board.h"
#include "monitor/chassis.h"
#include "monitor/status.h"
#include "monitor/system.h"
#include "ui/findings.h"

static void report_unbound_expander(const char *dir)
{
	char name[64];

	read_first_line(name, sizeof(name), "%s/name", dir);
	report_problem("expander-not-bound",
		       xasprintf("the chassis's expander %s (%s) has no driver",
				 basename(dir), name),
		       "switch the monitor on, or off and on, and the expander is tried again; if that does not help, check its supply and wiring, and that the kernel has its module: pinctrl-mcp23s08_i2c or pwm-pca9685");
}

/*
 * Reports why no driver is bound to the chassis device in the sysfs directory @dir. A missing
 * module is left for check_module() in doctor.c to report.
 */
void doctor_check_unbound_chassis(const char *dir)
{
	unsigned int before = reported_problem_count();
	glob_t found = { };

	glob("/sys/bus/i2c/devices/*", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		if (!board_has_driver(found.gl_pathv[i]) &&
		    board_is_expander_of(found.gl_pathv[i], dir))
			report_unbound_expander(found.gl_pathv[i]);
	}
	globfree(&found);

	if (reported_problem_count() == before && driver_is_registered(CHASSIS))
		report_problem("not-bound",
			       xasprintf("the %s driver did not take %s",
					 control_tables[CHASSIS].driver, basename(dir)),
			       "switch the monitor on, and the driver binds by itself; if it does not, 'dmesg | grep chassis' and /sys/kernel/debug/devices_deferred say why");
}

/*
 * Warns if the video mode is outside a limit that the chassis cannot enforce. Without a sync input
 * to measure, the monitor's safety depends on the mode being right.
 */
static void check_video_mode(const struct chip_list *monitor, const char *connector)
{
	char name[MODE_NAME_SIZE], *violation = NULL;
	struct profile_selector selector;

	if (!display_read_selector(connector, &selector))
		violation = chassis_check_unenforced_limits(monitor, &selector.signal);
	if (violation)
		report_warning("mode-out-of-range",
			       xasprintf("this board's video mode, %s, can harm %s: %s",
					 mode_name(&selector.mode, name),
					 monitor->list->monitor_name, violation),
			       "switch the monitor off, and set another mode with video= on the kernel's command line; a chassis with sync inputs refuses such a signal itself");
	free(violation);
}

static void check_sync_wire(const char *monitor, const struct chassis_axis *axis, char letter)
{
	if (chassis_is_disconnected(axis))
		report_problem("sync-wire",
			       xasprintf("the KB2512 of %s is locked, but no %c sync reaches the chassis's input, so the signal is refused",
					 monitor, letter),
			       "check the %c sync wire, each gate on its way, and the number of its GPIO",
			       letter);
}

static const char *describe_h_drive(const struct chip_list *monitor)
{
	struct deflection_status status;

	status_read(chips_first(monitor, KB2512), &status);

	return strcmp(status.h_drive, "off") ? "may still run" : "stays off";
}

void doctor_check_chassis(const struct engine *engine)
{
	const struct chip_list *monitor = &engine->chips;
	const struct chip *chassis = chips_first(monitor, CHASSIS);
	const char *name = monitor->list->monitor_name;
	struct chassis_status status;

	if (status_chassis_unbound(monitor))
		report_problem("no-chassis",
			       xasprintf("H drive of %s %s: the board describes a chassis, and no driver is bound to guard its limits",
					 name, describe_h_drive(monitor)),
			       "fix the problems above first; if there are none, run: sudo modprobe raster-chassis");
	if (!chassis)
		return;

	chassis_read(chassis, &status);
	check_sync_wire(name, &status.line, 'H');
	check_sync_wire(name, &status.frame, 'V');
	if (!strcmp(status.state, "out-of-range") && !chassis_is_disconnected(&status.line) &&
	    !chassis_is_disconnected(&status.frame))
		report_problem("out-of-range",
			       xasprintf("the chassis of %s refuses the signal", name),
			       "'rasterctl status' shows the rates and their limits; change the video mode, or check the sync inputs' wiring");
	if (chassis_has_unenforced_limit(monitor))
		check_video_mode(monitor, engine_connector(engine));
}
