/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The test rig: a simulated board with the real drivers on it. Tests act through sysfs and V4L2,
 * as users do, and check what the chip models received. Long sleeps cost nothing, because the
 * guest's clock counts instructions and skips idle time.
 */

#ifndef RASTER_RIG_H
#define RASTER_RIG_H

#include <kunit/test.h>
#include <linux/delay.h>
#include <linux/property.h>

#include "sheets.h"
#include "sim/sim.h"

#define KA2504		SIM_KA2504
#define KB2512		SIM_KB2512
#define ADD8502		SIM_ADD8502
#define CHASSIS		SIM_CHASSIS

/* Longer than detection, settling, a B+ ramp and the longest back-off together */
#define RIG_SETTLE_MS	3000
/* Longer than H drive's time off, a chassis's measurement, detection and settling */
#define RIG_PICTURE_MS	1200

/**
 * struct rig - a simulated board and its devices
 * @test: the test that owns the rig
 * @board: the simulated board
 * @i2c_type: if set, the name that new I2C devices get instead of their chip's
 * @chassis_props: if set, replaces the default properties of the chassis's node
 * @no_autoprobe: no driver binds to a new I2C device until rig_bind()
 * @chassis_suspends_last: the chassis suspends and shuts down after the chips, not before
 * @dev: each device, or NULL
 * @parent_node: if set, the firmware node below which @bus_node is created
 * @bus_node: the parent of the chips' firmware nodes
 * @node: each device's firmware node, or NULL
 * @suspended: which devices rig_suspend() has suspended
 * @text: holds the string that a rig function returns, until the next such call
 */
struct rig {
	struct kunit *test;
	struct sim_board *board;
	const char *i2c_type;
	const struct property_entry *chassis_props;
	bool no_autoprobe;
	bool chassis_suspends_last;
	struct device *dev[SIM_NUM_DEVICES];
	struct fwnode_handle *parent_node;
	struct fwnode_handle *bus_node;
	struct fwnode_handle *node[SIM_NUM_DEVICES];
	bool suspended[SIM_NUM_DEVICES];
	char text[4096];
};

struct rig_control_value {
	const char *name;
	int val;
};

extern const struct sim_config rig_plain, rig_wired, rig_shared_12v, rig_chassis, rig_wired_chassis;
extern const struct sim_sync rig_vga, rig_vga_composite, rig_no_sync;
/* KB2512 properties: a safe B+ code of 0x20, and the same with a slew rate of 50 codes a second */
extern const struct property_entry rig_safe_b_plus[], rig_slewed_b_plus[];
/* An empty list, for a chip that has a firmware node but no properties of its own */
extern const struct property_entry rig_no_props[];

/* rig.c */
struct rig *rig_new(struct kunit *test, const struct sim_config *config);
void rig_free(struct rig *rig);
void rig_add_fwnode(struct rig *rig, enum sim_chip_id id, const struct property_entry *props);
bool rig_add(struct rig *rig, enum sim_chip_id id, const struct property_entry *props);
void rig_remove(struct rig *rig, enum sim_chip_id id);
void rig_replace_adapter(struct rig *rig);
bool rig_bind(struct rig *rig, enum sim_chip_id id);
void rig_unbind(struct rig *rig, enum sim_chip_id id);
struct rig *rig_new_chip(struct kunit *test, const struct sim_config *config, enum sim_chip_id id);
struct rig *rig_new_monitor(struct kunit *test, const struct sim_config *config,
			    const struct property_entry *props);
struct rig *rig_new_chassis_monitor(struct kunit *test, const struct sim_config *config,
				    const struct property_entry *props);
int rig_sysfs_write(const char *path, const char *text);
ssize_t rig_sysfs_read(const char *path, char *buf, size_t size);
int rig_write(struct rig *rig, enum sim_chip_id id, const char *file, const char *text);
const char *rig_read(struct rig *rig, enum sim_chip_id id, const char *file);
int rig_set_control(struct rig *rig, enum sim_chip_id id, const char *control, int val);
int rig_get_control(struct rig *rig, enum sim_chip_id id, const char *control);
int rig_get_v4l2_control(struct rig *rig, enum sim_chip_id id, const char *control);
int rig_set_v4l2_controls(struct rig *rig, enum sim_chip_id id,
			  const struct rig_control_value *values, unsigned int count);
const char *rig_hwmon_path(struct rig *rig, enum sim_chip_id id, const char *file);
const char *rig_kb2512_hwmon_path(struct rig *rig, const char *file);
int rig_suspend(struct rig *rig);
int rig_resume(struct rig *rig);
void rig_shutdown(struct rig *rig);
void rig_begin_starving(struct rig *rig);
void rig_end_starving(struct rig *rig);
void rig_starve(struct rig *rig, unsigned int ms);
void rig_set_interval(struct rig *rig, unsigned int ms);
void rig_stop_rewrites(struct rig *rig, enum sim_chip_id id);
void rig_set_signal(struct rig *rig, unsigned int h_hz, unsigned int v_hz);
void rig_trip_xray(struct rig *rig);
void rig_cut_supply(struct rig *rig, enum sim_supply_id id, bool cut);
void rig_stray_write(struct rig *rig, enum sim_chip_id id, u8 reg, u8 val);
void rig_fail_transfers(struct rig *rig, enum sim_chip_id id, int count);

/* rig-log.c */
const char *rig_take_log(struct rig *rig);
ktime_t rig_log_time(struct rig *rig, const char *line);
bool rig_chips_match_controls(struct rig *rig);

/* "make test" leaves the slow cases to "make test-debug". */
#define RIG_SLOW_CASE(name, params) \
	KUNIT_CASE_PARAM_ATTR(name, params, { .speed = KUNIT_SPEED_SLOW })

/* Writes a sysfs file, and ends the test if that fails. */
#define RIG_WRITE(rig, id, file, text) \
	KUNIT_ASSERT_EQ((rig)->test, rig_write(rig, id, file, text), 0)

/* Sets a control through sysfs, and ends the test if that fails. */
#define RIG_SET(rig, id, control, val) \
	KUNIT_ASSERT_EQ((rig)->test, rig_set_control(rig, id, control, val), 0)

/* Sets { "name", value } pairs in one VIDIOC_S_EXT_CTRLS, and returns 0 or the error. */
#define RIG_UPDATE(rig, id, ...) ({					\
	const struct rig_control_value values[] = { __VA_ARGS__ };	\
	rig_set_v4l2_controls(rig, id, values, ARRAY_SIZE(values));	\
})

#define EXPECT_FILE(rig, id, file, text) \
	KUNIT_EXPECT_STREQ((rig)->test, rig_read(rig, id, file), text)

/*
 * Expects the log since it was last cleared to be @text, and clears it. Entries are separated
 * by "; ". Each is a chip's name followed by a pin's or supply's new level, by "failed", or by
 * the bytes of one write in hex:
 *
 * ka2504: pairs of a sub-address and its value. "01 80" blanks video, and "01 00" unblanks it.
 *
 * kb2512: a sub-address, then values for consecutive registers (see sheets.c). Most often:
 *	00 40, 00 00	H drive on, off; the low five bits are the duty
 *	01 c0, 01 40	X-ray reset bit set, cleared
 *	02 NN		free-running frequency code; c0 and 80 force a frequency
 *	03 80, 03 00	separate sync, composite sync
 *	04 40, 04 20	B+ at its default code, at the tests' safe code
 *	05 c0, 05 40	vertical ramp on, off
 *
 * add8502: one word, of a 4-bit command, a 10-bit code and two unused bits. The commands:
 *	1, 2		load the input register of DAC A, of DAC B
 *	9, a, f		load A, B, both; then update the outputs and wake
 *	8		update the outputs and wake
 *	e		sleep
 */
#define EXPECT_LOG(rig, text)	KUNIT_EXPECT_STREQ((rig)->test, rig_take_log(rig), text)

#define EXPECT_STATE(rig, text)	EXPECT_FILE(rig, KB2512, "status/state", text)

#define EXPECT_VIDEO(rig, on)	KUNIT_EXPECT_EQ((rig)->test, (rig)->board->tube.video_on, on)

#define EXPECT_CHIPS_MATCH_CONTROLS(rig) \
	KUNIT_EXPECT_TRUE((rig)->test, rig_chips_match_controls(rig))

#endif
