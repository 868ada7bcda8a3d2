# SPDX-License-Identifier: GPL-2.0-only
# Programs that the guest tests need; built by tools/vm/programs.sh.

TOP := ../../..
O ?= .
FLAGS := -D_GNU_SOURCE -Wall -Wextra -Wno-missing-field-initializers -pthread \
	 -I. -I$(TOP)/kunit -I$(TOP)/drivers/include

all: $(O)/await $(O)/soak

$(O)/await: await.c guest.c
$(O)/soak: soak.c soak-check.c guest.c $(TOP)/kunit/sheets.c

$(O)/await $(O)/soak: $(wildcard *.h) $(TOP)/kunit/sheets.h
	$(CC) $(FLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.c,$^)
