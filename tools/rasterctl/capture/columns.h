/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds out from a table's headings what each of its columns means. */

#ifndef RASTERCTL_COLUMNS_H
#define RASTERCTL_COLUMNS_H

#include <stdint.h>

#include "capture/cells.h"

enum column_meaning {
	COLUMN_TIME,
	COLUMN_ANALYSER,	/* the name of the decoder that the row comes from */
	COLUMN_PACKET,		/* a number that the rows of one transfer share */
	COLUMN_TYPE,		/* start, address, data or stop */
	COLUMN_ADDRESS,
	COLUMN_DIRECTION,
	COLUMN_DATA,
	COLUMN_ACK,
	COLUMN_RESULT,		/* such as "Setup Write to [0x46] + ACK" */
	COLUMN_ANNOTATION,	/* such as "Address write: 46" */
	NUM_COLUMN_MEANINGS
};

#define HAS_COLUMN(meaning)	(1U << COLUMN_##meaning)

/**
 * struct columns - what a row of headings says
 * @meanings: the meanings that were found, as HAS_COLUMN() bits
 * @index: for each meaning the first column that has it, or -1
 * @annotations: a bit for each column of annotations; there is one for each I2C decoder
 */
struct columns {
	unsigned int meanings;
	int index[NUM_COLUMN_MEANINGS];
	uint64_t annotations;
};

void columns_identify(struct columns *columns, const struct row *headings);

#endif
