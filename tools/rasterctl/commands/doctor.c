// SPDX-License-Identifier: GPL-2.0-only
/*
 * The doctor command: checks the whole set-up, from the kernel modules to the user's permissions.
 */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "commands/commands.h"
#include "commands/doctor.h"
#include "display/connector.h"
#include "monitor/board.h"
#include "monitor/boot-config.h"
#include "monitor/chassis.h"
#include "monitor/status.h"
#include "monitor/system-log.h"
#include "monitor/system.h"
#include "ui/findings.h"

#define NO_DEVICE_CAUSE	"no device is described, and the drivers never probe for one"

/* The fastest I2C clock that each chip accepts */
#define KA2504_MAX_HZ	200000
#define KB2512_MAX_HZ	400000

/* The frame rates in the data sheet's Table 11, for the recommended capacitor on pin 22 */
#define KB2512_MIN_FRAME_HZ	50
#define KB2512_MAX_FRAME_HZ	185
/* The allowance for measuring error, so that a true 50 Hz is never reported as too low */
#define FRAME_RATE_ERROR_HZ	0.05

/*
 * Reports that no module can be built for a 64-bit kernel under a 32-bit system. Advises
 * arm_64bit=0 only if a 32-bit kernel is installed, since the Pi would not boot without one.
 */
static void report_64_bit_kernel(const char *module, const char *release)
{
	char *kernel = boot_find_32_bit_kernel();
	char *cause = xasprintf("there is no module %s: the kernel, %s, has 64 bits, and this 32-bit system has no headers for it",
				module, release);

	if (kernel)
		report_problem("kernel-64-system-32", cause,
			       "add arm_64bit=0 to config.txt, which boots %s; then reboot, and install that kernel's headers",
			       kernel);
	else
		report_problem("kernel-64-system-32", cause,
			       "install the 64-bit edition of the system; no 32-bit kernel for this board was found");
	free(kernel);
}

/* Checks that a driver's module is installed and, if it is @required, that it is loaded. */
static void check_module(enum chip_kind kind, bool required)
{
	const char *name = control_tables[kind].driver;
	struct utsname system;
	bool installed;

	if (driver_is_registered(kind))
		return;

	uname(&system);
	installed = module_is_installed(system.release, name);
	if (!installed && kernel_headers_unavailable(&system))
		report_64_bit_kernel(name, system.release);
	else if (!installed)
		report_problem("no-module",
			       xasprintf("there is no module %s for this kernel, %s", name,
					 system.release),
			       "sudo apt install linux-headers-%s raster-dkms; sudo dkms autoinstall",
			       system.release);
	else if (required && module_signatures_enforced())
		report_problem("secure-boot",
			       xasprintf("%s is not loaded, and this kernel refuses modules that no trusted key has signed, as under Secure Boot",
					 name),
			       "sudo mokutil --import /var/lib/dkms/mok.pub, then reboot and enrol the key");
	else if (required)
		report_problem("not-loaded", xasprintf("the module %s is not loaded", name),
			       "sudo modprobe %s", name);
}

/*
 * Reports each device of this @kind that has no driver bound. Returns how many devices of this
 * kind the board describes, bound or not.
 */
static unsigned int check_devices(enum chip_kind kind)
{
	const char *name = control_tables[kind].driver;
	unsigned int count = 0;
	glob_t found;

	board_list_devices(kind, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *dir = found.gl_pathv[i];

		if (!board_device_is_kind(dir, kind))
			continue;

		count++;
		if (board_has_driver(dir))
			continue;

		if (kind == CHASSIS)
			doctor_check_unbound_chassis(dir);
		else if (driver_is_registered(kind))
			report_problem("not-bound",
				       xasprintf("the %s driver did not take %s", name,
						 basename(dir)),
				       "'dmesg | grep %s' says why; if the monitor was off, switch it on and as root: echo %s > /sys/bus/%s/drivers/%s/bind",
				       name, basename(dir), control_tables[kind].bus, name);
	}

	globfree(&found);

	return count;
}

/*
 * Reports a chip that does not answer on its bus. A write-only chip can be tested only by a
 * transfer, so this asks its driver to send the current values again, which changes nothing.
 * Returns false if the user is not permitted to do that.
 */
static bool check_chip_answers(const struct chip *chip, const struct chip_list *monitor)
{
	bool tested = chip->kind == KB2512 || write_small_file(chip->dir, "resync", "1") ||
		     (errno != EACCES && errno != EPERM && errno != EROFS);
	int error;

	error = status_bus_error(chip);
	if (error && chip->kind == KA2504 && status_withholds_12v(monitor))
		report_problem("no-answer",
			       xasprintf("%s does not answer: it has no 12 V while the heartbeat is off",
					 chip->name),
			       "'rasterctl status' says why the supervisor keeps the tube off");
	else if (error)
		report_problem("no-answer",
			       xasprintf("%s does not answer: %s", chip->name, strerror(error)),
			       "switch the monitor on, or check its supplies and wiring; 'dmesg | grep %s' has more",
			       control_tables[chip->kind].driver);

	return tested;
}

static void check_b_plus_limit(const struct chip *chip)
{
	const struct control *b_plus = chip_field_control(chip, KB2512_B_PLUS);

	if (b_plus && b_plus->range.max == kb2512_fields[KB2512_B_PLUS].max)
		report_warning("no-b-plus-limit",
			       xasprintf("the board gives %s no limit for B+, which sets the anode voltage",
					 chip->name),
			       "add b_plus_max and b_plus_safe to raster-crt in config.txt, or samsung,b-plus-range and samsung,b-plus-safe to the device tree");
}

static void check_bus_clock(const struct chip *chip, uint32_t max_hz)
{
	struct bus_clock clock = board_bus_clock(chip);
	char *cause;

	if (clock.hz <= max_hz)
		return;

	cause = xasprintf("the bus of %s runs at %u Hz, and the chip takes %u Hz", chip->name,
			  clock.hz, max_hz);
	if (clock.by_delay)
		report_problem("bus-too-fast", cause,
			       "raise the bus's i2c-gpio,delay-us to 5; on a Raspberry Pi, use raster-i2c or give i2c-gpio i2c_gpio_delay_us=5 in config.txt");
	else
		report_problem("bus-too-fast", cause,
			       "lower the bus's clock-frequency; on a Raspberry Pi, remove i2c_arm_baudrate or the bus's baudrate from config.txt");
}

static void check_deflection(const struct chip *deflection)
{
	struct deflection_status status;
	char *remedy;

	status_read(deflection, &status);
	if (status.config_error[0])
		report_problem("misconfigured",
			       xasprintf("the device tree gives %s no picture: %s",
					 deflection->name, status.config_error),
			       "correct that property and reboot; on a Raspberry Pi, raspberry-pi.rst in the manual names the parameter of config.txt that sets it");
	if (status.xray)
		report_problem("xray-trip",
			       xasprintf("the X-ray protection of %s has tripped",
					 deflection->name),
			       "find out why the anode voltage was too high; only then, as root: echo 1 > %s/xray_reset",
			       deflection->dir);
	if (!strcmp(status.heartbeat, "none"))
		report_warning("no-heartbeat",
			       xasprintf("%s has no heartbeat, so the tube runs unsupervised until Linux has booted, and after it has crashed",
					 deflection->name),
			       "build the heartbeat's circuit of hardware.rst; then add heartbeat=27 to raster-crt in config.txt, or heartbeat-gpios to the device tree");
	if (!status_service_mode(deflection))
		return;

	remedy = xasprintf("as root: echo 0 > %s/service_mode", deflection->dir);
	report_warning("service-mode",
		       xasprintf("%s is in service mode, so the group video can change B+",
				 deflection->name),
		       remedy);
	free(remedy);
}

/* A reboot forgets a trip, but the journal does not. @alone: this is the board's only KB2512. */
static void check_earlier_trip(const struct chip *deflection, bool alone)
{
	char *line;

	if (chip_read_number(deflection, "status/xray", UNSET) == 1)
		return;

	if (system_log_unreset_trip(alone ? NULL : deflection->device, &line))
		report_text("Not tried: whether %s tripped in an earlier boot; %s\n",
			    deflection->name, last_failure());
	else if (line[0])
		report_problem("earlier-xray-trip",
			       xasprintf("the X-ray protection of %s tripped at %.*s, and nobody has reset it",
					 deflection->name, JOURNAL_STAMP_LENGTH, line),
			       "switch the monitor off, and find out why the anode voltage was too high; only then, as root: echo 1 > %s/xray_reset",
			       deflection->dir);
	free(line);
}

static void check_chip(struct chip *chip, const struct chip_list *monitor)
{
	unsigned int before = reported_problem_count();
	bool tested;

	if (!chip->node)
		report_problem("no-node",
			       xasprintf("%s has no V4L2 node: the kernel lacks CONFIG_VIDEO_V4L2_SUBDEV_API",
					 chip->name),
			       "build the kernel with CONFIG_VIDEO_CAMERA_SENSOR=y, which selects it; until then use %s/controls",
			       chip->dir);
	else if (access(chip->node, R_OK | W_OK))
		report_problem("no-permission",
			       xasprintf("cannot use %s: %s", chip->node, strerror(errno)),
			       "sudo adduser $USER video, then log in again; the node's group comes from Raster's udev rules");

	if (chip->kind == KA2504 || chip->kind == KB2512)
		check_bus_clock(chip, chip->kind == KA2504 ? KA2504_MAX_HZ : KB2512_MAX_HZ);
	tested = check_chip_answers(chip, monitor);
	if (chip->kind == KB2512)
		check_deflection(chip);

	if (reported_problem_count() == before && tested)
		report_text("OK: %s is at %s\n", chip->name, chip->node);
	else if (reported_problem_count() == before)
		report_text("Not tried: %s is at %s; only root can test whether it answers\n",
			    chip->name, chip->node);
	if (!tested)
		report_append("not_tried", json_text(chip->name));

	if (!chip_open(chip) && chip->kind == KB2512)
		check_b_plus_limit(chip);
}

/* Warns of a frame rate to which the KB2512's vertical ramp is not specified to lock. */
static void check_frame_rate(const struct engine *engine)
{
	double hz = -1;
	struct profile_selector selector;

	if (!chips_first(&engine->chips, KB2512))
		return;

	/* The video may come from another source, and only the chassis's driver could tell. */
	if (status_chassis_unbound(&engine->chips))
		return;

	if (chips_first(&engine->chips, CHASSIS)) {
		struct chassis_status status;

		chassis_read(chips_first(&engine->chips, CHASSIS), &status);
		hz = status.frame.hz;
	}
	if (hz < 0 && !display_read_selector(engine_connector(engine), &selector))
		hz = selector.signal.line_hz / selector.signal.lines;

	if (hz > 0 && (hz < KB2512_MIN_FRAME_HZ - FRAME_RATE_ERROR_HZ || hz > KB2512_MAX_FRAME_HZ))
		report_warning("frame-rate",
			       xasprintf("the frame rate of %s is %.2f Hz, and the KB2512 is specified for %d to %d Hz: it may not lock, and the screen then stays dark",
					 engine->chips.list->monitor_name, hz, KB2512_MIN_FRAME_HZ,
					 KB2512_MAX_FRAME_HZ),
			       "set the source to a rate in that range; many PAL consoles and their emulators run at 49.7 Hz, so choose exactly 50 Hz or their 60 Hz mode");
}

static int check_monitor(struct engine *engine, void *data)
{
	doctor_check_chassis(engine);
	check_frame_rate(engine);
	doctor_check_profile(engine);

	return 0;
}

int cmd_doctor(const struct options *options, struct chip_list *chips)
{
	unsigned int described[NUM_CHIP_KINDS], total = 0, problems;

	if (options->report && options->json)
		return fail_usage("--report is a text, so it does not go with --json");
	if (options->report)
		doctor_print_report();

	report_set("problems", json_array());
	report_set("warnings", json_array());

	for_each_chip_kind(kind) {
		described[kind] = check_devices(kind);
		total += described[kind];
	}

	/* If the board describes no device at all, check that the chips' modules are installed. */
	for_each_chip_kind(kind) {
		if (described[kind] || (!total && !reported_problem_count() && kind != CHASSIS))
			check_module(kind, described[kind]);
	}

	doctor_check_raspberry_pi();
	if (!total)
		report_problem("no-device",
			       xasprintf(NO_DEVICE_CAUSE),
			       "add dtoverlay=raster-crt or dtoverlay=raster-add8502 to config.txt; or as root: echo kb2512 0x46 > /sys/bus/i2c/devices/i2c-N/new_device, and likewise ka2504 0x6e");

	chips_scan(chips);
	for_each_monitor(chips, monitor) {
		for_each_chip(&monitor, chip)
			check_chip(chip, &monitor);
		if (chips_first(&monitor, KB2512))
			check_earlier_trip(chips_first(&monitor, KB2512), described[KB2512] == 1);
	}
	engine_run_per_monitor(chips, false, NULL, NULL, check_monitor, NULL);

	doctor_check_storage();
	problems = reported_problem_count();

	return problems ? fail("%u problem%s found", problems, problems == 1 ? "" : "s") : 0;
}
