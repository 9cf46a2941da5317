# SPDX-License-Identifier: MIT
"""A guest that outlasts pytest. Its keeper passes on one request for each connection."""

import hashlib
import json
import socket
from pathlib import Path
from typing import Any, BinaryIO

from tests.vm.guest import Guest
from tests.vm.guest_image import CACHE
from tests.vm.machine import Machine, MachineError

# One for each checkout. A path inside the checkout could be too long for a socket.
SOCKET = CACHE / f"kept.{hashlib.sha256(bytes(Path(__file__).resolve())).hexdigest()[:8]}"


def _send(connection: socket.socket, header: dict[str, Any], payload: bytes) -> None:
    connection.sendall(json.dumps(header | {"size": len(payload)}).encode() + b"\n" + payload)


def _receive(stream: BinaryIO) -> tuple[Any, bytes]:
    header = json.loads(stream.readline())
    payload = stream.read(header["size"])
    if len(payload) < header["size"]:
        raise ValueError("the message was cut short")
    return header, payload


def serve(machine: Machine) -> None:
    """Returns when told to stop."""
    with socket.socket(socket.AF_UNIX) as listener:
        SOCKET.unlink(missing_ok=True)
        listener.bind(str(SOCKET))
        SOCKET.chmod(0o600)
        listener.listen()
        while True:
            with listener.accept()[0] as connection, connection.makefile("rb") as stream:
                try:
                    (header, payload) = _receive(stream)
                    if header["request"] is None:
                        return
                    _send(connection, *machine.request(header["request"], payload, header["wait"]))
                except (OSError, ValueError):
                    # The client was interrupted; the guest is none the worse.
                    continue


class KeptMachine(Machine):
    """It cannot reboot, because the keeper owns QEMU."""

    def __init__(self) -> None:
        pass

    @property
    def running(self) -> bool:
        with socket.socket(socket.AF_UNIX) as connection:
            return connection.connect_ex(str(SOCKET)) == 0

    def request(self, header: dict[str, Any], payload: bytes, timeout: float) -> tuple[Any, bytes]:
        try:
            with socket.socket(socket.AF_UNIX) as connection, connection.makefile("rb") as stream:
                connection.connect(str(SOCKET))
                _send(connection, {"request": header, "wait": timeout}, payload)
                return _receive(stream)
        except (OSError, ValueError):
            raise MachineError("no guest is kept: run tests/desktops/guest up") from None

    def stop(self) -> None:
        if self.running:
            with socket.socket(socket.AF_UNIX) as connection:
                connection.connect(str(SOCKET))
                _send(connection, {"request": None}, b"")
                connection.recv(1)
        SOCKET.unlink(missing_ok=True)


def kept_guest() -> Guest:
    return Guest(KeptMachine())
