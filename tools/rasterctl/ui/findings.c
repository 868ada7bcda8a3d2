// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "base/alloc.h"
#include "base/report.h"
#include "ui/findings.h"

static unsigned int problems;

/* Frees @cause. */
static void finding(const char *heading, const char *key, const char *id, char *cause,
		    const char *cure)
{
	say("%s: %s\n   Cure: %s\n", heading, cause, cure);
	report_append(key, json_pack("{ss so so}", "id", id, "cause", json_text(cause), "cure",
				     json_text(cure)));
	free(cause);
}

void problem(const char *id, char *cause, const char *fmt, ...)
{
	va_list args;
	char *cure;

	va_start(args, fmt);
	cure = vformat(fmt, args);
	va_end(args);

	finding("Problem", "problems", id, cause, cure);
	problems++;
	free(cure);
}

void warning(const char *id, char *cause, const char *cure)
{
	finding("Warning", "warnings", id, cause, cure);
}

unsigned int problem_count(void)
{
	return problems;
}
