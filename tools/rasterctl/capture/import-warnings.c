// SPDX-License-Identifier: GPL-2.0-only
/* Warns about whatever in a capture or an EDID may make the imported values wrong. */

#include "base/report.h"
#include "capture/import-warnings.h"

/* The rates of 640x480, the video mode that the example config.txt files start in */
#define FIRST_LINE_HZ	31469
#define FIRST_FRAME_HZ	60

#define LIMITS_ADVICE	"so there is no line for raster-chassis. Take the horizontal and vertical frequency ranges from the monitor's specifications, or the lowest and highest rates at which you have seen it work. Give them in Hz below dtoverlay=raster-chassis, as line_min, line_max, frame_min and frame_max"

static void warn_about_file(const struct capture *capture)
{
	const struct replay_result *replayed = &capture->replayed;

	if (capture->cut_short)
		report_note("the file ends in the middle of a line, which is left out");
	if (capture->backwards_row)
		report_note("time runs backwards at line %lu; if the rows were sorted, these values are wrong",
			    capture->backwards_row);
	if (capture->reordered)
		report_note("the lines were out of order, and are taken in the order of their sample numbers; if you joined two captures, import just one");
	if (capture->acks_assumed)
		report_note("this export shows no ACKs, so every write counts, even one that no chip received");
	if (replayed->auto_increment)
		report_note("the controller writes all of the KA2504's registers at once through sub-address %02X, which is missing from the data sheet: please report this to the project",
			    replayed->auto_increment);
	if (replayed->unacknowledged)
		report_note("%lu of the writes went unacknowledged; only their bytes before the missing ACK are used",
			    replayed->unacknowledged);
	if (replayed->odd_length_writes)
		report_note("%lu of the writes to the KA2504 end in a sub-address without data",
			    replayed->odd_length_writes);
}

static void warn_about_bits(const struct chip_history *history, enum chip_kind kind)
{
	for (unsigned int reg = 0; reg < MAX_REGS; reg++) {
		unsigned int unused = history_unused_bits(history, kind, reg);

		if (history_test_bits(history, kind, reg))
			report_note("the factory's test bit in the %s's register %02X is set; the driver never sets it, so check the chip's marking",
				    control_tables[kind].name, reg);
		if (unused)
			report_note("unused bits 0x%02x in the %s's register %02X are set; the driver never sets them, so check the chip's marking",
				    unused, control_tables[kind].name, reg);
	}
}

static void warn_about_b_plus(const struct value_history *b_plus)
{
	if (!b_plus->written)
		report_note("B+ is never written, so there is no b_plus: capture from before power-on, or find it with a voltmeter as dead-controller.rst describes");
	else if (b_plus->first >= b_plus->last)
		report_note("B+ starts at %d and ends at %d, so b_plus_safe is not below b_plus, and the driver cannot lower B+ to protect the monitor: the capture may have missed the start-up",
			    b_plus->first, b_plus->last);
}

static void warn_about_final_state(const struct chip_history *chips)
{
	const struct value_history *deflection = chips[KB2512].fields;

	if (value_history_last(&chips[KA2504].fields[KA2504_BLANK]) == 1 ||
	    !value_history_last(&deflection[KB2512_H_DRIVE]) ||
	    !value_history_last(&deflection[KB2512_V_RAMP]) ||
	    value_history_last(&deflection[KB2512_FORCED_FREQUENCY]) > 0)
		report_note("the capture ends without a picture, so its last values may be those of standby: end it while the picture is steady");
	if (value_history_last(&deflection[KB2512_SYNC_SOURCE]) == KB2512_SOURCE_COMPOSITE)
		report_note("the monitor had composite sync; for any other source, such as a Raspberry Pi, make sync_source auto");
}

static void warn_about_contradictions(const struct assumption assumptions[NUM_ASSUMPTIONS])
{
	for (const struct assumption *each = assumptions; each < assumptions + NUM_ASSUMPTIONS;
	     each++) {
		if (each->verdict == VERDICT_CONTRADICTS)
			report_note("the drivers assume that %s, but %s. %s. Please report this to the project",
				    each->claim, each->evidence, each->consequence);
	}
}

void import_warnings_report(const struct capture *capture,
			    const struct assumption assumptions[NUM_ASSUMPTIONS])
{
	const struct chip_history *chips = capture->replayed.chips;

	warn_about_contradictions(assumptions);
	warn_about_file(capture);
	for_each_i2c_chip_kind(kind)
		warn_about_bits(&chips[kind], kind);
	warn_about_b_plus(&chips[KB2512].fields[KB2512_B_PLUS]);
	warn_about_final_state(chips);
}

void import_warnings_report_edid(const struct edid *edid)
{
	const struct rate_limits *limits = &edid->limits;

	if (edid->range == EDID_NO_ANALOG_DISPLAY)
		report_note("the EDID file has no CRT, only displays with a digital input (%s), %s",
			    edid->names, LIMITS_ADVICE);
	else if (edid->range == EDID_SEVERAL_ANALOG_DISPLAYS)
		report_note("the EDID file has several analog displays (%s); give only the CRT's EDID. Any of them may be the CRT, %s",
			    edid->names, LIMITS_ADVICE);
	else if (edid->range == EDID_RANGE_MISSING)
		report_note("the EDID of %s has no range descriptor, " LIMITS_ADVICE, edid->names);
	else if (edid->range == EDID_RANGE_IMPLAUSIBLE)
		report_note("the EDID of %s gives %u-%u kHz and %u-%u Hz, which is no range of a CRT, %s",
			    edid->names, limits->line_min / 1000, limits->line_max / 1000,
			    limits->frame_min, limits->frame_max, LIMITS_ADVICE);
	else if (FIRST_LINE_HZ < limits->line_min || FIRST_LINE_HZ > limits->line_max ||
		 FIRST_FRAME_HZ < limits->frame_min || FIRST_FRAME_HZ > limits->frame_max)
		report_note("31.47 kHz at 60 Hz is outside the EDID's limits: give the board another first video mode");
}
