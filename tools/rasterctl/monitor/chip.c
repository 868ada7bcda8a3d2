// SPDX-License-Identifier: GPL-2.0-only
/* Opens a chip's V4L2 node, and transfers its controls and their events. */

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "monitor/chip.h"

/* Returns the names of a menu control's items, by index. chip_close() frees them. */
static const char * const *read_menu(int fd, const struct v4l2_queryctrl *query)
{
	char **menu = check_alloc(calloc(query->maximum + 1, sizeof(*menu)));

	for (int i = query->minimum; i <= query->maximum; i++) {
		struct v4l2_querymenu item = { .id = query->id, .index = i };

		if (ioctl(fd, VIDIOC_QUERYMENU, &item))
			menu[i] = xasprintf("%d", i);
		else
			menu[i] = xasprintf("%s", (char *)item.name);
	}

	return (const char * const *)menu;
}

static void add_control(struct chip *chip, const struct v4l2_queryctrl *query)
{
	char name[NAME_SIZE];

	normalize_name(name, (const char *)query->name);
	chip->controls[chip->num_controls++] = (struct control){
		.chip = chip,
		.id = query->id,
		.flags = query->flags,
		.range = {
			xasprintf("%s", name), query->minimum, query->maximum, query->default_value,
			query->type == V4L2_CTRL_TYPE_MENU ? read_menu(chip->fd, query) : NULL,
		},
		.field = field_find(chip->kind, name),
		.staged = UNSET,
	};
}

/* Reads the controls other than the status, in one request. This causes no bus traffic. */
int chip_read_settings(struct chip *chip)
{
	struct v4l2_ext_control values[MAX_CONTROLS] = { }, *next = values;
	struct v4l2_ext_controls request = { .controls = values };

	for_each_control(chip, control) {
		if (!control_is_status(control))
			values[request.count++].id = control->id;
	}

	if (ioctl(chip->fd, VIDIOC_G_EXT_CTRLS, &request))
		return fail("%s: cannot read the controls: %s", chip->name, strerror(errno));

	for_each_control(chip, control) {
		if (!control_is_status(control))
			control->val = next++->value;
	}

	return 0;
}

/* Reads all controls. A status control becomes UNSET if the chip does not answer. */
int chip_refresh(struct chip *chip)
{
	for_each_control(chip, control) {
		struct v4l2_control status = { .id = control->id };

		if (!control_is_status(control))
			continue;

		control->val = ioctl(chip->fd, VIDIOC_G_CTRL, &status) ? UNSET : status.value;
	}

	return chip_read_settings(chip);
}

/* Opens the chip's node, lists its controls and reads them. Does nothing if it is already open. */
int chip_open(struct chip *chip)
{
	struct v4l2_queryctrl query = { .id = V4L2_CTRL_FLAG_NEXT_CTRL };

	if (chip->fd >= 0)
		return 0;
	if (!chip->node)
		return fail("%s has no V4L2 node; 'rasterctl doctor' says why", chip->name);

	chip->fd = open(chip->node, O_RDWR | O_NONBLOCK | O_CLOEXEC);
	if (chip->fd < 0)
		return fail("%s: %s: %s; 'rasterctl doctor' says what to do", chip->name,
			    chip->node, strerror(errno));

	chip->controls = check_alloc(calloc(MAX_CONTROLS, sizeof(*chip->controls)));
	while (chip->num_controls < MAX_CONTROLS && !ioctl(chip->fd, VIDIOC_QUERYCTRL, &query)) {
		if (query.type != V4L2_CTRL_TYPE_CTRL_CLASS)
			add_control(chip, &query);
		query.id |= V4L2_CTRL_FLAG_NEXT_CTRL;
	}

	return chip_refresh(chip);
}

void chip_close(struct chip *chip)
{
	for_each_control(chip, control) {
		for (int i = 0; control->range.menu && i <= control->range.max; i++)
			free((void *)control->range.menu[i]);
		free((void *)control->range.menu);
		free((void *)control->range.name);
	}

	free(chip->controls);
	chip->controls = NULL;
	chip->num_controls = 0;
	if (chip->fd >= 0)
		close(chip->fd);
	chip->fd = -1;
}

/* Copies the controls' last known values and their ranges into @snapshot, without any I/O. */
void chip_snapshot(const struct chip *chip, struct chip_snapshot *snapshot)
{
	*snapshot = (struct chip_snapshot){ chip->kind };
	for (unsigned int i = 0; i < MAX_FIELDS; i++)
		snapshot->val[i] = UNSET;

	for_each_control(chip, control) {
		if (control->field >= 0) {
			snapshot->val[control->field] = control->val;
			snapshot->range[control->field] = control->range;
		}
	}
}

struct control *chip_find_control(const struct chip *chip, const char *name)
{
	for_each_control(chip, control) {
		if (!strcmp(control->range.name, name))
			return control;
	}

	return NULL;
}

/* Returns the control for a field of the chip's table, or NULL if this board does not have it. */
struct control *chip_field_control(const struct chip *chip, unsigned int field)
{
	return chip_find_control(chip, control_tables[chip->kind].fields[field].name);
}

/*
 * Returns a number that changes each time the driver binds, which resets the controls. Returns 0 if
 * no driver is bound. The number is the inode of the sysfs directory "controls".
 */
unsigned long chip_binding_id(const struct chip *chip)
{
	char *path = xasprintf("%s/controls", chip->dir);
	struct stat info;
	bool bound = !stat(path, &info);

	free(path);

	return bound ? info.st_ino : 0;
}

/*
 * Shows to chip_is_watched() that this program watches the open chip, until it closes the chip or
 * ends in any way. The mark is a read lock on the V4L2 node, which keeps nobody from using it.
 */
void chip_mark_watched(const struct chip *chip)
{
	fcntl(chip->fd, F_OFD_SETLK, &(struct flock){ .l_type = F_RDLCK });
}

bool chip_is_watched(const struct chip *chip)
{
	struct flock lock = { .l_type = F_WRLCK };

	return !fcntl(chip->fd, F_OFD_GETLK, &lock) && lock.l_type != F_UNLCK;
}

/*
 * Subscribes to changes of all controls, or of the status controls only. poll() then reports
 * POLLPRI on @chip->fd when there is an event for chip_next_event().
 */
int chip_subscribe(struct chip *chip, bool status_only)
{
	for_each_control(chip, control) {
		struct v4l2_event_subscription events = {
			.type = V4L2_EVENT_CTRL, .id = control->id,
		};

		if ((!status_only || control_is_status(control)) &&
		    ioctl(chip->fd, VIDIOC_SUBSCRIBE_EVENT, &events))
			return fail("%s: cannot watch its controls: %s", chip->name,
				    strerror(errno));
	}

	/* Pick up any change from before the subscription began. */
	return chip_refresh(chip);
}

/* Takes one event from the queue, and updates its control. Returns that control, or NULL. */
struct control *chip_next_event(struct chip *chip)
{
	struct v4l2_event event;

	if (ioctl(chip->fd, VIDIOC_DQEVENT, &event))
		return NULL;

	for_each_control(chip, control) {
		if (control->id == event.id) {
			control->val = event.u.ctrl.value;
			control->flags = event.u.ctrl.flags;
			return control;
		}
	}

	return NULL;
}

/*
 * Writes the staged values in one request. With @undo, writes those controls' previous values
 * instead. Returns 0 or a positive errno.
 */
int chip_write_staged(struct chip *chip, bool undo)
{
	struct v4l2_ext_control values[MAX_CONTROLS] = { };
	struct v4l2_ext_controls request = { .controls = values };

	for_each_control(chip, control) {
		if (control->staged != UNSET) {
			values[request.count].id = control->id;
			values[request.count++].value = undo ? control->val : control->staged;
		}
	}

	if (request.count && ioctl(chip->fd, VIDIOC_S_EXT_CTRLS, &request))
		return errno;

	return 0;
}

/* Clears the staged values. If they were @sent, they become the controls' values. */
void chip_unstage(struct chip *chip, bool sent)
{
	for_each_control(chip, control) {
		if (sent && control->staged != UNSET)
			control->val = control->staged;
		control->staged = UNSET;
	}
}

/* Returns the number in one of the chip's sysfs files, or @missing if that cannot be read. */
long chip_read_number(const struct chip *chip, const char *file, long missing)
{
	char text[16];

	return read_first_line(text, sizeof(text), "%s/%s", chip->dir, file) ? atol(text) : missing;
}

/* Returns the code that the supervisor gives the chip in place of a control's value, or UNSET. */
int chip_held_code(const struct chip *chip, const char *control)
{
	char text[16];

	if (chip->kind == KA2504)
		return !strcmp(control, "blank") && chip_read_number(chip, "blank_hold", 0) &&
		       !chip_read_number(chip, "controls/blank", 1) ? 1 : UNSET;

	read_first_line(text, sizeof(text), "%s/held/%s", chip->dir, control);

	return text[0] ? atoi(text) : UNSET;
}

/* Returns the number in the file out_voltage<channel>_<attribute> of an IIO device, or NAN. */
static double read_iio_channel(const char *iio_dir, unsigned int channel, const char *attribute)
{
	char text[32];

	if (!read_first_line(text, sizeof(text), "%s/out_voltage%u_%s", iio_dir, channel,
			     attribute))
		return NAN;

	return strtod(text, NULL);
}

/*
 * Returns an ADD8502's supply voltage and the positions of its taps, as its IIO device shows them.
 * Returns the nominal values if @chip is NULL or has no IIO device.
 */
struct add8502_config chip_read_add8502_config(const struct chip *chip)
{
	struct add8502_config config = add8502_nominal_config();
	char *iio = chip ? glob_first_path("%s/iio:device*", chip->dir) : NULL;
	double step = iio ? read_iio_channel(iio, 0, "scale") : NAN;
	double top, bottom;

	if (step > 0) {
		config.vdd_uv = lround(step * 2 * ADD8502_DAC_STEPS * 1000);
		top = step * (ADD8502_DAC_STEPS + read_iio_channel(iio, 0, "raw"));
		bottom = step * read_iio_channel(iio, 1, "raw");

		for (unsigned int i = 0; i < ADD8502_NUM_TAPS; i++) {
			double tap = read_iio_channel(iio, 2 + i, "input");
			double part = (tap - bottom) / (top - bottom);

			if (!isnan(part))
				config.taps[i] = lround(clamp(part, 0, 1) * ADD8502_STRING_STEPS);
		}
	}
	free(iio);

	return config;
}
