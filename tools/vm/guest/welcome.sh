# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# Prints the welcome text of "make shell", and starts the interactive shell.

cat <<'END'

The simulated board is running, and its drivers are loaded from /raster.

  /dev/v4l-subdev0, $AMP          KA2504 video amplifier
  /dev/v4l-subdev1, $DEFLECTION   KB2512 deflection processor
  /dev/v4l-subdev2, $GRAY         ADD8502 grayscale generator
  /dev/v4l-subdev3, $CHASSIS      the chassis: sync limits, width, degauss
  $SIM                            the simulator's test points

Try: rasterctl tune, v4l2-ctl -d /dev/v4l-subdev1 -l, sensors, cat $SIM/changes
After "make shell SCREEN=vnc" or SCREEN=window: rasterctl menu
Files left in /out come back to build/out. Type exit to power off.

END
PS1='guest:\w# ' exec sh -i
