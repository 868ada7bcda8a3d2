/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef UPDATE_H
#define UPDATE_H

#include "bench.h"

/**
 * struct update - one change of a chip, in each of the forms that can carry it
 * @controls: for V4L2
 * @num_controls: how many
 * @writes: a sub-address and its data, or an SPI word, for each changed register
 * @num_writes: how many
 * @least_bytes: the protocol's minimum
 */
struct update {
	struct v4l2_ext_control controls[32];
	unsigned int num_controls;
	__u8 writes[16][2];
	unsigned int num_writes;
	unsigned int least_bytes;
};

struct update *updates_make(enum chip chip, const char *names, unsigned int count);

#endif
