/* SPDX-License-Identifier: GPL-2.0-only */
/* The cells of one row of a table, as an analyser exports it or a spreadsheet saves it again. */

#ifndef RASTERCTL_CELLS_H
#define RASTERCTL_CELLS_H

#include <stdbool.h>

#define MAX_CELLS	64
#define SEPARATORS	",;\t|"

/* The @count @cells have been through text_normalize(). @filled of them are not empty. */
struct row {
	char *cells[MAX_CELLS];
	int count;
	int filled;
};

void row_split(struct row *row, char *line, char separator);
const char *row_cell(const struct row *row, int column);

int cell_parse_byte(const char *text, int *byte);
int cell_next_byte(const char **text, int *byte);
int cell_parse_bool(const char *text, bool *truth);
double cell_parse_time(const char *text);

#endif
