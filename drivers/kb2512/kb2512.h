/* SPDX-License-Identifier: GPL-2.0-only */
/* Declarations that the KB2512 driver's files share. */

#ifndef KB2512_H
#define KB2512_H

#include <linux/ktime.h>

#include "kb2512-fields.h"
#include "kb2512-status-byte.h"
#include "raster-monitor.h"
#include "raster.h"

#define KB2512_STANDBY_MIN_MS	500
#define KB2512_STANDBY_MAX_MS	3600000

#define KB2512_NO_TRIAL		(-1)
#define KB2512_NOT_CALIBRATED	(-ENODATA)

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
 * @sent: the code that the chip holds; after a failed write, the lower of the old and new codes
 * @changed_at: when a different code was last sent
 */
struct kb2512_b_plus {
	bool has_safe;
	bool can_lower;
	int safe;
	unsigned int step_us;
	int sent;
	ktime_t changed_at;
};

/**
 * struct kb2512 - one deflection processor
 * @chip: the core's state, whose lock guards everything that changes after probe
 * @client: reads the status byte, which has no sub-address and so is not in @map
 * @map: sends bursts
 * @max_burst: the most registers that the adapter takes in one transfer
 * @heartbeat: the heartbeat pin, or NULL
 * @heartbeat_high: its level
 * @regs: a copy of the chip's registers; valid unless the chip needs a rewrite
 * @unsent: a mask of the registers in @regs that have changed and could not be sent yet
 * @ramp_may_be_off: the chip is not known to have the vertical ramp switched on
 * @b_plus: see &struct kb2512_b_plus
 * @status: the last status byte, or the error in reading it
 * @bus_stuck: the last status read suggests that SDA is stuck low
 * @vcc_missing: the 12 V supply seems to be missing, or there has been no sign of it yet
 * @both_unlocked: both locks were missing when the detection bits were last cleared
 * @reported_status: the value of each status control that user space was last notified of
 * @reported_byte: @status at the last report
 * @reported_trip: there was an X-ray trip at the last report
 * @reported_state: the value of status/state that user space was last notified of
 * @detection: how far the sync detection procedure has got
 * @detection_ended: the last status read has ended a detection
 * @detection_began: when the detection bits were last cleared
 * @auto_source: the source that sync_source=auto selects at present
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
	struct gpio_desc *heartbeat;
	bool heartbeat_high;
	u8 regs[KB2512_NUM_REGS];
	u32 unsent;
	bool ramp_may_be_off;
	struct kb2512_b_plus b_plus;

	int status;
	bool bus_stuck;
	bool vcc_missing;
	bool both_unlocked;
	int reported_status[KB2512_NUM_STATUS];
	int reported_byte;
	bool reported_trip;
	const char *reported_state;
	enum kb2512_detection detection;
	bool detection_ended;
	ktime_t detection_began;
	enum kb2512_sync_source auto_source;
	unsigned int poll_ms;
	int standby_ms;

	int trial_code;
	int calibration;
};

static inline struct kb2512 *to_kb2512(struct raster_chip *chip)
{
	return container_of(chip, struct kb2512, chip);
}

/* Returns the last status byte if it certainly came from the chip, and otherwise an error. */
static inline int kb2512_trusted_status(const struct kb2512 *kb)
{
	return kb->bus_stuck ? -EIO : kb->status;
}

/* kb2512-board.c */
void kb2512_read_times(struct kb2512 *kb);
int kb2512_configure_control(struct raster_chip *chip, unsigned int index,
			     struct v4l2_ctrl_config *cfg);

/* kb2512-burst.c */
unsigned int kb2512_plan_bursts(unsigned long dirty, unsigned int max_count,
				struct kb2512_burst bursts[KB2512_NUM_REGS]);

/* kb2512-calibrate.c */
int kb2512_calibrate(struct raster_chip *chip);
const char *kb2512_calibration_failure(int error);

/* kb2512-output.c */
int kb2512_write(struct raster_chip *chip, int *val, const struct raster_outputs *outputs);
int kb2512_held_code(struct kb2512 *kb, enum kb2512_field index);
int kb2512_set_xray_reset(struct raster_chip *chip, bool set);
int kb2512_refresh_detectors(struct kb2512 *kb);

/* kb2512-report.c */
extern const struct raster_hwmon_info kb2512_hwmon;
void kb2512_notify(struct raster_chip *chip, unsigned int item);
void kb2512_report(struct raster_chip *chip);

/* kb2512-status.c */
int kb2512_read_status(struct raster_chip *chip, struct raster_status *status);
int kb2512_begin_detection(struct kb2512 *kb);
ktime_t kb2512_detect_sync(struct raster_chip *chip);
int kb2512_get_status(struct raster_chip *chip, unsigned int index);
int kb2512_read_flag(struct kb2512 *kb, enum kb2512_status_field index);

/* kb2512-sysfs.c */
extern const struct attribute_group * const kb2512_groups[];

#endif
