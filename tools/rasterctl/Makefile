# SPDX-License-Identifier: GPL-2.0-only

DRIVERS := ../../drivers
LIBRARIES := jansson libdrm libpng ncursesw
VERSION := $(shell cat ../../VERSION)

O ?= .
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

# The drivers' own tables, for work without a device
vpath %.c $(DRIVERS)/ka2504 $(DRIVERS)/kb2512 $(DRIVERS)/add8502 $(DRIVERS)/chassis
SOURCES := $(wildcard */*.c) ka2504-fields.c kb2512-fields.c add8502-fields.c add8502-levels.c \
	   chassis-fields.c
OBJECTS := $(SOURCES:%.c=$(O)/%.o)

FLAGS := -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DVERSION='"$(VERSION)"' \
	 -Wall -Wextra -Wshadow -Wmissing-prototypes -Wno-unused-parameter \
	 -Wno-missing-field-initializers -I. -I$(DRIVERS) -I$(DRIVERS)/include \
	 $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags-only-I $(LIBRARIES)))

.PHONY: clean flags

$(O)/rasterctl: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(shell $(PKG_CONFIG) --libs $(LIBRARIES)) -lm

$(O)/%.o: %.c $(wildcard */*.h $(DRIVERS)/*/*.h) ../../VERSION
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

# For sparse and the tests, which compile these sources too
flags:
	@echo $(FLAGS)

clean:
	$(RM) $(O)/rasterctl $(OBJECTS)
