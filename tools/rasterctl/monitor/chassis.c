// SPDX-License-Identifier: GPL-2.0-only
/* Reads and writes the sysfs files of the raster-chassis driver. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "monitor/chassis.h"

/* Wait up to 0.6 s for a measurement, which takes up to 0.4 s. */
#define WAIT_STEP_US	20000
#define WAIT_STEPS	30
/* The driver accepts a rate that is beyond a limit by up to this factor. */
#define TOLERANCE	1.011

/* Reads a sysfs file that holds millihertz. Returns hertz, or @missing if it cannot be read. */
static double read_millihz_as_hz(const struct chip *chassis, const char *file, double missing)
{
	long millihz = chip_read_number(chassis, file, -1);

	return millihz < 0 ? missing : millihz * 0.001;
}

void chassis_read(const struct chip *chassis, struct chassis_status *status)
{
	read_first_line(status->state, CHASSIS_WORD_SIZE, "%s/status/state", chassis->dir);

	status->line.hz = chip_read_number(chassis, "status/line_rate_hz", -1);
	status->line.min = chip_read_number(chassis, "limits/line_rate_min_hz", 0);
	status->line.max = chip_read_number(chassis, "limits/line_rate_max_hz", 0);
	read_first_line(status->line.input, CHASSIS_WORD_SIZE, "%s/status/h_input", chassis->dir);

	status->frame.hz = read_millihz_as_hz(chassis, "status/frame_rate_mhz", -1);
	status->frame.min = read_millihz_as_hz(chassis, "limits/frame_rate_min_mhz", 0);
	status->frame.max = read_millihz_as_hz(chassis, "limits/frame_rate_max_mhz", 0);
	read_first_line(status->frame.input, CHASSIS_WORD_SIZE, "%s/status/v_input", chassis->dir);
}

/* Returns whether the KB2512 has locked to a signal that does not reach this sync input. */
bool chassis_is_disconnected(const struct chassis_axis *axis)
{
	return !strcmp(axis->input, "disconnected");
}

/* Returns whether the monitor has a chassis that measures the signal, which needs both inputs. */
bool chassis_measures_signal(const struct chip_list *monitor)
{
	const struct chip *chassis = chips_first(monitor, CHASSIS);

	return chassis && chip_read_number(chassis, "status/line_rate_hz", -1) >= 0 &&
	       chip_read_number(chassis, "status/frame_rate_mhz", -1) >= 0;
}

/* Reads the signal that the driver has published. Returns false while it is not known. */
static bool read_known_signal(const struct chip *chassis, struct signal *signal)
{
	unsigned int line_hz, frame_millihz;
	char text[64], h, v;

	read_first_line(text, sizeof(text), "%s/status/signal", chassis->dir);
	if (sscanf(text, "%u %u %c %c", &line_hz, &frame_millihz, &h, &v) != 4)
		return false;

	*signal = (struct signal){ line_hz, line_hz * 1000.0 / frame_millihz, h == '-', v == '-' };

	return true;
}

/*
 * Reads the present signal. With @wait, first waits for a measurement in progress to end. On
 * failure @signal is unchanged.
 */
int chassis_read_signal(const struct chip_list *monitor, bool wait, struct signal *signal)
{
	const struct chip *chassis = chips_first(monitor, CHASSIS);
	const struct chip *deflection = chips_first(monitor, KB2512);
	char word[CHASSIS_WORD_SIZE];

	if (!chassis)
		return fail("the chassis's driver is not bound");

	for (int steps = wait ? WAIT_STEPS : 0; !read_known_signal(chassis, signal); steps--) {
		read_first_line(word, sizeof(word), "%s/status/state", chassis->dir);
		if (!strcmp(word, "out-of-range"))
			return fail("the signal is out of range");
		if (!strcmp(word, "no-signal"))
			return fail("the chassis finds no steady signal");
		if (!deflection ||
		    !read_first_line(word, sizeof(word), "%s/status/h_polarity", deflection->dir))
			return fail("cannot read the signal's polarities from the KB2512");
		if (!steps)
			return fail("the chassis finds no steady signal");
		usleep(WAIT_STEP_US);
	}

	return 0;
}

/* Returns whether @axis has a limit but no sync input, so that the driver cannot enforce it. */
static bool limit_is_unenforced(const struct chassis_axis *axis)
{
	return axis->hz < 0 && axis->max;
}

/*
 * Returns whether @hz is outside the limits of @axis. With @strict, checks any limit exactly.
 * Otherwise checks only a limit that the driver cannot enforce, with the driver's tolerance.
 */
static bool breaks_limit(const struct chassis_axis *axis, double hz, bool strict)
{
	double tolerance = strict ? 1 : TOLERANCE;

	if (!axis->max)
		return false;
	if (!strict && !limit_is_unenforced(axis))
		return false;

	return hz > axis->max * tolerance || hz * tolerance < axis->min;
}

/* Returns whether the chassis has a limit that it cannot enforce for lack of a sync input. */
bool chassis_has_unenforced_limit(const struct chip_list *monitor)
{
	struct chassis_status status;

	if (!chips_first(monitor, CHASSIS))
		return false;

	chassis_read(chips_first(monitor, CHASSIS), &status);

	return limit_is_unenforced(&status.line) || limit_is_unenforced(&status.frame);
}

bool chassis_has_line_rate_limit(const struct chip_list *monitor)
{
	const struct chip *chassis = chips_first(monitor, CHASSIS);

	return chassis && chip_read_number(chassis, "limits/line_rate_max_hz", 0);
}

static char *describe_broken_limit(const struct chip_list *monitor, const struct signal *signal,
				   bool strict)
{
	struct chassis_status status;

	if (!chips_first(monitor, CHASSIS) || !signal->line_hz)
		return NULL;

	chassis_read(chips_first(monitor, CHASSIS), &status);
	if (breaks_limit(&status.line, signal->line_hz, strict))
		return xasprintf("its line rate, %.2f kHz, is outside the chassis's %g to %g kHz",
				 signal->line_hz / 1000.0, status.line.min / 1000,
				 status.line.max / 1000);
	if (breaks_limit(&status.frame, signal->line_hz / signal->lines, strict))
		return xasprintf("its frame rate, %.2f Hz, is outside the chassis's %g to %g Hz",
				 signal->line_hz / signal->lines, status.frame.min,
				 status.frame.max);

	return NULL;
}

/*
 * Returns a message if @signal breaks a limit that the chassis cannot enforce, or else NULL. The
 * caller frees the message.
 */
char *chassis_check_unenforced_limits(const struct chip_list *monitor, const struct signal *signal)
{
	return describe_broken_limit(monitor, signal, false);
}

/*
 * Returns a message if @signal breaks any of the chassis's limits, by however little, or else NULL.
 * The caller frees the message.
 */
char *chassis_check_all_limits(const struct chip_list *monitor, const struct signal *signal)
{
	return describe_broken_limit(monitor, signal, true);
}

bool chassis_can_degauss(const struct chip_list *monitor)
{
	const struct chip *chassis = chips_first(monitor, CHASSIS);

	return chassis && chip_read_number(chassis, "degauss_wait_ms", -1) >= 0;
}

int chassis_degauss(const struct chip_list *monitor)
{
	const struct chip *chassis = chips_first(monitor, CHASSIS);
	long wait_ms = chassis ? chip_read_number(chassis, "degauss_wait_ms", -1) : -1;

	if (wait_ms < 0)
		return fail("this board does not wire a degauss coil");
	if (write_small_file(chassis->dir, "degauss", "1"))
		return 0;
	if (errno == EBUSY)
		return fail("the degauss coil has to cool: try again in %ld s", wait_ms / 1000 + 1);

	return fail("%s: cannot degauss: %s", chassis->name, strerror(errno));
}
