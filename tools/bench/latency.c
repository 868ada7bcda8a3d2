// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures the time from the HLOCKOUT edge until the blanking byte has been sent, with real wire
 * times.
 */

#include <err.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "update.h"

#define SAMPLES		500
#define FLOOD_UPDATES	64
#define LOG_SIZE	400000

#define BYTE_US		(9e6 / I2C_HZ)
/* How far the 99th percentile may lie above the time that the bus itself needs */
#define ALLOWED_US	50
/* The longest rewrite is the KA2504's: its address, and two bytes for each of nine registers. */
#define REWRITE_BYTES	19

/*
 * Back-to-back updates of the controls in @names, which compete with the blanking for the bus.
 * @bytes is the length of their longest transfer, with the address.
 */
struct flood {
	const char *title;
	enum chip chip;
	const char *names;
	unsigned int bytes;
};

/* Returns a transfer's time on the wire: nine bits for each byte, and a start and a stop. */
static double transfer_us(unsigned int bytes)
{
	return bytes ? bytes * BYTE_US + 2e6 / I2C_HZ : 0;
}

/*
 * Returns the time that the bus itself needs for a transfer of @bytes that has just begun, then the
 * status read and the blanking write.
 */
static double floor_us(unsigned int bytes)
{
	return transfer_us(bytes) + transfer_us(2) + transfer_us(3);
}

/* Forks a process that sends updates back to back whenever it may run, and returns it stopped. */
static pid_t start_flood(const struct flood *flood)
{
	struct update *updates = make_updates(flood->chip, flood->names, FLOOD_UPDATES);
	pid_t pid = fork();

	if (!pid) {
		int fd = open_node(flood->chip);

		raise(SIGSTOP);
		for (unsigned int i = 0;; i = (i + 1) % FLOOD_UPDATES) {
			if (set_controls(fd, updates[i].controls, updates[i].num_controls))
				err(1, "flood");
		}
	}

	free(updates);
	if (pid < 0 || waitpid(pid, NULL, WUNTRACED) != pid)
		err(1, "cannot start the flood");

	return pid;
}

/*
 * Returns whether a log line is a KA2504 write whose first pair sets SBLK, the blanking bit. If so,
 * sets @later_bytes to the number of bytes that follow that pair.
 */
static bool is_blanking(const char *event, unsigned int *later_bytes)
{
	if (strncmp(event, " ka2504 01 ", 11) || !strchr("89abcdef", event[11]))
		return false;

	*later_bytes = (strlen(event) - 13) / 3;

	return true;
}

/* Returns the time from the edge to the end of the blanking byte, by the simulator's log. */
static double logged_latency_us(void)
{
	static char log[LOG_SIZE];
	unsigned int later_bytes;
	double edge = 0;

	read_text(log, sizeof(log), SIM_DIR "/log");
	for (char *line = strtok(log, "\n"); line; line = strtok(NULL, "\n")) {
		double time = strtod(line, &line);

		if (!strcmp(line, " kb2512 hlock=0"))
			edge = time;
		else if (edge && is_blanking(line, &later_bytes))
			return (time - edge) * 1e6 - BYTE_US * later_bytes;
	}

	errx(1, "the amplifier was not blanked");
}

/*
 * Fills @us with SAMPLES latencies, sorted. Real-time priority makes each edge fall where it is
 * meant to, whatever else runs.
 */
static void sample_latencies(double *us, pid_t flood, int wait_ms)
{
	unsigned int seed = 1;

	set_fifo_priority(99);

	for (int i = 0; i < SAMPLES; i++) {
		sleep_us(800000 + rand_r(&seed) % 100000);
		if (read_number("", "%s/blank_hold", chip_dirs[CHIP_KA2504]))
			errx(1, "the picture did not return");

		write_text("\n", SIM_DIR "/log");
		if (flood)
			kill(flood, SIGCONT);
		sleep_us(3000 + rand_r(&seed) % 3000);
		/* Start the hogs only now, to catch a writer with its transfer in flight. */
		hogs_run(true);
		write_text("none", SIM_DIR "/sync");
		sleep_us(wait_ms * 1000);
		hogs_run(false);
		if (flood)
			kill(flood, SIGSTOP);

		us[i] = logged_latency_us();
		write_text("separate 31469 60", SIM_DIR "/sync");
	}

	set_fifo_priority(0);
	sort_doubles(us, SAMPLES);
}

/*
 * Measures and prints one row. @poll_ms is the time between status reads, or 0 if the edge raises
 * an interrupt. Few edges fall into a rewrite, so the median has to meet the floor without one.
 */
static void measure_flood(const struct flood *flood, int poll_ms)
{
	double allowed = ALLOWED_US + poll_ms * 1000;
	pid_t pid = flood->names ? start_flood(flood) : 0;
	double us[SAMPLES], median, p99, slowest;

	sample_latencies(us, pid, poll_ms + poll_ms / 5 + 5);
	if (pid) {
		kill(pid, SIGKILL);
		waitpid(pid, NULL, 0);
	}

	median = us[SAMPLES / 2];
	p99 = us[SAMPLES * 99 / 100];
	slowest = poll_ms ? us[SAMPLES - 1] : p99;
	printf("%-38s %6.0f %6.0f %6.0f %6.0f %6.0f  %s\n", flood->title, floor_us(flood->bytes),
	       median, floor_us(REWRITE_BYTES), p99, us[SAMPLES - 1],
	       check_target(median <= floor_us(flood->bytes) + allowed &&
			    slowest <= floor_us(REWRITE_BYTES) + allowed));
}

static void measure_floods(const char *heading)
{
	static const struct flood floods[] = {
		{ "  no flood" },
		{ "  flood of one KA2504 control", CHIP_KA2504, " contrast ", 3 },
		{ "  flood of one KB2512 control", CHIP_KB2512, " v_size ", 3 },
		{ "  flood of white balances", CHIP_KA2504, " red_gain green_gain blue_gain ", 7 },
		{ "  flood of whole KB2512 updates", CHIP_KB2512,
		  " h_position h_moire v_size v_position s_correction c_correction keystone pincushion corner v_moire pin_balance parallelogram v_focus ",
		  17 },
		{ "  flood of whole KA2504 updates", CHIP_KA2504,
		  " contrast brightness red_gain green_gain blue_gain cutoff_brightness red_cutoff green_cutoff blue_cutoff ",
		  19 },
	};

	puts(heading);
	for (size_t i = 0; i < ARRAY_SIZE(floods); i++)
		measure_flood(&floods[i], 0);
}

void bench_latency(void)
{
	printf("\nLock lost until blanked, us, of %d edges. The second floor counts a rewrite.\n"
	       "%39s floor median  floor    p99    max\n", SAMPLES, "");

	board_up("boards=1 wired=1");
	use_wire_time();
	measure_floods("By interrupt");
	hogs_start();
	measure_floods("By interrupt, " HOG_TITLE);
	hogs_end();
	board_down();

	puts("By polling every 100 ms");
	board_up("boards=1");
	use_wire_time();
	measure_flood(&(struct flood){ "  one monitor" }, 100);
	board_down();

	board_up("boards=60 mux=1");
	use_wire_time();
	run_shell("for c in ka2504 kb2512; do echo -1 >$SIM/../board1/$c/fail; done");
	measure_flood(&(struct flood){ "  one of 60 monitors, another one dead" }, 100);
	board_down();
}
