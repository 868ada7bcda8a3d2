// SPDX-License-Identifier: GPL-2.0-only
/* Parses modelines, and derives a mode and a signal from DRM timings. */

#include <limits.h>
#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "display/timings.h"

#define NUM_COUNTS	8
#define MAX_COUNT	16384
#define MAX_MEGAHERTZ	1000

/*
 * The numbers of a Raspberry Pi's hdmi_timings or dpi_timings. Each axis begins with the same five.
 */
enum {
	PI_ACTIVE, PI_NEGATIVE, PI_FRONT_PORCH, PI_SYNC, PI_BACK_PORCH, PI_AXIS_SIZE,
	PI_PIXEL_REPEAT = 12, PI_INTERLACED = 14, PI_CLOCK_HZ, PI_NUM_NUMBERS = 17,
};

/* Returns the mode and the signal that @timings give, or base_selector if they are empty. */
struct profile_selector timings_to_selector(const drmModeModeInfo *timings)
{
	bool interlaced = timings->flags & DRM_MODE_FLAG_INTERLACE;
	double line_hz, lines;

	if (!timings->htotal || !timings->vtotal)
		return base_selector;

	line_hz = 1000.0 * timings->clock / timings->htotal;
	lines = (double)timings->vtotal * (timings->vscan ?: 1) / (interlaced ? 2 : 1);
	if (timings->flags & DRM_MODE_FLAG_DBLSCAN)
		lines *= 2;

	return (struct profile_selector){
		{ timings->hdisplay, timings->vdisplay, interlaced, lround(line_hz / lines) },
		{ lround(line_hz), lines, timings->flags & DRM_MODE_FLAG_NHSYNC,
		  timings->flags & DRM_MODE_FLAG_NVSYNC },
	};
}

bool timings_are_same(const drmModeModeInfo *a, const drmModeModeInfo *b)
{
	return !memcmp(a, b, offsetof(drmModeModeInfo, vrefresh)) && a->flags == b->flags;
}

static int parse_flags(char *rest, drmModeModeInfo *timings)
{
	static const struct {
		const char *word;
		uint32_t flag;
		uint32_t excludes;
	} flags[] = {
		{ "+hsync", DRM_MODE_FLAG_PHSYNC, DRM_MODE_FLAG_NHSYNC },
		{ "-hsync", DRM_MODE_FLAG_NHSYNC, DRM_MODE_FLAG_PHSYNC },
		{ "+vsync", DRM_MODE_FLAG_PVSYNC, DRM_MODE_FLAG_NVSYNC },
		{ "-vsync", DRM_MODE_FLAG_NVSYNC, DRM_MODE_FLAG_PVSYNC },
		{ "composite", DRM_MODE_FLAG_CSYNC },
		{ "+csync", DRM_MODE_FLAG_CSYNC | DRM_MODE_FLAG_PCSYNC, DRM_MODE_FLAG_NCSYNC },
		{ "-csync", DRM_MODE_FLAG_CSYNC | DRM_MODE_FLAG_NCSYNC, DRM_MODE_FLAG_PCSYNC },
		{ "interlace", DRM_MODE_FLAG_INTERLACE },
		{ "doublescan", DRM_MODE_FLAG_DBLSCAN },
	};
	const char *word;

	while ((word = strsep(&rest, " "))) {
		size_t i = 0;

		while (i < ARRAY_SIZE(flags) && strcasecmp(word, flags[i].word))
			i++;
		if (i == ARRAY_SIZE(flags) || timings->flags & flags[i].excludes)
			return fail("'%s' is unknown, or contradicts another flag", word);

		timings->flags |= flags[i].flag;
	}

	/* Default to positive: a Raspberry Pi up to the 4 turns off a sync with no polarity. */
	if (!(timings->flags & DRM_MODE_FLAG_NHSYNC))
		timings->flags |= DRM_MODE_FLAG_PHSYNC;
	if (!(timings->flags & DRM_MODE_FLAG_NVSYNC))
		timings->flags |= DRM_MODE_FLAG_PVSYNC;

	return 0;
}

/*
 * Parses the four horizontal and the four vertical counts: display, sync start, sync end and total.
 * Within an axis they must not decrease, and the sync pulse must not be empty.
 */
static int parse_counts(char **rest, int *counts)
{
	for (int i = 0; i < NUM_COUNTS; i++) {
		const char *word = strsep(rest, " ") ?: "";
		int min;

		if (!*word || strlen(word) > 5 || word[strspn(word, "0123456789")])
			return fail("it needs a clock in MHz and eight counts");

		if (i % 4 == 0)		/* display */
			min = 1;
		else if (i % 4 == 2)	/* sync end */
			min = counts[i - 1] + 1;
		else
			min = counts[i - 1];

		counts[i] = atoi(word);
		if (counts[i] > MAX_COUNT || counts[i] < min)
			return fail("%d is out of order, or too large", counts[i]);
	}

	return 0;
}

static bool starts_with_number(const char *text)
{
	return *text && strspn(text, "0123456789.") == strcspn(text, " ");
}

/* Cuts off a comment, or the remark in brackets that X's log adds. */
static void cut_remark(char *text)
{
	text[strcspn(text, "#(")] = '\0';
	text_normalize(text);
}

static int parse_modeline(char *rest, drmModeModeInfo *timings)
{
	int counts[NUM_COUNTS];
	double clock_megahertz;
	char *end;

	/* Skip the name. X's log adds the frame rate to it, as in "640x480"x59.9. */
	if (*rest == '"' && strchr(rest + 1, '"'))
		rest = strchr(rest + 1, '"');
	if (!starts_with_number(rest))
		rest += strcspn(rest, " ");
	rest += strspn(rest, " ");
	cut_remark(rest);

	clock_megahertz = strtod(rest, &end);
	if (!starts_with_number(rest) || *end != ' ' || clock_megahertz < 0.001 ||
	    clock_megahertz > MAX_MEGAHERTZ)
		return fail("it needs a clock in MHz and eight counts");

	rest = end + 1;
	if (parse_counts(&rest, counts))
		return FAILED;

	*timings = (drmModeModeInfo){
		lround(1000 * clock_megahertz), counts[0], counts[1], counts[2], counts[3], 0,
		counts[4], counts[5], counts[6], counts[7], .type = DRM_MODE_TYPE_USERDEF,
	};
	snprintf(timings->name, sizeof(timings->name), "%dx%d", counts[0], counts[4]);

	return parse_flags(rest, timings);
}

/* Parses @text as numbers only, and returns how many it has, or -1. Stores at most @max. */
static int parse_numbers(const char *text, long *numbers, int max)
{
	int count = 0;

	if (text[strspn(text, "0123456789 ")])
		return -1;

	for (char *end; *text; text = end + !!*end, count++) {
		long number = strtol(text, &end, 10);

		if (count < max)
			numbers[count] = number < INT_MAX / 4 ? number : INT_MAX / 4;
	}

	return count;
}

/* Parses the numbers of hdmi_timings, by rewriting them as a modeline. */
static int parse_pi_timings(char *text, drmModeModeInfo *timings)
{
	long numbers[PI_NUM_NUMBERS];
	char *modeline;
	int ret;

	cut_remark(text);
	if (parse_numbers(text, numbers, PI_NUM_NUMBERS) != PI_NUM_NUMBERS)
		return fail("a Raspberry Pi's timings are %d whole numbers", PI_NUM_NUMBERS);
	if (numbers[PI_INTERLACED] || numbers[PI_PIXEL_REPEAT])
		return fail("a Raspberry Pi's timings with interlace or repeated pixels can be read in two ways");

	modeline = xasprintf("%ld.%06ld", numbers[PI_CLOCK_HZ] / 1000000,
			     numbers[PI_CLOCK_HZ] % 1000000);
	for (const long *axis = numbers; axis <= numbers + PI_AXIS_SIZE; axis += PI_AXIS_SIZE) {
		long start = axis[PI_ACTIVE] + axis[PI_FRONT_PORCH], end = start + axis[PI_SYNC];
		char *counts = xasprintf("%ld %ld %ld %ld", axis[PI_ACTIVE], start, end,
					 end + axis[PI_BACK_PORCH]);

		str_append(&modeline, " ", counts);
		free(counts);
	}
	str_append(&modeline, " ", numbers[PI_NEGATIVE] ? "-hsync" : "+hsync");
	str_append(&modeline, " ", numbers[PI_AXIS_SIZE + PI_NEGATIVE] ? "-vsync" : "+vsync");

	ret = parse_modeline(modeline, timings);
	free(modeline);

	return ret;
}

/* Parses the one mode in @text. It follows one of the keywords, or else it is all of the text. */
static int parse_any_form(char *text, drmModeModeInfo *timings)
{
	static const char * const keywords[] = { "modeline ", "--newmode ", "_timings" };

	for (size_t i = 0; i < ARRAY_SIZE(keywords); i++) {
		char *rest = strcasestr(text, keywords[i]);

		if (!rest)
			continue;

		rest += strlen(keywords[i]);
		if (strcasestr(rest, keywords[i]))
			return fail("it has several modes; give each its own --modeline");
		if (keywords[i][0] == '_')
			return parse_pi_timings(rest + strspn(rest, " ="), timings);

		return parse_modeline(rest, timings);
	}

	if (parse_numbers(text, NULL, 0) == PI_NUM_NUMBERS)
		return parse_pi_timings(text, timings);

	return parse_modeline(text, timings);
}

/*
 * Parses a modeline, or a Raspberry Pi's timings. @printed may be the whole output of a program
 * such as cvt or switchres, or a line from X's log.
 */
int timings_parse(const char *printed, drmModeModeInfo *timings)
{
	char *copy = xasprintf("%s", printed), *line_break;
	int ret;

	while ((line_break = strpbrk(copy, "\r\n")))
		*line_break = ' ';
	text_normalize(copy);
	ret = parse_any_form(copy, timings);
	free(copy);
	if (ret)
		return fail_usage("'%s' is not a modeline such as '%s': %s", printed,
				  MODELINE_EXAMPLE, last_failure());

	return 0;
}
