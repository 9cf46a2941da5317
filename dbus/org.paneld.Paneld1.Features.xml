<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<!-- SPDX-License-Identifier: MIT -->
<node>
  <!--
    org.paneld.Paneld1.Features:

    The panel's switches: "overdrive", and whichever its profile declares ("self-test", "abot",
    "apolc"). Each is a key of either States and Sources, or Obstacles.

    Action: org.paneld.change-settings; to start the self-test, org.paneld.self-test.
  -->
  <interface name="org.paneld.Paneld1.Features">
    <!-- As read back from the pin or the firmware. True is on, whatever the polarity. -->
    <property name="States" type="a{sb}" access="read"/>
    <!-- How each switch is reached. -->
    <property name="Sources" type="a{ss}" access="read"/>
    <!-- Why a switch cannot be reached, and how one could. -->
    <property name="Obstacles" type="a{ss}" access="read"/>

    <!-- A name that no profile knows gives InvalidValue; one that this panel lacks or that
         cannot be reached, NotSupported. -->
    <method name="SetFeature">
      <arg name="name" type="s" direction="in"/>
      <arg name="enabled" type="b" direction="in"/>
    </method>
    <!-- The same, to the opposite of what the device has now. -->
    <method name="ToggleFeature">
      <arg name="name" type="s" direction="in"/>
    </method>
  </interface>
</node>
