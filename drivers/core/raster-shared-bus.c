// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the steady rewrites of all chips on one pair of wires to a quarter of its time. Behind a
 * multiplexer each monitor has its own adapter and bus worker, but the wires are the same.
 */

#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/spinlock.h>

#include "raster-core.h"

/* Each rewrite books the bus for this many times as long as it takes. */
#define RASTER_BOOKING_FACTOR	4

/**
 * struct raster_shared_bus - the wires that some chips share
 * @node: the entry in the list of shared buses
 * @users: counts the chips
 * @wires: identifies the bus; only compared
 * @lock: guards @booked_until
 * @booked_until: when the last booking ends
 */
struct raster_shared_bus {
	struct list_head node;
	unsigned int users;
	const void *wires;
	spinlock_t lock; /* see above */
	ktime_t booked_until;
};

/* Guards the list of shared buses, and each one's count of users. */
static DEFINE_MUTEX(raster_shared_buses_lock);
static LIST_HEAD(raster_shared_buses);

static struct raster_shared_bus *raster_shared_bus_find_or_add(const void *wires)
{
	struct raster_shared_bus *bus;

	list_for_each_entry(bus, &raster_shared_buses, node) {
		if (bus->wires == wires)
			return bus;
	}

	bus = kzalloc(sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return NULL;

	bus->wires = wires;
	spin_lock_init(&bus->lock);
	list_add(&bus->node, &raster_shared_buses);

	return bus;
}

static void raster_shared_bus_put(void *data)
{
	struct raster_shared_bus *bus = data;

	mutex_lock(&raster_shared_buses_lock);
	if (!--bus->users) {
		list_del(&bus->node);
		kfree(bus);
	}
	mutex_unlock(&raster_shared_buses_lock);
}

/* Makes a chip's rewrites take turns with those of every other chip on @wires. */
int devm_raster_share_bus(struct raster_chip *chip, const void *wires)
{
	mutex_lock(&raster_shared_buses_lock);
	chip->shared_bus = raster_shared_bus_find_or_add(wires);
	if (chip->shared_bus)
		chip->shared_bus->users++;
	mutex_unlock(&raster_shared_buses_lock);

	if (!chip->shared_bus)
		return -ENOMEM;

	return devm_add_action_or_reset(chip->dev, raster_shared_bus_put, chip->shared_bus);
}

/*
 * Books the bus for one rewrite of @chip, and returns when that may begin: @now or later.
 *
 * The rewrite may begin before the previous booking has ended, so that one monitor's two chips
 * do not delay each other for long. It still leaves a gap after the previous rewrite, in which
 * a status read or a control gets the bus.
 */
ktime_t raster_take_turn(struct raster_chip *chip, ktime_t now)
{
	struct raster_shared_bus *bus = chip->shared_bus;
	unsigned int booking_us = RASTER_BOOKING_FACTOR * chip->rewrite_us;
	ktime_t turn;

	spin_lock(&bus->lock);
	turn = max(now, ktime_sub_us(bus->booked_until, booking_us * 5 / 8));
	bus->booked_until = ktime_add_us(max(now, bus->booked_until), booking_us);
	spin_unlock(&bus->lock);

	return turn;
}
