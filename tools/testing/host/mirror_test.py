# SPDX-License-Identifier: GPL-2.0-only
"""Where set-up looks for Debian's archive, on hosts that a few shell functions stand in for."""

import os
import pathlib
import subprocess

TOP = pathlib.Path(__file__).parents[3]
DEBIAN = "bookworm main http://main.test/\n"
SECURITY = "bookworm-security main http://security.test/\n"


def on_host(tmp_path, system, sources, command, **variables):
    """command runs with the real apt, but for the host's list of sources."""
    (tmp_path / "debootstrap").write_text('DEF_MIRROR="http://default.test/"\n')
    (tmp_path / "debootstrap").chmod(0o755)
    script = f"""
        . tools/vm/lib.sh; . tools/vm/apt.sh
        need() {{ :; }}
        host_release() {{ [[ $1 == ID ]] && echo {system} || echo bookworm; }}
        apt-get() {{ [[ $1 == indextargets ]] && echo '{sources}' || command apt-get "$@"; }}
        {command}"""
    environment = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "RASTER_CACHE": tmp_path}
    return subprocess.run(["bash", "-c", script], cwd=TOP, env=environment | variables, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def kernel_sources(*host, **variables):
    result = on_host(*host, 'mirror_sources "$(series_suite 6.12)"', **variables)
    return [line.split()[2:4] for line in result.stdout.splitlines()]


def test_each_kind_of_host_finds_linux_6_12(tmp_path):
    assert kernel_sources(tmp_path, "debian", DEBIAN + SECURITY) == [
        ["http://main.test/", "bookworm"], ["http://security.test/", "bookworm-security"]]
    assert kernel_sources(tmp_path, "debian", DEBIAN) == [["http://main.test/", "trixie"]]
    assert kernel_sources(tmp_path, "ubuntu", DEBIAN + SECURITY) == [
        ["http://default.test/", "trixie"]]
    assert kernel_sources(tmp_path, "debian", DEBIAN + SECURITY, RASTER_SECURITY_MIRROR="",
                          RASTER_MIRROR="http://mine.test/") == [["http://mine.test/", "trixie"]]


def test_a_mirror_that_lacks_the_suite_names_the_cure(tmp_path):
    result = on_host(tmp_path, "ubuntu", "", "apt_open trixie arm64",
                     RASTER_MIRROR=f"file:{tmp_path}")
    assert result.returncode and f"from file:{tmp_path} trixie" in result.stdout
    assert "Set RASTER_MIRROR" in result.stdout
