# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2016
#
# The tour of "make run". Each command is printed, and then really run.

set -e -o pipefail

print_heading() {
	printf '\n## %s\n' "$1"
}

# run COMMAND: prints the command line, and then runs it.
run() {
	printf '$ %s\n' "$1"
	eval "$1"
}

wait_for_picture() {
	wait_for "$DEFLECTION/status/state" running
}

print_heading "Load the simulated board and the drivers, with the monitor switched off"
run 'insmod /raster/raster-sim.ko'
run 'for rail in kb2512/vdd kb2512/vcc ka2504/vcc; do echo 0 >$SIM/$rail; done'
run 'for m in raster-core ka2504 kb2512 add8502 raster-chassis; do insmod /raster/$m.ko; done'
run 'rasterctl list'
echo "\$AMP, \$DEFLECTION, \$GRAY and \$CHASSIS are their directories; \$SIM is the simulator's."
run 'cat $DEFLECTION/status/state'

print_heading "Switch it on late: what was set meanwhile goes out before the first picture"
run 'echo 150 >$AMP/controls/contrast'
run 'for rail in kb2512/vdd kb2512/vcc ka2504/vcc; do echo 1 >$SIM/$rail; done'
wait_for_picture
run 'cat $DEFLECTION/status/state $SIM/ka2504/registers'

print_heading "List the amplifier's controls"
run "v4l2-ctl -d /dev/v4l-subdev0 -l | sed -n 's/^ *//; s/0x.*: / /; s/ flags.*//; /value/p'"

print_heading "Set colour and geometry, and see the bytes that the chips got"
echo clear >"$SIM/log"
run 'v4l2-ctl -d /dev/v4l-subdev0 -c red_gain=140,blue_gain=120'
run 'v4l2-ctl -d /dev/v4l-subdev1 -c v_size=70,v_position=60'
run 'echo 70 >$DEFLECTION/controls/h_position'
run 'echo 930 >$GRAY/controls/upper_dac'
run 'cat $SIM/changes'

print_heading "A flashover sets B+ to its maximum: the supervisor's steady rewrite repairs that"
echo clear >"$SIM/log"
run 'echo 04 7f >$SIM/kb2512/registers; sleep 0.2; cat $SIM/changes'

print_heading "Trim the panel, and read its grayscale levels"
run 'v4l2-ctl -d /dev/v4l-subdev2 -c upper_dac=943,lower_dac=40'
run 'iio_attr -o -c add8502 voltage2 input'
run 'rasterctl gray'

print_heading "Lose sync: the driver blanks the amplifier and lowers B+"
run 'echo none >$SIM/sync'
wait_for "$DEFLECTION/status/sync" none
wait_for "$CHASSIS/status/state" no-signal
run 'sensors'
run 'rasterctl --device i2c-100 status'
run 'echo composite 31469 60 >$SIM/sync'
wait_for_picture
run 'cat $DEFLECTION/status/sync'

print_heading \
	"Plug in a 48 kHz source: the chassis measures it, and switches its S-capacitors while blanked"
echo clear >"$SIM/log"
run 'echo separate 48363 60 >$SIM/sync'
wait_for "$CHASSIS/status/s_capacitors" 0
wait_for_picture
run "grep -E 'chassis s|ka2504.* 01 [08]0$' \$SIM/changes"
run 'rasterctl --device i2c-100 status'

print_heading "Save a width for this signal, and a preset for a game"
run 'rasterctl --device i2c-100 save'
run 'rasterctl set h_size=150 && rasterctl --device i2c-100 save --mode'
run 'rasterctl set contrast=200 && rasterctl --device i2c-100 save --as fighter'
run 'rasterctl use fighter && rasterctl modes && rasterctl use --none'

print_heading "Plug in an 80 kHz source: it is refused, with H drive off"
run 'echo separate 80000 75 >$SIM/sync'
wait_for "$DEFLECTION/status/state" out-of-range
wait_for "$CHASSIS/status/h_input" steady
run 'rasterctl --device i2c-100 status; grep h_drive $SIM/kb2512/outputs'
run 'echo separate 31469 59.94 >$SIM/sync'
wait_for_picture
run 'rasterctl load && rasterctl get h_size'

print_heading "Stop the beam: the picture is blanked first, and comes back last"
echo clear >"$SIM/log"
run 'echo 0 >$DEFLECTION/controls/v_ramp'
run 'head -n 2 $SIM/changes'
run 'cat $DEFLECTION/status/state; grep video $SIM/ka2504/outputs'
run 'echo 1 >$DEFLECTION/controls/v_ramp'
wait_for_picture
run 'cat $DEFLECTION/status/state; grep video $SIM/ka2504/outputs'

print_heading "Trip the X-ray protection: only root's reset clears it"
run 'echo 1 >$SIM/xray_input; echo 0 >$SIM/xray_input'
wait_for "$DEFLECTION/status/xray" 1
run 'sensors'
run 'echo 1 >$DEFLECTION/xray_reset'
wait_for_picture
run 'cat $DEFLECTION/status/xray'

print_heading "Load a skewed, tinted profile, correct it and save"
run 'rasterctl load /raster/skewed.ini'
run 'rasterctl --device i2c-100 preview -o before.png'
run 'v4l2-ctl -d /dev/v4l-subdev0 -c contrast=150,red_gain=130,blue_gain=128,green_cutoff=128'
run 'v4l2-ctl -d /dev/v4l-subdev1 -c h_position=64,v_size=66,v_position=64,keystone=32'
run 'v4l2-ctl -d /dev/v4l-subdev1 -c pincushion=64,parallelogram=32'
run 'rasterctl save'

print_heading "Reload the drivers, which forget it all, and restore it"
run 'rmmod add8502 kb2512 ka2504'
run 'for m in ka2504 kb2512 add8502; do insmod /raster/$m.ko; done'
run 'rasterctl diff'
run 'rasterctl load'
wait_for_picture
run 'rasterctl get contrast red_gain v_size'
run 'rasterctl --device i2c-100 preview -o after.png'

print_heading "The simulator's safety checker has counted the events that could harm the tube"
run 'cat $SIM/harm'
echo
