// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <xf86drm.h>

#include "base/report.h"
#include "display/screen.h"

/* Returns false with errno set. Closing the card frees what this made. */
static bool make_framebuffer(struct screen *screen)
{
	struct drm_mode_create_dumb buffer = {
		.width = screen->mode.width, .height = screen->mode.height, .bpp = 32,
	};
	struct drm_mode_map_dumb map = { };
	int fd = screen->display.fd;
	void *pixels;

	if (drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &buffer) ||
	    drmModeAddFB(fd, buffer.width, buffer.height, 24, 32, buffer.pitch, buffer.handle,
			 &screen->framebuffer))
		return false;

	map.handle = buffer.handle;
	if (drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		return false;

	pixels = mmap(NULL, buffer.size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, map.offset);
	if (pixels == MAP_FAILED)
		return false;

	screen->size = buffer.size;
	screen->image = (struct image){ pixels, buffer.width, buffer.height, buffer.pitch / 4 };

	return true;
}

static int borrow(struct screen *screen)
{
	struct display *display = &screen->display;
	struct scene scene;

	/* Choosing a mode is not this program's business: a wrong one can harm a tube. */
	display_scene(display, &scene);
	screen->mode = scene.mode;
	if (!screen->mode.width)
		return fail("%s has no video mode set", display->name);
	if (drmSetMaster(display->fd))
		return fail("another program owns the display %s: stop it, or switch to a text console",
			    display->name);

	if (make_framebuffer(screen))
		screen->before = drmModeGetCrtc(display->fd, display->crtc);

	return screen->before ? 0 : fail("cannot draw on %s: %s", display->name, strerror(errno));
}

static bool scan_out(struct screen *screen, uint32_t framebuffer, int x, int y)
{
	return !drmModeSetCrtc(screen->display.fd, screen->display.crtc, framebuffer, x, y,
			       &screen->display.connector, 1, &screen->before->mode);
}

static void give_back(struct screen *screen)
{
	if (screen->before)
		scan_out(screen, screen->before->buffer_id, screen->before->x, screen->before->y);
	if (screen->size)
		munmap(screen->image.pixels, screen->size);

	drmModeFreeCrtc(screen->before);
	display_close(&screen->display);
	*screen = (struct screen){ };
}

/* Gives @screen an image, unless it has one. It starts out zeroed, and a failure leaves it so. */
int screen_borrow(struct screen *screen, const char *connector)
{
	if (screen->before || !(display_open(&screen->display, connector) ?: borrow(screen)))
		return 0;

	give_back(screen);

	return FAILED;
}

/* Shows the image as it is now. A failure releases the screen. */
int screen_show(struct screen *screen)
{
	if (!scan_out(screen, screen->framebuffer, 0, 0)) {
		fail("cannot draw on %s: %s", screen->display.name, strerror(errno));
		give_back(screen);
		return FAILED;
	}

	/* Drivers that show a copy of the buffer need telling; the others refuse. */
	drmModeDirtyFB(screen->display.fd, screen->framebuffer, NULL, 0);

	return 0;
}

void screen_release(struct screen *screen)
{
	if (screen->before)
		give_back(screen);
}
