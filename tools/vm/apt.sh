# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Downloads from any Debian suite and architecture through a private apt state,
# which leaves the host's own untouched and needs no root.

host_codename() {
	sed -n 's/^VERSION_CODENAME=//p' /etc/os-release
}

# host_mirror SUFFIX: where the host gets its own release, or that + SUFFIX.
host_mirror() {
	# shellcheck disable=SC2016 # apt expands these
	apt-get indextargets --no-release-info --format '$(RELEASE) $(COMPONENT) $(REPO_URI)' |
		awk -v a="$(host_codename)$1" -v b="stable$1" \
			'($1 == a || $1 == b) && $2 == "main" && !seen++ { print $3 }'
}

# mirror_sources SUITE: print a sources.list.
mirror_sources() {
	local suite=$1 base=${1%-backports} mirror security
	local key='[signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]'

	need debian-archive-keyring
	mirror=${RASTER_MIRROR:-$(host_mirror '')}
	security=${RASTER_SECURITY_MIRROR:-$(host_mirror -security)}
	[[ $mirror ]] || die "apt names no Debian mirror: set RASTER_MIRROR to one"

	echo "deb $key $mirror $base main"
	[[ -z $security ]] || echo "deb $key $security $base-security main"
	[[ $suite == "$base" ]] || echo "deb $key $mirror $suite main"
}

# series_suite SERIES: the suite that has Linux 6.1, 6.12 or the newest
series_suite() {
	case $1 in
	6.1 | 6.12) echo bookworm ;;
	newest) echo trixie-backports ;;
	*) die "no kernel series $1" ;;
	esac
}

# apt_open SUITE ARCH: fetch that package index, for the functions below.
apt_open() {
	local suite=$1 arch=$2 base=${1%-backports}

	APT_STATE=$CACHE/apt/$suite-$arch
	mkdir -p "$APT_STATE"/{lists/partial,archives/partial,empty}
	exec 8>"$APT_STATE/in-use"
	flock 8
	touch "$APT_STATE/status"
	mirror_sources "$suite" >"$APT_STATE/sources.list"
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
	logged "$APT_STATE/log" apt-get -c "$APT_STATE/apt.conf" "$@"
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
