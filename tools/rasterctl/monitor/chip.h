/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reads and writes the controls of one chip through its V4L2 subdevice node.
 *
 * To change controls, set their "staged" members and call chips_commit() in chip-list.h.
 */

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
 * @chip: the chip that has the control
 * @id: the V4L2 control ID
 * @flags: the V4L2_CTRL_FLAG_* bits
 * @range: the control's name, its limits on this board, its default and its menu
 * @field: the index in the chip's table of fields, or -1 for status and unknown controls
 * @val: the last known value; UNSET for a status control if the chip did not answer
 * @staged: the value that chip_write_staged() is to write, or UNSET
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
 * struct chip - one chip that has a driver bound
 * @kind: the type of chip; the chassis counts as one
 * @device: the kernel's device name, such as 1-0046
 * @name: the name shown to the user, such as kb2512-1-0046
 * @monitor_name: the name of its monitor: the I2C bus of a CRT, or the SPI device of a panel
 * @dir: the device's sysfs directory
 * @node: the path of its V4L2 node, or NULL if it has none
 * @fd: the open V4L2 node, or -1 before chip_open()
 * @controls: the controls that the node has, while it is open
 * @num_controls: the number of @controls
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
int chip_read_settings(struct chip *chip);
int chip_refresh(struct chip *chip);
void chip_snapshot(const struct chip *chip, struct chip_snapshot *snapshot);
struct control *chip_find_control(const struct chip *chip, const char *name);
struct control *chip_field_control(const struct chip *chip, unsigned int field);
unsigned long chip_binding_id(const struct chip *chip);
int chip_held_code(const struct chip *chip, const char *control);
long chip_read_number(const struct chip *chip, const char *file, long missing);

void chip_mark_watched(const struct chip *chip);
bool chip_is_watched(const struct chip *chip);
int chip_subscribe(struct chip *chip, bool status_only);
struct control *chip_next_event(struct chip *chip);

int chip_write_staged(struct chip *chip, bool back);
void chip_unstage(struct chip *chip, bool sent);

static inline bool control_is_status(const struct control *control)
{
	return control->flags & V4L2_CTRL_FLAG_VOLATILE;
}

/* Returns whether the control is read-only now, as a service control is outside service mode. */
static inline bool control_is_locked(const struct control *control)
{
	return control->flags & V4L2_CTRL_FLAG_READ_ONLY;
}

static inline const struct raster_field *control_field(const struct control *control)
{
	if (control->field < 0)
		return NULL;

	return &control_tables[control->chip->kind].fields[control->field];
}

/*
 * Returns whether @end, the minimum or the maximum of the control's range, is a limit that the
 * board sets. Otherwise it is the end of the chip's own range.
 */
static inline bool control_has_board_limit(const struct control *control, int end)
{
	return control->field >= 0 && end != 0 && end != control_field(control)->max;
}

static inline bool control_is_service(const struct control *control)
{
	return control->field >= 0 && control_field(control)->kind == RASTER_SERVICE;
}

struct add8502_config chip_read_add8502_config(const struct chip *chip);

#endif
