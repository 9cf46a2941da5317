# SPDX-License-Identifier: MIT
"""systemctl reload."""

from tests.vm.service import BOARD_CONFIGURATION, CONFIGURATION
from tests.vm.wiring import backlight_sequence, duty_percent, frequency


def test_new_limits_apply_at_once(paneld, lit_laptop, guest):
    process = paneld.unit_property("MainPID")
    paneld.configure("[backlight]\nmax = 30\n")

    guest.run("systemctl reload paneld")

    lit_laptop.wait_for("backlight", level=300)
    assert paneld.unit_property("MainPID") == process


def test_bad_file_fails_the_reload_and_the_old_one_stays(paneld, lit_laptop, guest):
    paneld.configure("[backlight]\nmax = 60\n")
    guest.run("systemctl reload paneld")
    paneld.configure("[backlight]\nmax = 80\nmin = dim\n")

    assert guest.run("systemctl reload paneld", check=False).status != 0

    invocation = paneld.unit_property("InvocationID")
    journal = guest.output(f"journalctl --sync; journalctl _SYSTEMD_INVOCATION_ID={invocation}")
    assert f"{CONFIGURATION}:3" in journal
    paneld.ctl("brightness 100")
    assert lit_laptop.levels() == [600]


def test_rewiring_keeps_the_backlight_lit(paneld, lit_board, guest):
    paneld.ctl("feature apolc on")
    changed = BOARD_CONFIGURATION.replace("1000", "400").replace("apolc = APOLC\n", "")
    paneld.configure(changed)

    guest.run("systemctl reload paneld")

    lit_board.wait_for("gpio", line="APOLC", action="release")
    assert (frequency(lit_board.last("pwm")), duty_percent(lit_board.last("pwm"))) == (400, 40)
    assert backlight_sequence(lit_board.events(), on=True) == []
