/* SPDX-License-Identifier: GPL-2.0-only */
/* The layouts of the tables that logic analysers export, and a decoder for the rows of each. */

#ifndef RASTERCTL_LAYOUTS_H
#define RASTERCTL_LAYOUTS_H

#include "capture/decoder.h"

/**
 * struct table_layout - one kind of table
 * @format: the format's names
 * @required_columns: the columns by which the layout is recognised, as HAS_COLUMN() bits
 * @decode_row: replays one row to the chips; returns 0 or FAILED
 * @check_end: checks the table as a whole after its last row; may be NULL
 */
struct table_layout {
	struct capture_format format;
	unsigned int required_columns;
	int (*decode_row)(struct decoder *decoder, const struct row *row);
	int (*check_end)(const struct decoder *decoder);
};

const struct table_layout *layout_find(const struct columns *columns);

#endif
