// SPDX-License-Identifier: GPL-2.0-only
/* Parses sigrok's I2C annotations, puts them in order, and replays them to the chips. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/line-reader.h"
#include "base/report.h"
#include "base/text.h"
#include "capture/annotations.h"

const struct capture_format annotation_text_format = {
	"sigrok-cli text", "annotations as text (sigrok-cli, PulseView)",
};

/**
 * struct annotation - one annotation that matters for the chips; small, as there may be millions
 * @sample: the number of the sample at which it starts
 * @line: its line number in the file
 * @bus: the index of its bus in the decoder
 * @type: an enum annotation_type
 * @byte: the address or the data
 */
struct annotation {
	uint64_t sample;
	uint32_t line;
	uint8_t bus;
	uint8_t type;
	uint8_t byte;
};

/**
 * struct annotation_line - the parts of "10-20 I2C: Address/data: Data write: 4A"
 * @has_sample: the line begins with a range of sample numbers
 * @sample: the first number of that range: 10
 * @decoder_name: "I2C"
 * @text: "Data write: 4A"
 */
struct annotation_line {
	bool has_sample;
	unsigned long long sample;
	const char *decoder_name;
	const char *text;
};

static const struct {
	const char *text;
	enum annotation_type type;
} annotation_texts[] = {
	{ "Address write:", ANNOTATION_WRITE_ADDRESS },
	{ "Address read:", ANNOTATION_READ_ADDRESS },
	{ "Data write:", ANNOTATION_DATA },
	{ "Data read:", ANNOTATION_DATA },
	{ "ACK", ANNOTATION_ACK },
	{ "NACK", ANNOTATION_NACK },
	{ "Start", ANNOTATION_START_OR_STOP },
	{ "Start repeat", ANNOTATION_START_OR_STOP },
	{ "Stop", ANNOTATION_START_OR_STOP },
};

static bool has_byte(enum annotation_type type)
{
	return type == ANNOTATION_WRITE_ADDRESS || type == ANNOTATION_READ_ADDRESS ||
	       type == ANNOTATION_DATA;
}

/* Returns the type of the annotation @text. Points *@value at the byte's digits, if it has any. */
static enum annotation_type identify_annotation(const char *text, const char **value)
{
	for (size_t i = 0; i < ARRAY_SIZE(annotation_texts); i++) {
		size_t len = strlen(annotation_texts[i].text);

		if (!strncasecmp(text, annotation_texts[i].text, len) &&
		    (has_byte(annotation_texts[i].type) || !text[len])) {
			*value = text + len + strspn(text + len, " ");
			return annotation_texts[i].type;
		}
	}

	return ANNOTATION_NONE;
}

/* Parses @text into @annotation. A single bit or another decoder's text gives ANNOTATION_NONE. */
static int parse_annotation(struct decoder *decoder, const char *bus_name, const char *text,
			    struct annotation *annotation)
{
	const char *value;
	struct bus *bus;

	annotation->type = identify_annotation(text, &value);
	annotation->line = decoder->replay->line;
	if (annotation->type == ANNOTATION_NONE)
		return 0;

	bus = decoder_add_bus(decoder, bus_name);
	if (!bus)
		return FAILED;
	annotation->bus = bus - decoder->buses;
	if (!has_byte(annotation->type))
		return 0;

	if (strlen(value) != 2 || strspn(value, "0123456789abcdefABCDEF") != 2)
		return fail("'%s' is not a byte in hex; export with the decoder's format set to hex",
			    value);
	annotation->byte = strtol(value, NULL, 16);

	return 0;
}

/* Replays the byte that was waiting for its ACK or NACK, if there is one. */
static void replay_pending_byte(struct decoder *decoder, struct bus *bus, bool acknowledged)
{
	if (bus->pending == ANNOTATION_DATA)
		replay_byte(decoder->replay, &bus->transfer, bus->byte, acknowledged);
	else if (bus->pending != ANNOTATION_NONE)
		replay_address(decoder->replay, &bus->transfer, bus->byte,
			       bus->pending == ANNOTATION_READ_ADDRESS, acknowledged);
	bus->pending = ANNOTATION_NONE;
}

static int replay_annotation(struct decoder *decoder, const struct annotation *annotation)
{
	struct bus *bus = &decoder->buses[annotation->bus];

	switch (annotation->type) {
	case ANNOTATION_NONE:
		return 0;
	case ANNOTATION_START_OR_STOP:
		replay_pending_byte(decoder, bus, false);
		replay_stop(&bus->transfer);
		return 0;
	case ANNOTATION_ACK:
	case ANNOTATION_NACK:
		/* A byte is missing, so every later byte would go into the wrong register. */
		if (bus->pending == ANNOTATION_NONE && bus->transfer.replayed)
			return fail("an ACK or NACK has no byte before it");
		replay_pending_byte(decoder, bus, annotation->type == ANNOTATION_ACK);
		return 0;
	default:
		if (bus->pending != ANNOTATION_NONE)
			return fail("a byte has no ACK or NACK; export the decoder's whole Address/data row, and run sigrok-cli without -A");
		bus->pending = annotation->type;
		bus->byte = annotation->byte;
		return 0;
	}
}

/* Parses one annotation and replays it immediately, without queueing it. */
int annotation_replay_text(struct decoder *decoder, const char *bus_name, const char *text)
{
	struct annotation annotation = { };

	if (parse_annotation(decoder, bus_name, text, &annotation))
		return FAILED;

	return replay_annotation(decoder, &annotation);
}

/* Splits @line into its parts, in place. Returns false if the line names no decoder. */
static bool split_line(char *line, struct annotation_line *parts)
{
	const char *value;
	char *colon;
	int len = 0;

	/* A spreadsheet may have quoted the line, or split it into cells. */
	for (char *at = line; (at = strpbrk(at, "\"" SEPARATORS));)
		*at = ' ';
	text_normalize(line);

	colon = strstr(line, ": ");
	if (!colon)
		return false;

	*colon = '\0';
	parts->has_sample = sscanf(line, "%19llu-%*[0-9]%*1[ ]%n", &parts->sample, &len) && len;
	parts->decoder_name = strrchr(line, ' ') ? strrchr(line, ' ') + 1 : line;
	parts->text = colon + 2;

	/* PulseView puts the name of the decoder's row before the annotation. */
	colon = strstr(parts->text, ": ");
	if (colon && identify_annotation(parts->text, &value) == ANNOTATION_NONE)
		parts->text = colon + 2;

	return true;
}

/*
 * Returns whether @line looks like an annotation. A range of sample numbers is enough, since
 * PulseView's export may begin with thousands of annotations for single bits.
 */
bool annotation_line_is_recognised(const char *line)
{
	char copy[LINE_MAX_LENGTH + 1];
	struct annotation_line parts;
	const char *value;

	snprintf(copy, sizeof(copy), "%s", line);

	return split_line(copy, &parts) &&
	       (parts.has_sample || identify_annotation(parts.text, &value) != ANNOTATION_NONE);
}

static void queue_annotation(struct decoder *decoder, const struct annotation *annotation)
{
	struct annotation_queue *queue = &decoder->queue;

	if (queue->count == queue->capacity) {
		queue->capacity = 2 * queue->capacity + 1024;
		queue->annotations = check_alloc(reallocarray(queue->annotations, queue->capacity,
							      sizeof(*annotation)));
	}

	if (queue->count && annotation->sample < queue->annotations[queue->count - 1].sample)
		queue->reordered = true;
	queue->annotations[queue->count++] = *annotation;
}

/*
 * Decodes one line of text, and modifies it in doing so. PulseView can export its lines out of
 * order, so a line with a sample number is only queued, for annotation_queue_replay().
 */
int annotation_line_decode(struct decoder *decoder, char *line)
{
	struct annotation annotation = { };
	struct annotation_line parts;

	if (!split_line(line, &parts))
		return 0;
	if (parse_annotation(decoder, parts.decoder_name, parts.text, &annotation))
		return FAILED;
	if (annotation.type == ANNOTATION_NONE)
		return 0;

	if (parts.has_sample) {
		annotation.sample = parts.sample;
		queue_annotation(decoder, &annotation);
		return 0;
	}

	if (decoder->queue.count)
		return fail("this line has no sample numbers, and those above it have");

	return replay_annotation(decoder, &annotation);
}

static int compare_annotations(const void *one, const void *other)
{
	const struct annotation *a = one, *b = other;

	if (a->sample != b->sample)
		return a->sample < b->sample ? -1 : 1;

	return (a->line > b->line) - (a->line < b->line);
}

/* Replays the queued annotations in the order of their sample numbers. */
int annotation_queue_replay(struct decoder *decoder)
{
	struct annotation_queue *queue = &decoder->queue;

	if (queue->reordered)
		qsort(queue->annotations, queue->count, sizeof(*queue->annotations),
		      compare_annotations);

	for (size_t i = 0; i < queue->count; i++) {
		decoder->replay->line = queue->annotations[i].line;
		if (replay_annotation(decoder, &queue->annotations[i]))
			return FAILED;
	}

	return 0;
}
