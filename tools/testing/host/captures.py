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


def expand_transfers(transfers, bits=7):
    """Yields a tuple for each transfer.

    It holds the transfer's number, the Transfer, the address as the analyser shows it, a list of
    (byte, acknowledged), and whether the address was acknowledged.
    """
    for number, each in enumerate(Transfer(*each) for each in transfers):
        acks = len(each.data) + (not each.read) if each.acks is None else each.acks
        address = each.address if bits == 7 else 2 * each.address + each.read
        data = [(byte, i + 1 < acks) for i, byte in enumerate(each.data)] if acks else []
        yield number, each, address, data, acks > 0


def direction(transfer):
    return "Read" if transfer.read else "Write"


def ack(acknowledged):
    return "ACK" if acknowledged else "NAK"


def with_times(rows, column):
    """Yields the rows with a time inserted at that column, except in the heading."""
    for i, row in enumerate(rows):
        yield row if not i else row[:column] + [f"{i / 1000:.6f}"] + row[column:]


def packet_rows(transfers, number="0x{:02X}".format, bits=7):
    """Returns the rows of Saleae Logic 1's I2C export: one for each byte, with a packet ID."""
    rows = [["Time [s]", "Packet ID", "Address", "Data", "Read/Write", "ACK/NAK"]]
    for packet, each, address, data, answered in expand_transfers(transfers, bits):
        if not answered:
            rows.append(["", number(address), "", direction(each), "NAK"])
        rows += [[str(packet), number(address), number(byte), direction(each), ack(taken)]
                 for byte, taken in data]
    return list(with_times(rows, 0))


def result_rows(transfers, number="0x{:02X}".format, bits=7):
    """Returns the rows of Saleae Logic 1's export of decoded protocol results."""
    rows = [["Time [s]", " Analyzer Name", " Decoded Protocol Result"]]
    for _, each, address, data, answered in expand_transfers(transfers, bits):
        rows.append(["I2C", f"Setup {direction(each)} to [{number(address)}] + {ack(answered)}"])
        rows += [["I2C", f"{number(byte)} + {ack(taken)}"] for byte, taken in data]
    return list(with_times(rows, 0))


def kingst_bytes(transfers, number="0x{:02X}".format, bits=7):
    """Returns the rows of a Kingst export that has one row for each byte."""
    rows = packet_rows(transfers, number, bits)
    return [rows[0][:-1] + ["ACK"]] + rows[1:]


def kingst_transfers(transfers, number="0x{:02X}".format, bits=7):
    """Returns the rows of a Kingst export that has one row for each transfer.

    That form shows no ACKs, so only the bytes that were acknowledged, or read, are put in.
    """
    rows = [["Time[s]", "Packet ID", "Address", "Read/Write", "Data"]]
    for packet, each, address, data, _ in expand_transfers(transfers, bits):
        rows.append([str(packet), number(address), direction(each),
                     " ".join(number(byte) for byte, taken in data if taken or each.read)])
    return list(with_times(rows, 0))


def data_table(transfers, number="0x{:02X}".format, bits=7):
    """Returns the rows of Saleae Logic 2's data table."""
    rows = [["name", "type", "start_time", "duration", "ack", "address", "read", "data"]]
    for _, each, address, data, answered in expand_transfers(transfers, bits):
        rows.append(["I2C", "start", "4.2e-08", "", "", "", ""])
        rows.append(["I2C", "address", "8.5e-05", str(answered).lower(), number(address),
                     str(each.read).lower(), ""])
        rows += [["I2C", "data", "8.5e-05", str(taken).lower(), "", "", number(byte)]
                 for byte, taken in data]
        rows.append(["I2C", "stop", "4.2e-08", "", "", "", ""])
    return list(with_times(rows, 2))


def csv_text(rows, separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in rows)


def waveform(transfers):
    """Returns samples of the bus, with SCL in bit 0 and SDA in bit 1."""
    samples = [3] * 4
    for _, each, address, data, answered in expand_transfers(transfers, 8):
        samples += [3, 1, 1, 0]
        for byte, taken in [(address, answered)] + data:
            for level in [byte >> bit & 1 for bit in range(7, -1, -1)] + [not taken]:
                samples += [2 * level, 2 * level + 1, 2 * level + 1, 2 * level]
        samples += [0, 1, 1, 3, 3]
    return bytes(samples)


def run_sigrok(folder, transfers, *options, decoder=""):
    """Returns what the real sigrok-cli decodes from the transfers' waveform."""
    (folder / "wave").write_bytes(waveform(transfers))
    return subprocess.run(["sigrok-cli", "-I", "binary:numchannels=2:samplerate=400000", "-i",
                           folder / "wave", "-P", f"i2c:scl=0:sda=1{decoder}", *options],
                          check=True, text=True, capture_output=True).stdout


def annotations(folder, transfers):
    """Returns sigrok's annotations as a sorted list of (first sample, last sample, text)."""
    lines = run_sigrok(folder, transfers, "--protocol-decoder-samplenum")
    found = re.findall(r"^(\d+)-(\d+) i2c-1: (.*)", lines, re.MULTILINE)
    return sorted((int(first), int(last), text) for first, last, text in found)


def is_bit(annotation):
    return annotation[2] in ("0", "1")


def pulseview(found):
    """Returns the annotations as PulseView exports them.

    Its default format is "%s %d: %r: %1": samples, decoder, row and text.
    """
    return "".join(f"{each[0]}-{each[1]} I\u00b2C: {'Bits' if is_bit(each) else 'Address/data'}: "
                   f"{each[2]}\n" for each in found)


def dsview(found):
    """Returns the rows of DSView's export of the annotations."""
    rows = [["Id", "Time[ns]", "1:I\u00b2C: Address/Data"]]
    return rows + [[str(i), f"{2500 * each[0]}.00", each[2]]
                   for i, each in enumerate(found) if not is_bit(each)]
