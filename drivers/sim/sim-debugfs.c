// SPDX-License-Identifier: GPL-2.0-only
/* The debugfs files that control and inspect a board. See Documentation/simulator.rst. */

#include <linux/debugfs.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "sim.h"

#define SIM_MAX_INPUT	128
#define SIM_MAX_HZ	1000000

/**
 * struct sim_file - one debugfs file
 * @name: the file's name, or NULL if sim_file_add() is given one
 * @show: prints the file, with the board locked; NULL for the log, which takes the lock
 *	itself
 * @store: optional: acts on the words written to it, with the board unlocked
 * @only_changes: for the log: leave out the status reads, and rewrites that change nothing
 */
struct sim_file {
	const char *name;
	void (*show)(struct sim_board *board, void *data, struct seq_file *s);
	int (*store)(struct sim_board *board, void *data, int argc, char **argv);
	bool only_changes;
};

/* A file of one board. @data is the chip, the supply or the sync pin that the file is about. */
struct sim_file_instance {
	const struct sim_file *file;
	struct sim_board *board;
	void *data;
};

static struct dentry *sim_debugfs_root;

/* Returns whether @event is a read, a heartbeat, or a thread's write that changed nothing. */
static bool sim_event_is_routine(const struct sim_event *event)
{
	if (event->kind == SIM_LEVEL)
		return !strcmp(event->name, "heartbeat");

	return event->kind == SIM_READ ||
	       (event->kind == SIM_WRITE && event->chip < SIM_NUM_CHIPS && event->by_kthread &&
		!event->changed);
}

static int sim_file_show(struct seq_file *s, void *unused)
{
	struct sim_file_instance *instance = s->private;
	char line[SIM_LINE_SIZE];
	struct sim_event event;

	if (instance->file->show) {
		rt_mutex_lock(&instance->board->lock);
		sim_gate_update(instance->board);
		instance->file->show(instance->board, instance->data, s);
		rt_mutex_unlock(&instance->board->lock);
		return 0;
	}

	for (unsigned long i = 0; sim_log_get(instance->board, i, &event); i++) {
		struct timespec64 time = ktime_to_timespec64(event.time);

		if (instance->file->only_changes && sim_event_is_routine(&event))
			continue;

		sim_event_format(&event, line);
		seq_printf(s, "%lld.%06ld %s\n", time.tv_sec, time.tv_nsec / NSEC_PER_USEC, line);
	}

	return 0;
}

static int sim_file_open(struct inode *inode, struct file *file)
{
	return single_open(file, sim_file_show, inode->i_private);
}

static ssize_t sim_file_write(struct file *file, const char __user *user, size_t count,
			      loff_t *pos)
{
	struct sim_file_instance *instance = file_inode(file)->i_private;
	char *text, **argv;
	int argc, ret;

	if (!instance->file->store || count > SIM_MAX_INPUT)
		return -EINVAL;

	text = memdup_user_nul(user, count);
	if (IS_ERR(text))
		return PTR_ERR(text);

	argv = argv_split(GFP_KERNEL, text, &argc);
	kfree(text);
	if (!argv)
		return -ENOMEM;

	sim_safety_read_poll_interval(instance->board);
	ret = instance->file->store(instance->board, instance->data, argc, argv);
	argv_free(argv);

	return ret ?: count;
}

static const struct file_operations sim_file_ops = {
	.owner = THIS_MODULE,
	.open = sim_file_open,
	.read = seq_read,
	.write = sim_file_write,
	.llseek = seq_lseek,
	.release = single_release,
};

static int sim_log_store(struct sim_board *board, void *data, int argc, char **argv)
{
	sim_log_clear(board);

	return 0;
}

static void sim_incidents_show(const struct sim_incidents *incidents, struct seq_file *s)
{
	seq_printf(s, "%u\n", incidents->count);
	if (incidents->count)
		seq_printf(s, "%s\n", incidents->last);
}

static void sim_violations_show(struct sim_board *board, void *data, struct seq_file *s)
{
	sim_incidents_show(&board->violations, s);
}

static void sim_harm_show(struct sim_board *board, void *data, struct seq_file *s)
{
	sim_safety_check(board);
	sim_incidents_show(&board->harm, s);
}

static void sim_sync_show(struct sim_board *board, void *data, struct seq_file *s)
{
	const struct sim_sync *sync = &board->kb2512.sync;

	if (!sync->h_hz && !sync->v_hz) {
		seq_puts(s, "none\n");
		return;
	}

	seq_printf(s, "%s %u %u", sync->composite ? "composite" : "separate", sync->h_hz,
		   sync->v_hz);
	if (sync->v_thousandths)
		seq_printf(s, ".%03u", sync->v_thousandths);
	seq_printf(s, " %c %c\n", sync->h_negative ? '-' : '+', sync->v_negative ? '-' : '+');
}

static int sim_parse_hz(const char *word, unsigned int *hz)
{
	int ret;

	ret = kstrtouint(word, 10, hz);
	if (ret)
		return ret;

	return *hz > SIM_MAX_HZ ? -ERANGE : 0;
}

/* Parses a frame rate with up to three decimals, such as 60 or 59.94. */
static int sim_parse_frame_rate(char *word, struct sim_sync *sync)
{
	const char *whole = strsep(&word, ".");
	char digits[] = "000";
	int ret;

	if (word && (!*word || strlen(word) > strlen(digits) || *word == '+'))
		return -EINVAL;
	if (word)
		memcpy(digits, word, strlen(word));

	ret = sim_parse_hz(whole, &sync->v_hz);
	if (ret)
		return ret;

	return kstrtouint(digits, 10, &sync->v_thousandths);
}

static int sim_parse_polarity(const char *word, bool *negative)
{
	*negative = !strcmp(word, "-");

	return *negative || !strcmp(word, "+") ? 0 : -EINVAL;
}

/*
 * Parses "none", or "separate|composite H_HZ V_HZ [H_POLARITY V_POLARITY]", into @sync. Members
 * that the words do not give keep their values.
 */
static int sim_parse_signal(int argc, char **argv, struct sim_sync *sync)
{
	int ret;

	if (argc == 1 && !strcmp(argv[0], "none"))
		return 0;
	if (argc != 3 && argc != 5)
		return -EINVAL;

	sync->composite = !strcmp(argv[0], "composite");
	if (!sync->composite && strcmp(argv[0], "separate"))
		return -EINVAL;

	ret = sim_parse_hz(argv[1], &sync->h_hz);
	if (ret)
		return ret;

	ret = sim_parse_frame_rate(argv[2], sync);
	if (ret)
		return ret;

	if (argc == 3)
		return 0;

	ret = sim_parse_polarity(argv[3], &sync->h_negative);
	if (ret)
		return ret;

	return sim_parse_polarity(argv[4], &sync->v_negative);
}

static int sim_sync_store(struct sim_board *board, void *data, int argc, char **argv)
{
	struct sim_sync sync = { .h_negative = true, .v_negative = true };
	int ret;

	ret = sim_parse_signal(argc, argv, &sync);
	if (ret)
		return ret;

	sim_set_sync(board, &sync);

	return 0;
}

static void sim_f0_show(struct sim_board *board, void *data, struct seq_file *s)
{
	seq_printf(s, "%u\n", board->kb2512.f0_hz);
}

static int sim_f0_store(struct sim_board *board, void *data, int argc, char **argv)
{
	struct sim_sync sync;
	unsigned int hz;
	int ret;

	if (argc != 1)
		return -EINVAL;

	ret = sim_parse_hz(argv[0], &hz);
	if (ret)
		return ret;

	rt_mutex_lock(&board->lock);
	board->kb2512.f0_hz = hz;
	sync = board->kb2512.sync;
	rt_mutex_unlock(&board->lock);

	/* Apply the same signal again, since the new F0 may gain or lose the lock. */
	sim_set_sync(board, &sync);

	return 0;
}

static void sim_xray_show(struct sim_board *board, void *data, struct seq_file *s)
{
	seq_printf(s, "%d\n", board->kb2512.xray_input);
}

static int sim_xray_store(struct sim_board *board, void *data, int argc, char **argv)
{
	bool high;

	if (argc != 1 || kstrtobool(argv[0], &high))
		return -EINVAL;

	sim_set_xray_input(board, high);

	return 0;
}

static void sim_registers_show(struct sim_board *board, void *data, struct seq_file *s)
{
	struct sim_chip *chip = data;

	chip->model->show_registers(board, s);
}

/* Writes bytes to the chip as a second bus master would. They are neither logged nor counted. */
static int sim_registers_store(struct sim_board *board, void *data, int argc, char **argv)
{
	struct sim_chip *chip = data;
	u8 bytes[SIM_EVENT_BYTES];

	if (!argc || argc > sizeof(bytes))
		return -EINVAL;

	for (int i = 0; i < argc; i++) {
		if (kstrtou8(argv[i], 16, &bytes[i]))
			return -EINVAL;
	}

	sim_stray_write(chip, bytes, argc);

	return 0;
}

static void sim_outputs_show(struct sim_board *board, void *data, struct seq_file *s)
{
	struct sim_chip *chip = data;

	chip->model->show_outputs(board, s);
}

static void sim_pins_show(struct sim_board *board, void *data, struct seq_file *s)
{
	struct sim_chip *chip = data;

	chip->model->show_pins(board, s);
}

static void sim_counters_show(struct sim_board *board, void *data, struct seq_file *s)
{
	struct sim_counters *counters = &((struct sim_chip *)data)->counters;

	seq_printf(s, "transfers %llu\nbytes %llu\nbits %llu\nfailed %llu\n", counters->transfers,
		   counters->bytes, counters->bits, counters->failed);
}

static int sim_counters_store(struct sim_board *board, void *data, int argc, char **argv)
{
	struct sim_chip *chip = data;

	rt_mutex_lock(&board->lock);
	memset(&chip->counters, 0, sizeof(chip->counters));
	rt_mutex_unlock(&board->lock);

	return 0;
}

static void sim_fail_show(struct sim_board *board, void *data, struct seq_file *s)
{
	struct sim_fault *fault = &((struct sim_chip *)data)->fault;

	seq_printf(s, "%d %u %u", fault->count, fault->skip, fault->bytes);

	if (fault->writes_only)
		seq_puts(s, " writes");
	else if (fault->reads_ones)
		seq_puts(s, " ones");

	if (fault->reports_no_chip)
		seq_puts(s, " spins");
	else if (fault->hangs)
		seq_puts(s, " hangs");

	seq_putc(s, '\n');
}

/* Removes the last argument if it is @word, and returns whether it was. */
static bool sim_pop_keyword(int *argc, char **argv, const char *word)
{
	if (!*argc || strcmp(argv[*argc - 1], word))
		return false;

	(*argc)--;

	return true;
}

static int sim_fail_store(struct sim_board *board, void *data, int argc, char **argv)
{
	struct sim_fault fault = { };

	fault.reports_no_chip = sim_pop_keyword(&argc, argv, "spins");
	fault.hangs = fault.reports_no_chip || sim_pop_keyword(&argc, argv, "hangs");
	fault.writes_only = sim_pop_keyword(&argc, argv, "writes");
	fault.reads_ones = !fault.writes_only && sim_pop_keyword(&argc, argv, "ones");
	if (argc < 1 || argc > 3 || kstrtoint(argv[0], 10, &fault.count) ||
	    fault.count < SIM_FOREVER || (argc > 1 && kstrtouint(argv[1], 10, &fault.skip)) ||
	    (argc > 2 && kstrtouint(argv[2], 10, &fault.bytes)))
		return -EINVAL;

	sim_set_fault(data, &fault);

	return 0;
}

static void sim_supply_show(struct sim_board *board, void *data, struct seq_file *s)
{
	seq_printf(s, "%d\n", sim_supply_is_on(board, (struct sim_supply *)data - board->supplies));
}

static int sim_supply_store(struct sim_board *board, void *data, int argc, char **argv)
{
	bool connected;

	if (argc != 1 || kstrtobool(argv[0], &connected))
		return -EINVAL;

	sim_cut_supply(data, !connected);

	return 0;
}

static void sim_wire_show(struct sim_board *board, void *data, struct seq_file *s)
{
	seq_printf(s, "%d\n", !((struct sim_sync_pin *)data)->cut);
}

static int sim_wire_store(struct sim_board *board, void *data, int argc, char **argv)
{
	bool connected;

	if (argc != 1 || kstrtobool(argv[0], &connected))
		return -EINVAL;

	sim_cut_wire(board, data, !connected);

	return 0;
}

static void sim_adapter_show(struct sim_board *board, void *data, struct seq_file *s)
{
	seq_printf(s, "%d\n", !!READ_ONCE(board->adapter));
}

static int sim_adapter_store(struct sim_board *board, void *data, int argc, char **argv)
{
	bool present;

	if (argc != 1 || kstrtobool(argv[0], &present))
		return -EINVAL;

	return sim_set_adapter(board, present);
}

static void sim_chassis_show(struct sim_board *board, void *data, struct seq_file *s)
{
	sim_chassis_show_outputs(board, s);
}

static const struct sim_file sim_board_files[] = {
	{ "log", NULL, sim_log_store },
	{ "changes", .only_changes = true },
	{ "violations", sim_violations_show },
	{ "harm", sim_harm_show },
	{ "sync", sim_sync_show, sim_sync_store },
	{ "f0_hz", sim_f0_show, sim_f0_store },
	{ "xray_input", sim_xray_show, sim_xray_store },
	{ "i2c_adapter", sim_adapter_show, sim_adapter_store },
};

static const struct sim_file sim_chip_files[] = {
	{ "registers", sim_registers_show, sim_registers_store },
	{ "outputs", sim_outputs_show },
	{ "counters", sim_counters_show, sim_counters_store },
	{ "fail", sim_fail_show, sim_fail_store },
};

static const struct sim_file sim_supply_file = { NULL, sim_supply_show, sim_supply_store };
static const struct sim_file sim_pins_file = { NULL, sim_pins_show };
static const struct sim_file sim_wire_file = { NULL, sim_wire_show, sim_wire_store };
static const struct sim_file sim_chassis_file = { NULL, sim_chassis_show };

/* Creates one file. As with debugfs's own functions, a failure only leaves the file missing. */
static void sim_file_add(struct sim_board *board, struct dentry *dir, const char *name,
			 const struct sim_file *file, void *data)
{
	struct sim_file_instance *instance;

	instance = devm_kmalloc(board->dev, sizeof(*instance), GFP_KERNEL);
	if (!instance)
		return;

	*instance = (struct sim_file_instance){ file, board, data };
	debugfs_create_file(name, file->store ? 0644 : 0444, dir, instance, &sim_file_ops);
}

static struct dentry *sim_chip_files_add(struct sim_chip *chip, struct dentry *top)
{
	struct dentry *dir = debugfs_create_dir(chip->model->name, top);

	for (unsigned int i = 0; i < ARRAY_SIZE(sim_chip_files); i++)
		sim_file_add(chip->board, dir, sim_chip_files[i].name, &sim_chip_files[i], chip);
	if (chip->model->show_pins)
		sim_file_add(chip->board, dir, "pins", &sim_pins_file, chip);

	return dir;
}

static void sim_reading_files_add(struct sim_board *board, struct dentry *top)
{
	static const char * const names[SIM_NUM_READINGS] = {
		[SIM_B_PLUS_REGISTER] = "b_plus_register",
		[SIM_RESET_BIT] = "reset_bit",
		[SIM_REFRESH_BIT] = "refresh_bit",
		[SIM_CORRECTION_BIT] = "correction_bit",
		[SIM_PINCUSHION_BIT] = "pincushion_bit",
		[SIM_AUTO_INCREMENT] = "auto_increment",
		[SIM_OFFSET_BITS] = "offset_bits",
		[SIM_GLITCHES] = "glitches",
	};
	struct dentry *dir = debugfs_create_dir("other_reading", top);

	for (unsigned int i = 0; i < SIM_NUM_READINGS; i++)
		debugfs_create_bool(names[i], 0644, dir, &board->other_reading[i]);
}

static void sim_chassis_files_add(struct sim_board *board, struct dentry *top)
{
	struct dentry *dir = debugfs_create_dir("chassis", top);
	struct sim_chassis *chassis = &board->chassis;

	sim_file_add(board, dir, "outputs", &sim_chassis_file, NULL);
	sim_file_add(board, dir, "h_wire", &sim_wire_file, &chassis->h);
	sim_file_add(board, dir, "v_wire", &sim_wire_file, &chassis->v);
	debugfs_create_bool("arcade", 0644, dir, &chassis->arcade);
	debugfs_create_bool("h_floating", 0644, dir, &chassis->h.floating);
	debugfs_create_bool("v_floating", 0644, dir, &chassis->v.floating);
	debugfs_create_u32("h_lost_percent", 0644, dir, &chassis->h.lost_percent);
	debugfs_create_u32("v_lost_percent", 0644, dir, &chassis->v.lost_percent);

	if (!board->config.expanders) {
		debugfs_create_bool("fail", 0644, dir, &chassis->fails);
		return;
	}

	for (unsigned int i = 0; i < SIM_NUM_EXPANDERS; i++)
		sim_chip_files_add(&board->expanders[i], top);
}

static void sim_debugfs_remove(void *dir)
{
	debugfs_remove_recursive(dir);
}

int devm_sim_debugfs_add(struct sim_board *board)
{
	struct dentry *top, *dirs[SIM_NUM_CHIPS];
	char name[20];

	snprintf(name, sizeof(name), "board%d", board->id);
	top = debugfs_create_dir(name, sim_debugfs_root);
	debugfs_create_bool("wire_time", 0644, top, &board->wire_time);
	debugfs_create_u32("i2c_hz", 0644, top, &board->i2c_hz);
	debugfs_create_u32("lock_ms", 0644, top, &board->pll.lock_ms);
	debugfs_create_bool("stuck_low", 0644, top, &board->stuck_low);
	debugfs_create_bool("v_lock_without_ramp", 0644, top, &board->kb2512.v_lock_without_ramp);

	for (unsigned int i = 0; i < ARRAY_SIZE(sim_board_files); i++)
		sim_file_add(board, top, sim_board_files[i].name, &sim_board_files[i], NULL);

	for (unsigned int id = 0; id < SIM_NUM_CHIPS; id++)
		dirs[id] = sim_chip_files_add(&board->chips[id], top);

	for (unsigned int id = 0; id < SIM_NUM_SUPPLIES; id++) {
		struct sim_supply *supply = &board->supplies[id];

		sim_file_add(board, dirs[supply->chip], supply->name, &sim_supply_file, supply);
	}

	sim_reading_files_add(board, top);
	if (board->config.chassis)
		sim_chassis_files_add(board, top);

	return devm_add_action_or_reset(board->dev, sim_debugfs_remove, top);
}

void sim_debugfs_init(void)
{
	sim_debugfs_root = debugfs_create_dir("raster-sim", NULL);
}

void sim_debugfs_exit(void)
{
	debugfs_remove_recursive(sim_debugfs_root);
}
