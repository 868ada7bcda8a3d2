# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Compiles device trees, and checks them against dt-bindings/.

# shellcheck source=tools/vm/source.sh
. "$TOP/tools/vm/source.sh"
# shellcheck source=tools/vm/relocate.sh
. "$TOP/tools/vm/relocate.sh"

# Unpacks dt-schema with its own Python, and makes a script in ./bin for each of its programs.
# Debian 13 has it only among its backports, which few hosts have turned on.
fetch_dt_schema() {
	local program

	from_archive dt-schema "$(dpkg --print-architecture)" \
		"trixie+trixie-backports $(release_sources bookworm)" root unpack_programs dt-schema
	mkdir bin
	for program in "$PWD"/root/usr/bin/dt-*; do
		cat >"bin/${program##*/}" <<-END
			#!/bin/sh
			exec '$PWD/root/usr/bin/python3' -I '$program' "\$@"
		END
	done
	chmod +x bin/*
}

# The kernel's schemas that ours refer to, but for the controllers' own properties
gather_schemas() {
	local bindings=$LINUX/Documentation/devicetree/bindings

	mkdir -p all/{spi,regulator}
	cp "$TOP"/dt-bindings/*.yaml all
	cp "$bindings/spi/spi-controller.yaml" all/spi
	cp "$bindings/regulator/regulator.yaml" all/regulator
	sed '/^allOf:/,/^$/d' "$bindings/spi/spi-peripheral-props.yaml" \
		>all/spi/spi-peripheral-props.yaml
	dt-mk-schema -j -o schemas.json all
}

# Puts dt-schema's programs in PATH, and sets LINUX to the kernel's source and SCHEMAS for
# validate_tree.
use_schemas() {
	local tools

	need device-tree-compiler
	tools=$(cached "dt-schema-$(digest "${BASH_SOURCE[0]}" "$TOP/tools/vm/relocate.sh")" fetch_dt_schema)
	PATH=$tools/bin:$PATH
	LINUX=$(kernel_source 6.12)
	SCHEMAS=$(cached "schemas-$(digest "$TOP"/dt-bindings/*.yaml - <<<"$tools")" \
		gather_schemas)/schemas.json
}

# compile_tree DTS DTB [DTC-OPTION...]: as the kernel's build does, with labels kept
compile_tree() {
	cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp \
		-I "$LINUX/scripts/dtc/include-prefixes" "$1" |
		dtc -@ "${@:3}" -I dts -O dtb -o "$2"
}

# validate_tree DTB: print what is wrong with it; dt-validate itself never fails.
validate_tree() {
	dt-validate -s "$SCHEMAS" "$1" 2>&1
}
