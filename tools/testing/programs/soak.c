// SPDX-License-Identifier: GPL-2.0-only
/*
 * soak OPERATIONS SEED: rounds of concurrent writers, sync changes, faults,
 * suspends and rebinds on the board of boards/soak.dtso. Any operation may
 * fail; soak-check.c judges the quiet point after each round.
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

/* Each has a seed of its own, so its choices repeat whatever the others do. */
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

static unsigned int pick(struct worker *worker, unsigned int count)
{
	return rand_r(&worker->seed) % count;
}

/* A node stays open across unbinding, and is reopened only after it has failed. */
static void write_v4l2(struct worker *worker)
{
	struct v4l2_queryctrl query = { .id = V4L2_CTRL_FLAG_NEXT_CTRL };
	enum chip chip = pick(worker, NUM_CHIPS);
	struct v4l2_ext_control controls[40];
	unsigned int count = 0, seed = pick(worker, RAND_MAX);
	int *fd = &worker->fds[chip];

	if (*fd <= 0)
		*fd = open_node(chip);

	for (; !ioctl(*fd, VIDIOC_QUERYCTRL, &query); query.id |= V4L2_CTRL_FLAG_NEXT_CTRL) {
		/* Past the range too, where V4L2 clamps it */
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

static void write_sysfs(struct worker *worker)
{
	static const char * const dac_files[] = { "upper_dac", "lower_dac", "shutdown" };
	enum chip chip = pick(worker, NUM_CHIPS);
	unsigned int max;
	const char *name;

	if (chip == ADD) {
		name = dac_files[pick(worker, ARRAY_SIZE(dac_files))];
		max = name == dac_files[2] ? 1 : 1023;
	} else {
		const struct sheet_field *field = sheets[chip].fields;

		field += pick(worker, sheets[chip].num_fields);
		name = field->name;
		max = sheet_max(field);
	}

	if (!put_number(pick(worker, max + 1), "%s/controls/%s", chip_dirs[chip], name))
		writes_taken++;
}

static void disturb(struct worker *worker)
{
	static const char * const syncs[] = {
		"none", "separate 31469 60", "composite 31469 70", "separate 15734 60",
		"separate 48363 0", "separate 48363 60 + +",
	};
	enum chip chip = pick(worker, NUM_CHIPS);
	unsigned int choice = pick(worker, 20);
	char fault[32];

	if (choice < 8) {
		put_text(syncs[pick(worker, ARRAY_SIZE(syncs))], SIM_DIR "/sync");
	} else if (choice < 13) {
		snprintf(fault, sizeof(fault), "%u %u %u", 1 + choice % 3, pick(worker, 3),
			 choice % 2 * 3);
		put_text(fault, SIM_DIR "/%s/fail", chip_names[chip]);
	} else if (choice < 14) {
		put_number(1, SIM_DIR "/xray_input");
		put_number(0, SIM_DIR "/xray_input");
	} else if (choice < 16) {
		put_number(pick(worker, 4) > 0, "%s/service_mode", chip_dirs[KB]);
	} else if (choice < 17) {
		soak_reset_xray();
	} else if (choice < 18) {
		put_number(1, "%s/calibrate", chip_dirs[KB]);
	} else if (choice < 19) {
		put_number(1, "%s/resync", chip_dirs[chip]);
	} else {
		put_number(pick(worker, 2) * 20, "%s/resync_interval_ms", chip_dirs[chip]);
	}
}

static void interrupt_drivers(struct worker *worker)
{
	enum chip chip = pick(worker, NUM_CHIPS);

	if (!pick(worker, 4)) {
		suspends += !put_text("freeze", "/sys/power/state");
		return;
	}

	soak_bind(chip, "unbind");
	soak_bind(chip, "bind");
	rebinds++;
}

static struct worker workers[] = {
	{ "V4L2", write_v4l2, 22, 20000 },
	{ "V4L2", write_v4l2, 22, 20000 },
	{ "sysfs", write_sysfs, 19, 30000 },
	{ "sysfs", write_sysfs, 19, 30000 },
	{ "disturbance", disturb, 15, 30000 },
	{ "suspend and rebind", interrupt_drivers, 3, 150000 },
};

static void *work(void *data)
{
	struct worker *worker = data;

	for (unsigned int i = 0; i < worker->quota; i++) {
		sleep_us(pick(worker, worker->pause_us));
		worker->operate(worker);
	}

	return NULL;
}

static void run_round(unsigned int hundreds)
{
	for (size_t i = 0; i < ARRAY_SIZE(workers); i++) {
		workers[i].quota = hundreds * workers[i].percent;
		if (pthread_create(&workers[i].thread, NULL, work, &workers[i]))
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

	if (put_text("devices", "/sys/power/pm_test") ||
	    put_number(0, "/sys/module/suspend/parameters/pm_test_delay") ||
	    put_number(1, SIM_DIR "/wire_time"))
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
