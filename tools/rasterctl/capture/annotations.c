// SPDX-License-Identifier: GPL-2.0-only
/* Lines such as "i2c-1: Address write: 46" and "i2c-1: ACK". Its numbers are always hex. */

#include <stdio.h>
#include <string.h>

#include "base/report.h"
#include "base/text.h"
#include "capture/sigrok.h"

/* Sample numbers may stand before the decoder's name. Returns what follows it, or NULL. */
static const char *find_annotation(const char *line, char name[LABEL_SIZE])
{
	const char *start = strcasestr(line, "i2c-");
	int len = 0;

	if (!start || sscanf(start + 4, "%47[0-9]:%n", name, &len) != 1 || !len)
		return NULL;

	start += 4 + len;

	return start + strspn(start, "\" " SEPARATORS);
}

bool sigrok_recognises(const char *line)
{
	char name[LABEL_SIZE];

	return find_annotation(line, name);
}

static int take_byte(struct bus *bus, enum pending pending, const char *text)
{
	unsigned int byte;
	int len = 0;

	if (bus->pending)
		return fail("a byte has no ACK or NACK; run sigrok-cli without -A, or add ack:nack to it");

	text += strspn(text, " ");
	if (strspn(text, "0123456789abcdefABCDEF") != 2 || sscanf(text, "%x%n", &byte, &len) != 1 ||
	    text[len])
		return fail("'%s' is not a byte in hex", text);

	bus->pending = pending;
	bus->byte = byte;

	return 0;
}

static void acknowledge(struct decoder *decoder, struct bus *bus, bool acknowledged)
{
	if (bus->pending == DATA)
		replay_byte(decoder->replay, &bus->transfer, bus->byte, acknowledged);
	else if (bus->pending)
		replay_address(decoder->replay, &bus->transfer, bus->byte,
			       bus->pending == READ_ADDRESS, acknowledged);
	bus->pending = NOTHING;
}

static int annotation(struct decoder *decoder, struct bus *bus, const char *text)
{
	static const struct {
		const char *label;
		enum pending pending;
	} bytes[] = {
		{ "Address write:", WRITE_ADDRESS }, { "Address read:", READ_ADDRESS },
		{ "Data write:", DATA }, { "Data read:", DATA },
	};

	for (size_t i = 0; i < ARRAY_SIZE(bytes); i++) {
		size_t len = strlen(bytes[i].label);

		if (!strncasecmp(text, bytes[i].label, len))
			return take_byte(bus, bytes[i].pending, text + len);
	}

	if (!strcasecmp(text, "ACK") || !strcasecmp(text, "NACK")) {
		/* Going on would put every later byte of the transfer into the wrong register. */
		if (!bus->pending && bus->transfer.outcome)
			return fail("an %s has no byte before it", text);
		acknowledge(decoder, bus, !strcasecmp(text, "ACK"));
	} else if (!strncasecmp(text, "Start", 5) || !strcasecmp(text, "Stop")) {
		acknowledge(decoder, bus, false);
		replay_stop(&bus->transfer);
	}

	return 0;
}

/* Bits, other decoders' lines and sigrok's own messages are passed over. */
int sigrok_line(struct decoder *decoder, char *line)
{
	char name[LABEL_SIZE];
	const char *text;
	struct bus *bus;
	size_t len;

	text_tidy(line);
	for (len = strlen(line); len && strchr("\" " SEPARATORS, line[len - 1]); len--)
		line[len - 1] = '\0';

	text = find_annotation(line, name);
	if (!text)
		return 0;

	bus = decoder_add_bus(decoder, name);

	return bus ? annotation(decoder, bus, text) : FAILED;
}
