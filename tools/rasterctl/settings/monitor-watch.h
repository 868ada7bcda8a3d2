/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The part of "rasterctl watch" that looks after one monitor.
 *
 * When the signal, the mode, the preset or the profile changes, it writes the controls for which
 * the layers have a new value. All other controls stay as the user set them. watch-loop.c waits for
 * events, sets the flags in struct monitor_watch, and calls monitor_watch_step().
 */

#ifndef RASTERCTL_MONITOR_WATCH_H
#define RASTERCTL_MONITOR_WATCH_H

#include "display/observer.h"
#include "monitor/chassis.h"
#include "settings/engine.h"
#include "settings/status-events.h"

/**
 * struct watched_chip - what is remembered about one of the monitor's chips
 * @binding: the last chip_binding_id(); it changes when the driver binds again, which resets
 *	the controls
 * @open: the last attempt to open the chip succeeded
 * @needs_all_settings: the driver has bound, and the chip has not been given its settings
 *	since
 * @problem: the error message if the last attempt to apply its settings failed, or NULL
 */
struct watched_chip {
	unsigned long binding;
	bool open;
	bool needs_all_settings;
	char *problem;
};

/**
 * struct monitor_watch - one monitor that is being watched
 * @engine: holds the last valid profile, and the last mode and signal that were known
 * @observed: the monitor's DRM connector, which the display observer owns
 * @logged_signal: the signal that was logged last
 * @logged_preset: the preset that was logged last
 * @output_signal: the signal of the board's video output when it was last checked against the
 *	chassis's limits
 * @chassis_measures: the signal comes from the chassis, not from the video mode; this stays
 *	set while the chassis driver is unbound
 * @signal_fd: the sysfs file that wakes poll() when the signal may have changed
 * @signal_changed: the signal may have changed
 * @files_changed: the profile or the state may have changed
 * @apply_pending: the layers may have new values, which the next step is to write
 * @applied_unlocked: the settings were last applied without the lock
 * @status: what has been logged about its state and its buses
 * @watched: the monitor's chips, indexed by enum chip_kind
 * @problem: the error message if the profile was invalid when last read, or NULL
 */
struct monitor_watch {
	struct engine engine;
	const struct observed_connector *observed;
	struct signal logged_signal;
	char logged_preset[PRESET_SIZE];
	struct signal output_signal;
	bool chassis_measures;
	struct pollfd signal_fd;
	bool signal_changed;
	bool files_changed;
	bool apply_pending;
	bool applied_unlocked;
	struct status_events status;
	struct watched_chip watched[NUM_CHIP_KINDS];
	char *problem;
};

int log_failure_once(char **last, int status);

void monitor_watch_init(struct monitor_watch *watch, const struct chip_list *monitor,
			const char *file, const char *connector);
void monitor_watch_attach(struct monitor_watch *watch, struct chip_list chips);
void monitor_watch_step(struct monitor_watch *watch, bool retry);
void monitor_watch_free(struct monitor_watch *watch);

#endif
