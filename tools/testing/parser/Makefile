# SPDX-License-Identifier: GPL-2.0-only
# The parts of rasterctl that need no device, linked into its property tests or a fuzzer.

TOOL := ../../rasterctl
DRIVERS := ../../../drivers
O ?= .

FLAGS := -std=gnu11 -D_GNU_SOURCE -Wall -I$(TOOL) -I$(DRIVERS) -I$(DRIVERS)/include
SOURCES := $(DRIVERS)/add8502/add8502-levels.c \
	   $(wildcard $(DRIVERS)/*/*-fields.c $(addsuffix /*.c,$(addprefix $(TOOL)/,base model profile)))

$(O)/properties: properties.c round-trip.c format-properties.c layer-properties.c \
		 $(addprefix $(TOOL)/settings/,given.c layers.c plan.c record.c white-points.c)

$(O)/fuzz-profile: round-trip.c

$(O)/fuzz-capture: capture-target.c $(wildcard $(TOOL)/capture/*.c) \
		   $(addprefix $(TOOL)/settings/,import.c layers.c record.c)

$(O)/properties $(O)/fuzz-profile $(O)/fuzz-capture: $(SOURCES) $(wildcard *.h $(TOOL)/*/*.h)
	$(CC) $(FLAGS) $(CFLAGS) -rdynamic -o $@ $(filter %.c,$^) -ljansson -lm
