# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Which of Debian's suites have each series of Linux, and which packages make one kernel.

# shellcheck source=tools/vm/apt.sh
. "$TOP/tools/vm/apt.sh"

# series_sources SERIES: print the suites that may have that Linux. A release's main suite
# comes first, since it changes only at a point release, and then as a whole.
series_sources() {
	case $1 in
	6.1) echo bookworm bookworm-security ;;
	6.12) echo trixie trixie-security bookworm-security bookworm-backports ;;
	6.18 | newest) echo trixie-backports ;;
	*) die "no kernel series $1" ;;
	esac
}

# series_pattern SERIES: print a regular expression for its first two numbers.
series_pattern() {
	case $1 in
	newest) echo '[0-9]+[.][0-9]+' ;;
	*) echo "${1/./[.]}" ;;
	esac
}

# kernel_sets SERIES ARCH image|headers: print "VERSION PACKAGE..." for each kernel of which
# the index has every package, the newest first. Metapackages are no guide: for days after
# a security update they name a kernel whose headers are gone.
kernel_sets() {
	apt_index 'linux-.*' | awk -v arch="$2" -v part="$3" -v host="$(dpkg --print-architecture)" \
		-v pattern="^linux-headers-$(series_pattern "$1")([.+][0-9a-z.+]*)(-[0-9]+)?-${2/armhf/armmp}\$" '
		# The first dependency of this line that matches
		function dependency(wanted,    i, name) {
			for (i = 4; i <= NF; i++) {
				name = $i
				sub(/,$/, "", name)
				if (name ~ wanted)
					return name
			}
		}

		# "PACKAGE=VERSION", if the index has that
		function exactly(name, version) {
			return (name, version) in listed ? name "=" version : ""
		}

		# Newer releases have the image and the modules in two packages.
		function image(release, version,    binary, modules) {
			binary = exactly("linux-binary-" release, version)
			if (!binary)
				binary = exactly("linux-binary-unsigned-" release, version)
			modules = exactly("linux-modules-" release, version)
			if (binary && modules)
				return binary " " modules

			binary = exactly("linux-image-" release, version)
			return binary ? binary : exactly("linux-image-" release "-unsigned", version)
		}

		$2 == host { for_host[$1] = 1 }
		$2 != arch && $2 != "all" { next }
		!dependency("^linux-(binary|modules)-") { listed[$1, $3] = 1 }
		$1 ~ pattern {
			headers[++count] = $1
			versions[count] = $3
			commons[count] = dependency("^linux-headers-.*-common$")
			kbuilds[count] = dependency("^linux-kbuild-")
		}

		END {
			for (i = 1; i <= count; i++) {
				common = exactly(commons[i], versions[i])
				boot = image(substr(headers[i], length("linux-headers-") + 1), versions[i])
				if (common && kbuilds[i] in for_host && (boot || part == "headers"))
					print versions[i], headers[i] "=" versions[i], common,
					      kbuilds[i] ":" host, part == "headers" ? "" : boot
			}
		}'
}

# unpack_kernel SERIES ARCH image|headers: for from_archive
unpack_kernel() {
	local sets

	sets=$(kernel_sets "$@")
	apt_first "complete set of that kernel's packages" "$sets" apt_unpack
}
