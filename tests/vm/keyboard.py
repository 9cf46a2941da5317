# SPDX-License-Identifier: MIT
"""A keyboard in the guest, made with uinput."""

import struct

from tests.vm.guest import Guest, wait_until

KEY_A, KEY_BRIGHTNESSDOWN, KEY_BRIGHTNESSUP = 30, 224, 225
KEY_ENTER, KEY_F7, KEY_LEFTMETA = 28, 65, 125
EV_SYN, EV_KEY, EV_SW = 0, 1, 5
SW_LID = 0
RELEASE, PRESS, REPEAT = 0, 1, 2
INPUT_EVENT = struct.Struct("16xHHi")

# Arguments: the name, a FIFO of events, and the keys. The device lasts as long as cat does.
CREATE_DEVICE = """
import fcntl, os, struct, sys
UI_DEV_CREATE, UI_DEV_SETUP = 0x5501, 0x405C5503
UI_SET_EVBIT, UI_SET_KEYBIT, EV_KEY = 0x40045564, 0x40045565, 1
name, fifo, *keys = sys.argv[1:]
os.mkfifo(fifo)
os.dup2(os.open(fifo, os.O_RDWR), 0)
os.dup2(os.open("/dev/uinput", os.O_WRONLY), 1)
fcntl.ioctl(1, UI_SET_EVBIT, EV_KEY)
for key in keys:
    fcntl.ioctl(1, UI_SET_KEYBIT, int(key))
fcntl.ioctl(1, UI_DEV_SETUP, struct.pack("8x80s4x", name.encode()))
fcntl.ioctl(1, UI_DEV_CREATE)
os.execlp("cat", "cat")
"""


def encode_event(kind: int, code: int, value: int) -> bytes:
    return INPUT_EVENT.pack(kind, code, value) + INPUT_EVENT.pack(EV_SYN, 0, 0)


def encode_press(key: int, repeats: int) -> bytes:
    values = (PRESS, *[REPEAT] * repeats, RELEASE)
    return b"".join(encode_event(EV_KEY, key, value) for value in values)


class Keyboard:
    def __init__(self, guest: Guest, name: str, keys: list[int]) -> None:
        self.guest = guest
        self.name = name
        self.fifo = f"/run/{name}.events"
        guest.write("/run/create-keyboard.py", CREATE_DEVICE)
        arguments = " ".join([name, self.fifo, *map(str, keys)])
        self.process = guest.output(f"python3 -IS /run/create-keyboard.py {arguments} & echo $!")
        self.node = wait_until(self._find_node, f"the keyboard {name}")
        guest.run("udevadm settle")

    def _find_node(self) -> str:
        for path in self.guest.glob("/sys/devices/virtual/input/input*/event*"):
            if self.guest.read(f"{path}/device/name") == self.name:
                return "/dev/input/" + path.rpartition("/")[2]
        return ""

    def press(self, key: int, repeats: int = 0) -> None:
        self.guest.write(self.fifo, encode_press(key, repeats))

    def unplug(self) -> None:
        if self.guest.glob(self.fifo):
            self.guest.run(f"kill {self.process}; rm {self.fifo}")
            wait_until(lambda: not self.guest.glob(self.node), f"the keyboard {self.name} to go")
