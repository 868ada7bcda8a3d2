// SPDX-License-Identifier: GPL-2.0-only
/*
 * Puts together what the chassis and the deflection processor each know about the sync signal.
 * No I/O. Every function here is called with the monitor's spinlock held.
 */

#include <linux/math.h>
#include <linux/string.h>

#include "monitor.h"

/* This is more than a frame, so a signal must have shown on an input within this time. */
#define MONITOR_ARRIVAL_MS	50
/* A PLL that has a signal and stays unlocked for this long is running free, not pulling in. */
#define MONITOR_PULL_IN_MS	150
/* Two frame rates are the same if they differ by no more than one part in this many. */
#define MONITOR_SAME_RATE	100

/* Forgets the signal, when the chassis's driver starts or stops. */
void monitor_signal_reset(struct monitor_chassis_state *chassis)
{
	memset(&chassis->measurement, 0, sizeof(chassis->measurement));
	memset(&chassis->signal, 0, sizeof(chassis->signal));
	memset(chassis->locked_at, 0, sizeof(chassis->locked_at));
	chassis->active = false;
	chassis->frame_millihz = 0;
	chassis->band = RASTER_NO_BAND;
}

static bool monitor_any_input_is(const struct monitor_chassis_state *chassis,
				 enum raster_input_state state)
{
	return chassis->measurement.inputs[RASTER_LINE] == state ||
	       chassis->measurement.inputs[RASTER_FRAME] == state;
}

/* Returns whether the chassis has inputs, and each has a steady rate within its limits. */
static bool monitor_rates_are_good(const struct monitor_chassis_state *chassis)
{
	return monitor_any_input_is(chassis, RASTER_INPUT_STEADY) &&
	       !monitor_any_input_is(chassis, RASTER_INPUT_MEASURING) &&
	       !monitor_any_input_is(chassis, RASTER_INPUT_SILENT) &&
	       !chassis->measurement.out_of_limits;
}

/*
 * Marks an input as disconnected if it stays silent while the deflection processor is @locked.
 * That takes two status reads, because the first may date from just after the signal came.
 */
static void monitor_check_wire(struct monitor_chassis_state *chassis, enum raster_axis axis,
			       bool locked, ktime_t read_at)
{
	ktime_t *since = &chassis->locked_at[axis];

	if (!locked || chassis->measurement.inputs[axis] != RASTER_INPUT_SILENT) {
		*since = 0;
		chassis->signal.disconnected[axis] = false;
	} else if (!*since) {
		*since = read_at;
	} else if (ktime_ms_delta(read_at, *since) >= MONITOR_ARRIVAL_MS) {
		chassis->signal.disconnected[axis] = true;
	}
}

/*
 * Takes in a status read that began at @read_at. @follows says that the one before it worked.
 *
 * The deflection processor sees new polarities at once, long before the chassis sees new rates.
 * So a signal is known only if its rates were measured after its polarities last changed, and
 * its polarities were read after its rates were measured.
 */
void monitor_signal_take_status(struct raster_monitor *monitor, bool follows, ktime_t read_at)
{
	const struct raster_status *status = &monitor->deflection.status;
	struct monitor_chassis_state *chassis = &monitor->chassis;
	struct raster_signal *signal = &chassis->signal;

	/* An input that was found disconnected stays so while there is no telling. */
	if (monitor->deflection.error) {
		memset(chassis->locked_at, 0, sizeof(chassis->locked_at));
		signal->known = false;
		return;
	}

	monitor_check_wire(chassis, RASTER_LINE, status->sync.h_locked, read_at);
	monitor_check_wire(chassis, RASTER_FRAME, status->sync.v_locked, read_at);

	if (follows && memcmp(signal->negative, status->negative, sizeof(signal->negative))) {
		WRITE_ONCE(signal->changed, monitor_rates_are_good(chassis));
		chassis->frame_millihz = 0;
	}

	memcpy(signal->negative, status->negative, sizeof(signal->negative));
	signal->known = monitor_rates_are_good(chassis) && !signal->changed;
}

/* Returns whether the line oscillator has been running at its own rate for some time. */
static bool monitor_runs_free(struct raster_monitor *monitor, ktime_t now)
{
	const struct monitor_situation *situation = &monitor->situation;
	ktime_t *since = &monitor->chassis.free_running_since;

	if (monitor->deflection.error || monitor->deflection.without_12v ||
	    situation->sync.h_locked || situation->sync.lacks_12v ||
	    situation->request.without_sync == RASTER_FORCED)
		*since = 0;
	else if (!*since)
		*since = now;

	return *since && ktime_after(now, ktime_add_ms(*since, MONITOR_PULL_IN_MS));
}

/*
 * Finds the band for the rate at which the line oscillator runs. Without lock that is its
 * free-running rate, which is below every signal that it can lock to, and so in the first band.
 * While the rate is not known, the band stays.
 */
static void monitor_update_band(struct raster_monitor *monitor, ktime_t now)
{
	struct monitor_chassis_state *chassis = &monitor->chassis;
	const struct raster_measurement *measurement = &chassis->measurement;
	enum raster_input_state line = measurement->inputs[RASTER_LINE];
	bool runs_free = monitor_runs_free(monitor, now);

	if (!measurement->has_switches || measurement->out_of_limits)
		return;

	if (line == RASTER_INPUT_STEADY)
		chassis->band = runs_free ? 0 : measurement->signal_band;
	else if (line == RASTER_INPUT_SILENT && !monitor->situation.sync.h_locked)
		chassis->band = 0;
}

static enum monitor_chassis monitor_judge_outputs(const struct monitor_chassis_state *chassis)
{
	const struct raster_measurement *measurement = &chassis->measurement;

	if (measurement->switching_failed || chassis->unreachable)
		return MONITOR_CHASSIS_FAILED;
	if (measurement->has_switches && chassis->band == RASTER_NO_BAND)
		return MONITOR_CHASSIS_UNSET;
	if (measurement->has_switches && chassis->band != measurement->band)
		return MONITOR_WRONG_BAND;

	return chassis->unwritten ? MONITOR_CHASSIS_UNSET : MONITOR_CHASSIS_SET;
}

/* Notes the frame rate of a signal that has just been accepted, and returns whether it is new. */
static bool monitor_frame_is_new(struct monitor_chassis_state *chassis)
{
	u32 last = chassis->frame_millihz, now = chassis->measurement.millihz[RASTER_FRAME];

	chassis->frame_millihz = now;

	return !last || abs((s64)now - last) * MONITOR_SAME_RATE > last;
}

static bool monitor_signal_is_refused(const struct monitor_chassis_state *chassis)
{
	return chassis->measurement.out_of_limits || chassis->signal.disconnected[RASTER_LINE] ||
	       chassis->signal.disconnected[RASTER_FRAME];
}

/* A driver that is trying to stop still measures. It tries for a second if video may be on. */
static enum monitor_signal monitor_judge_inactive(const struct monitor_chassis_state *chassis)
{
	if (!chassis->described)
		return MONITOR_NO_CHASSIS;

	return monitor_signal_is_refused(chassis) ? MONITOR_REFUSED_AT_STOP :
						    MONITOR_NO_CHASSIS_DRIVER;
}

/* Returns what the signal counts as now. @last is what it counted as before. */
static enum monitor_signal monitor_judge_signal(struct monitor_chassis_state *chassis,
						enum monitor_signal last)
{
	const struct raster_measurement *measurement = &chassis->measurement;
	bool was_accepted = last == MONITOR_ACCEPTED || last == MONITOR_NEW_FRAME;

	if (monitor_signal_is_refused(chassis))
		return MONITOR_REFUSED;

	/* A lock without edges may be a signal that has just come, or a broken wire. */
	if (monitor_any_input_is(chassis, RASTER_INPUT_MEASURING) ||
	    chassis->locked_at[RASTER_LINE] || chassis->locked_at[RASTER_FRAME])
		return last == MONITOR_REFUSED ? MONITOR_REFUSED : MONITOR_MEASURING;

	if (monitor_any_input_is(chassis, RASTER_INPUT_SILENT) ||
	    (measurement->has_switches && chassis->band != measurement->signal_band))
		return was_accepted || last == MONITOR_SIGNAL_LOST ? MONITOR_SIGNAL_LOST :
								     MONITOR_NO_SIGNAL;

	if (!monitor_any_input_is(chassis, RASTER_INPUT_STEADY))
		return MONITOR_NO_INPUTS;

	return !was_accepted && monitor_frame_is_new(chassis) ? MONITOR_NEW_FRAME :
								MONITOR_ACCEPTED;
}

/* Brings the situation's signal and chassis up to date with the last measurement and status. */
void monitor_signal_update(struct raster_monitor *monitor, ktime_t now)
{
	struct monitor_situation *situation = &monitor->situation;
	struct monitor_chassis_state *chassis = &monitor->chassis;
	const enum raster_input_state *inputs = chassis->measurement.inputs;
	struct raster_signal *signal = &chassis->signal;

	if (!chassis->active) {
		situation->signal = monitor_judge_inactive(chassis);
		situation->line_rate_measured = false;
		signal->known = false;
		return;
	}

	for (unsigned int axis = 0; axis < RASTER_NUM_AXES; axis++) {
		if (inputs[axis] != RASTER_INPUT_SILENT)
			monitor_check_wire(chassis, axis, false, now);
	}

	if (!monitor_rates_are_good(chassis)) {
		WRITE_ONCE(signal->changed, false);
		signal->known = false;
	}

	memcpy(signal->millihz, chassis->measurement.millihz, sizeof(signal->millihz));
	monitor_update_band(monitor, now);
	situation->chassis = monitor_judge_outputs(chassis);
	situation->signal = monitor_judge_signal(chassis, situation->signal);
	situation->line_rate_measured = inputs[RASTER_LINE] != RASTER_INPUT_UNWIRED;
	signal->refused = situation->signal == MONITOR_REFUSED;
	signal->switching = situation->chassis >= MONITOR_WRONG_BAND;
}
