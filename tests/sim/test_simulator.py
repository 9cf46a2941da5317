# SPDX-License-Identifier: MIT
"""The simulation itself: other tests prove nothing if it accepts anything."""

import errno
import os
import sys
from pathlib import Path

import pytest

from tests.sim import edids
from tests.sim.board import Oscilloscope


def python(machine, code):
    result = machine.run(Path(sys.executable), "-Ic", f"import os\n{code}")
    assert result.returncode == 0, result.stderr
    return result.stdout.split()


def write(machine, path, *values):
    """Each write's errno, as a simulated process gets it."""
    return [int(word) for word in python(machine, f"""
for value in {values}:
    try:
        os.write(os.open({path!r}, os.O_WRONLY), str(value).encode())
        print(0)
    except OSError as error:
        print(error.errno)
""")]


@pytest.mark.parametrize("directory, entries", [
    ("/sys/class", ["backlight", "drm"]),
    ("/dev", ["dri"]),
    ("/run/systemd/sessions", ["1"]),
])
def test_a_process_sees_only_the_simulated_machine(laptop, directory, entries):
    assert python(laptop, f"print(*sorted(os.listdir({directory!r})))") == entries


def test_backlight_refuses_what_the_kernel_refuses(laptop):
    path = "/sys/class/backlight/intel_backlight"
    assert write(laptop, f"{path}/brightness", 1000, 1001, -1, "4.5") == [0, *[errno.EINVAL] * 3]
    assert write(laptop, f"{path}/max_brightness", 5) == [errno.EACCES]
    assert python(laptop, f"print(open('{path}/brightness').read())") == ["1000"]
    assert laptop.backlight.writes("brightness") == [1000]


def test_injected_errors_reach_the_writer(laptop):
    laptop.backlight.fail("brightness", errno.EIO, times=2)
    assert write(laptop, "/sys/class/backlight/intel_backlight/brightness", 1, 2, 3) == [
        errno.EIO, errno.EIO, 0]


def test_pwm_checks_the_whole_state_and_the_scope_sees_a_bad_order(bare):
    bare.add_board_parts()
    scope = Oscilloscope(bare)
    chip = "/sys/class/pwm/pwmchip0"
    assert write(bare, f"{chip}/export", 2, 0, 0) == [errno.ENODEV, 0, errno.EBUSY]
    assert write(bare, f"{chip}/pwm0/enable", 1) == [errno.EINVAL]
    assert write(bare, f"{chip}/pwm0/period", 1000000) == [0]
    assert write(bare, f"{chip}/pwm0/duty_cycle", 1000001) == [errno.EINVAL]
    assert write(bare, f"{chip}/pwm0/enable", 1) == [0]
    assert "duty outside" in scope.violations()[0]


def test_opening_a_masterless_card_keeps_a_compositor_out_until_it_is_closed(laptop):
    holder = laptop.spawn(Path(sys.executable), "-Ic", "import os, signal\n"
                          "print(os.open('/dev/dri/card0', os.O_RDWR), flush=True); signal.pause()")
    assert holder.stdout.readline()
    with pytest.raises(OSError, match=os.strerror(errno.EBUSY)):
        laptop.card.start_compositor()
    holder.kill()
    holder.wait()
    laptop.card.start_compositor()


@pytest.mark.parametrize("model, limits", zip(edids.MODELS, [(48, 165), (60, 165), (60, 165)]))
def test_the_driver_reads_the_datasheets_figures(bare, model, limits):
    bare.add_laptop_parts(model)
    assert (bare.connector.rates, bare.connector.vrr_range) == ([60, 165], limits)


def test_a_crashed_daemon_fails_the_test(laptop):
    laptop.start()
    laptop.daemon.process.kill()
    with pytest.raises(AssertionError, match="status -9"):
        laptop.shut_down()
