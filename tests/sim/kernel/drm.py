# SPDX-License-Identifier: MIT
"""A DRM card: the master rules, and the KMS ioctls of drm/drm_mode.h."""

import errno
import itertools
import socket
import struct
from typing import Callable, Optional

from .calls import Call, refusal
from .connector import Connector, DrmModule
from .core import File
from .device import Device
from .modes import MODE_LAYOUT, Mode
from .record import OUTSIDE

_CONNECTOR_TYPES = {name: number for number, name in enumerate(
    "Unknown VGA DVI-I DVI-D DVI-A Composite SVIDEO LVDS Component DIN DP HDMI-A HDMI-B TV eDP "
    "Virtual DSI DPI Writeback SPI USB".split())}
_CAP_ATOMIC = 3
_TEST_ONLY, _ALLOW_MODESET = 0x100, 0x400
_RANGE, _IMMUTABLE, _BLOB, _OBJECT, _ATOMIC = 1 << 1, 1 << 2, 1 << 4, 1 << 6, 1 << 31
_ACTIVE, _MODE_ID, _VRR_ENABLED, _CRTC_ID, _VRR_CAPABLE = range(20, 25)
_PROPERTIES = {
    _ACTIVE: (b"ACTIVE", _RANGE | _ATOMIC),
    _MODE_ID: (b"MODE_ID", _BLOB | _ATOMIC),
    _VRR_ENABLED: (b"VRR_ENABLED", _RANGE),
    _CRTC_ID: (b"CRTC_ID", _OBJECT | _ATOMIC),
    _VRR_CAPABLE: (b"vrr_capable", _RANGE | _IMMUTABLE),
}


class Card(Device):
    """Records "open", "close", "master" (True or False), "probe" and "commit"."""

    writable = ("uevent",)

    def __init__(self, gpu: Device, index: int, module: DrmModule) -> None:
        super().__init__(gpu.kernel, gpu, f"drm/card{index}", "drm")
        self.properties["DEVTYPE"] = "drm_minor"
        self.add_node(f"dri/{self.name}", 226, index)
        self.gpu = gpu
        self.module = module
        self.connectors: list[Connector] = []
        self.master: Optional[File] = None
        self.clients: list[File] = []
        self.ignores_commits = False  # yet reports success

    def start_compositor(self) -> None:
        """Takes master as a compositor does; raises EBUSY if someone has it."""
        with self.kernel.lock:
            self.kernel.catch_up()
            file = File(self, OUTSIDE)
            self.set_master(file)
            self.clients.append(file)

    def stop_compositor(self) -> None:
        with self.kernel.lock:
            self.remove_client(next(file for file in self.clients if file.program == OUTSIDE))

    def store(self, attribute: str, value: int | str) -> None:
        if value != "change":
            raise refusal(errno.EINVAL)
        self.uevent(SYNTH_UUID="0")

    def open_node(self, program: str) -> socket.socket:
        file = _CardFile(self, program)
        with self.operation("open", None, program):
            self.clients.append(file)
        if not self.master:
            self.master, file.was_master = file, True
            self.note("master", True, program)
        return self.kernel.install(file)

    def set_master(self, file: File) -> None:
        with self.operation("master", True, file.program):
            if self.master not in (None, file):
                raise refusal(errno.EBUSY)
            self.master = file

    def drop_master(self, file: File) -> None:
        if self.master is file:
            self.master = None
            self.note("master", False, file.program)

    def remove_client(self, file: File) -> None:
        self.drop_master(file)
        self.clients.remove(file)
        self.note("close", None, file.program)
        if not self.clients:
            for connector in self.connectors:
                connector.restore_console_mode()

    def power_cycle(self) -> None:
        self.master = None
        self.clients.clear()


def _copy_array(call: Call, address: int, room: int, kind: str, values: list[int]) -> int:
    call.copy_out(address, struct.pack(f"={min(room, len(values))}{kind}", *values[:room]))
    return len(values)


def _read_array(call: Call, address: int, count: int, kind: str) -> tuple[int, ...]:
    layout = struct.Struct(f"={count}{kind}")
    return layout.unpack(call.copy_in(address, layout.size))


class _CardFile(File):
    device: Card

    def __init__(self, card: Card, program: str) -> None:
        super().__init__(card, program)
        self.was_master = False
        self.atomic = False
        self.blobs: dict[int, bytes] = {}
        self._blob_ids = itertools.count(1000)

    def ioctl(self, call: Call) -> int:
        handlers: dict[int, Callable[[Call], None]] = {
            0x0D: self._set_client_cap, 0x11: self._auth_magic, 0x1E: self._set_master,
            0x1F: self._drop_master, 0xA0: self._get_resources, 0xA1: self._get_crtc,
            0xA6: self._get_encoder, 0xA7: self._get_connector, 0xAA: self._get_property,
            0xB9: self._get_properties, 0xBC: self._commit, 0xBD: self._create_blob,
            0xBE: self._destroy_blob,
        }
        kind, command = call.command
        if kind != ord("d") or command not in handlers:
            raise NotImplementedError(f"the model lacks the DRM ioctl {call.number:#x}")
        self.device.apply_faults("ioctl")
        handlers[command](call)
        return 0

    def release(self) -> None:
        self.device.remove_client(self)

    def _require_master(self) -> None:
        if self.device.master is not self:
            raise refusal(errno.EACCES)

    def _find(self, field: str, wanted: int) -> Connector:
        for connector in self.device.connectors:
            if getattr(connector, field) == wanted:
                return connector
        raise refusal(errno.ENOENT)

    def _set_client_cap(self, call: Call) -> None:
        capability, value = call.unpack("=QQ")
        if capability == _CAP_ATOMIC:
            self.device.apply_faults("atomic")
            self.atomic = bool(value)

    def _auth_magic(self, call: Call) -> None:
        self._require_master()
        raise refusal(errno.EINVAL)

    def _set_master(self, call: Call) -> None:
        # Without CAP_SYS_ADMIN, which the service lacks, only a former master may.
        if not self.was_master:
            raise refusal(errno.EACCES)
        self.device.set_master(self)

    def _drop_master(self, call: Call) -> None:
        if self.device.master is not self:
            raise refusal(errno.EINVAL if self.was_master else errno.EACCES)
        self.device.drop_master(self)

    def _get_resources(self, call: Call) -> None:
        fields = call.unpack("=4Q4I")
        connectors = self.device.connectors
        ids: list[list[int]] = [
            [], [each.crtc_id for each in connectors], [each.id for each in connectors],
            [each.encoder_id for each in connectors]]
        counts = [_copy_array(call, fields[i], fields[4 + i], "I", ids[i]) for i in range(4)]
        call.pack("=4Q8I", *fields[:4], *counts, 0, 16384, 0, 16384)

    def _get_crtc(self, call: Call) -> None:
        (crtc,) = call.unpack("=12xI")
        mode = self._find("crtc_id", crtc).kms_mode
        call.pack("=12x2I12xI68s", crtc, 50 if mode else 0, bool(mode),
                  mode.pack() if mode else b"")

    def _get_encoder(self, call: Call) -> None:
        connector = self._find("encoder_id", *call.unpack("=I"))
        call.pack("=5I", connector.encoder_id, 2, connector.crtc_id if connector.kms_mode else 0,
                  1 << self.device.connectors.index(connector), 0)

    def _get_connector(self, call: Call) -> None:
        *addresses, mode_room, property_room, encoder_room, wanted = call.unpack("=4Q3I4xI")
        connector = self._find("id", wanted)
        if mode_room == 0 and self.device.master is self:
            self.device.note("probe", connector.output, self.program)
            connector.probe()
        if mode_room >= len(connector.modes):
            call.copy_out(addresses[1], b"".join(
                mode.pack(mode is connector.modes[0]) for mode in connector.modes))
        kind, _, index = connector.output.rpartition("-")
        call.pack("=4Q12I", *addresses, len(connector.modes),
                  self._copy_properties(call, wanted, addresses[2], addresses[3], property_room),
                  _copy_array(call, addresses[0], encoder_room, "I", [connector.encoder_id]),
                  connector.encoder_id if connector.kms_mode else 0, wanted, _CONNECTOR_TYPES[kind],
                  int(index), 1 if connector.connected else 2, 340, 220, 0, 0)

    def _properties_of(self, wanted: int) -> dict[int, int]:
        for each in self.device.connectors:
            if wanted == each.id:
                return {_CRTC_ID: each.crtc_id if each.kms_mode else 0,
                        _VRR_CAPABLE: each.vrr_capable}
            if wanted == each.crtc_id:
                return {_ACTIVE: each.powered and not each.bypasses_kms,
                        _MODE_ID: each.id + 3 if each.kms_mode else 0,
                        _VRR_ENABLED: each.vrr_enabled}
        raise refusal(errno.ENOENT)

    def _copy_properties(self, call: Call, wanted: int, ids: int, values: int, room: int) -> int:
        visible = {key: value for key, value in self._properties_of(wanted).items()
                   if self.atomic or not _PROPERTIES[key][1] & _ATOMIC}
        _copy_array(call, ids, room, "I", list(visible))
        return _copy_array(call, values, room, "Q", list(visible.values()))

    def _get_properties(self, call: Call) -> None:
        ids, values, room, wanted = call.unpack("=QQII")
        call.pack("=QQI", ids, values, self._copy_properties(call, wanted, ids, values, room))

    def _get_property(self, call: Call) -> None:
        values, enums, wanted, room = call.unpack("=QQI36xI")
        if wanted not in _PROPERTIES:
            raise refusal(errno.ENOENT)
        name, flags = _PROPERTIES[wanted]
        count = _copy_array(call, values, room, "Q", [0, 1] if flags & _RANGE else [])
        call.pack("=QQII32sII", values, enums, wanted, flags, name, count, 0)

    def _create_blob(self, call: Call) -> None:
        address, size = call.unpack("=QI")
        blob = next(self._blob_ids)
        self.blobs[blob] = call.copy_in(address, size)
        call.pack("=QII", address, size, blob)

    def _destroy_blob(self, call: Call) -> None:
        if self.blobs.pop(call.unpack("=I")[0], None) is None:
            raise refusal(errno.ENOENT)

    def _commit(self, call: Call) -> None:
        flags, count, objects, counts, ids, values = call.unpack("=II4Q")
        sizes = _read_array(call, counts, count, "I")
        changes = zip(_read_array(call, ids, sum(sizes), "I"),
                      _read_array(call, values, sum(sizes), "Q"))
        for crtc, size in zip(_read_array(call, objects, count, "I"), sizes):
            self._commit_crtc(crtc, dict(itertools.islice(changes, size)), flags)

    def _commit_crtc(self, crtc: int, changes: dict[int, int], flags: int) -> None:
        request: dict[str, object] = {}
        with self.device.operation("test" if flags & _TEST_ONLY else "commit", request,
                                   self.program):
            self._require_master()
            connector = self._find("crtc_id", crtc)
            if not self.atomic or not changes.keys() <= {_ACTIVE, _MODE_ID, _VRR_ENABLED}:
                raise refusal(errno.EINVAL)
            mode = self._mode_in(changes[_MODE_ID]) if _MODE_ID in changes else connector.mode
            vrr = bool(changes.get(_VRR_ENABLED, connector.vrr_enabled))
            request.update(hz=round(mode.hz) if mode else None, vrr=vrr)
            if mode != connector.mode and not (flags & _ALLOW_MODESET and mode in connector.modes):
                raise refusal(errno.EINVAL)
            if not flags & _TEST_ONLY and not self.device.ignores_commits:
                connector.mode, connector.vrr_enabled = mode, vrr
                connector.set_dpms(bool(changes.get(_ACTIVE, connector.dpms_on)))

    def _mode_in(self, blob: int) -> Mode:
        if len(self.blobs.get(blob, b"")) != MODE_LAYOUT.size:
            raise refusal(errno.EINVAL)
        return Mode.unpack(self.blobs[blob])
