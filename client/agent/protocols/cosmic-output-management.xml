<?xml version="1.0" encoding="UTF-8"?>
<!-- SPDX-License-Identifier: MIT -->
<!--
  The names and signatures of cosmic-output-management-unstable-v1 up to version 2, which Debian
  does not package. The order gives the opcodes, so unused messages stay where a used one follows.
  The specification is part of cosmic-protocols.
-->
<protocol name="cosmic_output_management">
  <interface name="zcosmic_output_manager_v1" version="2">
    <request name="get_head">
      <arg name="id" type="new_id" interface="zcosmic_output_head_v1"/>
      <arg name="head" type="object" interface="zwlr_output_head_v1"/>
    </request>
    <request name="get_configuration">
      <arg name="id" type="new_id" interface="zcosmic_output_configuration_v1"/>
      <arg name="configuration" type="object" interface="zwlr_output_configuration_v1"/>
    </request>
    <request name="get_configuration_head">
      <arg name="id" type="new_id" interface="zcosmic_output_configuration_head_v1"/>
      <arg name="head" type="object" interface="zwlr_output_configuration_head_v1"/>
    </request>
    <request name="release" type="destructor"/>
  </interface>

  <interface name="zcosmic_output_head_v1" version="2">
    <event name="scale_1000"><arg name="scale" type="int"/></event>
    <event name="mirroring"><arg name="name" type="string" allow-null="true"/></event>
    <request name="release" type="destructor"/>
    <event name="adaptive_sync_available" since="2"><arg name="how" type="uint"/></event>
    <event name="adaptive_sync_ext" since="2"><arg name="state" type="uint"/></event>
  </interface>

  <interface name="zcosmic_output_configuration_v1" version="2">
    <request name="mirror_head">
      <arg name="id" type="new_id" interface="zwlr_output_configuration_head_v1"/>
      <arg name="head" type="object" interface="zwlr_output_head_v1"/>
      <arg name="original" type="object" interface="zwlr_output_head_v1"/>
    </request>
    <event name="finished"/>
    <request name="release" type="destructor"/>
  </interface>

  <interface name="zcosmic_output_configuration_head_v1" version="2">
    <request name="set_scale_1000"><arg name="scale" type="int"/></request>
    <request name="release" type="destructor"/>
    <request name="set_adaptive_sync_ext" since="2"><arg name="state" type="uint"/></request>
  </interface>
</protocol>
