// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "base/alloc.h"
#include "base/report.h"
#include "ui/findings.h"

static unsigned int problems;

/* Frees @cause. */
static void finding(const char *heading, const char *key, const char *id, char *cause,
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

	finding("Problem", "problems", id, cause, remedy);
	problems++;
	free(remedy);
}

void report_warning(const char *id, char *cause, const char *remedy)
{
	finding("Warning", "warnings", id, cause, remedy);
}

unsigned int reported_problem_count(void)
{
	return problems;
}
