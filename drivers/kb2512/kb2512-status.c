// SPDX-License-Identifier: GPL-2.0-only
/* Reads the KB2512's status byte, and runs its sync detection. */

#include <linux/i2c.h>

#include "kb2512.h"

/* The data sheet waits 20 ms, but a frame at the chip's lowest rate is 29 ms. */
#define KB2512_FRAME_MS		30

/* Returns the time from which the detection bits are valid. */
static ktime_t kb2512_detection_end(const struct kb2512 *kb)
{
	return ktime_add_ms(kb->detection_began, KB2512_FRAME_MS);
}

static bool kb2512_both_unlocked(int status)
{
	return (status & KB2512_ST_UNLOCKED) == KB2512_ST_UNLOCKED;
}

/*
 * Starts a sync detection, by clearing the detection bits. For the next frame, status reads keep
 * the bits that were last read. Returns 0 or an error.
 */
int kb2512_begin_detection(struct kb2512 *kb)
{
	int ret;

	if (kb->status < 0)
		return kb->status;

	ret = kb2512_refresh_detectors(kb);
	if (ret)
		return ret;

	kb->detection = KB2512_DETECTION_WAITING;
	kb->detection_began = ktime_get();
	kb->both_unlocked = kb2512_both_unlocked(kb->status);

	return 0;
}

/*
 * Starts a sync detection if one is due or a lock is missing. It runs whatever sync_source is set
 * to, because status/sync and standby need its result too.
 */
static void kb2512_detect_if_due(struct kb2512 *kb)
{
	if (kb->status < 0 || kb->chip.needs_rewrite || kb->trial_code != KB2512_NO_TRIAL)
		return;

	if (kb->detection == KB2512_DETECTION_IDLE && kb->status & KB2512_ST_UNLOCKED)
		kb->detection = KB2512_DETECTION_DUE;

	if (kb->detection == KB2512_DETECTION_DUE)
		kb2512_begin_detection(kb);
}

/* Carries the sync detection on after a status read. Returns when it needs the next read. */
ktime_t kb2512_detect_sync(struct raster_chip *chip)
{
	struct kb2512 *kb = to_kb2512(chip);

	if (!kb->detection_ended)
		kb2512_detect_if_due(kb);

	return kb->detection == KB2512_DETECTION_WAITING ? kb2512_detection_end(kb) : KTIME_MAX;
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

/* Takes in a status @byte. It is @early if the detectors have not had a whole frame yet. */
static void kb2512_take_byte(struct kb2512 *kb, u8 byte, bool early)
{
	/*
	 * A bus that is stuck low reads as 00. So may a working chip whose detection bits have
	 * just been cleared, so an early read cannot mark the bus as stuck.
	 */
	kb->bus_stuck = !byte && (!early || kb->bus_stuck);
	if (early)
		byte = (byte & ~KB2512_ST_DETECTION) | (kb->status & KB2512_ST_DETECTION);
	kb->status = kb2512_check_locks(byte);

	kb->detection_ended = kb->detection == KB2512_DETECTION_WAITING && !early;
	if (kb->detection_ended)
		kb2512_end_detection(kb);
	if (!kb2512_both_unlocked(kb->status))
		kb->vcc_missing = false;
}

/* Reads the status byte, or an error, into kb->status, and tells the supervisor what it means. */
int kb2512_read_status(struct raster_chip *chip, struct raster_status *status)
{
	struct kb2512 *kb = to_kb2512(chip);
	/* Decide this before the read, which may have to wait for the bus. */
	bool early = kb->detection == KB2512_DETECTION_WAITING &&
		     ktime_before(ktime_get(), kb2512_detection_end(kb));
	int byte = i2c_smbus_read_byte(kb->client);

	if (byte < 0) {
		kb->status = byte;
		kb->bus_stuck = false;
		kb->detection = KB2512_DETECTION_DUE;
		return byte;
	}

	kb2512_take_byte(kb, byte, early);

	status->bus_stuck = kb->bus_stuck;
	status->sync.h_locked = !(kb->status & KB2512_ST_H_UNLOCKED);
	status->sync.v_locked = !(kb->status & KB2512_ST_V_UNLOCKED);
	status->sync.v_seen = kb->status & (KB2512_ST_V_SEEN | KB2512_ST_V_EXTRACTED);
	status->sync.lacks_12v = kb->vcc_missing;
	status->xray = kb->status & KB2512_ST_XRAY;
	status->negative[RASTER_LINE] = kb->status & KB2512_ST_H_NEGATIVE;
	status->negative[RASTER_FRAME] = kb->status & KB2512_ST_V_NEGATIVE;

	return 0;
}

/* Returns a status control's value from the last status read, or an error. Does no I/O. */
int kb2512_get_status(struct raster_chip *chip, unsigned int index)
{
	struct kb2512 *kb = to_kb2512(chip);

	if (!raster_is_active(chip))
		return -ENODEV;
	if (kb->status < 0)
		return kb->status;

	switch (index) {
	case KB2512_H_LOCK:
		return !(kb->status & KB2512_ST_H_UNLOCKED);
	case KB2512_V_LOCK:
		return !(kb->status & KB2512_ST_V_UNLOCKED);
	default:
		return raster_monitor_tripped(chip);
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
