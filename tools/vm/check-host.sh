#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Fails at once on a host that cannot set up the guests, and says what works there.
# It is plain sh, since such a host may have no recent bash either.

if ! command -v apt-get >/dev/null || ! command -v dpkg >/dev/null; then
	cat >&2 <<-'END'
		error: this host has no apt, with which the guests and the checks are set up.
		Run this in a Debian or Ubuntu container or virtual machine; it needs no KVM.
		On any Linux, "make" and "make install" work: see Documentation/install.rst.
	END
	exit 1
fi

case $(dpkg --print-architecture) in
armhf | armel)
	cat >&2 <<-'END'
		error: the guests are arm64, and Debian has no arm64 compiler for this 32-bit arm host.
		Run this on an x86-64 or arm64 system, such as the 64-bit Raspberry Pi OS.
		Here, "make", "make install" and "make deb" work: see Documentation/install.rst.
	END
	exit 1
	;;
esac
