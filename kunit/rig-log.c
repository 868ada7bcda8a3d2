// SPDX-License-Identifier: GPL-2.0-only
/* What a rig's chip models received and hold. */

#include "rig.h"

static bool rig_writes_b_plus(const struct sim_event *event)
{
	return event->chip == KB && event->kind == SIM_WRITE && event->len == 2 &&
	       event->bytes[0] == 0x04;
}

/* If event @i begins a whole detection refresh, returns the event that ends it; otherwise 0. */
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

static bool rig_is_rewrite(const struct sim_event *event, const struct sim_event *read)
{
	return event->kind == SIM_WRITE && event->chip != ADD && !event->changed &&
	       event->task == read->task && ktime_ms_delta(event->time, read->time) < 10;
}

/*
 * Returns the log as one line and clears it. What merely watches the chip is
 * left out: status reads, detection refreshes, HLOCKOUT and the X-ray input, and
 * those writes in the wake of a status read that change nothing.
 */
const char *rig_log(struct rig *rig)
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
		else if (!strstr(line, "hlock") && !strstr(line, "xray"))
			len += scnprintf(rig->text + len, sizeof(rig->text) - len, "%s%s",
					 len ? "; " : "", line);
	}
	sim_log_clear(rig->board);

	return rig->text;
}

/* When the log first shows @line, which it must */
ktime_t rig_when(struct rig *rig, const char *line)
{
	char found[SIM_LINE_SIZE];
	struct sim_event event;

	for (unsigned long i = 0; sim_log_get(rig->board, i, &event); i++) {
		sim_event_format(&event, found);
		if (!strcmp(found, line))
			return event.time;
	}

	KUNIT_FAIL(rig->test, "the log has no \"%s\"", line);

	return 0;
}

static bool rig_registers_agree(struct rig *rig, enum sim_chip_id id, const u8 *held)
{
	const struct sheet *sheet = &sheets[id];
	u8 want[16] = { };
	bool same;

	for (unsigned int i = 0; i < sheet->num_fields; i++) {
		const struct sheet_field *field = &sheet->fields[i];
		int val = rig_peek(rig, id, field->name);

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

static bool rig_dacs_agree(struct rig *rig)
{
	const struct sim_add8502 *add = &rig->board->add8502;

	if (rig_peek(rig, ADD, "shutdown"))
		return add->asleep;

	return !add->asleep && add->dac[0] == rig_peek(rig, ADD, "upper_dac") &&
	       add->dac[1] == rig_peek(rig, ADD, "lower_dac");
}

/* Whether each chip that has a device holds what its controls say, with no hold */
bool rig_agrees(struct rig *rig)
{
	return (!rig->dev[KA] || rig_registers_agree(rig, KA, rig->board->ka2504.regs)) &&
	       (!rig->dev[KB] || rig_registers_agree(rig, KB, rig->board->kb2512.regs)) &&
	       (!rig->dev[ADD] || rig_dacs_agree(rig));
}
