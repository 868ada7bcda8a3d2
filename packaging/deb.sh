#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# make deb: builds the packages in build/deb, from a copy of the checkout.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../tools/vm/lib.sh"

dir=$BUILD/deb
mapfile -t depends < <(sed -n '/^Build-Depends:/,/^[A-Z]/s/^ \([a-z0-9-]*\).*/\1/p' \
	"$TOP/debian/control" | sed 's/debhelper-compat/debhelper/')
need build-essential lintian "${depends[@]}"

rm -rf "$dir"
mkdir "$dir"
copy_checkout "$dir/raster"

say "Building the packages"
cd "$dir/raster"
unset KDIR PREFIX DESTDIR PROFILE_DIR
DEB_BUILD_OPTIONS=noautodbgsym logged "$dir/log" dpkg-buildpackage --build=binary --no-sign
cd "$dir"
rm -r raster

# Each distribution's lintian has its own opinions; make test-install enforces Debian's.
lintian --allow-root --fail-on error,warning ./*.changes >remarks 2>&1 ||
	say "The packages are usable, but lintian has remarks: see build/deb/remarks"
say "In build/deb: $(echo ./*.deb | sed 's|\./||g')"
