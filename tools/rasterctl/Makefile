# SPDX-License-Identifier: GPL-2.0-only
# Builds rasterctl. O names the directory for the objects and the program.

DRIVERS := ../../drivers
VERSION := $(shell cat ../../VERSION)

O ?= .
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

# Each optional library is used if it is installed, unless WITHOUT names it. The menu needs both.
OPTIONAL := $(shell for name in $(filter-out $(WITHOUT),freetype2 libevdev); do \
		    $(PKG_CONFIG) --exists $$name && echo $$name; done)
LIBRARIES := jansson libdrm libpng ncursesw $(OPTIONAL)
LEFT_OUT := $(if $(filter freetype2,$(OPTIONAL)),,ui/font.c) \
	    $(if $(word 2,$(OPTIONAL)),,commands/menu.c ui/osd.c ui/buttons.c ui/keymap.c)

# The drivers' control tables are compiled in, so that some commands work without a device.
vpath %.c $(DRIVERS)/ka2504 $(DRIVERS)/kb2512 $(DRIVERS)/add8502 $(DRIVERS)/chassis
SOURCES := $(filter-out $(LEFT_OUT),$(wildcard */*.c)) ka2504-fields.c kb2512-fields.c \
	   add8502-fields.c add8502-levels.c chassis-fields.c
OBJECTS := $(SOURCES:%.c=$(O)/%.o)

FLAGS := -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DVERSION='"$(VERSION)"' \
	 $(if $(PROFILE_DIR),-DPROFILE_DIR='"$(PROFILE_DIR)"') \
	 $(patsubst freetype2,-DHAVE_FREETYPE2,$(OPTIONAL:libevdev=-DHAVE_LIBEVDEV)) \
	 -Wall -Wextra -Wshadow -Wmissing-prototypes -Wno-unused-parameter \
	 -Wno-missing-field-initializers -I. -I$(DRIVERS) -I$(DRIVERS)/include \
	 $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags-only-I $(LIBRARIES)))

.PHONY: clean flags FORCE

$(O)/rasterctl: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(shell $(PKG_CONFIG) --libs $(LIBRARIES)) -lfdt -lm

$(O)/%.o: %.c $(wildcard */*.h $(DRIVERS)/*/*.h) ../../VERSION $(O)/.options
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

# Everything is rebuilt when one of these changes.
OPTIONS := $(OPTIONAL) $(PROFILE_DIR) $(CC)

$(O)/.options: FORCE
	@mkdir -p $(@D)
	@echo '$(OPTIONS)' | cmp -s - $@ || echo '$(OPTIONS)' >$@

# Prints the compiler flags for sparse and the tests, which compile these sources too.
flags:
	@echo $(FLAGS)

clean:
	$(RM) $(O)/rasterctl $(O)/.options $(OBJECTS)
