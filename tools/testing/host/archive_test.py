# SPDX-License-Identifier: GPL-2.0-only
"""Runs the real set-up scripts and the real apt on archives with gaps like Debian's."""

import io
import pathlib
import socket
import subprocess
import tarfile

from archive import HOST, TOP

FETCH_KERNEL = "tools/vm/kernel-stock.sh"
FETCH_SOURCE = ". tools/vm/source.sh; kernel_source 6.12"
NOT_IN_ARCHIVE = 76


def add_compiler(suite):
    suite.add("libelf1")
    suite.add("libdw1")
    return suite.add("gcc-aarch64-linux-gnu", files={"usr/bin/aarch64-linux-gnu-gcc": suite.name})


def add_kernel(suite, number, parts="headers common kbuild image", flavour="arm64"):
    """Adds those parts of a kernel to the suite, and returns the file of each.

    The packages' names and dependencies are Debian's.
    """
    abi, version = f"{number}+deb", f"{number}-1"
    release = f"{abi}-{flavour}"
    image = {f"boot/vmlinuz-{release}": release}
    modules = {f"usr/lib/modules/{release}/modules.order": ""}
    packages = {
        "headers": (f"headers-{release}", "arm64",
                    f"linux-headers-{abi}-common (= {version}), linux-image-{release} | "
                    f"linux-image-{release}-unsigned, linux-kbuild-{abi}, gcc-14-for-host",
                    {f"usr/src/linux-headers-{release}/Makefile": release}),
        "common": (f"headers-{abi}-common", "all", None, {}),
        "kbuild": (f"kbuild-{abi}", HOST, None, {f"usr/lib/linux-kbuild-{abi}/Makefile": ""}),
        "image": (f"image-{release}", "arm64", None, image | modules),
        "unsigned": (f"image-{release}-unsigned", "arm64", None, image | modules),
        "meta": (f"headers-{flavour}", "arm64", f"linux-headers-{release} (= {version})", {}),
        "split": (f"image-{release}", "arm64",
                  f"linux-binary-{release}, linux-modules-{release}", {}),
        "unsigned-binary": (f"binary-unsigned-{release}", "arm64", None, image),
        "modules": (f"modules-{release}", "arm64", None, modules),
    }
    return {part: suite.add(f"linux-{packages[part][0]}", version, *packages[part][1:])
            for part in parts.split()}


def add_source(suite, number):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:xz") as tar:
        tar.addfile(tarfile.TarInfo(f"linux-source-6.12/{number}"))
    return suite.add("linux-source-6.12", f"{number}-1", "all",
                     files={"usr/src/linux-source-6.12.tar.xz": packed.getvalue()})


def add_trixie(host, path=None):
    """Adds the suite trixie with a compiler in it, and returns the suite."""
    suite = host.suite("trixie", path)
    add_compiler(suite)
    return suite


def run_fetch(host, script, **variables):
    """Runs a script that must succeed.

    Returns the folder that it prints, and its messages about the sources that it could not use.
    """
    result = host.run(script, **variables)
    assert result.returncode == 0, result.stderr
    lines = result.stderr.replace(host.url, "").splitlines()
    assert all(line.startswith("==> ") for line in lines), lines
    return pathlib.Path(result.stdout.strip()), [line for line in lines if "Cannot use" in line]


def fetch_kernel(host, arguments="", **variables):
    """Fetches a kernel.

    Returns its version, and the messages about sources that could not be used.
    """
    folder, skipped = run_fetch(host, f"{FETCH_KERNEL} {arguments}", **variables)
    release = (folder / "image").read_text()
    assert (folder / "build/Makefile").read_text() == release
    return release.removesuffix("+deb-arm64"), skipped


def fetch_error(host, script, status=1, **variables):
    """Runs a script that must fail with that status, and returns its error message."""
    result = host.run(script, **variables)
    assert result.returncode == status
    return result.stderr[result.stderr.index("error: "):].replace(host.url, "")


def test_the_newest_complete_kernel_of_the_series_is_taken(host):
    suite = add_trixie(host)
    for number in "6.12.9", "6.12.10", "6.1.200", "6.120.1":
        add_kernel(suite, number)
    add_kernel(suite, "6.12.11", flavour="cloud-arm64")
    add_kernel(suite, "6.12.12", "headers common image")
    add_kernel(suite, "6.12.13", "headers kbuild image")
    add_kernel(suite, "6.12.14", "headers common kbuild")
    assert fetch_kernel(host) == ("6.12.10", [])


def test_a_metapackage_whose_headers_are_missing_is_ignored(host):
    suite = add_trixie(host)
    add_kernel(suite, "6.12.117")
    add_kernel(suite, "6.12.121", "meta image")
    assert fetch_kernel(host) == ("6.12.117", [])


def test_an_unsigned_image_will_do(host):
    suite = add_trixie(host)
    add_kernel(suite, "6.12.121", "meta image")
    add_kernel(suite, "6.12.122", "headers common kbuild unsigned")
    assert fetch_kernel(host) == ("6.12.122", [])


def test_an_image_in_two_packages_needs_both(host):
    add_trixie(host)
    suite = host.suite("trixie-backports")
    add_kernel(suite, "7.2.12", "headers common kbuild unsigned-binary modules")
    add_kernel(suite, "7.3.4", "headers common kbuild split unsigned-binary")
    assert fetch_kernel(host, "newest") == ("7.2.12", [])


def test_a_suite_without_a_complete_kernel_is_passed_over(host):
    add_kernel(add_trixie(host), "6.12.121", "meta image")
    add_kernel(host.suite("trixie-security"), "6.12.122")
    assert fetch_kernel(host) == ("6.12.122", [
        "==> Cannot use trixie at /debian: it lists no complete set of that kernel's packages; "
        "trying trixie-security at /security"])


def test_a_listed_file_that_is_missing_is_passed_over(host):
    suite = add_trixie(host)
    add_kernel(suite, "6.12.117")["image"].unlink()
    add_kernel(suite, "6.12.107")["common"].write_text("half a file")
    add_kernel(host.suite("trixie-security"), "6.12.122")

    number, (first, second) = fetch_kernel(host)
    assert number == "6.12.122"
    assert "linux-image-6.12.117" in first and "404" in first and "trying 6.12.107" in first
    assert "linux-headers-6.12.107" in second and "trying trixie-security" in second


def test_without_debian_13_the_kernel_and_compiler_are_debian_12s(host):
    add_compiler(host.suite("bookworm"))
    add_kernel(host.suite("trixie-security"), "6.12.122")
    add_kernel(host.suite("bookworm-backports"), "6.12.95")

    number, skipped = fetch_kernel(host)
    assert number == "6.12.95"
    assert "trixie at /debian: The repository" in skipped[0] and "Release file" in skipped[0]
    folder, _ = run_fetch(host, FETCH_KERNEL)
    assert (folder / "compiler/bin/aarch64-linux-gnu-gcc").read_text() == "bookworm"


def test_a_compiler_whose_file_is_missing_comes_from_the_updates(host):
    add_compiler(host.suite("trixie")).unlink()
    host.suite("trixie-security").add("gcc-aarch64-linux-gnu", "2",
                                      files={"usr/bin/aarch64-linux-gnu-gcc": "updated"})
    folder, skipped = run_fetch(host, "tools/vm/toolchain.sh arm64")
    assert (folder / "bin/aarch64-linux-gnu-gcc").read_text() == "updated" and len(skipped) == 1


def test_the_kernels_source_goes_on_to_the_next_suite(host):
    add_source(host.suite("trixie"), "6.12.117").unlink()
    add_source(host.suite("bookworm-security"), "6.12.122")
    folder, skipped = run_fetch(host, FETCH_SOURCE)
    assert [path.name for path in folder.iterdir()] == ["6.12.122"] and len(skipped) == 2


def test_the_guests_programs_go_on_to_the_next_release(host):
    lists = subprocess.check_output(
        ["bash", "-c", """eval "$(sed -n '/^PACKAGES=/,/^$/p' tools/vm/userland.sh)"
            echo "${PACKAGES[*]}"; echo "${FILES[*]/LIBDIR/usr/lib/aarch64-linux-gnu}" """],
        cwd=TOP, text=True)
    (first, *others), paths = map(str.split, lists.splitlines())
    # The script looks up the loader in this program, so it has to be an ELF file.
    program = {"usr/bin/sensors": b"\x7fELF\2\1\1".ljust(64, b"\0")}
    for name, depends in ("trixie", "gone"), ("bookworm", None):
        host.suite(name).add(first, "1", "arm64", depends, dict.fromkeys(paths, name) | program)
        for package in others:
            host.suite(name).add(package, arch="arm64")

    folder, skipped = run_fetch(host, "tools/vm/userland.sh arm64")
    assert (folder / "sysroot/usr/bin/busybox").read_text() == "bookworm"
    assert "Depends: gone" in skipped[0]


def test_dt_schema_goes_on_to_the_next_release(host):
    host.suite("trixie")
    for name in "trixie-backports", "bookworm":
        deb = host.suite(name).add("dt-schema", arch="all", files={"usr/bin/dt-validate": name})
        if name != "bookworm":
            deb.unlink()

    folder, skipped = run_fetch(host, ". tools/vm/schemas.sh; cached tools fetch_dt_schema")
    assert (folder / "root/usr/bin/dt-validate").read_text() == "bookworm" and len(skipped) == 1


def test_a_vendors_stable_suite_is_not_taken_for_debian(host):
    host.suite("stable", "vendor", "A Browser Vendor").add("browser")
    host.sources.insert(0, "vendor stable")
    host.default_mirror = "unused"
    add_kernel(add_trixie(host), "6.12.117")
    assert fetch_kernel(host) == ("6.12.117", [])

    # The same holds when the origins come from the host's own package lists, once it has some.
    result = host.run("apt-get update >&2; rm -r $CACHE/apt; . tools/vm/mirror.sh; main_mirrors")
    assert result.stdout.replace(host.url, "").split() == ["/debian", "/unused"]


def test_a_host_that_is_not_debian_takes_debootstraps_mirror(host):
    host.suite("noble", "ubuntu", "Ubuntu").add("base-files")
    host.sources = ["ubuntu noble"]
    add_kernel(add_trixie(host), "6.12.117")
    assert fetch_kernel(host) == ("6.12.117", [])


def test_a_mirror_that_lacks_the_suite_gives_way_to_debootstraps(host):
    host.default_mirror = "default"
    add_source(host.suite("trixie", "default"), "6.12.117")
    folder, (skipped,) = run_fetch(host, FETCH_SOURCE)
    assert (folder / "6.12.117").exists() and skipped.endswith("; trying trixie at /default")


def test_the_variables_replace_the_hosts_mirrors(host):
    add_source(host.suite("trixie"), "6.12.117")
    add_source(host.suite("trixie-security"), "6.12.122")
    add_source(host.suite("trixie-security", "my-security"), "6.12.121")
    mine = {"RASTER_MIRROR": f"{host.url}/mine"}

    assert "security" not in fetch_error(host, FETCH_SOURCE, NOT_IN_ARCHIVE,
                                         RASTER_SECURITY_MIRROR="", **mine)
    folder, _ = run_fetch(host, FETCH_SOURCE, RASTER_SECURITY_MIRROR=f"{host.url}/my-security",
                          **mine)
    assert (folder / "6.12.121").exists()


def test_the_error_gives_each_sources_cause_and_a_later_run_succeeds(host):
    deb = add_source(host.suite("trixie"), "6.12.117")
    deb.rename(host.folder / "aside")

    lines = fetch_error(host, FETCH_SOURCE).splitlines()
    assert lines[0] == "error: no source has the source of Linux 6.12:"
    assert lines[1].startswith("  trixie at /debian: Failed to fetch") and "404" in lines[1]
    assert lines[2].startswith("  trixie-security at /security: ") and "Release file" in lines[2]
    assert lines[3] == "  bookworm-security at /security: it lists no such source"
    assert lines[-1].startswith("Try again later")

    (host.folder / "aside").rename(deb)
    assert run_fetch(host, FETCH_SOURCE)[1] == []


def test_a_series_that_the_archive_has_dropped_has_its_own_status(host):
    host.suite("trixie")
    assert "it lists no such source" in fetch_error(host, FETCH_SOURCE, NOT_IN_ARCHIVE)


def test_a_missing_key_is_named(host):
    host.suite("trixie")
    text = fetch_error(host, FETCH_SOURCE,
                       RASTER_KEYRING="/usr/share/keyrings/debian-archive-keyring.gpg")
    assert "trixie at /debian: this host lacks its signing key" in text and "RASTER_KEYRING" in text


def test_a_mirror_that_does_not_answer_is_named(host):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        text = fetch_error(host, FETCH_SOURCE,
                           RASTER_MIRROR=f"http://127.0.0.1:{closed.getsockname()[1]}",
                           RASTER_SECURITY_MIRROR="")
    assert "Connection refused" in text and "Check this host's network" in text


def test_a_fault_of_the_host_is_not_blamed_on_the_archive(host):
    add_source(host.suite("trixie"), "6.12.117")
    host.program("tar", "echo 'tar: Cannot write: No space left on device' >&2; exit 2")
    result = host.run(FETCH_SOURCE)
    assert result.returncode == 1 and "No space left" in result.stderr
    assert "Cannot use" not in result.stderr and "MIRROR" not in result.stderr
