# SPDX-License-Identifier: GPL-2.0-only
"""capture-seeds.py DIR: writes a capture of each form and an EDID there, for the fuzzer."""

import pathlib
import sys

from captures import annotations, csv_text, dsview, pulseview, run_sigrok
from edid_test import make_edid, output_of
from import_test import FORMS, START_UP


def write_seeds(folder):
    block = make_edid((50, 160), (30, 71))

    for form in FORMS:
        (folder / form.__name__).write_text(csv_text(form(START_UP[3:9])))
    (folder / "sigrok").write_text(run_sigrok(folder, START_UP[5:9]))
    found = annotations(folder, START_UP[5:7])
    (folder / "pulseview").write_text(pulseview(found[::-1]))
    (folder / "dsview").write_text(csv_text(dsview(found)))
    (folder / "wave").unlink()
    (folder / "edid").write_bytes(block)
    (folder / "edid-hex").write_text(block.hex(" "))
    (folder / "edid-od").write_text(output_of("od", "-Ax", "-tx1z", contents=block))


if __name__ == "__main__":
    write_seeds(pathlib.Path(sys.argv[1]))
