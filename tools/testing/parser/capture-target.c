// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fuzz target for "rasterctl import": parses arbitrary bytes as a bus capture and as an EDID.
 */

#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "capture/assumptions.h"
#include "capture/capture.h"
#include "capture/overlay-text.h"
#include "profile/syntax.h"
#include "settings/import.h"

#define MAX_CONFIG_LINE	98

/*
 * Checks that an accepted capture gives a profile that parses, service values within their limits,
 * and a config.txt line that the firmware does not truncate.
 */
static void check_accepted_capture(struct replay_result *replayed)
{
	struct service_values values = service_values_from_history(&replayed->chips[KB2512]);
	char *text, *line = format_crt_parameters(&values, true);
	struct assumption assumptions[NUM_ASSUMPTIONS];
	struct profile *profile;

	check_assumptions(replayed, assumptions);
	leave_out_doubtful_values(replayed, assumptions);
	text = import_profile_text(replayed);
	profile = profile_parse("profile", text);

	assert(profile && (profile->count || replayed->not_pairs_line));
	assert(values.b_plus <= values.b_plus_max && values.b_plus_safe <= values.b_plus_max);
	assert(values.b_plus_max <= 127 && values.h_duty <= 31 && values.free_run <= 31);
	assert(strlen(line) <= MAX_CONFIG_LINE);

	profile_free(profile);
	free(text);
	free(line);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	FILE *file = fmemopen((void *)bytes, size, "r");
	struct capture capture;
	struct edid edid;

	if (capture_parse(file, "input", &capture))
		assert(!strncmp(last_failure(), "input:", 6));
	else
		check_accepted_capture(&capture.replayed);
	fclose(file);

	if (!edid_parse("input", (const char *)bytes, size, &edid) &&
	    edid.range == EDID_RANGE_VALID)
		assert(edid.limits.line_min <= edid.limits.line_max &&
		       edid.limits.frame_min <= edid.limits.frame_max);

	return 0;
}
