# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build

# The command reaches the guest as typed: make must not expand it.
override CMD := $(value CMD)
export CMD

.PHONY: all run shell test soak lint clean

all:
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

run:
	@tools/vm/run.sh

shell:
	@tools/vm/run.sh --shell

test:
	@tools/testing/run.sh

lint:
	@tools/lint/run.sh
