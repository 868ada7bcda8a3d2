// SPDX-License-Identifier: GPL-2.0-only
/* Parses, prints and compares selectors, which choose the sections of a profile that apply. */

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/report.h"
#include "base/text.h"
#include "model/selector.h"

#define PRESET_WORD	"preset"

const struct profile_selector base_selector;

/* Returns the highest layer for which @selector has a value. */
enum layer selector_layer(const struct profile_selector *selector)
{
	if (selector->preset[0])
		return LAYER_PRESET;
	if (selector->signal.line_hz)
		return LAYER_SIGNAL;
	if (selector->mode.width)
		return LAYER_MODE;

	return LAYER_BASE;
}

/*
 * Returns the selector of the section that holds @selector's settings in @layer. If @selector has
 * no value for that layer, the result is the base selector.
 */
struct profile_selector selector_for_layer(const struct profile_selector *selector,
					   enum layer layer)
{
	struct profile_selector part = { };

	if (layer == LAYER_MODE)
		part.mode = selector->mode;
	else if (layer == LAYER_SIGNAL)
		part.signal = signal_rounded(&selector->signal);
	else if (layer == LAYER_PRESET)
		memcpy(part.preset, selector->preset, sizeof(part.preset));

	return part;
}

/* Compares two selectors. Sections sort as base, then modes, then signals, then presets. */
int selector_compare(const struct profile_selector *a, const struct profile_selector *b)
{
	int order;

	order = strcasecmp(a->preset, b->preset);
	if (order)
		return order;

	order = signal_compare(&a->signal, &b->signal);
	if (order)
		return order;

	return mode_compare(&a->mode, &b->mode);
}

/* Formats @selector's highest layer into @name, and returns @name. Returns NULL for the base. */
const char *selector_name(const struct profile_selector *selector, char name[SELECTOR_NAME_SIZE])
{
	if (!selector->preset[0])
		return signal_name(&selector->signal, name) ?: mode_name(&selector->mode, name);

	snprintf(name, SELECTOR_NAME_SIZE, PRESET_WORD " %s", selector->preset);

	return name;
}

/*
 * Checks a preset's name and copies it to @preset, normalized as it would be in a profile. Any
 * printable text is allowed, since the name never becomes part of a path.
 */
int preset_parse(const char *text, char preset[PRESET_SIZE])
{
	char *name = xasprintf("%s", text);
	bool has_control_char = false;
	size_t len;
	int ret = 0;

	do {
		len = strlen(name);
		text_normalize(name);
		text_unquote(name);
	} while (strlen(name) < len);

	for (size_t i = 0; i < len; i++)
		has_control_char |= iscntrl((unsigned char)name[i]);

	if (!len)
		ret = fail("a preset needs a name");
	else if (has_control_char || len >= PRESET_SIZE)
		ret = fail("a preset's name is one line of text, of up to %d bytes",
			   PRESET_SIZE - 1);
	else
		memcpy(preset, name, len + 1);
	free(name);

	return ret;
}

/*
 * Parses the normalized text that follows the chip's name in a section header: a mode, a signal or
 * a preset. See mode_parse() for @truncated.
 */
int selector_parse(const char *text, struct profile_selector *selector, bool *truncated)
{
	size_t len = strlen(PRESET_WORD);

	*selector = (struct profile_selector){ };
	*truncated = false;

	if (!strncasecmp(text, PRESET_WORD, len) && (!text[len] || text[len] == ' '))
		return preset_parse(text + len, selector->preset);
	if (mode_parse(text, &selector->mode, truncated))
		return 0;

	selector->mode = base_mode;
	*truncated = false;
	if (signal_parse(text, &selector->signal))
		return 0;

	if (strcasestr(text, "line") || (strcasestr(text, "khz") && !strpbrk(text, "xX")))
		return fail("'%s' is not a signal with its lines and both polarities, such as %s",
			    text, SIGNAL_EXAMPLE);

	return fail("'%s' is not a mode with its rate, such as 640x480@60 or 720x480i@60", text);
}
