// SPDX-License-Identifier: GPL-2.0-only
/* Reads the KB2512's status, steps the policy with it, and tells users. */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/sysfs.h>

#include "kb2512.h"

#define KB2512_POLL_MS		100
#define KB2512_STANDBY_MS	10000
/* The data sheet waits 20 ms, but a frame at the chip's lowest rate is 29 ms. */
#define KB2512_FRAME_MS		30
/* How long a stop waits for a stuck reset bit */
#define KB2512_RELEASE_TRIES	50
#define KB2512_RELEASE_MS	20

int kb2512_get_status(struct raster_chip *chip, unsigned int index)
{
	struct kb2512 *kb = to_kb2512(chip);

	if (!chip->running)
		return -ENODEV;
	if (kb->status < 0)
		return kb->status;

	switch (index) {
	case KB2512_H_LOCK:
		return !(kb->status & KB2512_ST_H_UNLOCKED);
	case KB2512_V_LOCK:
		return !(kb->status & KB2512_ST_V_UNLOCKED);
	default:
		return kb->state == KB2512_TRIPPED;
	}
}

/* kb2512_get_status() for a caller that does not hold the lock */
int kb2512_read_flag(struct kb2512 *kb, enum kb2512_status_field index)
{
	int val;

	mutex_lock(&kb->chip.lock);
	val = kb2512_get_status(&kb->chip, index);
	mutex_unlock(&kb->chip.lock);

	return val;
}

static void kb2512_report(struct kb2512 *kb)
{
	for (unsigned int i = 0; i < KB2512_NUM_STATUS; i++) {
		int val = kb2512_get_status(&kb->chip, i);

		if (val == kb->reported[i])
			continue;

		kb->reported[i] = val;

		/* An event cannot carry an error, and must not leave a stale "locked". */
		if (val < 0)
			val = i == KB2512_XRAY && kb->state == KB2512_TRIPPED;
		raster_status_changed(&kb->chip, i, val);

		sysfs_notify(&kb->chip.dev->kobj, "status", kb2512_status_fields[i].name);
		if (IS_ENABLED(CONFIG_HWMON) && kb->hwmon)
			kb2512_hwmon_notify(kb, i);
	}
}

static ktime_t kb2512_detection_end(const struct kb2512 *kb)
{
	return ktime_add_ms(kb->refreshed, KB2512_FRAME_MS);
}

static ktime_t kb2512_state_end(const struct kb2512 *kb)
{
	return ktime_add_ms(kb->state_since,
			    kb->state == KB2512_SETTLING ? KB2512_SETTLE_MS : kb->standby_ms);
}

/* Returns whether this read ended a detection. */
static bool kb2512_read_status(struct kb2512 *kb)
{
	/* Asked before the read, which may have to wait for the bus. */
	bool early = ktime_before(ktime_get(), kb2512_detection_end(kb));
	struct raster_chip *amplifier = NULL;
	int last = kb->status;

	/* Or a long transfer could slip in between this read and the blanking byte. */
	if (kb->state == KB2512_RUNNING)
		amplifier = raster_gate_pause(&kb->gate);
	kb->status = i2c_smbus_read_byte(kb->client);
	raster_gate_resume(amplifier);

	if (kb->status < 0) {
		kb->detection = KB2512_DETECTION_DUE;
		return false;
	}

	if (kb->detection != KB2512_DETECTION_WAITING)
		return false;

	if (early) {
		kb->status = (kb->status & ~KB2512_ST_DETECTION) | (last & KB2512_ST_DETECTION);
		return false;
	}

	kb->detection = KB2512_DETECTION_IDLE;

	return true;
}

/* Returns whether the choice changed. With no clear answer, the last one stands. */
static bool kb2512_choose_source(struct kb2512 *kb)
{
	enum kb2512_sync sync = kb2512_decode_sync(kb->status);
	enum kb2512_sync_source last = kb->source;

	if (sync == KB2512_SYNC_SEPARATE)
		kb->source = KB2512_SOURCE_SEPARATE;
	else if (sync == KB2512_SYNC_COMPOSITE)
		kb->source = KB2512_SOURCE_COMPOSITE;

	return kb->source != last;
}

/* Runs whatever sync_source says, to keep status/sync and standby's test true. */
static void kb2512_begin_detection(struct kb2512 *kb)
{
	if (kb->status < 0 || kb->chip.stale || kb->trial != KB2512_NO_TRIAL)
		return;

	if (kb->detection == KB2512_DETECTION_IDLE && kb->status & KB2512_ST_UNLOCKED)
		kb->detection = KB2512_DETECTION_DUE;

	if (kb->detection != KB2512_DETECTION_DUE || kb2512_pulse(kb, KB2512_REG_REFRESH))
		return;

	kb->detection = KB2512_DETECTION_WAITING;
	kb->refreshed = ktime_get();
}

/* Returns whether the state changed. */
static bool kb2512_step(struct kb2512 *kb, bool reset)
{
	const struct kb2512_input in = {
		.status = kb->status,
		.action = raster_get(&kb->chip, KB2512_SYNC_LOSS_ACTION),
		.timed_out = !ktime_before(ktime_get(), kb2512_state_end(kb)),
		.forced = raster_get(&kb->chip, KB2512_FORCED_FREQUENCY) != KB2512_FORCED_OFF,
		.calibrating = kb->trial != KB2512_NO_TRIAL,
		.b_plus_up = kb2512_b_plus_up(kb),
		.reset = reset,
	};
	enum kb2512_state next = kb2512_next_state(kb->state, &in);

	if (next == kb->state)
		return false;

	kb->state = next;
	kb->state_since = ktime_get();

	return true;
}

/* The interval counts from @began, so that a round's own length does not add to it. */
static void kb2512_schedule(struct kb2512 *kb, ktime_t began)
{
	ktime_t next = ktime_add_ms(began, kb->poll_ms);

	/* A transfer that timed out must not be followed by another at once. */
	if (kb->status < 0 || kb->chip.error)
		next = ktime_add_ms(ktime_get(), kb->poll_ms);

	if (kb->detection == KB2512_DETECTION_WAITING)
		next = min(next, kb2512_detection_end(kb));
	else if (kb->state == KB2512_SETTLING)
		next = min(next, kb2512_state_end(kb));

	kb2512_timer_set(&kb->poll, next);
}

/* After the bytes that protect the tube: a serial console can take milliseconds. */
static void kb2512_log(struct kb2512 *kb, enum kb2512_state last_state, int last_status)
{
	struct device *dev = kb->chip.dev;

	if (kb->state == KB2512_TRIPPED && last_state != KB2512_TRIPPED)
		dev_crit(dev, "X-ray protection tripped: H drive stays off until xray_reset\n");
	else if (kb->state != KB2512_TRIPPED && last_state == KB2512_TRIPPED)
		dev_notice(dev, "X-ray protection reset\n");

	if (kb->status < 0 && last_status >= 0)
		dev_err_ratelimited(dev, "no answer to a status read (%pe)\n", ERR_PTR(kb->status));
	else if (kb->status >= 0 && last_status < 0)
		dev_info_ratelimited(dev, "the chip answers again\n");
}

/* One round: read, decide, write, report. */
static void kb2512_round(struct kb2512 *kb, bool reset)
{
	enum kb2512_state last_state = kb->state;
	struct raster_chip *chip = &kb->chip;
	int last_status = kb->status;
	ktime_t began = ktime_get();
	bool detected, changed, lost_power;

	lockdep_assert_held(&chip->lock);

	detected = kb2512_read_status(kb);
	changed = detected && kb2512_choose_source(kb);
	changed |= kb2512_step(kb, reset);

	/*
	 * A chip that was silent, or whose latch cleared unasked, may have been
	 * through its power-on reset, which turns H drive on. While the latch is
	 * clear, the next dip would leave no trace, so this goes on until a reset.
	 */
	lost_power = kb->status >= 0 &&
		     (last_status < 0 ||
		      (kb->state == KB2512_TRIPPED && !(kb->status & KB2512_ST_XRAY)));

	if (lost_power) {
		raster_resync(chip);
		raster_gate_resync(&kb->gate);
	} else if (changed || (chip->stale && !chip->error)) {
		raster_sync(chip);
	}

	while (kb2512_step(kb, false))
		raster_sync(chip);

	if (!detected)
		kb2512_begin_detection(kb);

	kb2512_schedule(kb, began);
	kb2512_log(kb, last_state, last_status);
	kb2512_report(kb);
}

void kb2512_supervise(struct kb2512 *kb)
{
	if (kb->chip.running)
		kb2512_round(kb, false);
}

void kb2512_poll_now(struct kb2512 *kb)
{
	if (kb->chip.running)
		kb2512_timer_set(&kb->poll, ktime_get());
}

static void kb2512_poll_work(struct work_struct *work)
{
	struct kb2512 *kb = container_of(work, struct kb2512, poll.work);

	mutex_lock(&kb->chip.lock);
	kb2512_supervise(kb);
	mutex_unlock(&kb->chip.lock);
}

/* The only way to the reset pulse. */
int kb2512_xray_reset(struct kb2512 *kb)
{
	int ret;

	/* A trip since the last poll must lower B+ before the latch lets go. */
	kb2512_supervise(kb);

	ret = raster_sync(&kb->chip);
	if (ret)
		return ret;
	if (kb->status < 0)
		return kb->status;

	ret = kb2512_pulse(kb, KB2512_REG_XRAY_RESET);
	if (ret)
		return ret;

	kb2512_round(kb, true);
	if (kb->status < 0)
		return kb->status;

	if (kb->state == KB2512_TRIPPED)
		dev_warn_ratelimited(kb->chip.dev, "the X-ray input is still high after the reset\n");

	return 0;
}

int kb2512_start(struct raster_chip *chip)
{
	struct kb2512 *kb = to_kb2512(chip);

	if (kb->state != KB2512_TRIPPED)
		kb->state = KB2512_UNLOCKED;
	kb->state_since = ktime_get();
	kb->detection = KB2512_DETECTION_DUE;

	kb2512_round(kb, false);

	return kb->status < 0 ? kb->status : chip->error;
}

int kb2512_stop(struct raster_chip *chip)
{
	struct kb2512 *kb = to_kb2512(chip);
	enum kb2512_state last_state = kb->state;
	int ret, status;

	ret = raster_sync(chip);
	for (int i = 0; kb->reset_stuck && i < KB2512_RELEASE_TRIES; i++) {
		msleep(KB2512_RELEASE_MS);
		ret = raster_sync(chip);
	}

	/* The last chance to see a trip before a supply takes the latch with it. */
	status = i2c_smbus_read_byte(kb->client);
	if (status >= 0 && status & KB2512_ST_XRAY && kb->state != KB2512_TRIPPED) {
		kb->state = KB2512_TRIPPED;
		ret = raster_sync(chip);
		kb2512_log(kb, last_state, kb->status);
	}

	/* The amplifier goes free unless the beam is left without deflection. */
	if (!chip->parked && !(kb2512_holds(kb->state) & KB2512_HOLD_H_DRIVE))
		raster_gate_set(&kb->gate, false);

	if (kb->reset_stuck) {
		dev_crit(chip->dev, "the X-ray reset bit may still be set: switch the monitor off\n");
		return ret;
	}

	if (ret)
		dev_warn(chip->dev, "the chip did not take its last update\n");

	return 0;
}

int devm_kb2512_supervisor_init(struct kb2512 *kb)
{
	kb->source = KB2512_SOURCE_SEPARATE;
	kb->poll_ms = KB2512_POLL_MS;
	kb->standby_ms = KB2512_STANDBY_MS;

	return devm_kb2512_timer_init(kb->chip.dev, &kb->poll, kb2512_poll_work);
}
