#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# make lint [ONLY=PATTERN]. Several of these tools exit with 0 whatever they
# find, so a check passes only if it also prints nothing.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"
# shellcheck source=tools/vm/schemas.sh
. "$TOP/tools/vm/schemas.sh"

WORK=$BUILD/lint

# sources PATTERN...: print the project's files with such names, committed or not
sources() {
	local pattern

	for pattern; do
		find . -path ./build -prune -o -path ./.git -prune -o -type f -name "$pattern" \
			! -name '*.mod.c' -printf '%P\n'
	done | sort
}

# Runs on a copy of the project. Within a git checkout, checkpatch would take the kernel's source
# for a git checkout too.
check_checkpatch() {
	local status=0

	copy_checkout "$WORK/copy"
	cd "$WORK/copy"
	sources '*.[ch]' '*.dts' '*.dtso' Kconfig Kbuild |
		xargs -n 20 -P "$(nproc)" "$LINUX/scripts/checkpatch.pl" --root "$LINUX" --strict \
			--terse --show-types --no-summary --file >../findings || status=$?

	# 123 stands for findings.
	((status == 0 || status == 123))
	! grep -vEf <(grep '^[^#]' tools/lint/checkpatch-exceptions) ../findings
}

check_licence() {
	sources '*.[ch]' '*.dtso' '*.yaml' '*.sh' '*.py' pytest.ini '*.rst' Kconfig Kbuild Makefile |
		xargs grep -L 'SPDX-License-Identifier: GPL-2.0-only' || true
}

check_kernel_doc() {
	sources '*.[ch]' | xargs "$LINUX/scripts/kernel-doc" -none -Wall
}

check_modules() {
	local kernel

	kernel=$("$TOP/tools/vm/kernel-stock.sh")
	VARIANT=sparse "$TOP/tools/vm/modules.sh" "$kernel" C=2 CF=-Wsparse-error >"$WORK/dir"
	# Kbuild leaves out a sparse that it finds too old.
	grep -q 'CHECK.*kb2512-core.c' "$(<"$WORK/dir").log" || echo "sparse did not run"
}

# The modules also compile without a warning for the oldest kernel, with its compiler.
check_oldest_kernel() {
	local kernel

	kernel=$("$TOP/tools/vm/kernel-stock.sh" 6.1 arm64 headers)
	"$TOP/tools/vm/modules.sh" "$kernel" >/dev/null
}

check_rasterctl() {
	local flags

	cd tools/rasterctl
	read -ra flags < <(make -s flags)
	gcc "${flags[@]}" -Werror -fsyntax-only ./*/*.c
	# One run of sparse can open only so many headers.
	printf '%s\n' ./*/*.c | xargs -n 20 sparse "${flags[@]}" -Wsparse-error -Wno-non-pointer-null \
		-gcc-base-dir "$(gcc -print-file-name=)" -I"/usr/include/$(gcc -print-multiarch)"
}

# Each folder of the tool uses only itself and those below it, and no units form a circle.
check_layers() {
	cd tools/rasterctl
	grep -oP '^#include "\K[a-z]+/[a-z-]+(?=\.h")' ./*/*.[ch] |
		sed -E 's/^\.\/(.*)\.[ch]:/\1 /' >"$WORK/includes"
	[[ -s $WORK/includes ]] || echo "no includes were found"

	awk -F '[ /]' '
		BEGIN {
			split("base model profile,monitor,display,capture settings ui commands", layers, " ")
			for (level in layers) {
				split(layers[level], folders, ",")
				for (i in folders)
					levels[folders[i]] = level + 0
			}
		}
		!($1 in levels) || ($1 != $3 && levels[$1] <= levels[$3]) { print "not below:", $0 }' \
		"$WORK/includes"
	tsort "$WORK/includes" >/dev/null
}

check_shell() {
	sources '*.sh' '*.bash' '*.postinst' '*.prerm' '*.postrm' raster-overlays init run | xargs shellcheck --external-sources
}

check_python() {
	sources '*.py' | xargs /usr/bin/python3 -B -m flake8 --max-line-length 100
}

check_manual() {
	local page

	for page in $(sources '*.rst'); do
		rst2html --strict --report=warning --halt=warning "$page" /dev/null
	done
}

check_schemas() {
	local schema

	yamllint --strict -c "$LINUX/Documentation/devicetree/bindings/.yamllint" dt-bindings
	for schema in dt-bindings/*.yaml; do
		dt-doc-validate -u "${SCHEMAS%/*}/all" "${SCHEMAS%/*}/all/${schema#*/}"
		dt-extract-example "$schema" >"$WORK/example.dts"
		compile_tree "$WORK/example.dts" "$WORK/example.dtb" -W no-unit_address_vs_reg \
			-W no-avoid_unnecessary_addr_size
		validate_tree "$WORK/example.dtb"
	done
}

# validate_board OVERLAY...: apply those overlays to an empty tree, and print what is wrong.
validate_board() {
	dtc -I dts -O dtb -o "$WORK/board.dtb" <<<'/dts-v1/; / { compatible = "linux,dummy-virt";
		model = "virt"; #address-cells = <2>; #size-cells = <2>; };'
	merge_overlays "$WORK/board.dtb" "$@"
	validate_tree "$WORK/board.dtb"
}

check_boards() {
	local boards=tools/testing/boards property

	validate_board tools/vm/board.dtso "$boards/soak.dtso"
	validate_board "$boards/properties.dtso"
	validate_board "$boards/blind-chassis.dtso"

	validate_board "$boards/invalid.dtso" >"$WORK/invalid"
	for property in samsung,b-plus adi,negative-taps; do
		grep -q "$property.*maximum" "$WORK/invalid" || echo "the schemas let a bad $property pass"
	done
}

check_version() {
	local version

	version=$(<VERSION)
	grep -qxF "PACKAGE_VERSION=\"$version\"" dkms.conf || echo "dkms.conf is not at $version"
	head -n 1 debian/changelog | grep -qF "($version)" || echo "debian/changelog is not at $version"
}

need flake8 python3-docutils shellcheck sparse yamllint
"$TOP/packaging/prepare.sh" --install rasterctl
"$TOP/packaging/prepare.sh" --install menu
use_schemas
mkdir -p "$WORK"
cd "$TOP"

failed=()
for check in checkpatch licence kernel_doc modules oldest_kernel rasterctl layers shell python \
	manual schemas boards version; do
	[[ $check =~ ${ONLY:-.} ]] || continue
	say "$check"

	# In a condition, the check would run without errexit.
	set +e
	(
		set -e
		export PROGRESS_FD=3
		"check_$check"
	) 3>&2 >"$WORK/$check.log" 2>&1
	status=$?
	set -e

	cat "$WORK/$check.log"
	[[ $status == 0 && ! -s $WORK/$check.log ]] || failed+=("$check")
	ran=1
done

[[ ${ran:-} ]] || die "no check matches ONLY=$ONLY"
((${#failed[@]} == 0)) || die "these checks failed: ${failed[*]}"
echo "No findings."
