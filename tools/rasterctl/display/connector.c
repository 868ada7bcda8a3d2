// SPDX-License-Identifier: GPL-2.0-only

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

/* The best connector so far, and how many were as good */
struct search {
	const char *wanted;
	struct display best;
	int rank;
	unsigned int ties;
	char rival[CONNECTOR_NAME_SIZE];
};

void display_close(struct display *display)
{
	if (display->fd >= 0)
		close(display->fd);
	display->fd = -1;
}

static uint32_t crtc_of(int fd, const drmModeConnector *connector)
{
	drmModeEncoder *encoder = drmModeGetEncoder(fd, connector->encoder_id);
	uint32_t crtc = encoder ? encoder->crtc_id : 0;

	drmModeFreeEncoder(encoder);

	return crtc;
}

/* A connector in use outranks one that is only plugged in; 0 rules it out. */
static int rank(const struct search *search, const struct display *display, const char *card,
		const drmModeConnector *connector)
{
	size_t len = strlen(card);
	const char *wanted = search->wanted;

	if (!wanted)
		return display->crtc ? 2 : connector->connection == DRM_MODE_CONNECTED;

	/* As sysfs names it, card1-VGA-1, it is unique. */
	if (!strncmp(wanted, card, len) && wanted[len] == '-')
		wanted += len + 1;

	return !strcasecmp(wanted, display->name);
}

static void search_card(struct search *search, int fd, const char *card)
{
	drmModeRes *resources = drmModeGetResources(fd);

	for (int i = 0; resources && i < resources->count_connectors; i++) {
		/* Not drmModeGetConnector(), whose probe can disturb an analog output */
		drmModeConnector *connector =
			drmModeGetConnectorCurrent(fd, resources->connectors[i]);
		struct display display = { fd, resources->connectors[i] };
		int score;

		if (!connector)
			continue;

		display.crtc = crtc_of(fd, connector);
		snprintf(display.card, sizeof(display.card), "%s", card);
		snprintf(display.name, sizeof(display.name), "%s-%u",
			 drmModeGetConnectorTypeName(connector->connector_type) ?: "Unknown",
			 connector->connector_type_id);
		score = rank(search, &display, card, connector);
		drmModeFreeConnector(connector);

		if (score > search->rank) {
			if (search->best.fd != fd)
				display_close(&search->best);
			search->best = display;
			search->rank = score;
			search->ties = 0;
		} else if (score && score == search->rank) {
			memcpy(search->rival, display.name, sizeof(search->rival));
			search->ties++;
		}
	}

	drmModeFreeResources(resources);
}

/* Whether there is such a connector. This reads sysfs alone, so it needs no access to a card. */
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

/* Opens the named connector's card, or that of the only one in use. Holds nothing. */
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
		bool unowned;

		if (fd < 0) {
			error = errno;
			continue;
		}

		/* Opening a card that has no master makes the opener its master. */
		unowned = !drmDropMaster(fd);
		search_card(&search, fd, basename(cards.gl_pathv[i]));
		if (search.best.fd != fd)
			close(fd);
		else
			search.best.unowned = unowned;
	}
	globfree(&cards);

	if (search.ties) {
		display_close(&search.best);
		return fail("there are several displays, such as %s and %s: pick one with --connector",
			    search.best.name, search.rival);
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

void display_find_crtc(struct display *display)
{
	drmModeConnector *connector = drmModeGetConnectorCurrent(display->fd, display->connector);

	display->crtc = connector ? crtc_of(display->fd, connector) : 0;
	drmModeFreeConnector(connector);
}

/* One ioctl, for the mode and its signal. Returns whether something is shown in it. */
bool display_get_selector(const struct display *display, struct profile_selector *selector)
{
	struct drm_mode_crtc crtc = { .crtc_id = display->crtc };
	drmModeModeInfo timings = { };

	if (!drmIoctl(display->fd, DRM_IOCTL_MODE_GETCRTC, &crtc) && crtc.mode_valid)
		memcpy(&timings, &crtc.mode, sizeof(timings));
	*selector = timings_to_selector(&timings);

	return selector->mode.width && crtc.fb_id;
}

int display_read_selector(const char *connector, struct profile_selector *selector)
{
	struct display display;

	if (display_open(&display, connector))
		return FAILED;

	display_get_selector(&display, selector);
	display_close(&display);

	return selector->mode.width ? 0 : fail("%s has no video mode set", display.name);
}
