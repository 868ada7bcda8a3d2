# SPDX-License-Identifier: GPL-2.0-only
#
# The out-of-tree build. It stands in for drivers/Kconfig: every module that
# the kernel's configuration can support is built.

ifneq ($(CONFIG_VIDEO_DEV),)
export CONFIG_RASTER_CORE := m
export CONFIG_RASTER_MONITOR := $(if $(CONFIG_REGMAP_I2C),y)
export CONFIG_RASTER_KA2504 := $(if $(CONFIG_REGMAP_I2C),m)
export CONFIG_RASTER_KB2512 := $(if $(CONFIG_REGMAP_I2C),m)
export CONFIG_RASTER_CHASSIS := $(if $(CONFIG_REGMAP_I2C),m)
export CONFIG_RASTER_ADD8502 := $(if $(CONFIG_REGMAP_SPI),m)
export CONFIG_RASTER_SIM := \
	$(if $(and $(CONFIG_I2C),$(CONFIG_SPI_MASTER),$(CONFIG_GPIOLIB),$(CONFIG_REGULATOR)),m)
endif

obj-y += drivers/

# The tests need a kernel with the options that kunit/Kconfig names.
ifneq ($(and $(RASTER_KUNIT),$(CONFIG_KUNIT)),)
export CONFIG_RASTER_KUNIT_TEST := m
obj-y += kunit/
endif
