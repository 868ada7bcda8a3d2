# SPDX-License-Identifier: GPL-2.0-only
"""Writes I2C transfers in each form that an analyser exports.

A transfer is (address, bytes) for a write that is acknowledged to its end, or a Transfer.
"""

import collections
import re
import subprocess

KB2512, KA2504 = 0x46, 0x6e

# acks: how many of its bytes are acknowledged, the address included; None for all
Transfer = collections.namedtuple("Transfer", "address data read acks", defaults=(False, None))


def frames(transfers, bits=7):
    """Yields (number, transfer, address as shown, [(byte, acknowledged)], address acknowledged)."""
    for number, each in enumerate(Transfer(*each) for each in transfers):
        acks = len(each.data) + (not each.read) if each.acks is None else each.acks
        address = each.address if bits == 7 else 2 * each.address + each.read
        data = [(byte, i + 1 < acks) for i, byte in enumerate(each.data)] if acks else []
        yield number, each, address, data, acks > 0


def direction(transfer):
    return "Read" if transfer.read else "Write"


def ack(acknowledged):
    return "ACK" if acknowledged else "NAK"


def timed(rows, column):
    for i, row in enumerate(rows):
        yield row if not i else row[:column] + [f"{i / 1000:.6f}"] + row[column:]


def packets(transfers, number="0x{:02X}".format, bits=7):
    rows = [["Time [s]", "Packet ID", "Address", "Data", "Read/Write", "ACK/NAK"]]
    for packet, each, address, data, answered in frames(transfers, bits):
        if not answered:
            rows.append(["", number(address), "", direction(each), "NAK"])
        rows += [[str(packet), number(address), number(byte), direction(each), ack(taken)]
                 for byte, taken in data]
    return list(timed(rows, 0))


def results(transfers, number="0x{:02X}".format, bits=7):
    rows = [["Time [s]", " Analyzer Name", " Decoded Protocol Result"]]
    for _, each, address, data, answered in frames(transfers, bits):
        rows.append(["I2C", f"Setup {direction(each)} to [{number(address)}] + {ack(answered)}"])
        rows += [["I2C", f"{number(byte)} + {ack(taken)}"] for byte, taken in data]
    return list(timed(rows, 0))


def kingst_bytes(transfers, number="0x{:02X}".format, bits=7):
    rows = packets(transfers, number, bits)
    return [rows[0][:-1] + ["ACK"]] + rows[1:]


def kingst_transfers(transfers, number="0x{:02X}".format, bits=7):
    """It shows no ACKs, so only the bytes that were acknowledged, or read, are put in."""
    rows = [["Time[s]", "Packet ID", "Address", "Read/Write", "Data"]]
    for packet, each, address, data, _ in frames(transfers, bits):
        rows.append([str(packet), number(address), direction(each),
                     " ".join(number(byte) for byte, taken in data if taken or each.read)])
    return list(timed(rows, 0))


def table(transfers, number="0x{:02X}".format, bits=7):
    rows = [["name", "type", "start_time", "duration", "ack", "address", "read", "data"]]
    for _, each, address, data, answered in frames(transfers, bits):
        rows.append(["I2C", "start", "4.2e-08", "", "", "", ""])
        rows.append(["I2C", "address", "8.5e-05", str(answered).lower(), number(address),
                     str(each.read).lower(), ""])
        rows += [["I2C", "data", "8.5e-05", str(taken).lower(), "", "", number(byte)]
                 for byte, taken in data]
        rows.append(["I2C", "stop", "4.2e-08", "", "", "", ""])
    return list(timed(rows, 2))


def text(rows, separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in rows)


def waveform(transfers):
    """Samples with SCL in bit 0 and SDA in bit 1"""
    samples = [3] * 4
    for _, each, address, data, answered in frames(transfers, 8):
        samples += [3, 1, 1, 0]
        for byte, taken in [(address, answered)] + data:
            for level in [byte >> bit & 1 for bit in range(7, -1, -1)] + [not taken]:
                samples += [2 * level, 2 * level + 1, 2 * level + 1, 2 * level]
        samples += [0, 1, 1, 3, 3]
    return bytes(samples)


def sigrok(folder, transfers, *options, decoder=""):
    """What the real sigrok-cli makes of their waveform"""
    (folder / "wave").write_bytes(waveform(transfers))
    return subprocess.run(["sigrok-cli", "-I", "binary:numchannels=2:samplerate=400000", "-i",
                           folder / "wave", "-P", f"i2c:scl=0:sda=1{decoder}", *options],
                          check=True, text=True, capture_output=True).stdout


def annotations(folder, transfers):
    """The real decoder's, as (first sample, last sample, text) in the order of their samples"""
    lines = sigrok(folder, transfers, "--protocol-decoder-samplenum")
    found = re.findall(r"^(\d+)-(\d+) i2c-1: (.*)", lines, re.MULTILINE)
    return sorted((int(first), int(last), text) for first, last, text in found)


def is_bit(annotation):
    return annotation[2] in ("0", "1")


def pulseview(found):
    """PulseView's default format is "%s %d: %r: %1": samples, decoder, row and text."""
    return "".join(f"{each[0]}-{each[1]} I\u00b2C: {'Bits' if is_bit(each) else 'Address/data'}: "
                   f"{each[2]}\n" for each in found)


def dsview(found):
    rows = [["Id", "Time[ns]", "1:I\u00b2C: Address/Data"]]
    return rows + [[str(i), f"{2500 * each[0]}.00", each[2]]
                   for i, each in enumerate(found) if not is_bit(each)]
