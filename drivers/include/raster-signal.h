/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RASTER_SIGNAL_H
#define RASTER_SIGNAL_H

/**
 * enum raster_signal - a chassis's verdict on the signal, for the deflection to obey
 * @RASTER_SIGNAL_NO_CHASSIS: the monitor has none
 * @RASTER_SIGNAL_UNMEASURED: the chassis is ready, and has no sync inputs
 * @RASTER_SIGNAL_FIT: it is within the limits, and the chassis is set for it
 * @RASTER_SIGNAL_LOST: it was fit, and has gone; the chassis is set for the free-running rate
 * @RASTER_SIGNAL_UNSURE: it is being measured, or there has been none
 * @RASTER_SIGNAL_SWITCHING: the S-capacitors have to be switched
 * @RASTER_SIGNAL_UNREADY: the chassis has yet to measure or to set its outputs, or cannot
 * @RASTER_SIGNAL_REFUSED: it is outside the limits, is no sync, or does not reach the chassis
 * @RASTER_SIGNAL_UNGUARDED: the chassis's driver is not running
 */
enum raster_signal {
	RASTER_SIGNAL_NO_CHASSIS,
	RASTER_SIGNAL_UNMEASURED,
	RASTER_SIGNAL_FIT,
	RASTER_SIGNAL_LOST,
	RASTER_SIGNAL_UNSURE,
	RASTER_SIGNAL_SWITCHING,
	RASTER_SIGNAL_UNREADY,
	RASTER_SIGNAL_REFUSED,
	RASTER_SIGNAL_UNGUARDED,
};

#endif
