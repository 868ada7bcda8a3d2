// SPDX-License-Identifier: GPL-2.0-only
/*
 * A model of a tube: the test card, bent and tinted by the chassis and the two
 * chips. What the data sheets cannot know is assumed here, and listed in
 * Documentation/preview.rst.
 */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "model/curves.h"
#include "ui/patterns.h"
#include "ui/preview.h"

#define CARD_WIDTH		640
#define CARD_HEIGHT		480

/* The data sheet states its corrections at the largest ramp: 3.75 Vpp. */
#define FULL_RAMP_V		1.875

/* Assumptions about the tube and the main board */
#define FACE_FILL		0.75	/* share of the tube's face filled at the defaults */
#define WIDTH_PER_VOLT		0.10	/* share of width lost per volt of E/W output */
#define ACTIVE_LINE		0.80	/* share of the line period that carries video */
#define VOLTS_PER_UA		0.002	/* output volts equal to 1 uA of cut-off current */
#define WIDTH_PER_DUTY		0.50	/* share of width gained from 0 to 100 % duty */
#define DEGREES_PER_DUTY	6.0	/* clockwise rotation from 0 to 100 % duty */
#define WHITE_LEVEL		0.80	/* white at the defaults, as a share of full scale */

/* Where one line of the card lands. The tube's face runs from -1 / FACE_FILL to 1 / FACE_FILL. */
struct scan {
	double y;
	double centre;
	double half_width;
};

/* One gun's drive in volts: from black to white, and at black */
struct gun {
	double swing;
	double bias;
};

static double default_value(enum kb2512_field field)
{
	return deflection_value(field, kb2512_fields[field].def);
}

/*
 * Returns a correction's physical value, or 0 if it is switched off. Each correction's enable
 * switch is the field just before it.
 */
static double correction(const int *val, enum kb2512_field field)
{
	return val[field - 1] ? deflection_value(field, val[field]) : 0;
}

/* Returns where line @t lands. @t runs from -1 at the top of the card to 1 at its bottom. */
static struct scan scan_at(const int *val, double t)
{
	/*
	 * The S correction is specified at a quarter of the ramp and the C correction at its
	 * middle, each in percent of the whole ramp, which is 2 units of @t.
	 */
	double bow = (1 - t * t) * (correction(val, KB2512_S_CORRECTION) * t / 0.375 +
				    correction(val, KB2512_C_CORRECTION)) / 50;
	double size = val[KB2512_V_RAMP] ? deflection_value(KB2512_V_SIZE, val[KB2512_V_SIZE]) :
					   0.01;
	double volts = size / 2 * (t + bow) +
		       deflection_value(KB2512_V_POSITION, val[KB2512_V_POSITION]) -
		       default_value(KB2512_V_POSITION);
	double u = volts / FULL_RAMP_V;
	/* Assume that the default setting exactly cancels the tube's own pincushion. */
	double pincushion = correction(val, KB2512_PINCUSHION) - default_value(KB2512_PINCUSHION);
	double east_west = correction(val, KB2512_KEYSTONE) * u / 2 + pincushion * u * u +
			   correction(val, KB2512_CORNER) * u * u * u * u;
	double phase = -deflection_value(KB2512_H_POSITION, val[KB2512_H_POSITION]) +
		       correction(val, KB2512_PARALLELOGRAM) * u / 2 +
		       correction(val, KB2512_PIN_BALANCE) * u * u;

	return (struct scan){
		.y = volts / (default_value(KB2512_V_SIZE) / 2),
		.centre = phase / 100 / ACTIVE_LINE * 2,
		.half_width = 1 - WIDTH_PER_VOLT * east_west,
	};
}

/* Returns the line of the card that lands on @y. Bisection works because the ramp always rises. */
static double line_at(const int *val, double y)
{
	double low = -1.1, high = 1.1;

	for (int i = 0; i < 20; i++) {
		double middle = (low + high) / 2;

		if (scan_at(val, middle).y < y)
			low = middle;
		else
			high = middle;
	}

	return low;
}

static struct gun gun_volts(const int *val, unsigned int colour)
{
	double ua = cutoff_ua(val[KA2504_RED_CUTOFF + colour]) + 80 * val[KA2504_CUTOFF_OFFSET] +
		    cutoff_brightness_ua(val[KA2504_CUTOFF_BRIGHTNESS]);

	return (struct gun){
		.swing = gain_vpp(val[KA2504_RED_GAIN + colour]) *
			 contrast_ratio(val[KA2504_CONTRAST]),
		.bias = black_volts(val[KA2504_BRIGHTNESS]) + VOLTS_PER_UA * ua,
	};
}

/*
 * Fills in @response with a gun's brightness for each input level. Assumes that the defaults give
 * a neutral white with black just at cut-off, and that the viewer's screen has the tube's gamma.
 */
static void gun_response(const int *val, unsigned int colour, uint8_t response[256])
{
	struct gun gun = gun_volts(val, colour), neutral;
	struct control_values defaults;

	values_clear(&defaults);
	values_fill_defaults(&defaults);
	neutral = gun_volts(defaults.val[KA2504], colour);

	for (int level = 0; level < 256; level++) {
		double volts = gun.swing * level / 255 + gun.bias - neutral.bias;

		response[level] = lround(255 * clamp(WHITE_LEVEL * volts / neutral.swing, 0, 1));
	}
}

/* Returns a bilinear sample of @card at @x and @y, in 1/256 of a pixel. Outside it is black. */
static uint32_t sample(const struct image *card, uint8_t response[3][256], int x, int y)
{
	unsigned int sum[3] = { };

	for (int corner = 0; corner < 4; corner++) {
		int right = corner & 1, below = corner >> 1;
		int column = (x >> 8) + right, row = (y >> 8) + below;
		unsigned int weight = (right ? x & 255 : 256 - (x & 255)) *
				      (below ? y & 255 : 256 - (y & 255));
		uint32_t pixel;

		if (column < 0 || column >= card->width || row < 0 || row >= card->height)
			continue;

		pixel = card->pixels[row * card->stride + column];
		for (int i = 0; i < 3; i++)
			sum[i] += weight * response[i][pixel >> (16 - 8 * i) & 255];
	}

	return RGB(sum[0] >> 16, sum[1] >> 16, sum[2] >> 16);
}

/* Converts a position between -1 and 1 to 1/256 of a pixel, in an image of @size pixels. */
static double subpixel(double position, int size)
{
	return 256 * ((position + 1) / 2 * size - 0.5);
}

/* Returns how far a PWM control is from its default, as a fraction of the full duty cycle. */
static double duty_offset(const struct control_values *settings, enum chassis_field field)
{
	return (settings->val[CHASSIS][field] - chassis_fields[field].def) /
	       (double)CHASSIS_FULL_DUTY;
}

/* Rotates the image about its centre, as the rotation coil does to the whole raster. */
static void rotate(const struct image *image, double degrees)
{
	size_t size = (size_t)image->height * image->stride * sizeof(*image->pixels);
	double sine = sin(degrees * M_PI / 180), cosine = cos(degrees * M_PI / 180);
	double middle_x = (image->width - 1) / 2.0, middle_y = (image->height - 1) / 2.0;
	struct image level = *image;
	uint8_t identity[3][256];

	level.pixels = memcpy(check_alloc(malloc(size)), image->pixels, size);
	for (int i = 0; i < 3 * 256; i++)
		identity[i / 256][i % 256] = i % 256;

	for (int y = 0; y < image->height; y++) {
		for (int x = 0; x < image->width; x++) {
			double right = x - middle_x, down = y - middle_y;
			double from_x = middle_x + right * cosine + down * sine;
			double from_y = middle_y + down * cosine - right * sine;

			image->pixels[y * image->stride + x] =
				sample(&level, identity, 256 * from_x, 256 * from_y);
		}
	}

	free(level.pixels);
}

/* Draws the test card as the modelled tube would show it. @image must start out black. */
void preview_draw_crt(const struct control_values *settings, const struct image *image)
{
	struct image card = { NULL, CARD_WIDTH, CARD_HEIGHT, CARD_WIDTH };
	double width = FACE_FILL * (1 + WIDTH_PER_DUTY * duty_offset(settings, CHASSIS_H_SIZE));
	double degrees = DEGREES_PER_DUTY * duty_offset(settings, CHASSIS_ROTATION);
	const int *val = settings->val[KB2512];
	uint8_t response[3][256];

	if (settings->val[KA2504][KA2504_BLANK] || !val[KB2512_H_DRIVE])
		return;

	card.pixels = check_alloc(calloc(CARD_WIDTH * CARD_HEIGHT, sizeof(*card.pixels)));
	pattern_draw(pattern_find("card"), &card, 8);
	for (unsigned int colour = 0; colour < 3; colour++)
		gun_response(settings->val[KA2504], colour, response[colour]);

	for (int y = 0; y < image->height; y++) {
		double t = line_at(val, ((2.0 * y + 1) / image->height - 1) / FACE_FILL);
		struct scan scan = scan_at(val, t);
		double left = ((1.0 / image->width - 1) / width - scan.centre) / scan.half_width;
		double step = 256.0 * CARD_WIDTH / image->width / width / scan.half_width;
		double start = subpixel(left, CARD_WIDTH);
		int row = subpixel(t, CARD_HEIGHT);

		for (int x = 0; x < image->width; x++)
			image->pixels[y * image->stride + x] =
				sample(&card, response, start + x * step, row);
	}

	free(card.pixels);
	if (degrees)
		rotate(image, degrees);
}
