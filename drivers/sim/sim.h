/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A simulated board: an I2C bus with a KA2504 and a KB2512, an SPI bus with an ADD8502, their
 * pins and supplies, and a chassis. The models are written from the data sheets independently of
 * the drivers, so they must share no definition with them.
 */

#ifndef RASTER_SIM_H
#define RASTER_SIM_H

#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/ktime.h>
#include <linux/rtmutex.h>
#include <linux/seq_file.h>
#include <linux/spi/spi.h>
#include <linux/workqueue.h>

#include "sim-chassis.h"
#include "sim-safety.h"

#define SIM_MAX_BOARDS		64
/* Board N has I2C bus and SPI bus number SIM_FIRST_BUS + N. */
#define SIM_FIRST_BUS		100
#define SIM_KA2504_ADDRESS	0x6e
#define SIM_KB2512_ADDRESS	0x46
#define SIM_MCP23008_ADDRESS	0x20
#define SIM_PCA9685_ADDRESS	0x40
#define SIM_STATUS_H_UNLOCKED	0x80
#define SIM_STATUS_XRAY		0x20
/* The time that the PLL takes to lock, unless a test sets another */
#define SIM_LOCK_MS		10
/* How long the gate stays open after a rising edge of the heartbeat */
#define SIM_GATE_MS		500

#define SIM_LOG_EVENTS		4096
#define SIM_EVENT_BYTES		20
#define SIM_LINE_SIZE		96
#define SIM_FOREVER		(-1)
/* An I2C adapter's usual timeout */
#define SIM_HANG_MS		1000

enum sim_chip_id {
	SIM_KA2504,
	SIM_KB2512,
	SIM_ADD8502,
	SIM_NUM_CHIPS,
	/* The chassis has pins and a device, but is on no bus. */
	SIM_CHASSIS = SIM_NUM_CHIPS,
	SIM_NUM_DEVICES,
	/* The chassis's expanders, whose drivers are the kernel's own */
	SIM_MCP23008 = SIM_NUM_DEVICES,
	SIM_PCA9685,
};

#define SIM_NUM_EXPANDERS	2

enum sim_supply_id {
	SIM_KA2504_VCC,
	SIM_KB2512_VDD,
	SIM_KB2512_VCC,
	SIM_ADD8502_VL,
	SIM_ADD8502_VDD,
	SIM_NUM_SUPPLIES
};

/* The board's pins. The values are also their GPIO line numbers. */
enum sim_pin {
	SIM_HLOCKOUT,
	SIM_PSK,
	SIM_GS1,
	SIM_GS2,
	SIM_REV1,
	SIM_REV2,
	SIM_CM,
	SIM_CV4,
	SIM_HSYNC,
	SIM_VSYNC,
	SIM_S0,
	SIM_S1,
	SIM_S2,
	SIM_DEGAUSS,
	SIM_HEARTBEAT,
	SIM_NUM_PINS
};

enum sim_i2c_kind {
	SIM_I2C_PLAIN,
	SIM_I2C_SMBUS_BLOCK,
	SIM_I2C_SMBUS_BYTE,
};

enum sim_event_kind {
	SIM_WRITE,
	SIM_READ,
	SIM_FAILED,
	SIM_LEVEL,
};

/**
 * struct sim_config - how to build a board that no device tree describes
 * @wired: the drivers control the supplies and pins; otherwise those are tied on
 * @shared_12v: the amplifier takes its 12 V from the deflection processor's rail
 * @chassis: the monitor has a chassis, whose pins are wired whatever @wired says
 * @heartbeat: the monitor has the gate: see sim-gate.c
 * @heartbeat_pin: the KB2512's driver gets the heartbeat pin, with or without a gate behind it
 * @expanders: the chassis's outputs are on an MCP23008 and a PCA9685; only with a device
 *	tree
 * @divider: what the chassis's H sync is divided by, or 0 for SIM_DIVIDER
 * @unwired: a mask of the pins that no driver gets
 * @populate: create the devices, as firmware would
 * @i2c_kind: what the I2C adapter can do
 * @max_write_len: the adapter's longest write, or 0 for no limit
 * @muxed: the I2C bus is one channel of a multiplexer that the boards share
 */
struct sim_config {
	bool wired;
	bool shared_12v;
	bool chassis;
	bool heartbeat;
	bool heartbeat_pin;
	bool expanders;
	unsigned int divider;
	unsigned long unwired;
	bool populate;
	enum sim_i2c_kind i2c_kind;
	unsigned int max_write_len;
	bool muxed;
};

/**
 * struct sim_event - one log entry: a transfer to a chip, or a change of a pin or supply
 * @time: when it was complete
 * @task: the process that caused it
 * @by_kthread: that is a kernel thread
 * @chip: which chip
 * @kind: a transfer, or a pin's or supply's new level
 * @name: the name of the pin or supply, for SIM_LEVEL
 * @len: the number of bytes that arrived; for SIM_LEVEL, the new level
 * @bytes: the first bytes that arrived, without the I2C address
 * @changed: the bytes changed a register of one of the three chips
 */
struct sim_event {
	ktime_t time;
	pid_t task;
	bool by_kthread;
	enum sim_chip_id chip;
	enum sim_event_kind kind;
	const char *name;
	unsigned int len;
	u8 bytes[SIM_EVENT_BYTES];
	bool changed;
};

/**
 * struct sim_fault - transfers that are to fail
 * @skip: how many transfers succeed first
 * @count: how many transfers then fail, or SIM_FOREVER
 * @bytes: how many bytes of each failing write still reach the chip
 * @writes_only: reads succeed, and are not counted
 * @reads_ones: writes succeed, and are not counted. A read is acknowledged and then gives
 *	FF, as when the chip loses its supply just then.
 * @hangs: each failing transfer holds the bus for SIM_HANG_MS, and then times out
 * @reports_no_chip: a transfer that hangs ends with -ENXIO instead of a timeout, as on a
 *	bit-banging adapter
 */
struct sim_fault {
	unsigned int skip;
	int count;
	unsigned int bytes;
	bool writes_only;
	bool reads_ones;
	bool hangs;
	bool reports_no_chip;
};

/*
 * One chip's bus traffic. @bytes includes I2C addresses. @bits also includes acknowledges,
 * starts and stops.
 */
struct sim_counters {
	u64 transfers;
	u64 bytes;
	u64 bits;
	u64 failed;
};

/* A count of violations or of harm, with the message for the most recent one */
struct sim_incidents {
	unsigned int count;
	char last[SIM_LINE_SIZE];
};

struct sim_board;
struct sim_i2c;

/**
 * enum sim_reading - a point in which a chip can read its data sheet otherwise than the drivers do
 * @SIM_B_PLUS_REGISTER: the KB2512 takes B+ from register 0B
 * @SIM_RESET_BIT: its X-ray reset bit acts while it is 0
 * @SIM_REFRESH_BIT: its detection refresh bit acts while it is 0
 * @SIM_CORRECTION_BIT: bit 6 enables its S and C correction
 * @SIM_PINCUSHION_BIT: its pincushion correction is always on
 * @SIM_AUTO_INCREMENT: the KA2504 takes further bytes as data for the following registers
 * @SIM_OFFSET_BITS: a bit of 0 switches a cut-off offset current on
 * @SIM_GLITCHES: every write disturbs a chip's outputs
 * @SIM_NUM_READINGS: the number of these
 */
enum sim_reading {
	SIM_B_PLUS_REGISTER,
	SIM_RESET_BIT,
	SIM_REFRESH_BIT,
	SIM_CORRECTION_BIT,
	SIM_PINCUSHION_BIT,
	SIM_AUTO_INCREMENT,
	SIM_OFFSET_BITS,
	SIM_GLITCHES,
	SIM_NUM_READINGS
};

/**
 * struct sim_model - a kind of chip; the board is locked for every call
 * @name: the chip's name in the log and in debugfs
 * @max_hz: the chip's fastest bus clock, which sets a transfer's duration with wire_time
 * @responds: returns whether the chip has the supplies that its bus interface needs; NULL
 *	if it always has
 * @power: updates the model after one of its supplies has changed
 * @write: receives one transfer; @whole is false if a fault cut it short
 * @read: answers a read
 * @show_registers: prints the debugfs file "registers"
 * @show_outputs: prints the debugfs file "outputs"
 * @show_pins: optional: prints the debugfs file "pins"
 */
struct sim_model {
	const char *name;
	unsigned int max_hz;
	bool (*responds)(struct sim_board *board);
	void (*power)(struct sim_board *board);
	void (*write)(struct sim_board *board, const u8 *buf, unsigned int len, bool whole);
	void (*read)(struct sim_board *board, u8 *buf, unsigned int len);
	void (*show_registers)(struct sim_board *board, struct seq_file *s);
	void (*show_outputs)(struct sim_board *board, struct seq_file *s);
	void (*show_pins)(struct sim_board *board, struct seq_file *s);
};

/*
 * What every chip on a bus has. @device is the name that the kernel gives its device, and
 * @written_at the time of a driver's last write.
 */
struct sim_chip {
	struct sim_board *board;
	const struct sim_model *model;
	enum sim_chip_id id;
	char device[24];
	struct sim_fault fault;
	struct sim_counters counters;
	ktime_t written_at;
};

/* One supply pin of a chip. Its rail is on while the regulator is @enabled and it is not @cut. */
struct sim_supply {
	struct sim_board *board;
	const char *name;
	enum sim_chip_id chip;
	bool enabled;
	bool cut;
};

/*
 * A sync signal. A frequency of 0 means no signal. Composite sync carries H and V on the
 * KB2512's pin 1. @v_thousandths is the fraction of the frame rate, in millihertz.
 */
struct sim_sync {
	unsigned int h_hz;
	unsigned int v_hz;
	bool composite;
	bool h_negative;
	bool v_negative;
	unsigned int v_thousandths;
};

struct sim_ka2504 {
	u8 regs[9];
};

/**
 * struct sim_kb2512 - the deflection processor and its surroundings
 * @regs: the registers
 * @f0_hz: F0, as the board's resistor and capacitor set it
 * @v_lock_without_ramp: vertical lock holds while the ramp is off; the data sheet allows
 *	either behaviour
 * @sync: the signal on the sync inputs
 * @xray_input: pin 25 is above its threshold
 * @xray_latch: the protection has tripped
 * @detected: the three latched sync detection bits of the status byte
 * @detecting_since: since when the detectors have seen @sync unchanged
 * @resets: how often the X-ray reset bit has been set
 * @b_plus_peak: the highest B+ code written
 */
struct sim_kb2512 {
	u8 regs[16];
	u32 f0_hz;
	bool v_lock_without_ramp;
	struct sim_sync sync;
	bool xray_input;
	bool xray_latch;
	u8 detected;
	ktime_t detecting_since;
	unsigned int resets;
	unsigned int b_plus_peak;
};

/**
 * struct sim_pll - the deflection processor's line PLL
 * @lock_ms: how long it takes to pull in
 * @hz: the line rate that the PLL has locked to or is pulling in to, or 0
 * @since: when it began to pull in, or 0 once it has locked
 * @locked: it has pulled in
 * @detector: the lock that HLOCKOUT and the status byte report; it chatters until @locked
 * @changed: called for each step of the chatter, with the board locked
 * @timer: queues @work at each step of the chatter
 * @work: calls @changed
 */
struct sim_pll {
	u32 lock_ms;
	unsigned int hz;
	ktime_t since;
	bool locked;
	bool detector;
	void (*changed)(struct sim_board *board);
	struct hrtimer timer;
	struct work_struct work;
};

/* The monostable is @open until @closes_at. Its @timer then queues @work. */
struct sim_gate {
	bool open;
	ktime_t closes_at;
	struct hrtimer timer;
	struct work_struct work;
};

/* In both expanders, @pointer is the register that the next byte goes to or comes from. */
struct sim_mcp23008 {
	u8 regs[11];
	u8 pointer;
};

struct sim_pca9685 {
	u8 regs[256];
	u8 pointer;
};

/* Index 0 is DAC A. @updates counts the words that changed a DAC register. */
struct sim_add8502 {
	u16 input[2];
	u16 dac[2];
	bool asleep;
	unsigned int updates;
};

/**
 * struct sim_board - one board
 * @dev: the platform device
 * @id: the board's number
 * @config: how it is built
 * @adapter: the I2C bus, or NULL while a test has removed it
 * @i2c: the adapter's private data; NULL if the board is behind the multiplexer
 * @spi: the SPI bus
 * @gpio: the pins
 * @irq: HLOCKOUT's interrupt
 * @wire_time: transfers take as long as they would on a wire
 * @i2c_hz: the I2C clock for @wire_time, or 0 for each chip's fastest
 * @stuck_low: SDA is held low, so every byte reads as 0 and seems acknowledged
 * @quiet: violations and harm are deliberate, so the kernel log does not get them
 * @lock: guards all below; it is the innermost lock, inside those of the buses.
 *	It passes priority on, so that the simulator adds no inversion of its own.
 * @chips: the bus state of the KA2504, the KB2512 and the ADD8502
 * @expanders: the bus state of the MCP23008 and the PCA9685, used if @config has them
 * @ka2504: the amplifier
 * @kb2512: the deflection processor
 * @pll: the deflection processor's line PLL
 * @gate: the gate, if @config has it
 * @other_reading: the points in which the chips contradict the drivers
 * @add8502: the grayscale generator
 * @chassis: the rest of the monitor, if @config has it
 * @mcp23008: the expander that drives the chassis's switches
 * @pca9685: the expander that drives the chassis's PWMs
 * @chassis_device: the name that the kernel gives the chassis's device
 * @supplies: the rails
 * @pins: a mask of the pins that are high
 * @log: a ring of SIM_LOG_EVENTS
 * @logged: the number of events since the log was cleared
 * @violations: how often a chip received something that its data sheet forbids
 * @tube: the state of the CRT's circuits, which the models keep up to date
 * @safety: the safety checker, which watches @tube
 * @harm: how often the safety checker has found a rule broken
 */
struct sim_board {
	struct device *dev;
	int id;
	struct sim_config config;
	struct i2c_adapter *adapter;
	struct sim_i2c *i2c;
	struct spi_controller *spi;
	struct gpio_chip gpio;
	int irq;
	bool wire_time;
	u32 i2c_hz;
	bool stuck_low;
	bool quiet;

	struct rt_mutex lock; /* see above */
	struct sim_chip chips[SIM_NUM_CHIPS];
	struct sim_chip expanders[SIM_NUM_EXPANDERS];
	struct sim_ka2504 ka2504;
	struct sim_kb2512 kb2512;
	struct sim_pll pll;
	struct sim_gate gate;
	bool other_reading[SIM_NUM_READINGS];
	struct sim_add8502 add8502;
	struct sim_chassis chassis;
	struct sim_mcp23008 mcp23008;
	struct sim_pca9685 pca9685;
	char chassis_device[24];
	struct sim_supply supplies[SIM_NUM_SUPPLIES];
	unsigned long pins;
	struct sim_event *log;
	unsigned long logged;
	struct sim_incidents violations;
	struct sim_tube tube;
	struct sim_safety safety;
	struct sim_incidents harm;
};

/* Returns what an oscilloscope that shows the last 200 ms adds to a reading of the chip's pins. */
static inline const char *sim_chip_glitches(const struct sim_chip *chip)
{
	bool written = ktime_ms_delta(ktime_get(), chip->written_at) < 200;

	return written && chip->board->other_reading[SIM_GLITCHES] ? " with glitches" : "";
}

extern const struct sim_model sim_ka2504_model;
extern const struct sim_model sim_kb2512_model;
extern const struct sim_model sim_add8502_model;
extern const struct sim_model sim_mcp23008_model;
extern const struct sim_model sim_pca9685_model;

/* Exported for tests. These take the board's lock. */
struct sim_board *sim_board_create(const struct sim_config *config);
void sim_board_destroy(struct sim_board *board);
void sim_set_sync(struct sim_board *board, const struct sim_sync *sync);
void sim_set_xray_input(struct sim_board *board, bool high);
void sim_set_fault(struct sim_chip *chip, const struct sim_fault *fault);
void sim_stray_write(struct sim_chip *chip, const u8 *buf, unsigned int len);
void sim_cut_supply(struct sim_supply *supply, bool cut);
void sim_set_heartbeat(struct sim_board *board, bool high);
void sim_set_width_pwm(struct sim_board *board, bool on);
void sim_cut_wire(struct sim_board *board, struct sim_sync_pin *wire, bool cut);
int sim_set_adapter(struct sim_board *board, bool present);
void sim_set_suspended(struct sim_board *board, bool asleep);
unsigned int sim_get_harm_count(struct sim_board *board);
void sim_log_clear(struct sim_board *board);
bool sim_log_get(struct sim_board *board, unsigned long index, struct sim_event *event);
void sim_event_format(const struct sim_event *event, char line[SIM_LINE_SIZE]);

/* sim-chassis.c; with the board locked */
void sim_chassis_update(struct sim_board *board);
void sim_chassis_show_outputs(struct sim_board *board, struct seq_file *s);

/* sim-chip.c */
void sim_chips_init(struct sim_board *board);
int sim_transfer(struct sim_chip *chip, u8 *buf, unsigned int len, bool read);
int sim_i2c_message(struct sim_board *board, u16 address, u8 *buf, unsigned int len, bool read);
int sim_i2c_transfer(struct sim_board *board, struct i2c_msg *msgs, int num);

/* sim-debugfs.c */
void sim_debugfs_init(void);
void sim_debugfs_exit(void);
int devm_sim_debugfs_add(struct sim_board *board);

/* sim-gate.c */
int devm_sim_gate_add(struct sim_board *board);
void sim_gate_update(struct sim_board *board);

/* sim-gpio.c */
int devm_sim_gpio_add(struct sim_board *board);

/* sim-i2c.c */
int devm_sim_i2c_add(struct sim_board *board);

/* sim-kb2512.c; with the board locked */
void sim_kb2512_update(struct sim_board *board);

/* sim-log.c; with the board locked */
struct sim_event *sim_log_bytes(struct sim_chip *chip, enum sim_event_kind kind, const u8 *buf,
				unsigned int len);
void sim_log_level(struct sim_board *board, enum sim_chip_id chip, const char *name, bool high);
__printf(2, 3) void sim_report_violation(struct sim_board *board, const char *fmt, ...);
__printf(2, 3) void sim_report_harm(struct sim_board *board, const char *fmt, ...);

/* sim-mux.c */
int sim_mux_init(unsigned int channels);
void sim_mux_exit(void);
struct i2c_adapter *sim_mux_attach(struct sim_board *board);

/* sim-pins.c */
extern const char * const sim_pin_names[SIM_NUM_PINS];
enum sim_chip_id sim_pin_owner(enum sim_pin pin);
void sim_set_pin(struct sim_board *board, enum sim_pin pin, bool high);

/* sim-pll.c */
int devm_sim_pll_add(struct sim_board *board, void (*changed)(struct sim_board *board));
void sim_pll_update(struct sim_pll *pll, unsigned int hz);

/* sim-populate.c */
int devm_sim_populate(struct sim_board *board);
struct fwnode_handle *sim_create_chassis_node(struct sim_board *board,
					      struct fwnode_handle *deflection,
					      const struct property_entry *props);
struct device *sim_add_chassis(struct sim_board *board, struct fwnode_handle *node);
void sim_remove_chassis(void *dev);

/* sim-pwm.c */
int devm_sim_pwm_add(struct sim_board *board);

/* sim-safety.c; with the board locked */
void sim_safety_check(struct sim_board *board);
void sim_safety_note_b_plus(struct sim_board *board, u8 code);
void sim_safety_note_status(struct sim_board *board, int status);
void sim_safety_note_transfer(struct sim_chip *chip, bool fault_injected, bool hung);
void sim_safety_note_binding(struct sim_chip *chip, enum sim_binding binding);

/* sim-safety-chassis.c */
void sim_safety_check_chassis(struct sim_board *board, const struct sim_tube *was,
			      const struct sim_tube *now);

/* sim-safety-drivers.c */
int devm_sim_safety_add(struct sim_board *board);
void sim_safety_read_poll_interval(struct sim_board *board);

/* sim-spi.c */
int devm_sim_spi_add(struct sim_board *board);

/* sim-supply.c */
int devm_sim_supplies_add(struct sim_board *board);

/* sim-sync-pins.c */
int devm_sim_sync_pins_add(struct sim_board *board);
void sim_sync_pins_update(struct sim_board *board);

/* Returns the rail that feeds supply pin @id. Two pins can share one rail. */
static inline enum sim_supply_id sim_rail_of(const struct sim_board *board, enum sim_supply_id id)
{
	return id == SIM_KA2504_VCC && board->config.shared_12v ? SIM_KB2512_VCC : id;
}

static inline bool sim_gate_is_closed(const struct sim_board *board)
{
	return board->config.heartbeat && !board->gate.open;
}

static inline bool sim_supply_is_on(const struct sim_board *board, enum sim_supply_id id)
{
	const struct sim_supply *rail = &board->supplies[sim_rail_of(board, id)];
	bool gated = id == SIM_KA2504_VCC || id == SIM_KB2512_VCC;

	return rail->enabled && !rail->cut && !(gated && sim_gate_is_closed(board));
}

static inline bool sim_chip_responds(struct sim_chip *chip)
{
	return !chip->model->responds || chip->model->responds(chip->board);
}

/*
 * Returns whether the KB2512's driver is able to stop the beam safely. For that it must be
 * bound, reach its chip, and be able to tell that video is blanked.
 */
static inline bool sim_driver_can_stop_beam(const struct sim_board *board)
{
	const struct sim_safety *safety = &board->safety;

	if (safety->deflection.binding == SIM_UNBOUND || safety->deflection.failures)
		return false;
	if (safety->amplifier.binding == SIM_UNBOUND)
		return !safety->last_tube.video_on && !safety->blanking_unconfirmed;

	return !safety->amplifier.failures &&
	       !board->supplies[sim_rail_of(board, SIM_KA2504_VCC)].cut;
}

#endif
