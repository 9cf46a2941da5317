# SPDX-License-Identifier: MIT
"""
COSMIC's extension of wlr-output-management. Debian has no COSMIC, so this follows the source of
cosmic-comp (output_configuration) and has never been held against the running program.
"""

from typing import Any

from .wire import Global, Globals, ProtocolError, Resource, expect, messages
from .wlr import Configuration, Head, HeadConfiguration, Manager

# The extension's numbers for the model's off, on and automatic.
STATES = [0, 2, 1]


class CosmicHead(Resource):
    interface = "zcosmic_output_head_v1"
    requests = messages("release")
    events = messages("""
        scale_1000:i mirroring:s adaptive_sync_available:2u adaptive_sync_ext:2u
        xwayland_primary:3u""")
    on_release = Resource.destroy
    head: Head

    def model_changed(self) -> None:
        monitor = self.head.monitor
        if monitor.enabled:
            self.send("scale_1000", round(monitor.scale * 1000))
            self.send("mirroring", monitor.mirror or None)
            self.send("adaptive_sync_ext", STATES[monitor.sync])
            self.send("adaptive_sync_available",
                      0 if not monitor.can_sync else 1 if monitor.sync_needs_modeset else 2)
            self.send("xwayland_primary", monitor.primary)


class MirroringHead(Head):
    def send_if_changed(self, name: str, *arguments: Any) -> None:
        """COSMIC repeats everything at each change, except that a mirror has no current mode."""
        if name != "current_mode" or not self.monitor.mirror:
            self.send(name, *arguments)


class MirroringConfiguration(Configuration):
    def on_enable_head(self, id: int, head: Head) -> None:
        super().on_enable_head(id, head)
        self.changes[head.monitor.name]["mirror"] = ""


class CosmicConfiguration(Resource):
    interface = "zcosmic_output_configuration_v1"
    requests = messages("mirror_head:noo release")
    on_release = Resource.destroy
    configuration: Configuration

    def on_mirror_head(self, id: int, head: Head, original: Head) -> None:
        expect(original, Head)
        if not original.monitor.enabled or original.monitor.mirror:
            raise ProtocolError(f"{original.monitor.name} cannot be mirrored")
        self.configuration.on_enable_head(id, head)
        self.configuration.changes[head.monitor.name]["mirror"] = original.monitor.name


class CosmicHeadConfiguration(Resource):
    interface = "zcosmic_output_configuration_head_v1"
    requests = messages("set_scale_1000:i release set_adaptive_sync_ext:2u")
    on_release = Resource.destroy
    configuration: HeadConfiguration

    def on_set_adaptive_sync_ext(self, state: int) -> None:
        self.configuration.set("sync", STATES.index(state))


class CosmicManager(Resource):
    interface = "zcosmic_output_manager_v1"
    requests = messages("""
        get_head:no get_configuration:no get_configuration_head:no release
        set_xwayland_primary:3o""")
    on_release = Resource.destroy

    def on_get_head(self, id: int, head: Head) -> None:
        extended = CosmicHead(self.client, self.version, id)
        extended.head = self._extend(head, Head)
        extended.model_changed()

    def on_get_configuration(self, id: int, configuration: Configuration) -> None:
        extended = CosmicConfiguration(self.client, self.version, id)
        extended.configuration = self._extend(configuration, Configuration)

    def on_get_configuration_head(self, id: int, configuration: HeadConfiguration) -> None:
        extended = CosmicHeadConfiguration(self.client, self.version, id)
        extended.configuration = self._extend(configuration, HeadConfiguration)

    def _extend(self, resource: Any, kind: type) -> Any:
        expect(resource, kind)
        if vars(resource).setdefault("extension", token := object()) is not token:
            raise ProtocolError(f"a {resource.interface} is extended twice")
        return resource


class MirroringManager(Manager):
    head_class = MirroringHead

    def on_create_configuration(self, id: int, serial: int) -> None:
        MirroringConfiguration(self.client, self.version, id, serial)


def cosmic_globals(version: int) -> Globals:
    return lambda: {1: Global(Manager.interface, 4, MirroringManager),
                    2: Global(CosmicManager.interface, version, CosmicManager)}
