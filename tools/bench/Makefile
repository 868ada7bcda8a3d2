# SPDX-License-Identifier: GPL-2.0-only
# The benchmark, for the guest; built by tools/vm/programs.sh.

TOP := ../..
SHARED := $(TOP)/tools/testing/programs
O ?= .
FLAGS := -D_GNU_SOURCE -Wall -Wextra -Wno-missing-field-initializers \
	 -I$(SHARED) -I$(TOP)/kunit -I$(TOP)/drivers/include

$(O)/bench: $(wildcard *.[ch] $(SHARED)/guest.[ch] $(TOP)/kunit/sheets.[ch])
	$(CC) $(FLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.c,$^)
