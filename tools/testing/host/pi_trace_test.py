# SPDX-License-Identifier: GPL-2.0-only
"""Checks the bytes that QEMU saw on a Pi's buses in guest/pi-buses.sh against the data sheets."""

import re

from job_files import guest_folder


def trace():
    return (guest_folder() / "trace.log").read_text()


def i2c_writes():
    """Returns each I2C write in hex, the address first: 6e is the KA2504, and 46 the KB2512."""
    found = []
    events = re.findall(r"i2c_\w+ (\w+)\(addr:0x(..)\)(?: data:0x(..))?", trace())
    for event, address, data in events:
        if event.startswith("start"):
            found.append(address)
        elif event == "send":
            found[-1] += f" {data}"
    return [each for each in found if len(each) > 2]


def written_in_order(*wanted):
    """Returns whether writes that match these patterns came in this order, among any others."""
    rest = iter(i2c_writes())
    return all(any(re.fullmatch(pattern, each) for each in rest) for pattern in wanted)


def test_start_up_is_safe_and_then_as_config_txt_says():
    assert written_in_order(
        # Blank.
        "6e 01 80 .*",
        # All registers, with h_duty 0, config.txt's free_run (0c) and its safe B+ (18)
        "46 00 40 40 0c 80 18 c0 40 20 20 a0 c0 c0 00 a0 a0 20",
        # h_duty becomes 10, and B+ rises to 58.
        "46 00 4a.*",
        "46 (04|00 4a 40 0c 80) 3a",
        # All of the amplifier's registers, unblanking it last
        "6e 00 80 02 80 03 80 04 80 05 80 06 80 07 80 08 80 01 00",
    )


def test_an_update_is_one_burst_and_one_run_of_pairs():
    """The guest set red_gain=170, blue_gain=150, v_size=73 (plus v_ramp) and v_position=59."""
    assert written_in_order("6e 02 aa 04 96", "46 05 c9 3b")


def test_the_beam_stops_after_blanking_and_a_safe_b_plus():
    """After the update come blanking, the safe B+ code, and then H drive off."""
    assert written_in_order("46 05 c9 3b", "6e 01 80.*", "46 04 18", "46 00 00.*")


def test_the_dac_gets_its_words():
    """The first digit of a word is a command of Table II, and bits 11 to 2 are the code.

    Command 1 loads DAC A. Command 9 loads A, command a loads B, and both of these update the
    outputs.
    """
    sent = " ".join(re.findall(r"m25p80_transfer .* tx 0x(\w+)", trace()))
    assert sent.startswith("1e bc a0 a0") and "a0 a0 9e 10" in sent  # 943, 40 and then 900
