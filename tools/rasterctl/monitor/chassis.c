// SPDX-License-Identifier: GPL-2.0-only
/* Reads, writes and polls the sysfs files of the raster-chassis driver. */

#include <errno.h>
#include <fcntl.h>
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

/* Reads the sync polarity for @axis, 'h' or 'v', from the KB2512. Returns false on failure. */
static bool read_polarity(const struct chip *deflection, char axis, bool *negative)
{
	char text[CHASSIS_WORD_SIZE];

	if (!read_first_line(text, sizeof(text), "%s/status/%c_polarity", deflection->dir, axis))
		return false;

	*negative = !strcmp(text, "negative");

	return true;
}

/*
 * Reads the present signal: its rates from the chassis, and its polarities from the KB2512. With
 * @wait, first waits for a measurement in progress to end. On failure @signal is unchanged.
 */
int chassis_read_signal(const struct chip_list *monitor, bool wait, struct signal *signal)
{
	const struct chip *chassis = chips_first(monitor, CHASSIS);
	const struct chip *deflection = chips_first(monitor, KB2512);
	struct chassis_status status;
	struct signal found;

	if (!chassis)
		return fail("the chassis's driver is not bound");

	chassis_read(chassis, &status);
	for (int i = 0; wait && i < WAIT_STEPS && !strcmp(status.state, "measuring"); i++) {
		usleep(WAIT_STEP_US);
		chassis_read(chassis, &status);
	}

	if (!strcmp(status.state, "out-of-range"))
		return fail("the signal is out of range");
	if (!strcmp(status.state, "measuring") || status.line.hz <= 0 || status.frame.hz <= 0)
		return fail("the chassis finds no steady signal");

	found = (struct signal){ status.line.hz, status.line.hz / status.frame.hz };
	if (!deflection || !read_polarity(deflection, 'h', &found.h_negative) ||
	    !read_polarity(deflection, 'v', &found.v_negative))
		return fail("cannot read the signal's polarities from the KB2512");

	*signal = found;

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

/*
 * Reads a sysfs file again, since poll() keeps reporting it until then. Closes it if its device has
 * gone.
 */
static void rearm_poll(struct pollfd *fd)
{
	char text[CHASSIS_WORD_SIZE];

	/* If the chip does not answer, the read fails but still rearms the file. */
	if (pread(fd->fd, text, sizeof(text), 0) < 0 && errno == ENODEV) {
		close(fd->fd);
		fd->fd = -1;
	}
	fd->revents = 0;
}

/*
 * Opens the sysfs files that change with the signal, and fills in @fds for poll(). All descriptors
 * are -1 if the monitor has no chassis that measures the signal.
 */
void chassis_subscribe(const struct chip_list *monitor, struct pollfd fds[CHASSIS_NUM_POLL_FDS])
{
	static const struct {
		enum chip_kind kind;
		const char *name;
	} files[CHASSIS_NUM_POLL_FDS] = {
		{ CHASSIS, "state" }, { CHASSIS, "line_rate_hz" }, { CHASSIS, "frame_rate_mhz" },
		{ KB2512, "h_polarity" }, { KB2512, "v_polarity" },
	};
	bool measures = chassis_measures_signal(monitor);

	for (unsigned int i = 0; i < CHASSIS_NUM_POLL_FDS; i++) {
		const struct chip *chip = measures ? chips_first(monitor, files[i].kind) : NULL;
		char *path = chip ? xasprintf("%s/status/%s", chip->dir, files[i].name) : NULL;

		fds[i] = (struct pollfd){ path ? open(path, O_RDONLY | O_CLOEXEC) : -1, POLLPRI };
		if (fds[i].fd >= 0)
			rearm_poll(&fds[i]);
		free(path);
	}
}

/* Handles the result of poll() on @fds. Returns whether the signal may have changed. */
bool chassis_handle_poll(struct pollfd fds[CHASSIS_NUM_POLL_FDS])
{
	bool changed = false;

	for (unsigned int i = 0; i < CHASSIS_NUM_POLL_FDS; i++) {
		if (fds[i].fd >= 0 && fds[i].revents) {
			rearm_poll(&fds[i]);
			changed = true;
		}
	}

	return changed;
}

void chassis_unsubscribe(struct pollfd fds[CHASSIS_NUM_POLL_FDS])
{
	for (unsigned int i = 0; i < CHASSIS_NUM_POLL_FDS; i++) {
		if (fds[i].fd >= 0)
			close(fds[i].fd);
		fds[i].fd = -1;
	}
}
