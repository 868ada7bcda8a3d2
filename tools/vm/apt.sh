# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Downloads from any Debian suite and architecture through a private apt state,
# which leaves the host's own untouched and needs no root. Any suite may be gone or
# half updated, so everything is fetched through from_archive, which tries several.

# shellcheck source=tools/vm/mirror.sh
. "$TOP/tools/vm/mirror.sh"

# The exit status of an attempt that failed because of its source
UNAVAILABLE=75

# from_archive WHAT ARCH SOURCES DIR COMMAND...: run COMMAND in a new folder DIR, with the
# apt_* functions set to each of SOURCES in turn (see locate_sources), until it succeeds.
# ARCH is a Debian architecture, or "source". WHAT is for the messages. If no source succeeds,
# the script ends; its status is $NOT_IN_ARCHIVE if they all answered and none lists it.
from_archive() {
	local what=$1 arch=$2 sources=$3 dir=$4 places place status causes=()
	local APT_STATE=$PWD/$dir.apt
	shift 4

	say "Fetching $what"
	[[ ${RASTER_KEYRING:-} ]] || need debian-archive-keyring
	# shellcheck disable=SC2086 # one word for each source
	places=$(locate_sources $sources)

	while read -r place; do
		((${#causes[@]} == 0)) || say "Cannot use ${causes[-1]}; trying $place"
		rm -rf "$dir" "$APT_STATE"
		mkdir "$dir" "$APT_STATE"

		# In a condition, the attempt would run without errexit.
		set +e
		(
			set -e
			cd "$dir"
			apt_open "$place" "$arch"
			"$@"
		) </dev/null
		status=$?
		set -e

		if ((status == 0)); then
			rm -r "$APT_STATE"
			return
		fi
		((status == UNAVAILABLE)) || exit "$status"
		causes+=("$place: $(<"$APT_STATE/cause")")
	done <<<"$places"

	echo "error: no source has $what:$(printf '\n  %s' "${causes[@]}")
$(apt_advice "${causes[*]}")" >&2

	# Only if every source answered is it certain that the archive lacks it.
	printf '%s\n' "${causes[@]}" | grep -qvE ': it lists no |(have|has) a Release file' ||
		exit "$NOT_IN_ARCHIVE"
	exit 1
}

# apt_advice CAUSES: print what the user can do about them.
apt_advice() {
	case $1 in
	*"signing key"*)
		echo "Update debian-archive-keyring, or set RASTER_KEYRING to a newer copy of its keyring."
		;;
	*"is not valid yet"* | *"is expired"*)
		echo "Check this host's clock. If that is right, set RASTER_MIRROR to a mirror that is up to date."
		;;
	*resolv* | *connect*)
		echo "Check this host's network and apt's proxy, or set RASTER_MIRROR to a mirror within reach."
		;;
	*) echo "Try again later, or set RASTER_MIRROR to another Debian mirror." ;;
	esac
}

# unavailable CAUSE: end this attempt of from_archive.
unavailable() {
	echo "$1" >"$APT_STATE/cause"
	exit "$UNAVAILABLE"
}

# apt_open PLACE ARCH: fetch the package index for a line of locate_sources.
apt_open() {
	local host lists=$CACHE/apt/lists type=deb arch=$2
	local key=${RASTER_KEYRING:-/usr/share/keyrings/debian-archive-keyring.gpg}

	[[ -r $key ]] || die "cannot read the keyring $key"
	host=$(dpkg --print-architecture)
	[[ $arch != source ]] || type=deb-src arch=$host

	mkdir -p "$lists/partial" "$APT_STATE"/{archives/partial,empty}
	touch "$APT_STATE/status"
	awk -v start="$type [signed-by=$key]" '{ print start, $3, $1, "main" }' <<<"${1//, /$'\n'}" \
		>"$APT_STATE/sources.list"
	cat >"$APT_STATE/apt.conf" <<-END
		APT::Architecture "$arch";
		#clear APT::Architectures;
		APT::Architectures { "$arch"; "$host"; };
		APT::Default-Release "";
		APT::Get::List-Cleanup "false";
		APT::Install-Recommends "false";
		APT::Sandbox::User "$(id -un)";
		#clear APT::Update;
		Acquire::Languages "none";
		Acquire::Retries "3";
		Dir::Cache "$APT_STATE";
		Dir::Cache::pkgcache "pkgcache.bin";
		Dir::State "$APT_STATE";
		Dir::State::lists "$lists";
		Dir::State::status "$APT_STATE/status";
		Dir::Etc::SourceList "$APT_STATE/sources.list";
		Dir::Etc::SourceParts "$APT_STATE/empty";
		Dir::Etc::Preferences "$APT_STATE/empty/none";
		Dir::Etc::PreferencesParts "$APT_STATE/empty";
	END

	# All attempts share the indexes that have been fetched.
	(
		flock 8
		apt_get update --error-on=any
	) 8>"$lists.lock"
}

# apt_get ARGUMENT...: run apt-get with its output in $APT_STATE/log. A failure ends the attempt.
apt_get() {
	apt-get -c "$APT_STATE/apt.conf" "$@" >"$APT_STATE/log" 2>&1 || apt_failed
}

# Ends the attempt with the cause that $APT_STATE/log gives.
apt_failed() {
	local log=$APT_STATE/log

	! grep -qE 'No space left|enough free space|quota exceeded' "$log" ||
		die "the disk that holds $CACHE is full: free some space, or set RASTER_CACHE"
	! grep -qE 'NO_PUBKEY|Missing key' "$log" || unavailable "this host lacks its signing key"
	unavailable "$(apt_error "$log")"
}

# apt_index PATTERN: print "PACKAGE ARCH VERSION DEPENDENCIES" for each version of each
# package whose name matches, the newest version first.
apt_index() {
	# shellcheck disable=SC2016 # apt expands this
	apt-get -c "$APT_STATE/apt.conf" indextargets --format '$(FILENAME)' |
		xargs -rd '\n' /usr/lib/apt/apt-helper cat-file |
		awk -v pattern="^($1)\$" -v RS= -F '\n' 'substr($1, length("Package: ") + 1) ~ pattern {
			split("", field)
			for (i = 1; i <= NF; i++)
				field[substr($i, 1, index($i, ":") - 1)] = substr($i, index($i, ":") + 2)
			print field["Package"], field["Architecture"] ~ / / ? "any" : field["Architecture"],
			      field["Version"], field["Depends"]
		}' | sort -u | sort -s -k 3,3Vr
}

# apt_first WHAT CHOICES COMMAND...: CHOICES has lines of "VERSION ARGUMENT...". Run COMMAND
# with the arguments of each, until one has all its files. COMMAND runs without errexit.
apt_first() {
	local what=$1 choices=$2 version arguments status failed=''
	shift 2

	[[ $choices ]] || unavailable "it lists no $what"
	while read -r version arguments; do
		[[ -z $failed ]] || say "Cannot use version $failed: $(<"$APT_STATE/cause"); trying $version"
		status=0
		# shellcheck disable=SC2086 # one word for each argument
		("$@" $arguments) </dev/null || status=$?
		((status)) || return 0
		((status == UNAVAILABLE)) || exit "$status"
		failed=$version
	done <<<"$choices"

	exit "$UNAVAILABLE"
}

# apt_unpack PACKAGE...: unpack just these packages here, with /usr merged as in Debian.
apt_unpack() {
	local debs=$APT_STATE/debs

	rm -rf "$debs"
	mkdir "$debs"
	(cd "$debs" && apt_get download "$@") || exit

	mkdir -p usr/{bin,sbin,lib,lib64}
	ln -sf usr/{bin,sbin,lib,lib64} .
	# shellcheck disable=SC2016 # for that bash
	find "$debs" -name '*.deb' -print0 | xargs -0 -n 1 -P "$(nproc)" bash -o pipefail -c \
		'dpkg-deb --fsys-tarfile "$1" | tar -x --keep-directory-symlink' - ||
		die "cannot unpack the packages into $PWD"
}

# apt_unpack_all PACKAGE...: unpack these packages here, and all that they depend on.
apt_unpack_all() {
	local packages link

	apt_get --simulate install "$@"
	mapfile -t packages < <(awk '$1 == "Inst" { print $2 "=" substr($3, 2) }' "$APT_STATE/log")
	apt_unpack "${packages[@]}"

	# An absolute link would lead to the host's file.
	while read -r link; do
		ln -sfn "$PWD$(readlink "$link")" "$link"
	done < <(find . -lname '/*')
}
