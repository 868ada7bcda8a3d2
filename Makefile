# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build
PREFIX ?= /usr/local
FUZZ_SECONDS ?= 60
export KDIR KERNEL_TREE PREFIX DESTDIR

# The command reaches the guest as typed: make must not expand it.
override CMD := $(value CMD)
export CMD

# CROSS_COMPILE steers the kernel's build alone; rasterctl would be the host's.
ifeq ($(if $(CROSS_COMPILE),$(origin CC)),default)
PARTS := modules overlays
$(info Leaving out rasterctl, and so the saved settings: set CC to cross-build it too)
else
PARTS := modules overlays rasterctl
endif

# The modules are built with the kernel's own compiler, unless the caller chooses with LLVM.
KERNEL_COMPILER = $(if $(LLVM),,$(shell packaging/kernel-compiler.sh $(KDIR)))

.PHONY: all modules overlays rasterctl install install-modules install-overlays \
	install-rasterctl uninstall in-tree deb run shell test test-debug kunit soak fuzz compat \
	test-install bench lint check-host clean help

all: $(PARTS)

modules:
	@packaging/check-kernel.sh
	$(MAKE) -C $(KDIR) M=$(CURDIR) $(KERNEL_COMPILER) modules

overlays:
	@packaging/prepare.sh overlays
	$(MAKE) -C dt-bindings/overlays

rasterctl:
	@packaging/prepare.sh rasterctl
	@$(if $(WITHOUT),,packaging/prepare.sh menu || echo "Going on without the menu")
	$(MAKE) -C tools/rasterctl

install: $(PARTS:%=install-%)

install-modules: modules
	+@KERNEL_COMPILER="$(KERNEL_COMPILER)" packaging/install.sh modules

install-overlays: overlays
	@packaging/install.sh overlays

install-rasterctl: rasterctl
	@packaging/prepare.sh manual || echo "Going on without the man page"
	@packaging/install.sh rasterctl

uninstall:
	@packaging/install.sh --remove modules overlays rasterctl

in-tree:
	@packaging/in-tree.sh "$$KERNEL_TREE"

deb:
	@packaging/deb.sh

run shell test test-debug kunit compat soak test-install bench lint: check-host

check-host:
	@tools/vm/check-host.sh

run:
	@tools/vm/run.sh

shell:
	@tools/vm/run.sh --shell

test test-debug compat soak test-install:
	@tools/testing/run.sh $@

kunit:
	@tools/vm/kunit.sh

fuzz:
	@tools/testing/fuzz.sh $(FUZZ_SECONDS)

bench:
	@tools/bench/run.sh

lint:
	@tools/lint/run.sh

clean:
	$(RM) -r build Module.symvers modules.order .*.cmd .*.o tools/rasterctl/rasterctl \
		tools/rasterctl/.options
	find drivers kunit tools dt-bindings -type f \( -name '*.o' -o -name '*.ko' -o -name '.*.d' \
		-o -name '*.mod' -o -name '*.mod.c' -o -name '.*.cmd' -o -name modules.order \
		-o -name '*.dtbo' \) -delete

help:
	@sed -n '/^| `make/s/^| `\([^`]*\)` *| \(.*\) |$$/\1\n\t\2/p' README.md
