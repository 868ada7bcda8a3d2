# SPDX-License-Identifier: GPL-2.0-only

O ?= .

.PHONY: all

all: $(patsubst %.dtso,$(O)/%.dtbo,$(wildcard *.dtso))

# A disabled spidev shares its chip select with the ADD8502 on purpose.
$(O)/%.dtbo: %.dtso
	dtc -@ -W no-unique_unit_address -I dts -O dtb -o $@ $<
