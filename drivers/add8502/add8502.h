/* SPDX-License-Identifier: GPL-2.0-only */
/* Declarations that the ADD8502 driver's files share. */

#ifndef ADD8502_H
#define ADD8502_H

#include "add8502-levels.h"
#include "raster.h"

#define ADD8502_MAX_WORDS	3

/* The commands of data sheet Table II. All but LOAD_A, LOAD_B and SLEEP wake the chip. */
enum add8502_command {
	ADD8502_LOAD_A = 0x1,
	ADD8502_LOAD_B = 0x2,
	ADD8502_UPDATE = 0x8,
	ADD8502_LOAD_A_UPDATE = 0x9,
	ADD8502_LOAD_B_UPDATE = 0xa,
	ADD8502_SLEEP = 0xe,
	ADD8502_LOAD_BOTH_UPDATE = 0xf,
};

/* One 16-bit SPI word */
struct add8502_word {
	enum add8502_command command;
	unsigned int code;
};

/*
 * The two input registers, and whether the chip is asleep. While it is awake, the DAC registers
 * equal the input registers.
 */
struct add8502_dac_state {
	unsigned int a;
	unsigned int b;
	bool asleep;
};

enum add8502_supply {
	ADD8502_VL,
	ADD8502_VDD,
};

enum add8502_pin {
	ADD8502_PSK,
	ADD8502_GS1,
	ADD8502_GS2,
	ADD8502_REV1,
	ADD8502_REV2,
	ADD8502_CM,
	ADD8502_CV4,
	ADD8502_NUM_PINS
};

/**
 * struct add8502 - one grayscale generator
 * @chip: the core's state, whose lock guards everything that changes after probe
 * @map: sends one word, with the command as the register
 * @pins: the GPIO for each control pin; NULL for those that are not wired
 * @taps: the resistor string's tap points, which depend on the chip's mask option
 * @in_chip: what the chip holds; valid unless it needs a rewrite
 * @asserted: a mask of the pins that were last set to logical 1
 * @follows_panel: the chip follows the power of a DRM panel
 * @panel_off: that panel has no power, or is about to lose it
 * @state: what status/state shows
 */
struct add8502 {
	struct raster_chip chip;
	struct regmap *map;
	struct gpio_desc *pins[ADD8502_NUM_PINS];
	u32 taps[ADD8502_NUM_TAPS];
	struct add8502_dac_state in_chip;
	unsigned long asserted;
	bool follows_panel;
	bool panel_off;
	struct raster_state state;
};

/* add8502-iio.c */
int devm_add8502_iio_add(struct add8502 *add);

/* add8502-panel.c */
int devm_add8502_follow_panel(struct add8502 *add);

/* add8502-state.c */
extern const struct attribute_group * const add8502_groups[];
void add8502_note_state(struct add8502 *add);
void add8502_notify(struct raster_chip *chip, unsigned int item);

/* add8502-words.c */
unsigned int add8502_plan_words(struct add8502_dac_state *in_chip, bool needs_rewrite,
				const struct add8502_dac_state *want, struct add8502_word *words);

#endif
