// SPDX-License-Identifier: GPL-2.0-only
/* Finds and opens the DRM connector that feeds the monitor, and reads its video mode. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "base/report.h"
#include "display/connector.h"
#include "display/timings.h"

#define NO_CONNECTOR	"no connector '%s'; /sys/class/drm has the names"

/**
 * struct search - the state of looking for a connector on all cards
 * @wanted: the name that the user gave, or NULL
 * @best: the connector with the highest rank so far
 * @rank: the rank of @best; 0 until there is one
 * @ties: how many other connectors have the same rank
 * @tied_name: the name of one of those, for the error message
 */
struct search {
	const char *wanted;
	struct display best;
	int rank;
	unsigned int ties;
	char tied_name[CONNECTOR_NAME_SIZE];
};

void display_close(struct display *display)
{
	if (display->fd >= 0)
		close(display->fd);
	display->fd = -1;
}

static uint32_t connector_crtc(int fd, const drmModeConnector *connector)
{
	drmModeEncoder *encoder = drmModeGetEncoder(fd, connector->encoder_id);
	uint32_t crtc = encoder ? encoder->crtc_id : 0;

	drmModeFreeEncoder(encoder);

	return crtc;
}

/*
 * Returns how well a connector fits the search; 0 rules it out. If no name is wanted, a connector
 * in use ranks above one that is only plugged in.
 */
static int rank_connector(const struct search *search, const struct display *display,
			  const char *card, const drmModeConnector *connector)
{
	size_t len = strlen(card);
	const char *wanted = search->wanted;

	if (!wanted && display->crtc)
		return 2;
	if (!wanted)
		return connector->connection == DRM_MODE_CONNECTED ? 1 : 0;

	/* Accept the name that sysfs uses, such as card1-VGA-1, which is unique across cards. */
	if (!strncmp(wanted, card, len) && wanted[len] == '-')
		wanted += len + 1;

	return strcasecmp(wanted, display->name) ? 0 : 1;
}

static void search_card(struct search *search, int fd, const char *card)
{
	drmModeRes *resources = drmModeGetResources(fd);

	for (int i = 0; resources && i < resources->count_connectors; i++) {
		/* Avoid drmModeGetConnector(): its probe can disturb an analog output. */
		drmModeConnector *connector =
			drmModeGetConnectorCurrent(fd, resources->connectors[i]);
		struct display display = { fd, resources->connectors[i] };
		int score;

		if (!connector)
			continue;

		display.crtc = connector_crtc(fd, connector);
		snprintf(display.card, sizeof(display.card), "%s", card);
		snprintf(display.name, sizeof(display.name), "%s-%u",
			 drmModeGetConnectorTypeName(connector->connector_type) ?: "Unknown",
			 connector->connector_type_id);
		score = rank_connector(search, &display, card, connector);
		drmModeFreeConnector(connector);

		if (score > search->rank) {
			if (search->best.fd != fd)
				display_close(&search->best);
			search->best = display;
			search->rank = score;
			search->ties = 0;
		} else if (score && score == search->rank) {
			memcpy(search->tied_name, display.name, sizeof(search->tied_name));
			search->ties++;
		}
	}

	drmModeFreeResources(resources);
}

/* Fails if there is no such connector. It reads only sysfs, so it needs no access to a card. */
int display_check_name(const char *connector)
{
	glob_t found = { };
	bool exists = false;

	glob("/sys/class/drm/card*-*", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *name = basename(found.gl_pathv[i]);

		exists |= !strcmp(connector, name) || !strcasecmp(connector, strchr(name, '-') + 1);
	}
	globfree(&found);

	return exists ? 0 : fail(NO_CONNECTOR, connector);
}

/*
 * Opens the card that has @connector, or if that is NULL the only connector in use. It does not
 * remain DRM master, so other programs can still take the display.
 */
int display_open(struct display *display, const char *connector)
{
	struct search search = { .wanted = connector, .best.fd = -1 };
	int error = 0;
	glob_t cards;

	display->fd = -1;
	if (glob("/dev/dri/card*", 0, NULL, &cards))
		return fail("there is no DRM display in /dev/dri");

	for (size_t i = 0; i < cards.gl_pathc; i++) {
		int fd = open(cards.gl_pathv[i], O_RDWR | O_CLOEXEC);
		bool had_no_master;

		if (fd < 0) {
			error = errno;
			continue;
		}

		/* Opening a card that has no master makes us its master, so give that up. */
		had_no_master = !drmDropMaster(fd);
		search_card(&search, fd, basename(cards.gl_pathv[i]));
		if (search.best.fd != fd)
			close(fd);
		else
			search.best.had_no_master = had_no_master;
	}
	globfree(&cards);

	if (search.ties) {
		display_close(&search.best);
		return fail("there are several displays, such as %s and %s: pick one with --connector",
			    search.best.name, search.tied_name);
	}

	if (!search.rank && error)
		return fail("cannot open the display in /dev/dri: %s", strerror(error));
	if (!search.rank && connector)
		return fail(NO_CONNECTOR, connector);
	if (!search.rank)
		return fail("no display is connected; name one with --connector");

	*display = search.best;

	return 0;
}

bool display_is_dpi(const struct display *display)
{
	return !strncmp(display->name, "DPI-", strlen("DPI-"));
}

void display_find_crtc(struct display *display)
{
	drmModeConnector *connector = drmModeGetConnectorCurrent(display->fd, display->connector);

	display->crtc = connector ? connector_crtc(display->fd, connector) : 0;
	drmModeFreeConnector(connector);
}

/*
 * Reads the current mode and signal into @selector, with a single ioctl. Returns whether a mode is
 * set and a framebuffer is being shown.
 */
bool display_get_selector(const struct display *display, struct profile_selector *selector)
{
	struct drm_mode_crtc crtc = { .crtc_id = display->crtc };
	drmModeModeInfo timings = { };

	if (!drmIoctl(display->fd, DRM_IOCTL_MODE_GETCRTC, &crtc) && crtc.mode_valid)
		memcpy(&timings, &crtc.mode, sizeof(timings));
	*selector = timings_to_selector(&timings);

	return selector->mode.width && crtc.fb_id;
}

/* Opens @connector just to read its mode and signal. Fails if no mode is set. */
int display_read_selector(const char *connector, struct profile_selector *selector)
{
	struct display display;

	if (display_open(&display, connector))
		return FAILED;

	display_get_selector(&display, selector);
	display_close(&display);

	return selector->mode.width ? 0 : fail("%s has no video mode set", display.name);
}
