# SPDX-License-Identifier: MIT
"""Pictures of the settings window on the simulated laptop; see `./dev help`."""

import errno
import sys
import time
from contextlib import closing
from pathlib import Path
from typing import Callable, Iterator

from tests.settings.screen import Picture, Screen
from tests.settings.window import PAGES, Window
from tests.sim import edids, fast_edids
from tests.sim.laptop import Laptop
from tests.sim.machines import MACHINES
from tests.sim.programs import SOURCE

README_PICTURE = SOURCE / "docs/settings.png"
STILL_SECONDS = 0.7  # Nothing tells when GTK has drawn, so a picture has to last this long.
STYLES = {"light": (680, 760), "dark": (680, 760), "narrow": (360, 720)}

# A scene sets the machine up, calls its last argument to open the window, and yields a name
# whenever there is something to see.
Scene = Callable[[Laptop, Window, Callable[[], None]], Iterator[str]]


def everyday(laptop: Laptop, window: Window, show: Callable[[], None]) -> Iterator[str]:
    laptop.add_laptop_parts()
    laptop.add_supply(online=1)
    laptop.start()
    for command in ("brightness 40", "refresh add 120", "refresh 165", "vrr on",
                    "rule ac overdrive=on", "rule battery refresh=min brightness=30"):
        laptop.panelctl(*command.split())
    show()
    for page, text in zip(PAGES, ("nits", "165 Hz", "In force", " found")):
        window.press(page, "tab")
        window.expect_text(text)
        yield page.lower()


def changes(laptop: Laptop, window: Window, show: Callable[[], None]) -> Iterator[str]:
    laptop.add_laptop_parts(fast_edids.BY_BLANKING)
    laptop.stop_clock()
    panel = laptop.start()
    laptop.backlight.fail("brightness", errno.EIO)
    show()
    window.expect(window.level, 50)
    window.find("slider", "Brightness").set_value(90)
    window.expect_message("not changed")
    yield "refusal"
    window.turn_to("Refresh")
    window.press("Change the sync range")
    window.find("entry", "Lowest rate").set_text("5")
    yield "range-dialog"
    window.answer("Change the Sync Range", "Cancel")
    laptop.polkit.answer = "pending"
    window.press("Add a rate")
    window.answer("Add a Rate", "Add", Rate=120)
    window.wait(lambda: laptop.polkit.pending)
    yield "password"
    laptop.polkit.answer = "allow"
    laptop.polkit.resolve("allow")
    window.find("row", "Done")
    yield "added"
    panel.SetRate(120)
    window.expect_dialog("Keep 120 Hz?")
    yield "trial"
    window.answer("Keep 120 Hz?", "Keep")
    laptop.connector.caches_edid = True
    panel.AddRate(90)
    window.find("row", "Waiting for a reboot")
    yield "reboot"
    laptop.manager.Hold("", "some-game", {"refresh": "max", "overdrive": "on"})
    window.turn_to("Rules")
    window.expand("Plugged in")
    window.find("combo box", "Plugged in: Brightness")
    yield "rule-and-hold"


def troubles(laptop: Laptop, window: Window, show: Callable[[], None]) -> Iterator[str]:
    show()
    window.expect_text("Not Running")
    yield "no-daemon"
    laptop.start()
    window.expect_text("No Built-in Panel")
    yield "no-panel"
    laptop.add_connector(laptop.add_card(), panel=fast_edids.NO_EVIDENCE)
    laptop.start_desktop()
    for page, text in (("Display", "Unavailable"), ("Refresh", "agent"), ("Doctor", "To mend")):
        window.press(page, "tab")
        window.expect_text(text)
        yield f"{page.lower()}-unavailable"


def wired(laptop: Laptop, window: Window, show: Callable[[], None]) -> Iterator[str]:
    MACHINES["board"].add_parts(laptop, edids.DA5_1)
    laptop.add_connector(laptop.card, "eDP-2", edids.generic())
    laptop.configure("[panel]\nconnector = eDP-1\n")
    laptop.start()
    show()
    window.find("spin button", "PWM frequency")
    yield "board-with-two-panels"


def still_picture(window: Window) -> Picture:
    def unchanged() -> list[Picture]:
        before = window.picture()
        time.sleep(STILL_SECONDS)
        return [before] if window.picture() == before else []

    return window.wait(unchanged, "the window to be still")[0]


def shoot(screen: Screen, scene: Scene, style: str,
          size: tuple[int, int]) -> Iterator[tuple[str, Picture]]:
    window = Window(screen)

    def show() -> None:
        window.open(laptop, ADW_DEBUG_COLOR_SCHEME="prefer-dark" if style == "dark" else "default")
        window.resize(*size)

    with closing(Laptop()) as laptop:
        for name in scene(laptop, window, show):
            window.centre_dialog()
            window.focus_top()
            yield name, still_picture(window)


def draw_for_readme(screen: Screen) -> None:
    """Two pages side by side, one light and one dark."""
    left, right = (dict(shoot(screen, everyday, style, (480, 720)))[page]
                   for style, page in (("light", "display"), ("dark", "refresh")))
    Picture([b"".join(pair) for pair in zip(left.rows, right.rows)]).save(README_PICTURE)
    print(README_PICTURE)


def draw_all(screen: Screen, directory: Path) -> None:
    directory.mkdir(parents=True, exist_ok=True)
    for style, size in STYLES.items():
        for scene in (everyday, changes, troubles, wired):
            for name, picture in shoot(screen, scene, style, size):
                path = directory / f"{name}-{style}.png"
                picture.save(path)
                print(path, flush=True)


if __name__ == "__main__":
    with closing(Screen()) as started:
        if sys.argv[1:]:
            draw_all(started, Path(sys.argv[1]))
        else:
            draw_for_readme(started)
