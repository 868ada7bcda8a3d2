// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <string.h>

#include "base/report.h"
#include "capture/decoder.h"

/* NULL for an analyser that has shown no sign of being one for I2C */
struct bus *decoder_find_bus(struct decoder *decoder, const char *name)
{
	for (unsigned int i = 0; i < decoder->num_buses; i++) {
		if (!strncmp(decoder->buses[i].name, name, LABEL_SIZE - 1))
			return &decoder->buses[i];
	}

	return NULL;
}

/* Finds it, or adds it. NULL after fail(). */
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

/* Ends whatever is under way on any bus. */
void decoder_stop(struct decoder *decoder)
{
	for (unsigned int i = 0; i < decoder->num_buses; i++)
		replay_stop(&decoder->buses[i].transfer);
	decoder->packets.address = -1;
}
