/* SPDX-License-Identifier: GPL-2.0-only */
/* Declarations that the KB2512 driver's files share. */

#ifndef KB2512_H
#define KB2512_H

#include <linux/ktime.h>

#include "kb2512-fields.h"
#include "kb2512-policy.h"
#include "raster.h"

#define KB2512_NO_TRIAL		(-1)
#define KB2512_NOT_CALIBRATED	(-ENODATA)

/* VDD is the chip's 5 V logic supply, and VCC the 12 V supply of its outputs. */
enum kb2512_supply {
	KB2512_VDD,
	KB2512_VCC,
};

/* The steps of sync detection: clear the chip's detectors, wait for one frame, read them */
enum kb2512_detection {
	KB2512_DETECTION_IDLE,
	KB2512_DETECTION_DUE,
	KB2512_DETECTION_WAITING,
};

/* One transfer, of @count consecutive registers from @first on */
struct kb2512_burst {
	u8 first;
	u8 count;
};

/**
 * struct kb2512_b_plus - the limits and the progress of the B+ code
 * @has_safe: the board gives a safe code
 * @can_lower: the safe code is below the board's start value for B+
 * @safe: the highest code while B+ is held; the control's maximum if the board gives no safe
 *	code
 * @step_us: the shortest time between two rises of one code, or 0 for no limit
 * @target: the code that the controls and the holds call for
 * @sent: the code that the chip holds; after a failed write, the lower of the old and new codes
 * @changed_at: when a different code was last sent
 */
struct kb2512_b_plus {
	bool has_safe;
	bool can_lower;
	int safe;
	unsigned int step_us;
	int target;
	int sent;
	ktime_t changed_at;
};

/**
 * struct kb2512 - one deflection processor
 * @chip: the core's state, whose lock guards everything that changes after probe
 * @client: reads the status byte, which has no sub-address and so is not in @map
 * @map: sends bursts
 * @max_burst: the most registers that the adapter takes in one transfer
 * @regs: a copy of the chip's registers; valid unless the chip needs a rewrite
 * @xray_reset_stuck: the X-ray reset bit may still be set in the chip
 * @drive_on: the last update that was not refused has left H drive switched on
 * @drive_may_be_on: the chip is not known to have H drive switched off
 * @keep_drive_off: the driver is stopping with H drive off, and must not start it
 * @ramp_may_be_off: the chip is not known to have the vertical ramp switched on
 * @no_deflection: the beam may be standing still: the last update stopped the deflection, or
 *	found the chip silent or without its 12 V
 * @b_plus: see &struct kb2512_b_plus
 * @state: the policy's state
 * @state_since: when @state was entered
 * @settled_at: when settling may end
 * @settle_ms: the settling time needed by the reason to wait that the previous step saw
 * @status: the last status byte, or the error in reading it
 * @read_at: when the last status read began
 * @verdict: the chassis's verdict at the time of the last status read
 * @vcc_missing: the 12 V supply seems to be missing, or there has been no sign of it yet
 * @both_unlocked: both locks were missing when the detection bits were last cleared
 * @reported_status: the value of each status control that user space was last notified of
 * @reported_state: the value of status/state that user space was last notified of
 * @detection: how far the sync detection procedure has got
 * @detection_began: when the detection bits were last cleared
 * @auto_source: the source that sync_source=auto selects at present
 * @hlock_ignored: an edge of HLOCKOUT has come, and further edges start no status read
 * @hlock_ignored_until: when edges count again; 0 until the first edge's status read is done
 * @poll_ms: the time between status reads; hwmon's update_interval
 * @standby_ms: how long sync must be absent before standby
 * @trial_code: the free-running code that calibration is trying, or KB2512_NO_TRIAL
 * @calibration: the code that the last calibration found, or its error
 */
struct kb2512 {
	struct raster_chip chip;
	struct i2c_client *client;
	struct regmap *map;
	unsigned int max_burst;
	u8 regs[KB2512_NUM_REGS];
	bool xray_reset_stuck;
	bool drive_on;
	bool drive_may_be_on;
	bool keep_drive_off;
	bool ramp_may_be_off;
	bool no_deflection;
	struct kb2512_b_plus b_plus;

	enum kb2512_state state;
	ktime_t state_since;
	ktime_t settled_at;
	unsigned int settle_ms;
	int status;
	ktime_t read_at;
	enum raster_verdict verdict;
	bool vcc_missing;
	bool both_unlocked;
	int reported_status[KB2512_NUM_STATUS];
	const char *reported_state;
	enum kb2512_detection detection;
	ktime_t detection_began;
	enum kb2512_sync_source auto_source;
	atomic_t hlock_ignored;
	ktime_t hlock_ignored_until;
	unsigned int poll_ms;
	int standby_ms;

	int trial_code;
	int calibration;
};

static inline struct kb2512 *to_kb2512(struct raster_chip *chip)
{
	return container_of(chip, struct kb2512, chip);
}

/* Returns whether an X-ray trip has been confirmed and not yet reset. */
static inline bool kb2512_tripped(const struct kb2512 *kb)
{
	return kb->chip.line_stage->tripped;
}

static inline void kb2512_enter_state(struct kb2512 *kb, enum kb2512_state state)
{
	kb->state = state;
	kb->state_since = ktime_get();
	if (state == KB2512_UNLOCKED)
		kb->settled_at = ktime_add_ms(kb->state_since, KB2512_SETTLE_MS);
	if (state != KB2512_TRIPPED)
		kb->chip.line_stage->tripped = false;
}

/*
 * Makes the policy start again from "unlocked", which blanks video and lowers B+ until the
 * picture has settled again. Standby and a trip are not ended.
 */
static inline void kb2512_return_to_unlocked(struct kb2512 *kb)
{
	if (kb->state != KB2512_STANDBY && kb->state != KB2512_TRIPPED)
		kb2512_enter_state(kb, KB2512_UNLOCKED);
}

/* Returns whether the control values @val have H drive or the vertical ramp switched off. */
static inline bool kb2512_deflection_off(const int *val)
{
	return !val[KB2512_H_DRIVE] || !val[KB2512_V_RAMP];
}

/* Returns the last status byte if it certainly came from the chip, and otherwise an error. */
static inline int kb2512_trusted_status(const struct kb2512 *kb)
{
	return kb->chip.worker->bus_stuck ? -EIO : kb->status;
}

/* Returns the KB2512_HOLD_ flags that the chassis's verdict calls for, given the controls @val. */
static inline unsigned int kb2512_chassis_holds(const struct kb2512 *kb, const int *val)
{
	return kb2512_verdict_holds(kb->verdict, kb->status,
				    val[KB2512_FORCED_FREQUENCY] != KB2512_FORCED_OFF,
				    kb->b_plus.can_lower);
}

/* Returns whether H drive has stopped too recently to start again. */
static inline bool kb2512_h_drive_must_wait(const struct kb2512 *kb)
{
	return raster_h_drive_wait_us(kb->chip.line_stage);
}

/* kb2512-board.c */
int kb2512_configure_control(struct raster_chip *chip, unsigned int index,
			     struct v4l2_ctrl_config *cfg);

/* kb2512-burst.c */
unsigned int kb2512_plan_bursts(unsigned long dirty, unsigned int max_count,
				struct kb2512_burst bursts[KB2512_NUM_REGS]);

/* kb2512-calibrate.c */
int kb2512_calibrate(struct kb2512 *kb);
const char *kb2512_calibration_failure(int error);

/* kb2512-output.c */
int devm_kb2512_output_init(struct kb2512 *kb);
int kb2512_apply(struct raster_chip *chip, int *val);
int kb2512_pulse_bit(struct kb2512 *kb, unsigned int reg);

/* kb2512-report.c */
extern const struct raster_hwmon_info kb2512_hwmon;
void kb2512_notify(struct raster_chip *chip, unsigned int item);
void kb2512_report_changes(struct kb2512 *kb, enum kb2512_state last_state, int last_status);

/* kb2512-status.c */
bool kb2512_read_status(struct kb2512 *kb);
void kb2512_begin_detection(struct kb2512 *kb);
ktime_t kb2512_detection_end(const struct kb2512 *kb);
int kb2512_get_status(struct raster_chip *chip, unsigned int index);
int kb2512_read_flag(struct kb2512 *kb, enum kb2512_status_field index);
const char *kb2512_state_name(const struct kb2512 *kb);

/* kb2512-supervisor.c */
void kb2512_supervisor_init(struct kb2512 *kb);
void kb2512_start(struct raster_chip *chip);
int kb2512_stop(struct raster_chip *chip);
void kb2512_deactivated(struct raster_chip *chip);
void kb2512_poll(struct raster_chip *chip);
void kb2512_hlock_edge(struct kb2512 *kb);
int kb2512_xray_reset(struct kb2512 *kb);

/* kb2512-sysfs.c */
extern const struct attribute_group * const kb2512_groups[];

#endif
