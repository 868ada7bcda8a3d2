// SPDX-License-Identifier: GPL-2.0-only
/* Matches the headings of a table against the known kinds of column. */

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

#include "capture/columns.h"

#define MAX_HEADING	64

/* For each meaning, a shell pattern that matches its headings after simplify_heading() */
static const char * const heading_patterns[NUM_COLUMN_MEANINGS] = {
	[COLUMN_TIME] = "?(start)time?(stamp)",
	[COLUMN_ANALYSER] = "@(name|@(analy[sz]er|decoder)?(name))",
	[COLUMN_PACKET] = "@(packet|transfer|transaction)?(id|no|number)",
	[COLUMN_TYPE] = "?(frame)type",
	[COLUMN_ADDRESS] = "?(slave|device)addr?(ess)",
	[COLUMN_DIRECTION] = "@(read?(write)|writeread|rw|dir?(ection))",
	[COLUMN_DATA] = "data?(byte|bytes)",
	[COLUMN_ACK] = "ack?(nak|nack)",
	[COLUMN_RESULT] = "?(decoded)?(protocol)result",
	[COLUMN_ANNOTATION] = "*addressdata",
};

/* Keeps only the letters, in lower case, and drops a unit in brackets: "Time [s]" is "time". */
static void simplify_heading(const char *heading, char simple[MAX_HEADING])
{
	size_t len = 0;

	for (; *heading && !strchr("[(", *heading) && len < MAX_HEADING - 1; heading++) {
		if (isascii(*heading) && isalpha(*heading))
			simple[len++] = tolower(*heading);
	}
	simple[len] = '\0';
}

/* Returns the meaning of @heading, or NUM_COLUMN_MEANINGS if it is not known. */
static enum column_meaning heading_meaning(const char *heading)
{
	enum column_meaning meaning = 0;
	char simple[MAX_HEADING];

	simplify_heading(heading, simple);
	while (meaning < NUM_COLUMN_MEANINGS &&
	       fnmatch(heading_patterns[meaning], simple, FNM_EXTMATCH))
		meaning++;

	return meaning;
}

void columns_identify(struct columns *columns, const struct row *headings)
{
	*columns = (struct columns){ };
	for (enum column_meaning meaning = 0; meaning < NUM_COLUMN_MEANINGS; meaning++)
		columns->index[meaning] = -1;

	/* Go from right to left, so that the leftmost column of each meaning wins. */
	for (int i = headings->count - 1; i >= 0; i--) {
		enum column_meaning meaning = heading_meaning(headings->cells[i]);

		if (meaning == NUM_COLUMN_MEANINGS)
			continue;

		columns->meanings |= 1U << meaning;
		columns->index[meaning] = i;
		if (meaning == COLUMN_ANNOTATION)
			columns->annotations |= 1ULL << i;
	}
}
