# SPDX-License-Identifier: GPL-2.0-only

O ?= .

.PHONY: all

all: $(patsubst %.dtso,$(O)/%.dtbo,$(wildcard *.dtso))

# A disabled spidev shares its chip select with the ADD8502 on purpose, and dtc
# does not know a dormant fragment for one.
$(O)/%.dtbo: %.dtso
	dtc -@ -W no-unique_unit_address -W no-unit_address_vs_reg -I dts -O dtb -o $@ $<
