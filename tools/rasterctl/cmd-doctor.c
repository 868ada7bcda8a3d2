// SPDX-License-Identifier: GPL-2.0-only
/* doctor: walks from the kernel's modules to the user's permissions. */

#include <endian.h>
#include <errno.h>
#include <glob.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "commands.h"
#include "report.h"
#include "status.h"
#include "store.h"

#define KA2504_MAX_HZ	200000

static unsigned int problems;

/* Frees @cause; the format is that of the cure. */
static __printf(3, 4) void problem(const char *id, char *cause, const char *fmt, ...)
{
	va_list args;
	char *cure;

	va_start(args, fmt);
	cure = vformat(fmt, args);
	va_end(args);

	say("Problem: %s\n   Cure: %s\n", cause, cure);
	report_append("problems", json_pack("{ss so so}", "id", id, "cause", json_text(cause),
					    "cure", json_text(cure)));
	problems++;
	free(cause);
	free(cure);
}

static bool is_loaded(enum kind kind)
{
	char *path = find_path("/sys/bus/%s/drivers/%s", tables[kind].bus, tables[kind].name);
	bool found = path;

	free(path);

	return found;
}

static bool is_installed(const char *release, const char *module)
{
	char *path = format("/lib/modules/%s/modules.dep", release);
	char *name = format("/%s.ko", module), *line = NULL;
	FILE *file = fopen(path, "re");
	bool found = false;
	size_t size;

	while (file && !found && getline(&line, &size, file) > 0)
		found = strstr(line, name);

	if (file)
		fclose(file);
	free(line);
	free(name);
	free(path);

	return found;
}

/* Secure Boot works through one of these two. */
static bool signatures_enforced(void)
{
	char text[64];

	if (read_line(text, sizeof(text), "/sys/module/module/parameters/sig_enforce") &&
	    text[0] == 'Y')
		return true;

	return read_line(text, sizeof(text), "/sys/kernel/security/lockdown") &&
	       !strstr(text, "[none]");
}

/* @needed: a device is waiting for it. */
static void check_module(enum kind kind, bool needed)
{
	const char *name = tables[kind].name;
	struct utsname system;

	if (is_loaded(kind))
		return;

	uname(&system);
	if (!is_installed(system.release, name))
		problem("no-module",
			format("there is no module %s for this kernel, %s", name, system.release),
			"sudo apt install linux-headers-%s raster-dkms; sudo dkms autoinstall",
			system.release);
	else if (needed && signatures_enforced())
		problem("secure-boot",
			format("%s is not loaded, and this kernel refuses modules that no trusted key has signed, as under Secure Boot",
			       name),
			"sudo mokutil --import /var/lib/dkms/mok.pub, then reboot and enrol the key");
	else if (needed)
		problem("not-loaded", format("the module %s is not loaded", name),
			"sudo modprobe %s", name);
}

static bool describes(const char *dir, enum kind kind)
{
	char alias[256];

	read_line(alias, sizeof(alias), "%s/modalias", dir);

	return strstr(alias, tables[kind].name) || (kind == KA2504 && strstr(alias, "s1d2504a01"));
}

/* Returns the number of devices of this kind that the board describes. */
static unsigned int check_devices(enum kind kind)
{
	char *pattern = format("/sys/bus/%s/devices/*", tables[kind].bus);
	unsigned int count = 0;
	glob_t found = { };

	glob(pattern, 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *dir = found.gl_pathv[i];
		char *driver = find_path("%s/driver", dir);

		if (describes(dir, kind) && ++count && !driver && is_loaded(kind))
			problem("not-bound",
				format("the %s driver did not take %s", tables[kind].name,
				       basename(dir)),
				"'dmesg | grep %s' says why; if the monitor was off, switch it on and as root: echo %s > /sys/bus/%s/drivers/%s/bind",
				tables[kind].name, basename(dir), tables[kind].bus,
				tables[kind].name);
		free(driver);
	}

	globfree(&found);
	free(pattern);

	return count;
}

/* The nearest clock-frequency above a device, which looks past any multiplexer; or 0 */
static uint32_t bus_hz(const struct chip *chip)
{
	char *dir = realpath(chip->dir, NULL), *slash;
	uint32_t cell = 0;

	while (dir && !cell && (slash = strrchr(dir, '/'))) {
		char *path;
		FILE *file;

		*slash = '\0';
		path = format("%s/of_node/clock-frequency", dir);
		file = strstr(dir, "/i2c-") ? fopen(path, "re") : NULL;
		if (file && fread(&cell, sizeof(cell), 1, file) != 1)
			cell = 0;
		if (file)
			fclose(file);
		free(path);
	}
	free(dir);

	return be32toh(cell);
}

static void check_chip(const struct chip *chip)
{
	unsigned int before = problems;
	uint32_t hz = chip->kind == KA2504 ? bus_hz(chip) : 0;

	if (!chip->node)
		problem("no-node",
			format("%s has no V4L2 node: the kernel lacks CONFIG_VIDEO_V4L2_SUBDEV_API",
			       chip->name),
			"build the kernel with CONFIG_VIDEO_CAMERA_SENSOR=y, which selects it; until then use %s/controls",
			chip->dir);
	else if (access(chip->node, R_OK | W_OK))
		problem("no-permission", format("cannot use %s: %s", chip->node, strerror(errno)),
			"sudo adduser $USER video, then log in again; the node's group comes from Raster's udev rules");

	if (hz > KA2504_MAX_HZ)
		problem("bus-too-fast",
			format("the bus of %s runs at %u Hz, and the chip takes %u Hz",
			       chip->name, hz, KA2504_MAX_HZ),
			"lower the bus's clock-frequency; on a Raspberry Pi, dtparam=i2c_arm_baudrate=100000 in config.txt");

	if (status_absent(chip))
		problem("absent", format("%s has not answered since its driver bound", chip->name),
			"switch the monitor on, or check its supplies and wiring");

	if (problems == before)
		say("OK: %s is at %s\n", chip->name, chip->node);
}

int cmd_doctor(const struct options *options, struct chips *chips)
{
	unsigned int described[NUM_KINDS], total = 0;

	report_set("problems", json_array());

	for_each_kind(kind) {
		described[kind] = check_devices(kind);
		total += described[kind];
	}

	for_each_kind(kind) {
		if (described[kind] || (!total && !problems))
			check_module(kind, described[kind]);
	}

	if (!total)
		problem("no-device",
			format("no device is described, and the drivers never probe for one"),
			"add dtoverlay=raster-crt or dtoverlay=raster-add8502 to config.txt; or as root: echo kb2512 0x46 > /sys/bus/i2c/devices/i2c-N/new_device, and likewise ka2504 0x6e");

	chips_scan(chips);
	for_each_chip(chips, chip)
		check_chip(chip);

	if (access(PROFILE_DIR, W_OK) && errno == EACCES)
		problem("no-permission", format("cannot save in " PROFILE_DIR),
			"sudo adduser $USER video, then log in again");

	return problems ? fail("%u problem%s found", problems, problems == 1 ? "" : "s") : 0;
}
