# SPDX-License-Identifier: GPL-2.0-only
"""Where a job leaves files for its tests."""

import os
import pathlib

# What job_overlays in jobs-host.sh fills
TREES = pathlib.Path(__file__).parents[3] / "build/overlays"


def guest_folder():
    return pathlib.Path(os.environ["GUEST"])
