// SPDX-License-Identifier: GPL-2.0-only
/* The board's log of transfers and level changes, and its counts of violations and harm. */

#include <linux/export.h>
#include <linux/sched.h>
#include <linux/stdarg.h>

#include "sim.h"

static struct sim_event *sim_log_add(struct sim_board *board, enum sim_chip_id chip,
				     enum sim_event_kind kind, unsigned int len)
{
	struct sim_event *event = &board->log[board->logged++ % SIM_LOG_EVENTS];

	lockdep_assert_held(&board->lock);

	event->time = ktime_get();
	event->task = current->pid;
	event->by_kthread = current->flags & PF_KTHREAD;
	event->chip = chip;
	event->kind = kind;
	event->len = len;
	event->changed = false;

	return event;
}

struct sim_event *sim_log_bytes(struct sim_chip *chip, enum sim_event_kind kind, const u8 *buf,
				unsigned int len)
{
	struct sim_event *event = sim_log_add(chip->board, chip->id, kind, len);

	memcpy(event->bytes, buf, min_t(size_t, len, sizeof(event->bytes)));

	return event;
}

void sim_log_level(struct sim_board *board, enum sim_chip_id chip, const char *name, bool high)
{
	sim_log_add(board, chip, SIM_LEVEL, high)->name = name;
}

void sim_log_clear(struct sim_board *board)
{
	rt_mutex_lock(&board->lock);
	board->logged = 0;
	rt_mutex_unlock(&board->lock);
}
EXPORT_SYMBOL_GPL(sim_log_clear);

/*
 * Copies log entry @index to @event, or returns false if there is none. Entry 0 is the oldest
 * that the ring still holds.
 */
bool sim_log_get(struct sim_board *board, unsigned long index, struct sim_event *event)
{
	bool found;

	rt_mutex_lock(&board->lock);
	if (board->logged > SIM_LOG_EVENTS)
		index += board->logged - SIM_LOG_EVENTS;
	found = index < board->logged;
	if (found)
		*event = board->log[index % SIM_LOG_EVENTS];
	rt_mutex_unlock(&board->lock);

	return found;
}
EXPORT_SYMBOL_GPL(sim_log_get);

void sim_event_format(const struct sim_event *event, char line[SIM_LINE_SIZE])
{
	static const char * const chips[] = {
		"ka2504", "kb2512", "add8502", "chassis", "mcp23008", "pca9685",
	};
	static const char * const kinds[] = {
		[SIM_WRITE] = "", [SIM_READ] = " read", [SIM_FAILED] = " failed",
	};
	int shown = min_t(unsigned int, event->len, SIM_EVENT_BYTES);

	if (event->kind == SIM_LEVEL)
		snprintf(line, SIM_LINE_SIZE, "%s %s=%u", chips[event->chip], event->name,
			 event->len);
	else
		snprintf(line, SIM_LINE_SIZE, "%s%s%s%*ph%s", chips[event->chip],
			 kinds[event->kind], shown ? " " : "", shown, event->bytes,
			 shown < event->len ? " ..." : "");
}
EXPORT_SYMBOL_GPL(sim_event_format);

static __printf(4, 0) void sim_record_incident(struct sim_board *board,
					       struct sim_incidents *incidents, const char *kind,
					       const char *fmt, va_list args)
{
	lockdep_assert_held(&board->lock);

	vsnprintf(incidents->last, sizeof(incidents->last), fmt, args);
	incidents->count++;
	if (!board->quiet)
		dev_err_ratelimited(board->dev, "%s: %s\n", kind, incidents->last);
}

/* Reports that a chip received something that its data sheet forbids. */
void sim_report_violation(struct sim_board *board, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	sim_record_incident(board, &board->violations, "violation", fmt, args);
	va_end(args);
}

/* Reports that one of the safety checker's rules was broken. */
void sim_report_harm(struct sim_board *board, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	sim_record_incident(board, &board->harm, "harm", fmt, args);
	va_end(args);
}
