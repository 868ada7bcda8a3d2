#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# fuzz.sh SECONDS: libFuzzer on the profile parser. The corpus and any
# failing input stay in build/fuzz.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../vm/lib.sh"

dir=$BUILD/fuzz

"$TOP/packaging/prepare.sh" rasterctl
need clang libclang-rt-dev
mkdir -p "$dir/corpus"
cp "$TOP"/tools/testing/host/version-[12].ini "$TOP/tools/vm/guest/skewed.ini" "$dir/corpus"

logged "$dir/build.log" make -C "$TOP/tools/testing/parser" O="$dir" CC=clang \
	CFLAGS='-g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all' "$dir/fuzz"
cd "$dir"
./fuzz -max_total_time="$1" -timeout=10 -verbosity=0 -print_final_stats=1 corpus
