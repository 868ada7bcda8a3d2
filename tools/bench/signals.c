// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures the time from a change of signal until the picture is back, with 'rasterctl watch'
 * running.
 */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "bench.h"

#define CHANGES		30
#define GIVE_UP_MS	4000
/* Changes that follow each other faster than this for long are taken for a loose cable. */
#define PAUSE_US	3000000
#define SLOWEST_MS	900

/* A video source: its text for the simulator's sync file, and the v_size that is saved for it */
struct source {
	const char *sync;
	int v_size;
};

static const struct source vga = { "separate 31469 60 - -", 50 };

/*
 * The changes to and from VGA, with the target for each one's median, without and with a safe B+
 * code. A lower frame rate looks like lost edges at first, so it takes longer to detect.
 */
static const struct change {
	const char *title;
	struct source other;
	int median_ms[2];
} changes[] = {
	{ "48 kHz, other S-capacitors", { "separate 48363 60 - -", 60 }, { 700, 500 } },
	{ "34 kHz, the same S-capacitors", { "separate 33750 60 - -", 70 }, { 700, 500 } },
	{ "70 Hz, the same line rate", { "separate 31469 70.087 - +", 80 }, { 750, 650 } },
};

static double now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static void wait_for_video(long video, double since)
{
	while (read_number("video", SIM_DIR "/ka2504/outputs") != video) {
		if (now_ms() - since > GIVE_UP_MS)
			errx(1, "the picture did not %s", video ? "return" : "go");
		sleep_us(1000);
	}
}

/* Switches to that source, and returns the milliseconds until the picture is back. */
static double change_to(const struct source *source)
{
	double since = now_ms();

	write_text(source->sync, SIM_DIR "/sync");
	wait_for_video(0, since);
	wait_for_video(1, since);

	return now_ms() - since;
}

/* Returns the v_size that the simulated KB2512 has, in bits 6 to 0 of register 05. */
static int v_size_on_chip(void)
{
	unsigned int byte;
	char text[128];

	read_text(text, sizeof(text), SIM_DIR "/kb2512/registers");
	if (sscanf(text, "%*x %*x %*x %*x %*x %x", &byte) != 1)
		errx(1, "cannot read the KB2512's registers");

	return byte & 0x7f;
}

static void save_settings(const struct source *source)
{
	change_to(source);
	run_shell("rasterctl set v_size=%d >/dev/null && rasterctl -d i2c-100 save --mode >/dev/null",
		  source->v_size);
}

static void measure(const struct change *change, bool has_safe_code)
{
	const struct source *other = &change->other;
	unsigned int seed = 1, late = 0;
	double ms[CHANGES];

	save_settings(other);
	save_settings(&vga);

	for (int i = 0; i < CHANGES; i++) {
		const struct source *source = i % 2 ? &vga : other;

		sleep_us(PAUSE_US + rand_r(&seed) % 100000);
		ms[i] = change_to(source);
		if (v_size_on_chip() != source->v_size)
			late++;
	}

	sort_doubles(ms, CHANGES);
	printf("  %-40s %6.0f %6.0f %6.0f %6u  %s\n", change->title, ms[0], ms[CHANGES / 2],
	       ms[CHANGES - 1], late,
	       check_target(ms[CHANGES / 2] <= change->median_ms[has_safe_code] &&
			    ms[CHANGES - 1] <= SLOWEST_MS && !late));
}

void bench_signals(void)
{
	/* Only a device tree can give the board a safe B+ code. */
	bool has_safe_code = !access("/proc/device-tree/raster-sim", F_OK);

	printf("\nChange of signal until the picture is back, ms, of %d changes from 31 kHz and back.\n"
	       "\"late\" counts the pictures that came before their settings.\n%-42s %6s %6s %6s %6s\n",
	       CHANGES, has_safe_code ? "With a safe B+ code" : "With no safe B+ code",
	       "least", "median", "most", "late");

	board_up(has_safe_code ? "" : "boards=1 wired=1 chassis=1");
	use_wire_time();
	run_shell("rasterctl watch >/dev/null & echo $! >/run/watch");

	for (size_t i = 0; i < ARRAY_SIZE(changes); i++)
		measure(&changes[i], has_safe_code);

	run_shell("kill $(cat /run/watch); sleep 1; rm /var/lib/raster/*");
	board_down();
}
