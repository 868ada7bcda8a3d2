// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gates: how a deflection processor blanks its amplifier. Neither holds a
 * reference to the other. Each enters a list here, and they are matched anew
 * at every change, so they may come and go in any order.
 */

#include <linux/export.h>
#include <linux/property.h>
#include <linux/spinlock.h>
#include <linux/sysfs.h>

#include "raster-core.h"

/*
 * Guards both lists, raster_gate.closed and raster_chip.gated. It is never held
 * across a transfer, so a dead bus cannot delay another monitor's blanking.
 */
static DEFINE_SPINLOCK(raster_gate_lock);
static LIST_HEAD(raster_gates);
static LIST_HEAD(raster_gated_chips);

static bool raster_gate_matches(const struct raster_gate *gate, const struct raster_chip *chip)
{
	if (gate->target)
		return dev_fwnode(chip->dev) == gate->target;

	return chip->dev->parent == gate->bus;
}

static struct raster_chip *raster_gate_find(const struct raster_gate *gate)
{
	struct raster_chip *chip;

	list_for_each_entry(chip, &raster_gated_chips, gated_node) {
		if (raster_gate_matches(gate, chip))
			return chip;
	}

	return NULL;
}

static void raster_gated_update(struct raster_chip *chip)
{
	struct raster_gate *gate;
	bool gated = false;

	list_for_each_entry(gate, &raster_gates, node)
		gated |= gate->closed && raster_gate_matches(gate, chip);

	WRITE_ONCE(chip->gated, gated);
}

/* Sets the gate, and returns its chip locked; or NULL if it has none. */
static struct raster_chip *raster_gate_lock_chip(struct raster_gate *gate, bool closed)
{
	struct raster_chip *chip;

	spin_lock(&raster_gate_lock);
	gate->closed = closed;
	chip = raster_gate_find(gate);
	if (chip) {
		raster_gated_update(chip);
		v4l2_device_get(&chip->v4l2);
	}
	spin_unlock(&raster_gate_lock);

	if (chip)
		mutex_lock_nested(&chip->lock, SINGLE_DEPTH_NESTING);

	return chip;
}

/**
 * raster_gate_pause - keep the gated chip's other writers off the bus
 * @gate: the gate
 *
 * Return: what to pass to raster_gate_resume(), before any other use of @gate.
 */
struct raster_chip *raster_gate_pause(struct raster_gate *gate)
{
	return raster_gate_lock_chip(gate, gate->closed);
}
EXPORT_SYMBOL_GPL(raster_gate_pause);

/**
 * raster_gate_resume - undo raster_gate_pause()
 * @chip: what that returned; may be NULL
 */
void raster_gate_resume(struct raster_chip *chip)
{
	if (!chip)
		return;

	mutex_unlock(&chip->lock);
	v4l2_device_put(&chip->v4l2);
}
EXPORT_SYMBOL_GPL(raster_gate_resume);

static void raster_gate_send(struct raster_gate *gate, bool closed,
			     int (*send)(struct raster_chip *chip))
{
	struct raster_chip *chip = raster_gate_lock_chip(gate, closed);

	/* If this fails, the gated chip retries by itself. */
	if (chip)
		send(chip);
	raster_gate_resume(chip);
}

/**
 * raster_gate_set - blank the gated chip, or hand it back to its own controls
 * @gate: the gate; its owner serializes the calls
 * @closed: true to blank
 *
 * The bytes have been sent, or have failed, when this returns.
 */
void raster_gate_set(struct raster_gate *gate, bool closed)
{
	if (gate->closed != closed)
		raster_gate_send(gate, closed, raster_sync);
}
EXPORT_SYMBOL_GPL(raster_gate_set);

/**
 * raster_gate_resync - send the gated chip every register again
 * @gate: the gate
 */
void raster_gate_resync(struct raster_gate *gate)
{
	raster_gate_send(gate, gate->closed, raster_resync);
}
EXPORT_SYMBOL_GPL(raster_gate_resync);

/**
 * raster_gate_show - print the gated chip's device name for sysfs
 * @gate: the gate
 * @buf: the sysfs buffer; gets an empty line if no such chip is bound
 *
 * Return: the length.
 */
ssize_t raster_gate_show(struct raster_gate *gate, char *buf)
{
	struct raster_chip *chip;
	ssize_t len;

	spin_lock(&raster_gate_lock);
	chip = raster_gate_find(gate);
	len = sysfs_emit(buf, "%s\n", chip ? dev_name(chip->dev) : "");
	spin_unlock(&raster_gate_lock);

	return len;
}
EXPORT_SYMBOL_GPL(raster_gate_show);

static void raster_gate_unlist(void *node)
{
	spin_lock(&raster_gate_lock);
	list_del(node);
	spin_unlock(&raster_gate_lock);
}

/**
 * devm_raster_gate_add - add an open gate
 * @dev: the owner's bus device
 * @gate: the gate, zeroed
 * @target: the chip to act on, or NULL for the one on the same bus as @dev
 *
 * A gate that is closed when its owner unbinds leaves the chip blank until
 * that chip is bound again or another gate takes it over.
 *
 * Return: 0, or an error.
 */
int devm_raster_gate_add(struct device *dev, struct raster_gate *gate,
			 const struct fwnode_handle *target)
{
	gate->bus = dev->parent;
	gate->target = target;

	spin_lock(&raster_gate_lock);
	list_add(&gate->node, &raster_gates);
	spin_unlock(&raster_gate_lock);

	return devm_add_action_or_reset(dev, raster_gate_unlist, &gate->node);
}
EXPORT_SYMBOL_GPL(devm_raster_gate_add);

int devm_raster_gated_add(struct raster_chip *chip)
{
	spin_lock(&raster_gate_lock);
	list_add(&chip->gated_node, &raster_gated_chips);
	raster_gated_update(chip);
	spin_unlock(&raster_gate_lock);

	return devm_add_action_or_reset(chip->dev, raster_gate_unlist, &chip->gated_node);
}
