// SPDX-License-Identifier: GPL-2.0-only
/* The events of the search, and the cure for them all. Any action of a user may fail. */

#include "search.h"

/* Longer than a poll, so that the driver sees it */
#define SEARCH_WHILE_MS		150
/* Longer than the judge allows for any reaction */
#define SEARCH_REACTION_MS	200
#define SEARCH_MEASURE_MS	520

static const u32 search_duty_range[] = { 2, 12 };

static const struct property_entry search_usual_b_plus[] = {
	PROPERTY_ENTRY_U32("samsung,b-plus-safe", 0x2d),
	PROPERTY_ENTRY_U32("samsung,b-plus-slew-rate", 100),
	{ }
};

/* Nothing here is a power-on value, so a chip that was reset shows. */
static const struct property_entry search_service_values[] = {
	PROPERTY_ENTRY_U32("samsung,b-plus", 0x30),
	PROPERTY_ENTRY_U32("samsung,h-duty", 5),
	PROPERTY_ENTRY_U32_ARRAY("samsung,h-duty-range", search_duty_range),
};

/* Those values, with corner and red_gain at 9 */
static const u8 search_ka2504[] = { 0x80, 0x00, 0x09, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80 };
static const u8 search_kb2512[] = {
	0x45, 0x40, 0x00, 0x80, 0x30, 0xc0, 0x40, 0x20,
	0x20, 0xa0, 0xc0, 0x89, 0x00, 0xa0, 0xa0, 0x20,
};

static void search_wake(struct search *search)
{
	if (search->asleep)
		rig_resume(search->rig);
	search->asleep = false;
}

/* Returns whether a user can reach the chip's driver. */
static bool search_user(struct search *search, enum sim_chip_id id)
{
	search_wake(search);

	return search->rig->dev[id] && search->rig->dev[id]->driver;
}

/* What udev does for a new device */
static void search_restore(struct search *search, enum sim_chip_id id)
{
	struct rig *rig = search->rig;

	if (id == CH || !rig->dev[id] || search->restored[id])
		return;

	if (id == KA) {
		search->restored[KA] = !RIG_UPDATE(rig, KA, { "red_gain", 9 });
		return;
	}

	RIG_PUT(rig, KB, "service_mode", "1");
	RIG_PUT(rig, KB, "standby_delay_ms", "500");
	search->restored[KB] = !RIG_UPDATE(rig, KB, { "corner", 9 });
}

static void search_set(struct search *search, const char *control, int val)
{
	if (search_user(search, KB))
		RIG_UPDATE(search->rig, KB, { control, val });
	search->written = true;
}

/* The amplifier cannot be read, and is left alone while it shows a picture. */
static void search_supply_on(struct search *search, enum sim_supply_id id)
{
	struct rig *rig = search->rig;

	if (id == SIM_KA2504_VCC && search->board->no_amplifier)
		return;
	if (id == SIM_KA2504_VCC && rig->board->supplies[id].cut && rig->dev[KA]->driver &&
	    !strcmp(rig_read(rig, KA, "blank_hold"), "0"))
		search->unseen[KA] = true;
	rig_cut(rig, id, false);
}

static void act_lose_sync(struct search *search, const struct search_event *event)
{
	sim_set_sync(search->rig->board, &rig_no_sync);
}

/* Removes the signal for a while. It returns with composite sync if event->arg is true. */
static void act_interrupt_sync(struct search *search, const struct search_event *event)
{
	act_lose_sync(search, event);
	msleep(SEARCH_WHILE_MS);
	sim_set_sync(search->rig->board, event->arg ? &rig_vga_composite : &rig_vga);
}

static void act_set_line_rate(struct search *search, const struct search_event *event)
{
	rig_signal(search->rig, event->arg, 60);
}

/* Changes the line rate for long enough that the chassis measures it, and then changes back. */
static void act_set_line_rate_briefly(struct search *search, const struct search_event *event)
{
	act_set_line_rate(search, event);
	msleep(2 * SEARCH_WHILE_MS);
	sim_set_sync(search->rig->board, &rig_vga);
}

static void act_float(struct search *search, const struct search_event *event)
{
	WRITE_ONCE(search->rig->board->chassis.v.floating, true);
}

static void act_cut_wire(struct search *search, const struct search_event *event)
{
	struct sim_board *board = search->rig->board;

	sim_cut_wire(board, event->arg ? &board->chassis.v : &board->chassis.h, true);
}

/* A signal to which the PLL takes long to lock */
static void act_chatter(struct search *search, const struct search_event *event)
{
	struct sim_board *board = search->rig->board;

	WRITE_ONCE(board->pll.lock_ms, SEARCH_WHILE_MS);
	rig_signal(search->rig, 33000, 60);
	msleep(SEARCH_WHILE_MS / 3);
	WRITE_ONCE(board->pll.lock_ms, SIM_LOCK_MS);
}

static void act_spoil_status(struct search *search, const struct search_event *event)
{
	sim_set_fault(&search->rig->board->chips[KB],
		      &(struct sim_fault){ .count = 1, .reads_ones = true });
}

static void act_expander(struct search *search, const struct search_event *event)
{
	WRITE_ONCE(search->rig->board->chassis.fails, true);
}

static void act_degauss(struct search *search, const struct search_event *event)
{
	if (search_user(search, CH))
		rig_write(search->rig, CH, "degauss", "1");
}

static void act_trip(struct search *search, const struct search_event *event)
{
	rig_trip(search->rig);
}

static void act_file(struct search *search, const struct search_event *event)
{
	if (search_user(search, KB))
		rig_write(search->rig, KB, event->control, "1");
	search->written = true;
}

static void act_cut(struct search *search, const struct search_event *event)
{
	rig_cut(search->rig, event->arg, true);
}

static void act_outage(struct search *search, const struct search_event *event)
{
	act_cut(search, event);
	msleep(SEARCH_WHILE_MS);
	search_supply_on(search, event->arg);
}

/* Between two status reads, so that only HLOCKOUT can show it */
static void act_dip(struct search *search, const struct search_event *event)
{
	act_cut(search, event);
	fsleep(1000);
	search_supply_on(search, event->arg);

	if (event->arg == SIM_KB2512_VDD && !search->rig->board->config.wired)
		search->unseen[KB] = true;
}

static void act_fail(struct search *search, const struct search_event *event)
{
	rig_fail(search->rig, event->arg, 1);
}

static void act_fail_twice(struct search *search, const struct search_event *event)
{
	rig_fail(search->rig, event->arg, 2);
}

/* A whole update, of which the first register arrives */
static void act_tear(struct search *search, const struct search_event *event)
{
	sim_set_fault(&search->rig->board->chips[event->arg],
		      &(struct sim_fault){ .count = 1, .bytes = 2, .writes_only = true });
}

static void act_silence(struct search *search, const struct search_event *event)
{
	rig_fail(search->rig, event->arg, SIM_FOREVER);
	msleep(SEARCH_WHILE_MS);
	rig_fail(search->rig, event->arg, 0);
}

static void act_stuck(struct search *search, const struct search_event *event)
{
	WRITE_ONCE(search->rig->board->stuck_low, true);
	msleep(SEARCH_WHILE_MS);
	WRITE_ONCE(search->rig->board->stuck_low, false);
}

static void act_unbind(struct search *search, const struct search_event *event)
{
	search_wake(search);
	if (search->rig->dev[event->arg])
		rig_unbind(search->rig, event->arg);
	if (event->arg != CH)
		search->restored[event->arg] = false;
}

static void act_bind(struct search *search, const struct search_event *event)
{
	act_unbind(search, event);
	if (search->rig->dev[event->arg])
		KUNIT_ASSERT_TRUE(search->rig->test, rig_bind(search->rig, event->arg));
	search_restore(search, event->arg);
}

/* Gives the adapter its devices. They bind at once, unless rig->hold_back is set. */
static void search_add_chips(struct search *search)
{
	rig_add(search->rig, KB, NULL);
	if (!search->board->no_amplifier)
		rig_add(search->rig, KA, NULL);
	search->restored[KA] = false;
	search->restored[KB] = false;
}

static void act_adapter(struct search *search, const struct search_event *event)
{
	search_wake(search);
	rig_replace_adapter(search->rig);
	search_add_chips(search);
	search_restore(search, KA);
	search_restore(search, KB);
}

static void act_suspend(struct search *search, const struct search_event *event)
{
	search_wake(search);
	search->asleep = !rig_suspend(search->rig);
}

static void act_suspend_and_resume(struct search *search, const struct search_event *event)
{
	act_suspend(search, event);
	search_wake(search);
}

static void act_standby(struct search *search, const struct search_event *event)
{
	search_set(search, "sync_loss_action", 2);
	sim_set_sync(search->rig->board, &rig_no_sync);
	msleep(700);
}

static void act_set(struct search *search, const struct search_event *event)
{
	search_set(search, event->control, event->arg);
}

static void act_toggle(struct search *search, const struct search_event *event)
{
	search_set(search, event->control, 0);
	search_set(search, event->control, 1);
}

const struct search_event search_events[] = {
	{ "48 kHz", act_set_line_rate, 48363 },
	{ "38 kHz and back", act_set_line_rate_briefly, 37879 },
	{ "80 kHz", act_set_line_rate, 80000 },
	{ "15 kHz", act_set_line_rate, 15734 },
	{ "V input floats", act_float },
	{ "H wire cut", act_cut_wire, 0 },
	{ "V wire cut", act_cut_wire, 1 },
	{ "expander silent", act_expander },
	{ "degauss", act_degauss },
	{ "unbind chassis", act_unbind, CH },
	{ "bind chassis", act_bind, CH },

	{ "sync lost", act_lose_sync },
	{ "sync lost and back", act_interrupt_sync, false },
	{ "trip", act_trip },
	{ "status byte of FF", act_spoil_status },
	{ "lock chatters", act_chatter },
	{ "reset", act_file, .control = "xray_reset" },
	{ "amplifier's 12 V off", act_cut, SIM_KA2504_VCC },
	{ "5 V off", act_cut, SIM_KB2512_VDD },
	{ "12 V off", act_cut, SIM_KB2512_VCC },
	{ "amplifier's 12 V off and on", act_outage, SIM_KA2504_VCC },
	{ "5 V off and on", act_outage, SIM_KB2512_VDD },
	{ "12 V off and on", act_outage, SIM_KB2512_VCC },
	{ "failed transfer to ka2504", act_fail, KA },
	{ "failed transfer to kb2512", act_fail, KB },
	{ "torn transfer to ka2504", act_tear, KA },
	{ "torn transfer to kb2512", act_tear, KB },
	{ "unbind ka2504", act_unbind, KA },
	{ "unbind kb2512", act_unbind, KB },
	{ "bind ka2504", act_bind, KA },
	{ "bind kb2512", act_bind, KB },
	{ "adapter gone and back", act_adapter },
	{ "suspend", act_suspend },
	{ "calibration", act_file, .control = "calibrate" },
	{ "standby", act_standby },
	{ "h_drive=0", act_set, 0, "h_drive" },
	{ "v_ramp=0", act_set, 0, "v_ramp" },
	{ "sync_loss_action=ignore", act_set, 0, "sync_loss_action" },
	{ "forced_frequency=1", act_set, 1, "forced_frequency" },
	{ "free_run_frequency=9", act_set, 9, "free_run_frequency" },
	{ "h_duty=12", act_set, 12, "h_duty" },
	{ "b_plus=52", act_set, 52, "b_plus" },

	{ "composite sync", act_interrupt_sync, true },
	{ "dip in the amplifier's 12 V", act_dip, SIM_KA2504_VCC },
	{ "dip in 5 V", act_dip, SIM_KB2512_VDD },
	{ "dip in 12 V", act_dip, SIM_KB2512_VCC },
	{ "two failed transfers to ka2504", act_fail_twice, KA },
	{ "two failed transfers to kb2512", act_fail_twice, KB },
	{ "ka2504 silent", act_silence, KA },
	{ "kb2512 silent", act_silence, KB },
	{ "bus stuck low", act_stuck },
	{ "suspend and resume", act_suspend_and_resume },
	{ "h_drive off and on", act_toggle, .control = "h_drive" },
	{ "v_ramp off and on", act_toggle, .control = "v_ramp" },
	{ "forced_frequency=0", act_set, 0, "forced_frequency" },
	{ "sync_loss_action=blank", act_set, 1, "sync_loss_action" },
};

const unsigned int search_num_events = ARRAY_SIZE(search_events);
const unsigned int search_first_common = 11, search_end_paired = 11 + 31;

void search_do(struct search *search, const struct search_event *event, unsigned int then_ms)
{
	size_t len = strlen(search->story);

	snprintf(search->story + len, sizeof(search->story) - len, "%s, %u ms; ", event->name,
		 then_ms);
	event->act(search, event);
	if (then_ms)
		fsleep(then_ms * USEC_PER_MSEC);
}

/**
 * search_reload - unload every driver and load it again, with a pause after each
 * @search: the monitor
 * @unload: its three members, in the order in which their drivers go
 * @load: and in which they return
 * @forget: the core forgets the monitor in between, as when it is unloaded too
 */
void search_reload(struct search *search, const u8 *unload, const u8 *load, bool forget)
{
	static const char * const names[] = { [KA] = "ka2504", [KB] = "kb2512", [CH] = "chassis" };
	struct rig *rig = search->rig;

	for (int i = 0; i < 3; i++)
		search_do(search, &(struct search_event){ names[unload[i]], act_unbind, unload[i] },
			  SEARCH_WHILE_MS);

	if (forget) {
		strlcat(search->story, "forgotten; ", sizeof(search->story));
		rig_replace_adapter(rig);
		rig->hold_back = true;
		search_add_chips(search);
		rig->hold_back = false;
	}

	for (int i = 0; i < 3; i++)
		search_do(search, &(struct search_event){ names[load[i]], act_bind, load[i] },
			  SEARCH_WHILE_MS);
}

static void search_remove_causes(struct search *search)
{
	struct rig *rig = search->rig;

	rig_fail(rig, KA, 0);
	rig_fail(rig, KB, 0);
	for (int id = SIM_KA2504_VCC; id <= SIM_KB2512_VCC; id++)
		search_supply_on(search, id);
	sim_set_sync(rig->board, &rig_vga);
	WRITE_ONCE(rig->board->chassis.v.floating, false);
	WRITE_ONCE(rig->board->chassis.fails, false);
	sim_cut_wire(rig->board, &rig->board->chassis.h, false);
	sim_cut_wire(rig->board, &rig->board->chassis.v, false);

	if (rig->dev[CH] && !search_user(search, CH))
		KUNIT_ASSERT_TRUE(rig->test, rig_bind(rig, CH));

	for (int id = KA; id <= KB; id++) {
		if (rig->dev[id] && !search_user(search, id))
			KUNIT_ASSERT_TRUE(rig->test, rig_bind(rig, id));
	}
}

/* A write may be refused until the driver has seen that the cause is gone. */
static void search_put_back(struct search *search)
{
	struct rig *rig = search->rig;

	for (int id = KA; id <= KB; id++) {
		search_restore(search, id);
		if (search->unseen[id])
			search->unseen[id] = rig_write(rig, id, "resync", "1");
	}

	if (search->written)
		search->written = RIG_UPDATE(rig, KB, { "h_drive", 1 }, { "v_ramp", 1 },
					     { "sync_loss_action", 1 }, { "forced_frequency", 0 },
					     { "free_run_frequency", 0 }, { "h_duty", 5 },
					     { "b_plus", 0x30 });

	if (rig->board->judge.tripped || rig->board->judge.may_reset)
		rig_write(rig, KB, "xray_reset", "1");
}

static bool search_picture(struct search *search)
{
	struct sim_board *board = search->rig->board;

	if (!search->board->no_amplifier &&
	    (!board->tube.video ||
	     memcmp(board->ka2504.regs, search_ka2504, sizeof(search_ka2504))))
		return false;

	return sim_h_drive(&board->tube) && board->tube.locked && !board->tube.mistuned &&
	       !memcmp(board->kb2512.regs, search_kb2512, sizeof(search_kb2512)) &&
	       !strcmp(rig_read(search->rig, KB, "status/state"), "running");
}

/* Returns whether the tube is unharmed and the picture came back; otherwise the test fails. */
static bool search_cure(struct search *search)
{
	struct rig *rig = search->rig;
	struct sim_board *board = rig->board;
	bool picture = false, well;

	msleep(rig->dev[CH] ? SEARCH_MEASURE_MS : SEARCH_REACTION_MS);
	search_remove_causes(search);

	for (int tries = 0; tries < 10 && !picture; tries++) {
		search_put_back(search);
		if (tries || !board->tube.video)
			msleep(300);
		picture = search_picture(search);
	}

	well = picture && !sim_count_harm(board) && !board->violations.count;
	if (!well)
		KUNIT_FAIL(rig->test,
			   "%s, V lock %d: %sharm: %s; violation: %s; %s, %9ph, %16ph",
			   search->board->name, board->kb2512.v_lock_without_ramp, search->story,
			   board->harm.last, board->violations.last,
			   rig_read(rig, KB, "status/state"), board->ka2504.regs,
			   board->kb2512.regs);

	search->story[0] = '\0';

	return well;
}

void search_begin(struct search *search, struct kunit *test, const struct search_board *board)
{
	const struct property_entry *b_plus = board->b_plus ?: search_usual_b_plus;
	struct property_entry props[ARRAY_SIZE(search_service_values) + 3] = { };
	struct rig *rig = rig_new(test, &board->config);

	*search = (struct search){ .board = board, .rig = rig };
	memcpy(props, search_service_values, sizeof(search_service_values));
	for (int i = 0; i < 2 && b_plus[i].name; i++)
		props[ARRAY_SIZE(search_service_values) + i] = b_plus[i];

	/* search_cure() tells of harm, with the events that led to it. */
	rig->board->quiet = true;
	rig_describe(rig, KB, props);
	if (board->no_amplifier)
		rig_cut(rig, SIM_KA2504_VCC, true);
	else
		rig_describe(rig, KA, rig_described);

	search_add_chips(search);
	if (board->config.chassis)
		KUNIT_ASSERT_TRUE(test, rig_add(rig, CH, NULL));
	KUNIT_ASSERT_TRUE(test, search_cure(search));
}

/* After a failure the board is built anew, so that the next has a cause of its own. */
void search_finish(struct search *search)
{
	struct kunit *test = search->rig->test;

	if (search_cure(search))
		return;

	rig_free(search->rig);
	search_begin(search, test, search->board);
}
