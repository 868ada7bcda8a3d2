// SPDX-License-Identifier: GPL-2.0-only
/* Reads the KB2512's status byte, and runs its sync detection. */

#include <linux/i2c.h>

#include "kb2512.h"

/* The data sheet waits 20 ms, but a frame at the chip's lowest rate is 29 ms. */
#define KB2512_FRAME_MS		30

/* Returns the time from which the detection bits are valid. */
ktime_t kb2512_detection_end(const struct kb2512 *kb)
{
	return ktime_add_ms(kb->detection_began, KB2512_FRAME_MS);
}

static bool kb2512_both_unlocked(int status)
{
	return (status & KB2512_ST_UNLOCKED) == KB2512_ST_UNLOCKED;
}

/*
 * Starts a sync detection, by clearing the detection bits, if one is due or a lock is missing.
 * It runs whatever sync_source is set to, because status/sync and standby need its result too.
 */
void kb2512_begin_detection(struct kb2512 *kb)
{
	if (kb->status < 0 || kb->chip.needs_rewrite || kb->trial_code != KB2512_NO_TRIAL)
		return;

	if (kb->detection == KB2512_DETECTION_IDLE && kb->status & KB2512_ST_UNLOCKED)
		kb->detection = KB2512_DETECTION_DUE;

	if (kb->detection != KB2512_DETECTION_DUE || kb2512_pulse_bit(kb, KB2512_REG_REFRESH))
		return;

	kb->detection = KB2512_DETECTION_WAITING;
	kb->detection_began = ktime_get();
	kb->both_unlocked = kb2512_both_unlocked(kb->status);
}

/* Takes the result of a detection: the source for sync_source=auto, and whether 12 V is there. */
static void kb2512_end_detection(struct kb2512 *kb)
{
	enum kb2512_sync sync = kb2512_decode_sync(kb->status);

	kb->detection = KB2512_DETECTION_IDLE;

	/* Any other result leaves the last choice as it is. */
	if (sync == KB2512_SYNC_SEPARATE)
		kb->auto_source = KB2512_SOURCE_SEPARATE;
	else if (sync == KB2512_SYNC_COMPOSITE)
		kb->auto_source = KB2512_SOURCE_COMPOSITE;

	/*
	 * No status bit shows the 12 V. But the detectors work without it and the locks do not,
	 * so separate sync with both locks missing suggests that it is off.
	 */
	kb->vcc_missing = kb->both_unlocked && sync == KB2512_SYNC_SEPARATE;
}

/* Switches the 5 V on if it is off, and reads the status byte. Returns it, or an error. */
static int kb2512_read_byte(struct kb2512 *kb)
{
	struct raster_chip *chip = &kb->chip;
	int ret;

	/*
	 * Have the amplifier switch off first. If it kept a shared 12 V on, switching the 5 V
	 * on would start H drive with the chip's power-on values.
	 */
	if (!raster_supply_may_be_on(chip, KB2512_VDD))
		raster_add_holds(chip, RASTER_HOLD_ALL);

	ret = raster_supply_on(chip, KB2512_VDD);
	if (ret)
		return ret;

	return i2c_smbus_read_byte(kb->client);
}

/* Reads the status byte, or an error, into kb->status. Returns whether that ended a detection. */
bool kb2512_read_status(struct kb2512 *kb)
{
	bool waiting = kb->detection == KB2512_DETECTION_WAITING;
	struct raster_bus_worker *worker = kb->chip.worker;
	ktime_t began = ktime_get();
	/* Decide this before the read, which may have to wait for the bus. */
	bool early = waiting && ktime_before(began, kb2512_detection_end(kb));
	int status = raster_detect_bus_hang(kb2512_read_byte(kb), began);

	kb->read_at = began;

	if (status < 0) {
		kb->status = status;
		/* The chip may have lost its supply, and it powers up with H drive on. */
		kb->drive_may_be_on = true;
		WRITE_ONCE(worker->bus_stuck, false);
		kb->detection = KB2512_DETECTION_DUE;
		raster_transfer_failed(&kb->chip, status);
		return false;
	}

	raster_mark_present(&kb->chip);

	/* If the bus was stuck, nothing that was written since the last read has arrived. */
	if (worker->bus_stuck)
		kb->chip.needs_rewrite = true;

	/*
	 * A bus that is stuck low reads as 00. So may a working chip whose detection bits have
	 * just been cleared, so an early read cannot mark the bus as stuck.
	 */
	WRITE_ONCE(worker->bus_stuck, !status && (!early || worker->bus_stuck));
	if (early)
		status = (status & ~KB2512_ST_DETECTION) | (kb->status & KB2512_ST_DETECTION);
	kb->status = kb2512_check_locks(status);

	if (waiting && !early)
		kb2512_end_detection(kb);
	if (!kb2512_both_unlocked(kb->status))
		kb->vcc_missing = false;

	return waiting && !early;
}

/* Returns a status control's value from the last status read, or an error. Does no I/O. */
int kb2512_get_status(struct raster_chip *chip, unsigned int index)
{
	struct kb2512 *kb = to_kb2512(chip);

	if (!chip->active)
		return -ENODEV;
	if (kb->status < 0)
		return kb->status;

	switch (index) {
	case KB2512_H_LOCK:
		return !(kb->status & KB2512_ST_H_UNLOCKED);
	case KB2512_V_LOCK:
		return !(kb->status & KB2512_ST_V_UNLOCKED);
	default:
		return kb2512_tripped(kb);
	}
}

/* Calls kb2512_get_status() for a caller that has not locked the chip. */
int kb2512_read_flag(struct kb2512 *kb, enum kb2512_status_field index)
{
	int val;

	raster_lock(&kb->chip);
	val = kb2512_get_status(&kb->chip, index);
	raster_unlock(&kb->chip);

	return val;
}

/*
 * Returns the word that status/state shows. Four of the words are not states of the policy,
 * which sees their causes only as reasons to wait.
 */
const char *kb2512_state_name(const struct kb2512 *kb)
{
	static const char * const names[] = {
		[KB2512_UNLOCKED] = "unlocked",
		[KB2512_SETTLING] = "settling",
		[KB2512_RESTORING] = "restoring",
		[KB2512_RUNNING] = "running",
		[KB2512_STANDBY] = "standby",
		[KB2512_TRIPPED] = "tripped",
	};

	if (kb2512_tripped(kb))
		return names[KB2512_TRIPPED];
	if (kb->chip.absent)
		return "absent";
	if (kb2512_deflection_off(kb->chip.val))
		return "stopped";
	if (kb->verdict == RASTER_VERDICT_REFUSED)
		return "out-of-range";
	if (kb->verdict == RASTER_VERDICT_NO_DRIVER)
		return "no-chassis";

	return names[kb->state];
}
