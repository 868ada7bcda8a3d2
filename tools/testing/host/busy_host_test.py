# SPDX-License-Identifier: GPL-2.0-only
"""Tests the board of "make run CMD=..." on a host that stalls. "make shell" uses the same clock."""

import os
import pathlib
import signal
import subprocess
import threading
import time

TOP = pathlib.Path(__file__).parents[3]

# Prints the state 100 times, then makes the H sync input float, which must stop H drive.
WATCH_THE_STATE = """
echo ready
for _ in $(seq 100); do
    read -r state <$DEFLECTION/status/state && echo $state
    sleep_for 0.03
done
echo 1 >$SIM/chassis/h_floating
wait_for $CHASSIS/status/h_input noisy && echo noisy
grep h_drive $SIM/kb2512/outputs
"""


def start_guest(command):
    """Starts "make run" with that command, and returns the process once the command has printed
    "ready".
    """
    make = subprocess.Popen(["make", "-s", "-C", TOP, "run", f"CMD={command}", "SCREEN=", "FILES="],
                            stdout=subprocess.PIPE, text=True, start_new_session=True)
    assert make.stdout.readline() == "ready\n"
    return make


def stall_repeatedly(group, ended):
    """Stops the process group again and again, until ended is set.

    Each stop is longer than the 150 ms without an edge that count as lost sync.
    """
    try:
        while not ended.wait(0.2):
            os.killpg(group, signal.SIGSTOP)
            time.sleep(0.2)
            os.killpg(group, signal.SIGCONT)
    except ProcessLookupError:
        pass


def test_the_picture_stays_and_real_noise_is_refused():
    ended = threading.Event()
    with start_guest(WATCH_THE_STATE) as make:
        threading.Thread(target=stall_repeatedly, args=(make.pid, ended)).start()
        lines = make.stdout.read().splitlines()
        ended.set()
    assert lines == ["running"] * 100 + ["noisy", "h_drive 0"] and make.returncode == 0


def test_an_idle_guest_does_not_rush_through_a_wait():
    """Unless it is paced, QEMU skips most of the time in which the guest is idle."""
    with start_guest("echo ready; sleep 5; echo done") as make:
        began = time.monotonic()
        assert make.stdout.readline() == "done\n"
        assert time.monotonic() - began > 3
