# SPDX-License-Identifier: GPL-2.0-only
# Programs that the guest tests need; built by tools/vm/programs.sh.

TOP := ../../..
O ?= .
FLAGS := -D_GNU_SOURCE -Wall -Wextra -Wno-missing-field-initializers -pthread \
	 -I. -I$(TOP)/kunit -I$(TOP)/drivers/include

PKG_CONFIG ?= pkg-config
PROGRAMS := $(addprefix $(O)/,await soak fake-input fake-meter hold-lock starve)

all: $(PROGRAMS)

$(O)/await: await.c guest.c
$(O)/soak: soak.c soak-check.c guest.c $(TOP)/kunit/sheets.c
$(O)/fake-input: fake-input.c
$(O)/fake-input: LIBS = $(shell $(PKG_CONFIG) --cflags --libs libevdev)
$(O)/fake-meter: fake-meter.c ../balance/tube.c
$(O)/fake-meter: LIBS = -I../balance -lm
$(O)/hold-lock: hold-lock.c
$(O)/starve: starve.c

$(PROGRAMS): $(wildcard *.h ../balance/*.h) $(TOP)/kunit/sheets.h
	$(CC) $(FLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.c,$^) $(LIBS)
