// SPDX-License-Identifier: GPL-2.0-only
/* A model of the chassis: which signals its line stage stands, and with which capacitors. */

#include <linux/bitops.h>

#include "sim.h"

/* It stands this many percent beyond any limit or band. */
#define SIM_MARGIN		2
/* Anything slower is a stray pulse now and then, and no signal. */
#define SIM_LEAST_LINE_HZ	2000
#define SIM_LEAST_FRAME_HZ	20
/* The line rates of an arcade monitor, in place of those of the multi-sync one */
#define SIM_ARCADE_MIN_HZ	15000
#define SIM_ARCADE_MAX_HZ	16500

static bool sim_above(unsigned int hz, unsigned int limit)
{
	return hz * 100 > limit * (100 + SIM_MARGIN);
}

static bool sim_below(unsigned int hz, unsigned int limit)
{
	return hz * 100 < limit * (100 - SIM_MARGIN);
}

static enum sim_range sim_range(bool arcade, unsigned int h_hz, unsigned int v_hz)
{
	unsigned int min_hz = arcade ? SIM_ARCADE_MIN_HZ : SIM_MIN_LINE_HZ;
	unsigned int max_hz = arcade ? SIM_ARCADE_MAX_HZ : SIM_MAX_LINE_HZ;

	if (sim_above(h_hz, max_hz) || sim_above(v_hz, SIM_MAX_FRAME_HZ))
		return SIM_TOO_HIGH;
	if (h_hz >= SIM_LEAST_LINE_HZ && sim_below(h_hz, min_hz))
		return SIM_TOO_LOW;
	if (v_hz >= SIM_LEAST_FRAME_HZ && sim_below(v_hz, SIM_MIN_FRAME_HZ))
		return SIM_TOO_LOW;

	return SIM_IN_RANGE;
}

static bool sim_capacitors_fit(unsigned int closed, unsigned int hz)
{
	static const unsigned int bands[] = SIM_BANDS;

	for (unsigned int i = 0; i < ARRAY_SIZE(bands); i += 2) {
		if (bands[i + 1] == closed)
			return !sim_below(hz, bands[i]) &&
			       (i + 2 == ARRAY_SIZE(bands) || !sim_above(hz, bands[i + 2]));
	}

	return false;
}

/* Follows every change of the signal, the oscillator or a pin. */
void sim_chassis_settle(struct sim_board *board)
{
	bool h_cut = board->chassis.h.cut, v_cut = board->chassis.v.cut;
	const struct sim_sync *sync = &board->kb2512.sync;
	struct sim_tube *tube = &board->tube;
	bool degauss = test_bit(SIM_DEGAUSS, &board->pins);
	bool arcade = READ_ONCE(board->chassis.arcade);

	if (!board->config.chassis)
		return;

	if (degauss && !tube->degauss)
		board->chassis.pulses++;
	tube->degauss = degauss;
	tube->range = sim_range(arcade, h_cut ? 0 : sync->h_hz, v_cut ? 0 : sync->v_hz);
	tube->unmeasured = (h_cut && tube->locked) || (v_cut && tube->v_locked);
	tube->capacitors = (board->pins & GENMASK(SIM_S2, SIM_S0)) >> SIM_S0;
	tube->mistuned = !arcade && !sim_capacitors_fit(tube->capacitors, tube->h_hz);
}

void sim_chassis_show_outputs(struct sim_board *board, struct seq_file *s)
{
	seq_printf(s, "s_capacitors %u\n", board->tube.capacitors);
	seq_printf(s, "degauss %d\n", board->tube.degauss);
	seq_printf(s, "degauss_pulses %u\n", board->chassis.pulses);
	seq_printf(s, "h_size_permille %u\n", board->chassis.duty[SIM_WIDTH]);
	seq_printf(s, "rotation_permille %u\n", board->chassis.duty[SIM_ROTATION]);
}

/* A driver switches the width's PWM on or off. */
void sim_set_width_pwm(struct sim_board *board, bool on)
{
	rt_mutex_lock(&board->lock);
	board->tube.width_on = on;
	board->judge.by_driver = true;
	sim_judge(board);
	board->judge.by_driver = false;
	rt_mutex_unlock(&board->lock);
}
EXPORT_SYMBOL_GPL(sim_set_width_pwm);
