# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Runs the manual's hooks with the arguments that RetroPie's runcommand.sh and Batocera's
# emulatorlauncher.py give them.

# shellcheck source=tools/testing/guest/rasterctl-lib.sh
. /tests/rasterctl-lib.sh

GAME="Street Fighter II' - Champion Edition (v1.2) [!]"

# copy_hook FILE: copies the literal block that follows the manual's mention of that file.
copy_hook() {
	sed -n "\\|$1\`\`|,/^[A-Z]/s/^  //p" /usr/share/doc/rasterctl/everyday.rst >"$1"
	chmod +x "$1"
	has "$(cat "$1")" rasterctl
}

set_up() {
	start_test_board
	rasterctl_quiet save
	rasterctl_quiet set contrast=200
	rasterctl_quiet save --as "$GAME"
	rasterctl_quiet load
	rasterctl_quiet set contrast=90
	rasterctl_quiet save --as=-sf2
	rasterctl_quiet load
}

# check_hooks START END: each is a function that takes a ROM's path.
check_hooks() {
	prints_nothing with_status 0 "$1" "/home/pi/Retro.Pie/roms/snes/$GAME.sfc"
	is "$(control_values contrast)" 200
	prints_nothing with_status 0 "$2" "/home/pi/Retro.Pie/roms/snes/$GAME.sfc"
	is "$(control_values contrast)" 128

	"$1" /userdata/roms/mame/-SF2.zip
	is "$(control_values contrast)" 90

	# The last game has crashed, and this one has no preset. A port has no ROM at all.
	prints_nothing with_status 0 "$1" /userdata/roms/mame/pacman.zip
	is "$(control_values contrast)" 128
	prints_nothing with_status 0 "$1" ''
}

retropie_start() { sh runcommand-onstart.sh snes lr-snes9x "$1" "retroarch -L core.so \"$1\""; }
retropie_end() { sh runcommand-onend.sh snes lr-snes9x "$1" "retroarch -L core.so \"$1\""; }
batocera_start() { ./raster.sh gameStart snes libretro snes9x "$1"; }
batocera_end() { ./raster.sh gameStop snes libretro snes9x "$1"; }

test_retropie() {
	copy_hook runcommand-onstart.sh
	copy_hook runcommand-onend.sh
	check_hooks retropie_start retropie_end
}

test_batocera() {
	copy_hook raster.sh
	check_hooks batocera_start batocera_end
}
