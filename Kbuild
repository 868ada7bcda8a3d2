# SPDX-License-Identifier: GPL-2.0-only
#
# The out-of-tree build. It stands in for drivers/Kconfig: every module that
# the kernel's configuration can support is built, or those in RASTER_MODULES.

raster-all := ka2504 kb2512 raster-chassis add8502 raster-sim
raster-unknown := $(filter-out $(raster-all) raster-core,$(RASTER_MODULES))
$(if $(raster-unknown),$(error RASTER_MODULES: $(raster-unknown) is none of: $(raster-all)))

# $(call raster-module,NAME,CONDITION) is "m" if that module is wanted and possible.
raster-module = $(if $(and $(filter $(1),$(or $(RASTER_MODULES),$(raster-all))),$(2)),m)

ifneq ($(CONFIG_VIDEO_DEV),)
export CONFIG_RASTER_CORE := m
export CONFIG_RASTER_KA2504 := $(call raster-module,ka2504,$(CONFIG_REGMAP_I2C))
export CONFIG_RASTER_KB2512 := $(call raster-module,kb2512,$(CONFIG_REGMAP_I2C))
export CONFIG_RASTER_CHASSIS := $(call raster-module,raster-chassis,$(CONFIG_REGMAP_I2C))
export CONFIG_RASTER_ADD8502 := $(call raster-module,add8502,$(CONFIG_REGMAP_SPI))
export CONFIG_RASTER_SIM := $(call raster-module,raster-sim,$(and \
	$(CONFIG_I2C),$(CONFIG_SPI_MASTER),$(CONFIG_GPIOLIB),$(CONFIG_REGULATOR)))
export CONFIG_RASTER_MONITOR := \
	$(if $(CONFIG_RASTER_KA2504)$(CONFIG_RASTER_KB2512)$(CONFIG_RASTER_CHASSIS),y)
endif

obj-y += drivers/

# The tests need a kernel with the options that kunit/Kconfig names.
ifneq ($(and $(RASTER_KUNIT),$(CONFIG_KUNIT)),)
export CONFIG_RASTER_KUNIT_TEST := m
obj-y += kunit/
endif
