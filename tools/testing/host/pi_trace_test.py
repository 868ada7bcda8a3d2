# SPDX-License-Identifier: GPL-2.0-only
"""The bytes that QEMU saw on a Pi's buses during guest/pi-buses.sh, against the data sheets."""

import os
import pathlib
import re

TRACE = (pathlib.Path(os.environ["GUEST"]) / "trace.log").read_text()


def writes():
    found = []
    for event, address, data in re.findall(r"i2c_\w+ (\w+)\(addr:0x(..)\)(?: data:0x(..))?", TRACE):
        if event.startswith("start"):
            found.append(address)
        elif event == "send":
            found[-1] += f" {data}"
    return [each for each in found if len(each) > 2]


def in_order(*wanted):
    rest = iter(writes())
    return all(any(re.fullmatch(pattern, each) for each in rest) for pattern in wanted)


def test_start_up_is_safe_and_then_as_config_txt_says():
    assert in_order(
        "6e 01 80 .*",
        "46 00 40 40 0c 80 18 c0 40 20 20 a0 c0 c0 00 a0 a0 20",
        "46 00 4a.*",
        "46 (04|00 4a 40 0c 80) 3a",
        "6e 00 80 02 80 03 80 04 80 05 80 06 80 07 80 08 80 01 00",
    )


def test_an_update_is_one_burst_and_one_run_of_pairs():
    assert in_order("6e 02 aa 04 96", "46 05 c9 3b")


def test_the_beam_stops_after_blanking_and_a_safe_b_plus():
    assert in_order("46 05 c9 3b", "6e 01 80", "46 04 18", "46 00 00.*")


def test_the_dac_gets_its_words():
    """Table II: 1 loads A; A loads B and 9 loads A, and both update. Data is in bits 11 to 2."""
    sent = " ".join(re.findall(r"m25p80_transfer .* tx 0x(\w+)", TRACE))
    assert sent.startswith("1e bc a0 a0") and "a0 a0 9e 10" in sent  # 943, 40 and then 900
