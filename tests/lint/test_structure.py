# SPDX-License-Identifier: MIT
"""The structure check, on small trees that are really compiled."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

CHECKER = Path(__file__).with_name("structure.py")


def run_checker(root):
    return subprocess.run([sys.executable, CHECKER, root / "build", "--source", root],
                          capture_output=True, text=True)


@pytest.fixture
def check(tmp_path):
    """Builds the files, and returns what the checker says about them."""
    def build_and_check(files):
        build = tmp_path / "build"
        build.mkdir()
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        commands = [{"file": f"../{name}", "output": f"{number}.o"}
                    for number, name in enumerate(files) if name.endswith(".c")]
        for command in commands:
            subprocess.run(["cc", "-O1", "-D_FORTIFY_SOURCE=2", "-D_FILE_OFFSET_BITS=64", "-I..",
                            "-c", command["file"], "-o", command["output"]], cwd=build, check=True)
        (build / "compile_commands.json").write_text(json.dumps(commands))
        result = run_checker(tmp_path)
        assert (result.returncode, result.stderr) == (1 if result.stdout else 0, "")
        return result.stdout
    return build_and_check


def function(name, *callees):
    declarations = "".join(f"void {callee}(void);\n" for callee in callees)
    return declarations + f"void {name}(void) {{ {''.join(f'{callee}();' for callee in callees)} }}"


def test_calls_down_every_layer_pass(check):
    files = ["daemon/main.c", "daemon/bus/a.c", "daemon/panel.c", "daemon/refresh/a.c",
             "daemon/hardware/a.c", "daemon/common/a.c", "lib/files/a.c", "lib/model/edid/a.c",
             "lib/common/a.c"]
    names = [f"f{number}" for number in range(len(files))]
    assert check({path: function(*names[number:]) for number, path in enumerate(files)}) == ""


@pytest.mark.parametrize("place", ["helper", "lib/common", "client/agent", "daemon/bus"])
def test_a_ring_is_named_call_by_call(check, place):
    assert check({f"{place}/a.c": function("a", "b"), f"{place}/b.c": function("b", "c"),
                  f"{place}/c.c": function("c", "a"), f"{place}/d.c": function("d", "a")}) == (
        f"a ring:\n    {place}/a.c uses b of {place}/b.c\n    {place}/b.c uses c of {place}/c.c\n"
        f"    {place}/c.c uses a of {place}/a.c\n")


def test_a_table_of_functions_closes_a_ring(check):
    assert "a ring" in check({
        "helper/core.c": "extern void (*table[])(void); void core(void) { table[0](); }",
        "helper/backend.c": "void core(void); void (*table[])(void) = { core };"})


def test_two_programs_may_use_the_same_names(check):
    assert check({"helper/a.c": function("a", "b"), "helper/b.c": function("b"),
                  "client/agent/a.c": function("a"), "client/agent/b.c": function("b", "a")}) == ""


WRONG_WAYS = [
    ("daemon/panel", "daemon/bus/signals", "daemon/bus is above daemon"),
    ("daemon/refresh/queue", "daemon/manager", "daemon is above daemon/refresh"),
    ("daemon/refresh/queue", "daemon/policy/layers", "must not know each other"),
    ("daemon/hardware/kms", "daemon/refresh/queue", "is above daemon/hardware"),
    ("daemon/common/request", "daemon/hardware/kms", "is above daemon/common"),
    ("daemon/policy/layers", "daemon/system/logind", "policy uses no device"),
    ("daemon/policy/layers", "lib/common/loop", "policy uses no device"),
    ("daemon/extras/thing", "lib/common/text", "daemon/extras is in no layer"),
    ("lib/common/text", "lib/model/rates", "lib/model is above lib/common"),
    ("lib/model/rates", "lib/files/profiles", "lib/files is above lib/model"),
    ("lib/model/rates", "lib/common/file", "the model does no I/O"),
    ("lib/files/profiles", "helper/root", "only helper may use its files"),
    ("client/panelctl/json", "client/agent/json", "only client/agent may use its files"),
]


@pytest.mark.parametrize("user, used, reason", WRONG_WAYS)
def test_a_call_or_an_include_the_wrong_way(check, user, used, reason):
    call, include = check({f"{user}.c": function("a", "b"), f"{user}.h": f'#include "{used}.h"',
                           f"{used}.c": function("b"), f"{used}.h": ""}).splitlines()
    assert call.startswith(f"{user}.c uses b of {used}.c: ") and reason in call
    assert include.startswith(f"{user}.h includes {used}.h: ") and reason in include


def test_a_relative_include_is_followed(check):
    assert "includes daemon/panel.h" in check({"daemon/refresh/a.c": '#include "../panel.h"',
                                               "daemon/panel.h": ""})


@pytest.mark.parametrize("name", ["manager", "panel"])
def test_a_part_may_not_even_declare_the_core(check, name):
    files = {path: f"struct {name}; struct {name}_config;"
             for path in ("daemon/a.c", "daemon/bus/a.c", "daemon/refresh/a.h")}
    assert check(files | {"daemon/policy/a.h": f"struct {name}_config;"}) == (
        f"daemon/refresh/a.h names struct {name}: a part must report through a callback\n")


@pytest.mark.parametrize("path, header, call, reason", [
    ("lib/model/a.c", "fcntl.h", 'open("x", n)', "does no I/O"),
    ("lib/model/a.c", "stdio.h", 'printf("%d", n)', "does no I/O"),
    ("daemon/policy/a.c", "time.h", "clock_gettime(n, &(struct timespec){ 0 })", "or timer"),
])
def test_forbidden_functions_of_the_c_library(check, path, header, call, reason):
    assert reason in check({path: f"#include <{header}>\nint a(int n) {{ return {call}; }}"})


def test_a_build_without_objects_does_not_pass(tmp_path):
    assert "build first" in run_checker(tmp_path).stderr
    (tmp_path / "build").mkdir()
    (tmp_path / "build/compile_commands.json").write_text("[]")
    result = run_checker(tmp_path)
    assert result.returncode == 1 and "holds no objects" in result.stderr
