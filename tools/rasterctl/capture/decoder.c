// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the list of I2C buses that a capture file contains. */

#include <stdio.h>
#include <string.h>

#include "base/report.h"
#include "capture/decoder.h"

/* Returns the bus of the analyser called @name, or NULL if that has shown no I2C traffic yet. */
struct bus *decoder_find_bus(struct decoder *decoder, const char *name)
{
	for (unsigned int i = 0; i < decoder->num_buses; i++) {
		if (!strncmp(decoder->buses[i].name, name, LABEL_SIZE - 1))
			return &decoder->buses[i];
	}

	return NULL;
}

/* Returns the bus called @name, adding it if need be. If full, calls fail() and returns NULL. */
struct bus *decoder_add_bus(struct decoder *decoder, const char *name)
{
	struct bus *bus = decoder_find_bus(decoder, name);

	if (bus)
		return bus;
	if (decoder->num_buses == MAX_BUSES) {
		fail("more than %d I2C analysers in one file", MAX_BUSES);
		return NULL;
	}

	bus = &decoder->buses[decoder->num_buses++];
	snprintf(bus->name, sizeof(bus->name), "%s", name);

	return bus;
}

/* Ends the transfer in progress on every bus. */
void decoder_stop(struct decoder *decoder)
{
	for (unsigned int i = 0; i < decoder->num_buses; i++)
		replay_stop(&decoder->buses[i].transfer);
	decoder->packets.address = -1;
}
