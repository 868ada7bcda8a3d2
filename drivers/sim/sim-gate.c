// SPDX-License-Identifier: GPL-2.0-only
/*
 * The gate: a retriggerable monostable on the heartbeat pin. It switches the 12 V of both CRT
 * chips, and enables the degauss relay.
 */

#include <linux/export.h>

#include "raster-compat.h"
#include "sim.h"

/* Opens or closes the gate. Only a driver's edge opens it, so the checker judges that start. */
static void sim_gate_set(struct sim_board *board, bool open)
{
	static const enum sim_supply_id rails[] = { SIM_KB2512_VCC, SIM_KA2504_VCC };

	sim_safety_check(board);
	board->gate.open = open;
	for (unsigned int i = 0; i < ARRAY_SIZE(rails); i++) {
		const struct sim_supply *pin = &board->supplies[rails[i]];
		const struct sim_supply *rail = &board->supplies[sim_rail_of(board, rails[i])];

		if (!rail->enabled || rail->cut)
			continue;

		sim_log_level(board, pin->chip, pin->name, open);
		board->chips[pin->chip].model->power(board);
	}

	board->tube.gate_closed = !open;
	sim_chassis_update(board);
	board->safety.by_driver = open;
	sim_safety_check(board);
	board->safety.by_driver = false;
}

/*
 * Closes the gate if its time has run out. The real circuit needs no processor, so call this before
 * every use of the models: the timer's work may be starved along with the supervisor.
 */
void sim_gate_update(struct sim_board *board)
{
	if (board->gate.open && !ktime_before(ktime_get(), board->gate.closes_at))
		sim_gate_set(board, false);
}

/* Sets the heartbeat pin. A rising edge starts the gate's time again. */
void sim_set_heartbeat(struct sim_board *board, bool high)
{
	struct sim_gate *gate = &board->gate;
	bool rises;

	rt_mutex_lock(&board->lock);
	rises = high && !test_bit(SIM_HEARTBEAT, &board->pins);
	sim_gate_update(board);
	sim_set_pin(board, SIM_HEARTBEAT, high);

	if (rises && board->config.heartbeat) {
		gate->closes_at = ktime_add_ms(ktime_get(), SIM_GATE_MS);
		hrtimer_start(&gate->timer, gate->closes_at, HRTIMER_MODE_ABS);
		if (!gate->open)
			sim_gate_set(board, true);
		sim_safety_check(board);
	}
	rt_mutex_unlock(&board->lock);
}
EXPORT_SYMBOL_GPL(sim_set_heartbeat);

static enum hrtimer_restart sim_gate_expired(struct hrtimer *timer)
{
	queue_work(system_highpri_wq, &container_of(timer, struct sim_gate, timer)->work);

	return HRTIMER_NORESTART;
}

static void sim_gate_work(struct work_struct *work)
{
	struct sim_board *board = container_of(work, struct sim_board, gate.work);

	rt_mutex_lock(&board->lock);
	sim_gate_update(board);
	rt_mutex_unlock(&board->lock);
}

static void sim_gate_stop(void *data)
{
	struct sim_gate *gate = data;

	hrtimer_cancel(&gate->timer);
	cancel_work_sync(&gate->work);
}

int devm_sim_gate_add(struct sim_board *board)
{
	struct sim_gate *gate = &board->gate;

	INIT_WORK(&gate->work, sim_gate_work);
	hrtimer_setup(&gate->timer, sim_gate_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	board->tube.gate_closed = board->config.heartbeat;

	return devm_add_action_or_reset(board->dev, sim_gate_stop, gate);
}
