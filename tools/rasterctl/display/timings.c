// SPDX-License-Identifier: GPL-2.0-only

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
#define MAX_MHZ		1000

/* The mode and its signal; neither if the timings are empty */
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

	/* A Raspberry Pi up to the 4 switches off a sync that has neither polarity. */
	if (!(timings->flags & DRM_MODE_FLAG_NHSYNC))
		timings->flags |= DRM_MODE_FLAG_PHSYNC;
	if (!(timings->flags & DRM_MODE_FLAG_NVSYNC))
		timings->flags |= DRM_MODE_FLAG_PVSYNC;

	return 0;
}

/* Each axis has four counts, which never fall. Its sync pulse is not empty. */
static int parse_counts(char **rest, int *counts)
{
	for (int i = 0; i < NUM_COUNTS; i++) {
		const char *word = strsep(rest, " ") ?: "";

		if (!*word || strlen(word) > 5 || word[strspn(word, "0123456789")])
			return fail("it needs a clock in MHz and eight counts");

		counts[i] = atoi(word);
		if (counts[i] > MAX_COUNT || counts[i] < (i % 4 ? counts[i - 1] + (i % 4 == 2) : 1))
			return fail("%d is out of order, or too large", counts[i]);
	}

	return 0;
}

static bool is_clock(const char *text)
{
	return *text && strspn(text, "0123456789.") == strcspn(text, " ");
}

static int parse_tidy(char *rest, drmModeModeInfo *timings)
{
	int counts[NUM_COUNTS];
	double mhz;
	char *end;

	if (!strncasecmp(rest, "modeline ", 9))
		rest += 9;
	if (*rest == '"' && strchr(rest + 1, '"'))
		rest = strchr(rest + 1, '"') + 1;
	else if (!is_clock(rest))
		rest += strcspn(rest, " ");
	rest += strspn(rest, " ");

	mhz = strtod(rest, &end);
	if (!is_clock(rest) || *end != ' ' || mhz < 0.001 || mhz > MAX_MHZ)
		return fail("it needs a clock in MHz and eight counts");

	rest = end + 1;
	if (parse_counts(&rest, counts))
		return FAILED;

	*timings = (drmModeModeInfo){
		lround(1000 * mhz), counts[0], counts[1], counts[2], counts[3], 0,
		counts[4], counts[5], counts[6], counts[7], .type = DRM_MODE_TYPE_USERDEF,
	};
	snprintf(timings->name, sizeof(timings->name), "%dx%d", counts[0], counts[4]);

	return parse_flags(rest, timings);
}

/* As X, cvt and switchres write it, with or without the word Modeline and the name */
int timings_parse(const char *modeline, drmModeModeInfo *timings)
{
	char *tidy = xasprintf("%s", modeline);
	int ret;

	text_normalize(tidy);
	ret = parse_tidy(tidy, timings);
	free(tidy);

	return ret ? fail_usage("'%s' is not a modeline such as '%s': %s", modeline,
				MODELINE_EXAMPLE, last_failure()) : 0;
}
