/* SPDX-License-Identifier: GPL-2.0-only */
/* One chip, and its controls as its V4L2 node describes them. */

#ifndef RASTERCTL_CHIP_H
#define RASTERCTL_CHIP_H

#include <linux/videodev2.h>
#include <stddef.h>

#include "model/curves.h"
#include "model/value.h"

#define MAX_CONTROLS	64

struct chip;

/**
 * struct control - one V4L2 control
 * @chip: its owner
 * @id: its V4L2 ID
 * @flags: its V4L2 flags
 * @range: its name and what it takes
 * @field: its index in the chip's table, or -1 for status and unknown controls
 * @val: its value; UNSET for a status control that the chip did not answer
 * @staged: the value that chip_write_staged() is to give it, or UNSET
 */
struct control {
	struct chip *chip;
	__u32 id;
	__u32 flags;
	struct control_range range;
	int field;
	int val;
	int staged;
};

/**
 * struct chip - one chip that has its driver
 * @kind: what it is; the chassis counts as one
 * @device: the kernel's name, such as 1-0046
 * @name: the stable name, such as kb2512-1-0046
 * @monitor_name: its monitor's name: the I2C bus of a CRT, the SPI device of a panel
 * @dir: its sysfs directory
 * @node: its V4L2 node, or NULL
 * @fd: that node once chip_open() has run, or -1
 * @controls: what the node offers
 * @num_controls: how many
 */
struct chip {
	enum chip_kind kind;
	char *device;
	char *name;
	char *monitor_name;
	char *dir;
	char *node;
	int fd;
	struct control *controls;
	unsigned int num_controls;
};

#define for_each_control(chip, each)			\
	for (struct control *each = (chip)->controls;	\
	     each < (chip)->controls + (chip)->num_controls; each++)

int chip_open(struct chip *chip);
void chip_close(struct chip *chip);
int chip_refresh(struct chip *chip);
void chip_snapshot(const struct chip *chip, struct chip_snapshot *snapshot);
struct control *chip_find_control(const struct chip *chip, const char *name);
struct control *chip_field_control(const struct chip *chip, unsigned int field);
unsigned long chip_binding_id(const struct chip *chip);
long chip_read_number(const struct chip *chip, const char *file, long missing);

int chip_subscribe(struct chip *chip, bool status_only);
struct control *chip_next_event(struct chip *chip);

int chip_write_staged(struct chip *chip, bool back);
void chip_unstage(struct chip *chip, bool sent);

static inline bool control_is_status(const struct control *control)
{
	return control->flags & V4L2_CTRL_FLAG_VOLATILE;
}

static inline bool control_is_locked(const struct control *control)
{
	return control->flags & V4L2_CTRL_FLAG_READ_ONLY;
}

static inline const struct raster_field *control_field(const struct control *control)
{
	return control->field < 0 ? NULL : &tables[control->chip->kind].fields[control->field];
}

/* Whether the board, and not the chip, is why the control takes no code beyond @end */
static inline bool control_has_board_limit(const struct control *control, int end)
{
	return control->field >= 0 && end != 0 && end != control_field(control)->max;
}

static inline bool control_is_service(const struct control *control)
{
	return control->field >= 0 && control_field(control)->kind == RASTER_SERVICE;
}

/* Returns an ADD8502's supply voltage and mask, as its IIO device shows them. */
struct add8502_config chip_read_add8502_config(const struct chip *chip);

#endif
