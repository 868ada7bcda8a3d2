// SPDX-License-Identifier: GPL-2.0-only
/*
 * Compares the same updates sent through the drivers, a register at a time from C, and by i2cset.
 */

#include <err.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/spi/spidev.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "update.h"

#define I2CSET_UPDATES	10

enum method { DRIVER, RAW, I2CSET, NUM_METHODS };

/*
 * Each workload is @count updates of the controls in @names, as make_updates() takes them.
 * @max_ratio and @min_speedup are the targets for the driver's time against RAW's, or 0 for none.
 */
static const struct workload {
	enum chip chip;
	const char *title;
	const char *names;
	unsigned int count;
	double max_ratio;
	double min_speedup;
} workloads[] = {
	{ CHIP_KA2504, "one control", " contrast ", 1000, .max_ratio = 1.03 },
	{ CHIP_KA2504, "white balance", " red_gain green_gain blue_gain ", 1000 },
	{ CHIP_KA2504, "full restore", "*", 1000, .min_speedup = 1.35 },
	{ CHIP_KA2504, "10,000 random", NULL, 10000 },
	{ CHIP_KB2512, "one control", " v_size ", 1000, .max_ratio = 1.03 },
	{ CHIP_KB2512, "mode's geometry",
	  " h_position v_size v_position keystone pincushion pin_balance parallelogram ", 1000 },
	{ CHIP_KB2512, "full restore", "*", 1000, .min_speedup = 2.5 },
	{ CHIP_KB2512, "10,000 random", NULL, 10000 },
	{ CHIP_ADD8502, "one control", " upper_dac ", 1000 },
	{ CHIP_ADD8502, "full restore", "*", 1000 },
	{ CHIP_ADD8502, "10,000 random", NULL, 10000 },
};

static const int addresses[] = { [CHIP_KA2504] = 0x6e, [CHIP_KB2512] = 0x46 };

/* Moves the ADD8502 from the SPI driver @from to the driver @to. */
static void bind_dac(const char *from, const char *to)
{
	write_text(to, "%s/driver_override", chip_dirs[CHIP_ADD8502]);
	if (write_text("spi100.0", "/sys/bus/spi/drivers/%s/unbind", from) ||
	    write_text("spi100.0", "/sys/bus/spi/drivers/%s/bind", to))
		errx(1, "cannot hand the DAC to %s", to);
}

static int open_raw(enum chip chip)
{
	int fd = open(chip == CHIP_ADD8502 ? "/dev/spidev100.0" : "/dev/i2c-100", O_RDWR);
	__u32 hz = 10000000;

	if (chip == CHIP_ADD8502 ? ioctl(fd, SPI_IOC_WR_MAX_SPEED_HZ, &hz) :
				   ioctl(fd, I2C_SLAVE_FORCE, addresses[chip]))
		err(1, "cannot reach the %s's bus", chip_names[chip]);

	return fd;
}

static bool run_i2cset(enum chip chip, const __u8 *bytes)
{
	char address[8], reg[8], val[8];
	char * const argv[] = { "i2cset", "-f", "-y", "100", address, reg, val, NULL };
	int status;
	pid_t pid;

	snprintf(address, sizeof(address), "%d", addresses[chip]);
	snprintf(reg, sizeof(reg), "%d", bytes[0]);
	snprintf(val, sizeof(val), "%d", bytes[1]);

	return !posix_spawn(&pid, "/usr/sbin/i2cset", NULL, NULL, argv, environ) &&
	       waitpid(pid, &status, 0) == pid && !status;
}

static bool send_update(enum method method, enum chip chip, int fd, struct update *update)
{
	struct v4l2_control one = { update->controls[0].id, update->controls[0].value };
	bool sent = true;

	if (method == DRIVER)
		return update->num_controls == 1 ? !ioctl(fd, VIDIOC_S_CTRL, &one) :
		       !set_controls(fd, update->controls, update->num_controls);

	for (unsigned int i = 0; i < update->num_writes; i++)
		sent &= method == RAW ? write(fd, update->writes[i], 2) == 2 :
					run_i2cset(chip, update->writes[i]);

	return sent;
}

/* Sends the workload's updates by one method, and returns the cost of one update. */
static struct cost measure(enum method method, const struct workload *workload,
			   struct update *updates)
{
	unsigned int count = method == I2CSET ? I2CSET_UPDATES : workload->count;
	int fd = method == DRIVER ? open_node(workload->chip) : open_raw(workload->chip);
	struct cost cost;

	silence_timers();
	cost = cost_so_far(1);
	for (unsigned int i = 0; i < count; i++) {
		if (!send_update(method, workload->chip, fd, &updates[i]))
			err(1, "%s, %s", chip_names[workload->chip], workload->title);
	}
	cost = cost_since(cost, 1, count);
	close(fd);

	return cost;
}

/* Measures a workload by every method, and prints its row. */
static void compare_methods(const struct workload *workload)
{
	struct update *updates = make_updates(workload->chip, workload->names, workload->count);
	struct cost costs[NUM_METHODS] = { measure(DRIVER, workload, updates) };
	double min_bytes = 0, ratio;
	char i2cset[16] = "-";
	bool met;

	for (unsigned int i = 0; i < workload->count; i++)
		min_bytes += updates[i].least_bytes;
	min_bytes /= workload->count;

	if (workload->chip == CHIP_ADD8502) {
		bind_dac("add8502", "spidev");
		costs[RAW] = measure(RAW, workload, updates);
		bind_dac("spidev", "add8502");
	} else {
		costs[RAW] = measure(RAW, workload, updates);
		costs[I2CSET] = measure(I2CSET, workload, updates);
		snprintf(i2cset, sizeof(i2cset), "%.0f", cost_us(costs[I2CSET]));
		write_number(1, "%s/resync", chip_dirs[workload->chip]);
	}
	free(updates);

	ratio = cost_us(costs[DRIVER]) / cost_us(costs[RAW]);
	met = costs[DRIVER].bytes == min_bytes &&
	      (!workload->max_ratio || ratio <= workload->max_ratio) &&
	      (!workload->min_speedup || 1 / ratio >= workload->min_speedup);

	printf("%-7s %-15s %5.1f %5.2f %5.1f %6.0f %6.1f %6.1f %6s %5.3f  %s\n",
	       chip_names[workload->chip], workload->title, costs[DRIVER].bytes,
	       costs[DRIVER].bytes / min_bytes, costs[RAW].bytes, costs[DRIVER].instructions,
	       cost_us(costs[DRIVER]), cost_us(costs[RAW]), i2cset, ratio, check_target(met));
}

void bench_traffic(void)
{
	board_up("boards=1");
	write_number(1, "%s/service_mode", chip_dirs[CHIP_KB2512]);
	write_number(0, "%s/controls/sync_loss_action", chip_dirs[CHIP_KB2512]);
	sleep_us(1000000);

	puts("\nOne update. \"raw\" is a register at a time through i2c-dev or spidev, from C.\n"
	     "                        ----- bytes ----- instr. ----- time, us ----- driver\n"
	     "                       driver / min   raw driver driver    raw i2cset / raw");
	for (size_t i = 0; i < ARRAY_SIZE(workloads); i++)
		compare_methods(&workloads[i]);

	board_down();
}
