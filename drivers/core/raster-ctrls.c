// SPDX-License-Identifier: GPL-2.0-only
/* Turns a table of fields into V4L2 controls. */

#include <linux/export.h>
#include <linux/string.h>
#include <media/v4l2-event.h>

#include "raster-core.h"

/* Writes the new values of the control cluster to the chip, and keeps them if that succeeds. */
static int raster_s_ctrl(struct v4l2_ctrl *master)
{
	struct raster_chip *chip = container_of(master->handler, struct raster_chip, hdl);
	unsigned int count = chip->info->num_fields;
	int want[RASTER_MAX_FIELDS], old[RASTER_MAX_FIELDS];
	int ret;

	for (size_t i = 0; i < count; i++) {
		const struct v4l2_ctrl *ctrl = chip->ctrls[i];

		if (unlikely(!ctrl)) {
			want[i] = chip->info->fields[i].def;
			continue;
		}

		/*
		 * Check the read-only flag again: V4L2 checks it before it takes the lock, and
		 * only for ioctls.
		 */
		if (unlikely(ctrl->flags & V4L2_CTRL_FLAG_READ_ONLY) && ctrl->is_new)
			return -EACCES;

		want[i] = ctrl->val;
	}

	raster_lock(chip);
	memcpy(old, chip->val, count * sizeof(*old));
	memcpy(chip->val, want, count * sizeof(*want));

	ret = chip->absent ? 0 : raster_update(chip, "control");
	if (ret) {
		memcpy(chip->val, old, count * sizeof(*old));
		chip->needs_rewrite = true;
		if (raster_is_active(chip))
			chip->updater->run(chip);
	}
	raster_unlock(chip);

	return ret;
}

/* Reads a status control from the driver. */
static int raster_g_status(struct v4l2_ctrl *ctrl)
{
	struct raster_chip *chip = container_of(ctrl->handler, struct raster_chip, hdl);
	const struct raster_field *field = ctrl->priv;
	int val;

	raster_lock(chip);
	val = chip->info->get_status(chip, field - chip->info->status);
	raster_unlock(chip);
	if (val < 0)
		return val;

	ctrl->val = val;

	return 0;
}

static const struct v4l2_ctrl_ops raster_ctrl_ops = {
	.s_ctrl = raster_s_ctrl,
	.g_volatile_ctrl = raster_g_status,
};

/**
 * raster_set_control - change one control as a user would, and send the V4L2 events
 * @chip: the chip, not locked
 * @index: the control's index in the table of fields; the board must not have left it out
 * @val: the value
 *
 * Return: 0, -ERANGE, -EACCES for a service control outside service mode, or the update's
 * error.
 */
int raster_set_control(struct raster_chip *chip, unsigned int index, int val)
{
	struct v4l2_ctrl *ctrl = chip->ctrls[index];
	int ret;

	v4l2_ctrl_lock(ctrl);
	if (ctrl->flags & V4L2_CTRL_FLAG_READ_ONLY)
		ret = -EACCES;
	else if (val < ctrl->minimum || val > ctrl->maximum)
		ret = -ERANGE;
	else
		ret = __v4l2_ctrl_s_ctrl(ctrl, val);
	v4l2_ctrl_unlock(ctrl);

	return ret;
}
EXPORT_SYMBOL_GPL(raster_set_control);

/* Sends a control event. V4L2 itself sends none for a volatile value or the read-only flag. */
static void raster_send_event(struct raster_chip *chip, struct v4l2_ctrl *ctrl, u32 changes)
{
	struct v4l2_event event = { .type = V4L2_EVENT_CTRL, .id = ctrl->id };

	event.u.ctrl.changes = changes;
	event.u.ctrl.type = ctrl->type;
	event.u.ctrl.flags = ctrl->flags;
	event.u.ctrl.value = ctrl->cur.val;
	event.u.ctrl.minimum = ctrl->minimum;
	event.u.ctrl.maximum = ctrl->maximum;
	event.u.ctrl.step = 1;
	event.u.ctrl.default_value = ctrl->default_value;

	if (chip->node)
		v4l2_event_queue(chip->node, &event);
}

/**
 * raster_status_changed - send a status control's value to its subscribers
 * @chip: the chip, locked
 * @index: the status control
 * @val: the value; no event is sent if it has not changed
 */
void raster_status_changed(struct raster_chip *chip, unsigned int index, int val)
{
	struct v4l2_ctrl *ctrl = chip->status[index];

	lockdep_assert_held(&chip->worker->lock);

	if (ctrl->cur.val == val)
		return;

	/*
	 * Do not take the control handler's lock: VIDIOC_LOG_STATUS holds it while it prints,
	 * which would delay supervision.
	 */
	WRITE_ONCE(ctrl->cur.val, val);
	raster_send_event(chip, ctrl, V4L2_EVENT_CTRL_CH_VALUE);
}
EXPORT_SYMBOL_GPL(raster_status_changed);

/* Makes the service controls writable if @on is true, and read-only otherwise. */
static void raster_flag_service_controls(struct raster_chip *chip, bool on)
{
	for (unsigned int i = 0; i < chip->info->num_fields; i++) {
		struct v4l2_ctrl *ctrl = chip->ctrls[i];

		if (!ctrl || chip->info->fields[i].kind != RASTER_SERVICE)
			continue;

		if (on)
			ctrl->flags &= ~V4L2_CTRL_FLAG_READ_ONLY;
		else
			ctrl->flags |= V4L2_CTRL_FLAG_READ_ONLY;
		raster_send_event(chip, ctrl, V4L2_EVENT_CTRL_CH_FLAGS);
	}
}

void raster_set_service_mode(struct raster_chip *chip, bool on)
{
	mutex_lock(chip->hdl.lock);
	if (chip->service_mode != on) {
		WRITE_ONCE(chip->service_mode, on);
		raster_lock(chip);
		raster_flag_service_controls(chip, on);
		raster_unlock(chip);
		dev_info_ratelimited(chip->dev, "service mode %s\n", on ? "entered" : "left");
	}
	mutex_unlock(chip->hdl.lock);
}

static struct v4l2_ctrl_config raster_field_to_config(const struct raster_field *field)
{
	struct v4l2_ctrl_config cfg = {
		.ops = &raster_ctrl_ops,
		.id = field->id,
		.name = field->title,
		.max = field->max,
		.def = field->def,
		.step = field->menu ? 0 : 1,
		.qmenu = field->menu,
	};

	if (field->menu) {
		cfg.type = V4L2_CTRL_TYPE_MENU;
	} else if (field->max == 1) {
		cfg.type = V4L2_CTRL_TYPE_BOOLEAN;
	} else {
		cfg.type = V4L2_CTRL_TYPE_INTEGER;
		cfg.flags = V4L2_CTRL_FLAG_SLIDER;
	}

	if (field->kind == RASTER_SERVICE)
		cfg.flags |= V4L2_CTRL_FLAG_READ_ONLY;

	return cfg;
}

/* Creates a chip's controls from its tables. Returns 0, or an error that has been logged. */
int raster_ctrls_init(struct raster_chip *chip)
{
	const struct raster_info *info = chip->info;
	struct v4l2_ctrl_handler *hdl = &chip->hdl;

	v4l2_ctrl_handler_init(hdl, info->num_fields + info->num_status);

	for (unsigned int i = 0; i < info->num_fields; i++) {
		struct v4l2_ctrl_config cfg = raster_field_to_config(&info->fields[i]);
		int ret = info->configure_control ? info->configure_control(chip, i, &cfg) : 0;

		chip->val[i] = ret ? info->fields[i].def : cfg.def;
		if (ret == -ENOENT)
			continue;
		if (ret)
			return ret;

		chip->ctrls[i] = v4l2_ctrl_new_custom(hdl, &cfg, NULL);
	}

	for (unsigned int i = 0; i < info->num_status; i++) {
		struct v4l2_ctrl_config cfg = raster_field_to_config(&info->status[i]);

		cfg.flags |= V4L2_CTRL_FLAG_READ_ONLY | V4L2_CTRL_FLAG_VOLATILE;
		chip->status[i] = v4l2_ctrl_new_custom(hdl, &cfg, (void *)&info->status[i]);
	}

	if (hdl->error)
		return dev_err_probe(chip->dev, hdl->error, "cannot create the controls\n");

	/* Put all controls in one cluster, so that one VIDIOC_S_EXT_CTRLS is one update. */
	for (unsigned int first = 0; first < info->num_fields; first++) {
		if (chip->ctrls[first]) {
			v4l2_ctrl_cluster(info->num_fields - first, &chip->ctrls[first]);
			break;
		}
	}

	return 0;
}
