// SPDX-License-Identifier: GPL-2.0-only
/* The layout is that of VESA's E-EDID 1.4, whose range descriptor is the same since 1.1. */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "base/text.h"
#include "capture/edid.h"

#define BLOCK_SIZE		128
#define REVISION		0x13
#define FIRST_DESCRIPTOR	0x36
#define DESCRIPTOR_SIZE		18
#define NUM_DESCRIPTORS		4

/* Within the range descriptor. Since revision 4, two flags for each axis add 255 to its ends. */
#define RANGE_FLAGS		4
#define RANGE_FRAME		5
#define RANGE_LINE		7

/* What dt-bindings/raster,crt-chassis.yaml allows */
#define MIN_LINE_HZ		10000
#define MAX_LINE_HZ		200000
#define MIN_FRAME_HZ		30
#define MAX_FRAME_HZ		500

#define BYTES_PER_DUMP_LINE	16
#define HEX_DIGITS		"0123456789abcdefABCDEF"

static const uint8_t signature[] = { 0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00 };
static const uint8_t range_tag[] = { 0x00, 0x00, 0x00, 0xfd };

struct block {
	uint8_t bytes[BLOCK_SIZE];
	size_t size;
};

/* Whatever comes before the signature is dropped. */
static void add_byte(struct block *block, uint8_t byte)
{
	if (block->size < BLOCK_SIZE)
		block->bytes[block->size++] = byte;

	while (block->size <= sizeof(signature) && memcmp(block->bytes, signature, block->size))
		memmove(block->bytes, block->bytes + 1, --block->size);
}

/* xxd ends its offsets with a colon; those of hexdump and od are just longer than a byte. */
static bool is_offset(const char *word, const char *rest)
{
	size_t len = strspn(word, HEX_DIGITS);

	return len && (!strcmp(word + len, ":") ||
		       (!word[len] && len >= 4 && len <= 8 && rest && strcspn(rest, " ") == 2));
}

/* Takes a line's words for as long as they are hex: 00 ff, 00ff, or 0x00, 0xff. */
static void add_line(struct block *block, char *line)
{
	size_t room = SIZE_MAX;
	char *word;

	text_tidy(line);
	for (bool first = true; (word = strsep(&line, " ,;")); first = false) {
		if (first && is_offset(word, line)) {
			room = BYTES_PER_DUMP_LINE;
			continue;
		}

		word += strncasecmp(word, "0x", 2) ? 0 : 2;
		if (word[strspn(word, HEX_DIGITS)] || strlen(word) % 2)
			return;

		for (; *word && room; word += 2, room--)
			add_byte(block, strtol((char[]){ word[0], word[1], '\0' }, NULL, 16));
	}
}

static int find_block(const char *name, const char *bytes, size_t size, struct block *block)
{
	uint8_t sum = 0;

	if (size >= sizeof(signature) && !memcmp(bytes, signature, sizeof(signature))) {
		for (size_t i = 0; i < size; i++)
			add_byte(block, bytes[i]);
	} else {
		char *text = text_decode(name, bytes, size), *rest = text, *line;

		while (rest && (line = text_next_line(&rest)))
			add_line(block, line);
		free(text);
	}

	if (block->size < sizeof(signature))
		return fail("%s: not an EDID, in binary or in hex: none begins with 00 FF FF FF FF FF FF 00",
			    name);
	if (block->size < BLOCK_SIZE)
		return fail("%s: the EDID ends after %zu of its %d bytes", name, block->size,
			    BLOCK_SIZE);

	for (size_t i = 0; i < BLOCK_SIZE; i++)
		sum += block->bytes[i];

	return sum ? fail("%s: the EDID's checksum is wrong, so it is damaged", name) : 0;
}

static void read_axis(const uint8_t *ends, unsigned int flags, unsigned int unit,
		      unsigned int *min, unsigned int *max)
{
	*min = unit * (ends[0] + ((flags & 3) == 3 ? 255 : 0));
	*max = unit * (ends[1] + (flags & 2 ? 255 : 0));
}

static int read_range(const char *name, const uint8_t *range, bool has_flags,
		      struct rate_limits *limits)
{
	unsigned int flags = has_flags ? range[RANGE_FLAGS] : 0;

	read_axis(range + RANGE_FRAME, flags, 1, &limits->frame_min, &limits->frame_max);
	read_axis(range + RANGE_LINE, flags >> 2, 1000, &limits->line_min, &limits->line_max);

	if (limits->line_min < MIN_LINE_HZ || limits->line_max > MAX_LINE_HZ ||
	    limits->frame_min < MIN_FRAME_HZ || limits->frame_max > MAX_FRAME_HZ ||
	    limits->line_min > limits->line_max || limits->frame_min > limits->frame_max)
		return fail("%s: the EDID gives %u-%u kHz and %u-%u Hz, which is no range of a CRT",
			    name, limits->line_min / 1000, limits->line_max / 1000,
			    limits->frame_min, limits->frame_max);

	return 0;
}

int edid_parse(const char *name, const char *bytes, size_t size, struct rate_limits *limits)
{
	struct block block = { };

	if (find_block(name, bytes, size, &block))
		return FAILED;

	for (unsigned int i = 0; i < NUM_DESCRIPTORS; i++) {
		const uint8_t *descriptor = block.bytes + FIRST_DESCRIPTOR + i * DESCRIPTOR_SIZE;

		if (!memcmp(descriptor, range_tag, sizeof(range_tag)))
			return read_range(name, descriptor, block.bytes[REVISION] >= 4, limits);
	}

	return fail("%s: the EDID has no range descriptor; take the limits from the monitor's manual",
		    name);
}

int edid_read(const char *path, struct rate_limits *limits)
{
	size_t size;
	char *bytes = text_read_bytes(path, "an EDID", &size);
	int ret = bytes ? edid_parse(path, bytes, size, limits) : FAILED;

	free(bytes);

	return ret;
}
