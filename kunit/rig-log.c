// SPDX-License-Identifier: GPL-2.0-only
/* Reads the log of a rig's board, and compares the chips' registers with the controls. */

#include <linux/sched.h>

#include "rig.h"

static bool rig_writes_b_plus(const struct sim_event *event)
{
	return event->chip == KB2512 && event->kind == SIM_WRITE && event->len == 2 &&
	       event->bytes[0] == 0x04;
}

/*
 * Returns the index of the write that ends a sync detection refresh, if @set, which is log entry
 * @i, begins one. Otherwise returns 0. A refresh sets and clears the top bit of the B+ register.
 */
static unsigned long rig_refresh_end(struct rig *rig, unsigned long i, const struct sim_event *set)
{
	struct sim_event clear;

	if (!rig_writes_b_plus(set) || !(set->bytes[1] & 0x80))
		return 0;

	/* HLOCKOUT may change between the two. */
	do {
		if (!sim_log_get(rig->board, ++i, &clear))
			return 0;
	} while (clear.kind == SIM_LEVEL && !strcmp(clear.name, "hlock"));

	return rig_writes_b_plus(&clear) && clear.bytes[1] == (set->bytes[1] & 0x7f) ? i : 0;
}

/*
 * Returns whether @event is a write that changes nothing, and that the test has not caused: it
 * comes from a driver's thread, or follows the status read @read.
 */
static bool rig_is_rewrite(const struct sim_event *event, const struct sim_event *read)
{
	if (event->kind != SIM_WRITE || event->changed)
		return false;

	return event->task != current->pid ||
	       (event->chip != ADD8502 && event->task == read->task &&
		ktime_ms_delta(event->time, read->time) < 10);
}

/*
 * Returns the log as one line in rig->text, and clears the log. Entries that only monitor the
 * chips are left out: status reads, detection refreshes, HLOCKOUT, the X-ray input, the heartbeat,
 * and rewrites that change nothing.
 */
const char *rig_take_log(struct rig *rig)
{
	char line[SIM_LINE_SIZE];
	struct sim_event event, read = { };
	size_t len = 0;

	rig->text[0] = '\0';
	for (unsigned long i = 0; sim_log_get(rig->board, i, &event); i++) {
		sim_event_format(&event, line);
		if (event.kind == SIM_READ)
			read = event;
		else if (rig_refresh_end(rig, i, &event))
			i = rig_refresh_end(rig, i, &event);
		else if (rig_is_rewrite(&event, &read))
			continue;
		else if (!strstr(line, "hlock") && !strstr(line, "xray") &&
			 !strstr(line, "heartbeat"))
			len += scnprintf(rig->text + len, sizeof(rig->text) - len, "%s%s",
					 len ? "; " : "", line);
	}
	sim_log_clear(rig->board);

	return rig->text;
}

/*
 * Returns the time of the first log entry that reads @line, and is not a steady rewrite. Fails the
 * test if there is none.
 */
ktime_t rig_log_time(struct rig *rig, const char *line)
{
	char found[SIM_LINE_SIZE];
	struct sim_event event;

	for (unsigned long i = 0; sim_log_get(rig->board, i, &event); i++) {
		sim_event_format(&event, found);
		if (!strcmp(found, line) && !rig_is_rewrite(&event, &(struct sim_event){ }))
			return event.time;
	}

	KUNIT_FAIL(rig->test, "the log has no \"%s\"", line);

	return 0;
}

static bool rig_registers_match(struct rig *rig, enum sim_chip_id id, const u8 *held)
{
	const struct sheet *sheet = &sheets[id];
	u8 want[16] = { };
	bool same;

	for (unsigned int i = 0; i < sheet->num_fields; i++) {
		const struct sheet_field *field = &sheet->fields[i];
		int val = rig_get_v4l2_control(rig, id, field->name);

		want[field->reg] = sheet_put(field, want[field->reg], val);
	}

	rt_mutex_lock(&rig->board->lock);
	same = !memcmp(held, want, sheet->num_regs);
	if (!same)
		kunit_err(rig->test, "chip holds %*ph, controls say %*ph\n", sheet->num_regs, held,
			  sheet->num_regs, want);
	rt_mutex_unlock(&rig->board->lock);

	return same;
}

static bool rig_dacs_match(struct rig *rig)
{
	const struct sim_add8502 *add = &rig->board->add8502;

	if (rig_get_v4l2_control(rig, ADD8502, "shutdown"))
		return add->asleep;

	return !add->asleep && add->dac[0] == rig_get_v4l2_control(rig, ADD8502, "upper_dac") &&
	       add->dac[1] == rig_get_v4l2_control(rig, ADD8502, "lower_dac");
}

/* Returns whether each chip that has a device holds its controls' values, with no hold active. */
bool rig_chips_match_controls(struct rig *rig)
{
	return (!rig->dev[KA2504] || rig_registers_match(rig, KA2504, rig->board->ka2504.regs)) &&
	       (!rig->dev[KB2512] || rig_registers_match(rig, KB2512, rig->board->kb2512.regs)) &&
	       (!rig->dev[ADD8502] || rig_dacs_match(rig));
}
