/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RASTER_VERDICT_H
#define RASTER_VERDICT_H

/**
 * enum raster_verdict - a chassis's verdict on the signal, for the deflection to obey
 * @RASTER_VERDICT_NO_CHASSIS: the monitor has none
 * @RASTER_VERDICT_NO_INPUTS: the chassis is ready, and has no sync inputs
 * @RASTER_VERDICT_ACCEPTED: it is within the limits, and the chassis is set for it
 * @RASTER_VERDICT_SIGNAL_LOST: it was fit, and has gone; the chassis is set for the free-running rate
 * @RASTER_VERDICT_PENDING: it is being measured, or there has been none
 * @RASTER_VERDICT_SWITCHING: the S-capacitors have to be switched
 * @RASTER_VERDICT_NOT_READY: the chassis has yet to measure or to set its outputs, or cannot
 * @RASTER_VERDICT_REFUSED: it is outside the limits, is no sync, or does not reach the chassis
 * @RASTER_VERDICT_NO_DRIVER: the chassis's driver is not running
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
