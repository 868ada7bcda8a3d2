/* SPDX-License-Identifier: GPL-2.0-only */
/* Updates of a chip's controls, for the benchmark to send. */

#ifndef UPDATE_H
#define UPDATE_H

#include "bench.h"

/**
 * struct update - one change of a chip, in each of the forms that can carry it
 * @controls: the changed controls, for V4L2
 * @num_controls: the number of entries in @controls
 * @writes: a sub-address and its data, or an SPI word, for each changed register
 * @num_writes: the number of entries in @writes
 * @least_bytes: the fewest bytes in which the chip's protocol can carry the change
 */
struct update {
	struct v4l2_ext_control controls[32];
	unsigned int num_controls;
	__u8 writes[16][2];
	unsigned int num_writes;
	unsigned int least_bytes;
};

struct update *make_updates(enum chip chip, const char *names, unsigned int count);

#endif
