// SPDX-License-Identifier: GPL-2.0-only
/* Becomes DRM master, shows a framebuffer to draw in, and restores the display afterwards. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <xf86drm.h>

#include "base/alloc.h"
#include "base/report.h"
#include "display/connector.h"
#include "display/pixel-clock.h"
#include "display/screen.h"

/*
 * Allocates and maps a framebuffer of the size of @timings. On failure returns false and sets
 * errno. Call canvas_free() afterwards, whatever the result.
 */
static bool canvas_create(struct canvas *canvas, int fd, const drmModeModeInfo *timings)
{
	struct drm_mode_create_dumb buffer = {
		.width = timings->hdisplay, .height = timings->vdisplay, .bpp = 32,
	};
	struct drm_mode_map_dumb map = { };
	void *pixels;

	if (drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &buffer))
		return false;

	canvas->handle = buffer.handle;
	map.handle = buffer.handle;
	if (drmModeAddFB(fd, buffer.width, buffer.height, 24, 32, buffer.pitch, buffer.handle,
			 &canvas->framebuffer) || drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		return false;

	pixels = mmap(NULL, buffer.size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, map.offset);
	if (pixels == MAP_FAILED)
		return false;

	canvas->size = buffer.size;
	canvas->empty = true;
	canvas->image = (struct image){ pixels, buffer.width, buffer.height, buffer.pitch / 4 };

	return true;
}

static void canvas_free(const struct canvas *canvas, int fd)
{
	struct drm_mode_destroy_dumb buffer = { canvas->handle };

	if (canvas->size)
		munmap(canvas->image.pixels, canvas->size);
	if (canvas->framebuffer)
		drmModeRmFB(fd, canvas->framebuffer);
	if (canvas->handle)
		drmIoctl(fd, DRM_IOCTL_MODE_DESTROY_DUMB, &buffer);
}

static int fail_to_draw(const struct screen *screen)
{
	return fail("cannot draw on %s: %s", screen->display.name, strerror(errno));
}

/* Becomes DRM master, remembers what the display shows, and creates a canvas in the same mode. */
static int take_display(struct screen *screen)
{
	struct display *display = &screen->display;
	struct profile_selector selector;

	/* Never choose a mode if none is set: a wrong one can damage the monitor. */
	display_get_selector(display, &selector);
	if (!selector.mode.width)
		return fail("%s has no video mode set", display->name);
	if (drmSetMaster(display->fd))
		return fail("another program owns the display %s: stop it, or switch to a text console",
			    display->name);

	screen->saved_crtc = drmModeGetCrtc(display->fd, display->crtc);
	if (!screen->saved_crtc)
		return fail_to_draw(screen);

	screen->timings = screen->saved_crtc->mode;
	screen->colour_bits = display_colour_bits(display);
	if (!canvas_create(&screen->canvas, display->fd, &screen->timings))
		return fail_to_draw(screen);

	return 0;
}

static bool scan_out(struct screen *screen, uint32_t framebuffer, int x, int y,
		     drmModeModeInfo timings)
{
	return !drmModeSetCrtc(screen->display.fd, screen->display.crtc, framebuffer, x, y,
			       &screen->display.connector, 1, &timings);
}

/* Shows what the display showed before, closes the card, and zeroes @screen. */
static void restore_display(struct screen *screen)
{
	const drmModeCrtc *before = screen->saved_crtc;

	if (screen->shown)
		scan_out(screen, before->buffer_id, before->x, before->y, before->mode);

	canvas_free(&screen->canvas, screen->display.fd);
	drmModeFreeCrtc(screen->saved_crtc);
	display_close(&screen->display);
	*screen = (struct screen){ };
}

/*
 * Takes over the display and gives @screen a canvas, unless it already has one. @screen must start
 * out zeroed, and is zeroed again on failure.
 */
int screen_acquire(struct screen *screen, const char *connector)
{
	if (screen->saved_crtc)
		return 0;

	if (display_open(&screen->display, connector) || take_display(screen)) {
		restore_display(screen);
		return FAILED;
	}

	return 0;
}

/* Shows the canvas as it is now. A failure releases the screen. */
int screen_show(struct screen *screen)
{
	if (!screen->shown &&
	    !scan_out(screen, screen->canvas.framebuffer, 0, 0, screen->timings)) {
		fail_to_draw(screen);
		restore_display(screen);
		return FAILED;
	}

	/* Drivers that scan out a copy of the buffer need this. The others return an error. */
	drmModeDirtyFB(screen->display.fd, screen->canvas.framebuffer, NULL, 0);
	screen->canvas.empty = false;
	screen->shown = true;

	return 0;
}

/* Shows a new, black canvas in another mode. A failure changes nothing. */
int screen_switch_mode(struct screen *screen, const drmModeModeInfo *timings)
{
	struct pixel_clock clock = dpi_pixel_clock(1e3 * timings->clock);
	struct canvas canvas = { };
	int fd = screen->display.fd;

	if (display_is_dpi(&screen->display) && clock.is_wrong)
		return fail("this Pi cannot make a pixel clock of %g MHz, and would send %g MHz",
			    timings->clock / 1e3, clock.hz / 1e6);

	if (!canvas_create(&canvas, fd, timings) ||
	    !scan_out(screen, canvas.framebuffer, 0, 0, *timings)) {
		fail("%s does not take that mode: %s%s", screen->display.name, strerror(errno),
		     timings->flags & DRM_MODE_FLAG_INTERLACE ?
		     "; a Raspberry Pi up to the 4 refuses interlace on DPI" : "");
		canvas_free(&canvas, fd);
		return FAILED;
	}

	canvas_free(&screen->canvas, fd);
	screen->canvas = canvas;
	screen->timings = *timings;
	screen->shown = true;

	return 0;
}

static bool has_edid(int fd, const drmModeConnector *connector)
{
	bool found = false;

	for (int i = 0; i < connector->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(fd, connector->props[i]);

		found |= property && !strcmp(property->name, "EDID") && connector->prop_values[i];
		drmModeFreeProperty(property);
	}

	return found;
}

/*
 * Sets *@modes to an array of the connector's modes, which the caller frees, and returns their
 * number. If *@from_edid is false, the monitor gave no EDID and the modes are the kernel's guesses.
 */
unsigned int screen_list_modes(const struct screen *screen, drmModeModeInfo **modes,
			       bool *from_edid)
{
	const struct display *display = &screen->display;
	drmModeConnector *connector = drmModeGetConnectorCurrent(display->fd, display->connector);
	unsigned int count = connector ? connector->count_modes : 0;

	*modes = check_alloc(calloc(count + 1, sizeof(**modes)));
	for (unsigned int i = 0; i < count; i++)
		(*modes)[i] = connector->modes[i];
	*from_edid = connector && has_edid(display->fd, connector);
	drmModeFreeConnector(connector);

	return count;
}

void screen_release(struct screen *screen)
{
	if (screen->saved_crtc)
		restore_display(screen);
}
