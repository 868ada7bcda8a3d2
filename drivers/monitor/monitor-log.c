// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tracks a monitor's state and why it has no picture, and logs each loss and return of the picture.
 * Nothing here affects an output.
 */

#include <linux/math64.h>
#include <linux/ratelimit.h>

#include "monitor.h"

/* A shorter loss, such as a change of mode, gets one line, when the picture has returned. */
#define MONITOR_BRIEF_MS	2000
/* A flapping signal gets this many lines in this time. */
#define MONITOR_LOG_BURST	10
#define MONITOR_LOG_INTERVAL	(60 * HZ)

/* Not a cause for monitor_decide(), to which a stuck bus is one kind of silence */
#define CAUSE_BUS_STUCK		MONITOR_NUM_CAUSES

/**
 * struct monitor_explanation - why there is no picture
 * @causes: a mask of the causes that it stands for
 * @word: its name in trace events
 * @text: its text in the log
 */
struct monitor_explanation {
	u32 causes;
	const char *word;
	const char *text;
};

/* Several causes often apply at once. The first in this list is then the one behind the others. */
static const struct monitor_explanation monitor_explanations[] = {
	{ BIT(CAUSE_TRIPPED) | BIT(CAUSE_XRAY_SEEN), "xray", "the X-ray protection has tripped" },
	{ BIT(CAUSE_POWERING_DOWN) | BIT(CAUSE_NO_DRIVER), "driver-stopped",
	  "the driver stops for a suspend, a shutdown or an unbind" },
	{ BIT(CAUSE_MISCONFIGURED), "misconfigured", "the device tree has a mistake" },
	{ BIT(CAUSE_BUS_STUCK), "bus-stuck", "the I2C bus is stuck" },
	{ BIT(CAUSE_SILENT) | BIT(CAUSE_UNREACHABLE), "no-answer",
	  "the deflection processor does not answer, or the monitor is off" },
	{ BIT(CAUSE_H_DRIVE_OFF), "h-drive-off", "the control h_drive is off" },
	{ BIT(CAUSE_RAMP_OFF), "v-ramp-off", "the control v_ramp is off" },
	{ BIT(CAUSE_CALIBRATING) | BIT(CAUSE_RETUNING), "oscillator",
	  "the line oscillator is being adjusted" },
	{ BIT(CAUSE_NO_CHASSIS_DRIVER), "no-chassis", "the chassis has no driver" },
	{ BIT(CAUSE_REFUSED), "out-of-range", "the chassis refuses the signal" },
	{ BIT(CAUSE_CHASSIS_FAILED), "chassis-failed", "the chassis's outputs cannot be set" },
	{ BIT(CAUSE_STANDBY), "standby", "standby, until sync returns" },
	{ BIT(CAUSE_NO_HEARTBEAT), "heartbeat-off", "the heartbeat has paused" },
	{ BIT(CAUSE_NO_SIGNAL) | BIT(CAUSE_UNKNOWN_RATE), "no-sync",
	  "sync is missing, or cannot be followed" },
	{ BIT(CAUSE_MEASURING) | BIT(CAUSE_NEW_FRAME) | BIT(CAUSE_WRONG_BAND), "new-signal",
	  "the signal has changed" },
	{ BIT(CAUSE_NO_LOCK) | BIT(CAUSE_NO_H_LOCK), "no-lock", "no lock to a sync signal" },
	{ BIT(CAUSE_NO_12V), "no-12v", "the 12 V supply seems to be missing" },
	{ U32_MAX, "none", "H drive is starting" },
};

#define MONITOR_NO_CAUSE	(&monitor_explanations[ARRAY_SIZE(monitor_explanations) - 1])

static const char *monitor_state_name(const struct raster_monitor *monitor)
{
	static const char * const stages[] = {
		[MONITOR_UNLOCKED] = "unlocked",
		[MONITOR_SETTLING] = "settling",
		[MONITOR_RESTORING] = "restoring",
		[MONITOR_RUNNING] = "running",
	};
	const struct monitor_situation *situation = &monitor->situation;
	enum raster_mode mode = situation->request.mode;

	if (monitor->decision.tripped)
		return "tripped";
	if (situation->driver < MONITOR_ACTIVE)
		return stages[MONITOR_UNLOCKED];
	if (mode == RASTER_MISCONFIGURED)
		return "misconfigured";
	if (monitor->deflection.absent)
		return "absent";
	if (mode == RASTER_H_DRIVE_OFF || mode == RASTER_RAMP_OFF)
		return "stopped";
	if (situation->signal == MONITOR_REFUSED || situation->signal == MONITOR_REFUSED_AT_STOP)
		return "out-of-range";
	if (situation->signal == MONITOR_NO_CHASSIS_DRIVER)
		return "no-chassis";

	return monitor->decision.standby ? "standby" : stages[monitor->decision.stage];
}

static const struct monitor_explanation *monitor_explain(const struct raster_monitor *monitor)
{
	const struct monitor_explanation *explanation = monitor_explanations;
	struct monitor_demands demands;
	u32 causes;

	if (monitor->decision.stage != MONITOR_UNLOCKED)
		return MONITOR_NO_CAUSE;

	monitor_find_demands(&monitor->situation, &demands);
	causes = demands.causes;
	if (monitor->decision.tripped)
		causes |= BIT(CAUSE_TRIPPED);
	if (monitor->decision.standby)
		causes |= BIT(CAUSE_STANDBY);
	if (monitor->deflection.status.bus_stuck || monitor->deflection.error == -ETIMEDOUT)
		causes |= BIT(CAUSE_BUS_STUCK);

	while (explanation != MONITOR_NO_CAUSE && !(explanation->causes & causes))
		explanation++;

	return explanation;
}

/* Notes the state that a new decision has led to. Call it with the monitor's spinlock held. */
void monitor_note_state(struct raster_monitor *monitor)
{
	const struct monitor_explanation *cause;

	if (!monitor->members[RASTER_DEFLECTION].chip)
		return;

	cause = monitor_explain(monitor);
	raster_record_state(&monitor->state, monitor->deflection_device,
			    monitor_state_name(monitor), cause->word);
	monitor->cause = cause;
	/* Before the driver starts, its absence is no news. */
	if (monitor->situation.driver >= MONITOR_ACTIVE)
		monitor->main_cause = min(monitor->main_cause, cause);
}

/* Begins the log for a deflection processor that has just got its driver. Hold the spinlock. */
void monitor_log_init(struct raster_monitor *monitor)
{
	struct monitor_log *log = &monitor->log;

	*log = (struct monitor_log){ };
	ratelimit_state_init(&log->limit, MONITOR_LOG_INTERVAL, MONITOR_LOG_BURST);
	ratelimit_set_flags(&log->limit, RATELIMIT_MSG_ON_RELEASE);
	monitor->main_cause = MONITOR_NO_CAUSE;
	monitor->state = (struct raster_state){
		.name = monitor_state_name(monitor),
		.since = ktime_get_boottime(),
	};
}

/* Returns the main cause of the time since the last call, and in @present the cause now. */
static const struct monitor_explanation *
monitor_take_cause(struct raster_monitor *monitor, const struct monitor_explanation **present)
{
	const struct monitor_explanation *cause;

	spin_lock(&monitor->lock);
	cause = monitor->main_cause;
	*present = monitor->cause;
	monitor->main_cause = monitor->cause;
	spin_unlock(&monitor->lock);

	return cause;
}

/*
 * Runs while there is no picture. Every MONITOR_BRIEF_MS it logs the main cause of that time, if
 * that is a new one. A driver that stops gets no later chance, so that is logged at once.
 */
static void monitor_log_loss(struct raster_chip *chip, ktime_t now)
{
	const struct monitor_explanation *cause, *present;
	struct monitor_log *log = &chip->monitor->log;
	bool stops = raster_powers_down(chip);

	if (!log->lost_at) {
		log->lost_at = now;
		log->checked_at = now;
	}
	if (!stops && ktime_ms_delta(now, log->checked_at) < MONITOR_BRIEF_MS)
		return;

	/* The picture is about to return, and the line for that will name the cause. */
	if (!log->logged && READ_ONCE(chip->monitor->cause) == MONITOR_NO_CAUSE &&
	    ktime_ms_delta(now, log->lost_at) < 2 * MONITOR_BRIEF_MS)
		return;

	log->checked_at = now;
	cause = monitor_take_cause(chip->monitor, &present);
	if (cause == log->logged || (log->logged && present == MONITOR_NO_CAUSE) ||
	    !__ratelimit(&log->limit))
		return;

	if (stops)
		dev_notice(chip->dev, "no picture from now on: %s\n", cause->text);
	else
		dev_notice(chip->dev, "no picture for %lld s: %s\n",
			   div_s64(ktime_ms_delta(now, log->lost_at), MSEC_PER_SEC), cause->text);
	log->logged = cause;
}

/* Runs when the picture has returned. */
static void monitor_log_return(struct raster_chip *chip, ktime_t now)
{
	const struct monitor_explanation *cause, *present;
	struct monitor_log *log = &chip->monitor->log;
	s64 ms = ktime_ms_delta(now, log->lost_at);

	cause = monitor_take_cause(chip->monitor, &present);
	if (log->logged)
		dev_info(chip->dev, "the picture is back after %lld s\n",
			 div_s64(ms, MSEC_PER_SEC));
	else if (log->had_picture && __ratelimit(&log->limit))
		dev_info(chip->dev, "the picture was off for %lld ms: %s\n", ms, cause->text);
	else if (log->had_picture)
		log->skipped++;

	log->had_picture = true;
	log->lost_at = 0;
	log->logged = NULL;
}

/* Logs what has become of the picture. @chip is the deflection processor, locked. */
void monitor_log_picture(struct raster_chip *chip)
{
	struct monitor_log *log = &chip->monitor->log;

	if (READ_ONCE(chip->monitor->decision.stage) != MONITOR_RUNNING) {
		monitor_log_loss(chip, ktime_get_boottime());
	} else if (log->lost_at) {
		monitor_log_return(chip, ktime_get_boottime());
	} else if (log->skipped && __ratelimit(&log->limit)) {
		dev_info(chip->dev, "the picture is on, after %u more losses than could be logged\n",
			 log->skipped);
		log->skipped = 0;
	}
}
