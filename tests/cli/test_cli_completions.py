# SPDX-License-Identifier: MIT
"""The completions, each typed into its own shell."""

import os
import re
import shutil
import subprocess
import threading

import pytest

from tests.cli.tools import options, usages
from tests.sim.programs import PANELCTL, SOURCE
from tests.sim.wait import TIMEOUT, wait_for

COMPLETIONS = SOURCE / "client/panelctl/completions"

PATH = f"{PANELCTL.parent}:{os.defpath}"
PROMPT = "ready:"
SETTINGS = "brightness= overdrive= refresh= vrr= ambient= abot= apolc="

# When Tab is pressed, each prints "(tab)", and "<word>" for every candidate.
BASH_SETUP = f"""
PS1={PROMPT}
source {COMPLETIONS}/panelctl.bash
compopt() {{ [[ $* == '-o default' ]] && printf '<%s>' $(compgen -f -- "$current"); }}
report() {{ printf '(tab)'; _panelctl "$@"; printf '<%s>' "${{COMPREPLY[@]}}"; COMPREPLY=(); }}
complete -F report panelctl
"""
ZSH_SETUP = f"""
PS1={PROMPT}
fpath=({COMPLETIONS} $fpath)
autoload -U compinit && compinit -D -u
bindkey -e
_report() {{ printf '(tab)'; _complete; }}
zstyle ':completion:*' completer _report
compadd() {{
    local -a found
    if (( ! ${{@[(I)-[ADO]]}} )); then builtin compadd -O found "$@"; printf '<%s>' $found; fi
    builtin compadd "$@"
}}
"""


class InteractiveShell:
    def __init__(self, command, setup, home):
        (home / "setup").write_text(setup)
        self.output = ""
        self.controller, terminal = os.openpty()
        self.process = subprocess.Popen(
            ["setsid", "--ctty", *command], stdin=terminal, stdout=terminal, stderr=terminal,
            cwd=home, env={"PATH": PATH, "HOME": str(home), "TERM": "dumb"})
        os.close(terminal)
        self.reader = threading.Thread(target=self._read)
        self.reader.start()
        self.type("source ./setup; ")

    def _read(self):
        try:
            while chunk := os.read(self.controller, 4096):
                self.output += chunk.decode()
        except OSError:
            pass

    def type(self, keys):
        start = len(self.output)
        os.write(self.controller, f"{keys}echo done$((6 * 7))\n".encode())
        # Until the prompt shows, the terminal edits input itself: Ctrl-U would erase the Tab.
        wait_for(lambda: PROMPT in self.output[start:].partition("done42")[2], "the next prompt")
        return self.output[start:]

    def complete(self, line):
        output = self.type(f"{line}\t\x05\x15")
        assert "(tab)" in output, "the Tab did not reach the completion"
        return set(re.findall(r"<([^<>\s]+)>", output))

    def close(self):
        self.process.kill()
        self.process.wait()
        self.reader.join()
        os.close(self.controller)


def complete_in_fish(line, home):
    script = f"source {COMPLETIONS}/panelctl.fish; complete --do-complete $argv[1]"
    result = subprocess.run(["fish", "--no-config", "-c", script, line], cwd=home, text=True,
                            env={"PATH": PATH, "HOME": str(home)}, capture_output=True,
                            timeout=TIMEOUT)
    assert result.stderr == ""
    return {row.split("\t")[0] for row in result.stdout.splitlines()}


@pytest.fixture(scope="module", params=["bash", "zsh", "fish"])
def complete(request, tmp_path_factory):
    if not shutil.which(request.param):
        pytest.skip(f"{request.param} is not installed")
    home = tmp_path_factory.mktemp(request.param)
    (home / "dump.bin").touch()
    if request.param == "fish":
        yield lambda line: complete_in_fish(line, home)
        return
    shell = (InteractiveShell(["bash", "--norc"], BASH_SETUP, home) if request.param == "bash"
             else InteractiveShell(["zsh", "-f"], ZSH_SETUP, home))
    yield shell.complete
    shell.close()


def test_commands_are_those_of_the_help(complete):
    names = {name.split()[0] for name in usages()} | {"od"}
    for line in ("panelctl ", "panelctl --json ", "panelctl --panel eDP-1 ", "panelctl help "):
        assert complete(line) == names, line
    assert complete("panelctl br") == {"brightness"}


def test_options_are_those_of_the_help(complete):
    assert complete("panelctl brightness 40 --") == options() - {"--report"}
    assert complete("panelctl doctor --") == options() - {"--fade"}
    assert complete("panelctl status --") == options() - {"--fade", "--report"}


def test_the_options_that_edit_an_edid(complete):
    assert complete("panelctl edid in.bin --") - options() == {"--add", "--range", "--output"}
    assert complete("panelctl edid in.bin --add ") == set()


def test_fixed_words_are_those_of_the_help(complete):
    for name, rest in usages().items():
        if name not in ("brightness", "feature", "edid", "hold", "rule"):
            following = {other.split()[1] for other in usages() if other.startswith(f"{name} ")}
            words = set(re.findall("(?<![-a-z])[a-z]+", rest))
            assert complete(f"panelctl {name} ") == words | following


def test_switches_are_those_of_the_profiles(complete):
    text = "".join(path.read_text() for path in SOURCE.glob("profiles/*.ini"))
    assert complete("panelctl feature ") == set(re.findall(r"\[feature (.*)\]", text))


@pytest.mark.parametrize("line, words", [
    ("brightness ", "up down min max"),
    ("brightness --fade 100 ", "up down min max"),
    ("brightness --fade ", ""),
    ("brightness -5 ", ""),
    ("--panel=eDP-1 od t", "toggle"),
    ("vrr --json range ", "reset"),
    ("feature abot ", "on off toggle"),
    ("feature abot on ", ""),
    ("backlight on ", ""),
    ("nonsense ", ""),
    ("rule ", "ac battery power-saver performance game low-battery"),
    ("rule game ", f"clear {SETTINGS}"),
    ("rule game vrr=on ", SETTINGS),
    ("hold ", SETTINGS),
    ("hold refresh=max od=on v", "vrr="),
])
def test_values(complete, line, words):
    assert complete(f"panelctl {line}") == set(words.split())


@pytest.mark.parametrize("line, words", [
    ("hold refresh=", "min max"), ("hold od=on vrr=a", "auto"), ("rule ac abot=o", "on off")])
def test_values_after_an_equals_sign(complete, line, words):
    """bash is given only the part after the sign."""
    assert {word.split("=")[-1] for word in complete(f"panelctl {line}")} == set(words.split())


def test_a_hold_ends_in_a_command(complete):
    assert "--" in complete("panelctl hold vrr=on --")
    assert "sleep" in complete("panelctl hold vrr=on -- slee")
    assert complete("panelctl hold vrr=on -- sha1sum dum") == {"dump.bin"}


def test_edid_takes_a_file(complete):
    assert complete("panelctl edid dum") == {"dump.bin"}
    assert complete("panelctl edid dump.bin --add 90 --output dum") == {"dump.bin"}


def test_panels_are_the_internal_connectors(laptop):
    laptop.add_connector(laptop.card, "HDMI-A-1")
    laptop.add_connector(laptop.card, "LVDS-1")
    assert laptop.panelctl("--complete", "--panel", "").split() == ["LVDS-1", "eDP-1"]
    assert "--panel=eDP-1" in laptop.panelctl("--complete", "od", "--panel=e").split()
