// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the line rate and frame rate limits from the EDID of the one analog display in a file. The
 * layout is that of VESA's E-EDID 1.4, whose range descriptor is the same since 1.1.
 */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "capture/edid.h"
#include "capture/hex-dump.h"

#define BLOCK_SIZE		128
#define MAKER			0x08
#define PRODUCT			0x0a
#define REVISION		0x13
#define VIDEO_INPUT		0x14
#define DIGITAL_INPUT		0x80
#define FIRST_DESCRIPTOR	0x36
#define DESCRIPTOR_SIZE		18
#define NUM_DESCRIPTORS		4

#define TAG_NAME		0xfc
#define TAG_RANGE		0xfd

/* Offsets within a descriptor */
#define NAME_TEXT		5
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

/* Returns the block's first descriptor with this @tag, or NULL. */
static const uint8_t *find_descriptor(const uint8_t *block, uint8_t tag)
{
	const uint8_t start[] = { 0, 0, 0, tag };

	for (unsigned int i = 0; i < NUM_DESCRIPTORS; i++) {
		const uint8_t *descriptor = block + FIRST_DESCRIPTOR + i * DESCRIPTOR_SIZE;

		if (!memcmp(descriptor, start, sizeof(start)))
			return descriptor;
	}

	return NULL;
}

/*
 * Appends the display's name to *@names. Without one, its maker's letters and model number serve.
 */
static void append_name(char **names, const uint8_t *block)
{
	const uint8_t *descriptor = find_descriptor(block, TAG_NAME);
	unsigned int maker = block[MAKER] << 8 | block[MAKER + 1];
	char name[DESCRIPTOR_SIZE] = "";

	for (unsigned int i = 0; descriptor && NAME_TEXT + i < DESCRIPTOR_SIZE; i++) {
		uint8_t c = descriptor[NAME_TEXT + i];

		if (c < ' ' || c > '~')
			break;
		name[i] = c;
	}
	text_normalize(name);
	if (!name[0])
		snprintf(name, sizeof(name), "%c%c%c model %u", '@' + (maker >> 10 & 31),
			 '@' + (maker >> 5 & 31), '@' + (maker & 31),
			 block[PRODUCT] | block[PRODUCT + 1] << 8);

	str_append(names, ", ", name);
}

/* Fails unless the @size bytes at @block begin with a whole first block that is intact. */
static int check_block(const char *name, const uint8_t *block, size_t size)
{
	uint8_t sum = 0;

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

/* Goes through every EDID in @bytes. A damaged one is an error, since it may be the CRT's. */
static int choose_display(const char *name, const uint8_t *bytes, size_t size, struct edid *edid)
{
	const uint8_t *block = bytes, *end = bytes + size, *crt = NULL;
	char *analog = NULL, *digital = NULL;
	unsigned int num_analog = 0;
	int ret = 0;

	for (; (block = memmem(block, end - block, signature, sizeof(signature)));
	     block += BLOCK_SIZE) {
		ret = check_block(name, block, end - block);
		if (ret)
			break;
		/* A log may have the same EDID many times. */
		if (memmem(bytes, block - bytes, block, BLOCK_SIZE))
			continue;

		append_name(block[VIDEO_INPUT] & DIGITAL_INPUT ? &digital : &analog, block);
		if (!(block[VIDEO_INPUT] & DIGITAL_INPUT) && !num_analog++)
			crt = block;
	}

	if (!ret && !analog && !digital)
		ret = fail("%s: not an EDID, in binary or in hex: none begins with 00 FF FF FF FF FF FF 00",
			   name);

	*edid = (struct edid){ EDID_RANGE_MISSING };
	if (num_analog != 1)
		edid->range = num_analog ? EDID_SEVERAL_ANALOG_DISPLAYS : EDID_NO_ANALOG_DISPLAY;
	else if (find_descriptor(crt, TAG_RANGE))
		read_range(find_descriptor(crt, TAG_RANGE), crt[REVISION] >= 4, edid);
	snprintf(edid->names, sizeof(edid->names), "%s", analog ?: digital ?: "");
	free(analog);
	free(digital);

	return ret;
}

/*
 * Parses EDIDs, in binary or as hex dumps. Fails if @bytes hold none, or a damaged one. To get no
 * rate limits from them is not an error; see @edid->range.
 */
int edid_parse(const char *name, const char *bytes, size_t size, struct edid *edid)
{
	uint8_t *dumped;
	char *text;
	int ret;

	if (size >= sizeof(signature) && !memcmp(bytes, signature, sizeof(signature)))
		return choose_display(name, (const uint8_t *)bytes, size, edid);

	text = text_decode(name, bytes, size);
	dumped = hex_dump_read(text ?: "", signature, &size);
	ret = choose_display(name, dumped, size, edid);
	free(dumped);
	free(text);

	return ret;
}

int edid_read(const char *path, struct edid *edid)
{
	size_t size;
	char *bytes = text_read_bytes(path, "an EDID", &size);
	int ret = bytes ? edid_parse(path, bytes, size, edid) : FAILED;

	free(bytes);

	return ret;
}
