// SPDX-License-Identifier: GPL-2.0-only
/*
 * Toggles the heartbeat pin while the supervisor's decision allows it.
 *
 * Outside the board, a monostable keeps the 12 V of both chips on for 0.4 to 0.6 s after each
 * rising edge. The supervisor cannot see whether that circuit is there. So after a pause it takes
 * both cases into account: the tube may still run, or it may start at the next edge.
 */

#include "monitor.h"

#define MONITOR_TOGGLE_MS	50
/* The 12 V is certainly still on for this long after a rising edge. */
#define MONITOR_BRIDGED_MS	350
/*
 * Any longer pause is stretched to this time. The line stage then comes to rest, and a loose cable
 * starts it at most 10 times in 20 s.
 */
#define MONITOR_PAUSE_MS	2000

/* Returns how long ago the pin last rose. The monostable's time runs during a suspend too. */
static s64 monitor_heartbeat_age_ms(const struct monitor_heartbeat_state *heartbeat)
{
	if (!heartbeat->rose_at)
		return S64_MAX;

	return ktime_ms_delta(ktime_get_boottime(), heartbeat->rose_at);
}

/* Returns the heartbeat's part of the situation. Call it with the monitor's spinlock held. */
enum monitor_heartbeat monitor_sense_heartbeat(const struct raster_monitor *monitor)
{
	s64 age_ms;

	if (!monitor->situation.request.has_heartbeat)
		return MONITOR_HEARTBEAT_STEADY;

	age_ms = monitor_heartbeat_age_ms(&monitor->heartbeat);
	if (age_ms < MONITOR_BRIDGED_MS)
		return MONITOR_HEARTBEAT_STEADY;

	/* The next edge would also switch on a degauss coil whose pin has been left on. */
	if (age_ms < MONITOR_PAUSE_MS || monitor->chassis.measurement.coil_on)
		return MONITOR_HEARTBEAT_PAUSED;

	return MONITOR_HEARTBEAT_MAY_START;
}

/*
 * Toggles the pin if that is allowed and due. The pass must have the deflection processor, and have
 * made its last decision. Returns whether the supervisor has to decide again.
 */
bool monitor_toggle_heartbeat(const struct monitor_pass *pass)
{
	struct raster_monitor *monitor = pass->monitor;
	struct monitor_heartbeat_state *heartbeat = &monitor->heartbeat;
	bool allowed, outdated, starts;

	if (!monitor->situation.request.has_heartbeat ||
	    ktime_before(ktime_get(), heartbeat->toggle_at))
		return false;

	spin_lock(&monitor->lock);
	allowed = monitor->decision.outputs.heartbeat;
	outdated = monitor_sense_heartbeat(monitor) != monitor->situation.heartbeat;
	starts = monitor->situation.heartbeat != MONITOR_HEARTBEAT_STEADY;
	spin_unlock(&monitor->lock);
	if (outdated || !allowed)
		return outdated;

	heartbeat->toggle_at = ktime_add_ms(ktime_get(), MONITOR_TOGGLE_MS);
	if (!monitor_ops(pass, RASTER_DEFLECTION)->toggle_heartbeat(pass->chips[RASTER_DEFLECTION]))
		return false;

	spin_lock(&monitor->lock);
	heartbeat->rose_at = ktime_get_boottime();
	/* The amplifier now powers up, with video on. */
	if (starts) {
		set_bit(RASTER_AMPLIFIER, &monitor->due);
		monitor_wake(pass, RASTER_AMPLIFIER);
	}
	spin_unlock(&monitor->lock);

	return starts;
}

/* Returns when the pin is next toggled, or KTIME_MAX. A pause ends at a status read. */
ktime_t monitor_heartbeat_time(const struct raster_monitor *monitor)
{
	if (!monitor->situation.request.has_heartbeat ||
	    !READ_ONCE(monitor->decision.outputs.heartbeat))
		return KTIME_MAX;

	return monitor->heartbeat.toggle_at;
}
