// SPDX-License-Identifier: GPL-2.0-only
/*
 * soak OPERATIONS SEED: runs rounds of concurrent writers, sync changes, faults,
 * suspends and rebinds on the board of boards/soak.dtso. Any operation may
 * fail; soak-check.c checks the board once each round has ended.
 */

#include <err.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "sheets.h"
#include "soak.h"

/*
 * A thread that does one kind of operation. @percent is its share of all operations, @quota their
 * number in this round, and @pause_us the longest pause before one. Each worker has a seed of its
 * own, so its choices repeat whatever the others do.
 */
struct worker {
	const char *name;
	void (*operate)(struct worker *worker);
	unsigned int percent;
	unsigned int pause_us;
	unsigned int seed;
	unsigned int quota;
	int fds[NUM_CHIPS];
	pthread_t thread;
};

static atomic_ulong writes_taken, suspends, rebinds;

static unsigned int random_below(struct worker *worker, unsigned int count)
{
	return rand_r(&worker->seed) % count;
}

/*
 * Sets a random third of a chip's controls in one ioctl. The node stays open across unbinding, and
 * is reopened only after a write has failed.
 */
static void write_v4l2(struct worker *worker)
{
	struct v4l2_queryctrl query = { .id = V4L2_CTRL_FLAG_NEXT_CTRL };
	enum chip chip = random_below(worker, NUM_CHIPS);
	struct v4l2_ext_control controls[40];
	unsigned int count = 0, seed = random_below(worker, RAND_MAX);
	int *fd = &worker->fds[chip];

	if (*fd <= 0)
		*fd = open_node(chip);

	for (; !ioctl(*fd, VIDIOC_QUERYCTRL, &query); query.id |= V4L2_CTRL_FLAG_NEXT_CTRL) {
		/* Include values past the range, which V4L2 clamps. */
		int span = query.type == V4L2_CTRL_TYPE_INTEGER ? 2 * query.maximum : query.maximum;

		if (!(query.flags & V4L2_CTRL_FLAG_READ_ONLY) && !(rand_r(&seed) % 3))
			controls[count++] = (struct v4l2_ext_control){
				.id = query.id, .value = rand_r(&seed) % (span + 1),
			};
	}

	if (count && !set_controls(*fd, controls, count)) {
		writes_taken++;
	} else if (*fd > 0) {
		close(*fd);
		*fd = 0;
	}
}

/* Sets one random control through sysfs. */
static void write_sysfs(struct worker *worker)
{
	static const char * const dac_files[] = { "upper_dac", "lower_dac", "shutdown" };
	enum chip chip = random_below(worker, NUM_CHIPS);
	unsigned int max;
	const char *name;

	if (chip == CHIP_ADD8502) {
		name = dac_files[random_below(worker, ARRAY_SIZE(dac_files))];
		max = name == dac_files[2] ? 1 : 1023;
	} else {
		const struct sheet_field *field = sheets[chip].fields;

		field += random_below(worker, sheets[chip].num_fields);
		name = field->name;
		max = sheet_max(field);
	}

	if (!write_number(random_below(worker, max + 1), "%s/controls/%s", chip_dirs[chip], name))
		writes_taken++;
}

/* Changes the sync, injects a bus fault or an X-ray trip, or writes a service or resync file. */
static void disturb(struct worker *worker)
{
	static const char * const syncs[] = {
		"none", "separate 31469 60", "composite 31469 70", "separate 15734 60",
		"separate 48363 0", "separate 48363 60 + +",
	};
	enum chip chip = random_below(worker, NUM_CHIPS);
	unsigned int choice = random_below(worker, 20);
	char fault[32];

	if (choice < 8) {
		write_text(syncs[random_below(worker, ARRAY_SIZE(syncs))], SIM_DIR "/sync");
	} else if (choice < 13) {
		snprintf(fault, sizeof(fault), "%u %u %u", 1 + choice % 3, random_below(worker, 3),
			 choice % 2 * 3);
		write_text(fault, SIM_DIR "/%s/fail", chip_names[chip]);
	} else if (choice < 14) {
		write_number(1, SIM_DIR "/xray_input");
		write_number(0, SIM_DIR "/xray_input");
	} else if (choice < 16) {
		write_number(random_below(worker, 4) > 0, "%s/service_mode",
			     chip_dirs[CHIP_KB2512]);
	} else if (choice < 17) {
		soak_reset_xray();
	} else if (choice < 18) {
		write_number(1, "%s/calibrate", chip_dirs[CHIP_KB2512]);
	} else if (choice < 19) {
		write_number(1, "%s/resync", chip_dirs[chip]);
	} else {
		write_number(random_below(worker, 2) * 20, "%s/resync_interval_ms",
			     chip_dirs[chip]);
	}
}

static void suspend_or_rebind(struct worker *worker)
{
	enum chip chip = random_below(worker, NUM_CHIPS);

	if (!random_below(worker, 4)) {
		if (!write_text("freeze", "/sys/power/state"))
			suspends++;
		return;
	}

	soak_bind_or_unbind(chip, "unbind");
	soak_bind_or_unbind(chip, "bind");
	rebinds++;
}

static struct worker workers[] = {
	{ "V4L2", write_v4l2, 22, 20000 },
	{ "V4L2", write_v4l2, 22, 20000 },
	{ "sysfs", write_sysfs, 19, 30000 },
	{ "sysfs", write_sysfs, 19, 30000 },
	{ "disturbance", disturb, 15, 30000 },
	{ "suspend and rebind", suspend_or_rebind, 3, 150000 },
};

static void *run_worker(void *data)
{
	struct worker *worker = data;

	for (unsigned int i = 0; i < worker->quota; i++) {
		sleep_us(random_below(worker, worker->pause_us));
		worker->operate(worker);
	}

	return NULL;
}

/* Runs @hundreds x 100 operations, shared among all workers at once. */
static void run_round(unsigned int hundreds)
{
	for (size_t i = 0; i < ARRAY_SIZE(workers); i++) {
		workers[i].quota = hundreds * workers[i].percent;
		if (pthread_create(&workers[i].thread, NULL, run_worker, &workers[i]))
			errx(1, "cannot start the %s thread", workers[i].name);
	}

	for (size_t i = 0; i < ARRAY_SIZE(workers); i++)
		pthread_join(workers[i].thread, NULL);
}

int main(int argc, char **argv)
{
	long operations = argc == 3 ? atol(argv[1]) : 0, done = 0, rounds = 0;
	unsigned int hundreds = operations > 10000 ? 5 : 2;

	if (operations <= 0)
		errx(2, "usage: soak OPERATIONS SEED");

	for (size_t i = 0; i < ARRAY_SIZE(workers); i++)
		workers[i].seed = atol(argv[2]) * ARRAY_SIZE(workers) + i;

	if (write_text("devices", "/sys/power/pm_test") ||
	    write_number(0, "/sys/module/suspend/parameters/pm_test_delay") ||
	    write_number(1, SIM_DIR "/wire_time"))
		errx(1, "this needs the simulated board and CONFIG_PM_DEBUG");

	for (; done < operations; done += 100 * hundreds) {
		run_round(hundreds);
		soak_check();
		if (!(++rounds % 20))
			fprintf(stderr, "# %ld operations\n", done + 100 * hundreds);
	}

	printf("# seed %s: %ld operations, %ld quiet points, %lu writes taken, %lu suspends, %lu rebinds\n",
	       argv[2], done, rounds, writes_taken, suspends, rebinds);

	/* A soak in which nothing worked would pass every check. */
	if ((long)writes_taken < done / 4 || !suspends || !rebinds)
		errx(1, "too few operations succeeded");

	return 0;
}
