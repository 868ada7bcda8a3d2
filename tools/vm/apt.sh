# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Downloads from any Debian suite and architecture through a private apt state,
# which leaves the host's own untouched and needs no root.

# shellcheck source=tools/vm/mirror.sh
. "$TOP/tools/vm/mirror.sh"

# apt_open SUITE ARCH [sources]: fetch that package index, for the functions below.
apt_open() {
	local suite=$1 arch=$2 base=${1%-backports}

	APT_STATE=$CACHE/apt/$suite-$arch${3:+-$3}
	mkdir -p "$APT_STATE"/{lists/partial,archives/partial,empty}
	exec 8>"$APT_STATE/in-use"
	flock 8
	touch "$APT_STATE/status"
	mirror_sources "$suite" >"$APT_STATE/sources.list"
	[[ -z ${3:-} ]] || sed -i 's/^deb /deb-src /' "$APT_STATE/sources.list"
	cat >"$APT_STATE/apt.conf" <<-END
		APT::Architecture "$arch";
		#clear APT::Architectures;
		APT::Architectures { "$arch"; "$(dpkg --print-architecture)"; };
		APT::Default-Release "$([[ $suite == "$base" ]] || echo "$suite")";
		APT::Install-Recommends "false";
		APT::Sandbox::User "$(id -un)";
		#clear APT::Update;
		Acquire::Languages "none";
		Acquire::Retries "3";
		Dir::Cache "$APT_STATE";
		Dir::Cache::pkgcache "pkgcache.bin";
		Dir::State "$APT_STATE";
		Dir::State::status "$APT_STATE/status";
		Dir::Etc::SourceList "$APT_STATE/sources.list";
		Dir::Etc::SourceParts "$APT_STATE/empty";
		Dir::Etc::Preferences "$APT_STATE/empty/none";
		Dir::Etc::PreferencesParts "$APT_STATE/empty";
	END
	apt_get update --error-on=any
}

apt_get() {
	(logged "$APT_STATE/log" apt-get -c "$APT_STATE/apt.conf" "$@") && return
	! grep -qE 'NO_PUBKEY|Missing key|not signed' "$APT_STATE/log" ||
		die "this host lacks Debian's signing keys: set RASTER_KEYRING to a newer debian-archive-keyring.gpg"
	apt_give_up "what set-up needs"
}

# apt_give_up WHAT
apt_give_up() {
	die "cannot get $1 from $(awk '{ printf "%s%s %s", (NR > 1 ? ", " : ""), $3, $4 }' "$APT_STATE/sources.list").
Set RASTER_MIRROR to a complete Debian mirror, and RASTER_SECURITY_MIRROR to one of its
security updates, or to nothing to do without."
}

# apt_require PACKAGE PATTERN: as apt_depends, but it has to be there.
apt_require() {
	apt_depends "$@" 2>/dev/null | grep . || apt_give_up "the package $1"
}

# apt_depends PACKAGE PATTERN: its first dependency that matches.
apt_depends() {
	apt-cache -c "$APT_STATE/apt.conf" depends "$1" |
		awk -v pattern="$2" '$1 ~ /Depends:/ && $2 ~ pattern && !seen++ { print $2 }' |
		sed 's/[<>]//g; s/:.*//'
}

# apt_unpack DIR PACKAGE...: unpack just these packages into DIR.
apt_unpack() {
	local dir=$1 deb
	shift

	mkdir -p "$dir/.debs"
	(cd "$dir/.debs" && apt_get download "$@")
	for deb in "$dir"/.debs/*.deb; do
		dpkg-deb --fsys-tarfile "$deb" | tar -x --keep-directory-symlink -C "$dir"
	done
	rm -r "$dir/.debs"
}

# apt_closure PACKAGE...: these packages and all that they depend on.
apt_closure() {
	apt_get --simulate install "$@"
	awk '$1 == "Inst" { print $2 }' "$APT_STATE/log"
}
