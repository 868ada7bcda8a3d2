// SPDX-License-Identifier: GPL-2.0-only
/* A model of the chassis: which signals its line stage tolerates, and with which S-capacitors. */

#include <linux/bitops.h>

#include "sim.h"

/* The line stage tolerates rates up to this far outside any limit or band. */
#define SIM_MARGIN_PERCENT	2
/* Slower pulses than these are stray edges, and do not count as a signal. */
#define SIM_DETECT_LINE_HZ	2000
#define SIM_DETECT_FRAME_HZ	20
/* The line rates of an arcade monitor, in place of those of the multi-sync one */
#define SIM_ARCADE_MIN_HZ	15000
#define SIM_ARCADE_MAX_HZ	16500

static bool sim_above_limit(unsigned int hz, unsigned int limit)
{
	return hz * 100 > limit * (100 + SIM_MARGIN_PERCENT);
}

static bool sim_below_limit(unsigned int hz, unsigned int limit)
{
	return hz * 100 < limit * (100 - SIM_MARGIN_PERCENT);
}

static enum sim_range sim_classify_signal(bool arcade, unsigned int h_hz, unsigned int v_hz)
{
	unsigned int min_hz = arcade ? SIM_ARCADE_MIN_HZ : SIM_MIN_LINE_HZ;
	unsigned int max_hz = arcade ? SIM_ARCADE_MAX_HZ : SIM_MAX_LINE_HZ;

	if (sim_above_limit(h_hz, max_hz) || sim_above_limit(v_hz, SIM_MAX_FRAME_HZ))
		return SIM_TOO_HIGH;
	if (h_hz >= SIM_DETECT_LINE_HZ && sim_below_limit(h_hz, min_hz))
		return SIM_TOO_LOW;
	if (v_hz >= SIM_DETECT_FRAME_HZ && sim_below_limit(v_hz, SIM_MIN_FRAME_HZ))
		return SIM_TOO_LOW;

	return SIM_IN_RANGE;
}

/* Returns whether the mask of S-capacitors @closed is right for the line rate @hz. */
static bool sim_capacitors_fit(unsigned int closed, unsigned int hz)
{
	static const unsigned int bands[] = SIM_BANDS;

	for (unsigned int i = 0; i < ARRAY_SIZE(bands); i += 2) {
		if (bands[i + 1] == closed)
			return !sim_below_limit(hz, bands[i]) &&
			       (i + 2 == ARRAY_SIZE(bands) || !sim_above_limit(hz, bands[i + 2]));
	}

	return false;
}

/* Updates board->tube after a change of the signal, the oscillator or a pin. */
void sim_chassis_update(struct sim_board *board)
{
	bool h_cut = board->chassis.h.cut, v_cut = board->chassis.v.cut;
	const struct sim_sync *sync = &board->kb2512.sync;
	struct sim_tube *tube = &board->tube;
	bool degauss = test_bit(SIM_DEGAUSS, &board->pins) && !sim_gate_is_closed(board);
	bool arcade = READ_ONCE(board->chassis.arcade);

	if (!board->config.chassis)
		return;

	if (degauss && !tube->degauss)
		board->chassis.degauss_pulses++;
	tube->degauss = degauss;
	tube->range = sim_classify_signal(arcade, h_cut ? 0 : sync->h_hz, v_cut ? 0 : sync->v_hz);
	tube->unmeasured = (h_cut && tube->h_locked ? BIT(0) : 0) |
			   (v_cut && tube->v_locked ? BIT(1) : 0);
	tube->capacitors = (board->pins & GENMASK(SIM_S2, SIM_S0)) >> SIM_S0;
	tube->wrong_capacitors = !arcade && !sim_capacitors_fit(tube->capacitors, tube->h_hz);
}

void sim_chassis_show_outputs(struct sim_board *board, struct seq_file *s)
{
	seq_printf(s, "s_capacitors %u\n", board->tube.capacitors);
	seq_printf(s, "degauss %d\n", board->tube.degauss);
	seq_printf(s, "degauss_pulses %u\n", board->chassis.degauss_pulses);
	seq_printf(s, "h_size_permille %u\n", board->chassis.duty[SIM_WIDTH]);
	seq_printf(s, "rotation_permille %u\n", board->chassis.duty[SIM_ROTATION]);
}

/* Records that a driver has switched the width's PWM on or off, and checks the result. */
void sim_set_width_pwm(struct sim_board *board, bool on)
{
	rt_mutex_lock(&board->lock);
	board->tube.width_on = on;
	board->safety.by_driver = true;
	sim_safety_check(board);
	board->safety.by_driver = false;
	rt_mutex_unlock(&board->lock);
}
EXPORT_SYMBOL_GPL(sim_set_width_pwm);
