// SPDX-License-Identifier: GPL-2.0-only
/* Reads the status files that poll() has reported, and logs what is new in them. */

#include <string.h>

#include "base/report.h"
#include "base/sysfs.h"
#include "settings/status-events.h"

#define FD_STATE	NUM_CHIP_KINDS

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

static void log_state(struct status_events *events, const struct chip_list *monitor,
		      const char *connector)
{
	const char *name = monitor->list->monitor_name;
	struct no_picture_reasons reasons = { };
	char state[STATUS_WORD_SIZE];
	json_t *details;

	if (!read_first_line(state, sizeof(state), "%s/status/state",
			     status_state_chip(monitor)->dir) ||
	    !strcmp(state, events->state))
		return;

	memcpy(events->state, state, sizeof(state));
	/* The last two steps towards a picture are too short for a reason to be of use. */
	if (strcmp(state, "settling") && strcmp(state, "restoring"))
		status_explain_no_picture(monitor, connector, &reasons);

	details = json_pack("{ss ss}", "monitor", name, "state", state);
	status_add_reasons_to_json(&reasons, details);
	report_event("state", details, "%s: state %s%s%s", name, state, reasons.count ? ": " : "",
		     reasons.count ? reasons.list[0].text : "");
}

/* Logs the changes in those of the files that poll() has reported. */
void status_events_log(struct status_events *events, const struct chip_list *monitor,
		       const char *connector)
{
	for_each_chip(monitor, chip) {
		if (sysfs_handle_poll(&events->fds[chip->kind]))
			log_bus(&events->buses[chip->kind], chip);
	}

	if (sysfs_handle_poll(&events->fds[FD_STATE]))
		log_state(events, monitor, connector);
}
