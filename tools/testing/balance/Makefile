# SPDX-License-Identifier: GPL-2.0-only
# Builds balance-test, which runs rasterctl's white balance solver against simulated CRTs.

TOOL := ../../rasterctl
DRIVERS := ../../../drivers
O ?= .

SOURCES := balance-test.c tube.c $(DRIVERS)/add8502/add8502-levels.c \
	   $(wildcard $(DRIVERS)/*/*-fields.c $(TOOL)/base/*.c) \
	   $(patsubst %,$(TOOL)/model/%.c,balance crt-response least-squares colour curves)

$(O)/balance-test: $(SOURCES) $(wildcard *.h $(TOOL)/*/*.h)
	$(CC) -std=gnu11 -D_GNU_SOURCE -Wall -I$(TOOL) -I$(DRIVERS) -I$(DRIVERS)/include $(CFLAGS) \
		-rdynamic -o $@ $(SOURCES) -ljansson -lm
