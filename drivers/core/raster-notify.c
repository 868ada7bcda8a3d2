// SPDX-License-Identifier: GPL-2.0-only
/* Tells user space of changes, from a workqueue. */

#include <linux/export.h>
#include <linux/sysfs.h>

#include "raster-core.h"

void raster_notify_work(struct work_struct *work)
{
	struct raster_chip *chip = container_of(work, struct raster_chip, notify_work);
	unsigned long pending_notifications = xchg(&chip->pending_notifications, 0);
	unsigned int item;

	for_each_set_bit(item, &pending_notifications, BITS_PER_LONG) {
		if (item == RASTER_NOTIFY_BUS)
			sysfs_notify(&chip->dev->kobj, NULL, "bus_error");
		else
			chip->info->notify(chip, item);
	}
}

/**
 * raster_notify - have the driver's notify() called soon, from a workqueue
 * @chip: the chip
 * @item: the driver's number for what has changed; below 31
 *
 * Waking poll() and sending a uevent take locks that any task may hold, so the bus worker must
 * not do either itself.
 */
void raster_notify(struct raster_chip *chip, unsigned int item)
{
	set_bit(item, &chip->pending_notifications);
	queue_work(system_highpri_wq, &chip->notify_work);
}
EXPORT_SYMBOL_GPL(raster_notify);
