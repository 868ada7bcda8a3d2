// SPDX-License-Identifier: GPL-2.0-only
/* Shows the ADD8502's two DACs and ten grayscale levels as IIO output channels. */

#include <linux/iio/iio.h>
#include <linux/regulator/consumer.h>
#include <linux/units.h>

#include "add8502.h"

#define ADD8502_NUM_DACS	2

#define ADD8502_CHANNEL(_channel, _address, _label, _info) {	\
	.type = IIO_VOLTAGE,					\
	.indexed = 1,						\
	.output = 1,						\
	.channel = _channel,					\
	.address = _address,					\
	.datasheet_name = _label,				\
	.info_mask_separate = _info,				\
}

#define ADD8502_DAC(channel, field, label)						\
	ADD8502_CHANNEL(channel, field, label, BIT(IIO_CHAN_INFO_RAW) |			\
			BIT(IIO_CHAN_INFO_SCALE) | BIT(IIO_CHAN_INFO_OFFSET))

#define ADD8502_LEVEL(channel, label) \
	ADD8502_CHANNEL(channel, 0, label, BIT(IIO_CHAN_INFO_PROCESSED))

static const struct iio_chan_spec add8502_channels[] = {
	ADD8502_DAC(0, ADD8502_UPPER_DAC, "upper_dac"),
	ADD8502_DAC(1, ADD8502_LOWER_DAC, "lower_dac"),
	ADD8502_LEVEL(2, "VP0"),
	ADD8502_LEVEL(3, "VP1"),
	ADD8502_LEVEL(4, "VP2"),
	ADD8502_LEVEL(5, "VP3"),
	ADD8502_LEVEL(6, "VP4"),
	ADD8502_LEVEL(7, "VN0"),
	ADD8502_LEVEL(8, "VN1"),
	ADD8502_LEVEL(9, "VN2"),
	ADD8502_LEVEL(10, "VN3"),
	ADD8502_LEVEL(11, "VN4"),
};

/* Returns VDD in microvolts, or an error. Without a regulator it is the nominal voltage. */
static int add8502_vdd_uv(struct add8502 *add)
{
	struct regulator *vdd = add->chip.supplies[ADD8502_VDD];

	return vdd ? regulator_get_voltage(vdd) : ADD8502_NOMINAL_VDD_UV;
}

/* Returns the voltage at @tap in microvolts, calculated from the controls; or an error. */
static int add8502_read_level(struct add8502 *add, unsigned int tap)
{
	int vdd_uv = add8502_vdd_uv(add);
	int uv;

	if (vdd_uv < 0)
		return vdd_uv;

	raster_lock(&add->chip);
	uv = add8502_level_uv(vdd_uv, raster_get_control(&add->chip, ADD8502_UPPER_DAC),
			      raster_get_control(&add->chip, ADD8502_LOWER_DAC), tap);
	raster_unlock(&add->chip);

	return uv;
}

static int add8502_read_raw(struct iio_dev *iio, const struct iio_chan_spec *chan,
			    int *val, int *val2, long info)
{
	struct add8502 *add = iio_device_get_drvdata(iio);
	int uv;

	switch (info) {
	case IIO_CHAN_INFO_RAW:
		*val = v4l2_ctrl_g_ctrl(add->chip.ctrls[chan->address]);
		return IIO_VAL_INT;
	case IIO_CHAN_INFO_OFFSET:
		/* DAC A spans the upper half of the supply, DAC B the lower. */
		*val = chan->address == ADD8502_UPPER_DAC ? ADD8502_DAC_STEPS : 0;
		return IIO_VAL_INT;
	case IIO_CHAN_INFO_SCALE:
		*val = add8502_vdd_uv(add);
		*val2 = 2 * ADD8502_DAC_STEPS * MILLI;
		return *val < 0 ? *val : IIO_VAL_FRACTIONAL;
	case IIO_CHAN_INFO_PROCESSED:
		uv = add8502_read_level(add, add->taps[chan->channel - ADD8502_NUM_DACS]);
		if (uv < 0)
			return uv;
		*val = uv / MILLI;
		*val2 = uv % MILLI * MILLI;
		return IIO_VAL_INT_PLUS_MICRO;
	default:
		return -EINVAL;
	}
}

static int add8502_write_raw(struct iio_dev *iio, const struct iio_chan_spec *chan,
			     int val, int val2, long info)
{
	struct add8502 *add = iio_device_get_drvdata(iio);

	if (info != IIO_CHAN_INFO_RAW || val2)
		return -EINVAL;

	return raster_set_control(&add->chip, chan->address, val);
}

static int add8502_read_label(struct iio_dev *iio, const struct iio_chan_spec *chan, char *label)
{
	return sysfs_emit(label, "%s\n", chan->datasheet_name);
}

static const struct iio_info add8502_iio_info = {
	.read_raw = add8502_read_raw,
	.write_raw = add8502_write_raw,
	.read_label = add8502_read_label,
};

int devm_add8502_iio_add(struct add8502 *add)
{
	struct device *dev = add->chip.dev;
	struct iio_dev *iio;
	int ret;

	iio = devm_iio_device_alloc(dev, 0);
	if (!iio)
		return -ENOMEM;

	iio_device_set_drvdata(iio, add);
	iio->name = "add8502";
	iio->info = &add8502_iio_info;
	iio->modes = INDIO_DIRECT_MODE;
	iio->channels = add8502_channels;
	iio->num_channels = ARRAY_SIZE(add8502_channels);

	ret = devm_iio_device_register(dev, iio);
	if (ret)
		return dev_err_probe(dev, ret, "cannot create the IIO device\n");

	return 0;
}
