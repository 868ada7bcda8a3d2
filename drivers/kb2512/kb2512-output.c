// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends every byte that is written to the KB2512: the user's controls, overridden by the holds,
 * and the two pulse bits.
 */

#include <linux/log2.h>
#include <linux/regmap.h>

#include "kb2512.h"

/* Once stopped, H drive stays off for this long, so that the line stage starts from rest. */
#define KB2512_MIN_OFF_MS	500

static int kb2512_send_burst(struct kb2512 *kb, unsigned int first, unsigned int count)
{
	/* A single write allocates nothing, and is all that some adapters have. */
	if (count == 1)
		return regmap_write(kb->map, first, kb->regs[first]);

	return regmap_raw_write(kb->map, first, &kb->regs[first], count);
}

/* Sends the registers in the mask @dirty, in the bursts that cost the fewest bytes. */
static int kb2512_send_bursts(struct kb2512 *kb, u32 dirty)
{
	struct kb2512_burst bursts[KB2512_NUM_REGS];
	unsigned int count = kb2512_plan_bursts(dirty, kb->max_burst, bursts);
	int ret = 0;

	for (unsigned int i = 0; i < count && !ret; i++)
		ret = kb2512_send_burst(kb, bursts[i].first, bursts[i].count);

	return ret;
}

/* Returns the bit that stands for @field's register in a mask of registers. */
static u32 kb2512_reg_bit(enum kb2512_field field)
{
	return BIT(kb2512_fields[field].reg);
}

/* Sends @field's register by itself if it is in the mask @dirty, and removes it from the mask. */
static int kb2512_send_first(struct kb2512 *kb, u32 *dirty, enum kb2512_field field)
{
	if (!(*dirty & kb2512_reg_bit(field)))
		return 0;

	*dirty &= ~kb2512_reg_bit(field);

	return kb2512_send_burst(kb, kb2512_fields[field].reg, 1);
}

/* Sends the registers that have changed and are in the mask @allowed, in a safe order. */
static int kb2512_write_changes(struct kb2512 *kb, const int *val, unsigned int holds, u32 allowed)
{
	/* If sending fails the copy is wrong, but the core then asks for a full rewrite. */
	u32 dirty = raster_pack_registers(&kb->chip, val, kb->regs, KB2512_NUM_REGS) & allowed;
	bool starts = val[KB2512_H_DRIVE] && dirty & kb2512_reg_bit(KB2512_H_DRIVE);
	int ret;

	/*
	 * A burst goes in register order, so H drive would start, or the oscillator change,
	 * before the safe B+ and the vertical ramp arrived. Send those two first.
	 */
	if (holds & KB2512_HOLD_B_PLUS && kb->b_plus.has_safe &&
	    (starts || dirty & kb2512_reg_bit(KB2512_FORCED_FREQUENCY))) {
		ret = kb2512_send_first(kb, &dirty, KB2512_B_PLUS);
		if (ret)
			return ret;
	}

	if (starts && kb->ramp_may_be_off && raster_supply_may_be_on(&kb->chip, KB2512_VCC)) {
		ret = kb2512_send_first(kb, &dirty, KB2512_V_RAMP);
		if (ret)
			return ret;
	}

	/* Before the ramp stops, send "H drive off" again: a supply dip may have turned it on. */
	if (!val[KB2512_V_RAMP] && dirty & kb2512_reg_bit(KB2512_V_RAMP))
		dirty |= kb2512_reg_bit(KB2512_H_DRIVE);

	/* Most updates change one register, and need no planning. */
	if (is_power_of_2(dirty))
		return kb2512_send_burst(kb, __ffs(dirty), 1);

	return kb2512_send_bursts(kb, dirty);
}

/**
 * kb2512_pulse_bit - set a pulse bit and clear it again
 * @kb: the chip, locked, and not in need of a rewrite
 * @reg: KB2512_REG_XRAY_RESET or KB2512_REG_REFRESH
 *
 * The data sheet does not say that these bits clear themselves. If clearing
 * fails, the core's retries rewrite every register until it has worked.
 *
 * Return: 0, or the first error.
 */
int kb2512_pulse_bit(struct kb2512 *kb, unsigned int reg)
{
	int set_error, clear_error, ret;

	set_error = regmap_write(kb->map, reg, kb->regs[reg] | KB2512_PULSE);
	/* Clear the bit even after an error, because the first byte may have arrived. */
	clear_error = regmap_write(kb->map, reg, kb->regs[reg]);

	if (clear_error && reg == KB2512_REG_XRAY_RESET) {
		dev_crit(kb->chip.dev, "the X-ray reset bit may be stuck (%pe); retrying until released\n",
			 ERR_PTR(clear_error));
		kb->xray_reset_stuck = true;
	}

	ret = set_error ? set_error : clear_error;
	if (ret)
		raster_transfer_failed(&kb->chip, ret);

	return ret;
}

/* Returns the B+ code to send now. B+ falls at once, but rises by one code in each step time. */
static int kb2512_b_plus_next(const struct kb2512_b_plus *b_plus)
{
	if (!b_plus->step_us || b_plus->target <= b_plus->sent)
		return b_plus->target;

	if (ktime_us_delta(ktime_get(), b_plus->changed_at) < b_plus->step_us)
		return b_plus->sent;

	return b_plus->sent + 1;
}

/*
 * Records that a write of the B+ code @code ended with @error. Schedules the next step of a
 * rise, or a poll once the last step is done, so that the policy can unblank at once.
 */
static void kb2512_record_b_plus(struct kb2512 *kb, int code, int error)
{
	struct kb2512_b_plus *b_plus = &kb->b_plus;
	bool moved = code != b_plus->sent;

	if (moved)
		b_plus->changed_at = ktime_get();

	b_plus->sent = error ? min(code, b_plus->sent) : code;
	if (error)
		return;

	if (code < b_plus->target)
		raster_timer_at(&kb->chip.update_timer,
				ktime_add_us(b_plus->changed_at, b_plus->step_us));
	else if (moved && b_plus->step_us && kb->state == KB2512_RESTORING)
		raster_timer_now(&kb->chip.poll_timer);
}

/* Returns whether this update gives the control @field a new value. */
static bool kb2512_is_changing(struct kb2512 *kb, const int *val, enum kb2512_field field)
{
	return val[field] != raster_get_control(&kb->chip, field);
}

/*
 * Tells the policy about changed controls that concern it. Switching the deflection or changing
 * the oscillator sends it back to "unlocked", so that video is blanked and B+ lowered first.
 */
static void kb2512_handle_control_changes(struct kb2512 *kb, const int *val)
{
	bool restart = kb2512_is_changing(kb, val, KB2512_H_DRIVE) ||
		       kb2512_is_changing(kb, val, KB2512_V_RAMP) ||
		       kb2512_is_changing(kb, val, KB2512_FORCED_FREQUENCY) ||
		       kb2512_is_changing(kb, val, KB2512_FREE_RUN_FREQUENCY);

	if (restart)
		kb2512_return_to_unlocked(kb);
	if (restart || kb2512_is_changing(kb, val, KB2512_SYNC_LOSS_ACTION))
		raster_timer_now(&kb->chip.poll_timer);
}

/* Turns the control values in @val into the values to send, and returns the holds in force. */
static unsigned int kb2512_impose_holds(struct kb2512 *kb, int *val)
{
	enum kb2512_state state = kb->chip.powering_down ? KB2512_STANDBY : kb->state;
	bool forced = val[KB2512_FORCED_FREQUENCY] != KB2512_FORCED_OFF;
	unsigned int holds = kb2512_state_holds(state, kb->status, forced);

	/* The old values count too: a burst starts H drive before it ends a forced frequency. */
	if (kb->verdict != RASTER_VERDICT_NO_CHASSIS)
		holds |= kb2512_chassis_holds(kb, val) | kb2512_chassis_holds(kb, kb->chip.val);
	if (kb2512_h_drive_must_wait(kb) || kb->keep_drive_off)
		holds |= KB2512_HOLD_STOP;

	/* Hold the duty too: without lock, the 12 V may be off and about to return. */
	if (holds & KB2512_HOLD_B_PLUS) {
		val[KB2512_B_PLUS] = min(val[KB2512_B_PLUS], kb->b_plus.safe);
		val[KB2512_H_DUTY] = kb->chip.ctrls[KB2512_H_DUTY]->minimum;
	}
	if (holds & KB2512_HOLD_V_RAMP)
		val[KB2512_V_RAMP] = 0;
	/*
	 * Never run H drive without the ramp. The beam would burn a line, and even blanked
	 * video does not guarantee that it is cut off.
	 */
	if (holds & KB2512_HOLD_H_DRIVE || !val[KB2512_V_RAMP])
		val[KB2512_H_DRIVE] = 0;
	if (val[KB2512_SYNC_SOURCE] == KB2512_SOURCE_AUTO)
		val[KB2512_SYNC_SOURCE] = kb->auto_source;
	if (kb->trial_code != KB2512_NO_TRIAL)
		val[KB2512_FREE_RUN_FREQUENCY] = kb->trial_code;

	kb->b_plus.target = val[KB2512_B_PLUS];
	val[KB2512_B_PLUS] = kb2512_b_plus_next(&kb->b_plus);

	return holds;
}

/*
 * Stands in for an update that must not stop the beam. Sends only B+ and the duty, which take
 * load off the line stage while the deflection keeps running.
 */
static int kb2512_write_without_stopping(struct kb2512 *kb, int *val, unsigned int holds)
{
	u32 allowed = kb2512_reg_bit(KB2512_B_PLUS);

	if (kb->drive_on) {
		val[KB2512_H_DRIVE] = 1;
		allowed |= kb2512_reg_bit(KB2512_H_DUTY);
	}

	return kb2512_write_changes(kb, val, holds, allowed);
}

/* Records what is known about H drive and the ramp after a write of @val ended with @error. */
static void kb2512_record_drive_and_ramp(struct kb2512 *kb, const int *val, int error)
{
	bool may_have_failed = error || kb2512_trusted_status(kb) < 0;
	bool drive = val[KB2512_H_DRIVE];

	/* Start H drive's off time even after an error, because the write may have arrived. */
	if (!drive && kb->drive_may_be_on && raster_supply_may_be_on(&kb->chip, KB2512_VCC))
		kb->chip.line_stage->off_until = ktime_add_ms(ktime_get_boottime(),
							      KB2512_MIN_OFF_MS);

	kb->drive_on = drive && (!error || kb->drive_on);
	kb->drive_may_be_on = drive || (may_have_failed && kb->drive_may_be_on);
	kb->ramp_may_be_off = !val[KB2512_V_RAMP] || (may_have_failed && kb->ramp_may_be_off);
}

/*
 * Writes @val to the chip, and then switches its 12 V on if the deflection is to run. Returns
 * 0, an error, or RASTER_REFUSED if the write would stop the beam while video may be on.
 */
static int kb2512_write_and_power_up(struct kb2512 *kb, int *val, unsigned int holds)
{
	struct raster_chip *chip = &kb->chip;
	/* A beam that stands still burns the tube if video is on. After a trip there is no beam. */
	bool refused = kb2512_deflection_off(val) && !raster_video_blanked(chip) &&
		       !kb2512_tripped(kb) && !chip->stop_forced;
	/*
	 * The 12 V starts the outputs, and perhaps an amplifier on the same rail, with video
	 * on. So it is switched on only after a status read has shown the X-ray latch.
	 */
	bool starts = !kb2512_deflection_off(val) && kb2512_trusted_status(kb) >= 0 &&
		      !(holds & KB2512_HOLD_SUPPLIES);
	int ret;

	/* Send every register before the 12 V is switched on. */
	if (starts && !raster_supply_may_be_on(chip, KB2512_VCC))
		chip->needs_rewrite = true;

	if (refused) {
		ret = kb2512_write_without_stopping(kb, val, holds);
	} else {
		ret = kb2512_write_changes(kb, val, holds, U32_MAX);
		kb2512_record_drive_and_ramp(kb, val, ret);
	}

	kb2512_record_b_plus(kb, val[KB2512_B_PLUS], ret);
	if (ret)
		return ret;

	if (refused) {
		if (!chip->update_refused && raster_amplifier_has_acted(chip))
			dev_warn_ratelimited(chip->dev, "the amplifier cannot be blanked, so the beam keeps moving\n");
		return RASTER_REFUSED;
	}

	if (kb->xray_reset_stuck)
		dev_notice(chip->dev, "the X-ray reset bit is released\n");
	kb->xray_reset_stuck = false;

	return starts ? raster_supply_on(chip, KB2512_VCC) : 0;
}

/*
 * Tells the chassis the state after an update to @val. @b_plus_low has the meaning that it has
 * in struct raster_deflection_state, and is passed on only if the chip certainly answered.
 */
static void kb2512_publish_state(struct kb2512 *kb, const int *val, bool b_plus_low)
{
	bool answers = kb2512_trusted_status(kb) >= 0;
	struct raster_deflection_state state = {
		.answers = answers,
		.bus_stuck = kb->chip.worker->bus_stuck,
		.read_at = kb->read_at,
		.h_locked = answers && !(kb->status & KB2512_ST_H_UNLOCKED),
		.v_locked = answers && !(kb->status & KB2512_ST_V_UNLOCKED),
		.b_plus_low = answers && b_plus_low,
	};

	state.free_running = answers && !state.h_locked && !kb->vcc_missing &&
			     val[KB2512_FORCED_FREQUENCY] == KB2512_FORCED_OFF &&
			     raster_supply_may_be_on(&kb->chip, KB2512_VCC);
	raster_set_deflection_state(&kb->chip, kb->verdict, state);
}

/*
 * Updates the chip; this is the apply() callback. Whatever the reason for the update, the order
 * is the same: put holds on the amplifier, write the registers, and only then release holds.
 */
int kb2512_apply(struct raster_chip *chip, int *val)
{
	struct kb2512 *kb = to_kb2512(chip);
	unsigned int holds, amplifier_holds = 0;
	int ret;

	/* The probe is about to fail, and must leave the amplifier as it was. */
	if (chip->absent && !chip->may_be_absent)
		return kb->status;

	kb2512_handle_control_changes(kb, val);
	holds = kb2512_impose_holds(kb, val);
	kb->no_deflection = kb2512_deflection_off(val) || kb2512_trusted_status(kb) < 0 ||
			    kb->vcc_missing;

	if (holds & KB2512_HOLD_BLANK) {
		amplifier_holds = chip->powering_down ? RASTER_HOLD_ALL : RASTER_HOLD_VIDEO;
		if (kb->no_deflection || holds & KB2512_HOLD_SUPPLIES)
			amplifier_holds |= RASTER_HOLD_POWER_UP;
		raster_add_holds(chip, amplifier_holds);
	}

	ret = chip->absent ? kb->status : kb2512_write_and_power_up(kb, val, holds);
	if (!ret)
		raster_release_holds(chip, amplifier_holds);
	else if (ret < 0 && !chip->error)
		/* A write that fails may be the first sign of a lost supply. */
		raster_timer_now(&chip->poll_timer);

	if (kb->verdict != RASTER_VERDICT_NO_CHASSIS) {
		bool b_plus_low = !ret && holds & KB2512_HOLD_B_PLUS &&
				  (kb->b_plus.can_lower || !val[KB2512_H_DRIVE]);

		kb2512_publish_state(kb, val, b_plus_low);
	}

	return ret;
}

int devm_kb2512_output_init(struct kb2512 *kb)
{
	unsigned int max_len;

	kb->map = devm_raster_regmap_i2c(kb->client, KB2512_NUM_REGS, false, &max_len);
	if (IS_ERR(kb->map))
		return PTR_ERR(kb->map);

	kb->max_burst = max_len - 1;

	return 0;
}
