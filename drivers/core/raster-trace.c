// SPDX-License-Identifier: GPL-2.0-only
/* Sends the trace events, for each change of state and for each update that is no mere repeat. */

#include <linux/export.h>
#include <linux/ktime.h>
#include <linux/string.h>

#include "raster-core.h"

#define CREATE_TRACE_POINTS
#include "raster-trace.h"

/* Enough for " name=value" for every control of any of the chips */
#define RASTER_VALUES_SIZE	640

/**
 * raster_record_state - record a state and its cause, and trace them if they are new
 * @state: the record, locked by the caller
 * @device: the name of the device whose status/state shows it
 * @name: the state's word; equal words must have the same address
 * @cause: the cause's word; likewise
 */
void raster_record_state(struct raster_state *state, const char *device, const char *name,
			 const char *cause)
{
	if (name == state->name && cause == state->cause)
		return;

	if (name != state->name)
		state->since = ktime_get_boottime();
	WRITE_ONCE(state->name, name);
	state->cause = cause;
	trace_raster_state(device, name, cause);
}
EXPORT_SYMBOL_GPL(raster_record_state);

static const char *raster_update_reason(const struct raster_chip *chip, bool changed)
{
	if (chip->reason)
		return chip->reason;
	if (chip->phase != RASTER_ACTIVE)
		return "stop";
	if (chip->error)
		return "retry";

	return changed ? "supervisor" : "rewrite";
}

/*
 * An event lists the values that differ from those of the event before. It lists all if there is
 * no such event, and when the chip gets all after a failure, a start or a request to resync.
 */
static void raster_send_update_event(struct raster_chip *chip, const int *val, int result)
{
	struct raster_traced *last = &chip->traced;
	bool all = !last->valid ||
		   (chip->needs_rewrite && (chip->reason || (last->result && !result)));
	char values[RASTER_VALUES_SIZE] = "";
	bool changed = false;
	size_t len = 0;

	for (unsigned int i = 0; i < chip->info->num_fields; i++) {
		if (!chip->ctrls[i] || val[i] == RASTER_NOT_SENT)
			continue;

		changed |= last->valid && val[i] != last->val[i];
		if (all || val[i] != last->val[i])
			len += scnprintf(values + len, sizeof(values) - len, " %s=%d",
					 chip->info->fields[i].name, val[i]);
		last->val[i] = val[i];
	}

	if (len || chip->reason || result != last->result)
		trace_raster_update(dev_name(chip->dev), raster_update_reason(chip, changed),
				    result, values);
	last->result = result;
}

/* Traces a write of the values @val that has ended with @result, before that is recorded. */
void raster_trace_write(struct raster_chip *chip, const int *val, int result)
{
	bool enabled = trace_raster_update_enabled();

	if (enabled)
		raster_send_update_event(chip, val, result);

	chip->traced.valid = enabled;
	chip->reason = NULL;
}
