/* SPDX-License-Identifier: GPL-2.0-only */
/* A selector: the video mode, signal and preset that choose a profile's sections. */

#ifndef RASTERCTL_SELECTOR_H
#define RASTERCTL_SELECTOR_H

#include "model/mode.h"
#include "model/signal.h"

#define PRESET_SIZE		128
#define SELECTOR_NAME_SIZE	(PRESET_SIZE + 8)

/*
 * The sources of a control's value. Later ones override earlier ones. LAYER_NONE means that nothing
 * sets the control, so it keeps its value.
 */
enum layer {
	LAYER_NONE,
	LAYER_DEFAULT,
	LAYER_BASE,
	LAYER_ESTIMATE,
	LAYER_MODE,
	LAYER_SIGNAL,
	LAYER_PRESET,
	LAYER_WHITE,
};

#define LAYER_BIT(layer)	(1U << (layer))

/*
 * The monitor's current selector may have all three members set. A section's selector has exactly
 * one, or none for a base section.
 */
struct profile_selector {
	struct mode mode;
	struct signal signal;
	char preset[PRESET_SIZE];
};

extern const struct profile_selector base_selector;

enum layer selector_layer(const struct profile_selector *selector);
struct profile_selector selector_for_layer(const struct profile_selector *selector,
					   enum layer layer);
int selector_compare(const struct profile_selector *a, const struct profile_selector *b);
const char *selector_name(const struct profile_selector *selector, char name[SELECTOR_NAME_SIZE]);
int selector_parse(const char *text, struct profile_selector *selector, bool *truncated);
int preset_parse(const char *text, char preset[PRESET_SIZE]);

#endif
