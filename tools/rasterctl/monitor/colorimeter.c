// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/shell.h"
#include "base/text.h"
#include "monitor/colorimeter.h"

#define SPOTREAD	"Result is XYZ:"
#define DIAGNOSTIC	"Diagnostic:"
#define SPACES		" \t\r\n"
/* Near black, noise may take a value below zero by this share of the brightest reading. */
#define UNDERSHOOT	0.005
#define FAINTEST	0.000001

/* Returns what follows three numbers, or NULL. */
static const char *parse_numbers(const char *text, struct light *light)
{
	for (unsigned int i = 0; i < 3; i++) {
		char *end;

		light->xyz[i] = strtod(text, &end);
		if (end == text || (*end && !strchr(SPACES ",", *end)))
			return NULL;

		/* In "76,04" the comma is a decimal one, and would make two numbers of one. */
		text = end + (end[0] == ',' && end[1] && strchr(SPACES, end[1]));
	}

	return text;
}

static bool is_bare(const char *text, struct light *light)
{
	const char *rest = parse_numbers(text, light);

	return rest && !rest[strspn(rest, SPACES)];
}

static bool is_diagnostic(const char *line)
{
	return !strncmp(line, DIAGNOSTIC, strlen(DIAGNOSTIC));
}

/*
 * Finds spotread's last result, or else the last line of three numbers. Sets @remark to the line
 * that best explains a failure: spotread's diagnostic, which its usage follows, or else the last.
 */
static bool find_reading(char *output, struct light *light, const char **remark)
{
	bool found = is_bare(output, light), labelled = false;
	struct light each;
	char *line;

	while ((line = text_next_line(&output))) {
		const char *label;

		text_normalize(line);
		label = strstr(line, SPOTREAD);
		if (label)
			found = parse_numbers(label + strlen(SPOTREAD), light);
		labelled |= !!label;

		if (!labelled && is_bare(line, &each)) {
			*light = each;
			found = true;
		}
		if (*line && !is_diagnostic(*remark))
			*remark = line;
	}

	return found;
}

/* Afterwards all three are above zero, so that even black has a colour. */
static int check_light(struct colorimeter *colorimeter, struct light *light)
{
	double *xyz = light->xyz;

	colorimeter->brightest = fmax(colorimeter->brightest, light_sum(light));
	if (!(fabs(light_sum(light)) < 1e9) || colorimeter->brightest <= 0 ||
	    fmin(xyz[0], fmin(xyz[1], xyz[2])) < -UNDERSHOOT * colorimeter->brightest)
		return fail("read %g %g %g, which is no light", xyz[0], xyz[1], xyz[2]);

	for (unsigned int i = 0; i < 3; i++)
		xyz[i] = fmax(xyz[i], FAINTEST * colorimeter->brightest);

	return 0;
}

/*
 * Whether spotread has calibrated the instrument in place of a reading, or has taken the lit tube
 * for its black. With -O it does not wait for the cap, and it saves the result for later runs.
 */
static bool has_calibrated(const char *output)
{
	if (strstr(output, "Place cap on the instrument"))
		return true;

	return !strstr(output, SPOTREAD) && (strstr(output, "needs a calibration") ||
					     strstr(output, "Calibration complete"));
}

/* Runs the meter's command for one reading. @level is the grey that is shown, in percent. */
int colorimeter_read(struct colorimeter *colorimeter, int level, struct light *light)
{
	char *output, *text = xasprintf("%d", level);
	const char *remark = "";
	bool calibrated, found;
	int ret;

	setenv("RASTER_LEVEL", text, 1);
	free(text);

	ret = shell_run(colorimeter->command, colorimeter->seconds, colorimeter->signals, &output);
	calibrated = has_calibrated(output);
	found = find_reading(output, light, &remark);
	if (!ret && !found)
		ret = fail("printed neither spotread's result nor three numbers X Y Z");
	if (!ret)
		ret = check_light(colorimeter, light);

	if (calibrated)
		ret = fail("the meter's calibration had expired, and spotread began a new one on the lit tube, which would spoil later readings: put the meter's cap on, calibrate again with 'spotread -e -Y r', and repeat this command");
	else if (ret && *remark)
		fail("the meter %s (%s%.120s)", last_failure(),
		     is_diagnostic(remark) ? "" : "its last line: ", remark);
	else if (ret)
		fail("the meter %s", last_failure());
	free(output);

	return ret;
}
