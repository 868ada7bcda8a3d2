// SPDX-License-Identifier: GPL-2.0-only
/*
 * Remembers trips between bindings. Unbinding may switch off a supply, which
 * clears a chip's latch, and loading its driver again must not pass for a reset.
 */

#include <linux/export.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "raster-core.h"

/* @chip is valid while the record is off the list. */
struct raster_trip {
	struct list_head node;
	struct raster_chip *chip;
	char device[];
};

/* Guards the list, which names the devices that were unbound while tripped. */
static DEFINE_MUTEX(raster_trips_lock);
static LIST_HEAD(raster_trips);

static struct raster_trip *raster_trip_take(const char *device)
{
	struct raster_trip *trip, *found = NULL;

	mutex_lock(&raster_trips_lock);
	list_for_each_entry(trip, &raster_trips, node) {
		if (!strcmp(trip->device, device)) {
			list_del(&trip->node);
			found = trip;
			break;
		}
	}
	mutex_unlock(&raster_trips_lock);

	return found;
}

static void raster_trip_keep(void *data)
{
	struct raster_trip *trip = data;

	if (!trip->chip->tripped) {
		kfree(trip);
		return;
	}

	mutex_lock(&raster_trips_lock);
	list_add(&trip->node, &raster_trips);
	mutex_unlock(&raster_trips_lock);
}

/**
 * devm_raster_trip_recall - carry chip->tripped from one binding to the next
 * @chip: the chip, before devm_raster_register()
 *
 * The record is allocated now, so that keeping it cannot fail.
 *
 * Return: 0, or an error.
 */
int devm_raster_trip_recall(struct raster_chip *chip)
{
	const char *device = dev_name(chip->dev);
	struct raster_trip *trip = raster_trip_take(device);
	size_t size = strlen(device) + 1;

	chip->tripped = trip;
	if (!trip) {
		trip = kzalloc(struct_size(trip, device, size), GFP_KERNEL);
		if (!trip)
			return -ENOMEM;
		strscpy(trip->device, device, size);
	}
	trip->chip = chip;

	return devm_add_action_or_reset(chip->dev, raster_trip_keep, trip);
}
EXPORT_SYMBOL_GPL(devm_raster_trip_recall);

void raster_trips_free(void)
{
	struct raster_trip *trip, *next;

	list_for_each_entry_safe(trip, next, &raster_trips, node)
		kfree(trip);
}
