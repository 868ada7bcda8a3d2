// SPDX-License-Identifier: GPL-2.0-only
/* Reads the video mode from DRM, and the signal from the chassis or else from that mode. */

#include <stdlib.h>

#include "base/alloc.h"
#include "base/report.h"
#include "display/connector.h"
#include "monitor/chassis.h"
#include "monitor/status.h"
#include "settings/current-input.h"

/* Marks @layers as unknown, with the last failure as the reason. */
static void mark_unknown(struct current_input *input, unsigned int layers)
{
	input->unknown |= layers;
	free(input->error);
	input->error = xasprintf("%s", last_failure());
}

/*
 * Detects the mode and the signal. @input must be all zero, or the result of an earlier call.
 * @layers is a LAYER_BIT() mask. Opening the display has side effects, so ask only for the layers
 * that are needed.
 */
void current_input_read(struct current_input *input, const struct chip_list *chips,
			const char *connector, unsigned int layers)
{
	bool from_chassis = layers & LAYER_BIT(LAYER_SIGNAL) &&
			    (chassis_measures_signal(chips) || status_chassis_unbound(chips));
	unsigned int display_layers = layers & LAYER_BIT(LAYER_MODE);

	if (!from_chassis)
		display_layers |= layers & LAYER_BIT(LAYER_SIGNAL);

	current_input_free(input);
	*input = (struct current_input){ };

	input->no_display = display_layers && display_read_selector(connector, &input->selector);
	if (input->no_display)
		mark_unknown(input, display_layers);

	/* The video may come from another source, so ignore the signal of this board's mode. */
	if (from_chassis) {
		input->selector.signal = (struct signal){ };
		if (chassis_read_signal(chips, false, &input->selector.signal))
			mark_unknown(input, LAYER_BIT(LAYER_SIGNAL));
	}
}

/* Adds the keys "mode", "signal" and "preset" to the JSON report, for those that @selector has. */
void selector_report(const struct profile_selector *selector)
{
	struct signal signal = signal_rounded(&selector->signal);
	char name[SELECTOR_NAME_SIZE];

	if (mode_name(&selector->mode, name))
		report_set("mode", json_text(name));
	if (signal_name(&signal, name))
		report_set("signal", json_text(name));
	if (selector->preset[0])
		report_set("preset", json_text(selector->preset));
}

void current_input_free(struct current_input *input)
{
	free(input->error);
	input->error = NULL;
}
