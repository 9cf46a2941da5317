# SPDX-License-Identifier: MIT
"""Where the built programs are, and the environment that puts one inside the simulation."""

import functools
import os
import re
import subprocess
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PANELD_BUILD_DIR", SOURCE / "build")).resolve()

PANELD = BUILD / "daemon/paneld"
PANELCTL = BUILD / "client/panelctl/panelctl"
AGENT = BUILD / "client/agent/paneld-agent"
SETTINGS = BUILD / "client/settings/paneld-settings"
OVERRIDE = BUILD / "helper/paneld-override"
SHIM = BUILD / "tests/sim/libsim-shim.so"
CLOCK = BUILD / "tests/sim/libsim-clock.so"

# The simulated card draws nothing, so GTK must keep away from it. GTK 4.16 renamed the switch.
WITHOUT_GPU = {"GSK_RENDERER": "cairo", "GDK_DEBUG": "gl-disable", "GDK_DISABLE": "gl,vulkan"}
# GTK, Pango and Fontconfig never free their caches.
WITHOUT_LEAK_CHECK = {"LSAN_OPTIONS": "detect_leaks=0"}

_UMOCKDEV = "libumockdev-preload.so.0"
_REPORT = re.compile(r"Sanitizer|runtime error:|ERROR: ld\.so")


def has_sanitizer_report(text: str) -> bool:
    return bool(_REPORT.search(text))


@functools.cache
def _check_preload() -> None:
    """The loader only warns of a missing library, and the program would see real devices."""
    result = subprocess.run(["/bin/true"], env={"LD_PRELOAD": f"{SHIM} {_UMOCKDEV}"},
                            stderr=subprocess.PIPE, text=True)
    if result.returncode or result.stderr:
        raise RuntimeError(f"the simulation needs umockdev and a build with tests in {BUILD}\n"
                           f"{result.stderr}")


@functools.cache
def _sanitizer_runtime(program: Path) -> str:
    found = program.is_file() and re.search(rb"libasan\.so\.[0-9]+", program.read_bytes())
    return found[0].decode() if found else ""


def preload(program: Path, shim: Path, extra: str = "") -> str:
    """ASan goes first, to check buffers; umockdev last, because it calls libc directly."""
    _check_preload()
    return " ".join(filter(None, (_sanitizer_runtime(program), extra, str(shim), _UMOCKDEV)))
