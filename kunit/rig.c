// SPDX-License-Identifier: GPL-2.0-only
/* Builds a rig and acts on its drivers. */

#include <linux/module.h>
#include <linux/slab.h>

#include "raster.h"
#include "rig.h"

/* The safety checker's slack. It can be short, since transfers take no wire time here. */
#define RIG_SLACK_MS	5
/* The time after which the supervisor has forgotten every stop and start of H drive */
#define RIG_REST_MS	11000
#define RIG_MAX_PROPS	10
#define RIG_PATH_SIZE	160

const struct sim_config rig_plain = { };
const struct sim_config rig_wired = { .wired = true };
const struct sim_config rig_shared_12v = { .wired = true, .shared_12v = true };
const struct sim_config rig_chassis = { .chassis = true };
const struct sim_config rig_wired_chassis = { .wired = true, .chassis = true };

const struct sim_sync rig_vga = { 31469, 60, false, true, true };
const struct sim_sync rig_vga_composite = { 31469, 60, true, true, true };
const struct sim_sync rig_no_sync = { };

const struct property_entry rig_safe_b_plus[] = {
	PROPERTY_ENTRY_U32("samsung,b-plus-safe", 0x20),
	{ }
};

const struct property_entry rig_slewed_b_plus[] = {
	PROPERTY_ENTRY_U32("samsung,b-plus-safe", 0x20),
	PROPERTY_ENTRY_U32("samsung,b-plus-slew-rate", 50),
	{ }
};

const struct property_entry rig_no_props[] = { { } };

/* Removes the devices and the board, and fails the test if there was harm or a violation. */
static void rig_release(void *data)
{
	struct rig *rig = data;
	struct sim_board *board = rig->board;

	if (!board->quiet)
		KUNIT_EXPECT_EQ_MSG(rig->test, sim_get_harm_count(board), 0, "%s",
				    board->harm.last);

	board->stuck_low = false;
	board->chassis.fails = false;
	for (int id = 0; id < SIM_NUM_SUPPLIES; id++)
		rig_cut_supply(rig, id, false);
	rig_resume(rig);

	rig_remove(rig, CHASSIS);

	for (int id = SIM_NUM_CHIPS - 1; id >= 0; id--) {
		rig_fail_transfers(rig, id, 0);
		/* Reset any trip, or the next board with this number would inherit it. */
		if (id == KB2512 && rig->dev[KB2512] && rig_bind(rig, KB2512)) {
			sim_set_xray_input(rig->board, false);
			rig_write(rig, KB2512, "xray_reset", "1");
		}

		rig_remove(rig, id);
		fwnode_remove_software_node(rig->node[id]);
	}
	fwnode_remove_software_node(rig->node[CHASSIS]);
	fwnode_remove_software_node(rig->bus_node);

	/* The next board with this number would inherit H drive's time off, and its back-off. */
	msleep(RIG_REST_MS);

	if (!board->quiet)
		KUNIT_EXPECT_EQ_MSG(rig->test, board->violations.count, 0, "%s",
				    board->violations.last);
	sim_board_destroy(board);
	kfree(rig);
}

/* Creates a rig whose board has no devices yet. It lasts until rig_free() or the test's end. */
struct rig *rig_new(struct kunit *test, const struct sim_config *config)
{
	struct sim_board *board = sim_board_create(config);
	struct rig *rig = kzalloc(sizeof(*rig), GFP_KERNEL);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, board);
	KUNIT_ASSERT_NOT_NULL(test, rig);
	rig->test = test;
	rig->board = board;
	board->safety.slack_ms = RIG_SLACK_MS;
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, rig_release, rig), 0);
	sim_log_clear(board);

	return rig;
}

void rig_free(struct rig *rig)
{
	kunit_release_action(rig->test, rig_release, rig);
}

/*
 * Creates a chip's firmware node from @props, its compatible string and, on a wired board, its
 * supply. On a board with a chassis, the chassis's node is created along with the KB2512's.
 */
void rig_add_fwnode(struct rig *rig, enum sim_chip_id id, const struct property_entry *props)
{
	static const char * const compatibles[] = {
		[KA2504] = "samsung,ka2504", [KB2512] = "samsung,kb2512", [ADD8502] = "adi,add8502",
	};
	struct property_entry all[RIG_MAX_PROPS] = {
		PROPERTY_ENTRY_STRING("compatible", compatibles[id]),
	};
	unsigned int count = 1;

	if (rig->board->config.wired && id != ADD8502)
		all[count++] = PROPERTY_ENTRY_BOOL("vcc-supply");
	for (; props->name; props++) {
		KUNIT_ASSERT_LT(rig->test, count, RIG_MAX_PROPS - 1);
		all[count++] = *props;
	}

	if (!rig->bus_node)
		rig->bus_node = fwnode_create_software_node(NULL, rig->parent_node);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, rig->bus_node);
	rig->node[id] = fwnode_create_software_node(all, rig->bus_node);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, rig->node[id]);

	if (id == KB2512 && rig->board->config.chassis) {
		rig->node[CHASSIS] =
			sim_create_chassis_node(rig->board, rig->node[KB2512], rig->chassis_props);
		KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, rig->node[CHASSIS]);
	}
}

static void rig_set_autoprobe(struct rig *rig, const char *on)
{
	KUNIT_ASSERT_EQ(rig->test, rig_sysfs_write("bus/i2c/drivers_autoprobe", on), 0);
}

/*
 * Creates a chip's device, and returns whether its driver bound. If @props is NULL, the device
 * has a firmware node only if one was created before.
 */
bool rig_add(struct rig *rig, enum sim_chip_id id, const struct property_entry *props)
{
	struct i2c_board_info clients[] = {
		[KA2504] = { I2C_BOARD_INFO("ka2504", 0x6e) },
		[KB2512] = { I2C_BOARD_INFO("kb2512", 0x46) },
	};
	struct spi_board_info dac = { .modalias = "add8502" };
	const struct software_node *swnode;

	if (props)
		rig_add_fwnode(rig, id, props);
	swnode = to_software_node(rig->node[id]);

	if (id == CHASSIS) {
		struct device *dev = sim_add_chassis(rig->board, rig->node[CHASSIS]);

		KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, dev);
		rig->dev[CHASSIS] = dev;
	} else if (id == ADD8502) {
		struct spi_device *spi;

		dac.swnode = swnode;
		spi = spi_new_device(rig->board->spi, &dac);
		KUNIT_ASSERT_NOT_NULL(rig->test, spi);
		rig->dev[id] = &spi->dev;
	} else {
		struct i2c_client *client;

		clients[id].swnode = swnode;
		if (rig->i2c_type)
			strscpy(clients[id].type, rig->i2c_type, sizeof(clients[id].type));
		if (rig->no_autoprobe)
			rig_set_autoprobe(rig, "0");
		client = i2c_new_client_device(rig->board->adapter, &clients[id]);
		if (rig->no_autoprobe)
			rig_set_autoprobe(rig, "1");
		KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, client);
		rig->dev[id] = &client->dev;
	}

	return rig->dev[id]->driver;
}

/* Deletes a chip's device, if it has one. Its firmware node stays. */
void rig_remove(struct rig *rig, enum sim_chip_id id)
{
	struct device *dev = rig->dev[id];

	rig->dev[id] = NULL;
	if (!dev)
		return;

	if (id == CHASSIS)
		sim_remove_chassis(dev);
	else if (id == ADD8502)
		spi_unregister_device(to_spi_device(dev));
	else
		i2c_unregister_device(to_i2c_client(dev));
}

/* Deletes the I2C adapter with its devices, and adds a new adapter without devices. */
void rig_replace_adapter(struct rig *rig)
{
	rig_remove(rig, KA2504);
	rig_remove(rig, KB2512);
	KUNIT_ASSERT_EQ(rig->test, sim_set_adapter(rig->board, false), 0);
	KUNIT_ASSERT_EQ(rig->test, sim_set_adapter(rig->board, true), 0);
}

bool rig_bind(struct rig *rig, enum sim_chip_id id)
{
	return device_attach(rig->dev[id]) == 1;
}

void rig_unbind(struct rig *rig, enum sim_chip_id id)
{
	device_release_driver(rig->dev[id]);
}

/* Waits until the drivers are idle, clears the log, and returns @rig. */
static struct rig *rig_settle(struct rig *rig)
{
	msleep(RIG_SETTLE_MS);
	sim_log_clear(rig->board);

	return rig;
}

/* Creates a rig with one chip, whose driver is idle. The log is empty. */
struct rig *rig_new_chip(struct kunit *test, const struct sim_config *config, enum sim_chip_id id)
{
	struct rig *rig = rig_new(test, config);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, id, NULL));

	return rig_settle(rig);
}

/*
 * Creates a rig with a KA2504 and a KB2512 that show a picture. @props are the KB2512's. The log
 * is empty.
 */
struct rig *rig_new_monitor(struct kunit *test, const struct sim_config *config,
			    const struct property_entry *props)
{
	struct rig *rig = rig_new(test, config);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, props));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));

	return rig_settle(rig);
}

/*
 * Creates a rig like rig_new_monitor(), with a chassis as well. On return the first degauss
 * pulse is over, and the coil is still hot.
 */
struct rig *rig_new_chassis_monitor(struct kunit *test, const struct sim_config *config,
				    const struct property_entry *props)
{
	struct rig *rig = rig_new(test, config);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB2512, props));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA2504, NULL));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, CHASSIS, NULL));
	msleep(RIG_PICTURE_MS);
	sim_log_clear(rig->board);

	return rig;
}

/* Fills in @path with that of a file in the device's sysfs directory, and returns it. */
static const char *rig_sysfs_path(struct rig *rig, enum sim_chip_id id, const char *file,
				  char path[RIG_PATH_SIZE])
{
	snprintf(path, RIG_PATH_SIZE, "bus/%s/devices/%s/%s", rig->dev[id]->bus->name,
		 dev_name(rig->dev[id]), file);

	return path;
}

/* Writes a file in the device's sysfs directory. Returns 0 or the error. */
int rig_write(struct rig *rig, enum sim_chip_id id, const char *file, const char *text)
{
	char path[RIG_PATH_SIZE];

	return rig_sysfs_write(rig_sysfs_path(rig, id, file, path), text);
}

/* Returns a sysfs file's one line, or "error ERRNO". The string is in rig->text. */
const char *rig_read(struct rig *rig, enum sim_chip_id id, const char *file)
{
	char path[RIG_PATH_SIZE];
	ssize_t len = rig_sysfs_read(rig_sysfs_path(rig, id, file, path), rig->text, 160);

	if (len < 0)
		snprintf(rig->text, sizeof(rig->text), "error %zd", -len);
	else
		rig->text[len ? len - 1 : 0] = '\0';

	return rig->text;
}

/* Sets a control through sysfs. Returns 0 or the error. */
int rig_set_control(struct rig *rig, enum sim_chip_id id, const char *control, int val)
{
	char file[48], text[16];

	snprintf(file, sizeof(file), "controls/%s", control);
	snprintf(text, sizeof(text), "%d", val);

	return rig_write(rig, id, file, text);
}

/* Returns a control's value, read through sysfs, or a negative error. */
int rig_get_control(struct rig *rig, enum sim_chip_id id, const char *control)
{
	char file[48];
	int val, ret;

	snprintf(file, sizeof(file), "controls/%s", control);

	ret = kstrtoint(rig_read(rig, id, file), 10, &val);
	if (ret)
		return ret;

	return val;
}

/* Returns the V4L2 control with the sysfs name @name, or ends the test if there is none. */
static struct v4l2_ctrl *rig_find_control(struct rig *rig, enum sim_chip_id id, const char *name)
{
	struct raster_chip *chip = dev_get_drvdata(rig->dev[id]);
	struct v4l2_ctrl *ctrl = NULL;

	KUNIT_ASSERT_NOT_NULL(rig->test, chip);
	for (unsigned int i = 0; i < chip->info->num_fields && !ctrl; i++) {
		if (!strcmp(chip->info->fields[i].name, name))
			ctrl = chip->ctrls[i];
	}
	KUNIT_ASSERT_NOT_NULL_MSG(rig->test, ctrl, "%s", name);

	return ctrl;
}

/* Returns a control's value through V4L2, which on the debug kernel is far faster than sysfs. */
int rig_get_v4l2_control(struct rig *rig, enum sim_chip_id id, const char *control)
{
	return v4l2_ctrl_g_ctrl(rig_find_control(rig, id, control));
}

int rig_set_v4l2_controls(struct rig *rig, enum sim_chip_id id,
			  const struct rig_control_value *values, unsigned int count)
{
	struct raster_chip *chip = dev_get_drvdata(rig->dev[id]);
	struct v4l2_ext_control controls[RASTER_MAX_FIELDS] = { };
	struct v4l2_ext_controls request = { .count = count, .controls = controls };

	for (unsigned int i = 0; i < count; i++) {
		controls[i].id = rig_find_control(rig, id, values[i].name)->id;
		controls[i].value = values[i].val;
	}

	return v4l2_s_ext_ctrls(NULL, &chip->hdl, chip->node, NULL, &request);
}

/* If @dev is a hwmon device, takes a reference to it in *@found and ends the search. */
static int rig_get_hwmon(struct device *dev, void *found)
{
	if (!dev->class || strcmp(dev->class->name, "hwmon"))
		return 0;

	*(struct device **)found = get_device(dev);

	return 1;
}

/* Returns the path of a device's hwmon file for rig_read() or rig_write(), in rig->text. */
const char *rig_hwmon_path(struct rig *rig, enum sim_chip_id id, const char *file)
{
	struct device *hwmon = NULL;

	/* The type of device_find_child()'s callback depends on the kernel's version. */
	device_for_each_child(rig->dev[id], &hwmon, rig_get_hwmon);
	KUNIT_ASSERT_NOT_NULL(rig->test, hwmon);
	snprintf(rig->text, sizeof(rig->text), "hwmon/%s/%s", dev_name(hwmon), file);
	put_device(hwmon);

	return rig->text;
}

const char *rig_kb2512_hwmon_path(struct rig *rig, const char *file)
{
	return rig_hwmon_path(rig, KB2512, file);
}

/* Sets the KB2512 driver's poll interval, and tells the safety checker of it. */
void rig_set_interval(struct rig *rig, unsigned int ms)
{
	char text[16];

	snprintf(text, sizeof(text), "%u", ms);
	RIG_WRITE(rig, KB2512, rig_kb2512_hwmon_path(rig, "update_interval"), text);
	rig->board->safety.poll_ms = ms;
}

/* Ends the steady rewrite of a chip, for a test that counts the bytes of something else. */
void rig_stop_rewrites(struct rig *rig, enum sim_chip_id id)
{
	RIG_WRITE(rig, id, "resync_interval_ms", "0");
}

/*
 * Returns the device that suspends in place @n. The amplifier's device link puts it before the
 * KB2512. The chassis has no link, so it may come first or last.
 */
static enum sim_chip_id rig_nth_to_suspend(struct rig *rig, int n)
{
	static const enum sim_chip_id chassis_first[] = { CHASSIS, ADD8502, KA2504, KB2512 };
	static const enum sim_chip_id chassis_last[] = { ADD8502, KA2504, KB2512, CHASSIS };

	return rig->chassis_suspends_last ? chassis_last[n] : chassis_first[n];
}

static const struct device_driver *rig_driver(struct rig *rig, enum sim_chip_id id)
{
	return rig->dev[id] ? rig->dev[id]->driver : NULL;
}

/* Suspends the devices. If a driver refuses, resumes the others, as the PM core does. */
int rig_suspend(struct rig *rig)
{
	for (int i = 0; i < SIM_NUM_DEVICES; i++) {
		enum sim_chip_id id = rig_nth_to_suspend(rig, i);
		int ret;

		if (!rig_driver(rig, id))
			continue;

		ret = rig_driver(rig, id)->pm->suspend(rig->dev[id]);
		if (ret) {
			rig_resume(rig);
			return ret;
		}
		rig->suspended[id] = true;
	}
	sim_set_suspended(rig->board, true);

	return 0;
}

int rig_resume(struct rig *rig)
{
	int ret = 0;

	sim_set_suspended(rig->board, false);
	for (int i = SIM_NUM_DEVICES - 1; i >= 0; i--) {
		enum sim_chip_id id = rig_nth_to_suspend(rig, i);

		if (rig->suspended[id])
			ret |= rig_driver(rig, id)->pm->resume(rig->dev[id]);
		rig->suspended[id] = false;
	}

	return ret;
}

void rig_shutdown(struct rig *rig)
{
	for (int i = 0; i < SIM_NUM_DEVICES; i++) {
		struct device *dev = rig->dev[rig_nth_to_suspend(rig, i)];

		if (dev)
			dev->bus->shutdown(dev);
	}
	sim_set_suspended(rig->board, true);
}

/*
 * Keeps the KB2512's supervisor from running, as a task of a higher priority or a kernel panic
 * does. Every pin keeps its level. The checker expects no reaction until rig_end_starving().
 */
void rig_begin_starving(struct rig *rig)
{
	raster_lock(dev_get_drvdata(rig->dev[KB2512]));
	WRITE_ONCE(rig->board->safety.suspended, true);
}

void rig_end_starving(struct rig *rig)
{
	sim_set_suspended(rig->board, false);
	raster_unlock(dev_get_drvdata(rig->dev[KB2512]));
}

void rig_starve(struct rig *rig, unsigned int ms)
{
	rig_begin_starving(rig);
	msleep(ms);
	rig_end_starving(rig);
}

/* Applies a signal with separate sync, both polarities negative. */
void rig_set_signal(struct rig *rig, unsigned int h_hz, unsigned int v_hz)
{
	sim_set_sync(rig->board, &(struct sim_sync){ h_hz, v_hz, false, true, true });
}

/* Trips the X-ray protection with a short pulse on its input. */
void rig_trip_xray(struct rig *rig)
{
	sim_set_xray_input(rig->board, true);
	sim_set_xray_input(rig->board, false);
}

void rig_cut_supply(struct rig *rig, enum sim_supply_id id, bool cut)
{
	sim_cut_supply(&rig->board->supplies[id], cut);
}

/* Changes one register behind the driver's back, as a flashover in the tube can. */
void rig_stray_write(struct rig *rig, enum sim_chip_id id, u8 reg, u8 val)
{
	sim_stray_write(&rig->board->chips[id], (u8[]){ reg, val }, 2);
}

/* Makes the chip's next @count transfers fail. 0 ends the fault. */
void rig_fail_transfers(struct rig *rig, enum sim_chip_id id, int count)
{
	sim_set_fault(&rig->board->chips[id], &(struct sim_fault){ .count = count });
}

MODULE_AUTHOR("The Raster project");
MODULE_DESCRIPTION("KUnit tests of the Raster drivers");
MODULE_LICENSE("GPL");
