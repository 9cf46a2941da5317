# SPDX-License-Identifier: MIT
"""
paneld-settings on the simulated laptop, as its user sees and works it.

Keys, the accessibility tree and the daemon's signals reach the window by different ways, and in
no fixed order. So every step here waits for what it needs, and a test reads through expect().
"""

import os
import re
import shutil
import subprocess
from contextlib import contextmanager, suppress
from typing import Callable, Iterator, Optional, TypeVar

from tests.settings.accessible import Gone, Node, State
from tests.settings.screen import HEIGHT, WIDTH, Box, Picture, Screen
from tests.sim.bus import BusError
from tests.sim.laptop import Laptop
from tests.sim.programs import PANELCTL, SETTINGS, WITHOUT_GPU, WITHOUT_LEAK_CHECK
from tests.sim.wait import TIMEOUT, wait_for

T = TypeVar("T")

APPLICATION_ID = "org.paneld.Settings"
PAGES = ("Display", "Refresh", "Rules", "Doctor")
# Never root, for whom the daemon does not ask polkit.
UID = os.getuid() or 65534


class Window:
    def __init__(self, screen: Screen) -> None:
        self.screen = screen
        self.process: Optional[subprocess.Popen[str]] = None
        self._application: Optional[Node] = None
        self._found: dict[tuple[str, str], Node] = {}
        wait_for(lambda: not screen.has_name(APPLICATION_ID) and not self._find_application(),
                 "the previous window to leave the bus")

    # Starting and ending

    def open(self, laptop: Laptop, page: str = "Display", **environment: str) -> None:
        self._laptop = laptop
        self.home = laptop.root / "home"
        self.home.mkdir(mode=0o700)
        os.chown(self.home, UID, -1)
        # The build directory may be closed to that user.
        for program in (SETTINGS, PANELCTL):
            shutil.copy(program, self.home)
        self._environment = {
            **self.screen.environment, **WITHOUT_GPU, **WITHOUT_LEAK_CHECK,
            **dict.fromkeys(("HOME", "PATH", "XDG_RUNTIME_DIR"), str(self.home)),
            "G_DEBUG": "fatal-criticals", **environment}
        laptop.polkit.answer = "allow"
        process = self.process = self.spawn(SETTINGS.name, "--page", page.lower())
        self.attach(lambda: process.poll() is None)

    def spawn(self, program: str, *arguments: object) -> subprocess.Popen[str]:
        """Starts paneld-settings or panelctl as the window's user."""
        return self._laptop.spawn(self.home / program, *arguments, env=self._environment,
                                  cwd=self.home, user=UID)

    def attach(self, running: Callable[[], bool]) -> None:
        """Takes the one window on the screen, whoever started it."""
        self._running = running
        self._found.clear()
        self.screen.xdotool("mousemove", WIDTH - 1, HEIGHT - 1)
        self._application = self.wait(self._find_application, "the program").as_application()
        self.wait(lambda: self.toplevels and self.toplevels[0].shown, "the window to appear")

    def close(self) -> None:
        self.keys("ctrl+w")
        assert self.process and self.process.wait(TIMEOUT) == 0
        self._application = None

    # Waiting

    def wait(self, condition: Callable[[], Optional[T]], what: str = "") -> T:
        def attempt() -> Optional[T]:
            assert self._running(), "paneld-settings has ended"
            with suppress(Gone):
                return condition()
            return None

        return wait_for(attempt, what)

    def expect(self, read: Callable[[], object], expected: object) -> None:
        seen: list[object] = []

        def matches() -> bool:
            seen[:] = [read()]
            return seen == [expected]

        try:
            self.wait(matches, repr(expected))
        except AssertionError as error:
            raise AssertionError(f"{error}; the last reading is in {seen}") from None

    def expect_text(self, *parts: str, within: Optional[tuple[str, str]] = None) -> str:
        """Waits for a label with all these parts, and returns it. within is a role and a name."""
        def label() -> Optional[str]:
            texts = (self.find(*within) if within else self.top).texts()
            return next((text for text in texts if all(part in text for part in parts)), None)

        return self.wait(label, f"a text with {parts}")

    def expect_row(self, title: str, *parts: str) -> str:
        return self.expect_text(*parts, within=("row", title))

    def expect_message(self, *parts: str) -> str:
        return self.expect_text(*parts, within=("alert", "Message"))

    def expect_no(self, role: str, name: str) -> None:
        self.wait(lambda: not self._search(role, name), f"the {role} {name!r} to go")

    # Reading

    @property
    def toplevels(self) -> list[Node]:
        return self._application.children if self._application else []

    @property
    def top(self) -> Node:
        """The newest dialog, or else the window."""
        toplevels = self.toplevels
        shown = toplevels if len(toplevels) == 1 else [each for each in toplevels if each.shown]
        if not shown:
            raise Gone("no window is shown")
        return shown[-1]

    def find(self, role: str, name: str) -> Node:
        return self.wait(lambda: self._search(role, name), f"the {role} {name!r}")

    def names(self, role: str) -> list[str]:
        return [node.name for node in self.top.walk() if node.role == role]

    def is_on(self, switch: str) -> bool:
        return self.find("switch", switch).has(State.CHECKED)

    def level(self) -> float:
        return round(self.find("slider", "Brightness").value, 1)

    def choice(self, combo_box: str) -> str:
        return self.find("combo box", combo_box).texts()[0]

    def is_enabled(self, role: str, name: str) -> bool:
        return self.find(role, name).has(State.SENSITIVE)

    def focused(self) -> Optional[Node]:
        """The innermost widget with the keyboard's focus."""
        return next((node for node in reversed(list(self.top.walk()))
                     if node.has(State.FOCUSED)), None)

    def outline(self) -> str:
        try:
            return "".join(each.outline() for each in self.toplevels)
        except (BusError, Gone) as error:
            return str(error)

    # Acting

    def press(self, name: str, role: str = "button") -> None:
        self.wait(lambda: self.is_enabled(role, name), f"{name!r} to be enabled")
        self.find(role, name).activate()

    def flip(self, switch: str) -> None:
        self.press(switch, "switch")

    def turn_to(self, page: str) -> None:
        self.keys(f"alt+{PAGES.index(page) + 1}")
        self.wait(lambda: self.find("tab", page).has(State.SELECTED), f"the page {page}")

    def choose(self, combo_box: str, item: str) -> None:
        """Opens the list, goes to the item with the arrow keys, and takes it."""
        self.focus_top()
        self.wait(lambda: self.is_enabled("combo box", combo_box), f"{combo_box!r} to be enabled")
        box = self.find("combo box", combo_box)
        self.wait(lambda: next((node for node in box.walk() if node.role == "button"), None)
                  ).activate()
        self.pick(box, item)

    def pick(self, box: Node, item: str) -> None:
        """From the list of a combo box, which is open or about to open."""
        def items() -> list[Node]:
            lists = [node for node in box.walk() if node.role == "list"]
            return lists[-1].children if lists else []

        def positions() -> list[int]:
            return [index for index, each in enumerate(items()) if each.all_texts() == [item]]

        self.wait(lambda: any(each.has(State.FOCUSED) for each in items()), "the list to open")
        [position] = self.wait(positions, f"the item {item!r}")
        self.screen.xdotool("key", "Home", *["Down"] * position, "Return")
        self.wait(lambda: not items(), "the list to close")

    def answer(self, heading: str, button: str, **entries: object) -> None:
        """Fills in a dialog. An entry is named as in Lowest_rate=48."""
        self.expect_dialog(heading)
        for name, text in entries.items():
            self.find("entry", name.replace("_", " ")).set_text(str(text))
        self.press(button)
        self.wait(lambda: heading not in self.top.texts(), f"{heading!r} to close")

    def expect_dialog(self, heading: str) -> None:
        self.wait(lambda: len(self.toplevels) > 1 and heading in self.top.texts(), repr(heading))

    def keys(self, *keys: str) -> None:
        self.focus_top()
        self.screen.xdotool("key", *keys)

    def focus_top(self) -> None:
        """Does what a window manager would."""
        def focus() -> bool:
            wanted = self._x_window(self.top)
            self.screen.xdotool("windowfocus", wanted, check=False)
            return self.screen.xdotool("getwindowfocus", check=False).strip() == wanted

        self.wait(focus, "the keyboard's focus")
        # GTK 4.8 calls no dialog active.
        self.wait(lambda: self.top.has(State.ACTIVE) or len(self.toplevels) > 1, "GTK to see it")

    def tab_to(self, pattern: str) -> None:
        """Presses Tab until the focus is on such a role and name, as in "slider Brightness"."""
        self.focus_top()
        stops: list[str] = []
        here = self.wait(lambda: [self.focused()])[0]
        while not stops or not re.fullmatch(pattern, stops[-1]):
            assert len(stops) < 50, f"Tab never reaches {pattern!r}: {stops}"
            self.screen.xdotool("key", "Tab")
            here = self._await_focus_leaving(here)
            stops.append(f"{here.role} {here.name}")

    def point_at(self, node: Node, across: float = 0.5) -> None:
        x, y = node.box.point(across)
        place = self._place()
        self.screen.xdotool("mousemove", place.x + x, place.y + y)

    @contextmanager
    def button_down(self) -> Iterator[None]:
        self.screen.xdotool("mousedown", 1)
        try:
            yield
        finally:
            self.screen.xdotool("mouseup", 1)

    def expand(self, row: str) -> None:
        self.find("row", row)
        self.tab_to(f"row {row}")
        self.keys("Return")

    def resize(self, width: int, height: int) -> None:
        window = self.toplevels[0]
        frame = self._x_box(window)
        self.screen.xdotool("windowsize", self._x_window(window),
                            width + frame.width - window.box.width,
                            height + frame.height - window.box.height)
        self.expect(lambda: window.box[2:], (width, height))

    def centre_dialog(self) -> None:
        window, dialog = self._x_box(self.toplevels[0]), self._x_box(self.top)
        self.screen.xdotool("windowmove", self._x_window(self.top),
                            window.x + max(window.width - dialog.width, 0) // 2,
                            window.y + (window.height - dialog.height) // 2)

    def picture(self) -> Picture:
        return self.screen.picture(self._place())

    def _await_focus_leaving(self, old: Optional[Node]) -> Node:
        self.wait(lambda: not (old and old.has(State.FOCUSED)), "the focus to move")
        return self.wait(self.focused, "the focus to arrive")

    def _place(self) -> Box:
        """The window on the screen, without the frame that GTK draws around it."""
        window = self.toplevels[0]
        frame, inner = self._x_box(window), window.box
        return Box(frame.x + (frame.width - inner.width) // 2,
                   frame.y + (frame.height - inner.height) // 2, inner.width, inner.height)

    def _x_window(self, toplevel: Node) -> str:
        def search() -> list[str]:
            title = re.sub(r"[^\w ]", ".", toplevel.name)
            return self.screen.xdotool("search", "--onlyvisible", "--name", f"^{title}$",
                                       check=False).split()

        return self.wait(search, "a window on the X server")[-1]

    def _x_box(self, toplevel: Node) -> Box:
        lines = self.screen.xdotool("getwindowgeometry", "--shell", self._x_window(toplevel))
        values = dict(line.split("=") for line in lines.split())
        return Box(*(int(values[name]) for name in ("X", "Y", "WIDTH", "HEIGHT")))

    def _find_application(self) -> Optional[Node]:
        for each in Node.desktop(self.screen.bus).children:
            if self.screen.has_name(each.owner):
                return each
        return None

    def _search(self, role: str, name: str) -> Optional[Node]:
        """A search reads the whole tree, so what was found before is tried first."""
        with suppress(Gone, KeyError):
            known = self._found[role, name]
            if known.shown and known.name == name and len(self.toplevels) == 1:
                return known
        for node in self.top.walk():
            if node.role == role and node.name == name:
                self._found[role, name] = node
                return node
        return None
