# SPDX-License-Identifier: GPL-2.0-only
# The profile code of rasterctl, linked into its property tests or the fuzzer.

TOOL := ../../rasterctl
O ?= .

FLAGS := -std=gnu11 -D_GNU_SOURCE -Wall -I$(TOOL) -I../../../drivers -I../../../drivers/include
SOURCES := round-trip.c $(wildcard ../../../drivers/*/*-fields.c $(TOOL)/profile*.c) \
	   $(addprefix $(TOOL)/,mode.c report.c tables.c text.c util.c value.c)

$(O)/properties: properties.c

$(O)/properties $(O)/fuzz: $(SOURCES) $(wildcard *.h $(TOOL)/*.h)
	$(CC) $(FLAGS) $(CFLAGS) -o $@ $(filter %.c,$^) -linih -ljansson -lm
