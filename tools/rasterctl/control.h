/* SPDX-License-Identifier: GPL-2.0-only */
/* A chip's controls, as its V4L2 node describes them. */

#ifndef RASTERCTL_CONTROL_H
#define RASTERCTL_CONTROL_H

#include <linux/videodev2.h>
#include <stddef.h>

#include "device.h"
#include "value.h"

#define MAX_CONTROLS	64

/**
 * struct control - one V4L2 control
 * @chip: its owner
 * @id: its V4L2 ID
 * @flags: its V4L2 flags
 * @range: its name and what it takes
 * @field: its index in the chip's table, or -1 for status and unknown controls
 * @val: its value; UNSET for a status control that the chip did not answer
 * @staged: the value that chips_commit() is to give it, or UNSET
 */
struct control {
	struct chip *chip;
	__u32 id;
	__u32 flags;
	struct range range;
	int field;
	int val;
	int staged;
};

#define for_each_control(chip, each)			\
	for (struct control *each = (chip)->controls;	\
	     each < (chip)->controls + (chip)->num_controls; each++)

int chip_open(struct chip *chip);
int chips_open(struct chips *chips);
int chips_open_selected(struct chips *chips, const char * const *names);
void chip_close(struct chip *chip);
int chip_refresh(struct chip *chip);
void chip_values(const struct chip *chip, int val[MAX_FIELDS]);
struct control *chip_control(const struct chip *chip, const char *name);

int chip_subscribe(struct chip *chip, bool status_only);
struct control *chip_next_event(struct chip *chip);

int chips_commit(struct chips *chips);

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

static inline bool control_is_service(const struct control *control)
{
	return control->field >= 0 && control_field(control)->kind == RASTER_SERVICE;
}

#endif
