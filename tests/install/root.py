# SPDX-License-Identifier: MIT
"""A Debian system that holds only apt and a copy of the source tree."""

import os
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROXY_VARIABLES = ("http_proxy", "https_proxy", "no_proxy")


class RootError(Exception):
    """Says in one line why there is no root."""


class Root:
    def __init__(self, archive: Path, directory: Path) -> None:
        self._directory = directory
        as_root = [] if os.geteuid() == 0 else ["--map-auto", "--map-root-user"]
        self._keeper = subprocess.Popen(
            ["unshare", "--mount", "--pid", "--kill-child", *as_root, HERE / "unpack", archive,
             HERE.parents[1], directory],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        assert self._keeper.stdout
        answer = self._keeper.stdout.readline().strip()
        if answer != "ready":
            self.close()
            raise RootError(answer)

    def run(self, script: str) -> str:
        """Runs a shell script as root in /src. It has to succeed. Returns all that it printed."""
        namespaces = f"/proc/{self._keeper.pid}/ns"
        enter = ["nsenter", f"--mount={namespaces}/mnt", f"--pid={namespaces}/pid_for_children"]
        if os.geteuid() != 0:
            enter += [f"--user={namespaces}/user", "--preserve-credentials"]
        environment = {name: os.environ[name] for name in PROXY_VARIABLES if name in os.environ}
        environment |= {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "HOME": "/root",
                        "DEBIAN_FRONTEND": "noninteractive"}
        result = subprocess.run(
            [*enter, "chroot", self._directory, "sh", "-ec", f"cd /src\n{script}"], env=environment,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        assert result.returncode == 0, f"{script}\n{result.stdout[-5000:]}"
        return result.stdout

    def close(self) -> None:
        self._keeper.communicate()
