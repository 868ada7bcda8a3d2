// SPDX-License-Identifier: GPL-2.0-only
/* Builds a rig and acts on its drivers. */

#include <linux/module.h>
#include <linux/slab.h>

#include "raster.h"
#include "rig.h"

/* For the transfers of a reaction, which take no wire time here */
#define RIG_SLACK_MS	5
#define RIG_OFF_MS	500
#define RIG_MAX_PROPS	10
#define RIG_PATH_SIZE	160

const struct sim_config rig_plain = { };
const struct sim_config rig_wired = { .wired = true };
const struct sim_config rig_shared = { .wired = true, .shared_12v = true };
const struct sim_config rig_chassis = { .chassis = true };
const struct sim_config rig_wired_chassis = { .wired = true, .chassis = true };

const struct sim_sync rig_vga = { 31469, 60, false, true, true };
const struct sim_sync rig_vga_composite = { 31469, 60, true, true, true };
const struct sim_sync rig_no_sync = { };

const struct property_entry rig_safe[] = {
	PROPERTY_ENTRY_U32("samsung,b-plus-safe", 0x20),
	{ }
};

const struct property_entry rig_slewed[] = {
	PROPERTY_ENTRY_U32("samsung,b-plus-safe", 0x20),
	PROPERTY_ENTRY_U32("samsung,b-plus-slew-rate", 50),
	{ }
};

const struct property_entry rig_described[] = { { } };

static void rig_release(void *data)
{
	struct rig *rig = data;
	struct sim_board *board = rig->board;

	if (!board->quiet)
		KUNIT_EXPECT_EQ_MSG(rig->test, sim_count_harm(board), 0, "%s", board->harm.last);

	board->stuck_low = false;
	board->chassis.fails = false;
	for (int id = 0; id < SIM_NUM_SUPPLIES; id++)
		rig_cut(rig, id, false);
	rig_resume(rig);

	rig_remove(rig, CH);

	for (int id = SIM_NUM_CHIPS - 1; id >= 0; id--) {
		rig_fail(rig, id, 0);
		/* The driver would remember a trip for the next board of this number. */
		if (id == KB && rig->dev[KB] && rig_bind(rig, KB)) {
			sim_set_xray_input(rig->board, false);
			rig_write(rig, KB, "xray_reset", "1");
		}

		rig_remove(rig, id);
		fwnode_remove_software_node(rig->node[id]);
	}
	fwnode_remove_software_node(rig->node[CH]);
	fwnode_remove_software_node(rig->root);

	/* The core would keep H drive off on the next board of this number. */
	if (!sim_h_drive(&board->tube))
		msleep(RIG_OFF_MS);

	if (!board->quiet)
		KUNIT_EXPECT_EQ_MSG(rig->test, board->violations.count, 0, "%s",
				    board->violations.last);
	sim_board_destroy(board);
	kfree(rig);
}

/* A board without devices, which lasts until rig_free() or the test's end */
struct rig *rig_new(struct kunit *test, const struct sim_config *config)
{
	struct sim_board *board = sim_board_create(config);
	struct rig *rig = kzalloc(sizeof(*rig), GFP_KERNEL);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, board);
	KUNIT_ASSERT_NOT_NULL(test, rig);
	rig->test = test;
	rig->board = board;
	board->judge.slack_ms = RIG_SLACK_MS;
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, rig_release, rig), 0);
	sim_log_clear(board);

	return rig;
}

void rig_free(struct rig *rig)
{
	kunit_release_action(rig->test, rig_release, rig);
}

/*
 * Gives a chip a firmware node with @props, and with what the board implies: its
 * compatible, and a supply if it is wired. A chassis is described along with its KB2512.
 */
void rig_describe(struct rig *rig, enum sim_chip_id id, const struct property_entry *props)
{
	static const char * const compatibles[] = {
		[KA] = "samsung,ka2504", [KB] = "samsung,kb2512", [ADD] = "adi,add8502",
	};
	struct property_entry all[RIG_MAX_PROPS] = {
		PROPERTY_ENTRY_STRING("compatible", compatibles[id]),
	};
	unsigned int count = 1;

	if (rig->board->config.wired && id != ADD)
		all[count++] = PROPERTY_ENTRY_BOOL("vcc-supply");
	for (; props->name; props++) {
		KUNIT_ASSERT_LT(rig->test, count, RIG_MAX_PROPS - 1);
		all[count++] = *props;
	}

	if (!rig->root)
		rig->root = fwnode_create_software_node(NULL, rig->tree);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, rig->root);
	rig->node[id] = fwnode_create_software_node(all, rig->root);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, rig->node[id]);

	if (id == KB && rig->board->config.chassis) {
		rig->node[CH] = sim_describe_chassis(rig->board, rig->node[KB], rig->chassis);
		KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, rig->node[CH]);
	}
}

static void rig_set_autoprobe(struct rig *rig, const char *on)
{
	KUNIT_ASSERT_EQ(rig->test, rig_sysfs_write("bus/i2c/drivers_autoprobe", on), 0);
}

/*
 * Creates a chip's device, and returns whether its driver took it. Without @props it has
 * a firmware node only if it was given one before.
 */
bool rig_add(struct rig *rig, enum sim_chip_id id, const struct property_entry *props)
{
	struct i2c_board_info clients[] = {
		[KA] = { I2C_BOARD_INFO("ka2504", 0x6e) },
		[KB] = { I2C_BOARD_INFO("kb2512", 0x46) },
	};
	struct spi_board_info dac = { .modalias = "add8502" };
	const struct software_node *swnode;

	if (props)
		rig_describe(rig, id, props);
	swnode = to_software_node(rig->node[id]);

	if (id == CH) {
		struct device *dev = sim_add_chassis(rig->board, rig->node[CH]);

		KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, dev);
		rig->dev[CH] = dev;
	} else if (id == ADD) {
		struct spi_device *spi;

		dac.swnode = swnode;
		spi = spi_new_device(rig->board->spi, &dac);
		KUNIT_ASSERT_NOT_NULL(rig->test, spi);
		rig->dev[id] = &spi->dev;
	} else {
		struct i2c_client *client;

		clients[id].swnode = swnode;
		if (rig->type)
			strscpy(clients[id].type, rig->type, sizeof(clients[id].type));
		if (rig->hold_back)
			rig_set_autoprobe(rig, "0");
		client = i2c_new_client_device(rig->board->adapter, &clients[id]);
		if (rig->hold_back)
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

	if (id == CH)
		sim_remove_chassis(dev);
	else if (id == ADD)
		spi_unregister_device(to_spi_device(dev));
	else
		i2c_unregister_device(to_i2c_client(dev));
}

/* Deletes the I2C adapter with its devices, and adds one that has none. */
void rig_replace_adapter(struct rig *rig)
{
	rig_remove(rig, KA);
	rig_remove(rig, KB);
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

static struct rig *rig_settled(struct rig *rig)
{
	msleep(RIG_QUIET_MS);
	sim_log_clear(rig->board);

	return rig;
}

/* One chip alone, settled, with an empty log */
struct rig *rig_chip(struct kunit *test, const struct sim_config *config, enum sim_chip_id id)
{
	struct rig *rig = rig_new(test, config);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, id, NULL));

	return rig_settled(rig);
}

/* The two CRT chips, showing a picture, with an empty log */
struct rig *rig_monitor(struct kunit *test, const struct sim_config *config,
			const struct property_entry *props)
{
	struct rig *rig = rig_new(test, config);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, props));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA, NULL));

	return rig_settled(rig);
}

/* The same with a chassis. Its degauss pulse is over, and the coil is still hot. */
struct rig *rig_chassis_monitor(struct kunit *test, const struct sim_config *config,
				const struct property_entry *props)
{
	struct rig *rig = rig_new(test, config);

	KUNIT_ASSERT_TRUE(test, rig_add(rig, KB, props));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, KA, NULL));
	KUNIT_ASSERT_TRUE(test, rig_add(rig, CH, NULL));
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

/* Returns a file's first line, or "error ERRNO"; good until the next call. */
const char *rig_read(struct rig *rig, enum sim_chip_id id, const char *file)
{
	char path[RIG_PATH_SIZE];
	ssize_t len = rig_sysfs_read(rig_sysfs_path(rig, id, file, path), rig->text, 64);

	if (len < 0)
		snprintf(rig->text, sizeof(rig->text), "error %zd", -len);
	else
		rig->text[len ? len - 1 : 0] = '\0';

	return rig->text;
}

int rig_try(struct rig *rig, enum sim_chip_id id, const char *control, int val)
{
	char file[48], text[16];

	snprintf(file, sizeof(file), "controls/%s", control);
	snprintf(text, sizeof(text), "%d", val);

	return rig_write(rig, id, file, text);
}

int rig_get(struct rig *rig, enum sim_chip_id id, const char *control)
{
	char file[48];
	int val, ret;

	snprintf(file, sizeof(file), "controls/%s", control);

	ret = kstrtoint(rig_read(rig, id, file), 10, &val);
	if (ret)
		return ret;

	return val;
}

/* A control that the board has */
static struct v4l2_ctrl *rig_control(struct rig *rig, enum sim_chip_id id, const char *name)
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

/* rig_get() through V4L2, which is many times faster under the checkers */
int rig_peek(struct rig *rig, enum sim_chip_id id, const char *control)
{
	return v4l2_ctrl_g_ctrl(rig_control(rig, id, control));
}

int rig_update(struct rig *rig, enum sim_chip_id id, const struct rig_value *values,
	       unsigned int count)
{
	struct raster_chip *chip = dev_get_drvdata(rig->dev[id]);
	struct v4l2_ext_control controls[RASTER_MAX_FIELDS] = { };
	struct v4l2_ext_controls request = { .count = count, .controls = controls };

	for (unsigned int i = 0; i < count; i++) {
		controls[i].id = rig_control(rig, id, values[i].name)->id;
		controls[i].value = values[i].val;
	}

	return v4l2_s_ext_ctrls(NULL, &chip->hdl, chip->node, NULL, &request);
}

static int rig_is_hwmon(struct device *dev, void *unused)
{
	return dev->class && !strcmp(dev->class->name, "hwmon");
}

/* The path of one of a device's hwmon files, for rig_read() or rig_write() */
const char *rig_hwmon_of(struct rig *rig, enum sim_chip_id id, const char *file)
{
	struct device *hwmon = device_find_child(rig->dev[id], NULL, rig_is_hwmon);

	KUNIT_ASSERT_NOT_NULL(rig->test, hwmon);
	snprintf(rig->text, sizeof(rig->text), "hwmon/%s/%s", dev_name(hwmon), file);
	put_device(hwmon);

	return rig->text;
}

const char *rig_hwmon(struct rig *rig, const char *file)
{
	return rig_hwmon_of(rig, KB, file);
}

/* Sets the driver's reaction time, and holds it to that. */
void rig_set_interval(struct rig *rig, unsigned int ms)
{
	char text[16];

	snprintf(text, sizeof(text), "%u", ms);
	RIG_PUT(rig, KB, rig_hwmon(rig, "update_interval"), text);
	rig->board->judge.poll_ms = ms;
}

/* The order that the device link gives. The chassis has none, and may come at either end. */
static enum sim_chip_id rig_sleeper(struct rig *rig, int number)
{
	static const enum sim_chip_id chassis_first[] = { CH, ADD, KA, KB };
	static const enum sim_chip_id chassis_last[] = { ADD, KA, KB, CH };

	return rig->chassis_sleeps_last ? chassis_last[number] : chassis_first[number];
}

static const struct device_driver *rig_driver(struct rig *rig, enum sim_chip_id id)
{
	return rig->dev[id] ? rig->dev[id]->driver : NULL;
}

/* Like the PM core, it resumes the others if a driver refuses. */
int rig_suspend(struct rig *rig)
{
	for (int i = 0; i < SIM_NUM_DEVICES; i++) {
		enum sim_chip_id id = rig_sleeper(rig, i);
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
	sim_set_asleep(rig->board, true);

	return 0;
}

int rig_resume(struct rig *rig)
{
	int ret = 0;

	sim_set_asleep(rig->board, false);
	for (int i = SIM_NUM_DEVICES - 1; i >= 0; i--) {
		enum sim_chip_id id = rig_sleeper(rig, i);

		if (rig->suspended[id])
			ret |= rig_driver(rig, id)->pm->resume(rig->dev[id]);
		rig->suspended[id] = false;
	}

	return ret;
}

void rig_shutdown(struct rig *rig)
{
	for (int i = 0; i < SIM_NUM_DEVICES; i++) {
		struct device *dev = rig->dev[rig_sleeper(rig, i)];

		if (dev)
			dev->bus->shutdown(dev);
	}
	sim_set_asleep(rig->board, true);
}

/* Separate sync, both negative */
void rig_signal(struct rig *rig, unsigned int h_hz, unsigned int v_hz)
{
	sim_set_sync(rig->board, &(struct sim_sync){ h_hz, v_hz, false, true, true });
}

void rig_trip(struct rig *rig)
{
	sim_set_xray_input(rig->board, true);
	sim_set_xray_input(rig->board, false);
}

void rig_cut(struct rig *rig, enum sim_supply_id id, bool cut)
{
	sim_cut_supply(&rig->board->supplies[id], cut);
}

/* The chip ignores its next @count transfers. */
void rig_fail(struct rig *rig, enum sim_chip_id id, int count)
{
	sim_set_fault(&rig->board->chips[id], &(struct sim_fault){ .count = count });
}

MODULE_AUTHOR("The Raster project");
MODULE_DESCRIPTION("KUnit tests of the Raster drivers");
MODULE_LICENSE("GPL");
