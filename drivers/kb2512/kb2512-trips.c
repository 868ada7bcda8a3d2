// SPDX-License-Identifier: GPL-2.0-only
/*
 * Remembers X-ray trips between bindings. Unbinding may switch off a supply,
 * which clears the chip's latch, and binding again must not pass for a reset.
 */

#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "kb2512.h"

struct kb2512_trip {
	struct list_head node;
	char device[];
};

/* Guards the list, which names the devices that were unbound while tripped. */
static DEFINE_MUTEX(kb2512_trips_lock);
static LIST_HEAD(kb2512_trips);

static struct kb2512_trip *kb2512_trip_take(const char *device)
{
	struct kb2512_trip *trip, *found = NULL;

	mutex_lock(&kb2512_trips_lock);
	list_for_each_entry(trip, &kb2512_trips, node) {
		if (!strcmp(trip->device, device)) {
			list_del(&trip->node);
			found = trip;
			break;
		}
	}
	mutex_unlock(&kb2512_trips_lock);

	return found;
}

static void kb2512_trip_keep(void *data)
{
	struct kb2512 *kb = data;

	if (kb->state != KB2512_TRIPPED) {
		kfree(kb->trip);
		return;
	}

	mutex_lock(&kb2512_trips_lock);
	list_add(&kb->trip->node, &kb2512_trips);
	mutex_unlock(&kb2512_trips_lock);
}

/* The record is allocated now, so that keeping it cannot fail. */
int devm_kb2512_trip_recall(struct kb2512 *kb)
{
	const char *device = dev_name(kb->chip.dev);
	size_t size = strlen(device) + 1;

	kb->trip = kb2512_trip_take(device);
	if (kb->trip) {
		dev_warn(kb->chip.dev, "an earlier X-ray trip still awaits xray_reset\n");
		kb->state = KB2512_TRIPPED;
	} else {
		kb->trip = kzalloc(struct_size(kb->trip, device, size), GFP_KERNEL);
		if (!kb->trip)
			return -ENOMEM;
		strscpy(kb->trip->device, device, size);
	}

	return devm_add_action_or_reset(kb->chip.dev, kb2512_trip_keep, kb);
}

void kb2512_trips_free(void)
{
	struct kb2512_trip *trip, *next;

	list_for_each_entry_safe(trip, next, &kb2512_trips, node)
		kfree(trip);
}
