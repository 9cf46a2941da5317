# SPDX-License-Identifier: MIT
"""Debian's archive, through this machine's mirror: its kernels, and new roots made from it."""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
# The laptop's module uses calls that older kernels lack.
OLDEST_KERNEL = (6, 12)
TESTING = "forky"


class BuildError(Exception):
    """Says in one line why a root or a guest cannot be built."""


def _environment() -> dict[str, str]:
    return {**os.environ, "LC_ALL": "C", "PATH": os.environ["PATH"] + ":/usr/sbin"}


def run(purpose: str, *command: str | Path) -> str:
    """Returns what the command printed. A failure keeps all of that in a file."""
    try:
        result = subprocess.run(
            command, env=_environment(), stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, text=True, errors="replace",
        )
    except OSError as error:
        raise BuildError(f"cannot {purpose}: {command[0]}: {error.strerror}") from None
    if result.returncode == 0:
        return result.stdout

    with tempfile.NamedTemporaryFile("w", prefix="paneld-", suffix=".log", delete=False) as log:
        log.write(result.stdout)
    cause = first_error(result.stdout) or f"{command[0]} ended with status {result.returncode}"
    raise BuildError(f"cannot {purpose}: {cause} (see {log.name})")


def first_error(output: str) -> str:
    """The first line that apt, dpkg or a compiler marks as an error, or else the last line."""
    lines = [line.strip() for line in output.splitlines() if line.strip()]
    errors = [line for line in lines if re.search(r"^E: |^dpkg: error|\berror: |^ERROR: ", line)]
    return "".join(errors[:1] or lines[-1:])


def sources(suite: str) -> list[str]:
    """Lines of a sources.list for any release, at the mirrors that this machine's apt uses."""
    targets = run(
        "list apt's sources", "apt-get", "indextargets", "--format", "$(LABEL) $(REPO_URI)",
        "Identifier: Packages", "Origin: Debian", "Component: main",
    )
    mirrors = dict(reversed(re.findall(r"(?m)^(Debian|Debian-Security) (\S+)$", targets)))
    if "Debian" not in mirrors:
        raise BuildError("apt knows no mirror of Debian: run apt-get update on a Debian system")

    suites = [(mirrors["Debian"], suite)]
    if suite != TESTING and "Debian-Security" in mirrors:
        suites.append((mirrors["Debian-Security"], f"{suite}-security"))
    return [f"deb {mirror} {name} main" for mirror, name in suites]


@contextmanager
def _fresh_lists(suite: str, purpose: str, status: bytes = b"") -> Iterator[list[str]]:
    """Options that keep apt from this machine's lists, which may be old or of another release.

    status is dpkg's record of the packages that count as installed.
    """
    with tempfile.TemporaryDirectory(prefix="paneld-apt-") as directory:
        listing = Path(directory, "sources.list")
        lines = (line.replace("deb", f"deb [signed-by={KEYRING}]", 1) for line in sources(suite))
        listing.write_text("\n".join(lines))
        Path(directory, "status").write_bytes(status)
        Path(directory, "lists").mkdir()
        settings = [
            f"Dir::Etc::SourceList={listing}", "Dir::Etc::SourceParts=/dev/null",
            f"Dir::State={directory}", f"Dir::State::Lists={directory}/lists",
            f"Dir::State::Status={directory}/status", f"Dir::Cache={directory}",
            "Acquire::Languages=none", "Acquire::Retries=3", "Debug::NoLocking=true",
        ]
        options = [f"--option={setting}" for setting in settings]
        run(purpose, "apt-get", *options, "--error-on=any", "update")
        yield options


def package_names(suite: str, prefix: str) -> set[str]:
    purpose = f"list the packages of Debian {suite}"
    with _fresh_lists(suite, purpose) as options:
        return set(run(purpose, "apt-cache", *options, "pkgnames", prefix).split())


def download(suite: str, packages: Sequence[str], status: bytes, directory: Path) -> None:
    """Fetches these packages, and all that they need on a system with this dpkg status file."""
    purpose = f"fetch {', '.join(packages)} of Debian {suite}"
    with _fresh_lists(suite, purpose, status) as options:
        run(
            purpose, "apt-get", *options, f"--option=Dir::Cache::Archives={directory}", "--yes",
            "--download-only", "--no-install-recommends", "--no-remove", "install", *packages,
        )


def _version(release: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", release)))


def newest_kernel(names: Collection[str]) -> list[str]:
    """The packages of the newest release that has an image and headers.

    Debian's metapackage will not do: it waits for the signed image, and by then the headers of the
    release that it names may have left the archive.
    """
    matches = (re.fullmatch(r"linux-headers-(\d[^-]*(?:-\d+)?)-amd64", name) for name in names)
    for version in sorted((match[1] for match in matches if match), key=_version, reverse=True):
        if _version(version) < OLDEST_KERNEL:
            break
        release = f"{version}-amd64"
        headers = [f"linux-headers-{release}", f"linux-headers-{version}-common"]
        for image in (
            [f"linux-image-{release}"],
            [f"linux-image-{release}-unsigned"],
            [f"linux-binary-unsigned-{release}", f"linux-modules-{release}"],
        ):
            if all(name in names for name in image + headers):
                return image + headers
    oldest = ".".join(map(str, OLDEST_KERNEL))
    raise BuildError(f"the mirror has no kernel from {oldest} on with both an image and headers")


def bootstrap(
    suite: str, tar: Path, packages: Sequence[str] = (), options: Sequence[str] = ()
) -> None:
    """Writes a root with apt and these packages. The options are mmdebstrap's."""
    host_settings = run("read apt's settings", "apt-config", "dump")
    settings = re.findall(r"(?m)^Acquire::(?:https?::|Check-).*", host_settings)
    arguments = ["--variant=apt", "--dpkgopt=force-unsafe-io", *options]
    arguments += [f"--aptopt={line}" for line in ('Acquire::Retries "3";', *settings)]
    arguments += [f"--include={name}" for name in packages]
    print(f"Installing Debian {suite}, which takes some minutes", file=sys.stderr)
    run(f"install Debian {suite}", "mmdebstrap", *arguments, suite, tar, *sources(suite))
