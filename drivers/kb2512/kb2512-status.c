// SPDX-License-Identifier: GPL-2.0-only
/* Reads the KB2512's status byte, and runs its sync detection. */

#include <linux/i2c.h>

#include "kb2512.h"

/* The data sheet waits 20 ms, but a frame at the chip's lowest rate is 29 ms. */
#define KB2512_FRAME_MS		30

ktime_t kb2512_detection_end(const struct kb2512 *kb)
{
	return ktime_add_ms(kb->detection_began, KB2512_FRAME_MS);
}

static bool kb2512_both_unlocked(int status)
{
	return (status & KB2512_ST_UNLOCKED) == KB2512_ST_UNLOCKED;
}

/* Runs whatever sync_source says, to keep status/sync and standby's test true. */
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

static void kb2512_end_detection(struct kb2512 *kb)
{
	enum kb2512_sync sync = kb2512_decode_sync(kb->status);

	kb->detection = KB2512_DETECTION_IDLE;

	/* With no clear answer, the last choice stands. */
	if (sync == KB2512_SYNC_SEPARATE)
		kb->auto_source = KB2512_SOURCE_SEPARATE;
	else if (sync == KB2512_SYNC_COMPOSITE)
		kb->auto_source = KB2512_SOURCE_COMPOSITE;

	/* No bit tells of the 12 V, but the detectors work without them and no lock does. */
	kb->vcc_missing = kb->both_unlocked && sync == KB2512_SYNC_SEPARATE;
}

static int kb2512_read_byte(struct kb2512 *kb)
{
	struct raster_chip *chip = &kb->chip;
	int ret;

	/* If the amplifier kept the 12 V on, the 5 V would start H drive at power-on values. */
	if (!raster_supply_may_be_on(chip, KB2512_VDD))
		raster_add_holds(chip, RASTER_HOLD_ALL);

	ret = raster_supply_on(chip, KB2512_VDD);
	if (ret)
		return ret;

	return i2c_smbus_read_byte(kb->client);
}

/* Returns whether this read ended a detection. */
bool kb2512_read_status(struct kb2512 *kb)
{
	bool waiting = kb->detection == KB2512_DETECTION_WAITING;
	struct raster_bus_worker *worker = kb->chip.worker;
	ktime_t began = ktime_get();
	/* Asked before the read, which may have to wait for the bus. */
	bool early = waiting && ktime_before(began, kb2512_detection_end(kb));
	int status = raster_detect_bus_hang(kb2512_read_byte(kb), began);

	kb->read_at = began;

	if (status < 0) {
		kb->status = status;
		/* The chip may have lost its supply, and it powers up with H drive on. */
		kb->drive_may_be_on = true;
		worker->bus_stuck = false;
		kb->detection = KB2512_DETECTION_DUE;
		raster_transfer_failed(&kb->chip, status);
		return false;
	}

	raster_mark_present(&kb->chip);

	/* Nothing that was written since the last read has arrived, if the bus was stuck. */
	if (worker->bus_stuck)
		kb->chip.needs_rewrite = true;

	/* A bus that is stuck low gives 00. Just after a refresh, a working chip may too. */
	worker->bus_stuck = !status && (!early || worker->bus_stuck);
	if (early)
		status = (status & ~KB2512_ST_DETECTION) | (kb->status & KB2512_ST_DETECTION);
	kb->status = kb2512_check_locks(status);

	if (waiting && !early)
		kb2512_end_detection(kb);
	if (!kb2512_both_unlocked(kb->status))
		kb->vcc_missing = false;

	return waiting && !early;
}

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

/* kb2512_get_status() for a caller that does not hold the lock */
int kb2512_read_flag(struct kb2512 *kb, enum kb2512_status_field index)
{
	int val;

	raster_lock(&kb->chip);
	val = kb2512_get_status(&kb->chip, index);
	raster_unlock(&kb->chip);

	return val;
}

/* What status/state shows. The policy sees four of these as other reasons to wait. */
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
