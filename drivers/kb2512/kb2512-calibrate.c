// SPDX-License-Identifier: GPL-2.0-only
/*
 * The data sheet's procedure for the free-running frequency: with the wanted
 * frequency on the sync input, lower the oscillator's until the PLL locks.
 * The code runs backwards, so lowering the frequency means counting up.
 */

#include <linux/delay.h>

#include "kb2512.h"

/* The data sheet gives no lock time; this is 750 lines at the lowest rate. */
#define KB2512_LOCK_MS		50

/* Why a calibration may not start or go on. */
static int kb2512_calibration_barred(struct kb2512 *kb)
{
	if (!kb->chip.running)
		return -ENODEV;
	if (!kb->chip.service_mode)
		return -EACCES;
	if (kb->state == KB2512_TRIPPED)
		return -ECANCELED;
	if (raster_get(&kb->chip, KB2512_FORCED_FREQUENCY) != KB2512_FORCED_OFF)
		return -EINVAL;

	return 0;
}

/* Drops the lock while the PLL settles, so that supervision goes on. */
static int kb2512_try(struct kb2512 *kb, int code)
{
	bool interrupted;
	int ret;

	kb->trial = code;
	ret = raster_sync(&kb->chip);
	if (ret)
		return ret;

	mutex_unlock(&kb->chip.lock);
	interrupted = msleep_interruptible(KB2512_LOCK_MS);
	mutex_lock(&kb->chip.lock);

	kb2512_supervise(kb);

	if (interrupted)
		return -EINTR;

	return kb2512_calibration_barred(kb) ?: kb2512_get_status(&kb->chip, KB2512_H_LOCK);
}

static int kb2512_sweep(struct kb2512 *kb, const struct v4l2_ctrl *ctrl)
{
	int ret;

	/* Blank and lower B+ before the oscillator moves. */
	kb->trial = ctrl->cur.val;
	kb2512_supervise(kb);
	if (kb->status < 0)
		return kb->status;

	ret = kb2512_calibration_barred(kb);
	if (ret)
		return ret;

	/* Forget old sync, to tell a missing signal from one that is too slow. */
	ret = raster_sync(&kb->chip) ?: kb2512_pulse(kb, KB2512_REG_REFRESH);
	if (ret)
		return ret;

	for (int code = ctrl->minimum; code <= ctrl->maximum; code++) {
		ret = kb2512_try(kb, code);
		if (ret)
			return ret < 0 ? ret : code;
		if (!(kb->status & KB2512_ST_H_SEEN))
			return -ENOLINK;
	}

	return -ERANGE;
}

static void kb2512_grab_oscillator(struct kb2512 *kb, bool grab)
{
	__v4l2_ctrl_grab(kb->chip.ctrls[KB2512_FREE_RUN_FREQUENCY], grab);
	__v4l2_ctrl_grab(kb->chip.ctrls[KB2512_FORCED_FREQUENCY], grab);
}

/**
 * kb2512_calibrate - find the highest free-running frequency that locks
 * @kb: the chip, locked
 *
 * The control changes only on success, so a failure returns to the old code.
 *
 * Return: 0 or an error; kb->calibration keeps the result.
 */
int kb2512_calibrate(struct kb2512 *kb)
{
	struct raster_chip *chip = &kb->chip;
	int code;

	if (!chip->service_mode)
		return -EACCES;
	if (kb->trial != KB2512_NO_TRIAL)
		return -EBUSY;

	kb2512_grab_oscillator(kb, true);
	code = kb2512_sweep(kb, chip->ctrls[KB2512_FREE_RUN_FREQUENCY]);
	kb2512_grab_oscillator(kb, false);
	kb->trial = KB2512_NO_TRIAL;

	kb->calibration = code < 0 ? code :
			  raster_set(chip, KB2512_FREE_RUN_FREQUENCY, code) ?: code;
	raster_sync(chip);
	kb2512_poll_now(kb);

	if (kb->calibration < 0) {
		dev_warn_ratelimited(chip->dev, "calibration failed: %s\n",
				     kb2512_calibration_failure(kb->calibration));
		return kb->calibration;
	}

	dev_info_ratelimited(chip->dev, "calibration found free_run_frequency %d\n", code);

	return 0;
}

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
