// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the line rate and frame rate limits from an EDID. The layout is that of VESA's E-EDID 1.4,
 * whose range descriptor is the same since 1.1.
 */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "base/text.h"
#include "capture/edid.h"
#include "capture/hex-dump.h"

#define BLOCK_SIZE		128
#define REVISION		0x13
#define FIRST_DESCRIPTOR	0x36
#define DESCRIPTOR_SIZE		18
#define NUM_DESCRIPTORS		4

/* Offsets within the range descriptor */
#define RANGE_FLAGS		4
#define RANGE_FRAME		5
#define RANGE_LINE		7

/* The limits that dt-bindings/raster,crt-chassis.yaml allows */
#define MIN_LINE_HZ		10000
#define MAX_LINE_HZ		200000
#define MIN_FRAME_HZ		30
#define MAX_FRAME_HZ		500

#define DAMAGE_ADVICE		"read it from the monitor again, or import without --edid"

static const uint8_t signature[HEX_SIGNATURE_SIZE] = { 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0 };
static const uint8_t range_tag[] = { 0x00, 0x00, 0x00, 0xfd };

/* Fills @block with the EDID's first block, from a binary file or a hex dump. */
static int find_block(const char *name, const char *bytes, size_t size, uint8_t block[BLOCK_SIZE])
{
	uint8_t sum = 0;

	if (size >= sizeof(signature) && !memcmp(bytes, signature, sizeof(signature))) {
		memcpy(block, bytes, size < BLOCK_SIZE ? size : BLOCK_SIZE);
	} else {
		char *text = text_decode(name, bytes, size);

		size = text ? hex_dump_read(text, signature, block, BLOCK_SIZE) : 0;
		free(text);
	}

	if (!size)
		return fail("%s: not an EDID, in binary or in hex: none begins with 00 FF FF FF FF FF FF 00",
			    name);
	if (size < BLOCK_SIZE)
		return fail("%s: the EDID ends after %zu of its %d bytes; " DAMAGE_ADVICE, name,
			    size, BLOCK_SIZE);

	for (size_t i = 0; i < BLOCK_SIZE; i++)
		sum += block[i];
	if (sum)
		return fail("%s: the EDID's checksum is wrong, so it is damaged; " DAMAGE_ADVICE,
			    name);

	return 0;
}

/*
 * Reads one pair of limits. Since revision 4, bit 1 of @flags adds 255 to the maximum, and bits 1
 * and 0 together add 255 to the minimum as well.
 */
static void read_min_max(const uint8_t *ends, unsigned int flags, unsigned int unit,
			 unsigned int *min, unsigned int *max)
{
	*min = unit * (ends[0] + ((flags & 3) == 3 ? 255 : 0));
	*max = unit * (ends[1] + (flags & 2 ? 255 : 0));
}

static void read_range(const uint8_t *range, bool has_flags, struct edid *edid)
{
	unsigned int flags = has_flags ? range[RANGE_FLAGS] : 0;
	struct rate_limits *limits = &edid->limits;

	read_min_max(range + RANGE_FRAME, flags, 1, &limits->frame_min, &limits->frame_max);
	read_min_max(range + RANGE_LINE, flags >> 2, 1000, &limits->line_min, &limits->line_max);

	if (limits->line_min < MIN_LINE_HZ || limits->line_max > MAX_LINE_HZ ||
	    limits->frame_min < MIN_FRAME_HZ || limits->frame_max > MAX_FRAME_HZ ||
	    limits->line_min > limits->line_max || limits->frame_min > limits->frame_max)
		edid->range = EDID_RANGE_IMPLAUSIBLE;
	else
		edid->range = EDID_RANGE_VALID;
}

/*
 * Parses an EDID, in binary or as a hex dump. Fails if @bytes hold no intact EDID. An EDID without
 * rate limits is not an error; see @edid->range.
 */
int edid_parse(const char *name, const char *bytes, size_t size, struct edid *edid)
{
	uint8_t block[BLOCK_SIZE];

	*edid = (struct edid){ EDID_RANGE_MISSING };
	if (find_block(name, bytes, size, block))
		return FAILED;

	for (unsigned int i = 0; i < NUM_DESCRIPTORS && edid->range == EDID_RANGE_MISSING; i++) {
		const uint8_t *descriptor = block + FIRST_DESCRIPTOR + i * DESCRIPTOR_SIZE;

		if (!memcmp(descriptor, range_tag, sizeof(range_tag)))
			read_range(descriptor, block[REVISION] >= 4, edid);
	}

	return 0;
}

int edid_read(const char *path, struct edid *edid)
{
	size_t size;
	char *bytes = text_read_bytes(path, "an EDID", &size);
	int ret = bytes ? edid_parse(path, bytes, size, edid) : FAILED;

	free(bytes);

	return ret;
}
