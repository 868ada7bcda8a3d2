# SPDX-License-Identifier: GPL-2.0-only
"""Small signed Debian archives on a local web server, and a host whose real apt knows no other."""

import email.utils
import functools
import hashlib
import http.server
import os
import pathlib
import subprocess
import tempfile
import threading

import pytest

TOP = pathlib.Path(__file__).parents[3]
HOST = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
ARCHITECTURES = sorted({HOST, "arm64"})


@pytest.fixture(scope="session")
def gpg():
    """Yields a function that runs gpg, in a home folder that has a new signing key."""
    with tempfile.TemporaryDirectory() as home:
        def run(*args, data=b""):
            return subprocess.run(["gpg", "--batch", "--homedir", home, *args], input=data,
                                  capture_output=True, check=True).stdout

        run("--passphrase", "", "--quick-generate-key", "Raster's tests", "ed25519", "sign")
        yield run
        subprocess.run(["gpgconf", "--homedir", home, "--kill", "gpg-agent"], check=True)


class Suite:
    """One suite of a Debian archive, such as trixie."""

    def __init__(self, root, name, origin, label):
        self.root, self.name, self.origin, self.label = root, name, origin, label
        self.entries = []

    def add(self, name, version="1", arch=HOST, depends=None, files=()):
        """Builds a package, lists it in the suite and returns its file.

        files maps the paths in the package to their contents.
        """
        control = f"Package: {name}\nVersion: {version}\nArchitecture: {arch}\n"
        control += f"Depends: {depends}\n" if depends else ""
        control += "Maintainer: The Raster project\nDescription: a test package\n"
        deb = self.root / "pool" / self.name / f"{name}_{version}_{arch}.deb"
        deb.parent.mkdir(parents=True, exist_ok=True)

        with tempfile.TemporaryDirectory() as tree:
            for path, contents in {"DEBIAN/control": control, **dict(files)}.items():
                file = pathlib.Path(tree, path)
                file.parent.mkdir(0o755, parents=True, exist_ok=True)
                file.write_bytes(contents.encode() if isinstance(contents, str) else contents)
            subprocess.run(["dpkg-deb", "-Znone", "--root-owner-group", "--build", tree, deb],
                           check=True, stdout=subprocess.DEVNULL)

        data = deb.read_bytes()
        self.entries.append((arch, f"{control}Filename: {deb.relative_to(self.root)}\n"
                             f"Size: {len(data)}\nSHA256: {hashlib.sha256(data).hexdigest()}\n\n"))
        return deb

    def publish(self, gpg):
        """Writes the suite's package indexes and its signed InRelease file."""
        folder = self.root / "dists" / self.name
        release = (f"Origin: {self.origin}\nLabel: {self.label}\nSuite: {self.name}\n"
                   f"Codename: {self.name}\nDate: {email.utils.formatdate(0, usegmt=True)}\n"
                   f"Architectures: {' '.join(ARCHITECTURES)}\nComponents: main\nSHA256:\n")
        for arch in ARCHITECTURES:
            index = "".join(text for entry_arch, text in self.entries
                            if entry_arch in (arch, "all")).encode()
            path = f"main/binary-{arch}/Packages"
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(index)
            release += f" {hashlib.sha256(index).hexdigest()} {len(index)} {path}\n"
        (folder / "InRelease").write_bytes(gpg("--clearsign", data=release.encode()))


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *args):
        pass


class Host:
    """A made-up host for the set-up scripts to run on.

    Its apt sources are a Debian mirror at /debian and the security updates at /security.
    debootstrap's default mirror is the first of them.
    """

    def __init__(self, folder, url, gpg):
        self.folder, self.url, self.gpg = folder, url, gpg
        self.suites = {}
        self.sources = ["debian bookworm", "security bookworm-security"]
        self.default_mirror = "debian"
        self.suite("bookworm").add("base-files")
        self.suite("bookworm-security").add("base-files")

        for path in "bin", "etc/apt.conf.d", "state/lists/partial", "state/archives/partial":
            (folder / path).mkdir(parents=True)
        (folder / "state/status").touch()
        (folder / "keyring.gpg").write_bytes(gpg("--export"))
        (folder / "apt.conf").write_text(f"""
            Dir::Etc "{folder}/etc"; Dir::Cache "{folder}/state"; Dir::State "{folder}/state";
            Dir::State::status "{folder}/state/status"; APT::Sandbox::User "root";
            APT::Get::Download-Only "true"; Acquire::Retries::Delay "false";
            Debug::NoLocking "true";""")

    def suite(self, name, path=None, origin="Debian"):
        """Returns the suite of that name, and creates it if it is new."""
        security = name.endswith("-security")
        path = path or ("security" if security else "debian")
        return self.suites.setdefault((path, name), Suite(
            self.folder / "www" / path, name, origin, "Debian-Security" if security else origin))

    def program(self, name, text):
        """Puts a shell script on the host's PATH, ahead of any real program of that name."""
        (self.folder / "bin" / name).write_text(f"#!/bin/sh\n{text}\n")
        (self.folder / "bin" / name).chmod(0o755)

    def run(self, script, **variables):
        """Publishes the suites, and runs a script that has sourced tools/vm/lib.sh."""
        for suite in self.suites.values():
            suite.publish(self.gpg)
        keyring = self.folder / "keyring.gpg"
        (self.folder / "etc/sources.list").write_text("".join(
            f"deb [signed-by={keyring}] {self.url}/{source} main\n" for source in self.sources))
        self.program("debootstrap", f'DEF_MIRROR="{self.url}/{self.default_mirror}"')

        environment = {"PATH": f"{self.folder}/bin:{os.environ['PATH']}", "RASTER_KEYRING": keyring,
                       "APT_CONFIG": self.folder / "apt.conf",
                       "RASTER_CACHE": self.folder / "cache"}
        return subprocess.run(["bash", "-c", f". tools/vm/lib.sh\n{script}"], cwd=TOP, text=True,
                              env=environment | variables, capture_output=True, timeout=300)


@pytest.fixture
def host(tmp_path, gpg):
    handler = functools.partial(QuietHandler, directory=tmp_path / "www")
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,)).start()
        try:
            yield Host(tmp_path, f"http://127.0.0.1:{server.server_port}", gpg)
        finally:
            server.shutdown()
