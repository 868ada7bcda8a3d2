// SPDX-License-Identifier: GPL-2.0-only
/* Runs the colorimeter's command, and parses and checks the reading that it prints. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/shell.h"
#include "base/text.h"
#include "monitor/colorimeter.h"

#define RESULT_LABEL		"Result is XYZ:"
#define DIAGNOSTIC_LABEL	"Diagnostic:"
#define SPACES			" \t\r\n"
/* Near black, noise may take a value below zero by this share of the brightest reading. */
#define MAX_UNDERSHOOT		0.005
/* Smaller values are raised to this share of the brightest reading. */
#define MIN_LIGHT		0.000001

/* Parses three numbers into @light. Returns the text after them, or NULL if there are not three. */
static const char *parse_xyz(const char *text, struct tristimulus *light)
{
	for (unsigned int i = 0; i < 3; i++) {
		char *end;

		light->xyz[i] = strtod(text, &end);
		if (end == text || (*end && !strchr(SPACES ",", *end)))
			return NULL;

		/*
		 * Skip a comma only if a space follows it. In "76,04" it is a decimal comma, and
		 * skipping it would split one number into two.
		 */
		text = end;
		if (end[0] == ',' && end[1] && strchr(SPACES, end[1]))
			text++;
	}

	return text;
}

/* Parses @text into @light. Returns whether it holds three numbers and nothing else. */
static bool parse_bare_xyz(const char *text, struct tristimulus *light)
{
	const char *rest = parse_xyz(text, light);

	return rest && !rest[strspn(rest, SPACES)];
}

static bool is_diagnostic(const char *line)
{
	return !strncmp(line, DIAGNOSTIC_LABEL, strlen(DIAGNOSTIC_LABEL));
}

/*
 * Finds the reading in the command's @output: spotread's last result, or else the last line of
 * three numbers. Returns whether there is one.
 *
 * Sets @remark to the line that would best explain a failure. That is spotread's diagnostic, which
 * it prints before its usage text, or else the last line.
 */
static bool find_reading(char *output, struct tristimulus *light, const char **remark)
{
	bool found = parse_bare_xyz(output, light), labelled = false;
	struct tristimulus candidate;
	char *line;

	while ((line = text_next_line(&output))) {
		const char *label;

		text_normalize(line);
		label = strstr(line, RESULT_LABEL);
		if (label) {
			found = parse_xyz(label + strlen(RESULT_LABEL), light);
			labelled = true;
		}

		if (!labelled && parse_bare_xyz(line, &candidate)) {
			*light = candidate;
			found = true;
		}
		if (*line && !is_diagnostic(*remark))
			*remark = line;
	}

	return found;
}

/*
 * Fails if @light is not a plausible reading. Otherwise raises X, Y and Z to above zero, so that
 * even black has a chromaticity.
 */
static int check_light(struct colorimeter *colorimeter, struct tristimulus *light)
{
	double *xyz = light->xyz;

	colorimeter->brightest = fmax(colorimeter->brightest, light_sum(light));
	if (!(fabs(light_sum(light)) < 1e9) || colorimeter->brightest <= 0 ||
	    fmin(xyz[0], fmin(xyz[1], xyz[2])) < -MAX_UNDERSHOOT * colorimeter->brightest)
		return fail("read %g %g %g, which is no light", xyz[0], xyz[1], xyz[2]);

	for (unsigned int i = 0; i < 3; i++)
		xyz[i] = fmax(xyz[i], MIN_LIGHT * colorimeter->brightest);

	return 0;
}

/*
 * Returns whether spotread has calibrated the instrument instead of taking a reading, or has
 * calibrated its black on the bright screen. With -O it does not wait for the cap to be put on, and
 * it saves the result for later runs.
 */
static bool has_calibrated(const char *output)
{
	if (strstr(output, "Place cap on the instrument"))
		return true;

	return !strstr(output, RESULT_LABEL) && (strstr(output, "needs a calibration") ||
						 strstr(output, "Calibration complete"));
}

/* Runs the colorimeter's command for one reading. @level is the grey on screen, in percent. */
int colorimeter_read(struct colorimeter *colorimeter, int level, struct tristimulus *light)
{
	char *output, *text = xasprintf("%d", level);
	const char *remark = "";
	bool calibrated, found;
	int ret;

	setenv("RASTER_LEVEL", text, 1);
	free(text);

	ret = shell_run(colorimeter->command, colorimeter->timeout_s, colorimeter->signal_fd,
			&output);
	calibrated = has_calibrated(output);
	found = find_reading(output, light, &remark);
	if (!ret && !found)
		ret = fail("printed neither spotread's result nor three numbers X Y Z");
	if (!ret)
		ret = check_light(colorimeter, light);

	if (calibrated)
		ret = fail("the meter's calibration had expired, and spotread began a new one while it faced the picture, which would spoil later readings: put the meter's cap on, calibrate again with 'spotread -e' and your -y option, and repeat this command");
	else if (ret && *remark)
		fail("the meter %s (%s%.120s)", last_failure(),
		     is_diagnostic(remark) ? "" : "its last line: ", remark);
	else if (ret)
		fail("the meter %s", last_failure());
	free(output);

	return ret;
}
