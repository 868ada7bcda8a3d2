// SPDX-License-Identifier: GPL-2.0-only
/*
 * A model of the KB2512. Where its data sheet is silent, the model makes the assumption that is
 * hardest on a driver: the X-ray reset bit and the detection refresh bit act for as long as they
 * are set. For vertical lock with the ramp off, neither assumption is the easier one, so
 * v_lock_without_ramp selects it.
 */

#include <linux/bits.h>
#include <linux/export.h>

#include "sim.h"

/* The data sheet numbers bits from 1. */
#define D(n)		BIT((n) - 1)

#define KB_DRIVE	0x00
#define KB_PHASE	0x01
#define KB_FREQUENCY	0x02
#define KB_PRIORITY	0x03
#define KB_B_PLUS	0x04
#define KB_V_AMP	0x05
#define KB_V_POS	0x06
#define KB_S_CORRECTION	0x07
#define KB_C_CORRECTION	0x08
#define KB_PINCUSHION	0x0a
#define KB_CORNER	0x0b
#define KB_V_MOIRE	0x0c
#define KB_V_FOCUS	0x0f

#define KB_VEXT_DET	D(3)
#define KB_HV_DET	D(2)
#define KB_V_DET	D(1)

/* Table 17: initial values, and the blank cells, which must be written as 0 */
static const u8 kb_initial[16] = {
	0x40, 0x40, 0x00, 0x80, 0x40, 0xc0, 0x40, 0x20,
	0x20, 0xa0, 0x40, 0xc0, 0x00, 0xa0, 0xa0, 0x20,
};

static const u8 kb_unspecified[16] = {
	[0x00] = D(8) | D(6), [0x02] = D(6), [0x03] = D(6), [0x06] = D(8),
	[0x07] = D(7), [0x08] = D(7), [0x09] = D(7), [0x0c] = D(6),
	[0x0d] = D(7), [0x0e] = D(7), [0x0f] = D(7),
};

static bool kb_responds(struct sim_board *board)
{
	return sim_supply_is_on(board, SIM_KB2512_VDD);
}

static bool kb_outputs_on(struct sim_board *board)
{
	return kb_responds(board) && sim_supply_is_on(board, SIM_KB2512_VCC);
}

/* Returns whether the X-ray reset bit or the detection refresh bit acts. @reg is its register. */
static bool kb_pulse_bit_acts(struct sim_board *board, unsigned int reg)
{
	bool inverted = board->other_reading[reg == KB_PHASE ? SIM_RESET_BIT : SIM_REFRESH_BIT];

	return !!(board->kb2512.regs[reg] & D(8)) != inverted;
}

/* Returns the free-running frequency: 1.3 F0 at code 0, down to 0.8 F0 at code 31. */
static unsigned int kb_free_run_hz(const struct sim_kb2512 *kb)
{
	return kb->f0_hz * (13 * 31 - 5 * (kb->regs[KB_FREQUENCY] & 0x1f)) / (10 * 31);
}

/* Returns whether the PLL is running and the line rate is within its capture range. */
static bool kb_can_lock(struct sim_board *board)
{
	const struct sim_kb2512 *kb = &board->kb2512;
	unsigned int free_run = kb_free_run_hz(kb);

	return kb_outputs_on(board) && !(kb->regs[KB_FREQUENCY] & D(8)) &&
	       kb->sync.h_hz >= free_run + 500 && kb->sync.h_hz <= min(free_run * 42 / 10, 150000U);
}

static bool kb_v_locked(struct sim_board *board)
{
	const struct sim_kb2512 *kb = &board->kb2512;
	bool separate = kb->regs[KB_PRIORITY] & D(8);

	if (!kb_outputs_on(board) ||
	    !(kb->regs[KB_V_AMP] & D(8) || READ_ONCE(kb->v_lock_without_ramp)))
		return false;
	if (separate == kb->sync.composite || (kb->sync.composite && !kb->sync.h_hz))
		return false;

	return kb->sync.v_hz >= 50 && kb->sync.v_hz <= 185;
}

/* Latches what the sync detectors have seen so far. Detecting V sync takes one frame. */
static void kb_latch_detectors(struct sim_board *board)
{
	struct sim_kb2512 *kb = &board->kb2512;
	const struct sim_sync *sync = &kb->sync;

	if (!kb_responds(board) || kb_pulse_bit_acts(board, KB_B_PLUS)) {
		kb->detected = 0;
		kb->detecting_since = ktime_get();
		return;
	}

	if (sync->h_hz)
		kb->detected |= KB_HV_DET;
	if (!sync->v_hz || ktime_us_delta(ktime_get(), kb->detecting_since) < 1000000 / sync->v_hz)
		return;

	if (!sync->composite)
		kb->detected |= KB_V_DET;
	else if (sync->h_hz && kb_outputs_on(board))
		kb->detected |= KB_VEXT_DET;
}

/* Returns the oscillator's frequency: forced, following the signal, or free-running. */
static unsigned int kb_h_hz(struct sim_board *board)
{
	const struct sim_kb2512 *kb = &board->kb2512;

	if (kb->regs[KB_FREQUENCY] & D(8))
		return kb->f0_hz * (kb->regs[KB_FREQUENCY] & D(7) ? 2 : 3);

	return kb_can_lock(board) ? kb->sync.h_hz : kb_free_run_hz(kb);
}

static void kb_update_tube(struct sim_board *board)
{
	const struct sim_kb2512 *kb = &board->kb2512;
	struct sim_tube *tube = &board->tube;

	tube->has_5v = kb_responds(board);
	tube->powered = kb_outputs_on(board);
	tube->drive_bit = kb->regs[KB_DRIVE] & D(7);
	tube->ramp_bit = kb->regs[KB_V_AMP] & D(8);
	tube->reset_bit = kb->regs[KB_PHASE] & D(8);
	tube->xray_latch = kb->xray_latch;
	tube->h_locked = board->pll.locked;
	tube->v_locked = kb_v_locked(board);
	tube->forced = kb->regs[KB_FREQUENCY] & D(8);
	tube->separate_sync = !kb->sync.composite && kb->sync.h_hz && kb->sync.v_hz;
	tube->b_plus = kb->regs[KB_B_PLUS] & 0x7f;
	tube->duty = kb->regs[KB_DRIVE] & 0x1f;
	tube->h_hz = kb_h_hz(board);
	tube->signal_hz = kb->sync.h_hz;
	sim_chassis_update(board);
}

/* Updates the X-ray latch, PLL, tube and HLOCKOUT after a register, input or supply change. */
static void kb_update_state(struct sim_board *board)
{
	struct sim_kb2512 *kb = &board->kb2512;

	if (!kb_outputs_on(board) || kb_pulse_bit_acts(board, KB_PHASE))
		kb->xray_latch = false;
	else if (kb->xray_input)
		kb->xray_latch = true;

	sim_pll_update(&board->pll, kb_can_lock(board) ? kb->sync.h_hz : 0);
	kb_update_tube(board);
	sim_set_pin(board, SIM_HLOCKOUT, board->pll.detector);
}

/* Updates the model after an outside event, and runs the safety checker. */
void sim_kb2512_update(struct sim_board *board)
{
	kb_update_state(board);
	sim_safety_check(board);
}

static void kb_power_changed(struct sim_board *board)
{
	if (!kb_responds(board)) {
		memcpy(board->kb2512.regs, kb_initial, sizeof(kb_initial));
		kb_latch_detectors(board);
	}

	board->kb2512.detecting_since = ktime_get();
	kb_update_state(board);
}

static void kb_write_register(struct sim_board *board, unsigned int reg, u8 val)
{
	struct sim_kb2512 *kb = &board->kb2512;
	bool changes = val != kb->regs[reg];

	if (val & kb_unspecified[reg])
		sim_report_violation(board, "kb2512: %02x sets an unspecified bit of register %02x",
				     val, reg);
	if ((reg == KB_V_MOIRE || reg == KB_V_FOCUS) && val & D(8))
		sim_report_violation(board, "kb2512: %02x sets the test bit of register %02x", val,
				     reg);

	if (reg == KB_PHASE && val & ~kb->regs[reg] & D(8))
		kb->resets++;

	if (reg == KB_B_PLUS) {
		kb_latch_detectors(board);
		kb->b_plus_peak = max(kb->b_plus_peak, val & 0x7fU);
		sim_safety_note_b_plus(board, val & 0x7f);
	}

	if (reg == KB_DRIVE && !board->safety.by_driver && kb->regs[reg] & ~val & D(7))
		board->safety.stray_stop = true;

	kb->regs[reg] = val;
	if (changes && reg <= KB_V_AMP) {
		kb_update_state(board);
		sim_safety_check(board);
	}
	if (reg == KB_DRIVE && board->safety.by_driver) {
		board->safety.known_drive_bit = val & D(7);
		board->safety.read_no_trip = false;
		board->safety.stray_stop = false;
	}
}

/* Receives a sub-address, followed by data for consecutive registers. */
static void kb_write(struct sim_board *board, const u8 *buf, unsigned int len, bool whole)
{
	for (unsigned int i = 1; i < len; i++) {
		unsigned int reg = buf[0] + i - 1;

		if (reg > KB_V_FOCUS) {
			sim_report_violation(board, "kb2512: write to %02x, past the last register",
					     reg);
			return;
		}

		kb_write_register(board, reg, buf[i]);
	}
}

static void kb_read(struct sim_board *board, u8 *buf, unsigned int len)
{
	const struct sim_kb2512 *kb = &board->kb2512;

	if (len > 1)
		sim_report_violation(board, "kb2512: read of %u bytes, but the status is one", len);

	kb_latch_detectors(board);
	memset(buf, 0xff, len);
	buf[0] = (board->pll.detector ? 0 : D(8)) | (kb_v_locked(board) ? 0 : D(7)) |
		 (kb->xray_latch ? D(6) : 0) | (kb->sync.h_negative ? D(5) : 0) |
		 (kb->sync.v_negative ? D(4) : 0) | kb->detected;
}

void sim_set_sync(struct sim_board *board, const struct sim_sync *sync)
{
	rt_mutex_lock(&board->lock);
	kb_latch_detectors(board);
	board->kb2512.sync = *sync;
	sim_sync_pins_update(board);
	board->kb2512.detecting_since = ktime_get();
	sim_kb2512_update(board);
	rt_mutex_unlock(&board->lock);
}
EXPORT_SYMBOL_GPL(sim_set_sync);

/* Cuts or reconnects the wire that carries one sync signal on to the chassis. */
void sim_cut_wire(struct sim_board *board, struct sim_sync_pin *wire, bool cut)
{
	rt_mutex_lock(&board->lock);
	wire->cut = cut;
	sim_sync_pins_update(board);
	sim_kb2512_update(board);
	rt_mutex_unlock(&board->lock);
}
EXPORT_SYMBOL_GPL(sim_cut_wire);

void sim_set_xray_input(struct sim_board *board, bool high)
{
	rt_mutex_lock(&board->lock);
	board->kb2512.xray_input = high;
	sim_log_level(board, SIM_KB2512, "xray", high);
	sim_kb2512_update(board);
	rt_mutex_unlock(&board->lock);
}
EXPORT_SYMBOL_GPL(sim_set_xray_input);

static void kb_show_registers(struct sim_board *board, struct seq_file *s)
{
	seq_printf(s, "%16ph\n", board->kb2512.regs);
}

/* Returns a 7-bit DAC's output, interpolated from the data sheet's values at 00, 40 and 7F. */
static int kb_dac_mv(u8 reg, int low, int middle, int high)
{
	int code = reg & 0x7f;

	return code < 64 ? low + (middle - low) * code / 64 :
			   middle + (high - middle) * (code - 64) / 63;
}

static int kb_b_plus_reference_mv(struct sim_board *board)
{
	unsigned int reg = board->other_reading[SIM_B_PLUS_REGISTER] ? KB_CORNER : KB_B_PLUS;

	return kb_outputs_on(board) ? kb_dac_mv(board->kb2512.regs[reg], 3840, 4800, 5760) : 0;
}

static const char *kb_ramp_shape(struct sim_board *board)
{
	u8 enable = board->other_reading[SIM_CORRECTION_BIT] ? D(7) : D(8);
	const u8 *regs = board->kb2512.regs;

	if (!kb_outputs_on(board) || !(regs[KB_V_AMP] & D(8)))
		return "flat";
	if (regs[KB_S_CORRECTION] & enable && regs[KB_S_CORRECTION] & 0x3f)
		return "an S-shaped ramp";
	if (regs[KB_C_CORRECTION] & enable && (regs[KB_C_CORRECTION] & 0x3f) != 0x20)
		return "a bowed ramp";

	return "a straight ramp";
}

/* Returns the pincushion parabola: 1.7 Vpp at most, and it follows the square of the ramp. */
static int kb_parabola_mv(struct sim_board *board)
{
	const u8 *regs = board->kb2512.regs;
	int ramp_mv = kb_dac_mv(regs[KB_V_AMP], 2250, 3000, 3750);

	if (!kb_outputs_on(board) || !(regs[KB_V_AMP] & D(8)) ||
	    !(regs[KB_PINCUSHION] & D(8) || board->other_reading[SIM_PINCUSHION_BIT]))
		return 0;

	return 1700 * (regs[KB_PINCUSHION] & 0x7f) / 127 * ramp_mv / 3750 * ramp_mv / 3750;
}

static void kb_show_pins(struct sim_board *board, struct seq_file *s)
{
	const char *glitches = sim_chip_glitches(&board->chips[SIM_KB2512]);
	int reference = kb_b_plus_reference_mv(board) / 10, parabola = kb_parabola_mv(board) / 10;

	seq_printf(s, "3: %d V\n", board->pll.detector ? 5 : 0);
	seq_printf(s, "15: %d.%02d V%s\n", reference / 100, reference % 100, glitches);
	seq_printf(s, "23: %s%s\n", kb_ramp_shape(board), glitches);
	if (parabola)
		seq_printf(s, "24: a parabola of %d.%02d Vpp%s\n", parabola / 100, parabola % 100,
			   glitches);
	else
		seq_puts(s, "24: flat\n");
	seq_printf(s, "26: %s\n", sim_h_drive_is_on(&board->tube) ? "pulses" : "no pulses");
}

static void kb_show_outputs(struct sim_board *board, struct seq_file *s)
{
	const struct sim_kb2512 *kb = &board->kb2512;
	const u8 *regs = kb->regs;
	bool on = kb_outputs_on(board);
	bool ramp = on && regs[KB_V_AMP] & D(8);

	seq_printf(s, "h_drive %d\n", sim_h_drive_is_on(&board->tube));
	seq_printf(s, "h_locked %d\n", board->pll.locked);
	seq_printf(s, "h_hz %u\n", on ? kb_h_hz(board) : 0);
	seq_printf(s, "h_duty_permille %d\n", 600 - 300 * (regs[KB_DRIVE] & 0x1f) / 31);
	seq_printf(s, "h_position_mv %d\n", on ? kb_dac_mv(regs[KB_PHASE], 4000, 3400, 2800) : 0);
	seq_printf(s, "b_plus_reference_mv %d\n", kb_b_plus_reference_mv(board));
	seq_printf(s, "b_plus_peak_code %u\n", kb->b_plus_peak);
	seq_printf(s, "v_locked %d\n", kb_v_locked(board));
	seq_printf(s, "v_size_mv %d\n", ramp ? kb_dac_mv(regs[KB_V_AMP], 2250, 3000, 3750) : 0);
	seq_printf(s, "v_position_mv %d\n", on ? kb_dac_mv(regs[KB_V_POS], 3200, 3500, 3800) : 0);
	seq_printf(s, "xray_latch %d\n", kb->xray_latch);
	seq_printf(s, "xray_resets %u\n", kb->resets);
}

const struct sim_model sim_kb2512_model = {
	.name = "kb2512",
	.max_hz = 400000,
	.responds = kb_responds,
	.power = kb_power_changed,
	.write = kb_write,
	.read = kb_read,
	.show_registers = kb_show_registers,
	.show_outputs = kb_show_outputs,
	.show_pins = kb_show_pins,
};
