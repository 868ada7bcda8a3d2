// SPDX-License-Identifier: GPL-2.0-only
/* The events of the search, and the cure for them all. Any action of a user may fail. */

#include "search.h"

/* Longer than a poll, so that the driver sees it */
#define SEARCH_WHILE_MS		150
/* Longer than the judge allows for any reaction */
#define SEARCH_REACTION_MS	200
#define SEARCH_MEASURE_MS	420

static const u32 search_duty_range[] = { 2, 12 };

/* Nothing here is a power-on value, so a chip that was reset shows. */
static const struct property_entry search_board[] = {
	PROPERTY_ENTRY_U32("samsung,b-plus", 0x30),
	PROPERTY_ENTRY_U32("samsung,b-plus-safe", 0x2d),
	PROPERTY_ENTRY_U32("samsung,b-plus-slew-rate", 100),
	PROPERTY_ENTRY_U32("samsung,h-duty", 5),
	PROPERTY_ENTRY_U32_ARRAY("samsung,h-duty-range", search_duty_range),
	{ }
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

	return search->rig->dev[id]->driver;
}

/* What udev does for a new device */
static void search_restore(struct search *search, enum sim_chip_id id)
{
	struct rig *rig = search->rig;

	if (id == CH || search->restored[id])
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

	if (id == SIM_KA2504_VCC && rig->board->supplies[id].cut && rig->dev[KA]->driver)
		search->unseen[KA] |= !strcmp(rig_read(rig, KA, "blank_hold"), "0");
	rig_cut(rig, id, false);
}

static void act_sync(struct search *search, const struct search_event *event)
{
	sim_set_sync(search->rig->board, &rig_no_sync);
	if (!event->arg)
		return;

	msleep(SEARCH_WHILE_MS);
	sim_set_sync(search->rig->board, event->arg == 1 ? &rig_vga : &rig_vga_composite);
}

/* For long enough to be measured, if @control is set; and then the old one returns. */
static void act_signal(struct search *search, const struct search_event *event)
{
	rig_signal(search->rig, event->arg, 60);
	if (!event->control)
		return;

	msleep(2 * SEARCH_WHILE_MS);
	sim_set_sync(search->rig->board, &rig_vga);
}

static void act_float(struct search *search, const struct search_event *event)
{
	WRITE_ONCE(search->rig->board->chassis.v.floating, true);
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

	search->unseen[KB] |= event->arg == SIM_KB2512_VDD && !search->rig->board->config.wired;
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
	rig_unbind(search->rig, event->arg);
	if (event->arg != CH)
		search->restored[event->arg] = false;
}

static void act_bind(struct search *search, const struct search_event *event)
{
	act_unbind(search, event);
	KUNIT_ASSERT_TRUE(search->rig->test, rig_bind(search->rig, event->arg));
	search_restore(search, event->arg);
}

static void act_suspend(struct search *search, const struct search_event *event)
{
	search_wake(search);
	search->asleep = !rig_suspend(search->rig);
	if (event->arg)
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
	{ "48 kHz", act_signal, 48363 },
	{ "38 kHz and back", act_signal, 37879, "back" },
	{ "80 kHz", act_signal, 80000 },
	{ "15 kHz", act_signal, 15734 },
	{ "V input floats", act_float },
	{ "expander silent", act_expander },
	{ "degauss", act_degauss },
	{ "unbind chassis", act_unbind, CH },
	{ "bind chassis", act_bind, CH },

	{ "sync lost", act_sync, 0 },
	{ "sync lost and back", act_sync, 1 },
	{ "trip", act_trip },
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
	{ "suspend", act_suspend, 0 },
	{ "calibration", act_file, .control = "calibrate" },
	{ "standby", act_standby },
	{ "h_drive=0", act_set, 0, "h_drive" },
	{ "v_ramp=0", act_set, 0, "v_ramp" },
	{ "sync_loss_action=ignore", act_set, 0, "sync_loss_action" },
	{ "forced_frequency=1", act_set, 1, "forced_frequency" },
	{ "free_run_frequency=9", act_set, 9, "free_run_frequency" },
	{ "h_duty=12", act_set, 12, "h_duty" },
	{ "b_plus=52", act_set, 52, "b_plus" },

	{ "composite sync", act_sync, 2 },
	{ "dip in the amplifier's 12 V", act_dip, SIM_KA2504_VCC },
	{ "dip in 5 V", act_dip, SIM_KB2512_VDD },
	{ "dip in 12 V", act_dip, SIM_KB2512_VCC },
	{ "two failed transfers to ka2504", act_fail_twice, KA },
	{ "two failed transfers to kb2512", act_fail_twice, KB },
	{ "ka2504 silent", act_silence, KA },
	{ "kb2512 silent", act_silence, KB },
	{ "bus stuck low", act_stuck },
	{ "suspend and resume", act_suspend, 1 },
	{ "h_drive off and on", act_toggle, .control = "h_drive" },
	{ "v_ramp off and on", act_toggle, .control = "v_ramp" },
	{ "forced_frequency=0", act_set, 0, "forced_frequency" },
	{ "sync_loss_action=blank", act_set, 1, "sync_loss_action" },
};

const unsigned int search_num_events = ARRAY_SIZE(search_events);
const unsigned int search_first_common = 9, search_end_paired = 9 + 28;

void search_do(struct search *search, const struct search_event *event, unsigned int then_ms)
{
	size_t len = strlen(search->story);

	snprintf(search->story + len, sizeof(search->story) - len, "%s, %u ms; ", event->name,
		 then_ms);
	event->act(search, event);
	if (then_ms)
		fsleep(then_ms * USEC_PER_MSEC);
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

	if (rig->dev[CH] && !search_user(search, CH))
		KUNIT_ASSERT_TRUE(rig->test, rig_bind(rig, CH));

	for (int id = KA; id <= KB; id++) {
		if (!search_user(search, id))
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

	return board->tube.video && sim_h_drive(&board->tube) && board->tube.locked &&
	       !board->tube.mistuned &&
	       !memcmp(board->ka2504.regs, search_ka2504, sizeof(search_ka2504)) &&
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
			   "wired %d, shared %d, chassis %d, V lock %d: %sharm: %s; violation: %s; %s, %9ph, %16ph",
			   board->config.wired, board->config.shared_12v, board->config.chassis,
			   board->kb2512.v_lock_without_ramp, search->story, board->harm.last,
			   board->violations.last,
			   rig_read(rig, KB, "status/state"), board->ka2504.regs,
			   board->kb2512.regs);

	search->story[0] = '\0';

	return well;
}

void search_begin(struct search *search, struct kunit *test, const struct sim_config *config)
{
	*search = (struct search){ .rig = rig_new(test, config) };

	/* search_cure() tells of harm, with the events that led to it. */
	search->rig->board->quiet = true;
	KUNIT_ASSERT_TRUE(test, rig_add(search->rig, KB, search_board));
	KUNIT_ASSERT_TRUE(test, rig_add(search->rig, KA, rig_described));
	if (config->chassis)
		KUNIT_ASSERT_TRUE(test, rig_add(search->rig, CH, NULL));
	KUNIT_ASSERT_TRUE(test, search_cure(search));
}

/* After a failure the board is built anew, so that the next has a cause of its own. */
void search_finish(struct search *search)
{
	struct sim_config config = search->rig->board->config;
	struct kunit *test = search->rig->test;

	if (search_cure(search))
		return;

	rig_free(search->rig);
	search_begin(search, test, &config);
}
