# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Compiles device trees, and checks them against dt-bindings/.

# shellcheck source=tools/vm/source.sh
. "$TOP/tools/vm/source.sh"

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

# Sets LINUX to the kernel's source, and SCHEMAS for validate_tree.
use_schemas() {
	need device-tree-compiler dt-schema
	LINUX=$(kernel_source 6.12)
	SCHEMAS=$(cached "schemas-$(digest "${BASH_SOURCE[0]}" "$TOP"/dt-bindings/*.yaml)" \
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
