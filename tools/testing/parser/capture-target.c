// SPDX-License-Identifier: GPL-2.0-only
/* The fuzzer's target for import: any bytes as a capture, and as an EDID. */

#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/report.h"
#include "capture/capture.h"
#include "capture/description.h"
#include "capture/evidence.h"
#include "profile/parse.h"
#include "settings/imported.h"

#define MAX_CONFIG_LINE	98

/* What is accepted makes a profile that loads, and a B+ within its own limit. */
static void check_outcome(const struct outcome *outcome)
{
	struct service_values values = service_values_of(&outcome->chips[KB2512]);
	char *text = imported_text(outcome), *line = describe_crt_parameters(&values);
	struct profile *profile = profile_parse("profile", text);
	struct reading readings[NUM_READINGS];

	assert(profile && profile->count);
	assert(values.b_plus <= values.b_plus_max && values.b_plus_safe <= values.b_plus_max);
	assert(values.b_plus_max <= 127 && values.h_duty <= 31 && values.free_run <= 31);
	assert(!line || strlen(line) <= MAX_CONFIG_LINE);
	evidence_weigh(outcome, readings);

	profile_free(profile);
	free(text);
	free(line);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	FILE *file = fmemopen((void *)bytes, size, "r");
	struct rate_limits limits;
	struct capture capture;

	if (capture_parse(file, "input", &capture))
		assert(!strncmp(last_failure(), "input:", 6));
	else
		check_outcome(&capture.outcome);
	fclose(file);

	if (!edid_parse("input", (const char *)bytes, size, &limits))
		assert(limits.line_min <= limits.line_max && limits.frame_min <= limits.frame_max);

	return 0;
}
