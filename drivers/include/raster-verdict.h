/* SPDX-License-Identifier: GPL-2.0-only */
/* The chassis's verdict. It has a header of its own because the KB2512's pure policy uses it. */

#ifndef RASTER_VERDICT_H
#define RASTER_VERDICT_H

/**
 * enum raster_verdict - what the chassis tells the deflection processor about the sync signal
 * @RASTER_VERDICT_NO_CHASSIS: the monitor has no chassis
 * @RASTER_VERDICT_NO_INPUTS: the chassis is ready, but has no sync inputs to measure
 * @RASTER_VERDICT_ACCEPTED: the signal is within the limits, and the chassis is set up for it
 * @RASTER_VERDICT_SIGNAL_LOST: an accepted signal has gone; the chassis is set up for the
 *	free-running rate
 * @RASTER_VERDICT_PENDING: the signal is being measured, or there has not been one yet
 * @RASTER_VERDICT_SWITCHING: the S-capacitors have to be switched
 * @RASTER_VERDICT_NOT_READY: the chassis has yet to measure or to set its outputs, or cannot
 *	set them
 * @RASTER_VERDICT_REFUSED: the signal is outside the limits, is not sync at all, or does not
 *	reach the chassis's inputs
 * @RASTER_VERDICT_NO_DRIVER: the monitor has a chassis, but its driver is not running
 */
enum raster_verdict {
	RASTER_VERDICT_NO_CHASSIS,
	RASTER_VERDICT_NO_INPUTS,
	RASTER_VERDICT_ACCEPTED,
	RASTER_VERDICT_SIGNAL_LOST,
	RASTER_VERDICT_PENDING,
	RASTER_VERDICT_SWITCHING,
	RASTER_VERDICT_NOT_READY,
	RASTER_VERDICT_REFUSED,
	RASTER_VERDICT_NO_DRIVER,
};

#endif
