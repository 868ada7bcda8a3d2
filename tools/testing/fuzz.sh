#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# fuzz.sh SECONDS: libFuzzer on the parsers of profiles and of captures, for that
# long each. The corpora and any failing input stay in build/fuzz.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"

dir=$BUILD/fuzz
testing=$TOP/tools/testing

"$TOP/packaging/prepare.sh" --install rasterctl
need clang libclang-rt-dev python3 sigrok-cli
mkdir -p "$dir"/{profile,capture}
cp "$testing"/host/version-[12].ini "$TOP/tools/vm/guest/skewed.ini" "$dir/profile"
PYTHONPATH=$testing/host /usr/bin/python3 -B "$testing/parser/capture-seeds.py" "$dir/capture"

cd "$dir"
for parser in profile capture; do
	[[ $parser =~ ${ONLY:-.} ]] || continue
	say "Fuzzing the $parser parser"
	logged build.log make -C "$testing/parser" O="$dir" CC=clang \
		CFLAGS='-g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all' \
		"$dir/fuzz-$parser"
	"./fuzz-$parser" -max_total_time="$1" -timeout=10 -verbosity=0 -print_final_stats=1 "$parser"
	ran=1
done
[[ ${ran:-} ]] || die "no parser matches ONLY=$ONLY"
