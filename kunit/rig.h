/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A simulated board with the real drivers on it. Tests act through sysfs and
 * V4L2, as users do, and judge by what the chip models received. They sleep
 * freely: the guest's clock counts instructions and skips idle time.
 */

#ifndef RASTER_RIG_H
#define RASTER_RIG_H

#include <kunit/test.h>
#include <linux/delay.h>
#include <linux/property.h>

#include "sheets.h"
#include "sim/sim.h"

#define KA	SIM_KA2504
#define KB	SIM_KB2512
#define ADD	SIM_ADD8502
#define CH	SIM_CHASSIS

/* Longer than detection, settling, a B+ ramp and the longest back-off together */
#define RIG_QUIET_MS	3000
/* Longer than H drive's time off, a chassis's measurement, detection and settling */
#define RIG_PICTURE_MS	1200

/*
 * @type, if set, is the name that the I2C devices get in place of their chips'.
 * @hold_back keeps the drivers from binding to a new I2C device, until rig_bind().
 * @tree, if set, is the node below which the bus's own, @root, goes.
 * @chassis, if set, replaces the properties of the simulator's chassis.
 */
struct rig {
	struct kunit *test;
	struct sim_board *board;
	const char *type;
	const struct property_entry *chassis;
	bool hold_back;
	bool chassis_sleeps_last;
	struct device *dev[SIM_NUM_DEVICES];
	struct fwnode_handle *tree;
	struct fwnode_handle *root;
	struct fwnode_handle *node[SIM_NUM_DEVICES];
	bool suspended[SIM_NUM_DEVICES];
	char text[4096];
};

struct rig_value {
	const char *name;
	int val;
};

extern const struct sim_config rig_plain, rig_wired, rig_shared, rig_chassis, rig_wired_chassis;
extern const struct sim_sync rig_vga, rig_vga_composite, rig_no_sync;
/* A safe B+ of 20h; the second also has a slew rate of 50 codes a second. */
extern const struct property_entry rig_safe[], rig_slewed[];
/* Firmware describes the chip, and says no more. */
extern const struct property_entry rig_described[];

/* rig.c */
struct rig *rig_new(struct kunit *test, const struct sim_config *config);
void rig_free(struct rig *rig);
void rig_describe(struct rig *rig, enum sim_chip_id id, const struct property_entry *props);
bool rig_add(struct rig *rig, enum sim_chip_id id, const struct property_entry *props);
void rig_remove(struct rig *rig, enum sim_chip_id id);
void rig_replace_adapter(struct rig *rig);
bool rig_bind(struct rig *rig, enum sim_chip_id id);
void rig_unbind(struct rig *rig, enum sim_chip_id id);
struct rig *rig_chip(struct kunit *test, const struct sim_config *config, enum sim_chip_id id);
struct rig *rig_monitor(struct kunit *test, const struct sim_config *config,
			const struct property_entry *props);
struct rig *rig_chassis_monitor(struct kunit *test, const struct sim_config *config,
				const struct property_entry *props);
int rig_sysfs_write(const char *path, const char *text);
ssize_t rig_sysfs_read(const char *path, char *buf, size_t size);
int rig_write(struct rig *rig, enum sim_chip_id id, const char *file, const char *text);
const char *rig_read(struct rig *rig, enum sim_chip_id id, const char *file);
int rig_try(struct rig *rig, enum sim_chip_id id, const char *control, int val);
int rig_get(struct rig *rig, enum sim_chip_id id, const char *control);
int rig_peek(struct rig *rig, enum sim_chip_id id, const char *control);
int rig_update(struct rig *rig, enum sim_chip_id id, const struct rig_value *values,
	       unsigned int count);
const char *rig_hwmon_of(struct rig *rig, enum sim_chip_id id, const char *file);
const char *rig_hwmon(struct rig *rig, const char *file);
int rig_suspend(struct rig *rig);
int rig_resume(struct rig *rig);
void rig_shutdown(struct rig *rig);
void rig_set_interval(struct rig *rig, unsigned int ms);
void rig_signal(struct rig *rig, unsigned int h_hz, unsigned int v_hz);
void rig_trip(struct rig *rig);
void rig_cut(struct rig *rig, enum sim_supply_id id, bool cut);
void rig_fail(struct rig *rig, enum sim_chip_id id, int count);

/* rig-log.c */
const char *rig_log(struct rig *rig);
ktime_t rig_when(struct rig *rig, const char *line);
bool rig_agrees(struct rig *rig);

/* "make test" leaves the slow cases to "make test-debug". */
#define RIG_SLOW_CASE(name, params) \
	KUNIT_CASE_PARAM_ATTR(name, params, { .speed = KUNIT_SPEED_SLOW })

#define RIG_PUT(rig, id, file, text) \
	KUNIT_ASSERT_EQ((rig)->test, rig_write(rig, id, file, text), 0)

#define RIG_SET(rig, id, control, val) \
	KUNIT_ASSERT_EQ((rig)->test, rig_try(rig, id, control, val), 0)

/* One VIDIOC_S_EXT_CTRLS, of { "name", value } pairs */
#define RIG_UPDATE(rig, id, ...) ({					\
	const struct rig_value values[] = { __VA_ARGS__ };		\
	rig_update(rig, id, values, ARRAY_SIZE(values));		\
})

#define EXPECT_FILE(rig, id, file, text) \
	KUNIT_EXPECT_STREQ((rig)->test, rig_read(rig, id, file), text)

/* All that the chips saw since the last look, in order */
#define EXPECT_LOG(rig, text)	KUNIT_EXPECT_STREQ((rig)->test, rig_log(rig), text)

#define EXPECT_STATE(rig, text)	EXPECT_FILE(rig, KB, "status/state", text)

#define EXPECT_VIDEO(rig, on)	KUNIT_EXPECT_EQ((rig)->test, (rig)->board->tube.video, on)

#define EXPECT_AGREEMENT(rig)	KUNIT_EXPECT_TRUE((rig)->test, rig_agrees(rig))

#endif
