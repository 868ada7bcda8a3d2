// SPDX-License-Identifier: GPL-2.0-only
/* Reads the status files that poll() has reported, and logs what is new in them. */

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "settings/status-events.h"

#define FD_STATE		NUM_CHIP_KINDS
/* How long after a loss of lock the sync detectors may still show the old signal */
#define SYNC_DETECTION_MS	150

void status_events_init(struct status_events *events)
{
	*events = (struct status_events){ };
	for (unsigned int i = 0; i < NUM_STATUS_FDS; i++)
		events->fds[i].fd = -1;
}

/* Opens the files of @monitor's chips, and closes the earlier ones. @monitor may be empty. */
void status_events_attach(struct status_events *events, const struct chip_list *monitor)
{
	const struct chip *state_chip = status_state_chip(monitor);

	for (unsigned int i = 0; i < NUM_STATUS_FDS; i++)
		sysfs_unsubscribe(&events->fds[i]);

	for_each_chip(monitor, chip) {
		struct logged_bus *bus = &events->buses[chip->kind];

		sysfs_subscribe(&events->fds[chip->kind], chip->dir, "bus_error");

		/* Failures that were over before this driver was seen are not news. */
		if (bus->binding != chip_binding_id(chip)) {
			bus->binding = chip_binding_id(chip);
			bus->failures = chip_read_number(chip, "bus_failures", 0);
		}
	}

	if (state_chip)
		sysfs_subscribe(&events->fds[FD_STATE], state_chip->dir, "status/state");
}

/* Logs that a chip's transfers fail with @error, or with an unknown one for 0; or work again. */
static void log_bus_change(struct logged_bus *bus, const struct chip *chip, int error)
{
	json_t *details;

	bus->failing = !bus->failing;
	details = json_pack("{ss sb si}", "chip", chip->name, "failing", bus->failing, "errno",
			    bus->failing ? -error : 0);
	if (bus->failing)
		report_event("bus", details, "%s: the bus fails: %s", chip->name,
			     error ? strerror(error) : "briefly");
	else
		report_event("bus", details, "%s: the bus works again", chip->name);
}

/* A failure may have begun and ended since the last look. The driver's count then shows it. */
static void log_bus(struct logged_bus *bus, const struct chip *chip)
{
	long failures;
	int error;

	/* Read again if a failure began meanwhile, so that the two values belong together. */
	do {
		failures = chip_read_number(chip, "bus_failures", bus->failures);
		error = status_bus_error(chip);
	} while (failures != chip_read_number(chip, "bus_failures", failures));

	if (failures != bus->failures && bus->failing)
		log_bus_change(bus, chip, 0);
	if (failures != bus->failures)
		log_bus_change(bus, chip, error);
	if (bus->failing != !!error)
		log_bus_change(bus, chip, error);
	bus->failures = failures;
}

/* Returns whether a reason for a dark screen would be right, and last long enough to be of use. */
static bool is_worth_explaining(const struct chip *chip, const char *state)
{
	if (!strcmp(state, "unlocked"))
		return chip_read_number(chip, "status/state_age_ms", 0) >= SYNC_DETECTION_MS;

	return strcmp(state, "settling") && strcmp(state, "restoring");
}

/* Logs the state if it is new, or if the first reason for a dark screen is. */
static void log_state(struct status_events *events, const struct chip_list *monitor,
		      const char *connector)
{
	const struct chip *chip = status_state_chip(monitor);
	struct no_picture_reasons reasons = { };
	char state[STATUS_WORD_SIZE], *texts = NULL;
	const char *reason_id;
	json_t *details;

	if (!chip || !read_first_line(state, sizeof(state), "%s/status/state", chip->dir))
		return;

	if (is_worth_explaining(chip, state))
		status_explain_no_picture(monitor, connector, &reasons);

	reason_id = reasons.list[0].id;
	if (!strcmp(state, events->state) && !strcmp(reason_id ?: "", events->reason_id ?: ""))
		return;

	memcpy(events->state, state, sizeof(state));
	events->reason_id = reason_id;

	details = json_pack("{ss ss}", "monitor", chip->monitor_name, "state", state);
	status_add_reasons_to_json(&reasons, details);
	for (unsigned int i = 0; i < reasons.count; i++)
		str_append(&texts, " / ", reasons.list[i].text);
	report_event("state", details, "%s: state %s%s%s", chip->monitor_name, state,
		     texts ? ": " : "", texts ?: "");
	free(texts);
}

/* Logs the changes in those of the files that poll() has reported. */
void status_events_log(struct status_events *events, const struct chip_list *monitor,
		       const char *connector)
{
	for_each_chip(monitor, chip) {
		if (sysfs_handle_poll(&events->fds[chip->kind]))
			log_bus(&events->buses[chip->kind], chip);
	}

	/* No file reports that the reason for a dark screen has changed, so look each time. */
	if (sysfs_handle_poll(&events->fds[FD_STATE]) || events->reason_id ||
	    !strcmp(events->state, "unlocked"))
		log_state(events, monitor, connector);
}
