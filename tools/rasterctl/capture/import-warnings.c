// SPDX-License-Identifier: GPL-2.0-only

#include "base/report.h"
#include "capture/import-warnings.h"

/* 640x480, with which the config.txt files begin */
#define FIRST_LINE_HZ	31469
#define FIRST_FRAME_HZ	60

#define FIND_LIMITS	"so there is no line for raster-chassis. Take the horizontal and vertical frequency ranges from the monitor's specifications, or the lowest and highest rates at which you have seen it work. Give them in Hz below dtoverlay=raster-chassis, as line_min, line_max, frame_min and frame_max"

static void note_file(const struct capture *capture)
{
	const struct outcome *outcome = &capture->outcome;

	if (capture->cut_short)
		note("the file ends in the middle of a line, which is left out");
	if (capture->backwards)
		note("time runs backwards at line %lu; if the rows were sorted, these values are wrong",
		     capture->backwards);
	if (capture->reordered)
		note("the lines were out of order, and are taken in the order of their sample numbers; if you joined two captures, import just one");
	if (capture->acks_assumed)
		note("this export shows no ACKs, so every write counts, even one that no chip received");
	if (outcome->auto_increment)
		note("the controller writes all of the KA2504's registers at once through sub-address %02X, which is missing from the data sheet: please report this to the project",
		     outcome->auto_increment);
	if (outcome->unanswered)
		note("%lu of the writes went unacknowledged, and count only up to there",
		     outcome->unanswered);
	if (outcome->unpaired)
		note("%lu of the writes to the KA2504 end in a sub-address without data",
		     outcome->unpaired);
}

static void note_bits(const struct history *history, enum kind kind)
{
	for (unsigned int reg = 0; reg < MAX_REGS; reg++) {
		unsigned int unused = history_unused_bits(history, kind, reg);

		if (history_test_bits(history, kind, reg))
			note("the factory's test bit in the %s's register %02X is set; the driver never sets it, so check the chip's marking",
			     tables[kind].name, reg);
		if (unused)
			note("unused bits 0x%02x in the %s's register %02X are set; the driver never sets them, so check the chip's marking",
			     unused, tables[kind].name, reg);
	}
}

static void note_b_plus(const struct course *b_plus)
{
	if (!b_plus->written)
		note("B+ is never written, so there is no b_plus: capture from before power-on, or find it with a meter as dead-controller.rst describes");
	else if (b_plus->first >= b_plus->last)
		note("B+ starts at %d and ends at %d, so b_plus_safe lowers nothing and counts as none: the capture may have missed the start-up",
		     b_plus->first, b_plus->last);
}

static void note_end(const struct history *chips)
{
	const struct course *deflection = chips[KB2512].fields;

	if (course_last(&chips[KA2504].fields[KA2504_BLANK]) == 1 ||
	    !course_last(&deflection[KB2512_H_DRIVE]) || !course_last(&deflection[KB2512_V_RAMP]) ||
	    course_last(&deflection[KB2512_FORCED_FREQUENCY]) > 0)
		note("the capture ends without a picture, so its last values may be those of standby: end it while the picture is steady");
	if (course_last(&deflection[KB2512_SYNC_SOURCE]) == KB2512_SOURCE_COMPOSITE)
		note("the monitor had composite sync; for any other source, such as a Raspberry Pi, make sync_source auto");
}

static void note_contradictions(const struct reading readings[NUM_READINGS])
{
	for (const struct reading *each = readings; each < readings + NUM_READINGS; each++) {
		if (each->verdict == VERDICT_CONTRADICTS)
			note("the drivers assume that %s, but %s. %s. Please report this to the project",
			     each->claim, each->evidence, each->consequence);
	}
}

void doubts_note(const struct capture *capture, const struct reading readings[NUM_READINGS])
{
	const struct history *chips = capture->outcome.chips;

	note_contradictions(readings);
	note_file(capture);
	for_each_i2c_kind(kind)
		note_bits(&chips[kind], kind);
	note_b_plus(&chips[KB2512].fields[KB2512_B_PLUS]);
	note_end(chips);
}

void doubts_note_edid(const struct edid *edid)
{
	const struct rate_limits *limits = &edid->limits;

	if (edid->range == EDID_RANGE_MISSING)
		note("the EDID has no range descriptor, " FIND_LIMITS);
	else if (edid->range == EDID_RANGE_IMPLAUSIBLE)
		note("the EDID gives %u-%u kHz and %u-%u Hz, which is no range of a CRT, %s",
		     limits->line_min / 1000, limits->line_max / 1000, limits->frame_min,
		     limits->frame_max, FIND_LIMITS);
	else if (FIRST_LINE_HZ < limits->line_min || FIRST_LINE_HZ > limits->line_max ||
		 FIRST_FRAME_HZ < limits->frame_min || FIRST_FRAME_HZ > limits->frame_max)
		note("640x480 at 31.47 kHz and 60 Hz is outside the EDID's limits: give the board another first video mode");
}
