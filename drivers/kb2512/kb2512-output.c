// SPDX-License-Identifier: GPL-2.0-only
/*
 * Every byte that is written to the KB2512: the user's controls with the
 * policy's holds laid over them, and the two pulses.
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

static int kb2512_send_bursts(struct kb2512 *kb, u32 dirty)
{
	struct kb2512_burst bursts[KB2512_NUM_REGS];
	unsigned int count = kb2512_plan_bursts(dirty, kb->max_burst, bursts);
	int ret = 0;

	for (unsigned int i = 0; i < count && !ret; i++)
		ret = kb2512_send_burst(kb, bursts[i].first, bursts[i].count);

	return ret;
}

static u32 kb2512_reg_bit(enum kb2512_field field)
{
	return BIT(kb2512_fields[field].reg);
}

/* Sends one field's register by itself, if it is among those in @dirty, and takes it out. */
static int kb2512_send_first(struct kb2512 *kb, u32 *dirty, enum kb2512_field field)
{
	if (!(*dirty & kb2512_reg_bit(field)))
		return 0;

	*dirty &= ~kb2512_reg_bit(field);

	return kb2512_send_burst(kb, kb2512_fields[field].reg, 1);
}

/* Sends those of the registers in @allowed that differ. */
static int kb2512_write_changes(struct kb2512 *kb, const int *val, unsigned int holds, u32 allowed)
{
	/* If sending fails, the core marks the copy stale. */
	u32 dirty = raster_pack_registers(&kb->chip, val, kb->regs, KB2512_NUM_REGS) & allowed;
	bool starts = val[KB2512_H_DRIVE] && dirty & kb2512_reg_bit(KB2512_H_DRIVE);
	int ret;

	/* In a burst, H drive and the oscillator would come before the safe B+ and the ramp. */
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

	/* A dip since the last rewrite would have switched H drive on again. */
	if (!val[KB2512_V_RAMP] && dirty & kb2512_reg_bit(KB2512_V_RAMP))
		dirty |= kb2512_reg_bit(KB2512_H_DRIVE);

	/* The commonest update needs no plan. */
	if (is_power_of_2(dirty))
		return kb2512_send_burst(kb, __ffs(dirty), 1);

	return kb2512_send_bursts(kb, dirty);
}

/**
 * kb2512_pulse_bit - set a pulse bit and clear it again
 * @kb: the chip, locked and not stale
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
	/* Even after an error: the byte may have arrived. */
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

/* B+ falls at once, and rises by one code for each step time. */
static int kb2512_b_plus_next(const struct kb2512_b_plus *b_plus)
{
	if (!b_plus->step_us || b_plus->target <= b_plus->sent)
		return b_plus->target;

	if (ktime_us_delta(ktime_get(), b_plus->changed_at) < b_plus->step_us)
		return b_plus->sent;

	return b_plus->sent + 1;
}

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

static bool kb2512_is_changing(struct kb2512 *kb, const int *val, enum kb2512_field field)
{
	return val[field] != raster_get_control(&kb->chip, field);
}

/* A write that stops the beam or moves the oscillator goes by the way down and up again. */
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

/* Lays the holds over @val, and returns them. */
static unsigned int kb2512_impose_holds(struct kb2512 *kb, int *val)
{
	enum kb2512_state state = kb->chip.powering_down ? KB2512_STANDBY : kb->state;
	bool forced = val[KB2512_FORCED_FREQUENCY] != KB2512_FORCED_OFF;
	unsigned int holds = kb2512_state_holds(state, kb->status, forced);

	/* The old values count too: a burst reaches H drive before it ends a forced frequency. */
	if (kb->verdict != RASTER_VERDICT_NO_CHASSIS)
		holds |= kb2512_chassis_holds(kb, val) | kb2512_chassis_holds(kb, kb->chip.val);
	if (kb2512_h_drive_must_wait(kb))
		holds |= KB2512_HOLD_STOP;

	/* The duty too, since without lock the 12 V may be about to return. */
	if (holds & KB2512_HOLD_B_PLUS) {
		val[KB2512_B_PLUS] = min(val[KB2512_B_PLUS], kb->b_plus.safe);
		val[KB2512_H_DUTY] = kb->chip.ctrls[KB2512_H_DUTY]->minimum;
	}
	if (holds & KB2512_HOLD_V_RAMP)
		val[KB2512_V_RAMP] = 0;
	/* Without the ramp the beam would burn a line: not even a blank tube is surely cut off. */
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

/* In place of an update that would stop the beam: all that eases the line stage short of that */
static int kb2512_write_without_stopping(struct kb2512 *kb, int *val, unsigned int holds)
{
	u32 allowed = kb2512_reg_bit(KB2512_B_PLUS);

	if (kb->drive_on) {
		val[KB2512_H_DRIVE] = 1;
		allowed |= kb2512_reg_bit(KB2512_H_DUTY);
	}

	return kb2512_write_changes(kb, val, holds, allowed);
}

/* Notes what a write of @val, which ended with @error, has done to the two switches. */
static void kb2512_record_drive_and_ramp(struct kb2512 *kb, const int *val, int error)
{
	bool may_have_failed = error || kb2512_trusted_status(kb) < 0;
	bool drive = val[KB2512_H_DRIVE];

	/* Even a write that fails may have arrived. */
	if (!drive && kb->drive_may_be_on && raster_supply_may_be_on(&kb->chip, KB2512_VCC))
		kb->chip.line_stage->off_until = ktime_add_ms(ktime_get_boottime(),
							      KB2512_MIN_OFF_MS);

	kb->drive_on = drive && (!error || kb->drive_on);
	kb->drive_may_be_on = drive || (may_have_failed && kb->drive_may_be_on);
	kb->ramp_may_be_off = !val[KB2512_V_RAMP] || (may_have_failed && kb->ramp_may_be_off);
}

static int kb2512_write_and_power_up(struct kb2512 *kb, int *val, unsigned int holds)
{
	struct raster_chip *chip = &kb->chip;
	/* A still beam burns a lit tube. After a trip there is no beam. */
	bool refused = kb2512_deflection_off(val) && !raster_video_blanked(chip) &&
		       !kb2512_tripped(kb) && !chip->stop_forced;
	/* 12 V starts the outputs, and perhaps an amplifier on the same rail, with video on. */
	bool starts = !kb2512_deflection_off(val) && kb2512_trusted_status(kb) >= 0 &&
		      !(holds & KB2512_HOLD_SUPPLIES);
	int ret;

	/* So it waits for the latch's state, and for every register. */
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

/* @b_plus_low is as in &struct raster_deflection_state, if the chip is surely there. */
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

int kb2512_apply(struct raster_chip *chip, int *val)
{
	struct kb2512 *kb = to_kb2512(chip);
	unsigned int holds, amplifier_holds = 0;
	int ret;

	/* This probe is about to fail, and must leave the amplifier as it was. */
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
