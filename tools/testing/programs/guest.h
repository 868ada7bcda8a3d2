/* SPDX-License-Identifier: GPL-2.0-only */
/* Access to the drivers and the simulator, for the programs that run in the guest. */

#ifndef GUEST_H
#define GUEST_H

#include <linux/videodev2.h>
#include <stddef.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define __printf(a, b)		__attribute__((__format__(printf, a, b)))

enum chip { CHIP_KA2504, CHIP_KB2512, CHIP_ADD8502, NUM_CHIPS };

/* The first simulated board */
#define SIM_DIR			"/sys/kernel/debug/raster-sim/board0"
extern const char * const chip_names[NUM_CHIPS];
extern const char * const chip_dirs[NUM_CHIPS];

/* @path is a printf() format. These functions return a negative errno on failure. */
__printf(2, 3) int write_text(const char *text, const char *path, ...);
__printf(2, 3) int write_number(long val, const char *path, ...);
__printf(3, 4) int read_text(char *buf, size_t size, const char *path, ...);
__printf(2, 3) long read_number(const char *key, const char *path, ...);

int open_node(enum chip chip);
int set_controls(int fd, struct v4l2_ext_control *controls, unsigned int count);
void sleep_us(long us);

#endif
