// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "base/alloc.h"
#include "base/report.h"
#include "display/connector.h"
#include "monitor/chassis.h"
#include "monitor/status.h"
#include "settings/current-input.h"

static void give_up(struct current_input *input, unsigned int layers)
{
	input->unknown |= layers;
	free(input->why);
	input->why = xasprintf("%s", last_failure());
}

/*
 * @input is all zero, or from an earlier call. Opening the display has side effects, so
 * @layers has only those that matter to the caller.
 */
void current_input_read(struct current_input *input, const struct chip_list *chips,
			const char *connector, unsigned int layers)
{
	bool measured = layers & LAYER_BIT(LAYER_SIGNAL) &&
			(chassis_measures_signal(chips) || status_awaits_chassis(chips));
	unsigned int shown = layers & (LAYER_BIT(LAYER_MODE) |
				       (measured ? 0 : LAYER_BIT(LAYER_SIGNAL)));

	current_input_free(input);
	*input = (struct current_input){ };

	input->no_display = shown && display_read_selector(connector, &input->selector);
	if (input->no_display)
		give_up(input, shown);

	/* The source need not be this board, so its mode says nothing then. */
	if (measured) {
		input->selector.signal = (struct signal){ };
		if (chassis_read_signal(chips, true, &input->selector.signal))
			give_up(input, LAYER_BIT(LAYER_SIGNAL));
	}
}

/* Sets the JSON keys for what @selector has. */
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
	free(input->why);
	input->why = NULL;
}
