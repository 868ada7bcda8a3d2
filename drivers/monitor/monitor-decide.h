/* SPDX-License-Identifier: GPL-2.0-only */
/* The inputs and the result of monitor_decide(), the one function that decides for a tube. */

#ifndef MONITOR_DECIDE_H
#define MONITOR_DECIDE_H

#include <linux/bits.h>

#include "raster-monitor.h"

/**
 * enum monitor_driver - the state of the deflection processor's driver
 * @MONITOR_NO_DRIVER: there is none, and the beam may be standing still
 * @MONITOR_LEFT_SCANNING: there is none, and the beam is taken to move. Either the driver was
 *	unbound with the deflection running, or firmware describes no deflection processor.
 * @MONITOR_ACTIVE: it is bound and not suspended
 * @MONITOR_UNBINDING: it is about to go, and the picture may stay
 * @MONITOR_POWERING_DOWN: it is about to go or to suspend, and the tube has to stop first
 * @MONITOR_LAST_TRY: powering down has not worked so far, and cannot be put off any longer
 */
enum monitor_driver {
	MONITOR_NO_DRIVER,
	MONITOR_LEFT_SCANNING,
	MONITOR_ACTIVE,
	MONITOR_UNBINDING,
	MONITOR_POWERING_DOWN,
	MONITOR_LAST_TRY,
};

/**
 * enum monitor_contact - whether the deflection processor answers status reads
 * @MONITOR_SILENT: the last read failed, or there has been none
 * @MONITOR_SWITCHED_OFF: it has been silent for so long that the monitor counts as switched off
 * @MONITOR_ANSWERS: the last status byte certainly came from the chip
 */
enum monitor_contact {
	MONITOR_SILENT,
	MONITOR_SWITCHED_OFF,
	MONITOR_ANSWERS,
};

/**
 * enum monitor_xray - what the last status reads say about the X-ray protection
 * @MONITOR_XRAY_CLEAR: the last read showed no trip, or failed
 * @MONITOR_XRAY_SEEN: it showed a trip. So may a chip that loses its supply during the read.
 * @MONITOR_XRAY_CONFIRMED: the last two reads showed a trip
 * @MONITOR_XRAY_RESET: the owner has had a reset pulse sent, and the next read showed no trip
 */
enum monitor_xray {
	MONITOR_XRAY_CLEAR,
	MONITOR_XRAY_SEEN,
	MONITOR_XRAY_CONFIRMED,
	MONITOR_XRAY_RESET,
};

/**
 * enum monitor_signal - what the chassis's measurements say about the sync signal
 * @MONITOR_NO_CHASSIS: the monitor has no chassis
 * @MONITOR_NO_CHASSIS_DRIVER: it has one, whose driver is not running or is about to stop
 * @MONITOR_NO_INPUTS: the chassis has no sync inputs
 * @MONITOR_MEASURING: there is a signal, and its rates are not known yet
 * @MONITOR_NO_SIGNAL: an input is silent, or the line oscillator cannot follow the signal
 * @MONITOR_SIGNAL_LOST: the same, directly after an accepted signal
 * @MONITOR_ACCEPTED: the signal is within the limits
 * @MONITOR_NEW_FRAME: it has just been accepted, and its frame rate or polarities are new
 * @MONITOR_REFUSED: it is outside the limits, is not sync at all, or does not reach an input
 * @MONITOR_REFUSED_AT_STOP: the same, while the chassis's driver is trying to stop
 */
enum monitor_signal {
	MONITOR_NO_CHASSIS,
	MONITOR_NO_CHASSIS_DRIVER,
	MONITOR_NO_INPUTS,
	MONITOR_MEASURING,
	MONITOR_NO_SIGNAL,
	MONITOR_SIGNAL_LOST,
	MONITOR_ACCEPTED,
	MONITOR_NEW_FRAME,
	MONITOR_REFUSED,
	MONITOR_REFUSED_AT_STOP,
};

/**
 * enum monitor_chassis - the state of the chassis's S-capacitor switches and PWMs
 * @MONITOR_CHASSIS_SET: they are right for the rate at which the line oscillator runs
 * @MONITOR_CHASSIS_UNSET: that rate is not known yet, or a PWM has yet to be written
 * @MONITOR_WRONG_BAND: the S-capacitors have to be switched
 * @MONITOR_CHASSIS_FAILED: a switch has failed once, or a PWM repeatedly
 */
enum monitor_chassis {
	MONITOR_CHASSIS_SET,
	MONITOR_CHASSIS_UNSET,
	MONITOR_WRONG_BAND,
	MONITOR_CHASSIS_FAILED,
};

/**
 * enum monitor_heartbeat - what the heartbeat has done to a 12 V supply that depends on it
 * @MONITOR_HEARTBEAT_STEADY: it has kept that supply on, or the board has no heartbeat
 * @MONITOR_HEARTBEAT_PAUSED: the supply may have gone off, and must not come on yet
 * @MONITOR_HEARTBEAT_MAY_START: the supply is off, and may come on
 */
enum monitor_heartbeat {
	MONITOR_HEARTBEAT_STEADY,
	MONITOR_HEARTBEAT_PAUSED,
	MONITOR_HEARTBEAT_MAY_START,
};

/**
 * struct monitor_situation - the inputs that do not depend on the supervisor's own writes
 * @driver: the state of the deflection processor's driver
 * @amplifier_stopping: the amplifier's driver is about to power it down
 * @request: what the controls and the board ask for
 * @retuning: the oscillator's controls have changed, and the chip has yet to take them
 * @contact: whether the deflection processor answers
 * @unreachable: several transfers to it have failed in a row
 * @sync: its locks; all false unless it answers
 * @xray: its X-ray protection
 * @signal: the sync signal, as the chassis measures it
 * @line_rate_measured: the chassis has an input for horizontal sync
 * @chassis: the chassis's outputs
 * @heartbeat: the heartbeat so far
 */
struct monitor_situation {
	enum monitor_driver driver;
	bool amplifier_stopping;
	struct raster_request request;
	bool retuning;
	enum monitor_contact contact;
	bool unreachable;
	struct raster_sync sync;
	enum monitor_xray xray;
	enum monitor_signal signal;
	bool line_rate_measured;
	enum monitor_chassis chassis;
	enum monitor_heartbeat heartbeat;
};

/**
 * enum monitor_video - what is known about the amplifier's output
 * @MONITOR_VIDEO_OFF: it is blanked or has no supply, or the monitor has no amplifier
 * @MONITOR_VIDEO_ON: it may be on
 * @MONITOR_VIDEO_STUCK: it may be on, and cannot be blanked
 */
enum monitor_video {
	MONITOR_VIDEO_OFF,
	MONITOR_VIDEO_ON,
	MONITOR_VIDEO_STUCK,
};

/**
 * enum monitor_deflection - how far the deflection processor has followed the last decision
 * @MONITOR_UNWRITTEN: the write has yet to be made, or has failed
 * @MONITOR_B_PLUS_RISING: the chip has it, except that B+ is still rising
 * @MONITOR_WRITTEN: the chip has it
 * @MONITOR_UNPOWERED: the chip has no 12 V, so the line stage does not run whatever it holds
 */
enum monitor_deflection {
	MONITOR_UNWRITTEN,
	MONITOR_B_PLUS_RISING,
	MONITOR_WRITTEN,
	MONITOR_UNPOWERED,
};

/**
 * enum monitor_wait - the times that the supervisor waits for
 * @MONITOR_WAIT_SETTLE: for the locks to settle, before B+ and the duty go up
 * @MONITOR_WAIT_SETTINGS: for a program to load a new signal's settings, before video goes on
 * @MONITOR_WAIT_REST: for the line stage to come to rest, before H drive starts again
 * @MONITOR_WAIT_FALL: for the B+ rail to fall, before the S-capacitors are switched
 * @MONITOR_WAIT_STANDBY: for sync to return, before standby. The owner's delay is added to it.
 * @MONITOR_NUM_WAITS: the number of waits
 */
enum monitor_wait {
	MONITOR_WAIT_SETTLE,
	MONITOR_WAIT_SETTINGS,
	MONITOR_WAIT_REST,
	MONITOR_WAIT_FALL,
	MONITOR_WAIT_STANDBY,
	MONITOR_NUM_WAITS
};

/**
 * struct monitor_progress - the inputs that say how far earlier decisions have been carried out
 * @video: the amplifier
 * @deflection: the deflection processor
 * @coil: the degauss coil
 * @expired: a mask of the waits whose time is up, and which the last decision has not started
 *	again
 */
struct monitor_progress {
	enum monitor_video video;
	enum monitor_deflection deflection;
	enum raster_coil coil;
	unsigned int expired;
};

/* The steps towards a picture. Documentation/supervision.rst describes them. */
enum monitor_stage {
	MONITOR_UNLOCKED,
	MONITOR_SETTLING,
	MONITOR_RESTORING,
	MONITOR_RUNNING,
};

/**
 * struct monitor_decision - the result of monitor_decide(), and all the state that it keeps
 * @outputs: what every output is to be
 * @stage: how far the picture has come
 * @started: H drive is to run, and the chip has taken that
 * @scanning: the beam certainly moves
 * @stop_blocked: H drive has to stop, and cannot because video may be on
 * @back_off: this decision stops H drive for a reason that may come and go, so the stop counts
 *	towards the limit on how often H drive starts
 * @tripped: the X-ray protection has tripped, and has not been reset. It is kept here because
 *	the loss of a supply clears the chip's own latch.
 * @standby: the deflection is stopped until sync returns
 * @degauss_due: the monitor has been off, and has not been degaussed since
 * @wait_ms: for each wait: 0, or how long it has to last after this decision has been replaced
 *
 * The first decision for a monitor follows one that is all zero.
 */
struct monitor_decision {
	struct raster_outputs outputs;
	enum monitor_stage stage;
	bool started;
	bool scanning;
	bool stop_blocked;
	bool back_off;
	bool tripped;
	bool standby;
	bool degauss_due;
	u16 wait_ms[MONITOR_NUM_WAITS];
};

/* Why an output is held. monitor-decide.c has the table of what each cause holds. */
enum monitor_cause {
	CAUSE_NO_DRIVER,
	CAUSE_UNBINDING,
	CAUSE_POWERING_DOWN,
	CAUSE_LAST_TRY,
	CAUSE_MISCONFIGURED,
	CAUSE_H_DRIVE_OFF,
	CAUSE_RAMP_OFF,
	CAUSE_CALIBRATING,
	CAUSE_RETUNING,
	CAUSE_NO_HEARTBEAT,
	CAUSE_SILENT,
	CAUSE_UNREACHABLE,
	CAUSE_XRAY_SEEN,
	CAUSE_TRIPPED,
	CAUSE_NO_12V,
	CAUSE_NO_LOCK,
	CAUSE_NO_H_LOCK,
	CAUSE_IGNORED_LOCK,
	CAUSE_STANDBY,
	CAUSE_NO_CHASSIS_DRIVER,
	CAUSE_MEASURING,
	CAUSE_NO_SIGNAL,
	CAUSE_UNKNOWN_RATE,
	CAUSE_NEW_FRAME,
	CAUSE_REFUSED,
	CAUSE_CHASSIS_UNSET,
	CAUSE_WRONG_BAND,
	CAUSE_CHASSIS_FAILED,
	CAUSE_CANNOT_LOWER,
	MONITOR_NUM_CAUSES
};

/* The holds: what a situation forbids or calls for, whatever the controls say */
#define HOLD_BLANK		BIT(0)	/* blank the video */
#define HOLD_B_PLUS		BIT(1)	/* keep B+ at the safe code, and the duty at its lowest */
#define HOLD_START		BIT(2)	/* do not start H drive, but let it run if it does */
#define HOLD_STOP		BIT(3)	/* stop H drive, once the video is off */
#define HOLD_URGENT		BIT(4)	/* stop it even if the video cannot be blanked */
#define HOLD_BACK_OFF		BIT(5)	/* see &monitor_decision.back_off */
#define HOLD_RAMP		BIT(6)	/* stop the vertical ramp after H drive */
#define HOLD_12V		BIT(7)	/* switch the deflection's 12 V off after H drive */
#define HOLD_AMPLIFIER_START	BIT(8)	/* do not switch the amplifier's supply on */
#define HOLD_AMPLIFIER_OFF	BIT(9)	/* switch it off: the deflection may share it */
#define HOLD_DEGAUSS		BIT(10)	/* begin no pulse for a power-on */
#define HOLD_HEARTBEAT		BIT(11)	/* do not toggle the heartbeat */

/**
 * struct monitor_demands - a situation, reduced to what the next step depends on
 * @causes: a mask of the causes behind @holds. It is for the log; no decision depends on it.
 * @holds: the HOLD_ flags
 * @settle_ms: how long the locks need to settle once this situation has ended
 * @settings_ms: how long a program then needs to load the signal's settings
 * @has_driver: the deflection processor can be written
 * @left_scanning: it cannot, and the beam is taken to move
 * @amplifier_stopping: as in &struct monitor_situation
 * @contact: as in &struct monitor_situation
 * @heartbeat_starts: the next toggle of the heartbeat may switch the 12 V on
 * @trip_confirmed: two status reads in a row have shown an X-ray trip
 * @trip_reset: the owner has reset the X-ray protection, and that has worked
 * @wants_standby: no sync is seen, and the owner wants standby for that
 * @has_chassis_driver: the chassis's driver runs, and is not about to stop
 * @chassis_is_set: its outputs are right
 * @must_switch: its S-capacitors are wrong, or setting an output has failed
 */
struct monitor_demands {
	u32 causes;
	u16 holds;
	u16 settle_ms;
	u16 settings_ms;
	bool has_driver;
	bool left_scanning;
	bool amplifier_stopping;
	enum monitor_contact contact;
	bool heartbeat_starts;
	bool trip_confirmed;
	bool trip_reset;
	bool wants_standby;
	bool has_chassis_driver;
	bool chassis_is_set;
	bool must_switch;
};

/* Once stopped, H drive stays off for this long, so that the line stage starts from rest. */
#define MONITOR_REST_MS		500

void monitor_find_demands(const struct monitor_situation *situation,
			  struct monitor_demands *demands);
void monitor_decide(const struct monitor_decision *last, const struct monitor_situation *situation,
		    const struct monitor_progress *progress, struct monitor_decision *next);

#endif
