// SPDX-License-Identifier: GPL-2.0-only
/*
 * Calibrates the free-running frequency by the data sheet's procedure: with the wanted
 * frequency on the sync input, lower the oscillator's frequency until the PLL locks. A higher
 * code is a lower frequency, so the sweep counts up.
 */

#include <linux/delay.h>

#include "kb2512.h"

/* The data sheet gives no lock time; this is 750 lines at the lowest rate. */
#define KB2512_LOCK_MS		50
/*
 * The first code that locks may only just do so. Two more codes are 3 % of F0, which is several
 * times the oscillator's drift, 150 ppm for each degree, as the monitor warms up.
 */
#define KB2512_MARGIN_CODES		2

/* Returns 0 if a calibration may start or go on, and otherwise the reason as an error. */
static int kb2512_check_may_calibrate(struct kb2512 *kb)
{
	if (!raster_is_active(&kb->chip))
		return -ENODEV;
	if (!READ_ONCE(kb->chip.service_mode))
		return -EACCES;
	if (raster_monitor_tripped(&kb->chip))
		return -ECANCELED;
	if (raster_get_control(&kb->chip, KB2512_FORCED_FREQUENCY) != KB2512_FORCED_OFF)
		return -EINVAL;

	return 0;
}

/*
 * Tries one free-running code. Returns 1 if the PLL locks, 0 if it does not, or an error. Calls
 * raster_unlock() while the PLL settles, so that supervision goes on.
 */
static int kb2512_try_code(struct kb2512 *kb, int code)
{
	bool interrupted;
	int ret;

	kb->trial_code = code;
	ret = raster_update(&kb->chip, "calibration");
	if (ret)
		return ret;

	raster_unlock(&kb->chip);
	interrupted = msleep_interruptible(KB2512_LOCK_MS);
	raster_lock(&kb->chip);

	raster_monitor_poll(&kb->chip);

	if (interrupted)
		return -EINTR;

	ret = kb2512_check_may_calibrate(kb);
	if (ret)
		return ret;

	return kb2512_get_status(&kb->chip, KB2512_H_LOCK);
}

/*
 * Returns the code to keep, or an error. That is @first, the first code that locked, plus the
 * margin if the PLL still locks there.
 */
static int kb2512_add_margin(struct kb2512 *kb, int first, int max)
{
	int code = min(first + KB2512_MARGIN_CODES, max);
	int ret = kb2512_try_code(kb, code);

	if (ret < 0)
		return ret;

	return ret ? code : first;
}

/* Tries each code of @ctrl until the PLL locks. Returns the code to keep, or an error. */
static int kb2512_sweep_codes(struct kb2512 *kb, const struct v4l2_ctrl *ctrl)
{
	int ret;

	/* Blank and lower B+ before the oscillator moves. */
	raster_monitor_poll(&kb->chip);

	ret = kb2512_check_may_calibrate(kb);
	if (ret)
		return ret;

	ret = kb2512_trusted_status(kb);
	if (ret < 0)
		return ret;

	if (!kb->b_plus.can_lower)
		dev_warn_ratelimited(kb->chip.dev,
				     "calibrating at full B+: the board gives no samsung,b-plus-safe\n");

	ret = raster_update(&kb->chip, "calibration");
	if (ret)
		return ret;

	/* Clear the sync detectors, to tell a missing signal from one that is too slow. */
	ret = kb2512_begin_detection(kb);
	if (ret)
		return ret;

	for (int code = ctrl->minimum; code <= ctrl->maximum; code++) {
		ret = kb2512_try_code(kb, code);
		if (ret < 0)
			return ret;
		if (ret)
			return kb2512_add_margin(kb, code, ctrl->maximum);
		if (!(kb->status & KB2512_ST_H_SEEN))
			return -ENOLINK;
	}

	return -ERANGE;
}

/* Makes the two oscillator controls busy for user space, or frees them again. */
static void kb2512_grab_oscillator(struct kb2512 *kb, bool grab)
{
	v4l2_ctrl_grab(kb->chip.ctrls[KB2512_FREE_RUN_FREQUENCY], grab);
	v4l2_ctrl_grab(kb->chip.ctrls[KB2512_FORCED_FREQUENCY], grab);
}

/* Runs the sweep and sets the control to its result. Returns that code, or an error. */
static int kb2512_find_code(struct kb2512 *kb)
{
	struct raster_chip *chip = &kb->chip;
	int code, ret;

	kb2512_grab_oscillator(kb, true);
	raster_lock(chip);
	code = kb2512_sweep_codes(kb, chip->ctrls[KB2512_FREE_RUN_FREQUENCY]);
	raster_unlock(chip);
	kb2512_grab_oscillator(kb, false);
	if (code < 0)
		return code;

	ret = raster_set_control(chip, KB2512_FREE_RUN_FREQUENCY, code);
	if (ret)
		return ret;

	return code;
}

/**
 * kb2512_calibrate - find the highest free-running frequency that locks safely
 * @chip: the chip, not locked
 *
 * The control changes only on success, so a failure returns to the old code.
 *
 * Return: 0 or an error; kb->calibration keeps the result.
 */
int kb2512_calibrate(struct raster_chip *chip)
{
	struct kb2512 *kb = to_kb2512(chip);
	bool busy;
	int code;

	if (!READ_ONCE(chip->service_mode))
		return -EACCES;

	raster_lock(chip);
	busy = kb->trial_code != KB2512_NO_TRIAL;
	if (!busy)
		kb->trial_code = raster_get_control(chip, KB2512_FREE_RUN_FREQUENCY);
	raster_unlock(chip);
	if (busy)
		return -EBUSY;

	code = kb2512_find_code(kb);

	raster_lock(chip);
	kb->trial_code = KB2512_NO_TRIAL;
	kb->calibration = code;
	raster_update(chip, "calibration");
	raster_unlock(chip);

	if (code < 0) {
		dev_warn_ratelimited(chip->dev, "calibration failed: %s\n",
				     kb2512_calibration_failure(code));
		return code;
	}

	dev_info_ratelimited(chip->dev, "calibration found free_run_frequency %d\n", code);

	return 0;
}

/* Returns the word that the sysfs file "calibration" shows for @error. */
const char *kb2512_calibration_failure(int error)
{
	switch (error) {
	case KB2512_NOT_CALIBRATED:
		return "none";
	case -ENOLINK:
		return "no-sync";
	case -ERANGE:
		return "no-lock";
	case -ECANCELED:
		return "xray";
	case -EINVAL:
		return "forced-frequency";
	case -EACCES:
	case -EINTR:
	case -ENODEV:
		return "interrupted";
	default:
		return "bus-error";
	}
}
