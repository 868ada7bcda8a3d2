# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Where Debian's archive is, on a host that may not be Debian.

# host_release KEY: from os-release
host_release() {
	sed -n "s/^$1=//p" /etc/os-release | tr -d '"'
}

# host_mirror SUFFIX: where a Debian host gets its own release, or that + SUFFIX.
host_mirror() {
	[[ $(host_release ID) == debian ]] || return 0

	# shellcheck disable=SC2016 # apt expands these
	apt-get indextargets --no-release-info --format '$(RELEASE) $(COMPONENT) $(REPO_URI)' |
		awk -v a="$(host_release VERSION_CODENAME)$1" -v b="stable$1" \
			'($1 == a || $1 == b) && $2 == "main" && !seen++ { print $3 }'
}

# The one that debootstrap falls back on, which every derivative packages
default_mirror() {
	need debootstrap
	sed -n 's/^DEF_MIRROR="\(.*\)"$/\1/p' "$(command -v debootstrap)"
}

main_mirror() {
	local mirror=${RASTER_MIRROR:-$(host_mirror '')}

	mirror=${mirror:-$(default_mirror)}
	[[ $mirror ]] || die "this host names no Debian mirror: set RASTER_MIRROR to one"
	echo "$mirror"
}

# Prints nothing if there is none.
security_mirror() {
	echo "${RASTER_SECURITY_MIRROR-$(host_mirror -security)}"
}

# mirror_sources SUITE: print a sources.list.
mirror_sources() {
	local suite=$1 base=${1%-backports} mirror security
	local key="[signed-by=${RASTER_KEYRING:-/usr/share/keyrings/debian-archive-keyring.gpg}]"

	[[ ${RASTER_KEYRING:-} ]] || need debian-archive-keyring
	mirror=$(main_mirror)
	security=$(security_mirror)

	echo "deb $key $mirror $base main"
	[[ -z $security ]] || echo "deb $key $security $base-security main"
	[[ $suite == "$base" ]] || echo "deb $key $mirror $suite main"
}

# series_suite SERIES: the suite that has that Linux. Debian 12 has 6.12 only among its
# security updates; Debian 13's takes a second compiler.
series_suite() {
	case $1 in
	6.1) echo bookworm ;;
	6.12) [[ $(security_mirror) ]] && echo bookworm || echo trixie ;;
	6.18 | newest) echo trixie-backports ;;
	*) die "no kernel series $1" ;;
	esac
}
