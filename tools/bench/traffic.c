// SPDX-License-Identifier: GPL-2.0-only
/* The same updates through the drivers, a register at a time from C, and by i2cset. */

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

enum way { DRIVER, RAW, I2CSET, NUM_WAYS };

/* @most and @speedup are the targets for the driver's time against RAW's, or 0. */
static const struct work {
	enum chip chip;
	const char *title;
	const char *names;
	unsigned int count;
	double most;
	double speedup;
} works[] = {
	{ KA, "one control", " contrast ", 1000, .most = 1.03 },
	{ KA, "white balance", " red_gain green_gain blue_gain ", 1000 },
	{ KA, "full restore", "*", 1000, .speedup = 1.35 },
	{ KA, "10,000 random", NULL, 10000 },
	{ KB, "one control", " v_size ", 1000, .most = 1.03 },
	{ KB, "mode's geometry",
	  " h_position v_size v_position keystone pincushion pin_balance parallelogram ", 1000 },
	{ KB, "full restore", "*", 1000, .speedup = 2.5 },
	{ KB, "10,000 random", NULL, 10000 },
	{ ADD, "one control", " upper_dac ", 1000 },
	{ ADD, "full restore", "*", 1000 },
	{ ADD, "10,000 random", NULL, 10000 },
};

static const int addresses[] = { [KA] = 0x6e, [KB] = 0x46 };

static void bind_dac(const char *from, const char *to)
{
	put_text(to, "%s/driver_override", chip_dirs[ADD]);
	if (put_text("spi100.0", "/sys/bus/spi/drivers/%s/unbind", from) ||
	    put_text("spi100.0", "/sys/bus/spi/drivers/%s/bind", to))
		errx(1, "cannot hand the DAC to %s", to);
}

static int open_raw(enum chip chip)
{
	int fd = open(chip == ADD ? "/dev/spidev100.0" : "/dev/i2c-100", O_RDWR);
	__u32 hz = 10000000;

	if (chip == ADD ? ioctl(fd, SPI_IOC_WR_MAX_SPEED_HZ, &hz) :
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

static bool send_update(enum way way, enum chip chip, int fd, struct update *update)
{
	struct v4l2_control one = { update->controls[0].id, update->controls[0].value };
	bool sent = true;

	if (way == DRIVER)
		return update->num_controls == 1 ? !ioctl(fd, VIDIOC_S_CTRL, &one) :
		       !set_controls(fd, update->controls, update->num_controls);

	for (unsigned int i = 0; i < update->num_writes; i++)
		sent &= way == RAW ? write(fd, update->writes[i], 2) == 2 :
				     run_i2cset(chip, update->writes[i]);

	return sent;
}

static struct cost measure(enum way way, const struct work *work, struct update *updates)
{
	unsigned int count = way == I2CSET ? I2CSET_UPDATES : work->count;
	int fd = way == DRIVER ? open_node(work->chip) : open_raw(work->chip);
	struct cost cost;

	/* No status read falls within the measurement. */
	set_interval(10000);
	cost = cost_so_far(1);
	for (unsigned int i = 0; i < count; i++) {
		if (!send_update(way, work->chip, fd, &updates[i]))
			err(1, "%s, %s", chip_names[work->chip], work->title);
	}
	cost = cost_since(cost, 1, count);
	close(fd);

	return cost;
}

static void compare(const struct work *work)
{
	struct update *updates = updates_make(work->chip, work->names, work->count);
	struct cost costs[NUM_WAYS] = { measure(DRIVER, work, updates) };
	double least = 0, ratio;
	char i2cset[16] = "-";
	bool met;

	for (unsigned int i = 0; i < work->count; i++)
		least += updates[i].least_bytes;
	least /= work->count;

	if (work->chip == ADD) {
		bind_dac("add8502", "spidev");
		costs[RAW] = measure(RAW, work, updates);
		bind_dac("spidev", "add8502");
	} else {
		costs[RAW] = measure(RAW, work, updates);
		costs[I2CSET] = measure(I2CSET, work, updates);
		snprintf(i2cset, sizeof(i2cset), "%.0f", cost_us(costs[I2CSET]));
		put_number(1, "%s/resync", chip_dirs[work->chip]);
	}
	free(updates);

	ratio = cost_us(costs[DRIVER]) / cost_us(costs[RAW]);
	met = costs[DRIVER].bytes == least && (!work->most || ratio <= work->most) &&
	      (!work->speedup || 1 / ratio >= work->speedup);

	printf("%-7s %-15s %5.1f %5.2f %5.1f %6.0f %6.1f %6.1f %6s %5.3f  %s\n",
	       chip_names[work->chip], work->title, costs[DRIVER].bytes,
	       costs[DRIVER].bytes / least, costs[RAW].bytes, costs[DRIVER].instructions,
	       cost_us(costs[DRIVER]), cost_us(costs[RAW]), i2cset, ratio, verdict(met));
}

void bench_traffic(void)
{
	board_up("boards=1");
	put_number(1, "%s/service_mode", chip_dirs[KB]);
	put_number(0, "%s/controls/sync_loss_action", chip_dirs[KB]);

	puts("\nOne update. \"raw\" is a register at a time through i2c-dev or spidev, from C.\n"
	     "                        ----- bytes ----- instr. ----- time, us ----- driver\n"
	     "                       driver / min   raw driver driver    raw i2cset / raw");
	for (size_t i = 0; i < ARRAY_SIZE(works); i++)
		compare(&works[i]);

	board_down();
}
