# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Where Debian's archive is, on a host that may not be Debian.

# host_mirrors LABEL: print those of the host's apt sources whose Release file has the
# origin Debian and that label. A suite's name proves nothing: vendors use "stable" too.
host_mirrors() {
	local apt=(apt-get) lists=$CACHE/apt/host

	# A new container has sources, but has not fetched their Release files yet.
	if [[ -z $(apt-get indextargets) ]]; then
		mkdir -p "$lists/partial"
		apt+=(-o "Dir::State::lists=$lists" -o "Dir::Cache=$lists" -o "APT::Sandbox::User=$(id -un)")
		flock "$lists.lock" "${apt[@]}" update >"$lists.log" 2>&1 || true
	fi

	# shellcheck disable=SC2016 # apt expands this
	"${apt[@]}" indextargets --format '$(REPO_URI)' 'Origin: Debian' "Label: $1" |
		awk '!/^cdrom:/ && !seen[$0]++'
}

# Prints the mirror that debootstrap falls back on, which every derivative packages.
default_mirror() {
	command -v debootstrap >/dev/null || need debootstrap
	sed -n 's/^DEF_MIRROR="\(.*\)"$/\1/p' "$(command -v debootstrap)"
}

# Prints the mirrors of the main archive, in the order in which to try them.
main_mirrors() {
	if [[ ${RASTER_MIRROR:-} ]]; then
		echo "$RASTER_MIRROR"
	else
		host_mirrors Debian
		default_mirror
	fi | awk '{ sub(/\/$/, "") } !seen[$0]++'
}

# Prints the mirror of the security updates, or nothing if there is none.
security_mirror() {
	echo "${RASTER_SECURITY_MIRROR-$(host_mirrors Debian-Security)}" | sed -n '1s|/$||; 1p'
}

# locate_sources SOURCE...: a source is a suite, or several joined by "+". Prints a line
# "SUITE at MIRROR[, SUITE at MIRROR]..." for each place where one of them may be found.
locate_sources() {
	local mirrors security suites mirror suite place

	mirrors=$(main_mirrors)
	[[ $mirrors ]] || die "this host names no Debian mirror: set RASTER_MIRROR to one"
	security=$(security_mirror)

	for suites; do
		[[ $security || $suites != *-security* ]] || continue
		while read -r mirror; do
			place=
			for suite in ${suites//+/ }; do
				case $suite in
				*-security) place+=", $suite at $security" ;;
				*) place+=", $suite at $mirror" ;;
				esac
			done
			echo "${place#, }"
		done <<<"$mirrors"
	done | awk '!seen[$0]++'
}

# release_sources RELEASE...: print the sources of those releases' programs. The second of
# each has a newer version of some packages, which helps if the first has lost such a file.
release_sources() {
	local release

	for release; do
		echo "$release $release+$release-security"
	done
}
