// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes the KB2512: the user's controls, overridden by what the supervisor has decided, and the
 * two pulse bits.
 */

#include <linux/log2.h>
#include <linux/regmap.h>

#include "kb2512.h"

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

/* Sends the registers in the mask @dirty, in a safe order. */
static int kb2512_send_in_order(struct kb2512 *kb, u32 dirty,
				const struct raster_deflection_outputs *out)
{
	bool starts = out->h_drive == RASTER_ON && dirty & kb2512_reg_bit(KB2512_H_DRIVE);
	int ret;

	/*
	 * A burst goes in register order, so H drive would start, or the oscillator change,
	 * before the safe B+ and the vertical ramp arrived. Send those two first. A start sends B+
	 * even if it has not changed, since a stray write may have raised it.
	 */
	if (!out->b_plus_up && kb->b_plus.has_safe &&
	    (starts || dirty & kb2512_reg_bit(KB2512_FORCED_FREQUENCY))) {
		if (starts)
			dirty |= kb2512_reg_bit(KB2512_B_PLUS);
		ret = kb2512_send_first(kb, &dirty, KB2512_B_PLUS);
		if (ret)
			return ret;
	}

	if (starts && kb->ramp_may_be_off &&
	    raster_supply_may_be_on(&kb->chip, RASTER_DEFLECTION_12V)) {
		ret = kb2512_send_first(kb, &dirty, KB2512_V_RAMP);
		if (ret)
			return ret;
	}

	/* H drive is in the first register. No burst may bridge the register of the ramp. */
	if (out->h_drive == RASTER_KEEP) {
		u32 below_ramp = kb2512_reg_bit(KB2512_V_RAMP) - 1;

		return kb2512_send_bursts(kb, dirty & below_ramp) ?:
		       kb2512_send_bursts(kb, dirty & ~below_ramp);
	}

	/* Before the ramp stops, send "H drive off" again: a supply dip may have turned it on. */
	if (!out->ramp && dirty & kb2512_reg_bit(KB2512_V_RAMP))
		dirty |= kb2512_reg_bit(KB2512_H_DRIVE);

	/* Most updates change one register, and need no planning. */
	if (is_power_of_2(dirty))
		return kb2512_send_burst(kb, __ffs(dirty), 1);

	return kb2512_send_bursts(kb, dirty);
}

/* Returns the B+ code to send now. B+ falls at once, but rises by one code in each step time. */
static int kb2512_b_plus_next(const struct kb2512_b_plus *b_plus, int target)
{
	if (!b_plus->step_us || target <= b_plus->sent)
		return target;

	if (ktime_us_delta(ktime_get(), b_plus->changed_at) < b_plus->step_us)
		return b_plus->sent;

	return b_plus->sent + 1;
}

/* Records that a write of the B+ code @code ended with @error, and asks for the next step. */
static void kb2512_record_b_plus(struct kb2512 *kb, int code, int target, int error)
{
	struct kb2512_b_plus *b_plus = &kb->b_plus;

	if (code != b_plus->sent)
		b_plus->changed_at = ktime_get();

	b_plus->sent = error ? min(code, b_plus->sent) : code;
	if (!error && code < target)
		kb->chip.next_step_at = ktime_add_us(b_plus->changed_at, b_plus->step_us);
}

/* Overrides the controls' values in @val with the supervisor's outputs and the driver's choices. */
static void kb2512_override_controls(struct kb2512 *kb, int *val,
				     const struct raster_deflection_outputs *out)
{
	val[KB2512_H_DRIVE] = out->h_drive == RASTER_ON;
	val[KB2512_V_RAMP] = out->ramp;

	/* Hold the duty too: without lock, the 12 V may be off and about to return. */
	if (!out->b_plus_up) {
		val[KB2512_B_PLUS] = min(val[KB2512_B_PLUS], kb->b_plus.safe);
		val[KB2512_H_DUTY] = kb->chip.ctrls[KB2512_H_DUTY]->minimum;
	}

	if (val[KB2512_SYNC_SOURCE] == KB2512_SOURCE_AUTO)
		val[KB2512_SYNC_SOURCE] = kb->auto_source;
	if (kb->trial_code != KB2512_NO_TRIAL)
		val[KB2512_FREE_RUN_FREQUENCY] = kb->trial_code;
}

/* Sends the registers that have changed. @outputs override the controls' values in @val. */
int kb2512_write(struct raster_chip *chip, int *val, const struct raster_outputs *outputs)
{
	const u32 scan_regs = kb2512_reg_bit(KB2512_H_DRIVE) | kb2512_reg_bit(KB2512_V_RAMP);
	const struct raster_deflection_outputs *out = &outputs->deflection;
	struct kb2512 *kb = to_kb2512(chip);
	int target, ret;
	u32 dirty;

	kb2512_override_controls(kb, val, out);
	target = val[KB2512_B_PLUS];
	val[KB2512_B_PLUS] = kb2512_b_plus_next(&kb->b_plus, target);

	/* If sending fails the copy is wrong, but the core then asks for a full rewrite. */
	dirty = raster_pack_registers(chip, val, kb->regs, KB2512_NUM_REGS) | kb->unsent;
	kb->unsent = out->h_drive == RASTER_KEEP ? dirty & scan_regs : 0;
	ret = kb2512_send_in_order(kb, dirty & ~kb->unsent, out);
	if (out->h_drive == RASTER_KEEP) {
		val[KB2512_H_DRIVE] = RASTER_NOT_SENT;
		val[KB2512_V_RAMP] = RASTER_NOT_SENT;
	}

	kb2512_record_b_plus(kb, val[KB2512_B_PLUS], target, ret);
	if (!out->ramp)
		kb->ramp_may_be_off = true;
	else if (!ret && out->h_drive != RASTER_KEEP && kb2512_trusted_status(kb) >= 0)
		kb->ramp_may_be_off = false;

	return ret;
}

/*
 * Returns the code that the locked chip has in place of a control's value. Returns -ENODATA if it
 * has the control's value, or if its code is not known.
 */
int kb2512_held_code(struct kb2512 *kb, enum kb2512_field index)
{
	const struct raster_field *field = &kb2512_fields[index];
	int code = (kb->regs[field->reg] & field->mask) >> field->shift;

	if (!raster_is_active(&kb->chip) || kb->chip.error || kb->unsent & kb2512_reg_bit(index) ||
	    code == raster_get_control(&kb->chip, index))
		return -ENODATA;

	return code;
}

/* The data sheet does not say that the two pulse bits clear themselves, so both are cleared. */
static int kb2512_write_pulse_bit(struct kb2512 *kb, unsigned int reg, bool set)
{
	return regmap_write(kb->map, reg, kb->regs[reg] | (set ? KB2512_PULSE : 0));
}

int kb2512_set_xray_reset(struct raster_chip *chip, bool set)
{
	return kb2512_write_pulse_bit(to_kb2512(chip), KB2512_REG_XRAY_RESET, set);
}

/* Clears the sync detectors of a chip that needs no rewrite. Returns 0, or the first error. */
int kb2512_refresh_detectors(struct kb2512 *kb)
{
	int set_error = kb2512_write_pulse_bit(kb, KB2512_REG_REFRESH, true);
	/* Clear the bit even after an error, because the first byte may have arrived. */
	int clear_error = kb2512_write_pulse_bit(kb, KB2512_REG_REFRESH, false);
	int ret = set_error ?: clear_error;

	if (ret)
		raster_record_failure(&kb->chip, ret);

	return ret;
}
