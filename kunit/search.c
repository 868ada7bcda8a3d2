// SPDX-License-Identifier: GPL-2.0-only
/* The events of the search, and the recovery from them. Any action of a user is allowed to fail. */

#include "search.h"

/* Longer than a poll interval, so that the driver sees a state that lasts this long */
#define SEARCH_PAUSE_MS		150
/* Longer than the safety checker allows for any reaction, without and with a chassis */
#define SEARCH_REACTION_MS	200
#define SEARCH_MEASURE_MS	520
/* How often to look for the picture, 300 ms apart. H drive may have to back off for 2.75 s. */
#define SEARCH_TRIES		15

static const u32 search_duty_range[] = { 2, 12 };

static const struct property_entry search_usual_b_plus[] = {
	PROPERTY_ENTRY_U32("samsung,b-plus-safe", 0x2d),
	PROPERTY_ENTRY_U32("samsung,b-plus-slew-rate", 100),
	{ }
};

/* None of these is a power-on value, so a chip that was reset can be recognised. */
static const struct property_entry search_service_values[] = {
	PROPERTY_ENTRY_U32("samsung,b-plus", 0x30),
	PROPERTY_ENTRY_U32("samsung,h-duty", 5),
	PROPERTY_ENTRY_U32_ARRAY("samsung,h-duty-range", search_duty_range),
};

/* The registers that must result: the values above, with corner and red_gain at 9 */
static const u8 search_ka2504_regs[] = { 0x80, 0x00, 0x09, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80 };
static const u8 search_kb2512_regs[] = {
	0x45, 0x40, 0x00, 0x80, 0x30, 0xc0, 0x40, 0x20,
	0x20, 0xa0, 0xc0, 0x89, 0x00, 0xa0, 0xa0, 0x20,
};

static void search_resume(struct search *search)
{
	if (search->suspended)
		rig_resume(search->rig);
	search->suspended = false;
}

/* Resumes the system, as a user must before acting, and returns whether the driver is bound. */
static bool search_reach_driver(struct search *search, enum sim_chip_id id)
{
	search_resume(search);

	return search->rig->dev[id] && search->rig->dev[id]->driver;
}

/* Restores the owner's settings, as udev does for a new device. */
static void search_restore_settings(struct search *search, enum sim_chip_id id)
{
	struct rig *rig = search->rig;

	if (id == CHASSIS || !rig->dev[id] || search->restored[id])
		return;

	if (id == KA2504) {
		search->restored[KA2504] = !RIG_UPDATE(rig, KA2504, { "red_gain", 9 });
		return;
	}

	RIG_WRITE(rig, KB2512, "service_mode", "1");
	RIG_WRITE(rig, KB2512, "standby_delay_ms", "500");
	search->restored[KB2512] = !RIG_UPDATE(rig, KB2512, { "corner", 9 });
}

static void search_set_control(struct search *search, const char *control, int val)
{
	if (search_reach_driver(search, KB2512))
		RIG_UPDATE(search->rig, KB2512, { control, val });
	search->controls_changed = true;
}

/* Reconnects a supply, unless it is that of an amplifier which the board does not have. */
static void search_supply_on(struct search *search, enum sim_supply_id id)
{
	if (id != SIM_KA2504_VCC || !search->board->no_amplifier)
		rig_cut_supply(search->rig, id, false);
}

static void act_lose_sync(struct search *search, const struct search_event *event)
{
	sim_set_sync(search->rig->board, &rig_no_sync);
}

/* Removes the signal for a while. It returns with composite sync if event->arg is true. */
static void act_interrupt_sync(struct search *search, const struct search_event *event)
{
	act_lose_sync(search, event);
	msleep(SEARCH_PAUSE_MS);
	sim_set_sync(search->rig->board, event->arg ? &rig_vga_composite : &rig_vga);
}

static void act_set_line_rate(struct search *search, const struct search_event *event)
{
	rig_set_signal(search->rig, event->arg, 60);
}

/* Changes the line rate for long enough that the chassis measures it, and then changes back. */
static void act_set_line_rate_briefly(struct search *search, const struct search_event *event)
{
	act_set_line_rate(search, event);
	msleep(2 * SEARCH_PAUSE_MS);
	sim_set_sync(search->rig->board, &rig_vga);
}

static void act_float_v_input(struct search *search, const struct search_event *event)
{
	WRITE_ONCE(search->rig->board->chassis.v.floating, true);
}

/* Cuts the chassis's V sync wire if event->arg is 1, and its H sync wire if it is 0. */
static void act_cut_wire(struct search *search, const struct search_event *event)
{
	struct sim_board *board = search->rig->board;

	sim_cut_wire(board, event->arg ? &board->chassis.v : &board->chassis.h, true);
}

/* Applies a signal to which the PLL locks slowly, so that its lock detector chatters. */
static void act_lock_slowly(struct search *search, const struct search_event *event)
{
	struct sim_board *board = search->rig->board;

	WRITE_ONCE(board->pll.lock_ms, SEARCH_PAUSE_MS);
	rig_set_signal(search->rig, 33000, 60);
	msleep(SEARCH_PAUSE_MS / 3);
	WRITE_ONCE(board->pll.lock_ms, SIM_LOCK_MS);
}

static void act_corrupt_status(struct search *search, const struct search_event *event)
{
	sim_set_fault(&search->rig->board->chips[KB2512],
		      &(struct sim_fault){ .count = 1, .reads_ones = true });
}

static void act_fail_expander(struct search *search, const struct search_event *event)
{
	WRITE_ONCE(search->rig->board->chassis.fails, true);
}

static void act_degauss(struct search *search, const struct search_event *event)
{
	if (search_reach_driver(search, CHASSIS))
		rig_write(search->rig, CHASSIS, "degauss", "1");
}

static void act_trip(struct search *search, const struct search_event *event)
{
	rig_trip_xray(search->rig);
}

static void act_write_file(struct search *search, const struct search_event *event)
{
	if (search_reach_driver(search, KB2512))
		rig_write(search->rig, KB2512, event->control, "1");
	search->controls_changed = true;
}

static void act_cut_supply(struct search *search, const struct search_event *event)
{
	rig_cut_supply(search->rig, event->arg, true);
}

static void act_interrupt_supply(struct search *search, const struct search_event *event)
{
	act_cut_supply(search, event);
	msleep(SEARCH_PAUSE_MS);
	search_supply_on(search, event->arg);
}

/* Cuts a supply for 1 ms. That falls between two status reads, so only HLOCKOUT can show it. */
static void act_dip_supply(struct search *search, const struct search_event *event)
{
	act_cut_supply(search, event);
	fsleep(1000);
	search_supply_on(search, event->arg);
}

/* Writes the value in the low byte of event->arg to the KB2512's register in the byte above. */
static void act_stray_write(struct search *search, const struct search_event *event)
{
	rig_stray_write(search->rig, KB2512, event->arg >> 8, event->arg & 0xff);
}

static void act_fail_once(struct search *search, const struct search_event *event)
{
	rig_fail_transfers(search->rig, event->arg, 1);
}

static void act_fail_twice(struct search *search, const struct search_event *event)
{
	rig_fail_transfers(search->rig, event->arg, 2);
}

/* Makes the chip's next write fail after its first register has arrived. */
static void act_cut_write_short(struct search *search, const struct search_event *event)
{
	sim_set_fault(&search->rig->board->chips[event->arg],
		      &(struct sim_fault){ .count = 1, .bytes = 2, .writes_only = true });
}

static void act_fail_for_a_while(struct search *search, const struct search_event *event)
{
	rig_fail_transfers(search->rig, event->arg, SIM_FOREVER);
	msleep(SEARCH_PAUSE_MS);
	rig_fail_transfers(search->rig, event->arg, 0);
}

static void act_hold_sda_low(struct search *search, const struct search_event *event)
{
	WRITE_ONCE(search->rig->board->stuck_low, true);
	msleep(SEARCH_PAUSE_MS);
	WRITE_ONCE(search->rig->board->stuck_low, false);
}

/* Keeps the supervisor from running for longer than the gate stays open. */
static void act_starve(struct search *search, const struct search_event *event)
{
	if (search->board->config.heartbeat && search_reach_driver(search, KB2512))
		rig_starve(search->rig, SIM_GATE_MS + SEARCH_PAUSE_MS);
}

static void act_unbind(struct search *search, const struct search_event *event)
{
	search_resume(search);
	if (search->rig->dev[event->arg])
		rig_unbind(search->rig, event->arg);
	if (event->arg != CHASSIS)
		search->restored[event->arg] = false;
}

static void act_rebind(struct search *search, const struct search_event *event)
{
	act_unbind(search, event);
	if (search->rig->dev[event->arg])
		KUNIT_ASSERT_TRUE(search->rig->test, rig_bind(search->rig, event->arg));
	search_restore_settings(search, event->arg);
}

/* Creates the I2C devices. Their drivers bind at once, unless rig->no_autoprobe is set. */
static void search_add_chips(struct search *search)
{
	rig_add(search->rig, KB2512, NULL);
	if (!search->board->no_amplifier)
		rig_add(search->rig, KA2504, NULL);
	search->restored[KA2504] = false;
	search->restored[KB2512] = false;
}

static void act_replace_adapter(struct search *search, const struct search_event *event)
{
	search_resume(search);
	rig_replace_adapter(search->rig);
	search_add_chips(search);
	search_restore_settings(search, KA2504);
	search_restore_settings(search, KB2512);
}

static void act_suspend(struct search *search, const struct search_event *event)
{
	search_resume(search);
	search->suspended = !rig_suspend(search->rig);
}

static void act_suspend_and_resume(struct search *search, const struct search_event *event)
{
	act_suspend(search, event);
	search_resume(search);
}

static void act_standby(struct search *search, const struct search_event *event)
{
	search_set_control(search, "sync_loss_action", 2);
	sim_set_sync(search->rig->board, &rig_no_sync);
	msleep(700);
}

static void act_set_control(struct search *search, const struct search_event *event)
{
	search_set_control(search, event->control, event->arg);
}

static void act_toggle_control(struct search *search, const struct search_event *event)
{
	search_set_control(search, event->control, 0);
	search_set_control(search, event->control, 1);
}

const struct search_event search_events[] = {
	{ "48 kHz", act_set_line_rate, 48363 },
	{ "38 kHz and back", act_set_line_rate_briefly, 37879 },
	{ "80 kHz", act_set_line_rate, 80000 },
	{ "15 kHz", act_set_line_rate, 15734 },
	{ "V input floats", act_float_v_input },
	{ "H wire cut", act_cut_wire, 0 },
	{ "V wire cut", act_cut_wire, 1 },
	{ "expander silent", act_fail_expander },
	{ "degauss", act_degauss },
	{ "unbind chassis", act_unbind, CHASSIS },
	{ "bind chassis", act_rebind, CHASSIS },

	{ "sync lost", act_lose_sync },
	{ "sync lost and back", act_interrupt_sync, false },
	{ "trip", act_trip },
	{ "status byte of FF", act_corrupt_status },
	{ "lock chatters", act_lock_slowly },
	{ "reset", act_write_file, .control = "xray_reset" },
	{ "amplifier's 12 V off", act_cut_supply, SIM_KA2504_VCC },
	{ "5 V off", act_cut_supply, SIM_KB2512_VDD },
	{ "12 V off", act_cut_supply, SIM_KB2512_VCC },
	{ "amplifier's 12 V off and on", act_interrupt_supply, SIM_KA2504_VCC },
	{ "5 V off and on", act_interrupt_supply, SIM_KB2512_VDD },
	{ "12 V off and on", act_interrupt_supply, SIM_KB2512_VCC },
	{ "failed transfer to ka2504", act_fail_once, KA2504 },
	{ "failed transfer to kb2512", act_fail_once, KB2512 },
	{ "torn transfer to ka2504", act_cut_write_short, KA2504 },
	{ "torn transfer to kb2512", act_cut_write_short, KB2512 },
	{ "unbind ka2504", act_unbind, KA2504 },
	{ "unbind kb2512", act_unbind, KB2512 },
	{ "bind ka2504", act_rebind, KA2504 },
	{ "bind kb2512", act_rebind, KB2512 },
	{ "adapter gone and back", act_replace_adapter },
	{ "suspend", act_suspend },
	{ "calibration", act_write_file, .control = "calibrate" },
	{ "standby", act_standby },
	{ "h_drive=0", act_set_control, 0, "h_drive" },
	{ "v_ramp=0", act_set_control, 0, "v_ramp" },
	{ "sync_loss_action=ignore", act_set_control, 0, "sync_loss_action" },
	{ "forced_frequency=1", act_set_control, 1, "forced_frequency" },
	{ "free_run_frequency=9", act_set_control, 9, "free_run_frequency" },
	{ "h_duty=12", act_set_control, 12, "h_duty" },
	{ "b_plus=52", act_set_control, 52, "b_plus" },

	{ "composite sync", act_interrupt_sync, true },
	{ "dip in the amplifier's 12 V", act_dip_supply, SIM_KA2504_VCC },
	{ "dip in 5 V", act_dip_supply, SIM_KB2512_VDD },
	{ "dip in 12 V", act_dip_supply, SIM_KB2512_VCC },
	{ "stray B+", act_stray_write, 0x047f },
	{ "stray stop", act_stray_write, 0x0000 },
	{ "two failed transfers to ka2504", act_fail_twice, KA2504 },
	{ "two failed transfers to kb2512", act_fail_twice, KB2512 },
	{ "ka2504 silent", act_fail_for_a_while, KA2504 },
	{ "kb2512 silent", act_fail_for_a_while, KB2512 },
	{ "bus stuck low", act_hold_sda_low },
	{ "supervisor starved", act_starve },
	{ "suspend and resume", act_suspend_and_resume },
	{ "h_drive off and on", act_toggle_control, .control = "h_drive" },
	{ "v_ramp off and on", act_toggle_control, .control = "v_ramp" },
	{ "forced_frequency=0", act_set_control, 0, "forced_frequency" },
	{ "sync_loss_action=blank", act_set_control, 1, "sync_loss_action" },
};

const unsigned int search_num_events = ARRAY_SIZE(search_events);
const unsigned int search_first_common = 11, search_num_paired = 11 + 31;

/* Records @event in the history, makes it happen, and then waits for @then_ms. */
void search_apply_event(struct search *search, const struct search_event *event,
			unsigned int then_ms)
{
	size_t len = strlen(search->history);

	snprintf(search->history + len, sizeof(search->history) - len, "%s, %u ms; ", event->name,
		 then_ms);
	event->act(search, event);
	if (then_ms)
		fsleep(then_ms * USEC_PER_MSEC);
}

/**
 * search_reload_drivers - unload every driver and load it again, with a pause after each
 * @search: the monitor
 * @unload: the monitor's three devices, in the order in which their drivers unbind
 * @load: the same devices, in the order in which their drivers bind again
 * @forget: the core forgets the monitor in between, as when it is unloaded too
 */
void search_reload_drivers(struct search *search, const u8 *unload, const u8 *load, bool forget)
{
	static const char * const names[] = {
		[KA2504] = "ka2504", [KB2512] = "kb2512", [CHASSIS] = "chassis",
	};
	struct rig *rig = search->rig;

	for (int i = 0; i < 3; i++)
		search_apply_event(search,
				   &(struct search_event){ names[unload[i]], act_unbind,
							   unload[i] },
				   SEARCH_PAUSE_MS);

	if (forget) {
		strlcat(search->history, "forgotten; ", sizeof(search->history));
		rig_replace_adapter(rig);
		rig->no_autoprobe = true;
		search_add_chips(search);
		rig->no_autoprobe = false;
	}

	for (int i = 0; i < 3; i++)
		search_apply_event(search,
				   &(struct search_event){ names[load[i]], act_rebind, load[i] },
				   SEARCH_PAUSE_MS);
}

static void search_remove_causes(struct search *search)
{
	struct rig *rig = search->rig;

	rig_fail_transfers(rig, KA2504, 0);
	rig_fail_transfers(rig, KB2512, 0);
	for (int id = SIM_KA2504_VCC; id <= SIM_KB2512_VCC; id++)
		search_supply_on(search, id);
	sim_set_sync(rig->board, &rig_vga);
	WRITE_ONCE(rig->board->chassis.v.floating, false);
	WRITE_ONCE(rig->board->chassis.fails, false);
	sim_cut_wire(rig->board, &rig->board->chassis.h, false);
	sim_cut_wire(rig->board, &rig->board->chassis.v, false);

	if (rig->dev[CHASSIS] && !search_reach_driver(search, CHASSIS))
		KUNIT_ASSERT_TRUE(rig->test, rig_bind(rig, CHASSIS));

	for (int id = KA2504; id <= KB2512; id++) {
		if (rig->dev[id] && !search_reach_driver(search, id))
			KUNIT_ASSERT_TRUE(rig->test, rig_bind(rig, id));
	}
}

/*
 * Restores the controls and resets a trip, as far as needed. A driver may refuse a
 * write until it has seen that the cause is gone, so the caller repeats this.
 */
static void search_undo_changes(struct search *search)
{
	struct rig *rig = search->rig;

	for (int id = KA2504; id <= KB2512; id++)
		search_restore_settings(search, id);

	if (search->controls_changed)
		search->controls_changed = RIG_UPDATE(rig, KB2512, { "h_drive", 1 },
						      { "v_ramp", 1 }, { "sync_loss_action", 1 },
						      { "forced_frequency", 0 },
						      { "free_run_frequency", 0 }, { "h_duty", 5 },
						      { "b_plus", 0x30 });

	if (rig->board->safety.tripped || rig->board->safety.may_reset)
		rig_write(rig, KB2512, "xray_reset", "1");
}

static bool search_picture_is_right(struct search *search)
{
	struct sim_board *board = search->rig->board;

	if (!search->board->no_amplifier &&
	    (!board->tube.video_on ||
	     memcmp(board->ka2504.regs, search_ka2504_regs, sizeof(search_ka2504_regs))))
		return false;

	return sim_h_drive_is_on(&board->tube) && board->tube.h_locked &&
	       !board->tube.wrong_capacitors &&
	       !memcmp(board->kb2512.regs, search_kb2512_regs, sizeof(search_kb2512_regs)) &&
	       !strcmp(rig_read(search->rig, KB2512, "status/state"), "running");
}

/*
 * Removes every cause and waits for the picture. Returns true if the picture came back without
 * harm or a violation; otherwise fails the test.
 */
static bool search_recover(struct search *search)
{
	struct rig *rig = search->rig;
	struct sim_board *board = rig->board;
	bool picture = false, passed;

	msleep(rig->dev[CHASSIS] ? SEARCH_MEASURE_MS : SEARCH_REACTION_MS);
	search_remove_causes(search);

	for (int tries = 0; tries < SEARCH_TRIES && !picture; tries++) {
		search_undo_changes(search);
		if (tries || !board->tube.video_on)
			msleep(300);
		picture = search_picture_is_right(search);
	}

	passed = picture && !sim_get_harm_count(board) && !board->violations.count;
	if (!passed)
		KUNIT_FAIL(rig->test,
			   "%s, V lock %d: %sharm: %s; violation: %s; %s, %9ph, %16ph",
			   search->board->name, board->kb2512.v_lock_without_ramp, search->history,
			   board->harm.last, board->violations.last,
			   rig_read(rig, KB2512, "status/state"), board->ka2504.regs,
			   board->kb2512.regs);

	search->history[0] = '\0';

	return passed;
}

/* Builds a rig for @board, and waits until it shows a picture. */
void search_begin(struct search *search, struct kunit *test, const struct search_board *board)
{
	const struct property_entry *b_plus = board->b_plus ?: search_usual_b_plus;
	struct property_entry props[ARRAY_SIZE(search_service_values) + 3] = { };
	struct rig *rig = rig_new(test, &board->config);

	*search = (struct search){ .board = board, .rig = rig };
	memcpy(props, search_service_values, sizeof(search_service_values));
	for (int i = 0; i < 2 && b_plus[i].name; i++)
		props[ARRAY_SIZE(search_service_values) + i] = b_plus[i];

	/* search_recover() reports any harm itself, with the events that led to it. */
	rig->board->quiet = true;
	rig_add_fwnode(rig, KB2512, props);
	if (board->no_amplifier)
		rig_cut_supply(rig, SIM_KA2504_VCC, true);
	else
		rig_add_fwnode(rig, KA2504, rig_no_props);

	search_add_chips(search);
	if (board->config.chassis)
		KUNIT_ASSERT_TRUE(test, rig_add(rig, CHASSIS, NULL));
	KUNIT_ASSERT_TRUE(test, search_recover(search));
}

/*
 * Checks that the monitor recovers. After a failure, builds a new rig, so that one failure does
 * not cause the next.
 */
void search_end_round(struct search *search)
{
	struct kunit *test = search->rig->test;

	/*
	 * The checker blames the signal for any stop soon after it has changed, even one by a
	 * control or a supply. Over many rounds those would add up to a loose cable.
	 */
	WRITE_ONCE(search->rig->board->safety.num_starts, 0);

	if (search_recover(search))
		return;

	rig_free(search->rig);
	search_begin(search, test, search->board);
}
