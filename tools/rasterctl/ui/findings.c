// SPDX-License-Identifier: GPL-2.0-only
/* Reports doctor's findings, and counts the problems among them. */

#include <stdlib.h>

#include "base/alloc.h"
#include "base/report.h"
#include "ui/findings.h"

static unsigned int num_problems;

/* Prints a finding under @heading, or appends it to the JSON array @key. Frees @cause. */
static void report_finding(const char *heading, const char *key, const char *id, char *cause,
			   const char *remedy)
{
	report_text("%s: %s\n   Cure: %s\n", heading, cause, remedy);
	report_append(key, json_pack("{ss so so}", "id", id, "cause", json_text(cause), "cure",
				     json_text(remedy)));
	free(cause);
}

void report_problem(const char *id, char *cause, const char *fmt, ...)
{
	va_list args;
	char *remedy;

	va_start(args, fmt);
	remedy = xvasprintf(fmt, args);
	va_end(args);

	report_finding("Problem", "problems", id, cause, remedy);
	num_problems++;
	free(remedy);
}

void report_warning(const char *id, char *cause, const char *remedy)
{
	report_finding("Warning", "warnings", id, cause, remedy);
}

unsigned int reported_problem_count(void)
{
	return num_problems;
}
