// SPDX-License-Identifier: GPL-2.0-only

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

/* The highest that it has */
enum layer selector_layer(const struct profile_selector *selector)
{
	return selector->preset[0] ? LAYER_PRESET : selector->signal.line_hz ? LAYER_SIGNAL :
	       selector->mode.width ? LAYER_MODE : LAYER_BASE;
}

/* That of the section for one of its layers; the base if it lacks that layer. */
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

/* Sections sort by layer. */
int selector_compare(const struct profile_selector *a, const struct profile_selector *b)
{
	return strcasecmp(a->preset, b->preset) ?: signal_compare(&a->signal, &b->signal) ?:
	       mode_compare(&a->mode, &b->mode);
}

/* Returns @name, which is that of the highest layer; or NULL for the base. */
const char *selector_name(const struct profile_selector *selector, char name[SELECTOR_NAME_SIZE])
{
	if (!selector->preset[0])
		return signal_name(&selector->signal, name) ?: mode_name(&selector->mode, name);

	snprintf(name, SELECTOR_NAME_SIZE, PRESET_WORD " %s", selector->preset);

	return name;
}

/* Any text will do, since it never becomes a path. It is tidied as a line of a file would be. */
int preset_parse(const char *text, char preset[PRESET_SIZE])
{
	char *name = xasprintf("%s", text);
	bool control = false;
	size_t len;
	int ret = 0;

	do {
		len = strlen(name);
		text_normalize(name);
		text_unquote(name);
	} while (strlen(name) < len);

	for (size_t i = 0; i < len; i++)
		control |= iscntrl((unsigned char)name[i]);

	if (!len)
		ret = fail("a preset needs a name");
	else if (control || len >= PRESET_SIZE)
		ret = fail("a preset's name is one line of text, of up to %d bytes",
			   PRESET_SIZE - 1);
	else
		memcpy(preset, name, len + 1);
	free(name);

	return ret;
}

/* What follows the chip in a section's header, tidied. @truncated is as for mode_parse(). */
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
