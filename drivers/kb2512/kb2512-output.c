// SPDX-License-Identifier: GPL-2.0-only
/*
 * Every byte that is written to the KB2512: the user's controls with the
 * policy's holds laid over them, and the two pulses.
 */

#include <linux/log2.h>
#include <linux/regmap.h>

#include "kb2512-burst.h"
#include "kb2512.h"

static int kb2512_send(struct kb2512 *kb, unsigned int first, unsigned int count)
{
	/* A single write allocates nothing, and is all that some adapters have. */
	if (count == 1)
		return regmap_write(kb->map, first, kb->regs[first]);

	return regmap_raw_write(kb->map, first, &kb->regs[first], count);
}

static int kb2512_send_planned(struct kb2512 *kb, u32 dirty)
{
	struct kb2512_burst bursts[KB2512_NUM_REGS];
	unsigned int count = kb2512_plan(dirty, kb->max_burst, bursts);
	int ret = 0;

	for (unsigned int i = 0; i < count && !ret; i++)
		ret = kb2512_send(kb, bursts[i].first, bursts[i].count);

	return ret;
}

static int kb2512_write(struct kb2512 *kb, const int *val)
{
	struct raster_chip *chip = &kb->chip;
	/* If sending fails, the core marks the copy stale. */
	u32 dirty = raster_pack(chip, val, kb->regs, KB2512_NUM_REGS);
	int ret;

	/* The commonest update needs no plan. */
	ret = is_power_of_2(dirty) ? kb2512_send(kb, __ffs(dirty), 1) :
				     kb2512_send_planned(kb, dirty);
	if (ret)
		return ret;

	if (kb->reset_stuck)
		dev_notice(chip->dev, "the X-ray reset bit is released\n");
	kb->reset_stuck = false;

	return 0;
}

/**
 * kb2512_pulse - set a pulse bit and clear it again
 * @kb: the chip, locked and not stale
 * @reg: KB2512_REG_XRAY_RESET or KB2512_REG_REFRESH
 *
 * The data sheet does not say that these bits clear themselves. If clearing
 * fails, the core's retries rewrite every register until it has worked.
 *
 * Return: 0, or the first error.
 */
int kb2512_pulse(struct kb2512 *kb, unsigned int reg)
{
	int set, clear;

	set = regmap_write(kb->map, reg, kb->regs[reg] | KB2512_PULSE);
	/* Even after an error: the byte may have arrived. */
	clear = regmap_write(kb->map, reg, kb->regs[reg]);

	if (clear && reg == KB2512_REG_XRAY_RESET) {
		dev_crit(kb->chip.dev, "the X-ray reset bit may be stuck (%pe); retrying until released\n",
			 ERR_PTR(clear));
		kb->reset_stuck = true;
	}

	if (set || clear)
		raster_fault(&kb->chip, set ?: clear);

	return set ?: clear;
}

/* B+ falls at once, and rises by one code for each step time. */
static int kb2512_b_plus_next(const struct kb2512_b_plus *b_plus, int target)
{
	if (!b_plus->step_us || target <= b_plus->level)
		return target;

	return b_plus->level + (ktime_us_delta(ktime_get(), b_plus->since) >= b_plus->step_us);
}

static void kb2512_b_plus_sent(struct kb2512_b_plus *b_plus, int code, int target, int error)
{
	if (code != b_plus->level)
		b_plus->since = ktime_get();

	b_plus->level = error ? min(code, b_plus->level) : code;

	if (!error && code < target)
		kb2512_timer_set(&b_plus->timer, ktime_add_us(b_plus->since, b_plus->step_us));
}

bool kb2512_b_plus_up(const struct kb2512 *kb)
{
	return !kb->chip.stale && kb->b_plus.level == raster_get(&kb->chip, KB2512_B_PLUS);
}

static void kb2512_b_plus_work(struct work_struct *work)
{
	struct kb2512 *kb = container_of(work, struct kb2512, b_plus.timer.work);

	mutex_lock(&kb->chip.lock);
	if (!kb->chip.error)
		raster_sync(&kb->chip);
	if (kb->state == KB2512_RESTORING && kb2512_b_plus_up(kb))
		kb2512_poll_now(kb);
	mutex_unlock(&kb->chip.lock);
}

/* Whether the policy should look again before its next poll is due. */
static bool kb2512_concerns_policy(struct kb2512 *kb, const int *val, int error)
{
	struct raster_chip *chip = &kb->chip;

	/* A write that fails may be the first sign of a lost supply. */
	if (error)
		return !chip->error;

	return val[KB2512_SYNC_LOSS_ACTION] != raster_get(chip, KB2512_SYNC_LOSS_ACTION) ||
	       val[KB2512_FORCED_FREQUENCY] != raster_get(chip, KB2512_FORCED_FREQUENCY);
}

int kb2512_apply(struct raster_chip *chip, int *val)
{
	struct kb2512 *kb = to_kb2512(chip);
	unsigned int holds = kb2512_holds(chip->parked ? KB2512_STANDBY : kb->state);
	int b_plus = val[KB2512_B_PLUS];
	int ret;

	if (holds & KB2512_HOLD_BLANK)
		raster_gate_set(&kb->gate, true);
	if (holds & KB2512_HOLD_B_PLUS)
		b_plus = min(b_plus, kb->b_plus.safe);
	if (holds & KB2512_HOLD_H_DRIVE)
		val[KB2512_H_DRIVE] = 0;
	if (holds & KB2512_HOLD_V_RAMP)
		val[KB2512_V_RAMP] = 0;
	if (val[KB2512_SYNC_SOURCE] == KB2512_SOURCE_AUTO)
		val[KB2512_SYNC_SOURCE] = kb->source;
	if (kb->trial != KB2512_NO_TRIAL)
		val[KB2512_FREE_RUN_FREQUENCY] = kb->trial;
	val[KB2512_B_PLUS] = kb2512_b_plus_next(&kb->b_plus, b_plus);

	ret = kb2512_write(kb, val);
	kb2512_b_plus_sent(&kb->b_plus, val[KB2512_B_PLUS], b_plus, ret);
	if (kb2512_concerns_policy(kb, val, ret))
		kb2512_poll_now(kb);
	if (ret)
		return ret;

	/* 12 V starts the outputs, so it waits for the registers and the latch's state. */
	if (!chip->parked && kb->status >= 0) {
		ret = raster_supply_on(chip, KB2512_VCC);
		if (ret)
			return ret;
	}

	if (!(holds & KB2512_HOLD_BLANK))
		raster_gate_set(&kb->gate, false);

	return 0;
}

int devm_kb2512_output_init(struct kb2512 *kb)
{
	unsigned int max_len;

	kb->map = devm_raster_regmap_i2c(kb->client, KB2512_NUM_REGS, false, &max_len);
	if (IS_ERR(kb->map))
		return PTR_ERR(kb->map);

	kb->max_burst = max_len - 1;

	return devm_kb2512_timer_init(kb->chip.dev, &kb->b_plus.timer, kb2512_b_plus_work);
}
